"""An expert's ranks with a row for each alternative, a column for each attribute, and a row that ranks those."""

from opapr_core.formats.cells.typed_ranks import share_of_rankings
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts import wide_table
from opapr_core.formats.layouts.attribute_facts import special_rows
from opapr_core.formats.layouts.column_roles import Roles
from opapr_core.formats.layouts.reading import Reading
from opapr_core.formats.layouts.rows import RowReader
from opapr_core.formats.layouts.sheet_table import SheetTable
from opapr_core.formats.readers.sheets import as_text
from opapr_core.study.validation.schema import quoted


def unlabelled_order(table: SheetTable, columns: list[int]) -> int | None:
    """The first or last row, if it ranks the columns, and they are rankings only without it."""
    for position, others in ((0, slice(1, None)), (-1, slice(-1))):
        down = table.down(columns)
        whole, rest = (
            share_of_rankings((cells[part] for cells in down), strict=True) for part in (slice(None), others)
        )
        if rest > max(whole, 0.7) and share_of_rankings([table.across(columns)[position]]):
            return table.rows[position][0]
    return None


def _read_one(reading: Reading, roles: Roles, table: SheetTable, expert: str) -> None:
    names, attributes = roles.of[Role.ALTERNATIVE], []
    special = {role: number for role, (number, _) in special_rows(table, names, roles.items).items()}
    if not special and (number := unlabelled_order(table, roles.numeric)) is not None:
        special[Role.ATTRIBUTE_RANK] = number
        label = quoted(as_text(dict(table.rows)[number].get(names)))
        reading.doubts.append(f"The row {label} was read as the attributes' ranks.")
    for column in roles.items:
        why = "it holds text" if table.holds_text(column) and not roles.is_told else ""
        if reading.uses(table.label(column), "column", why):
            attributes.append(column)
    transposed = table.transposed(names, attributes)
    transposed.header.update({number: "" for number in special.values() if number not in transposed.header})
    items = [number for number in transposed.header if number != table.number and number not in special.values()]
    own = Roles(transposed, {Role.ATTRIBUTE: table.number, **special}, items, is_told=roles.is_told, are_together=False)
    wide_table.read(reading, own, expert)


def read(reading: Reading, roles: Roles, owner: str) -> None:
    """`owner` is the expert, if the table has no column for one."""
    rows = RowReader(reading, roles)
    for table in roles.table.split_by(roles.of.get(Role.EXPERT)).values():
        rows.move_to(*table.rows[0])
        if expert := rows.name(Role.EXPERT, owner):
            for entry in table.rows:
                rows.move_to(*entry)
                rows.add_expert(expert)
            _read_one(reading, roles, table, expert)
