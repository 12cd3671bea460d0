"""Asking what each column holds, for a table that has no headings, or whose names do not stand first."""

import streamlit as st

from opapr_core.formats.choices import Choices, Columns, Part, Role
from opapr_core.formats.layouts.guessers.columns import guess_columns
from opapr_core.formats.layouts.headers import find_table
from opapr_core.formats.layouts.mapping import TableMapping
from opapr_core.formats.layouts.sheet_table import SheetTable, table_at
from opapr_core.formats.readers.book import Book
from opapr_core.formats.readers.sheets import CellRange, as_text, column_letters
from opapr_core.ui.analyst.importing.draft import ImportDraft, as_label
from opapr_core.ui.kit import markup

_COLUMNS, _LETTERS = 24, 40


def _suggested(table: SheetTable) -> dict[int, Role]:
    """Return the role that the guessers give each column."""
    mapping = guess_columns(TableMapping(table, (), columns=tuple(sorted(table.header))), Choices())
    numbers = dict.fromkeys(mapping.numeric, Role.ONE_EXPERT if mapping.headings is Role.EXPERT else Role.ITEM)
    return numbers | {column: role for role, column in mapping.roles.items()}


def _ask_role(label: str, suggested: Role, key: str) -> Role:
    texts = [role.value for role in Role]
    return Role(st.selectbox(label, texts, texts.index(suggested.value), key=key, width=340))


def ask_columns(book: Book, draft: ImportDraft, picked: Part | None) -> None:
    """Ask for the row of headings and each column's role, in the cells that are selected or else in a whole sheet."""
    cells = draft.choices.cells or (picked.ranges[0] if picked and len(picked.ranges) == 1 else None)
    filled = [n for n, sheet in enumerate(book.sheets) if sheet.head]
    if not filled:
        return
    position = cells.sheet if cells else filled[0]
    if len(filled) > 1 and (not cells or (cells.top, cells.bottom) == (1, None)):
        cells = None  # it only stands for a whole sheet
        position = st.selectbox("Sheet", filled, 0, lambda n: as_text(book.sheets[n].name), key=draft.key("sheet"))
    sheet = book.sheets[position].within(cells) if cells else book.sheets[position]
    if not sheet.head:
        return
    found = find_table(sheet)
    header = st.number_input(
        "The row of headings",
        0,
        sheet.head[-1][0],
        found.number if found else 0,
        key=draft.key("header", position),
        help="0 if the file has no headings. The columns are then named by their letters.",
        width=200,
    )
    markup.note(
        "Mark at least one column of names, and the columns of numbers. A table of facts, for example, has "
        f'"{Role.ALTERNATIVE.value}" once, and "{Role.ITEM.value}" for each attribute.'
    )
    table = table_at(sheet, header)
    columns, suggested, roles = table.columns, _suggested(table), {}
    with st.container(horizontal=True):
        for column in columns[:_COLUMNS]:
            heading = as_label(as_text(table.header.get(column)))[:_LETTERS]
            label = f"Column {column_letters(column)}" + (f": {heading}" if heading else "")
            usual = Role.NOTHING if table.holds_text(column) else Role.ITEM
            roles[column] = _ask_role(label, suggested.get(column, usual), draft.key("role", position, header, column))
        if later := columns[_COLUMNS:]:
            roles |= dict.fromkeys(later, _ask_role("All later columns", Role.ITEM, draft.key("later", position)))
    described = Columns(header, roles)
    if described != draft.choices.roles and columns:
        cells = cells or CellRange(position, 1, 0, None, columns[-1])
        draft.choose(roles=described, cells=cells, ignore=(), keep=(), better={})
