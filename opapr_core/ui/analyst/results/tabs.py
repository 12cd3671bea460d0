"""The tabs under the main chart. A study gets only those that have something to show for it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from opapr_core.elicitation.curves import utility
from opapr_core.report import facts, weight_tables
from opapr_core.report.table import Table
from opapr_core.report.tipping import tipping_sentence
from opapr_core.store.records import Record
from opapr_core.study.panel import panel_of
from opapr_core.ui.analyst import exports
from opapr_core.ui.analyst.controls import one_of
from opapr_core.ui.analyst.results import bars, grid, proof
from opapr_core.ui.analyst.results.solving import Outlook
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.curve_chart import curve_chart
from opapr_core.weights.result import Result
from opapr_core.weights.utilities import utility_source_of


def _facts(result: Result) -> None:
    if table := facts.facts_table(result):
        markup.table(table)
    if table := weight_tables.unknowns(result):
        markup.heading(table.title)
        markup.table(table)


def _weights(table: Table) -> None:
    bars.single(table, table.column("Weight"))


def _experts(result: Result) -> None:
    _weights(replace(weight_tables.experts(result).without("z"), note=""))


def _attributes_and_experts(result: Result) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        _weights(weight_tables.attributes(result))
    with right:
        _experts(result)


def _drivers(result: Result) -> None:
    if result.can_rank:
        markup.finding(weight_tables.driver(result))
        if tipping := tipping_sentence(result):
            markup.text(tipping)
        labels, parts = weight_tables.main_contributions(result)
        bars.stacked(weight_tables.alternatives(result).without("Place"), dict(zip(labels, parts, strict=True)))
    markup.heading("Worst-case ranks")
    if result.has_worst_ranks:
        markup.table(weight_tables.worst_ranks(result))
    else:
        markup.note("Only the exact form of the robust method has worst-case ranks.")


def _chances(result: Result, outlook: Outlook | None) -> None:
    if reason := result.method.why_no_chances:
        markup.notice("info", reason)
    elif outlook is None:
        markup.note("Working out the chances…")
    elif found := outlook.chances:
        table = weight_tables.chances(result.study, found)
        markup.table(table)
        markup.heading("The chance of each place")
        names = [str(row[0]) for row in table.rows]
        grid.places(names, np.array([found.places[name] for name in names]))


def _curves(result: Result) -> None:
    study = result.study
    with st.container(horizontal=True):
        expert = one_of("Expert", result.panel, "Whose curve to show.")
        attribute = one_of("Attribute", study.ranked_attributes(expert), "One that they ranked.")
    ranked_scale = study.ranked_scale(expert, attribute)
    curve_chart(utility(study, expert, attribute), None, ranked_scale, "curves", 420)
    if not result.method.uses_answers:
        use = "These settings give each place a fixed worth, so this curve is not in use."
    elif utility_source_of(study.model).is_worst_case:
        use = "The line is the curve that the weights use."
    else:
        use = "The line is the worst case. These settings use the likely curve, which need not lie inside the band."
    markup.note(f"{use} The band holds every curve that fits the answers and never gets steeper towards the top.")


def _numbers(result: Result, outlook: Outlook | None) -> None:
    if outlook and outlook.chances:
        markup.table(weight_tables.with_chances(result, outlook.chances))
    elif result.can_rank:
        markup.table(weight_tables.alternatives(result))
    if not result.study.is_one_list:
        markup.table(weight_tables.attributes(result))
    markup.table(weight_tables.experts(result))


def show(record: Record, result: Result, outlook: Outlook | None) -> None:
    study = result.study
    has_facts = any(a.values or a.notes for a in study.attributes) or panel_of(study).unknown.any()
    is_list, is_race = study.is_one_list, not study.is_one_list
    views: list[tuple[str, Callable[[], None], object]] = [
        ("Facts", partial(_facts, result), has_facts),
        ("Attributes and experts", partial(_attributes_and_experts, result), is_race),
        ("Experts", partial(_experts, result), is_list and len(result.panel) > 1),
        ("What drives it", partial(_drivers, result), len(study.attributes) > 1),
        ("Chances", partial(_chances, result, outlook), is_race or not result.method.why_no_chances),
        ("Certainty", partial(proof.tab, result, outlook), is_race or not result.method.why_no_certainty),
        ("Curves", partial(_curves, result), is_race or result.method.uses_answers),
        ("Numbers", partial(_numbers, result, outlook), True),
        ("Export", partial(exports.data, record, study), True),
    ]
    markup.tabs({label: view for label, view, applies in views if applies}, "results tab")
