"""The tabs under the main chart. A study gets only those that have something to show for it."""

from collections.abc import Callable
from functools import partial

import numpy as np
import streamlit as st

from opapr_core.analysis.agreement import agreement
from opapr_core.elicitation.curves import utility
from opapr_core.report.breakdown import SLIGHT, Breakdown, heaviest_first, main_contributions
from opapr_core.report.table import WEIGHT, Table
from opapr_core.report.weights import robustness, sentences, tables
from opapr_core.study.panel import panel_of
from opapr_core.ui.analyst import sections
from opapr_core.ui.analyst.charts import bars
from opapr_core.ui.analyst.charts.layout import draw
from opapr_core.ui.analyst.controls import one_of
from opapr_core.ui.analyst.results import proof
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.curve_chart import curve_figure
from opapr_core.weights.result import Result
from opapr_core.weights.utilities import utility_source_of


def _attributes(result: Result) -> None:
    markup.finding(sentences.what_matters(result))
    if table := tables.groups(result):
        sections.groups(table)
    else:
        bars.single(tables.attributes(result), "Weight", "attributes")


def _experts(result: Result) -> None:
    table = tables.experts(result).without("z")  # without z the chart stays the same, and a slider need not redraw it
    weights = np.array(table.column("Weight"))
    markup.finding(sentences.who_counts(result))
    if np.ptp(weights) > SLIGHT:
        rows = [table.rows[i] for i in heaviest_first(weights)]
        bars.single(Table(table.title, table.columns, rows), "Weight", "experts")


def _experts_and_agreement(result: Result) -> None:
    _experts(result)
    found = agreement(result)
    markup.finding(found.finding)
    markup.table(robustness.agreement(found))


def _attributes_and_experts(result: Result) -> None:
    if result.study.groups:  # their table needs the whole width
        _attributes(result)
        _experts_and_agreement(result)
        return
    left, right = st.columns(2, gap="large")
    with left:
        _attributes(result)
    with right:
        _experts(result)


def _contributions(result: Result) -> Table:
    labels, parts = main_contributions(Breakdown.of(result))
    rows = [(result.study.alternative_names[k], *own) for k, own in zip(result.order, parts.T.tolist(), strict=True)]
    note = "Each bar is an alternative's weight, split by the attribute that it comes from."
    return Table("Where each weight comes from", [("Alternative", ""), *((a, WEIGHT) for a in labels)], rows, note)


def _why(result: Result) -> None:
    if result.can_rank and len(result.study.attributes) > 1:
        if tipping := sentences.tipping_sentence(result):
            markup.finding(tipping)
        bars.stacked(_contributions(result), "contributions")
    sections.the_facts(result.study, result.order, result.method.uses_answers)
    if result.has_worst_ranks and len(result.study.attributes) > 1:
        markup.heading("Worst-case ranks")
        markup.table(tables.worst_ranks(result))
    if result.method.is_robust:
        markup.note(f"{tables.Z_NOTE} {sentences.z_sentence(result)}")


def _curves(result: Result) -> None:
    study = result.study
    with st.container(horizontal=True):
        expert = one_of("Expert", result.panel, "Whose curve to show.")
        attribute = one_of("Attribute", study.ranked_attributes(expert), "One that they ranked.")
    curves, ranked_scale = utility(study, expert, attribute), study.ranked_scale(expert, attribute)
    traces, layout, table = curve_figure(curves, None, ranked_scale)
    margin = layout["margin"] | {"t": 52}  # room for the downloads, over its legend
    draw(traces, layout | {"margin": margin}, table, "curve", 440)
    if utility_source_of(study.model).is_worst_case:
        use = "The line is the curve that the weights use."
    else:
        use = "The line is the worst case. These settings use the likely curve, which need not lie inside the band."
    markup.note(f"{use} The band holds every curve that fits the answers and never gets steeper towards the top.")


def show(result: Result) -> None:
    """Only the open tab is worked out."""
    study, method = result.study, result.method
    has_attributes, has_panel = len(study.attributes) > 1, len(result.panel) > 1
    has_facts = any(a.values or a.notes for a in study.attributes) or panel_of(study).unknown.any()
    views: list[tuple[str, Callable[[Result], None], object]] = [
        ("Attributes and experts", _attributes_and_experts, has_attributes and has_panel),
        ("Attributes", _attributes, has_attributes and not has_panel),
        ("Experts", _experts_and_agreement, has_panel and not has_attributes),
        ("Why" if has_attributes else "Facts", _why, has_attributes or has_facts),
        ("Curves", _curves, method.uses_answers),
        ("Certainty", proof.tab, not method.why_no_certainty),
    ]
    shown = {label: partial(view, result) for label, view, applies in views if applies}
    if len(shown) > 1:
        markup.tabs(shown, "results tab")
    elif shown:
        shown.popitem()[1]()
