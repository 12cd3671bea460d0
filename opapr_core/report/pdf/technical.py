"""The appendix's analyses: the proof, the model's inner figures, and the tests of robustness."""

from contextlib import suppress

import numpy as np

from opapr_core.analysis import sensitivity
from opapr_core.analysis.agreement import agreement
from opapr_core.analysis.certainty import certify_if_possible
from opapr_core.analysis.noise import RankNoise
from opapr_core.elicitation.curves import Progress
from opapr_core.report import palette, proof, robustness_tables, weight_tables, wording
from opapr_core.report.findings import UNAVAILABLE, Findings
from opapr_core.report.pdf import plots, reasons
from opapr_core.report.pdf.document import Cell, Document, bar, shaded
from opapr_core.report.table import Table
from opapr_core.weights.methods import TIE
from opapr_core.weights.result import Result

_TOP = 10
"""How many alternatives these tables show."""
_EXPERTS_IN_SWEEP = 5


def add_proof(document: Document, result: Result, progress: Progress) -> None:
    certificate = certify_if_possible(result.study, progress)
    if certificate is None:
        return
    table, margins = weight_tables.alternatives(result, certificate), weight_tables.margins(certificate)
    outlook = {rival: rest for rival, *rest in margins.rows}
    nearest = list(outlook)[: _TOP - 1]
    rows = [[*row, *outlook.get(row[1], ("", ""))] for row in table.rows if row[1] in (certificate.leader, *nearest)]
    note = f"{table.note} {margins.note}"
    if len(rows) < result.study.size:
        note += f" The {len(nearest)} closest rivals are shown."
    document.heading("The proof")
    document.text(" ".join(proof.proof_lines(certificate)))
    document.table(Table("", [*table.columns, *margins.columns[1:]], rows, note))


def add_inner_weights(document: Document, result: Result) -> None:
    study = result.study
    if len(result.panel) > 1 or result.method.is_robust:
        weights = result.weights.sum(axis=(1, 2))
        document.heading("The experts' weights")
        bars = [bar([(weight, palette.SKY)], weights.max()) for weight in weights]
        document.table(weight_tables.experts(result), bars, compact=len(weights) > _TOP)
    is_new = result.has_worst_ranks or len(study.attributes) > reasons.ATTRIBUTES  # or the committee's part has it all
    if len(study.attributes) == 1 or not is_new:
        return
    document.heading("The attributes' weights")
    weights_table = weight_tables.attributes(result)
    if result.has_worst_ranks:
        ranks = weight_tables.worst_ranks(result)
        rows = [[*own, *row[1:]] for own, row in zip(weights_table.rows, ranks.rows, strict=True)]
        weights_table = Table("", [*weights_table.columns, *ranks.columns[1:]], rows, ranks.note)
    document.table(weights_table)


def _share(share: float) -> Cell:
    """As `wording.chance` gives it, but narrow enough for a grid."""
    return shaded(wording.chance(share).replace("over ", ">").replace("under ", "<"), share) if share else ""


def _noise(document: Document, noise: RankNoise) -> None:
    study, shown = noise.result.study, range(min(noise.result.study.size, _TOP))
    rows = [
        [study.alternative_names[k], *(_share(share) for share in noise.chances[k, shown])]
        for k in noise.result.order[:_TOP]
    ]
    note = (
        f"Columns are places, and a blank did not occur. {len(noise.draws):,} draws, seed {noise.seed}. "
        f"{noise.stopping} Robust method, {wording.settings(study)}."
    )
    document.heading("If the rankings were slightly off", 2)
    document.text(f"How often each {wording.noun(study)} takes each place, when a rank may be off by up to about one.")
    document.grid(wording.noun(study).capitalize(), [str(n + 1) for n in shown], rows, note)
    reasons.add_top_note(document, noise.result, _TOP)


def _set_size(document: Document, result: Result, progress: Progress) -> None:
    study, found = result.study, sensitivity.set_size(result.study, progress=progress)
    document.heading("If the set were larger or smaller", 2)
    if all(point and np.allclose(point.weights, result.totals, rtol=0, atol=TIE) for point in found.points):
        document.text(f"Changing {found.setting} by up to 20% moves no weight here.", sticky=False)
        return
    document.text(found.finding)
    document.table(robustness_tables.set_size(found, result, _EXPERTS_IN_SWEEP))
    if result.method.has_worst_ranks:
        slider, order = result.method.sliders[0], result.order[: palette.NAMED].tolist()
        found = sensitivity.sweep(study, slider.key)
        document.text(found.finding)
        document.legend([study.alternative_names[k] for k in order])
        document.image(plots.sweep(found, order, slider.value(study.model)), found.finding)


def _stress(document: Document, result: Result) -> None:
    study = result.study
    tests = [sensitivity.top_picks_test(study).finding]
    note = f"In the exact form. Dropping top picks gives the best-ranked {wording.noun(study)}s nothing."
    if len(study.attributes) > 1:
        tests.append(sensitivity.disparity_test(study).finding)
        note += (
            " The disparity budget lets weights fall short of what the rankings ask, on the most important "
            "attributes first."
        )
    document.heading("If the rankings were wrong", 2)
    document.bullets(tests)
    document.note(note)


def add_robustness(document: Document, findings: Findings, progress: Progress) -> None:
    result = findings.result
    if not (findings.noise or findings.methods):
        return
    document.heading("Robustness")
    if findings.noise:
        _noise(document, findings.noise)
    if wording.set_matters(result.study) and result.method.sliders:
        _set_size(document, result, progress)
    if findings.methods:
        document.heading("If another method were used", 2)
        document.text(findings.methods.finding)
        document.table(robustness_tables.methods(findings.methods, result, _TOP))
        reasons.add_top_note(document, result, _TOP)
    with suppress(*UNAVAILABLE):
        _stress(document, result)


def add_agreement(document: Document, result: Result) -> None:
    found = agreement(result)
    table = robustness_tables.agreement(found)
    if len(result.panel) > 1 and table.rows:
        document.heading("Agreement")
        document.text(found.finding)
        document.table(table)
