"""Decision matrices: a row for each alternative, and a column of values for each attribute.

Rows of directions, weights, units and useless values may stand before or after the alternatives.
"""

from collections.abc import Sequence
from dataclasses import replace

from opapr_core.formats.cells import numbers
from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.typed_ranks import ranks_in
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.headers import stated_role
from opapr_core.formats.layouts.non_rank_columns import named_columns, pass_over_headless
from opapr_core.formats.layouts.reading import EVERYONE, SOLE_EXPERT, Reading
from opapr_core.formats.layouts.roles import Roles
from opapr_core.formats.layouts.rows import RowReader, stated_direction
from opapr_core.formats.layouts.table import Table, is_numeric
from opapr_core.formats.readers.sheets import Row, as_text, heading
from opapr_core.study.validation.schema import quoted

_BY_LABEL = (
    (known.DIRECTIONS, Role.BETTER),
    (known.WEIGHTS, Role.ATTRIBUTE_WEIGHT),
    (known.RANKS | known.IMPORTANCE, Role.ATTRIBUTE_RANK),
    (known.UNITS, Role.UNIT),
    (known.USELESS, Role.USELESS),
)
_NOT_ALTERNATIVES = known.SUMMARIES | known.REMARKS | known.words("best worst ideal anti-ideal range")
_NOT_ATTRIBUTES = known.SUMMARIES | known.words("id no nr # row index rank ranking position place round")


def labelled_role(label: object) -> Role | None:
    """The role of a row that says something of each attribute."""
    if (role := stated_role(label)) in (Role.ATTRIBUTE_RANK, Role.ATTRIBUTE_WEIGHT):
        return role
    word = heading(as_text(label).partition("(")[0])
    return next((role for labels, role in _BY_LABEL if word in labels), None)


def _shown_role(cells: Sequence[object], is_at_an_end: bool) -> Role | None:
    """The role that a row's cells show, whatever it is called."""
    if 2 * sum(known.direction_in(cell) is not None for cell in cells) > len(cells):
        return Role.BETTER
    if not is_at_an_end or len(cells) < 2:
        return None
    if len(signs := ranks_in(cells)) == len(cells) and set(signs) == {1, -1}:
        return Role.BETTER
    return Role.ATTRIBUTE_WEIGHT if _add_up_to_one(cells) else None


def _add_up_to_one(cells: Sequence[object]) -> bool:
    read = numbers.read_numbers(cells, ".")
    shares = [(value or 0) / (100 if read.unit == "%" else 1) for value in read.values]
    return all(0 < share < 1 for share in shares) and abs(sum(shares) - 1) <= 0.011


def special_rows(table: Table, names: int, columns: Sequence[int]) -> dict[Role, tuple[int, Row]]:
    """The rows that are not alternatives, but say something of each attribute."""
    found: dict[Role, tuple[int, Row]] = {}
    cells = [[row[column] for column in columns if column in row] for _, row in table.rows]
    for position, (number, row) in enumerate(table.rows):
        role = labelled_role(row.get(names))
        if role is None and cells[position]:
            role = _shown_role(cells[position], not 2 <= position < len(table.rows) - 2)
            if role is Role.ATTRIBUTE_WEIGHT and sum(map(_add_up_to_one, filter(None, cells[:8] + cells[8:][-2:]))) > 1:
                role = None
        if role:
            found.setdefault(role, (number, row))
    return found


def _attributes(reading: Reading, roles: Roles, body: Table, directions: Row) -> dict[int, str]:
    used = []
    for column in roles.items:
        why = ""
        if not any(map(is_numeric, body.values(column))):
            why = "it holds no numbers"
        elif roles.is_told or column in directions:
            why = ""
        elif body.holds_text(column):
            why = "it holds text"
        elif heading(body.header[column]) in _NOT_ATTRIBUTES:
            why = "its heading is not that of an attribute"
        is_sure = column not in directions
        if reading.uses(body.label(column), body.kinds[0], why, is_sure=is_sure):
            used.append(column)
    return named_columns(reading, body, used, "attributes")


def _alternative_rows(reading: Reading, table: Table, names: int, columns: Sequence[int]) -> list[tuple[int, Row]]:
    kept = []
    for number, row in table.rows:
        label, why = as_text(row.get(names)), ""
        if not any(is_numeric(row.get(column)) for column in columns):
            why = "it holds no numbers"
        elif heading(label) in _NOT_ALTERNATIVES:
            why = "its name is not that of an alternative"
        is_sure = heading(label) != "total" or number == table.rows[-1][0]
        if not why or reading.uses(label or f"Row {number}", table.kinds[1], why, is_sure=is_sure):
            kept.append((number, row))
    return kept


def _describe(reading: Reading, table: Table, special: dict[Role, tuple[int, Row]], attributes: dict[int, str]) -> None:
    stated = known.directions_in(list(attributes.values()))
    for (column, name), direction in zip(attributes.items(), stated, strict=True):
        cells = {role: table.cell(number, row, column) for role, (number, row) in special.items()}
        lists, better, unit = reading.on(name), cells.get(Role.BETTER), cells.get(Role.UNIT)
        lists.are_values, lists.useless = True, cells.get(Role.USELESS)
        lists.better = stated_direction(reading, better) if better and name not in reading.choices.better else direction
        lists.unit = as_text(unit.value) if unit else known.marks_in(name)[1]
        if lists.unit == "min" and direction and not (unit or known.marks_in(name)[2]):
            lists.unit = ""
            if not better and name not in reading.choices.better:
                reading.doubts.append(f'In {quoted(name)}, "min" was read as "lower is better", and not as minutes.')
        reading.attribute_order.put(SOLE_EXPERT, name, cells.get(Role.ATTRIBUTE_WEIGHT, cells.get(Role.ATTRIBUTE_RANK)))
    reading.orders_attributes = bool(reading.attribute_order.cells)
    reading.attribute_order.better = "higher" if Role.ATTRIBUTE_WEIGHT in special else None


def read(reading: Reading, roles: Roles) -> None:
    table, names = roles.table, roles.of[Role.ALTERNATIVE]
    pass_over_headless(reading, table)
    special = special_rows(table, names, roles.items)
    taken = set()
    for role, (number, row) in list(special.items()):
        label = as_text(row.get(names)) or f"Row {number}"
        taken.add(number)
        if not reading.uses(label, table.kinds[1]):
            del special[role]
        elif labelled_role(label) is None and not any(map(known.direction_in, row.values())):
            what = "directions, with 1 for higher is better" if role is Role.BETTER else "weights"
            if reading.takes_back(label):
                taken.remove(special.pop(role)[0])
            else:
                reading.doubts.append(f"The {table.kinds[1]} {quoted(label)} was read as the attributes' {what}.")
    rest = replace(table, rows=[entry for entry in table.rows if entry[0] not in taken])
    body = replace(table, rows=_alternative_rows(reading, rest, names, roles.items))
    attributes = _attributes(reading, roles, body, special.get(Role.BETTER, (0, {}))[1])
    _describe(reading, table, special, attributes)
    if Role.ATTRIBUTE_RANK in special:
        reading.attribute_order.may_be_weights = known.says_importance(special[Role.ATTRIBUTE_RANK][1].get(names))
    reading.experts[SOLE_EXPERT] = None
    rows = RowReader(reading, roles)
    for number, row in body.rows:
        rows.move_to(number, row)
        if (alternative := rows.name(Role.ALTERNATIVE)) and rows.is_new(Role.ALTERNATIVE, alternative):
            reading.alternatives[alternative] = None
            for column, name in attributes.items():
                reading.on(name).put(EVERYONE, alternative, rows.at(column))


def read_turned(reading: Reading, roles: Roles) -> None:
    """A matrix with a row for each attribute."""
    names = roles.of[Role.ATTRIBUTE]
    table = roles.table.turned(names, [column for column in roles.table.header if column != names])
    items = [column for column in table.header if column != roles.table.number]
    read(reading, Roles(table, {Role.ALTERNATIVE: roles.table.number}, items, is_told=roles.is_told))
