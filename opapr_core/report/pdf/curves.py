"""Galleries of utility curves: one expert's, or the panel's."""

import numpy as np

from opapr_core.elicitation.conflicts import ConflictError
from opapr_core.elicitation.curves import utility
from opapr_core.elicitation.fitting import passed_over
from opapr_core.report import palette, wording
from opapr_core.report.pdf import plots
from opapr_core.report.pdf.document import Document
from opapr_core.report.weights.tables import attribute_order
from opapr_core.study import Study
from opapr_core.study.panel import panel_of
from opapr_core.weights.result import Result
from opapr_core.weights.utilities import utility_source_of
from opapr_core.words.phrases import counted


def _caption(study: Study, name: str) -> str:
    attribute = study.attribute(name)
    if study.is_one_list:
        return "The list"
    return f"{name} ({attribute.unit})" if attribute.measured and attribute.unit else name


def _axis_in_words(study: Study) -> str:
    if not study.measured_names:
        return "place in a ranking"
    return "value" if study.is_all_measured else "value, or place in a ranking,"


def add_own_curves(document: Document, study: Study, expert: str) -> None:
    """One expert's worst-case curves, in their bands."""
    document.text(
        f"What each {_axis_in_words(study)} is worth, from 0 to 100. The shaded band holds every curve that fits the "
        "answers and grows no steeper towards the top. The line is the most cautious of them."
    )
    charts, passed = [], 0
    for name in study.ranked_attributes(expert):
        try:
            own = utility(study, expert, name)
        except ConflictError:
            document.note(
                f"There is no curve{wording.on(study, name)}, since what was said there does not fit together."
            )
            continue
        chart = plots.curves(plots.axis_of(study, name), own.worst[None], [palette.BLUE], (own.lower, own.upper))
        charts.append((_caption(study, name), chart))
        passed += len(passed_over(study, expert, name))
    document.gallery(charts)
    if passed:
        document.note(f"The charts pass over {counted(passed, 'answer')} that no such curve gives along with the rest.")


def add_panel_curves(document: Document, result: Result) -> None:
    """The curves that the result used: each expert's, or for a large panel their middle and their spread."""
    study, ranked = result.study, panel_of(result.study).ranked
    is_worst_case, few = utility_source_of(study.model).is_worst_case, len(result.panel) <= palette.NAMED
    document.heading("Worst-case curves" if is_worst_case else "Likely curves")
    if is_worst_case and len(result.panel) == 1:
        add_own_curves(document, study, result.panel[0])
        return
    kind = "the most cautious one that fits" if is_worst_case else "the mean of those that are plausible after"
    text = (
        f"A curve says what each {_axis_in_words(study)} is worth, from 0 to 100. Each is {kind} one expert's answers."
    )
    if few:
        document.text(text)
        document.legend(result.panel)
    else:
        document.text(f"{text} The line is the experts' median, and the band runs from their least to their greatest.")
    charts = []
    for j in (j for j in attribute_order(result) if ranked[:, j].any()):
        name, rows = study.attribute_names[j], np.flatnonzero(ranked[:, j])
        axis, lines = plots.axis_of(study, name), result.curves[rows, j]
        if few:
            chart = plots.curves(axis, lines, [palette.colour(int(i)) for i in rows])
        else:
            spread = lines.min(axis=0), lines.max(axis=0)
            chart = plots.curves(axis, np.median(lines, axis=0)[None], [palette.BLUE], spread)
        charts.append((_caption(study, name), chart))
    document.gallery(charts)
