"""A described table. The same one feeds the screen, the terminal, the workbook and the PDF."""

import math
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

WEIGHT = ".4f"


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
    return value if isinstance(value, str) else format(value, spec)


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)
