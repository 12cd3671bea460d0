"""Splitting a sheet into blocks, at its empty rows and columns."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise, takewhile

from opapr_core.formats.layouts.headers import describes_attributes, is_caption
from opapr_core.formats.layouts.parts.blocks import Block
from opapr_core.formats.layouts.parts.joining import blocks_over, is_heading_row, join_pieces
from opapr_core.formats.layouts.parts.spacers import spacer_columns
from opapr_core.formats.layouts.sheet_table import is_numeric
from opapr_core.formats.readers.sheets import CellRange, Sheet

_MOST_PIECES = 200
"""A sheet in more pieces than this is one table with many gaps."""


def _regions(sheet: Sheet, position: int) -> list[CellRange] | None:
    """Return the smallest rectangles with nothing touching them, like a spreadsheet's "current region".

    What is hidden leaves no gap. Nor does a spacer column, or the empty row after every row of a double-spaced file.
    """
    hidden_rows = sorted(sheet.hidden_rows)
    skipped_columns = sorted(sheet.hidden_columns | spacer_columns(sheet, position))

    def line(number: int) -> int:
        return number - bisect_left(hidden_rows, number)

    def place(column: int) -> int:
        return column - bisect_left(skipped_columns, column)

    gaps = sorted(line(b) - line(a) for (a, _), (b, _) in pairwise(sheet.head))
    spacing = gaps[len(gaps) // 4] if gaps else 1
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
    """Cut a block wherever its header comes again, with the caption over that, even without an empty row."""
    top, table = block.cells.top, block.table
    for (before, caption), (number, row) in pairwise(block.rows):
        if before > table.number and row == table.header and len(row) > 1 and not all(map(is_numeric, row.values())):
            start = before if is_caption(caption) and before > top else number
            yield Block(block.whole, replace(block.cells, top=top, bottom=start - 1))
            top = start
    yield Block(block.whole, replace(block.cells, top=top))


def _loose_lines_over(blocks: Sequence[Block], block: Block) -> list[Block]:
    """Return the titles, remarks and weights over a block, up to the next table. A title may stand further left."""
    wide = Block(block.whole, replace(block.cells, left=0))
    over = blocks_over(blocks, block) or [other for other in blocks_over(blocks, wide) if not other.numeric]

    def is_loose(other: Block) -> bool:
        rows = [row for _, row in other.rows]
        if any(map(describes_attributes, rows)):  # under a header of their own, they go by name and not by place
            return other.shares_columns(block) and not any(map(is_heading_row, rows))
        return other.is_loose or not other.numeric

    return list(takewhile(is_loose, over))[::-1]


def blocks_of(sheet: Sheet, position: int) -> list[Block]:
    """Return the blocks from the top down, and then from left to right. `position` is the sheet's in its book."""
    regions = _regions(sheet, position)
    if regions is None:
        columns = {column for _, row in sheet.head for column in row}
        blocks = [Block(sheet, CellRange(position, sheet.head[0][0], min(columns), sheet.head[-1][0], max(columns)))]
    else:
        pieces = [piece for cells in regions for piece in _cut_at_headers(Block(sheet, cells))]
        blocks = join_pieces(pieces)
    finished = []
    for block in blocks:
        above = [entry for other in _loose_lines_over(blocks, block) for entry in other.rows]
        cells = block.cells
        if sheet.goes_on and block.bottom == sheet.head[-1][0]:  # a column more shows a later cell that has slipped
            cells = replace(cells, bottom=None, right=cells.right + 1)
        finished.append(Block(sheet, cells, above))
    return finished
