"""Why the leader leads: what matters, where each alternative's weight comes from, and the facts."""

from dataclasses import replace

import numpy as np

from opapr_core.report import facts, input_tables, palette, weight_tables, wording
from opapr_core.report.findings import Findings
from opapr_core.report.pdf import inputs
from opapr_core.report.pdf.document import Document, bar
from opapr_core.report.pdf.short_names import clipped
from opapr_core.report.table import Table
from opapr_core.weights.result import Result
from opapr_core.words.phrases import listed

TOP = 5
"""How many alternatives the committee's charts show."""
ATTRIBUTES = palette.NAMED + 1
_FACT_ROWS, FACT_COLUMNS, _FACT_LETTERS = 10, 6, 90


def add_top_note(document: Document, result: Result, shown: int) -> None:
    if result.study.size > shown:
        document.note(f"The first {shown} of {result.study.size} {wording.noun(result.study)}s are shown.")


def add_what_matters(document: Document, result: Result) -> None:
    """The attributes' weights, each in the colour that it has in the chart of contributions."""
    table = weight_tables.attributes(result)
    rows = list(table.rows)
    if len(rows) > ATTRIBUTES:
        rest = rows[ATTRIBUTES - 1 :]
        rows[ATTRIBUTES - 1 :] = [(f"{len(rest)} other attributes", np.sum([weight for _, weight in rest]))]
    weights = np.array([weight for _, weight in rows], dtype=float)
    bars = [bar([(weight, palette.colour(n))], weights.max()) for n, weight in enumerate(weights)]
    document.heading("What matters most", 2)
    document.text(_heaviest(result))
    document.table(replace(table, rows=rows), bars)


def _heaviest(result: Result) -> str:
    weights, names = result.weights.sum(axis=(0, 2)), result.study.attribute_names
    heaviest = [names[j] for j in np.flatnonzero(weights > weights.max() - 1e-7)]
    if len(heaviest) == len(names):
        return "Every attribute carries the same weight."
    if len(heaviest) > 1:
        return f"{listed(heaviest)} count most, with {weights.max():.0%} of the weight each."
    return f"{heaviest[0]} counts most, with {weights.max():.0%} of the weight."


def _contributions(document: Document, result: Result) -> None:
    labels, parts = weight_tables.main_contributions(result)
    table = weight_tables.alternatives(result)
    bars = [bar(zip(column, palette.SERIES, strict=False), result.totals.max()) for column in parts.T[:TOP]]
    document.heading("Where each weight comes from", 2)
    document.legend(labels)
    document.table(replace(table, rows=table.rows[:TOP]), bars)


def _main_facts(result: Result, table: Table) -> Table:
    """The leading alternatives on the weightiest attributes, with long notes cut short."""
    study = result.study
    described = [j for j, attribute in enumerate(study.attributes) if attribute.values or attribute.notes]
    weightiest = [j for j in weight_tables.attribute_order(result) if j in described][:FACT_COLUMNS]
    kept = [1 + described.index(j) for j in weightiest]
    letters = _FACT_LETTERS * FACT_COLUMNS // max(len(kept), 2)
    rows = [[row[0], *(clipped(str(row[x]), letters) for x in kept)] for row in table.rows[:_FACT_ROWS]]
    while len(rows) > 3 and sum(len(str(cell)) for row in rows for cell in row) > 2000:
        rows.pop()
    return Table(table.title, [table.columns[x] for x in (0, *kept)], rows, table.note)


def has_more_facts(result: Result) -> bool:
    """Whether the committee's table of facts leaves anything out."""
    table = facts.facts_table(result)
    if table is None:
        return False
    shown = _main_facts(result, table)
    return sorted(map(sorted, shown.cells)) != sorted(map(sorted, table.cells))


def _facts(document: Document, findings: Findings, has_appendix: bool) -> None:
    result = findings.explained
    if table := facts.facts_table(result):
        shown, has_more = _main_facts(result, table), has_more_facts(result)
        bold = {(y, 0) for y, row in enumerate(shown.rows) if row[0] == findings.verdict.leader}
        document.heading("The facts", 2)
        document.table(replace(shown, note="") if has_more else shown, bold=bold, compact=len(shown.columns) > 5)
        if has_more and has_appendix:
            document.note("These are the main facts, and the appendix has them all.", see="facts")
        elif has_more:
            document.note("These are the main facts, and the attached study file has them all.")


def _one_list(document: Document, result: Result) -> None:
    shown = result.order[: 2 * _FACT_ROWS].tolist()
    if len(result.panel) <= inputs.NAMED_COLUMNS:
        document.text("The weights follow from the place that each expert gave each item, where 1 is first.")
        inputs.add_list(document, result.study, {name: name for name in result.panel}, shown)
    else:
        document.text("The weights follow from the places that the experts gave each item.")
        document.table(_spread_of_places(result, shown))
    add_top_note(document, result, len(shown))


def _spread_of_places(result: Result, shown: list[int]) -> Table:
    study, rows = result.study, []
    given = [input_tables.own_places(study, expert, study.attribute_names[0]) for expert in result.panel]
    for k in shown:
        places = [own[k] for own in given if isinstance(own[k], int)]
        middle = float(np.median(np.array(places))) if places else None
        rows.append((study.alternative_names[k], len(places), places.count(1), middle))
    return Table("", [("Item", ""), ("Ranked by", "d"), ("Put first by", "d"), ("Median place", "g")], rows)


def add_reasons(document: Document, findings: Findings, *, has_appendix: bool, with_attributes: bool) -> None:
    result, study = findings.explained, findings.study
    document.heading("Why" if result.can_rank else "What went into it", anchor="why")
    if findings.verdict.reason:
        document.text(findings.verdict.reason)
    if result is not findings.result:
        document.note("The reasons and tests that follow use the likely weights, not the worst case.")
    if study.is_one_list:
        _one_list(document, result)
    elif len(study.attributes) > 1:
        if with_attributes:
            add_what_matters(document, result)
        if result.can_rank:
            _contributions(document, result)
    _facts(document, findings, has_appendix)
