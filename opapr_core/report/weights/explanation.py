"""Why the weights are as they are: the attributes, the experts, and each one's part in them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from opapr_core.report import breakdown
from opapr_core.report.breakdown import SLIGHT, Breakdown
from opapr_core.report.charts import Bars, GroupBars, StackedBars
from opapr_core.report.choices import choices_table
from opapr_core.report.section import Block, Context, Finding, Note, section
from opapr_core.report.weights import sentences, tables
from opapr_core.report.weights.ranking import can_rank, has_a_race
from opapr_core.study.panel import panel_of


def has_attributes(context: Context) -> bool:
    return len(context.study.attributes) > 1


def has_panel(context: Context) -> bool:
    return len(panel_of(context.study).names) > 1


@section("What matters most", when=has_attributes)
def attributes(context: Context) -> Iterator[Block]:
    """Show each attribute's weight, by group if there are groups."""
    result = context.result
    yield Finding(sentences.what_matters(result))
    if groups := tables.groups(result):
        yield GroupBars(groups, key="groups")
    else:
        yield Bars(tables.attributes(result), "Weight", key="attributes")


@section("Who counts most", when=has_panel)
def experts(context: Context) -> Iterator[Block]:
    """Show each expert's weight. Equal weights need no chart."""
    table = tables.experts(context.result)
    yield Finding(sentences.who_counts(context.result))
    yield Bars(table, "Weight", key="experts") if np.ptp(table.column("Weight")) > SLIGHT else table


@section("Where each weight comes from", when=lambda context: has_attributes(context) and can_rank(context))
def contributions(context: Context) -> Iterator[Block]:
    """Show each alternative's weight, split by attribute, and the least change that would end the lead."""
    yield Finding(sentences.tipping_sentence(context.result) or "")
    table = breakdown.contributions(Breakdown.of(context.result))
    yield StackedBars(replace(table, top=tables.TOP), key="contributions")


@section("Worst-case ranks", when=lambda context: has_attributes(context) and context.result.has_worst_ranks)
def worst_ranks(context: Context) -> Iterator[Block]:
    """Show how far the set moves each attribute's rank."""
    yield tables.worst_ranks(context.result)


@section("The optimum, z", when=lambda context: context.result.method.is_robust)
def optimum(context: Context) -> Iterator[Block]:
    """Show the optimum of stage two."""
    yield Note(f"{tables.Z_NOTE} {sentences.z_sentence(context.result)}")
    if has_panel(context):
        yield tables.optima(context.result)


@section(
    "Who agreed", when=lambda context: has_panel(context) and has_a_race(context) and not context.study.is_one_list
)
def who_agreed(context: Context) -> Iterator[Block]:
    """Show what the experts would put first on their own."""
    yield replace(choices_table(sentences.each_alone(context.result)), key="Own choices by weight")
