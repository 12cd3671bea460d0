"""The report for the committee."""

import datetime
from contextlib import suppress
from dataclasses import replace

import numpy as np

from opapr_core.analysis import sensitivity
from opapr_core.analysis.agreement import agreement
from opapr_core.analysis.certainty import Certificate, certify_if_possible
from opapr_core.analysis.comparison import Comparison, compare
from opapr_core.analysis.noise import DRAWS, RankNoise, rank_noise
from opapr_core.elicitation.curves import Progress, no_progress, utility
from opapr_core.formats import study_file
from opapr_core.report import palette, plots, robustness_tables, weight_tables
from opapr_core.report.appendix import add_appendix
from opapr_core.report.document import Document, bar
from opapr_core.report.fonts import glyph_warning
from opapr_core.report.table import Table
from opapr_core.report.verdict import verdict_of
from opapr_core.study import NotApplicableError, Study
from opapr_core.study.panel import panel_of
from opapr_core.study.words import counted
from opapr_core.weights.methods import CANNOT_RANK
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve

_TOP = 12
"""How many alternatives the secondary tables show."""
_NOISE_NUMBERS = 200_000_000
_HOW = (
    "Experts rank the attributes, rank the alternatives on each, and choose between sure options "
    "and gambles to show how large the gaps are. Weights add up to 1, and a larger one is better. Where the answers "
    "leave room, the method (the Preference Robust Ordinal Priority Approach of R. Wang) takes the worst case."
)


def without_names(study: Study) -> Study:
    return replace(study, experts=tuple(replace(e, name=f"Expert {n}") for n, e in enumerate(study.experts, 1)))


def _part(progress: Progress, start: float, end: float) -> Progress:
    return lambda share: progress(start + (end - start) * share)


def _top_note(document: Document, result: Result) -> None:
    if result.study.size > _TOP:
        document.note(f"The first {_TOP} of {result.study.size} alternatives are shown.")


def _recommendation(document: Document, result: Result, certificate: Certificate | None, firmness: list[str]) -> None:
    verdict, names = verdict_of(result, certificate), result.study.alternative_names
    document.add("verdict", headline=verdict.headline, lines=verdict.lines[1:], colour=palette.STATUS[verdict.status])
    if result.can_rank:
        spans = [certificate.ranges[names[k]] if certificate else None for k in result.order]
        scale = max(result.totals.max(), *(span[1] if span else 0 for span in spans))
        bars = [
            bar([(result.totals[k], palette.ORANGE if result.places[k] == 1 else palette.SKY)], scale, span)
            for k, span in zip(result.order, spans, strict=True)
        ]
        document.heading("Weights of the alternatives")
        document.table(weight_tables.alternatives(result, certificate), bars)
    document.heading("How firm it is", 2)
    document.bullets(firmness)
    if notes := [note for note in (*result.notes, glyph_warning(result.study)) if note and note != CANNOT_RANK]:
        document.heading("What was assumed", 2)
        document.bullets(notes)
    document.heading("How to read this", 2)
    document.text(_HOW, sticky=False)
    document.add("end-of-page-one")


def _attributes_and_experts(document: Document, result: Result) -> None:
    document.heading("Attributes and experts")
    for table in (weight_tables.attributes(result), weight_tables.experts(result)):
        weights = np.array([row[table.headings.index("Weight")] for row in table.rows], dtype=float)
        document.table(table, [bar([(weight, palette.SKY)], weights.max()) for weight in weights])


def _drivers(document: Document, result: Result, certificate: Certificate | None) -> None:
    if result.can_rank:
        document.heading("What drives the ranking")
        document.text(weight_tables.driver(result))
        labels, parts = weight_tables.main_contributions(result)
        table = weight_tables.alternatives(result, None)
        bars = [bar(zip(column, palette.SERIES, strict=False), result.totals.max()) for column in parts.T[:_TOP]]
        document.legend(labels)
        document.table(replace(table, rows=table.rows[:_TOP]), bars)
        _top_note(document, result)
    if certificate:
        table = weight_tables.margins(certificate)
        document.heading("The closest rivals", 2)
        document.table(replace(table, rows=table.rows[:5]))
    if result.has_worst_ranks:
        document.heading("Worst-case ranks of the attributes", 2)
        document.table(weight_tables.worst_ranks(result))


def _curves(document: Document, result: Result) -> None:
    study, ranked = result.study, panel_of(result.study).ranked
    document.heading("Worst-case curves")
    if not result.method.uses_answers:
        document.text("These settings give each place a fixed worth, so no curve comes from answers.", sticky=False)
        return
    alone, few = len(result.panel) == 1, len(result.panel) <= palette.NAMED
    document.text(
        "Each line is the most cautious curve that fits one expert's answers: what a place in their ranking is worth, "
        "from 0 to 100. A straight line means equal steps. A bent one means that the top places are close in worth."
        + (" The shaded band holds every curve that fits." if alone else "")
    )
    if few and not alone:
        document.legend(result.panel)
    charts = []
    for j in (j for j in weight_tables.attribute_order(result) if ranked[:, j].any()):
        name, rows = study.attribute_names[j], np.flatnonzero(ranked[:, j])
        own = utility(study, result.panel[0], name) if alone else None
        colours = [palette.colour(int(i) if few else 0) for i in rows]
        charts.append((name, plots.curves(result.curves[rows, j], colours, (own.lower, own.upper) if own else None)))
    document.add("gallery", items=charts)


def _noise(document: Document, result: Result, noise: RankNoise) -> None:
    study = result.study
    shown = range(min(study.size, _TOP))
    rows = [(study.alternative_names[k], *noise.chances[k, shown].tolist()) for k in noise.result.order[:_TOP]]
    note = (
        f"The share of {len(noise.draws):,} draws in which each alternative takes each place, when every rank may "
        f"be off by up to about one. Robust method, exact form, seed {noise.seed}. {noise.stopping}"
    )
    document.heading("If the rankings were slightly off", 2)
    document.text(noise.finding)
    document.table(Table("", [("Place", ""), *((str(n + 1), ".0%") for n in shown)], rows, note), heat=True)
    _top_note(document, result)


def _set_size(document: Document, result: Result, progress: Progress) -> None:
    study, model = result.study, result.study.model
    found = sensitivity.set_size(study, progress=progress)
    document.heading("If the set were larger or smaller", 2)
    document.text(found.finding)
    document.table(robustness_tables.set_size(found, result, 5))
    if result.method.has_worst_ranks:
        slider, order = result.method.sliders[0], result.order[: palette.NAMED].tolist()
        found = sensitivity.sweep(study, slider.key)
        document.text(found.finding)
        document.legend([study.alternative_names[k] for k in order])
        document.add("image", svg=plots.sweep(found, order, slider.value(model)), alt=found.finding)


def _robustness(
    document: Document, result: Result, noise: RankNoise | None, methods: Comparison, progress: Progress
) -> None:
    study = result.study
    document.heading("Robustness")
    if noise:
        _noise(document, result, noise)
    with suppress(NotApplicableError):  # these settings have no set to resize
        _set_size(document, result, progress)
    document.heading("If another method were used", 2)
    document.text(methods.finding)
    document.table(robustness_tables.methods(methods, result, _TOP))
    _top_note(document, result)
    document.heading("If the rankings were wrong", 2)
    document.bullets([sensitivity.disparity_test(study).finding, sensitivity.top_picks_test(study).finding])
    document.note(
        "Two stress tests in the exact form. The disparity budget lets weights fall short of what the rankings ask, on "
        "the most important attributes first. Dropping top picks gives the best-ranked alternatives nothing."
    )


def _agreement(document: Document, result: Result) -> None:
    found = agreement(result)
    document.heading("Agreement")
    document.text(found.finding, sticky=len(result.panel) > 1)
    if len(result.panel) > 1:
        document.table(robustness_tables.agreement(found))
    if found.disputes:
        document.heading("Where the experts differ most", 2)
        document.bullets([str(dispute) for dispute in found.disputes])


def report(study: Study, *, anonymous: bool = False, appendix: bool = True, progress: Progress = no_progress) -> bytes:
    """The PDF for `study.model`. `anonymous` numbers the experts, in the attached study file too."""
    study = without_names(study) if anonymous else study
    result = solve(study, progress=_part(progress, 0, 0.1))
    sizes = zip(result.weights.shape, ("expert", "attribute", "alternative"), strict=True)
    facts = ["Decision report", datetime.date.today().isoformat(), ", ".join(counted(*size) for size in sizes)]
    document = Document(study.title, "  ·  ".join(facts))
    certificate, noise = certify_if_possible(study, _part(progress, 0.1, 0.5)), None
    with suppress(NotApplicableError):  # the exact form may have no solution where another has
        draws = min(DRAWS, max(1000, _NOISE_NUMBERS // result.weights.size))
        noise = rank_noise(study, draws=draws, progress=_part(progress, 0.5, 0.7)) if result.can_rank else None
    methods = compare(study, progress=_part(progress, 0.7, 0.8))
    firmness = [f"With the rankings slightly shaken, {noise.finding}"] if noise else []
    firmness += [methods.finding] * result.can_rank + [agreement(result).finding]
    _recommendation(document, result, certificate, firmness)
    _attributes_and_experts(document, result)
    _drivers(document, result, certificate)
    _curves(document, result)
    if result.can_rank:
        _robustness(document, result, noise, methods, _part(progress, 0.8, 0.9))
    _agreement(document, result)
    if appendix:
        add_appendix(document, result)
    progress(0.9)
    return document.render(study_file.write(study))
