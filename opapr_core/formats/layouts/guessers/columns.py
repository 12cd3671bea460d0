"""What each column of a table holds: by its heading where that is known, and else by its cells.

A guesser is given the mapping so far, and returns roles for columns that have none yet.
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.typed_ranks import ranks_in, share_of_rankings
from opapr_core.formats.choices import AXES, Choices, Role
from opapr_core.formats.layouts.attribute_facts import special_rows
from opapr_core.formats.layouts.guessers.orientation import has_attributes_in_rows
from opapr_core.formats.layouts.headers import (
    MEASURES,
    describes_attributes,
    fixed_columns,
    labelled_role,
    stated_role,
)
from opapr_core.formats.layouts.mapping import TableMapping
from opapr_core.formats.layouts.sheet_table import SheetTable
from opapr_core.formats.layouts.survey.timestamps import holds_timestamps
from opapr_core.formats.readers.sheets import as_text, heading

Roles = dict[Role, int]
MEASURES_OF = {
    Role.EXPERT: (Role.EXPERT_RANK, Role.EXPERT_WEIGHT),
    Role.ATTRIBUTE: (Role.ATTRIBUTE_RANK, Role.ATTRIBUTE_WEIGHT),
    Role.ALTERNATIVE: (Role.RANK, Role.SCORE),
}
"""The role of a column that ranks these names, and of one in which larger is better."""
_NUMBERED_EXPERT = re.compile(rf"(?:e|{'|'.join(known.EXPERTS)})\d+")


def numbers_the_rows(table: SheetTable, column: int) -> bool:
    """Return True if a column counts up by one, as in 1, 2, 3, apart from rows of directions, weights and totals."""
    rows = (row for _, row in table.rows if not describes_attributes(row) and not labelled_role(row.get(column)))
    cells = [row[column] for row in rows if column in row and heading(row[column]) not in known.SUMMARIES]
    ranks = ranks_in(cells)
    return len(cells) == len(ranks) > 1 and all(rank == ranks[0] + n and rank % 1 == 0 for n, rank in enumerate(ranks))


def are_numbered_experts(names: Iterable[str]) -> bool:
    """Return True for names such as `DM 1` and `DM 2`."""
    return {bool(_NUMBERED_EXPERT.fullmatch(heading(name))) for name in names} == {True}


def _repeats(table: SheetTable, *columns: int) -> bool:
    """Return True if some rows have the same names in these columns."""
    names = list(zip(*map(table.continued, columns), strict=True))
    return len(set(names)) < len(names)


def _is_measured(mapping: TableMapping, names: Role) -> bool:
    """Return True if a column already ranks or weighs these names."""
    return mapping.column_of(*MEASURES_OF[names]) is not None


def _strict_share(table: SheetTable, columns: list[int]) -> float:
    """Return the share of the rows that rank these columns without ties."""
    return share_of_rankings(table.across(columns), strict=True)


def _own_headings(mapping: TableMapping) -> Roles:
    """Guess the rank table's own headings. In `Criterion,Sub-criterion,Rank`, the criteria are the groups."""
    table = mapping.table
    roles = fixed_columns({column: table.header[column] for column in mapping.columns})
    words = {column: heading(table.header[column]) for column in reversed(mapping.columns)}
    lower = {stated_role(word[3:]): column for column, word in words.items() if word.startswith("sub")}
    if Role.ATTRIBUTE not in lower or not table.holds_text(lower[Role.ATTRIBUTE]):
        return roles
    upper = {Role.ATTRIBUTE: Role.GROUP, Role.ATTRIBUTE_RANK: Role.GROUP_RANK}
    return {upper.get(role, role): column for role, column in roles.items()} | {
        r: lower[r] for r in upper if r in lower
    }


def _ranks_within_groups(mapping: TableMapping, groups: int) -> bool:
    """Return True if the numbers after the members' names start again from 1 in each of an expert's several groups."""
    table = mapping.table
    members = next((column for column in sorted(table.header) if column > groups and table.holds_text(column)), None)
    numbers = [
        column for column in sorted(table.header) if members and column > members and table.holds_numbers(column)
    ]
    columns = numbers[:1] if Role.EXPERT in mapping or Role.ATTRIBUTE_RANK in mapping else numbers
    experts = [part.split_by(groups).values() for part in table.split_by(mapping.column_of(Role.EXPERT)).values()]
    parts = (
        replace(part, rows=[entry for entry in part.rows if members in entry[1]]) for own in experts for part in own
    )
    lists = [cells for part in parts for cells in part.down(columns) if len(cells) > 1]
    ranks_across = len(columns) > 1 and _strict_share(table, columns) == 1
    ranks_alternatives = ranks_across and stated_role(table.header.get(members or 0)) is Role.ATTRIBUTE
    return len(experts[0]) > 1 and len(lists) > 1 and share_of_rankings(lists) == 1 and not ranks_alternatives


def _groups(mapping: TableMapping) -> Roles:
    """Guess the groups, as in `Group,Group rank,Item,Rank`. In `Expert,Group,A,B`, it is only where experts work."""
    table = mapping.table
    stated = {stated_role(table.header[column]): column for column in reversed(mapping.columns)}
    if Role.GROUP not in stated or Role.GROUP in mapping or not table.rows:
        return {}
    groups = stated[Role.GROUP]
    if Role.GROUP_RANK in stated and (groups < mapping.roles.get(Role.ATTRIBUTE, -1) or table.holds_text(groups)):
        return {Role.GROUP: groups, Role.GROUP_RANK: stated[Role.GROUP_RANK]}
    return {Role.GROUP: groups} if table.holds_text(groups) and _ranks_within_groups(mapping, groups) else {}


def _stated_role(mapping: TableMapping, column: int) -> Role | None:
    """Guess a role from a heading such as `Judge`. An item may be called "Product", so the cells must bear it out."""
    table, role = mapping.table, stated_role(mapping.table.header[column])
    is_text, names = table.holds_text(column), mapping.name_columns
    if role is None and is_text and known.asks_for_a_name(table.header[column]):  # it heads alternatives as often
        others = [other for other in mapping.columns if other != column and table.holds_text(other)]
        has_other_names = Role.ATTRIBUTE in mapping or any(stated_role(table.header[other]) for other in others)
        role = Role.EXPERT if has_other_names and _repeats(table, column) else None
    if role is None or role in mapping or role in (Role.RANK, Role.SCORE, Role.GROUP, Role.GROUP_RANK):
        return None
    if role not in AXES:
        return None if mapping.is_rank_table else role
    is_needed = not names or _repeats(table, *names) or (role is Role.EXPERT and is_text and not mapping.is_rank_table)
    return role if is_needed and (is_text or column <= min(mapping.numeric, default=column)) else None


def _attributes_or_alternatives(mapping: TableMapping, names: int, choices: Choices) -> Role:
    """Guess what a column of names holds. In `Criteria,Price,Range`, the corner names what stands beside it."""
    others = (names, mapping.column_of(Role.EXPERT), mapping.column_of(Role.EXPERT_RANK))
    columns = [column for column in mapping.table.header if column not in others]
    return Role.ATTRIBUTE if has_attributes_in_rows(mapping.table, names, columns, choices) else Role.ALTERNATIVE


def _by_headings(blank: TableMapping, choices: Choices) -> Roles:
    """Guess every role that a heading states, as in `Expert,Criterion,Criterion weight`."""
    mapping = blank.with_roles(_own_headings(blank))
    mapping = mapping.with_roles(_groups(mapping))
    for column in mapping.columns:
        if role := _stated_role(mapping, column):
            mapping = mapping.with_roles({role: column})
    roles = dict(mapping.roles)
    if (Role.ATTRIBUTE in roles) != (Role.ALTERNATIVE in roles) and Role.GROUP not in roles:
        names = roles.pop(Role.ATTRIBUTE if Role.ATTRIBUTE in roles else Role.ALTERNATIVE)
        roles[_attributes_or_alternatives(mapping, names, choices)] = names
    return roles


def facts_of_rows(mapping: TableMapping) -> Roles:
    """Guess the columns that describe attributes in rows, as in `Attribute,Better,Unit,Useless value`."""
    table, roles = mapping.table, Roles()
    for column in mapping.columns if Role.ALTERNATIVE not in mapping or Role.ATTRIBUTE in mapping else ():
        cells, word = table.values(column), heading(table.header[column])
        is_headed_so, signs = word in known.DIRECTIONS, set(ranks_in(cells))
        is_full = len(cells) == len(table.rows) and (Role.ATTRIBUTE in mapping or not known.are_grades(cells))
        is_worded = known.are_directions(cells, is_labelled=is_headed_so and not signs) and (is_headed_so or is_full)
        if is_worded or (is_headed_so and signs in ({-1}, {1, -1})):
            roles.setdefault(Role.BETTER, column)
        elif Role.BETTER in roles and word in known.UNITS | known.USELESS:
            roles.setdefault(Role.UNIT if word in known.UNITS else Role.USELESS, column)
    return roles


def _ranks_down(mapping: TableMapping) -> bool:
    """Return True if each expert's columns are rankings, more surely than the rows are."""
    table, columns = mapping.table, mapping.numeric
    down = [cells for part in table.split_by(mapping.column_of(Role.EXPERT)).values() for cells in part.down(columns)]
    across = (_strict_share(table, columns[start:]) for start in range(3))
    return len(columns) > 1 and share_of_rankings(down, strict=True) > max(0.8, *across)


def _columns_of_names(mapping: TableMapping) -> list[int]:
    """Guess which further columns it takes to tell the rows apart. In `No,Van,Price` over `1,Kite,31`, it is Van."""
    table, named, numeric, first = mapping.table, list(mapping.name_columns), mapping.numeric, mapping.columns[0]
    texts = [column for column in mapping.named if table.holds_text(column)]
    leading = [c for c in texts if c < max(numeric) and not holds_timestamps(table.values(c))]
    leading = [column for column in leading if not any("@" in as_text(cell) for cell in table.values(column))]
    is_numbered = not named and numbers_the_rows(table, first) and _strict_share(table, numeric) < 1
    if is_numbered and len(mapping.columns) > 2 and not any(column < min(numeric) for column in leading):
        second = mapping.columns[1]
        return [second if second in leading[:1] and not _repeats(table, second) else first]
    found: list[int] = []
    for column in leading:
        is_needed = not (named or found) or _repeats(table, *named, *found)
        if is_needed and len(named) + len(found) < len(AXES) and (column < min(numeric) or _repeats(table, column)):
            found.append(column)
    distinct = [column for column in texts if len(set(table.values(column))) == len(table.rows) > 1]
    return found if found or named else [column for column in distinct[:1] if column > max(numeric)]


def _only_names(mapping: TableMapping, column: int, choices: Choices) -> Role:
    """Guess what the only column of names holds. Rows such as `Ann,2,1,3` are rankings, so each is an expert's."""
    table, numeric = mapping.table, [other for other in mapping.numeric if other != column]
    whole, rest = _strict_share(table, numeric), _strict_share(table, numeric[1:])
    first_ranks_rows = rest > max(whole, 0.7) and share_of_rankings(table.down(numeric[:1]), strict=True)
    if Role.GROUP in mapping or (len(numeric) > 2 and first_ranks_rows):
        return Role.ATTRIBUTE
    names = map(as_text, [*table.values(column), *table.header.values()])
    has_attributes = _is_measured(mapping, Role.ATTRIBUTE) or Choices(better=choices.better).count_known(
        Role.ATTRIBUTE, names
    )
    rows_rank = len(numeric) > 1 and share_of_rankings(table.across(numeric)) > 0.8 and whole >= 0.5
    if (
        rows_rank
        and not has_attributes
        and not (are_numbered_experts(map(table.label, numeric)) and heading(table.header[numeric[0]]) != "e1")
    ):
        return Role.EXPERT
    return _attributes_or_alternatives(mapping, column, choices)


def _names(mapping: TableMapping, choices: Choices) -> Roles:
    """Guess the names under unknown headings. In `Who,What,A,B`, experts are outermost, and then come attributes."""
    named, found = mapping.name_columns, _columns_of_names(mapping)
    if len(found) == 1 and not named:
        return {_only_names(mapping, found[0], choices): found[0]}
    vacant = [role for role in AXES if role not in mapping]
    if len(found) == 1 and found[0] > max(named):
        vacant = [role for role in vacant if role is not Role.EXPERT] or vacant
    roles = dict(zip(vacant, found, strict=False))
    proposed = mapping.with_roles(roles)
    if Role.ATTRIBUTE in roles and Role.ALTERNATIVE not in proposed and _ranks_down(proposed):
        roles[Role.ALTERNATIVE] = roles.pop(Role.ATTRIBUTE)
    return roles


def measures(mapping: TableMapping) -> Roles:
    """Guess what a bare "Rank" or "Weight" belongs to: in `Judge,Weight,Team,Rank`, the names just before each."""
    table, names, roles = mapping.table, mapping.name_columns, Roles()
    is_template = len(mapping.columns) == 1 and heading(table.header[mapping.columns[0]]) in known.RANKS
    left = list(mapping.numeric or (mapping.columns if is_template else ()))
    for column in list(left) if names else ():
        word, before = heading(table.header[column]), [other for other in names if other < column]
        so_far, is_alone = mapping.with_roles(roles), left == [column] and not mapping.headings
        owner = Role.ALTERNATIVE if Role.ALTERNATIVE in mapping else names[max(names)]
        if not is_alone or len(names) == 1 or _is_measured(so_far, owner):
            if not before or not (word in MEASURES or stated_role(word) in (Role.RANK, Role.SCORE)):
                continue
            owner, is_next = names[max(before)], not any(max(before) < other < column for other in left)
            may_be_an_item = list(names.values()) == [Role.EXPERT] and word not in known.RANKS  # as "Weight" may
            is_an_item = may_be_an_item and _strict_share(table, so_far.numeric) >= 0.5
            if not is_next or is_an_item or (owner is Role.ALTERNATIVE and not is_alone):
                continue
        is_an_attribute = len(names) == 1 and owner is Role.ALTERNATIVE and word not in known.RANKS | known.SCORES
        if not _is_measured(so_far, owner) and not is_an_attribute:
            is_upward = word in known.WEIGHTS | known.SCORES or stated_role(word) is Role.SCORE
            roles[MEASURES_OF[owner][is_upward]] = column
            left.remove(column)
    return roles


def _expert_ranks(mapping: TableMapping) -> Roles:
    """Guess the experts' ranks under an unknown heading, as in `Ann,1,Cost` and `Ann,1,Speed` over `Bo,2,Cost`."""
    attribute, parts = mapping.roles[Role.ATTRIBUTE], mapping.table.split_by(mapping.column_of(Role.EXPERT)).values()
    for column in mapping.numeric if not _is_measured(mapping, Role.EXPERT) else ():
        ranks = [set(ranks_in(part.values(column))) for part in parts]
        is_one_each = mapping.roles.get(Role.EXPERT, attribute) < column < attribute and {*map(len, ranks)} == {1}
        if is_one_each and share_of_rankings([list(map(min, ranks))]):
            return {Role.EXPERT_RANK: column}
    return {}


def _attribute_ranks(mapping: TableMapping) -> Roles:
    """Guess the attributes' ranks under an unknown heading. `Cost,2,3,1,2` is a ranking only without its first 2."""
    table, attribute = mapping.table, mapping.roles[Role.ATTRIBUTE]
    parts = table.split_by(mapping.column_of(Role.EXPERT)).values()
    after = [column for column in mapping.numeric if column > attribute]
    if len(after) < 2 or _is_measured(mapping, Role.ATTRIBUTE):
        return {}
    first, *rest = after
    if Role.ALTERNATIVE in mapping:
        is_apart = all(len(set(own.values(first))) <= 1 for part in parts for own in part.split_by(attribute).values())
    else:
        is_apart = (
            len(rest) > 1
            and _strict_share(table, rest) > _strict_share(table, after)
            and share_of_rankings(table.across(rest)) > 0.9
            and all(len(set(ranks_in(part.values(first)))) > 1 for part in parts)
            and all(min(ranks_in(cells), default=1) < 2 for cells in table.across(rest))
        )
    ranks_attributes = share_of_rankings(part.down([first])[0] for part in parts) == 1
    return {Role.ATTRIBUTE_RANK: first} if ranks_attributes and is_apart else {}


def _heads_experts(mapping: TableMapping) -> bool:
    """Return True if each column of numbers seems to be one expert's, as under `Risk,DM 1,DM 2`."""
    table, columns = mapping.table, mapping.numeric
    if Role.EXPERT in mapping or not columns:
        return False
    if Role.ATTRIBUTE in mapping and Role.ALTERNATIVE in mapping:
        return True
    if Role.GROUP in mapping and Role.GROUP_RANK not in mapping:
        return Role.ATTRIBUTE_RANK not in mapping
    if are_numbered_experts(map(table.label, columns)):
        return share_of_rankings(table.down(columns)) == 1 or heading(table.header[columns[0]]) != "e1"
    return set(mapping.roles) == {Role.ATTRIBUTE} and _ranks_down(mapping)


def _headings(mapping: TableMapping) -> Role | None:
    """Guess what the headings are: whatever the rows are not. `Expert,Item,Rank` is a long table, and has none."""
    has_expert, has_attribute = Role.EXPERT in mapping, Role.ATTRIBUTE in mapping
    has_only_text = all(map(mapping.table.holds_text, mapping.columns))
    if _heads_experts(mapping) and (has_attribute or Role.ALTERNATIVE in mapping):
        return Role.EXPERT
    if Role.ALTERNATIVE in mapping:
        has_attributes = mapping.numeric or (mapping.columns and has_expert)
        is_long = has_attribute or _is_measured(mapping, Role.ALTERNATIVE)
        return Role.ATTRIBUTE if has_attributes and not is_long else None
    if not has_attribute:
        return Role.ALTERNATIVE if has_expert and len(mapping.columns) > 1 and not has_only_text else None
    if _is_measured(mapping, Role.ATTRIBUTE) and has_only_text and not (mapping.is_rank_table and mapping.named[1:]):
        return None
    is_ranked = has_expert or Role.ATTRIBUTE_RANK in mapping
    return Role.ALTERNATIVE if (mapping.columns if is_ranked else mapping.numeric) else None


def holds_values(mapping: TableMapping) -> bool:
    """Guess whether a table without experts holds facts, as in `Kite,31000,280`, and not one person's ranks."""
    table = mapping.table
    if Role.EXPERT in mapping.arrangement.axes or not mapping.headings or not mapping.name_columns:
        return False
    if mapping.headings is Role.ALTERNATIVE:
        ranks_across = Role.BETTER not in mapping and share_of_rankings(table.across(mapping.numeric)) > 0.8
        return Role.ATTRIBUTE_RANK not in mapping and not ranks_across
    special = special_rows(table, mapping.innermost, mapping.columns)
    rows = [entry for entry in table.rows if heading(entry[1].get(mapping.innermost)) not in known.SUMMARIES]
    body = replace(table, rows=[entry for entry in rows if entry not in special.values()])
    return set(special) != {Role.ATTRIBUTE_RANK} or share_of_rankings(body.down(mapping.numeric)) < 0.5


def guess_columns(blank: TableMapping, choices: Choices) -> TableMapping:
    """Return a mapping that has no roles yet with those that the guessers propose, and with what its headings are."""
    mapping = blank.with_roles(_by_headings(blank, choices))
    mapping = mapping.with_roles(facts_of_rows(mapping))
    if not mapping.is_rank_table and mapping.numeric:
        mapping = mapping.with_roles(_names(mapping, choices), is_guess=True)
    if not mapping.is_rank_table or Role.ALTERNATIVE in mapping:
        mapping = mapping.with_roles(measures(mapping))
    if not mapping.is_rank_table and Role.ATTRIBUTE in mapping:
        mapping = mapping.with_roles(_expert_ranks(mapping) | _attribute_ranks(mapping), is_guess=True)
        mapping = mapping.with_roles(measures(mapping))
    return replace(mapping, headings=_headings(mapping))
