"""A sheet's blocks of cells. Empty rows and columns part them, unless what follows only carries a table on."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise, takewhile

from opapr_core.formats.cells.typed_ranks import is_unknown
from opapr_core.formats.cells.vocabulary import direction_in
from opapr_core.formats.layouts.headers import describes_attributes, find_table, fixed_columns, is_caption
from opapr_core.formats.layouts.survey.timestamps import holds_timestamps
from opapr_core.formats.layouts.table import Table, is_numeric
from opapr_core.formats.readers.sheets import SAMPLE_ROWS, CellRange, NumberedRow, Row, Sheet, as_text, heading

_MOST_PIECES = 200
"""A sheet in more pieces than this is one table with many gaps."""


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
    def table(self) -> Table:
        """Its table. Without a header, the first row stands in for one."""
        return find_table(self.sheet) or Table(self.sheet, *self.rows[0], self.rows[1:SAMPLE_ROWS])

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
    def is_panel(self) -> bool:
        """Whether it is headed like the rank table, or is dated like a survey."""
        table = self.table
        return len(fixed_columns(table.header)) > 1 or any(holds_timestamps(table.values(c)) for c in table.header)

    @property
    def stands_alone(self) -> bool:
        """Whether it has numbers, and names before them that tell its rows apart."""
        names = [_names_in(row) for row in self.data]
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
        own = self.cells
        return own.sheet == cells.sheet and all(
            one.holds(max(own.top, cells.top), max(own.left, cells.left)) for one in (own, cells)
        )

    def joined(self, other: "Block") -> "Block":
        one, two = self.cells, other.cells
        corners = min(one.top, two.top), min(one.left, two.left), max(self.bottom, other.bottom)
        return Block(self.whole, CellRange(one.sheet, *corners, max(one.right, two.right)))

    def shares_columns(self, other: "Block") -> bool:
        return self.cells.left <= other.cells.right and other.cells.left <= self.cells.right

    def shares_rows(self, other: "Block") -> bool:
        return self.cells.top <= other.bottom and other.cells.top <= self.bottom


def _names_in(row: Row) -> tuple[str, ...]:
    return tuple(as_text(cell) for cell in row.values() if not is_numeric(cell) and not is_unknown(cell))


def _regions(sheet: Sheet, position: int) -> list[CellRange] | None:
    """The smallest rectangles with nothing touching them, like a spreadsheet's "current region".

    What is hidden leaves no gap, and neither does the empty row after every row of a double-spaced file.
    """
    hidden_rows, hidden_columns = sorted(sheet.hidden_rows), sorted(sheet.hidden_columns)

    def line(number: int) -> int:
        return number - bisect_left(hidden_rows, number)

    def place(column: int) -> int:
        return column - bisect_left(hidden_columns, column)

    spacing = min((line(b) - line(a) for (a, _), (b, _) in pairwise(sheet.head)), default=1)
    boxes: list[tuple[int, int, int, int]] = []
    for number, row in sheet.head:
        columns = sorted(row)[:1] if is_caption(row) else sorted(row)  # a merged title may span several tables
        for _, run in groupby(enumerate(columns), lambda entry: place(entry[1]) - entry[0]):
            own = [column for _, column in run]
            top, left, right = number, own[0], own[-1]
            while touching := [
                box
                for box in boxes
                if line(top) - line(box[2]) <= spacing
                and place(box[1]) - place(right) <= 1
                and place(left) - place(box[3]) <= 1
            ]:
                boxes = [box for box in boxes if box not in touching]
                tops, lefts, _, rights = zip(*touching, strict=True)
                top, left, right = min(top, *tops), min(left, *lefts), max(right, *rights)
            boxes.append((top, left, number, right))
            if len(boxes) > _MOST_PIECES:
                return None
    return [CellRange(position, *box) for box in sorted(boxes)]


def _cut_at_headers(block: Block) -> Iterator[Block]:
    """A header that comes again starts a new piece, with the caption over it, even without an empty row."""
    top, table = block.cells.top, block.table
    for (before, caption), (number, row) in pairwise(block.rows):
        if before > table.number and row == table.header and len(row) > 1 and not all(map(is_numeric, row.values())):
            start = before if is_caption(caption) and before > top else number
            yield Block(block.whole, replace(block.cells, top=top, bottom=start - 1))
            top = start
    yield Block(block.whole, replace(block.cells, top=top))


def _is_heading_row(row: Row) -> bool:
    return not any(map(is_numeric, row.values())) and not describes_attributes(row) and not is_caption(row)


def _continues(upper: Block, lower: Block, *, has_caption: bool) -> bool:
    """Whether the lower piece is more rows of the upper one's table."""
    if lower.cells.left < upper.cells.left - 1 or all(is_caption(row) for _, row in upper.rows):
        return False
    beside = Block(upper.whole, replace(upper.joined(lower).cells, top=lower.cells.top))
    rows = [row for _, row in beside.rows]
    data = [row for row in rows if not is_caption(row) and not describes_attributes(row)]
    header = upper.table.header
    if not upper.numeric:
        starts_a_table = bool(data) and _is_heading_row(data[0]) and bool(beside.numeric)
        return lower.cells.right <= upper.cells.right and not starts_a_table and not all(map(is_caption, rows))
    if not data:
        return any(map(describes_attributes, rows))
    has_caption |= is_caption(rows[0])
    if data[0] == header:
        has_own_facts = len(data) > 2 and any(map(describes_attributes, rows))
        if not upper.is_panel and (has_caption or has_own_facts):
            return False
        data = data[1:]
    return not data or _are_more_rows(upper, data)


def _are_more_rows(upper: Block, rows: Sequence[Row]) -> bool:
    """Whether these rows have numbers where the table has, and names that it does not have yet."""
    under_numbers = [cell for column, cell in rows[0].items() if column in upper.numeric]
    if not any(map(is_numeric, under_numbers)) and not all(map(is_unknown, under_numbers)):
        return False  # a header of their own
    left, names = upper.cells.left, [_names_in(row) or as_text(row.get(upper.cells.left)) for row in upper.data]
    are_known = all((_names_in(row) or as_text(row.get(left))) in names for row in rows)
    has_names = left not in upper.numeric or names == [str(n + 1) for n in range(len(names))]
    if are_known and has_names and len(rows) > 1 and len(set(names)) == len(names) and left in rows[0]:
        return False
    if upper.is_panel:
        return max(map(len, rows)) >= min(3, *map(len, upper.data))
    is_named = left in upper.numeric or bool(_names_in(rows[0]))
    names_columns = all(row.get(left) in upper.table.header.values() for row in rows)
    filled = max(sum(is_numeric(row[c]) or is_unknown(row[c]) for c in upper.numeric & row.keys()) for row in rows)
    return is_named and not names_columns and 2 * filled > len(upper.numeric)


def _widens(left: Block, right: Block) -> bool:
    """Whether the right piece is more columns of the left one's table."""
    number = max(left.table.number, right.table.number) if len(left.table.header) > 1 else right.table.number
    headers = [dict(block.rows).get(number, {}) for block in (left, right)]
    own, other = (set(map(heading, header.values())) for header in headers)
    if own & other or not other or abs(left.table.number - right.table.number) > (len(left.table.header) == 1):
        return False
    ends_alike = left.bottom == right.bottom
    if right.stands_alone:
        is_one_header = len(fixed_columns(headers[0] | headers[1])) > 1 and bool(fixed_columns(headers[1]))
        return ends_alike and (is_one_header or not left.numeric or (left.is_panel and not fixed_columns(headers[0])))
    if left.is_panel or (ends_alike and not left.stands_alone):
        return True
    directions = [n for n, row in left.rows if describes_attributes(row) and any(map(direction_in, row.values()))]
    has_directions = all(n in dict(right.rows) for n in directions)
    return (
        bool(left.numeric) and has_directions and right.bottom <= left.bottom and 2 * len(right.data) > len(left.data)
    )


def _with(blocks: list[Block], block: Block) -> list[Block]:
    """The blocks, with this one in place of all that it covers."""
    while covered := [other for other in blocks if block.overlaps(other.cells)]:
        blocks = [other for other in blocks if other not in covered]
        for other in covered:
            block = block.joined(other)
    return sorted([*blocks, block], key=lambda block: (block.cells.top, block.cells.left))


def _over(blocks: Sequence[Block], lower: Block) -> list[Block]:
    """The blocks that stand over this one, nearest first."""
    over = (block for block in blocks if block.bottom < lower.cells.top and block.shares_columns(lower))
    return sorted(over, key=lambda block: (-block.bottom, block.cells.left))


def _join_pieces(pieces: Sequence[Block]) -> list[Block]:
    blocks = list(pieces)
    for piece in (piece for piece in pieces if piece in blocks):
        for between, upper in enumerate(_over(blocks, piece)):
            if _continues(upper, piece, has_caption=between > 0):
                blocks = _with(blocks, upper.joined(piece))
                break
            if not upper.is_loose:
                break
    for piece in sorted(blocks, key=lambda block: block.cells.left):
        before = [block for block in blocks if block.cells.right < piece.cells.left and block.shares_rows(piece)]
        left = max(before, key=lambda block: (block.cells.right, len(block.rows)), default=None)
        if piece in blocks and left and _widens(left, piece):
            blocks = _with(blocks, left.joined(piece))
    return blocks


def _loose_lines_over(blocks: Sequence[Block], block: Block) -> list[Block]:
    """Titles, remarks and rows of weights, up to the next table. A title may stand further left than its table."""
    wide = Block(block.whole, replace(block.cells, left=0))
    over = _over(blocks, block) or [other for other in _over(blocks, wide) if not other.numeric]

    def is_loose(other: Block) -> bool:
        rows = [row for _, row in other.rows]
        if any(map(describes_attributes, rows)):  # under a header of their own, they go by name and not by place
            return other.shares_columns(block) and not any(map(_is_heading_row, rows))
        return other.is_loose or not other.numeric

    return list(takewhile(is_loose, over))[::-1]


def blocks_of(sheet: Sheet, position: int) -> list[Block]:
    """The blocks from the top down, and then from left to right. `position` is the sheet's in its book."""
    regions = _regions(sheet, position)
    if regions is None:
        columns = {column for _, row in sheet.head for column in row}
        blocks = [Block(sheet, CellRange(position, sheet.head[0][0], min(columns), sheet.head[-1][0], max(columns)))]
    else:
        blocks = _join_pieces([piece for cells in regions for piece in _cut_at_headers(Block(sheet, cells))])
    finished = []
    for block in blocks:
        above = [entry for other in _loose_lines_over(blocks, block) for entry in other.rows]
        cells = block.cells
        if sheet.goes_on and block.bottom == sheet.head[-1][0]:  # a column more shows a later cell that has slipped
            cells = replace(cells, bottom=None, right=cells.right + 1)
        finished.append(Block(sheet, cells, above))
    return finished
