"""The rank table: a row for each expert and attribute, and a column for each alternative."""

from dataclasses import replace

from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.column_roles import Roles
from opapr_core.formats.layouts.groups import GroupReader
from opapr_core.formats.layouts.non_rank_columns import ranked_columns, without_extra_rows
from opapr_core.formats.layouts.reading import Reading
from opapr_core.formats.layouts.rows import RowReader


def read(reading: Reading, roles: Roles, owner: str) -> None:
    """`owner` is the expert, if the table has no column for one."""
    table = without_extra_rows(reading, roles, roles.of[Role.ATTRIBUTE])
    ranked = [entry for entry in table.rows if roles.of.get(Role.BETTER) not in entry[1]]  # the others hold values
    alternatives = ranked_columns(reading, roles, replace(table, rows=ranked or table.rows))
    reading.alternatives |= dict.fromkeys(alternatives.values())
    rows = RowReader(reading, roles)
    groups = GroupReader(rows)
    for number, row in table.rows:
        rows.move_to(number, row)
        if expert := rows.name(Role.EXPERT, owner, continues=True):
            rows.add_expert(expert)
        if groups.is_heading(expert, Role.ATTRIBUTE) or not (attribute := rows.name(Role.ATTRIBUTE)) or not expert:
            continue
        groups.add_member(expert, attribute)
        if rows.is_new(Role.ATTRIBUTE, expert, attribute):
            lists = rows.add_attribute(expert, attribute)
            for column, name in alternatives.items():
                lists.put(expert, name, rows.at(column))
    groups.check_headings()
    rows.check_spellings("experts", "attributes")
