"""A table with the role of each of its columns."""

from dataclasses import dataclass, field

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.typed_ranks import ranks_in
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.headers import (
    NAME_ROLES,
    describes_attributes,
    fixed_columns,
    labelled_role,
)
from opapr_core.formats.layouts.sheet_table import SheetTable
from opapr_core.formats.readers.sheets import heading
from opapr_core.study.validation.schema import quoted

EXTRAS = known.REMARKS | known.BOOKKEEPING | known.SUMMARIES
"""Headings of columns that are seldom something to rank."""


@dataclass
class Roles:
    """The column of each role that a table has once, and the `items`: columns of numbers that a heading names.

    `guessed` has the roles that only the cells suggested. `are_experts` says that the items are people.
    """

    table: SheetTable
    of: dict[Role, int] = field(default_factory=dict)
    items: list[int] = field(default_factory=list)
    are_experts: bool = False
    guessed: list[Role] = field(default_factory=list)
    are_together: bool = True
    """Whether the items must stand together, before or after the other columns."""
    is_told: bool = False
    """The user gave the roles, so no item is left out on suspicion."""
    is_pasted: bool = False
    """The table is to be edited, so names without numbers stay."""

    def __contains__(self, role: Role) -> bool:
        return role in self.of

    def any_of(self, *roles: Role) -> int | None:
        return next((self.of[role] for role in roles if role in self.of), None)

    def take(self, role: Role, column: int, *, guessed: bool = False) -> None:
        self.of[role] = column
        self.items.remove(column)
        if guessed:
            self.guessed.append(role)

    @property
    def named(self) -> list[int]:
        """The items that are not known extras."""
        return [column for column in self.items if heading(self.table.header[column]) not in EXTRAS]

    @property
    def numeric(self) -> list[int]:
        """Those of them that hold numbers."""
        return [column for column in self.named if self.table.values(column) and not self.table.holds_text(column)]

    @property
    def counted(self) -> dict[int, str]:
        return {self.of[role]: f"{role.name.lower()}s" for role in NAME_ROLES if role in self}

    @property
    def is_complete(self) -> bool:
        """Whether the table has all four of the rank table's own headings."""
        return len(fixed_columns(self.table.header)) == 4

    def doubt(self) -> list[str]:
        read = [f"{quoted(self.table.label(self.of[role]))} as {role.value.lower()}" for role in self.guessed]
        return [f"Some headings were not known, so these were read from their cells: {'; '.join(read)}."][: len(read)]


def numbers_the_rows(table: SheetTable, column: int) -> bool:
    """Whether a column counts up by one, apart from rows of directions, weights and the like."""
    rows = (row for _, row in table.rows if not describes_attributes(row) and not labelled_role(row.get(column)))
    cells = [row[column] for row in rows if column in row and heading(row[column]) not in known.SUMMARIES]
    ranks = ranks_in(cells)
    return len(cells) == len(ranks) > 1 and all(rank == ranks[0] + n and rank % 1 == 0 for n, rank in enumerate(ranks))
