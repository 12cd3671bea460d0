"""A block: a rectangle of a sheet, and what its cells look like."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from opapr_core.cache import cached_property
from opapr_core.formats.cells.typed_ranks import is_unknown
from opapr_core.formats.layouts.headers import describes_attributes, find_table, fixed_columns, is_caption
from opapr_core.formats.layouts.sheet_table import SheetTable, is_numeric
from opapr_core.formats.layouts.survey.timestamps import holds_timestamps
from opapr_core.formats.readers.sheets import SAMPLE_ROWS, CellRange, NumberedRow, Row, Sheet, as_text, heading


@dataclass(frozen=True, eq=False)
class Block:
    """A range of a sheet. `above` has the loose lines over it, such as a title."""

    whole: Sheet
    cells: CellRange
    above: Sequence[NumberedRow] = ()

    @cached_property
    def sheet(self) -> Sheet:
        return self.whole.within(self.cells, self.above)

    @property
    def rows(self) -> list[NumberedRow]:
        return self.sheet.head

    @property
    def bottom(self) -> int:
        return self.cells.bottom or self.rows[-1][0]

    @cached_property
    def table(self) -> SheetTable:
        """Its table. Without a header, the first row stands in for one."""
        return find_table(self.sheet) or SheetTable(self.sheet, *self.rows[0], self.rows[1:SAMPLE_ROWS])

    @cached_property
    def data(self) -> list[Row]:
        """The rows under the header, without captions, directions and weights."""
        rows = (row for number, row in self.rows if number > self.table.number)
        return [row for row in rows if not describes_attributes(row) and not (len(row) > 1 and is_caption(row))]

    @cached_property
    def numeric(self) -> set[int]:
        table = replace(self.table, rows=list(enumerate(self.data[:SAMPLE_ROWS])))
        return {column for column in table.columns if table.values(column) and not table.holds_text(column)}

    @property
    def is_dated(self) -> bool:
        """Whether its rows end with dates, as a survey's responses do. "Checked on" and a date is only a remark."""
        last, before = self.rows[-1][1], self.rows[-2:][0][1]
        dated = [column for column, cell in last.items() if holds_timestamps([cell])]
        return any(
            len(last) > 2 or column == min(last) or (before is not last and holds_timestamps([before.get(column)]))
            for column in dated
        )

    @property
    def is_panel(self) -> bool:
        """Whether it is a survey, or is headed like the rank table."""
        return self.is_dated or len(fixed_columns(self.table.header)) > 1

    @property
    def stands_alone(self) -> bool:
        """Whether it has numbers, and names before them that tell its rows apart."""
        names = [names_in(row) for row in self.data]
        return bool(self.numeric) and self.cells.left not in self.numeric and len(set(names)) == len(names)

    @property
    def is_loose(self) -> bool:
        """Whether it is a title, a few remarks or a row of weights, and no table."""
        is_small = self.cells.right - self.cells.left < 2 or len(self.rows) < 3
        return all(map(is_caption, (row for _, row in self.rows))) or (is_small and len(self.data) < 2)

    @property
    def first_text(self) -> str:
        return as_text(next(iter(self.rows[0][1].values())))

    def overlaps(self, cells: CellRange) -> bool:
        """Return True if the block has a cell in this range."""
        own = self.cells
        return own.sheet == cells.sheet and all(
            one.holds(max(own.top, cells.top), max(own.left, cells.left)) for one in (own, cells)
        )

    def joined(self, other: "Block") -> "Block":
        """Return the smallest block that holds both."""
        one, two = self.cells, other.cells
        corners = min(one.top, two.top), min(one.left, two.left), max(self.bottom, other.bottom)
        return Block(self.whole, CellRange(one.sheet, *corners, max(one.right, two.right)))

    def shares_columns(self, other: "Block") -> bool:
        return self.cells.left <= other.cells.right and other.cells.left <= self.cells.right

    def shares_rows(self, other: "Block") -> bool:
        return self.cells.top <= other.bottom and other.cells.top <= self.bottom


def share_a_heading(one: Row, other: Row) -> bool:
    """Return True if two rows have a heading in common."""
    return not set(map(heading, one.values())).isdisjoint(map(heading, other.values()))


def names_in(row: Row) -> tuple[str, ...]:
    """Return the row's cells that hold text."""
    return tuple(as_text(cell) for cell in row.values() if not is_numeric(cell) and not is_unknown(cell))
