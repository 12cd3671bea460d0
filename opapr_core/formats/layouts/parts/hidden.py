"""A sheet as it shows: without its hidden rows and columns, unless the user takes them back."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from opapr_core.formats.layouts.reading import Reading
from opapr_core.formats.layouts.sheet_table import is_numeric
from opapr_core.formats.problems import in_full
from opapr_core.formats.readers.sheets import NumberedRow, Sheet, as_text, column_letters
from opapr_core.study import limits
from opapr_core.words.phrases import listed

ALL_HIDDEN = "hidden"
"""The name that takes back everything that is hidden."""


def stays_hidden(reading: Reading, kind: str, name: str, address: str = "") -> bool:
    """Return True unless the user has taken back a hidden row, column or sheet, by its name or its address."""
    reading.other_names.update((ALL_HIDDEN, address or name))
    is_used = any(map(reading.choices.keeps, (ALL_HIDDEN, name, address or name))) and not reading.choices.ignores(name)
    reading.add_element(name, f"hidden {kind}", "it is hidden", is_used=is_used)
    return not is_used


def note_hidden(reading: Reading, kind: str, names: Iterable[str]) -> None:
    """Note that these hidden rows, columns or sheets were left out."""
    if shown := list(dict.fromkeys(map(in_full, names))):
        reading.notes.append(f"Hidden {kind}s were left out: {listed(shown, most=8)}.")


def _first_text(cells: Iterable[object]) -> str:
    texts = (" ".join(as_text(cell).split()) for cell in cells if isinstance(cell, str) and not is_numeric(cell))
    return next(texts, "")[: limits.NAME]


class ShownSheet:
    """`sheet` lacks what stays hidden. `rows` and `columns` have the names of those of them that hold anything."""

    def __init__(self, reading: Reading, whole: Sheet) -> None:
        self.whole = whole
        self.rows: dict[int, str] = {}
        self.columns: dict[int, str] = {}
        self.row_count = 0
        gone_rows, gone_columns = set(whole.hidden_rows), set(whole.hidden_columns)
        for number, row in whole.rows() if whole.hidden_rows else ():
            self.row_count += 1
            if number in whole.hidden_rows:
                self._decide(reading, "row", number, _first_text(row.values()), gone_rows)
        full_rows = [row for _, row in whole.head if len(set(row.values())) > 1] if gone_columns else []
        for column in sorted(gone_columns & {column for row in full_rows for column in row}):
            self._decide(reading, "column", column, _first_text(row.get(column) for row in full_rows), gone_columns)
        shown = replace(
            whole, rows=self._rows, hidden_rows=frozenset(gone_rows), hidden_columns=frozenset(gone_columns)
        )
        self.sheet = shown if gone_rows or gone_columns else replace(shown, rows=whole.rows)

    def _decide(self, reading: Reading, kind: str, position: int, text: str, gone: set[int]) -> None:
        address = f"Row {position}" if kind == "row" else f"Column {column_letters(position)}"
        if stays_hidden(reading, kind, text or address, address):
            (self.rows if kind == "row" else self.columns)[position] = text or address
        else:
            gone.remove(position)

    def _rows(self) -> Iterator[NumberedRow]:
        for number, row in self.whole.rows():
            shown = {column: cell for column, cell in row.items() if column not in self.sheet.hidden_columns}
            if shown and number not in self.sheet.hidden_rows:
                yield number, shown

    def account(self, reading: Reading) -> None:
        """Say what was left out of a sheet that is read."""
        note_hidden(reading, "row", self.rows.values())
        note_hidden(reading, "column", self.columns.values())
        if 2 * len(self.rows) > self.row_count - 1 and self.rows:
            reading.doubts.append(f"Most of the rows are hidden, and were left out: {len(self.rows):,} of them.")
