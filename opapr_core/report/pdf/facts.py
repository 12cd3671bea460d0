"""The table of facts: the main ones for the committee, and all of them in the appendix."""

from dataclasses import replace

from opapr_core.report.breakdown import Breakdown, heaviest_first
from opapr_core.report.pdf.document import Document
from opapr_core.report.renderers.short_names import clipped
from opapr_core.report.table import Table

_ROWS, _COLUMNS = 10, 6
_CELL_LETTERS, _TABLE_LETTERS = 90, 2000


def _main_facts(table: Table, breakdown: Breakdown) -> Table:
    """The leading alternatives on the weightiest attributes, with long notes cut short."""
    described = [j for j, attribute in enumerate(breakdown.study.attributes) if attribute.values or attribute.notes]
    weightiest = [j for j in heaviest_first(breakdown.by_attribute.sum(axis=1)) if j in described][:_COLUMNS]
    kept = [1 + described.index(j) for j in weightiest]
    letters = _CELL_LETTERS * _COLUMNS // max(len(kept), 2)
    rows = [[row[0], *(clipped(str(row[x]), letters) for x in kept)] for row in table.rows[:_ROWS]]
    while len(rows) > 3 and sum(len(str(cell)) for row in rows for cell in row) > _TABLE_LETTERS:
        rows.pop()
    return Table(table.title, [table.columns[x] for x in (0, *kept)], rows, table.note)


def _is_cut(table: Table, breakdown: Breakdown) -> bool:
    return sorted(map(sorted, _main_facts(table, breakdown).cells)) != sorted(map(sorted, table.cells))


def add_main_facts(document: Document, table: Table, breakdown: Breakdown, has_appendix: bool) -> None:
    """As much of `facts_table` as a committee will read, and where the rest is."""
    shown, is_cut = _main_facts(table, breakdown), _is_cut(table, breakdown)
    bold = {(y, 0) for y, row in enumerate(shown.rows) if row[0] in breakdown.leaders}
    document.heading("The facts", 2)
    document.table(replace(shown, note="") if is_cut else shown, bold=bold, compact=len(shown.columns) > 5)
    if is_cut and has_appendix:
        document.note("These are the main facts, and the appendix has them all.", see="facts")
    elif is_cut:
        document.note("These are the main facts, and the results workbook has them all.")


def add_all_facts(document: Document, table: Table, breakdown: Breakdown) -> None:
    """The whole table, a few columns at a time, if `add_main_facts` left anything out."""
    if not _is_cut(table, breakdown):
        return
    document.heading("All the facts", anchor="facts")
    for start in range(1, len(table.columns), _COLUMNS):
        kept = [0, *range(start, min(start + _COLUMNS, len(table.columns)))]
        rows = [[row[x] for x in kept] for row in table.rows]
        document.table(Table("", [table.columns[x] for x in kept], rows), compact=True)
    document.note(table.note)
