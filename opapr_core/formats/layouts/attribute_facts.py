"""What a file says of each attribute: its direction, weight, unit, useless value and group.

These stand in rows of the attribute's own table, or in a block nearby that names the attributes again.
"""

from collections.abc import Collection, Sequence
from functools import lru_cache

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.typed_ranks import ranks_in, share_of_rankings
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.headers import add_up_to_one, is_row_of_groups, labelled_role, stated_role
from opapr_core.formats.layouts.mapping import Facts
from opapr_core.formats.layouts.sheet_table import SheetTable, is_numeric
from opapr_core.formats.readers.sheets import NumberedRow, Sheet, as_text
from opapr_core.study import limits
from opapr_core.study.names import normalised

DECISIVE = {Role.BETTER, Role.ATTRIBUTE_WEIGHT, Role.ATTRIBUTE_RANK}
"""What only an attribute has."""
_MOST_FACTS = 10


@lru_cache(maxsize=4096)
def key_of(name: str) -> str:
    """Return a key that is the same for "Price (€)" over a table and "price" beside its weight."""
    return normalised(known.marks_in(name)[0])


def _shown_role(cells: Sequence[object], is_at_an_end: bool) -> Role | None:
    """Return the role that a row's cells show, whatever it is called."""
    if 2 * sum(known.direction_in(cell) is not None for cell in cells) > len(cells) or known.are_directions(cells):
        return Role.BETTER
    if not is_at_an_end or len(cells) < 2:
        return None
    if len(signs := ranks_in(cells)) == len(cells) and set(signs) == {1, -1}:
        return Role.BETTER
    return Role.ATTRIBUTE_WEIGHT if add_up_to_one(cells) else None


def special_rows(table: SheetTable, names: int, columns: Sequence[int]) -> dict[Role, NumberedRow]:
    """Return the rows that are not alternatives, but say something of each attribute."""
    found: dict[Role, NumberedRow] = {}
    cells = [[row[column] for column in columns if column in row] for _, row in table.rows]
    is_graded = sum(map(known.are_grades, cells)) > 1
    for position, (number, row) in enumerate(table.rows):
        role, own = labelled_role(row.get(names)), cells[position]
        if role is Role.GROUP and any(map(is_numeric, own)):
            role = None
        if role in (None, Role.GROUP) and own and not (is_graded and names in row and known.are_grades(own)):
            role = _shown_role(own, not 2 <= position < len(table.rows) - 2) or role
            if role is Role.ATTRIBUTE_WEIGHT and sum(map(add_up_to_one, filter(None, cells[:8] + cells[8:][-2:]))) > 1:
                role = None
            if (
                role is Role.BETTER
                and names in row
                and ranks_in(own)
                and sum(-1 in ranks_in(line) for line in cells) > 1
            ):
                role = None  # these are marks of 1, 0 and -1
        if not role and names not in row and position <= len(found) and any(known.is_unit(as_text(c)) for c in own):
            role = Role.UNIT
        if role:
            found.setdefault(role, (number, row))
    return found


def groups_row(table: SheetTable) -> NumberedRow | None:
    """Return the row of groups over a header."""
    over = [entry for entry in table.sheet.head[:_MOST_FACTS] if entry[0] < table.number and not table.is_transposed]
    return next((entry for entry in reversed(over) if is_row_of_groups(entry[1], table.header)), None)


def unlabelled_order(table: SheetTable, columns: list[int]) -> dict[Role, NumberedRow]:
    """Guess a first or last row that ranks the attributes: the columns are rankings only without that row."""
    down = table.down(columns)
    for position, others in ((0, slice(1, None)), (-1, slice(-1))):
        whole, rest = (
            share_of_rankings((cells[part] for cells in down), strict=True) for part in (slice(None), others)
        )
        if rest > max(whole, 0.7) and share_of_rankings([table.across(columns)[position]]):
            return {Role.ATTRIBUTE_RANK: table.rows[position]}
    return {}


def _facts_under(table: SheetTable, number: int, columns: dict[int, str]) -> Facts:
    """Return the facts in a block whose row `number` names the attributes, unless it has other rows of numbers."""
    others = [(n, row) for n, row in table.rows if n != number and row.keys() & columns.keys()]
    rest = SheetTable(table.sheet, number, {}, others, table.is_transposed)
    special = special_rows(rest, min(columns) - 1, list(columns))
    numbers = [entry for entry in others if sum(is_numeric(entry[1].get(column)) for column in columns) > 1]
    unexplained = [entry for entry in numbers if entry not in special.values()]
    captions = (cell for _, row in (*table.sheet.above[-1:], *table.sheet.head[:2]) for cell in row.values())
    if len(numbers) == len(unexplained) == 1 and Role.ATTRIBUTE_WEIGHT in map(labelled_role, captions):
        special[Role.ATTRIBUTE_WEIGHT] = unexplained[0]
    if len(unexplained) > 1 or not special.keys() & DECISIVE:
        return {}
    return {
        role: {key: cell for column, key in columns.items() if (cell := rest.cell(n, row, column))}
        for role, (n, row) in special.items()
    }


def facts_in_block(sheet: Sheet, names: Collection[str]) -> Facts:
    """Return the weights or directions in a block that names most of these attributes, along a row or down a column."""
    upright = SheetTable(sheet, 0, {}, sheet.head)
    sizes = sorted((len(upright.rows), len(upright.columns)))
    if sizes[0] > _MOST_FACTS or sizes[1] > limits.ATTRIBUTES + _MOST_FACTS:
        return {}
    if any(stated_role(cell) is Role.EXPERT for _, row in sheet.head[:2] for cell in row.values()):
        return {}  # these are somebody's own ranks
    keys = set(map(key_of, names))
    for table in (upright, upright.transposed(-1, upright.columns)):
        for number, row in table.rows:
            columns = {c: key for c, cell in row.items() if isinstance(cell, str) and (key := key_of(cell)) in keys}
            if len(set(columns.values())) > max(1, len(keys) / 2):
                return _facts_under(table, number, columns)
    return {}
