"""The rank table: a row for each expert and attribute, and a column for each alternative."""

from dataclasses import replace

from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.non_rank_columns import ranked_columns, without_extra_rows
from opapr_core.formats.layouts.reading import Reading
from opapr_core.formats.layouts.roles import Roles
from opapr_core.formats.layouts.rows import RowReader


def read(reading: Reading, roles: Roles, owner: str) -> None:
    """`owner` is the expert, if the table has no column for one."""
    table = without_extra_rows(reading, roles, roles.of[Role.ATTRIBUTE])
    ranked = [entry for entry in table.rows if roles.of.get(Role.BETTER) not in entry[1]]  # the others hold values
    alternatives = ranked_columns(reading, roles, replace(table, rows=ranked or table.rows))
    reading.alternatives |= dict.fromkeys(alternatives.values())
    rows = RowReader(reading, roles)
    for number, row in table.rows:
        rows.move_to(number, row)
        expert, attribute = rows.name(Role.EXPERT, owner, continues=True), rows.name(Role.ATTRIBUTE)
        if not expert or not attribute:
            continue
        rows.add_expert(expert)
        if rows.is_new(Role.ATTRIBUTE, expert, attribute):
            lists = rows.add_attribute(expert, attribute)
            for column, name in alternatives.items():
                lists.put(expert, name, rows.at(column))
    rows.check_spellings("experts", "attributes")
