"""Whether a table has columns of groups and of their ranks."""

from dataclasses import replace

from opapr_core.formats.cells.typed_ranks import share_of_rankings
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.column_roles import Roles
from opapr_core.formats.layouts.headers import (
    stated_role,
)
from opapr_core.formats.readers.sheets import heading


def _ranks_within_groups(roles: Roles, groups: int) -> bool:
    """Whether the numbers after the members' names start again from 1 in each group, and each expert has several."""
    table = roles.table
    members = next((column for column in sorted(table.header) if column > groups and table.holds_text(column)), None)
    numbers = [c for c in sorted(table.header) if c > (members or c) and table.values(c) and not table.holds_text(c)]
    columns = numbers[:1] if Role.EXPERT in roles or Role.ATTRIBUTE_RANK in roles else numbers
    experts = [own.split_by(groups).values() for own in table.split_by(roles.of.get(Role.EXPERT)).values()]
    own_rows = (replace(group, rows=[e for e in group.rows if members in e[1]]) for own in experts for group in own)
    lists = [cells for group in own_rows for cells in group.down(columns) if len(cells) > 1]
    ranks_across = len(columns) > 1 and share_of_rankings(table.across(columns), strict=True) == 1
    are_attributes = stated_role(table.header.get(members or 0)) is Role.ATTRIBUTE
    return (
        len(experts[0]) > 1
        and len(lists) > 1
        and share_of_rankings(lists) == 1
        and not (ranks_across and are_attributes)
    )


def take_groups(roles: Roles) -> None:
    """A column headed Group may only say where an expert works, so it counts only if groups or members are ranked.

    Beside a column of sub-criteria, the criteria are the groups.
    """
    table = roles.table
    stated = {stated_role(table.header[column]): column for column in reversed(roles.items)}
    words = {column: heading(table.header[column]) for column in reversed(roles.items)}
    lower = {stated_role(word[3:]): column for column, word in words.items() if word.startswith("sub")}
    if Role.ATTRIBUTE in lower and table.holds_text(lower[Role.ATTRIBUTE]):
        for own, upper in ((Role.ATTRIBUTE, Role.GROUP), (Role.ATTRIBUTE_RANK, Role.GROUP_RANK)):
            if own in roles:
                roles.of[upper] = roles.of.pop(own)
            if own in lower:
                roles.take(own, lower[own])
    if Role.GROUP not in stated or Role.GROUP in roles or not table.rows:
        return
    is_before_the_names = stated[Role.GROUP] < roles.of.get(Role.ATTRIBUTE, -1)
    if Role.GROUP_RANK in stated and (is_before_the_names or table.holds_text(stated[Role.GROUP])):
        roles.take(Role.GROUP, stated[Role.GROUP])
        roles.take(Role.GROUP_RANK, stated[Role.GROUP_RANK])
    elif table.holds_text(stated[Role.GROUP]) and _ranks_within_groups(roles, stated[Role.GROUP]):
        roles.take(Role.GROUP, stated[Role.GROUP])
