"""What each column of a table holds: by its heading where that is known, and else by its cells."""

import re

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.typed_ranks import ranks_in, share_of_rankings
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.column_roles import EXTRAS, Roles, numbers_the_rows
from opapr_core.formats.layouts.group_roles import take_groups
from opapr_core.formats.layouts.headers import (
    MEASURES,
    NAME_ROLES,
    fixed_columns,
    stated_role,
)
from opapr_core.formats.layouts.orientation import has_attributes_in_rows
from opapr_core.formats.layouts.sheet_table import SheetTable
from opapr_core.formats.layouts.survey.timestamps import holds_timestamps
from opapr_core.formats.readers.sheets import as_text, heading

_MEASURE_OF = {
    Role.EXPERT: (Role.EXPERT_RANK, Role.EXPERT_WEIGHT),
    Role.ATTRIBUTE: (Role.ATTRIBUTE_RANK, Role.ATTRIBUTE_WEIGHT),
    Role.ALTERNATIVE: (Role.RANK, Role.SCORE),
}
_NUMBERED_EXPERT = re.compile(rf"(?:e|{'|'.join(known.EXPERTS)})\d+")


def _repeats(table: SheetTable, columns: list[int]) -> bool:
    """Whether some rows have the same names in these columns."""
    names = list(zip(*map(table.continued, columns), strict=True))
    return len(set(names)) < len(names)


def _take_stated(roles: Roles) -> None:
    """An item may be called "Product" or "Rank", so a heading counts only where the cells bear it out."""
    table = roles.table
    is_complete = roles.is_complete
    for column in list(roles.items):
        role = stated_role(table.header[column])
        if role is None and known.asks_for_a_name(table.header[column]) and table.holds_text(column):
            role = Role.EXPERT if _names_people(roles, column) else None
        if role is None or role in roles or role in (Role.RANK, Role.SCORE, Role.GROUP, Role.GROUP_RANK):
            continue
        others = [roles.of[name] for name in NAME_ROLES if name in roles]
        if role in NAME_ROLES:
            tells_rows_apart = not others or _repeats(table, others)
            is_taken = tells_rows_apart or (not is_complete and table.holds_text(column) and role is Role.EXPERT)
            is_taken = is_taken and (table.holds_text(column) or not _has_numbers_before(roles, column))
        else:
            is_taken = not is_complete
        if is_taken:
            roles.take(role, column)


def _orient(roles: Roles) -> None:
    """The heading in a table's corner may name what stands beside it, and not what stands under it."""
    taken = [role for role in (Role.ATTRIBUTE, Role.ALTERNATIVE) if role in roles]
    if len(taken) == 1 and Role.GROUP not in roles:
        names, experts = roles.of.pop(taken[0]), (roles.of.get(Role.EXPERT), roles.of.get(Role.EXPERT_RANK))
        columns = [column for column in roles.table.header if column not in (names, *experts)]
        roles.of[Role.ATTRIBUTE if has_attributes_in_rows(roles.table, names, columns) else Role.ALTERNATIVE] = names


def _has_numbers_before(roles: Roles, column: int) -> bool:
    return any(other < column for other in roles.numeric)


def _names_people(roles: Roles, column: int) -> bool:
    """ "Name" heads the alternatives of a matrix as often as it heads experts."""
    others = [other for other in roles.items if other != column and roles.table.holds_text(other)]
    has_other_names = Role.ATTRIBUTE in roles or any(stated_role(roles.table.header[other]) for other in others)
    return has_other_names and _repeats(roles.table, [column])


def _take_facts(roles: Roles) -> None:
    """The direction, unit and useless value of attributes that stand in rows."""
    table = roles.table
    for column in list(roles.items):
        cells = table.values(column)
        is_headed_so = heading(table.header[column]) in known.DIRECTIONS
        is_signed = is_headed_so and set(ranks_in(cells)) <= {1, -1} and -1 in ranks_in(cells)
        is_full = len(cells) == len(table.rows) and (Role.ATTRIBUTE in roles or not known.are_grades(cells))
        is_worded = known.are_directions(cells, is_labelled=is_headed_so and not ranks_in(cells))
        is_worded = is_worded and (is_headed_so or is_full)
        if cells and (is_worded or is_signed) and Role.BETTER not in roles:
            roles.take(Role.BETTER, column)
        elif Role.BETTER in roles:
            for role, headings in ((Role.UNIT, known.UNITS), (Role.USELESS, known.USELESS)):
                if role not in roles and heading(table.header[column]) in headings:
                    roles.take(role, column)


def _text_before_numbers(roles: Roles) -> list[int]:
    table, numeric = roles.table, roles.numeric
    return [
        column
        for column in roles.items
        if column < max(numeric, default=0)
        and table.holds_text(column)
        and heading(table.header[column]) not in EXTRAS
        and not holds_timestamps(table.values(column))
        and not any("@" in as_text(cell) for cell in table.values(column))
    ]


def _guess_names(roles: Roles) -> None:
    """Take columns of text until they tell the rows apart: experts outermost, then attributes, then alternatives."""
    table = roles.table
    found: list[int] = []
    named = [roles.of[role] for role in NAME_ROLES if role in roles]
    texts, first = _text_before_numbers(roles), roles.items[0]
    if not named and numbers_the_rows(table, first) and share_of_rankings(table.across(roles.numeric), strict=True) < 1:
        after = [column for column in texts[:1] if column == roles.items[1] and not _repeats(table, [column])]
        if len(roles.items) > 2 and not any(column < min(roles.numeric) for column in texts):
            _guess_the_only_names(roles, (after or [first])[0])
            return
    for column in texts:
        is_needed = not (named or found) or _repeats(table, [*named, *found])
        if is_needed and len(named) + len(found) < 3 and (column < min(roles.numeric) or _repeats(table, [column])):
            found.append(column)
    if not (found or named):  # the names may stand after the numbers
        found = [c for c in roles.named if table.holds_text(c) and len(set(table.values(c))) == len(table.rows) > 1][:1]
        found = [column for column in found if column > max(roles.numeric)]
    if len(found) == 1 and not named and Role.GROUP in roles:
        roles.take(Role.ATTRIBUTE, found[0])
        return
    if len(found) == 1 and not named:
        _guess_the_only_names(roles, found[0])
        return
    vacant = [role for role in NAME_ROLES if role not in roles]
    if len(found) == 1 and found[0] > max(named):
        vacant = [role for role in vacant if role is not Role.EXPERT] or vacant
    for role, column in zip(vacant, found, strict=False):
        roles.take(role, column, guessed=True)
    if Role.ATTRIBUTE in roles.guessed and Role.ALTERNATIVE not in roles and _ranks_down(roles):
        roles.of[Role.ALTERNATIVE] = roles.of.pop(Role.ATTRIBUTE)
        roles.guessed[roles.guessed.index(Role.ATTRIBUTE)] = Role.ALTERNATIVE


def _ranks_down(roles: Roles) -> bool:
    """Whether each expert's columns are rankings, more surely than the rows are."""
    columns = roles.numeric
    down = [cells for part in roles.table.split_by(roles.of.get(Role.EXPERT)).values() for cells in part.down(columns)]
    across = (share_of_rankings(roles.table.across(columns[start:]), strict=True) for start in range(3))
    return len(columns) > 1 and share_of_rankings(down, strict=True) > max(0.8, *across)


def _guess_the_only_names(roles: Roles, column: int) -> None:
    """Rows that rank are people's. Where the first number ranks the rows and the others rank, they are attributes."""
    table, numeric = roles.table, [other for other in roles.numeric if other != column]
    whole, rest = (share_of_rankings(table.across(columns), strict=True) for columns in (numeric, numeric[1:]))
    if len(numeric) > 2 and rest > max(whole, 0.7) and share_of_rankings(table.down(numeric[:1]), strict=True):
        roles.take(Role.ATTRIBUTE, column, guessed=True)
    elif len(numeric) > 1 and share_of_rankings(table.across(numeric)) > 0.8 and whole >= 0.5:
        is_asked = known.asks_for_a_name(table.header[column])
        roles.take(Role.EXPERT, column, guessed=not is_asked)
    else:
        roles.take(Role.ALTERNATIVE, column)
        _orient(roles)


def _take_measures(roles: Roles) -> None:
    """A bare "Rank" or "Weight" belongs to the column of names before it. The last one is a long table's numbers."""
    table = roles.table
    names = {roles.of[role]: role for role in NAME_ROLES if role in roles}
    if not names:
        return
    innermost = Role.ALTERNATIVE if Role.ALTERNATIVE in roles else names[max(names)]
    left = roles.numeric or [
        c for c in roles.items if heading(table.header[c]) in known.RANKS and len(roles.items) == 1
    ]
    for column in list(left):
        word = heading(table.header[column])
        is_alone = left == [column]
        before = [other for other in names if other < column]
        if is_alone and len(names) > 1 and not _is_measured(roles, innermost):
            owner = innermost
        elif before and (word in MEASURES or stated_role(word) in (Role.RANK, Role.SCORE)):
            owner = names[max(before)]
            is_next = not any(max(before) < other < column for other in left)
            if not is_next or (owner is Role.ALTERNATIVE and not is_alone) or _is_one_of_the_items(roles, column):
                continue
        else:
            continue
        is_upward = word in known.WEIGHTS | known.SCORES or stated_role(word) is Role.SCORE
        is_a_matrix = len(names) == 1 and owner is Role.ALTERNATIVE and word not in known.RANKS | known.SCORES
        if not _is_measured(roles, owner) and not is_a_matrix:
            is_known = word in MEASURES or stated_role(word) is not None
            roles.take(_MEASURE_OF[owner][is_upward], column, guessed=not is_known)
            left.remove(column)


def _is_measured(roles: Roles, owner: Role) -> bool:
    return roles.any_of(*_MEASURE_OF[owner]) is not None


def _is_one_of_the_items(roles: Roles, column: int) -> bool:
    """In a list of criteria, "Weight" may be one of them."""
    if len(roles.counted) > 1 or Role.EXPERT not in roles or heading(roles.table.header[column]) in known.RANKS:
        return False
    return share_of_rankings(roles.table.across(roles.numeric), strict=True) >= 0.5


def _guess_ranks(roles: Roles) -> None:
    """Under unknown headings: a ranking of the experts between the names, and of the attributes after them."""
    table, attribute = roles.table, roles.of[Role.ATTRIBUTE]
    parts = list(table.split_by(roles.of.get(Role.EXPERT)).values())
    for column in (c for c in roles.numeric if roles.of.get(Role.EXPERT, attribute) < c < attribute):
        own = [set(ranks_in(part.values(column))) for part in parts]
        is_one_each = all(len(ranks) == 1 for ranks in own)
        if is_one_each and not _is_measured(roles, Role.EXPERT) and share_of_rankings([[min(r) for r in own]]):
            roles.take(Role.EXPERT_RANK, column, guessed=True)
    after = [column for column in roles.numeric if column > attribute]
    if not after or _is_measured(roles, Role.ATTRIBUTE):
        return
    ranks_attributes = share_of_rankings(part.down(after[:1])[0] for part in parts) == 1
    if Role.ALTERNATIVE in roles:
        groups = (group for part in parts for group in part.split_by(attribute).values())
        is_apart = len(after) > 1 and all(len(set(group.values(after[0]))) <= 1 for group in groups)
    else:
        whole, rest = (share_of_rankings(table.across(columns), strict=True) for columns in (after, after[1:]))
        is_apart = len(after) > 2 and rest > whole and share_of_rankings(table.across(after[1:])) > 0.9
        is_apart = is_apart and all(len(set(ranks_in(part.values(after[0])))) > 1 for part in parts)
        is_apart = is_apart and _fills_its_places(table, after[1:])
    if ranks_attributes and is_apart:
        roles.take(Role.ATTRIBUTE_RANK, after[0], guessed=True)


def _fills_its_places(table: SheetTable, columns: list[int]) -> bool:
    return all(min(ranks) < 2 for cells in table.across(columns) if (ranks := ranks_in(cells)))


def _heads_experts(roles: Roles) -> bool:
    if Role.EXPERT in roles or not roles.numeric:
        return False
    if Role.ATTRIBUTE in roles and Role.ALTERNATIVE in roles:
        return True
    if Role.GROUP in roles and Role.GROUP_RANK not in roles:
        return Role.ATTRIBUTE_RANK not in roles
    table, columns = roles.table, roles.numeric
    if all(_NUMBERED_EXPERT.fullmatch(heading(table.header[column])) for column in columns):
        return share_of_rankings(table.down(columns)) == 1 or heading(table.header[columns[0]]) != "e1"
    return set(roles.of) == {Role.ATTRIBUTE} and _ranks_down(roles)


def find_roles(table: SheetTable, ignored: set[int]) -> Roles:
    """The roles of the table's columns, apart from those that are `ignored`."""
    header = {column: cell for column, cell in table.header.items() if column not in ignored}
    corner = min(table.columns)
    if corner not in table.header and corner not in ignored and table.holds_text(corner):
        table.header[corner] = header[corner] = ""  # a matrix's corner is often blank
    roles = Roles(table, items=sorted(header))
    for role, column in fixed_columns(header).items():
        roles.take(role, column)
    take_groups(roles)
    is_complete = roles.is_complete
    _take_stated(roles)
    _orient(roles)
    if Role.ALTERNATIVE not in roles or Role.ATTRIBUTE in roles:
        _take_facts(roles)
    if not is_complete and roles.numeric:
        _guess_names(roles)
    if not is_complete or Role.ALTERNATIVE in roles:
        _take_measures(roles)
    if not is_complete and Role.ATTRIBUTE in roles:
        _guess_ranks(roles)
        _take_measures(roles)
    roles.are_experts = _heads_experts(roles)
    return roles
