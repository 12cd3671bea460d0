"""Which pieces of a sheet are one table after all, although an empty row or column lies between them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from opapr_core.formats.cells.typed_ranks import is_unknown
from opapr_core.formats.cells.vocabulary import direction_in
from opapr_core.formats.layouts.headers import describes_attributes, fixed_columns, is_caption
from opapr_core.formats.layouts.parts.blocks import Block, names_in, share_a_heading
from opapr_core.formats.layouts.sheet_table import is_numeric
from opapr_core.formats.readers.sheets import Row, as_text


def is_heading_row(row: Row) -> bool:
    """Return True for a row of several texts, which is neither a caption nor a row of directions."""
    return not any(map(is_numeric, row.values())) and not describes_attributes(row) and not is_caption(row)


def _gives_directions(row: Row) -> bool:
    return describes_attributes(row) and any(map(direction_in, row.values()))


def _kinds_of_facts(block: Block) -> set[str]:
    facts = (row for _, row in block.rows if describes_attributes(row))
    return {"directions" if _gives_directions(row) else "weights" for row in facts}


def _continues(upper: Block, lower: Block, *, has_caption: bool) -> bool:
    """Return True if the lower piece is more rows of the upper one's table."""
    if lower.cells.left < upper.cells.left - 1 or all(is_caption(row) for _, row in upper.rows):
        return False
    beside = Block(upper.whole, replace(upper.joined(lower).cells, top=lower.cells.top))
    rows = [row for _, row in beside.rows]
    data = [row for row in rows if not is_caption(row) and not describes_attributes(row)]
    header = upper.table.header
    if not upper.numeric:
        if beside.is_dated and len(upper.rows[-1][1]) > 2 and lower.cells.left == upper.cells.left:
            return True  # the upper piece is the first of a survey's header rows
        starts_a_table = bool(data) and is_heading_row(data[0]) and bool(beside.numeric)
        return lower.cells.right <= upper.cells.right and not starts_a_table and not all(map(is_caption, rows))
    if not data:
        return any(map(describes_attributes, rows))
    has_caption |= is_caption(rows[0])
    if data[0] == header:
        has_own_facts = len(data) > 2 and _kinds_of_facts(beside) & _kinds_of_facts(upper)
        if not upper.is_panel and (has_caption or has_own_facts):
            return False
        data = data[1:]
    return not data or _are_more_rows(upper, data)


def _are_more_rows(upper: Block, rows: Sequence[Row]) -> bool:
    """Return True if these rows have numbers where the table has, and names that it does not have yet."""
    under_numbers = [cell for column, cell in rows[0].items() if column in upper.numeric]
    if not any(map(is_numeric, under_numbers)) and not all(map(is_unknown, under_numbers)):
        return False  # a header of their own
    left, names = upper.cells.left, [names_in(row) or as_text(row.get(upper.cells.left)) for row in upper.data]
    are_known = all((names_in(row) or as_text(row.get(left))) in names for row in rows)
    has_names = left not in upper.numeric or names == [str(n + 1) for n in range(len(names))]
    if are_known and has_names and len(rows) > 1 and len(set(names)) == len(names) and left in rows[0]:
        return False
    if upper.is_panel:
        return max(map(len, rows)) >= min(3, *map(len, upper.data))
    is_named = left in upper.numeric or bool(names_in(rows[0]))
    names_columns = all(row.get(left) in upper.table.header.values() for row in rows)
    filled = max(sum(is_numeric(row[c]) or is_unknown(row[c]) for c in upper.numeric & row.keys()) for row in rows)
    return is_named and not names_columns and 2 * filled > len(upper.numeric)


def _widens_a_panel(left: Block, right: Block) -> bool:
    """Return True if two pieces with one header are a rank table or a survey, with an empty column in it."""
    if (
        left.is_dated
        and left.bottom == right.bottom
        and abs(right.cells.top - left.cells.top) <= 2
        and not right.is_dated
    ):
        return True
    top = max(left.cells.top, right.cells.top)
    headers = [next((row for number, row in block.rows if number >= top), {}) for block in (left, right)]
    if (
        share_a_heading(*headers)
        or top not in (left.cells.top, left.table.number)
        or top not in (right.cells.top, right.table.number)
    ):
        return False
    for panel, rest in ((left, right), (right, left)):
        belongs_to_another_table = rest.stands_alone or (
            rest is left and not fixed_columns(rest.table.header) and not rest.numeric
        )
        if (
            panel.is_panel
            and belongs_to_another_table
            and (panel.cells.top, panel.bottom) != (rest.cells.top, rest.bottom)
        ):
            return False
    is_one_header = top in (left.table.number, right.table.number) and len(fixed_columns(headers[0] | headers[1])) > 1
    return left.is_dated or (is_one_header and (bool(fixed_columns(headers[1])) or not right.stands_alone))


def _is_one_band(left: Block, right: Block) -> bool:
    """Return True if two pieces are the same rows of a table that has both an empty row and an empty column in it."""
    if (left.cells.top, left.bottom) != (right.cells.top, right.bottom) or right.stands_alone:
        return False
    has_numbers = any(is_numeric(cell) for _, row in left.rows for cell in row.values())
    are_values = [all(is_numeric(cell) or direction_in(cell) for cell in row.values()) for _, row in right.rows]
    return not has_numbers or all(are_values if left.data else are_values[1:])


def _widens(left: Block, right: Block) -> bool:
    """Return True if the right piece is more columns of the left one's table."""
    number = max(left.table.number, right.table.number) if len(left.table.header) > 1 else right.table.number
    own, other = (dict(block.rows).get(number, {}) for block in (left, right))
    are_level = abs(left.table.number - right.table.number) <= (len(left.table.header) == 1)
    if not other or not are_level or share_a_heading(own, other):
        return False
    ends_alike = left.bottom == right.bottom
    if right.stands_alone or not left.stands_alone:
        return ends_alike and not (right.stands_alone and left.numeric)
    directions = [n for n, row in left.rows if _gives_directions(row)]
    has_directions = all(n in dict(right.rows) for n in directions)
    return has_directions and right.bottom <= left.bottom and 2 * len(right.data) > len(left.data)


def _with(blocks: list[Block], block: Block) -> list[Block]:
    """Return the blocks, with this one in place of all that it covers."""
    while covered := [other for other in blocks if block.overlaps(other.cells)]:
        blocks = [other for other in blocks if other not in covered]
        for other in covered:
            block = block.joined(other)
    return sorted([*blocks, block], key=lambda block: (block.cells.top, block.cells.left))


def blocks_over(blocks: Sequence[Block], lower: Block) -> list[Block]:
    """Return the blocks that stand over this one, nearest first."""
    over = (block for block in blocks if block.bottom < lower.cells.top and block.shares_columns(lower))
    return sorted(over, key=lambda block: (-block.bottom, block.cells.left))


def _join_down(pieces: Sequence[Block]) -> list[Block]:
    blocks = list(pieces)
    for piece in (piece for piece in pieces if piece in blocks):
        for between, upper in enumerate(blocks_over(blocks, piece)):
            if _continues(upper, piece, has_caption=between > 0):
                blocks = _with(blocks, upper.joined(piece))
                break
            if not upper.is_loose:
                break
    return blocks


def _join_across(pieces: Sequence[Block], *tests: Callable[[Block, Block], bool]) -> list[Block]:
    blocks = list(pieces)
    for piece in sorted(pieces, key=lambda block: block.cells.left):
        before = [block for block in blocks if block.cells.right < piece.cells.left and block.shares_rows(piece)]
        left = max(before, key=lambda block: (block.cells.right, len(block.rows)), default=None)
        if piece in blocks and left and any(test(left, piece) for test in tests):
            blocks = _with(blocks, left.joined(piece))
    return blocks


def join_pieces(pieces: Sequence[Block]) -> list[Block]:
    """Return the blocks that these pieces make, from the top down and then from left to right."""
    bands = _join_across(pieces, _widens_a_panel, _is_one_band)
    return _join_across(_join_down(bands), _widens_a_panel, _widens)
