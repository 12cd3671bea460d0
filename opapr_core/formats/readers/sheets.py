"""A sheet of cells, whether it came from a text file, a workbook or the clipboard, and ranges of its cells."""

import datetime
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain, islice
from typing import Self

from opapr_core.cache import cached_property
from opapr_core.study import StudyError, limits
from opapr_core.study.names import normalised
from opapr_core.study.validation.schema import quoted

Row = dict[int, object]
"""Column (from 0) → value, for the cells that are not blank."""
NumberedRow = tuple[int, Row]
"""A row with its number, from 1."""
MOST_CELLS = limits.RANKS + 8 * limits.EXPERTS * limits.ATTRIBUTES + 10_000
SAMPLE_ROWS = 60
"""As many rows as it takes to tell a table's layout."""
HEAD_ROWS, _HEAD_CELLS = 1_200, 30_000
_RANGE = re.compile(r"\$?([A-Z]{1,3})\$?([1-9]\d{0,6}) ?: ?\$?([A-Z]{1,3})\$?([1-9]\d{0,6})?")


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds no usable value, and what it holds instead."""

    what: str


class Formatted(float):
    """A workbook's number that is shown as a percentage or as money."""

    unit: str

    def __new__(cls, number: float, unit: str = "") -> Self:
        self = super().__new__(cls, number)
        self.unit = unit
        return self


def in_percent(share: float) -> float:
    """Return a share in percent: 0.07 as 7, and not as 7.000000000000001."""
    return float(f"{100 * share:.15g}")


def column_letters(column: int) -> str:
    """Return a column's letters: A for 0, and AA for 26."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def lines_worked_out(formula: str, row: int, column: int) -> set[tuple[str, int]]:
    """Return the cell's row if its formula is over cells above it, and its column if that is over cells to its left."""
    named = re.findall(r"(?<![\w!:])\.?\$?([A-Z]{1,3})\$?(\d+)(?::\.?\$?([A-Z]{1,3})\$?(\d+))?", formula)
    cells = {(int(own[n + 1]), _column_number(own[n])) for own in named for n in (0, 2) if own[n]}
    before = {
        ("row", row): [cell for cell in cells if cell[0] < row and cell[1] == column],
        ("column", column): [cell for cell in cells if cell[0] == row and cell[1] < column],
    }
    return {line for line, others in before.items() if len(others) > 1}


@dataclass(frozen=True)
class CellRange:
    """A rectangle on the book's sheet at this position, ends included. Without a `bottom`, it runs to the last row."""

    sheet: int
    top: int
    left: int
    bottom: int | None
    right: int

    @classmethod
    def parse(cls, text: str, sheet: int = 0) -> Self:
        """Return the range "B2:E9", or "B2:E" to the last row. Raises `StudyError` for other text."""
        found = _RANGE.fullmatch(text.strip().upper())
        if found is None:
            raise StudyError(f"{quoted(text)} is not a range of cells, such as B2:E9.")
        left, right = sorted(map(_column_number, (found[1], found[3])))
        top, *bottom = sorted(int(row) for row in (found[2], found[4]) if row)
        return cls(sheet, top, left, bottom[0] if bottom else None, right)

    @property
    def label(self) -> str:
        return f"{column_letters(self.left)}{self.top}:{column_letters(self.right)}{self.bottom or ''}"

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= (self.bottom or row) and self.left <= column <= self.right


@dataclass(frozen=True, eq=False)
class Sheet:
    """`rows()` streams the rows that are not empty, hidden ones too. A text file's sheet has no name."""

    name: str | None
    rows: Callable[[], Iterator[NumberedRow]]
    separator: str = ""
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    formulas: frozenset[tuple[str, int]] = frozenset()
    """The rows and columns that have a formula over the others, as ("row", 7) or ("column", 4)."""
    above: Sequence[NumberedRow] = ()
    """Where this is a range of a larger sheet, the titles and other loose lines that stand over it."""

    @cached_property
    def _start(self) -> tuple[list[NumberedRow], bool]:
        rows: list[NumberedRow] = []
        cells = 0
        for entry in self.rows():
            if len(rows) >= HEAD_ROWS or (len(rows) >= SAMPLE_ROWS and cells > _HEAD_CELLS):
                return rows, True
            rows.append(entry)
            cells += len(entry[1])
        return rows, False

    @property
    def head(self) -> list[NumberedRow]:
        """The first rows, which are kept in memory. Only a long table or survey goes on past them."""
        return self._start[0]

    @property
    def goes_on(self) -> bool:
        """Whether there are rows after the head."""
        return self._start[1]

    def _all_rows(self) -> Iterator[NumberedRow]:
        """Return the rows as `rows` does, but read the file again only for a caller that goes past the head."""
        return chain(self.head, islice(self.rows(), len(self.head), None) if self.goes_on else ())

    def within(self, cells: CellRange, above: Sequence[NumberedRow] = ()) -> Self:
        """Return a sheet of these cells alone, which keep their row numbers and columns."""

        def rows() -> Iterator[NumberedRow]:
            for number, row in self._all_rows():
                if number >= cells.top and (own := {c: cell for c, cell in row.items() if cells.holds(number, c)}):
                    yield number, own
                if number >= (cells.bottom or number + 1):
                    return

        return replace(self, rows=rows, above=above)

    def place(self, row: int, column: int | None = None) -> str:
        """Return a cell or a row, as the start of a sentence."""
        sheet = "Row" if self.name is None else f"Sheet {quoted(self.name)}, row"
        return f"{sheet} {row}" if column is None else f"{sheet} {row}, column {column_letters(column)}"


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def as_text(value: object) -> str:
    """Return a cell as a spreadsheet would show it, more or less."""
    if isinstance(value, Unreadable):
        return value.what
    if isinstance(value, Formatted):
        return f"{as_text(in_percent(value))}%" if value.unit == "%" else value.unit + as_text(float(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()


@lru_cache(maxsize=4096)
def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFD", normalised(text)))).replace("ı", "i")


def heading(value: object) -> str:
    """Return a heading as the vocabulary lists it: normalised like a name, and then without accents and punctuation."""
    return _letters(as_text(value)[:100])
