"""The sections on the facts, and on what is not known."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from opapr_core.report import wording
from opapr_core.report.breakdown import heaviest_first
from opapr_core.report.renderers.short_names import clipped
from opapr_core.report.section import Block, Context, Heading, Note, section
from opapr_core.report.table import Table
from opapr_core.study import Attribute, Study
from opapr_core.study.panel import panel_of
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed

_ROWS, _COLUMNS, _CELL_LETTERS, _TABLE_LETTERS = 10, 6, 90, 2000
"""How much of the facts a committee will read."""


def names_in_order(context: Context) -> list[str]:
    """List the alternatives in the order of the leading reading, and then those that are ruled out."""
    study = context.study
    return [*(study.alternative_names[k] for k in context.breakdown.order), *study.ruled_out]


def _column(attribute: Attribute, names: Sequence[str], as_numbers: bool) -> tuple[tuple[str, str], list[object]]:
    """Give an attribute's heading and format, and its cell for each of these alternatives."""
    if not attribute.measured:
        return (attribute.name, ""), list(map(attribute.fact, names))
    unit = f"{isolated(attribute.unit)}, " if attribute.unit and as_numbers else ""
    heading = f"{isolated(attribute.name)} ({unit}{attribute.better} is better)"
    if as_numbers:
        return (heading, ",.10g"), list(map(attribute.values.get, names))
    gaps = ["" if name in attribute.values else "not known" for name in names]
    return (heading, ""), [
        " · ".join(filter(None, cell)) for cell in zip(gaps, map(attribute.fact, names), strict=True)
    ]


def _described(study: Study) -> list[Attribute]:
    return [attribute for attribute in study.attributes if attribute.values or attribute.notes]


def facts_table(context: Context) -> Table:
    """Tabulate every value and note. For a spreadsheet the values are numbers, and elsewhere they have their units."""
    study, names = context.study, names_in_order(context)
    as_numbers = not (context.is_page or context.is_print)
    columns, cells = zip(*(_column(attribute, names, as_numbers) for attribute in _described(study)), strict=True)
    labels = [f"{isolated(name)} (ruled out)" if name in study.ruled_out and not as_numbers else name for name in names]
    useless = [
        f"{isolated(a.name)} {isolated(a.amount(a.effective_useless))}"
        for a in study.attributes
        if a.measured and len(set(a.values.values())) > 1
    ]
    is_used = useless and (context.lead == "recommendation" or context.result.method.uses_answers)
    note = f"Counted as useless, and so worth nothing: {'; '.join(useless)}." if is_used else ""
    headings = [wording.name_column(study), *([("Note", "")] if study.is_one_list else columns)]
    return Table("The facts", headings, list(zip(labels, *cells, strict=True)), note)


def _for_a_committee(context: Context) -> Table | None:
    """Keep the leading alternatives on the weightiest attributes, with long notes cut short. None if all of it fits."""
    table, study = facts_table(context), context.study
    described = _described(study)
    heaviest = [study.attributes[j] for j in heaviest_first(context.breakdown.by_attribute.sum(axis=1))]
    kept = [1 + described.index(attribute) for attribute in heaviest if attribute in described][:_COLUMNS]
    letters = _CELL_LETTERS * _COLUMNS // max(len(kept), 2)
    rows = [[row[0], *(clipped(row[x], letters) for x in kept)] for row in table.cells[:_ROWS]]
    while len(rows) > 3 and sum(len(cell) for row in rows for cell in row) > _TABLE_LETTERS:
        rows.pop()
    if sorted(map(sorted, rows)) == sorted(map(sorted, table.cells)):
        return None
    return Table(table.title, [table.columns[x] for x in (0, *kept)], rows)


def unknowns(context: Context) -> Table:
    """List every missing value, and all that an expert could not judge, among the alternatives still in the running."""
    study, panel, rows = context.study, panel_of(context.study), []
    for j, k in np.argwhere(panel.unknown.any(axis=0)):
        attribute, who = study.attributes[j], [panel.names[i] for i in np.flatnonzero(panel.unknown[:, j, k])]
        unjudged = "It has not been judged" if study.is_solo else f"Not judged by {listed(who, most=8)}"
        if study.alternative_names[k] not in study.ruled_out:
            rows.append((study.alternative_names[k], attribute.name, "No value" if attribute.measured else unjudged))
    note = "There it counts as the average of the others."
    if context.lead == "recommendation":
        note = "There it is estimated, and the chances and ranges allow for that doubt."
    table = Table("What is not known", [wording.name_column(study), ("Attribute", ""), ("Why", "")], rows, note, top=30)
    return table.without("Attribute") if study.is_one_list else table


def _has_facts(context: Context) -> bool:
    return bool(_described(context.study)) or (not context.is_print and bool(panel_of(context.study).unknown.any()))


@section("The facts", when=_has_facts)
def main_facts(context: Context) -> Iterator[Block]:
    """Show the values and notes, and what is not known. Print leaves all but the main facts to the appendix."""
    if context.is_print and (main := _for_a_committee(context)):
        yield main
        yield Note("These are the main facts. The results workbook has them all.", see=all_facts.key)
    elif _described(context.study):
        yield facts_table(context)
    if not context.is_print and (gaps := unknowns(context)).rows:
        yield from (Heading(gaps.title), gaps)


@section("All the facts", when=lambda context: _described(context.study) and _for_a_committee(context))
def all_facts(context: Context) -> Iterator[Block]:
    """Give the whole table, if `main_facts` left anything out."""
    yield replace(facts_table(context), title="All the facts")


@section("What is not known")
def gaps(context: Context) -> Iterator[Block]:
    """List what is not known, for the appendix."""
    yield unknowns(context)
