"""Which layout a table has, given the roles of its columns, and how the tables of several sheets go together."""

import re
from collections.abc import Sequence
from dataclasses import replace

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.typed_ranks import share_of_rankings
from opapr_core.formats.choices import Columns, Role
from opapr_core.formats.layouts import long_table, matrix, one_list, transposed_table, wide_table
from opapr_core.formats.layouts.headers import find_table, fixed_columns, stated_role
from opapr_core.formats.layouts.reading import EVERYONE, Reading
from opapr_core.formats.layouts.roles import Roles, find_roles
from opapr_core.formats.layouts.table import Cell, Table, check_width, table_at
from opapr_core.formats.readers.sheets import Sheet, as_text, heading, loosely
from opapr_core.study import StudyError
from opapr_core.study.validation.schema import quoted

WIDE, LONG, ONE_LIST = "rank table", "long table", "table of one list"
TURNED, MATRIX, TURNED_MATRIX = "table of ranks", "decision matrix", "decision matrix with attributes in rows"
_NAMELESS_SHEET = re.compile(r"(?i)(sheet|tabelle|feuille?|hoja|foglio|planilha|blad|arkusz|sayfa|лист|ranks) ?\d*")
_WEIGHTS = Role.EXPERT_RANK, Role.EXPERT_WEIGHT


def _is_one_experts(roles: Roles) -> bool:
    """Whether alternatives in rows have ranks, with a row that ranks the attributes, and no directions."""
    table = roles.table
    special = matrix.special_rows(table, roles.of[Role.ALTERNATIVE], roles.items)
    totals = {n for n, row in table.rows if heading(row.get(roles.of[Role.ALTERNATIVE])) in known.SUMMARIES}
    numbers = totals | {number for number, _ in special.values()}
    body = replace(table, rows=[entry for entry in table.rows if entry[0] not in numbers])
    return set(special) == {Role.ATTRIBUTE_RANK} and share_of_rankings(body.down(roles.numeric)) >= 0.5


def layout_of(roles: Roles) -> str | None:
    has_expert, has_attribute = Role.EXPERT in roles, Role.ATTRIBUTE in roles
    has_ranks = roles.any_of(Role.ATTRIBUTE_RANK, Role.ATTRIBUTE_WEIGHT) is not None
    if Role.ALTERNATIVE in roles:
        if roles.are_experts or roles.any_of(Role.RANK, Role.SCORE) is not None:
            return LONG
        if has_attribute or not (roles.numeric or (roles.items and has_expert)):
            return None
        return TURNED if has_expert or _is_one_experts(roles) else MATRIX
    if not has_attribute:
        return ONE_LIST if has_expert and len(roles.items) > 1 else None
    is_rank_table = len(fixed_columns(roles.table.header)) == 4 and len(roles.named) > 1
    ranks_only_attributes = has_ranks and not is_rank_table and all(map(roles.table.holds_text, roles.items))
    if roles.are_experts or ranks_only_attributes:
        return LONG
    if has_expert or Role.ATTRIBUTE_RANK in roles:
        return WIDE if roles.items else None
    ranks_across = Role.BETTER not in roles and share_of_rankings(roles.table.across(roles.numeric)) > 0.8
    return WIDE if ranks_across else TURNED_MATRIX if roles.numeric else None


def guessed_roles(reading: Reading, sheet: Sheet) -> Roles | None:
    """The roles in the sheet's table, if it has one."""
    if (table := find_table(sheet)) is None:
        return None
    return find_roles(table, {column for column in table.header if reading.ignores(table.label(column))})


def told_roles(sheet: Sheet, told: Columns) -> Roles:
    table = table_at(sheet, told.header)
    table.header.update({column: table.label(column) for column in told.roles if column not in table.header})
    roles = Roles(table, is_told=True, are_experts=Role.ONE_EXPERT in told.roles.values())
    for column, role in told.roles.items():
        if role in (Role.ITEM, Role.ONE_EXPERT):
            roles.items.append(column)
        elif role is not Role.NOTHING and roles.of.setdefault(role, column) != column:
            both = " and ".join(quoted(table.label(own)) for own in (roles.of[role], column))
            raise StudyError(f"{both} are both marked {quoted(role.value)}, which only one column can be.")
    return roles


def owner_of(sheet: Sheet, stem: str, *, is_alone: bool) -> str:
    """The expert whose sheet this is."""
    name = as_text(sheet.name)
    return stem if is_alone and (not name or _NAMELESS_SHEET.fullmatch(name)) else name


def _rank_above(reading: Reading, table: Table, owner: str) -> None:
    """An expert's own sheet may give their rank above the header."""
    for number, row in (entry for entry in table.sheet.head if entry[0] < table.number and len(entry[1]) == 2):
        (_, label), (column, value) = row.items()
        if (role := stated_role(label)) in _WEIGHTS:
            reading.importance.put(EVERYONE, owner, Cell(value, table, number, column))
            reading.importance.better = "higher" if role is Role.EXPERT_WEIGHT else None


def lists_the_experts(roles: Roles) -> bool:
    """Whether a table only gives the experts' ranks, beside the sheets that hold their rankings."""
    return Role.EXPERT in roles and len(roles.of) == 2 and roles.any_of(*_WEIGHTS) is not None and not roles.numeric


def read_experts(reading: Reading, roles: Roles) -> None:
    table = roles.table.whole(roles.counted)
    for number, row in table.rows:
        if (name := as_text(row.get(roles.of[Role.EXPERT]))) in reading.experts:
            reading.importance.put(EVERYONE, name, table.cell(number, row, roles.any_of(*_WEIGHTS)))
    reading.importance.better = "higher" if Role.EXPERT_WEIGHT in roles else None


def read(reading: Reading, roles: Roles, layout: str, owner: str) -> None:
    kind = "attributes" if layout in (MATRIX, TURNED) else "experts" if roles.are_experts else "alternatives"
    check_width(kind, len(roles.items))
    roles.table = table = roles.table.whole(roles.counted)
    if not table.rows:
        raise StudyError(f"{table.sheet.place(table.number)} is the header, but there are no rows under it.")
    for column in (column for column in table.header if column not in roles.items):
        reading.uses(table.label(column), "column")
    reading.doubts += roles.doubt()
    if Role.EXPERT not in roles:
        _rank_above(reading, table, owner)
    if layout in (MATRIX, TURNED_MATRIX):
        (matrix.read if layout == MATRIX else matrix.read_turned)(reading, roles)
    elif layout == ONE_LIST:
        one_list.read(reading, roles)
    else:
        {WIDE: wide_table.read, LONG: long_table.read, TURNED: transposed_table.read}[layout](reading, roles, owner)


def experts_in(roles: Roles) -> set[str]:
    return set(roles.table.continued(roles.of[Role.EXPERT])) if Role.EXPERT in roles else set()


def are_alike(one: Roles, other: Roles) -> bool:
    """Whether at least half of one table's items are the other's too."""
    own, others = ({loosely(roles.table.label(column)) for column in roles.items} for roles in (one, other))
    return 2 * len(own & others) >= len(own)


def are_one_panel(tables: Sequence[Roles]) -> bool:
    """Whether tables on several sheets are different experts' parts of one study."""
    people = [experts_in(roles) for roles in tables]
    are_apart = sum(map(len, people)) == len(set().union(*people))
    return are_apart and all(are_alike(roles, tables[0]) and not roles.are_experts for roles in tables)
