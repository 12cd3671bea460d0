"""The parts of a file, listed and shown on the grid of its cells, to be picked or selected by hand."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from opapr_core.formats.choices import Part
from opapr_core.formats.readers.book import Book
from opapr_core.formats.readers.sheets import CellRange, Row, Sheet, as_text, column_letters
from opapr_core.study import StudyError
from opapr_core.ui.analyst.importing.draft import ImportDraft
from opapr_core.ui.kit.components import component

_FIRST, _OF_EACH_PART, _MOST = 30, 5, 120
"""A long sheet shows its first rows, the first few and the last of each part, and its own last. So do its columns."""
_SHEETS, _CHARACTERS = 40, 80


def excerpt(numbers: Sequence[int], spans: Iterable[tuple[int, int]]) -> list[int]:
    """Return which of these rising row or column numbers to show, given the first and last number of each part."""
    shown = set(numbers[:_FIRST])
    for first, last in spans:
        if len(shown) < _MOST:
            inside = [number for number in numbers if first <= number <= last]
            shown.update(inside[:_OF_EACH_PART], inside[-1:])
    return sorted(shown.union(numbers[-1:]))


def _lines(shown: Sequence[int], filled: Iterable[int], first: int) -> Iterator[tuple[int, bool]]:
    """Yield the numbers to draw, and whether each follows a gap. An empty line or two is drawn, as it parts tables."""
    previous, filled = first - 1, set(filled)
    for number in shown:
        skipped = range(previous + 1, number)
        is_gap = len(skipped) > 3 or not filled.isdisjoint(skipped)
        yield from ((empty, False) for empty in skipped if not is_gap)
        yield number, is_gap
        previous = number


def _closed(cells: CellRange, last_rows: dict[int, int]) -> dict[str, Any]:
    """Return a range for the script, in which "to the end" has become the sheet's last row."""
    closed = replace(cells, bottom=cells.bottom or last_rows.get(cells.sheet, cells.top))
    return {key: getattr(closed, key) for key in ("sheet", "top", "left", "bottom", "right", "label")}


def _grid(position: int, sheet: Sheet, ranges: Sequence[CellRange]) -> dict[str, Any]:
    rows: dict[int, Row] = dict(sheet.rows())
    filled_columns = sorted({column for row in rows.values() for column in row})
    shown_rows = excerpt(list(rows), ((cells.top, cells.bottom or max(rows)) for cells in ranges))
    columns = excerpt(filled_columns, ((cells.left, cells.right) for cells in ranges))

    def texts(row: Row) -> dict[int, str]:
        return {column: as_text(row[column])[:_CHARACTERS] for column in columns if column in row}

    return {
        "position": position,
        "name": as_text(sheet.name) + (" (hidden)" if sheet.is_hidden else ""),
        "columns": [
            {"number": n, "letters": column_letters(n), "followsGap": gap, "isHidden": n in sheet.hidden_columns}
            for n, gap in _lines(columns, filled_columns, 0)
        ],
        "rows": [
            {"number": n, "cells": texts(rows.get(n, {})), "followsGap": gap, "isHidden": n in sheet.hidden_rows}
            for n, gap in _lines(shown_rows, rows, 1)
        ],
    }


def grids_of(book: Book, parts: Sequence[Part]) -> list[dict[str, Any]]:
    """Return what the script draws of each sheet that holds anything."""
    ranges = [cells for part in parts for cells in part.ranges]
    filled = [(n, sheet) for n, sheet in enumerate(book.sheets) if sheet.head][:_SHEETS]
    return [_grid(n, sheet, [cells for cells in ranges if cells.sheet == n]) for n, sheet in filled]


def _take(choice: dict[str, Any], draft: ImportDraft) -> None:
    try:
        cells = CellRange.parse(choice["cells"], choice["sheet"]) if "cells" in choice else None
    except StudyError as error:
        draft.range_problem = str(error)
    else:
        draft.read_only(choice.get("pick"), cells)


def pick_part(book: Book, draft: ImportDraft, picked: Part | None) -> None:
    """Show the file with `picked` marked. What the user picks or selects is in `draft.choices` from the next run."""
    sheets = draft.kept("grid", (draft.choices.encoding, draft.parts), lambda: grids_of(book, draft.parts))
    if not sheets:
        return
    last_rows = {sheet["position"]: sheet["rows"][-1]["number"] for sheet in sheets}
    by_hand = draft.choices.cells
    selection = [by_hand] if by_hand else picked.ranges if picked else ()
    data = {
        "sheets": sheets,
        "parts": [
            {
                "number": part.number,
                "description": part.description,
                "ranges": [_closed(cells, last_rows) for cells in part.ranges],
            }
            for part in draft.parts
        ],
        "picked": picked.number if picked and not by_hand else None,
        "selection": [_closed(cells, last_rows) for cells in selection],
        "problem": draft.range_problem,
    }
    key = f"picker {draft.file_id}"

    def receive() -> None:
        if choice := st.session_state[key].get("choice"):
            _take(choice, draft)

    component("sheet_picker", sheet="sheet_picker.css")(key=key, data=data, on_choice_change=receive)
