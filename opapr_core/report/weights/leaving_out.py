"""Whether first place, and the weights of one list, hang on any one expert, group, attribute or alternative."""

from collections.abc import Iterator

import numpy as np

from opapr_core.analysis.leave_out import Kind, LeaveOut, leave_out
from opapr_core.analysis.reduced_study import totals_without_each_expert
from opapr_core.report import wording
from opapr_core.report.charts import Bars
from opapr_core.report.section import Block, Context, Finding, Heading, Note, section
from opapr_core.report.table import WEIGHT, Table
from opapr_core.report.weights.explanation import has_panel
from opapr_core.report.weights.ranking import has_a_race
from opapr_core.report.weights.tables import TOP
from opapr_core.study.fields import Floats
from opapr_core.weights.result import places_of
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed


def left_out(context: Context) -> LeaveOut:
    return context.compute("leave out", "Leaving each out in turn", lambda p: leave_out(context.study, progress=p))


def cases_table(test: LeaveOut, kind: Kind) -> Table:
    """Tabulate who is first without each one of a kind, the closest calls first."""
    cases = sorted(test.of(kind), key=lambda case: (case.survives, case.lead or 0))
    rows = [
        (case.name, listed(case.leaders) or "No ranking", "No" if case.survives else "Yes", case.lead) for case in cases
    ]
    lead = f"Lead of {isolated(test.result.leaders[0])}"
    columns = [("Without", ""), ("First", ""), ("A change?", ""), (lead, "+.4f")]
    what = f"other {wording.noun(test.result.study)}" if kind == "alternative" else kind
    key = "First without each expert" if kind == "expert" and test.result.study.is_one_list else ""
    return Table(f"Without each {what}", columns, rows, "The closest calls come first.", key, TOP)


@section("If one thing is left out", when=has_a_race)
def leaving_out(context: Context) -> Iterator[Block]:
    """Show who is first without each expert, group, attribute and other alternative."""
    test = left_out(context)
    if len(test.findings) != 1:
        yield Finding(test.finding)
    yield Note(wording.tested_with(context.study, test.result.study))
    for kind, finding in test.findings.items():
        table = cases_table(test, kind)
        yield from (Heading(table.title), finding, table)


def _is_a_panels_list(context: Context) -> bool:
    return context.study.is_one_list and has_panel(context) and has_a_race(context)


def _without_each_expert(context: Context) -> Floats:
    return context.compute(
        "without each expert",
        "Leaving each expert out",
        lambda _: np.array(list(totals_without_each_expert(context.result))),
    )


@section("How far each weight moves without an expert", when=_is_a_panels_list)
def list_ranges(context: Context) -> Iterator[Block]:
    """Show the span of each item's weight and place, as each expert is left out."""
    result, totals = context.result, _without_each_expert(context)
    places = np.array([places_of(row, result.method.tie, result.contenders) for row in totals])
    spans = totals.min(axis=0), totals.max(axis=0), places.min(axis=0), places.max(axis=0)
    names = context.study.alternative_names
    rows = [(names[k], *(column[k].item() for column in (result.totals, *spans))) for k in result.order]
    columns = [("Item", ""), *((heading, WEIGHT) for heading in ("Weight", "Least", "Greatest"))]
    columns += [("Best place", "d"), ("Worst place", "d")]
    note = f"The weights were worked out again without each of the {len(result.panel):,} experts in turn."
    table = Table("Ranges without an expert", columns, rows, note)
    yield Bars(table, "Weight", key="without-an-expert", between=("Least", "Greatest"))


@section("The weights without each expert", when=_is_a_panels_list)
def list_weights(context: Context) -> Iterator[Block]:
    """Tabulate the items' weights without each expert."""
    result, totals = context.result, _without_each_expert(context)
    rows = [(name, *row.tolist()) for name, row in zip(result.panel, totals[:, result.contenders], strict=True)]
    columns = [("Without", ""), *((name, WEIGHT) for name in context.study.contenders)]
    yield Table("Weights without each expert", columns, rows, key="Without each expert")
