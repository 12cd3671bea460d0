"""The file as it is, on which the analyst says what each column holds."""

import streamlit as st

from opapr_core.formats.choices import Columns, Role
from opapr_core.formats.layouts.headers import find_table
from opapr_core.formats.layouts.roles import find_roles
from opapr_core.formats.layouts.table import Table, table_at
from opapr_core.formats.readers.book import Book
from opapr_core.formats.readers.sheets import Sheet, as_text, column_letters
from opapr_core.report.table import Table as Shown
from opapr_core.ui.analyst.importing.draft import Draft, as_label
from opapr_core.ui.kit import markup

_ROWS, _COLUMNS, _LETTERS = 8, 24, 40


def _show(sheet: Sheet, header: int) -> None:
    rows = [entry for entry in sheet.head if entry[0] >= header - 2][:_ROWS]
    columns = sorted({column for _, row in rows for column in row})[:_COLUMNS]
    cells = [[str(number), *(as_text(row.get(column))[:_LETTERS] for column in columns)] for number, row in rows]
    markup.table(Shown("The start of the file", [("Row", "d"), *((column_letters(c), "") for c in columns)], cells))


def _suggested(table: Table) -> dict[int, Role]:
    if not table.header:
        return {}
    roles = find_roles(table, set())
    items = dict.fromkeys(roles.numeric, Role.ONE_EXPERT if roles.are_experts else Role.ITEM)
    return items | {column: role for role, column in roles.of.items()}


def _ask_role(label: str, suggested: Role, key: str) -> Role:
    texts = [role.value for role in Role]
    return Role(st.selectbox(label, texts, texts.index(suggested.value), key=key, width=340))


def ask_columns(book: Book, draft: Draft) -> None:
    filled = [n for n, sheet in enumerate(book.sheets) if sheet.head]
    if not filled:
        return
    markup.heading("Say what each column is")
    position = filled[0]
    if len(filled) > 1:
        position = st.selectbox("Sheet", filled, 0, lambda n: as_text(book.sheets[n].name), key=draft.key("sheet"))
    sheet = book.sheets[position]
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
    _show(sheet, header)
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
    told = Columns(position, header, roles)
    if told != draft.choices.columns:
        draft.choose(columns=told, ignore=(), keep=(), better={})
