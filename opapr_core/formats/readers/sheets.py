"""A sheet of cells, whether it came from a text file or a workbook, and how a cell is read."""

import datetime
import math
import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from opapr_core.study import StudyError, limits
from opapr_core.study.validation.schema import quoted

Row = dict[int, object]
"""Column (from 0) → value, for the cells that are not blank."""
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?")
MOST_CELLS = limits.RANKS + 8 * limits.EXPERTS * limits.ATTRIBUTES + 10_000
_MOST_PROBLEMS = 200
_HEAD_ROWS = 60


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds no usable value, and what it holds instead."""

    what: str


@dataclass(frozen=True)
class Sheet:
    """`rows()` streams the rows that are not empty, with their numbers. A text file's sheet has no name."""

    name: str | None
    rows: Callable[[], Iterator[tuple[int, Row]]]
    separator: str = ""

    @cached_property
    def head(self) -> list[tuple[int, Row]]:
        """The first rows, which are enough to tell the layout."""
        return list(islice(self.rows(), _HEAD_ROWS))

    def place(self, row: int, column: int | None = None) -> str:
        text = f"ow {row}" if column is None else f"ow {row}, column {column_letters(column)}"
        return f"R{text}" if self.name is None else f"Sheet {quoted(self.name)}, r{text}"


class Problems(list[str]):
    """Collects a file's problems, and gives up on a file that has little else."""

    def add(self, problem: str) -> None:
        self.append(problem)
        if len(self) >= _MOST_PROBLEMS:
            raise StudyError(self)

    def name(self, value: object, place: Callable[[], str]) -> str:
        """The name in a cell. `place` is called only if something is wrong with it."""
        name = as_text(value)
        if isinstance(value, Unreadable):
            self.add(f"{place()} holds {value.what}, where a name should be.")
        if "\n" in name or "\r" in name:  # it wraps inside its cell, or else a stray quotation mark has joined rows
            if sum(map(name.count, ",;\t")) > 4:
                self.add(f"{place()} seems to hold several rows. Look there for a stray quotation mark.")
            name = " ".join(name.split())
        if len(name) > limits.NAME:
            self.add(f"{place()}: the name has {len(name):,} characters; the limit is {limits.NAME}.")
        return name


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def as_text(value: object) -> str:
    if isinstance(value, Unreadable):
        return value.what
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()


def as_number(value: object) -> float | None:
    if isinstance(value, str):
        text = value if value.isascii() else unicodedata.normalize("NFKC", value).replace("٫", ".")
        value = float(text.strip().replace(",", ".")) if _NUMBER.fullmatch(text.strip()) else None
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < math.inf:
        return None
    return float(value) if abs(value) < 1e300 else None


def heading(value: object) -> str:
    """A header or a sheet's name without its letter case, spaces and punctuation."""
    folded = unicodedata.normalize("NFKD", as_text(value)[:100].replace("ı", "i")).casefold()
    return "".join(letter for letter in folded if letter.isalnum())


def loosely(name: str) -> str:
    """What is left of a name when case, spacing and a closing full stop do not count."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).strip(".,;:")
