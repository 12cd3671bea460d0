"""A header and the rows under it, which can be transposed without losing where each cell stands."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple, Self

from opapr_core.formats.cells.numbers import is_number
from opapr_core.formats.cells.typed_ranks import is_unknown, rank_in
from opapr_core.formats.readers.sheets import MOST_CELLS, SAMPLE_ROWS, Row, Sheet, as_text, column_letters
from opapr_core.study import StudyError, limits

_MOST_IN_A_LONG_TABLE = 7 * limits.RANKS
_MOST = {"experts": limits.EXPERTS, "attributes": limits.ATTRIBUTES, "alternatives": limits.ALTERNATIVES}
_ROOM_FOR_EXTRAS = 20


@dataclass(frozen=True, eq=False)
class SheetTable:
    """`number` is the header's row. In a transposed table, rows go by the sheet's columns, and columns by its rows."""

    sheet: Sheet
    number: int
    header: Row
    rows: Sequence[tuple[int, Row]]
    is_transposed: bool = False

    @property
    def kinds(self) -> tuple[str, str]:
        """What the user calls this table's columns, and its rows."""
        return ("row", "column") if self.is_transposed else ("column", "row")

    @property
    def columns(self) -> list[int]:
        return sorted(set(self.header).union(*(row for _, row in self.rows)))

    def label(self, column: int) -> str:
        """Return a column's heading, or its letter if it has none."""
        nameless = f"Row {column}" if self.is_transposed else f"Column {column_letters(column)}"
        return " ".join(as_text(self.header.get(column)).split()) or nameless

    def row_label(self, number: int) -> str:
        """Return what the user calls a row that has no name."""
        return f"Column {column_letters(number)}" if self.is_transposed else f"Row {number}"

    def values(self, column: int) -> list[object]:
        """Return the column's cells that are not blank."""
        return [row[column] for _, row in self.rows if column in row]

    def across(self, columns: Sequence[int]) -> list[list[object]]:
        """Return each row's cells in these columns, with None for a blank."""
        return [[row.get(column) for column in columns] for _, row in self.rows]

    def down(self, columns: Sequence[int]) -> list[list[object]]:
        """Return each of these columns' cells, with None for a blank."""
        return [[row.get(column) for _, row in self.rows] for column in columns]

    def cell(self, number: int, row: Row, column: int | None) -> "Cell | None":
        """Return the row's cell in this column, or None if it is blank."""
        if column is None or column not in row:
            return None
        return Cell(row[column], self, *((column, number) if self.is_transposed else (number, column)))

    def holds_text(self, column: int) -> bool:
        """Return True if most of the column's cells are neither numbers nor say that something is unknown."""
        given = islice((row[column] for _, row in self.rows if column in row), 200)
        cells = [cell for cell in given if not is_unknown(cell)]
        return 2 * sum(map(is_numeric, cells)) < len(cells)

    def holds_numbers(self, column: int) -> bool:
        """Return True if the column is neither empty nor mostly text."""
        return any(column in row for _, row in self.rows) and not self.holds_text(column)

    def continued(self, column: int) -> Iterator[str]:
        """Yield the column's text, where a blank continues the row above, as merged cells do."""
        text = ""
        for _, row in self.rows:
            text = as_text(row.get(column)) or text
            yield text

    def split_by(self, column: int | None) -> dict[str, Self]:
        """Return a table for each name in the column."""
        groups: dict[str, list[tuple[int, Row]]] = {}
        for name, entry in zip(self.continued(-1 if column is None else column), self.rows, strict=True):
            groups.setdefault(name, []).append(entry)
        return {name: replace(self, rows=rows) for name, rows in groups.items()}

    def transposed(self, names: int, columns: Iterable[int]) -> Self:
        """Return these columns as rows, under a header made of the column of `names`."""
        lines = [(self.number, self.header), *self.rows]

        def line(column: int) -> Row:
            return {number: row[column] for number, row in lines if column in row}

        rows = [(column, line(column)) for column in columns]
        return replace(self, number=names, header=line(names), rows=rows, is_transposed=not self.is_transposed)

    def whole(self, counted: Mapping[int, str], after: int | None = None, *, is_long: bool = False) -> Self:
        """Return the table with all its rows, not only those of the sheet's head.

        `counted` says which columns name "experts", "attributes" or "alternatives", so that too many end it early.
        """
        rows = [entry for entry in self.rows if entry[0] < self.number]
        seen: dict[int, set[object]] = {column: set() for column in counted}
        cells, most = 0, _MOST_IN_A_LONG_TABLE if is_long else MOST_CELLS
        for number, row in self.sheet.rows():
            if number <= (after or self.number) or row == self.header:  # a printed table repeats its header
                continue
            rows.append((number, row))
            if (cells := cells + len(row)) > most:
                raise StudyError(f"{self.sheet.place(number)}: too many cells; the limit is {limits.RANKS:,} ranks.")
            for column, kind in counted.items():
                seen[column].add(row.get(column))
                if len(seen[column]) > _MOST[kind] + _ROOM_FOR_EXTRAS:
                    where = self.sheet.place(number)
                    raise StudyError(f"{where}: the table has too many {kind}; the limit is {_MOST[kind]}.")
        return replace(self, rows=rows)


class Cell(NamedTuple):
    """A value with its row and column on the sheet, so that a message can point to it."""

    value: object
    table: SheetTable
    row: int
    column: int

    def place(self) -> str:
        return self.table.sheet.place(self.row, self.column)

    def address(self) -> str:
        """Return the cell's address as a spreadsheet gives it, such as B7."""
        return f"{column_letters(self.column)}{self.row}"


def check_width(kind: str, columns: int) -> None:
    """Raise `StudyError` if a table has far more columns of names than a study can."""
    if columns > _MOST[kind] + _ROOM_FOR_EXTRAS:
        raise StudyError(f"The table has {columns:,} {kind}; the limit is {_MOST[kind]}.")


def is_numeric(cell: object) -> bool:
    """Return True if a cell holds a number or a typed rank."""
    return rank_in(cell) is not None or is_number(cell)


def table_at(sheet: Sheet, number: int) -> SheetTable:
    """Return the first rows of the table whose header is on this row."""
    rows = dict([entry for entry in sheet.head if entry[0] >= number][:SAMPLE_ROWS])
    header = dict(rows.get(number, {}))
    return SheetTable(sheet, number, header, [(n, row) for n, row in rows.items() if n > number and row != header])
