"""Empty columns that run through a whole sheet, and yet part nothing: one table goes on across them."""

from opapr_core.formats.layouts.headers import fixed_columns, is_caption
from opapr_core.formats.layouts.parts.blocks import Block, share_a_heading
from opapr_core.formats.readers.sheets import CellRange, Sheet


def _strips(sheet: Sheet, position: int) -> list[Block]:
    """Return the sheet without its titles and remarks, cut at each column that is empty from top to bottom."""
    rows = [(number, row) for number, row in sheet.head if not is_caption(row)]
    filled = {column for _, row in rows for column in row}
    lefts = sorted(column for column in filled if column - 1 not in filled)
    rights = sorted(column for column in filled if column + 1 not in filled)
    tables = Sheet(sheet.name, lambda: iter(rows))
    return [
        Block(tables, CellRange(position, rows[0][0], left, rows[-1][0], right))
        for left, right in zip(lefts, rights, strict=True)
    ]


def _is_one_table(left: Block, right: Block) -> bool:
    """Return True if both sides fill the same rows, under different headings, and only one of them names those rows."""
    own, other = dict(left.rows), dict(right.rows)
    if own.keys() != other.keys():
        return False
    header, rest = own[min(own)], other[min(own)]
    if share_a_heading(header, rest):
        return False
    is_panel = left.is_dated or len(fixed_columns(header | rest)) > 1
    both_have_names = bool(left.numeric) and right.cells.left not in right.numeric
    return not both_have_names or (is_panel and (bool(fixed_columns(rest)) or not right.stands_alone))


def spacer_columns(sheet: Sheet, position: int) -> set[int]:
    """Return the empty columns inside a table. `position` is the sheet's in its book."""
    spacers: set[int] = set()
    table: Block | None = None
    for strip in _strips(sheet, position):
        if table and _is_one_table(table, strip):
            spacers.update(range(table.cells.right + 1, strip.cells.left))
            table = table.joined(strip)
        else:
            table = strip
    return spacers
