"""One list: a row for each expert, and a column for each item."""

from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.column_roles import Roles
from opapr_core.formats.layouts.non_rank_columns import ranked_columns, without_extra_rows
from opapr_core.formats.layouts.reading import ONE_LIST, Reading
from opapr_core.formats.layouts.rows import RowReader


def read(reading: Reading, roles: Roles) -> None:
    table = without_extra_rows(reading, roles, roles.of[Role.EXPERT])
    items = ranked_columns(reading, roles, table)
    reading.alternatives |= dict.fromkeys(items.values())
    rows, lists = RowReader(reading, roles), reading.on(ONE_LIST)
    for position, (number, row) in enumerate(table.rows, 1):
        rows.move_to(number, row)
        expert = reading.name("experts", rows.cell(Role.EXPERT)) or f"Respondent {position}"
        if rows.is_new(Role.EXPERT, expert):
            rows.add_expert(expert)
            for column, name in items.items():
                lists.put(expert, name, rows.at(column))
