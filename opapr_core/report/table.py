"""A table with its title, formats and note. The same one feeds the screen, the terminal, the workbook and the PDF."""

import math
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, cast

from opapr_core.report.wording import chance

WEIGHT = ".4f"
SHARE = ".1%"
CHANCE = "chance"
"""The format of a chance found by sampling, which never reads 0% or 100%."""


@dataclass(frozen=True)
class Table:
    """`columns` pairs each heading with a format for its numbers, or with "" for text."""

    title: str
    columns: Sequence[tuple[str, str]]
    rows: Sequence[Sequence[object]]
    note: str = ""

    @property
    def headings(self) -> list[str]:
        return [heading for heading, _ in self.columns]

    @property
    def numeric(self) -> list[bool]:
        return [bool(spec) for _, spec in self.columns]

    @property
    def cells(self) -> list[list[str]]:
        """The rows as text."""
        return [[_shown(value, spec) for value, (_, spec) in zip(row, self.columns, strict=True)] for row in self.rows]

    def column(self, heading: str) -> list[Any]:
        return [row[self.headings.index(heading)] for row in self.rows]

    def texts(self, heading: str) -> list[str]:
        """A column as text."""
        spec = self.columns[self.headings.index(heading)][1]
        return [_shown(value, spec) for value in self.column(heading)]

    def head(self, count: int) -> "Table":
        """The table with at most its first `count` rows."""
        return replace(self, rows=self.rows[:count])

    def without(self, heading: str) -> "Table":
        """The table with no column of that name."""
        kept = [n for n, name in enumerate(self.headings) if name != heading]
        return replace(self, columns=[self.columns[n] for n in kept], rows=[[r[n] for n in kept] for r in self.rows])

    def named_once(self, count: int) -> "Table":
        """The table with its first `count` cells blank wherever they repeat the row above, as papers print groups."""
        heads = [tuple(row[:count]) for row in self.rows]
        rows = [
            [*([""] * count if head == above else head), *row[count:]]
            for row, head, above in zip(self.rows, heads, [None, *heads], strict=False)
        ]
        return replace(self, rows=rows)

    def __str__(self) -> str:
        lines = [self.headings, *self.cells]
        widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]

        def padded(text: str, width: int, right: bool) -> str:
            gap = " " * (width - _width(text))
            return gap + text if right else text + gap

        body = ["  ".join(map(padded, line, widths, self.numeric)).rstrip() for line in lines]
        return "\n".join([self.title, *body])


def _shown(value: object, spec: str) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "–"
    if isinstance(value, str):
        return value
    return chance(cast(float, value)) if spec == CHANCE else format(value, spec)


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)
