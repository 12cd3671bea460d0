"""The appendix's analyses of the paper's weights: the proof, the inner figures, robustness and agreement."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from opapr_core.analysis import sensitivity
from opapr_core.analysis.agreement import agreement
from opapr_core.analysis.certainty import certify_if_possible
from opapr_core.analysis.noise import RankNoise
from opapr_core.elicitation.curves import Progress
from opapr_core.report import method, palette, wording
from opapr_core.report.findings import NO_SOLUTION, Robustness, part
from opapr_core.report.pdf import bar_charts, plots
from opapr_core.report.pdf.curves import add_panel_curves
from opapr_core.report.pdf.document import Cell, Document, bar, shaded
from opapr_core.report.references import CLASSIC_OPA, ROBUST_OPA
from opapr_core.report.table import Table
from opapr_core.report.weights import proof, robustness, sentences, tables
from opapr_core.report.weights.effects import acting_sliders
from opapr_core.weights.methods import TIE
from opapr_core.weights.result import Result

TOP = 10
"""How many alternatives a table of the appendix shows."""
_EXPERTS, _EXPERTS_IN_SWEEP, _DISPUTES = 40, 5, 5


def _add_proof(document: Document, result: Result, progress: Progress) -> None:
    certificate = certify_if_possible(result.study, progress)
    if certificate is None:
        return
    table, margins = tables.alternatives(result, certificate), tables.margins(certificate)
    outlook = {rival: rest for rival, *rest in margins.rows}
    nearest = list(outlook)[: TOP - 1]
    rows = [[*row, *outlook.get(row[1], ("", ""))] for row in table.rows if row[1] in (certificate.leader, *nearest)]
    note = f"{table.note} {margins.note}"
    if len(rows) < result.study.size:
        note += f" The {len(nearest)} closest rivals are shown."
    document.heading("The proof")
    document.text(" ".join(proof.proof_lines(certificate)))
    document.table(Table("", [*table.columns, *margins.columns[1:]], rows, note))


def _add_experts(document: Document, result: Result) -> None:
    table = tables.experts(result)
    weights, z = (
        table.column("Weight"),
        f"{sentences.z_sentence(result)} {table.note}" if result.method.is_robust else "",
    )
    if result.study.is_solo:
        document.note(z)
        return
    document.heading("The experts' weights")
    if len(weights) > _EXPERTS:
        document.text(f"{sentences.who_counts(result)} The results workbook lists all {len(weights):,}.", sticky=False)
        document.note(z)
    else:
        bars = [bar([(weight, palette.SKY)], max(weights)) for weight in weights]
        document.table(table, bars, compact=len(weights) > TOP)


def _add_attributes(document: Document, result: Result) -> None:
    study = result.study
    is_new = (
        result.has_worst_ranks or len(study.attributes) > bar_charts.ATTRIBUTES
    )  # or the committee's part has it all
    if len(study.attributes) == 1 or not is_new:
        return
    document.heading("The attributes' weights")
    weights_table = tables.attributes(result)
    if result.has_worst_ranks:
        ranks = tables.worst_ranks(result)
        rows = [[*own, *row[1:]] for own, row in zip(weights_table.rows, ranks.rows, strict=True)]
        weights_table = Table("", [*weights_table.columns, *ranks.columns[1:]], rows, ranks.note)
    document.table(weights_table)


def _share(share: float) -> Cell:
    """As `wording.chance` gives it, but narrow enough for a grid."""
    return shaded(wording.chance(share).replace("over ", ">").replace("under ", "<"), share) if share else ""


def _add_noise(document: Document, noise: RankNoise) -> None:
    study, shown = noise.result.study, range(min(noise.result.study.size, TOP))
    rows = [
        (study.alternative_names[k], [_share(share) for share in noise.chances[k, shown]])
        for k in noise.result.order[:TOP]
    ]
    note = (
        f"Columns are places, and a blank did not occur. {len(noise.draws):,} draws, seed {noise.seed}. "
        f"{noise.stopping} {bar_charts.first_of(study, TOP)}"
    )
    document.heading("If the rankings were slightly off", 2)
    document.text(
        f"How often each {wording.noun(study)} takes each place, when a rank may be off by up to about one, as in "
        f"{ROBUST_OPA}. {noise.what_was_shaken}"
    )
    document.grid(wording.noun(study).capitalize(), [str(n + 1) for n in shown], rows, note)


def _add_set_size(document: Document, result: Result, progress: Progress) -> None:
    study, found = result.study, sensitivity.set_size(result.study, progress=progress)
    document.heading("If the set were larger or smaller", 2)
    if all(point and np.allclose(point.weights, result.totals, rtol=0, atol=TIE) for point in found.points):
        document.text(f"Changing {found.setting} by up to 20% moves no weight here.", sticky=False)
        return
    document.text(found.finding)
    document.table(robustness.set_size(found, result, _EXPERTS_IN_SWEEP))
    if result.method.has_worst_ranks:
        slider, order = acting_sliders(study)[0], result.order[: palette.NAMED].tolist()
        found = sensitivity.sweep(study, slider.key)
        document.text(found.finding)
        document.legend([study.alternative_names[k] for k in order])
        document.image(plots.sweep(found, order, slider.value(study.model)), found.finding)


def _add_stress_tests(document: Document, result: Result, progress: Progress) -> None:
    study = result.study
    tests = [sensitivity.top_picks_test(study, progress=part(progress, 0, 0.2)).finding]
    note = f"Dropping top picks gives the best-ranked {wording.noun(study)}s nothing."
    if len(study.attributes) > 1:
        tests.append(sensitivity.disparity_test(study, progress=part(progress, 0.2, 1)).finding)
        note += (
            " The disparity budget lets weights fall short of what the rankings ask, on the most important "
            "attributes first."
        )
    document.heading("If the rankings were wrong", 2)
    document.bullets(tests)
    document.note(note)


def _add_robustness(document: Document, result: Result, tests: Robustness, progress: Progress) -> None:
    if not (tests.noise or tests.methods):
        return
    study = result.study
    document.heading("Robustness")
    if tests.noise:
        _add_noise(document, tests.noise)
    if acting_sliders(study):
        _add_set_size(document, result, part(progress, 0, 0.2))
    if tests.methods:
        document.heading("If another method were used", 2)
        document.text(f"{tests.methods.finding} The methods are those of {CLASSIC_OPA} and {ROBUST_OPA}.")
        table = robustness.methods(tests.methods, result, TOP)
        document.table(replace(table, note=f"{table.note} {bar_charts.first_of(study, TOP)}"))
    if result.method.has_worst_ranks and not study.model.stressed:  # else the tests would start from other weights
        with suppress(*NO_SOLUTION):
            _add_stress_tests(document, result, part(progress, 0.2, 1))


def add_analyses(document: Document, result: Result, tests: Robustness, progress: Progress) -> None:
    """The proof, the experts' and attributes' weights, the curves and the tests of robustness, where each applies."""
    _add_proof(document, result, part(progress, 0, 0.5))
    _add_experts(document, result)
    _add_attributes(document, result)
    given = method.counts(result.study)
    if result.method.uses_answers and (given["answers"] or given["statements"]):  # else they would all be alike
        add_panel_curves(document, result)
    _add_robustness(document, result, tests, part(progress, 0.5, 1))


def add_agreement(document: Document, result: Result, *, has_overall_level: bool = True) -> None:
    """Kendall's W for each list that a panel ranked, and where its experts are furthest apart."""
    found = agreement(result)
    table = robustness.agreement(found)
    if len(result.panel) == 1 or not table.rows:
        return
    document.heading("Agreement")
    if has_overall_level or found.groups:
        document.text(found.finding)
    document.table(table)
    if found.disputes and len(result.panel) <= _EXPERTS:  # in a crowd, someone gives every place to everything
        document.text("The widest differences between two experts:")
        document.bullets([str(dispute) for dispute in found.disputes[:_DISPUTES]])
