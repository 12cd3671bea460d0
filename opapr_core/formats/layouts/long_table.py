"""Long tables: a row for each thing that is ranked, with one column of ranks, or one for each expert."""

from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.column_roles import Roles
from opapr_core.formats.layouts.groups import GroupReader
from opapr_core.formats.layouts.non_rank_columns import named_columns, pass_over_headless, without_extra_rows
from opapr_core.formats.layouts.reading import ONE_LIST, Reading
from opapr_core.formats.layouts.rows import RowReader

_AS_ALTERNATIVES = {Role.ATTRIBUTE: Role.ALTERNATIVE, Role.ATTRIBUTE_RANK: Role.RANK, Role.ATTRIBUTE_WEIGHT: Role.SCORE}


def _experts_across(reading: Reading, roles: Roles) -> dict[int, str]:
    table, kind = roles.table, roles.table.kinds[0]
    if not roles.are_experts:
        reading.passes_over([table.label(column) for column in roles.items], kind)
        return {}
    numeric = roles.items if roles.is_told else roles.numeric
    whys = {column: "" if column in numeric else "it holds no expert's ranks" for column in roles.items}
    used = [column for column, why in whys.items() if reading.uses(table.label(column), kind, why)]
    return named_columns(reading, table, used, "experts")


def read(reading: Reading, roles: Roles, owner: str) -> None:
    """With no alternatives, the attributes are the one list that is weighed."""
    if Role.ALTERNATIVE not in roles:
        roles.of = {_AS_ALTERNATIVES.get(role, role): column for role, column in roles.of.items()}
    table = without_extra_rows(reading, roles, roles.of[Role.ALTERNATIVE])
    pass_over_headless(reading, table)
    across, rows = _experts_across(reading, roles), RowReader(reading, roles)
    groups = GroupReader(rows)
    for number, row in table.rows:
        rows.move_to(number, row)
        expert = rows.name(Role.EXPERT, owner, continues=True)
        if groups.is_heading(expert, Role.ALTERNATIVE, across):
            continue
        attribute, alternative = rows.name(Role.ATTRIBUTE, ONE_LIST, continues=True), rows.name(Role.ALTERNATIVE)
        if not (expert and attribute and alternative and rows.is_new(Role.ALTERNATIVE, expert, attribute, alternative)):
            continue
        reading.alternatives[alternative] = None
        groups.add_member(expert, attribute if Role.ATTRIBUTE in roles else alternative)
        for column, name in across.items() or [(roles.any_of(Role.RANK, Role.SCORE), expert)]:
            rows.add_expert(name)
            lists = rows.add_attribute(name, attribute)
            lists.put(name, alternative, rows.at(column))
            lists.better = lists.better or ("higher" if Role.SCORE in roles else None)
    groups.check_headings()
    rows.check_spellings("experts", "attributes", "alternatives")
