"""A table with its title, formats and note. The same one feeds the pages, the command and every file."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, cast

import numpy as np

from opapr_core.report.wording import chance

WEIGHT = ".4f"
SHARE = ".1%"
CHANCE = "chance"
"""The format of a chance found by sampling, which never reads 0% or 100%."""


@dataclass(frozen=True)
class Table:
    """Rows of plain values. Numbers stay numbers until `cells` formats them."""

    title: str
    columns: Sequence[tuple[str, str]]
    """Each heading, with a format for its numbers, "" for text, or "s" for text that is aligned as numbers are."""
    rows: Sequence[Sequence[object]]
    note: str = ""
    key: str = ""
    """The name of its sheet and its files, if the title is too long or holds users' text."""
    top: int | None = None
    """How many rows a page or a printed report shows. The workbook and the .zip hold them all."""
    bold: Collection[int | tuple[int, int]] = ()
    """Rows, or cells by row and column, that are printed in bold."""
    shades: Mapping[tuple[int, int], float] = field(default_factory=dict)
    """How dark a cell's background is printed, from 0 to 1, by row and column."""
    merged: int = 0
    """How many leading cells are left blank where they repeat the row above."""
    has_whole_names: bool = False
    """Whether print gives very long names in full here. Elsewhere it shortens them."""

    @property
    def headings(self) -> list[str]:
        return [heading for heading, _ in self.columns]

    @property
    def numeric(self) -> list[bool]:
        return [bool(spec) for _, spec in self.columns]

    @property
    def cells(self) -> list[list[str]]:
        """Format the rows as text."""
        specs, count = [spec for _, spec in self.columns], self.merged
        rows = [[formatted(value, spec) for value, spec in zip(row, specs, strict=True)] for row in self.rows]
        if not count:
            return rows
        above = [None, *(row[:count] for row in rows)]
        return [[""] * count + row[count:] if row[:count] == above[y] else row for y, row in enumerate(rows)]

    @property
    def name_column(self) -> int:
        """Find the column that names the rows, which is the first that holds text."""
        return self.numeric.index(False) if False in self.numeric else 0

    @property
    def names(self) -> list[str]:
        return self.texts(self.name_column)

    def position(self, column: str | int) -> int:
        """Find a column by its heading. Among headings that are users' names, pass the position itself."""
        return column if isinstance(column, int) else self.headings.index(column)

    def column(self, column: str | int) -> list[Any]:
        x = self.position(column)
        return [row[x] for row in self.rows]

    def texts(self, column: str | int) -> list[str]:
        """Format one column as text."""
        spec = self.columns[self.position(column)][1]
        return [formatted(value, spec) for value in self.column(column)]

    def is_bold(self, y: int, x: int) -> bool:
        return y in self.bold or (y, x) in self.bold

    def head(self, count: int) -> "Table":
        """Keep at most the first `count` rows."""
        return replace(self, rows=self.rows[:count])

    def abridged(self, most: int | None = None) -> "Table":
        """Keep the `top` rows, and no more than `most`. If that drops any, the note says so."""
        count = min(self.top or len(self.rows), most or len(self.rows))
        if count >= len(self.rows):
            return self
        note = f"{self.note} The first {count} of {len(self.rows):,} are shown.".lstrip()
        return replace(self.head(count), note=note)

    def only(self, kept: Sequence[int]) -> "Table":
        """Keep the columns at these positions, in this order."""
        moved = {x: n for n, x in enumerate(kept)}
        bold_rows = {at for at in self.bold if isinstance(at, int)}
        bold_cells = {(at[0], moved[at[1]]) for at in self.bold if isinstance(at, tuple) and at[1] in moved}
        return replace(
            self,
            columns=[self.columns[x] for x in kept],
            rows=[[row[x] for x in kept] for row in self.rows],
            bold=bold_rows | bold_cells,
            shades={(y, moved[x]): shade for (y, x), shade in self.shades.items() if x in moved},
        )

    def without(self, heading: str) -> "Table":
        """Drop the column of that name."""
        return self.only([x for x, name in enumerate(self.headings) if name != heading])

    def named_once(self, count: int) -> "Table":
        """Blank the first `count` cells wherever they repeat the row above, as papers print groups."""
        return replace(self, merged=count)


def is_missing(value: object) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


def formatted(value: object, spec: str) -> str:
    """Format one cell. Text passes through, whatever its column's format."""
    if is_missing(value):
        return "–"
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    return chance(cast(float, value)) if spec == CHANCE else format(value, spec)
