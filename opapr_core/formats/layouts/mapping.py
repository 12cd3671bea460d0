"""A table's meaning, as one frozen value. Guessers propose it, the user corrects it, and `table_reader` follows it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

from opapr_core.cache import cached_property
from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.choices import AXES, Arrangement, Role
from opapr_core.formats.layouts.headers import fixed_columns
from opapr_core.formats.layouts.sheet_table import Cell, SheetTable
from opapr_core.formats.readers.sheets import CellRange, as_text, heading

Facts = Mapping[Role, Mapping[str, Cell]]
"""What a block says of the attributes: by role, and then by the attribute's `key_of`."""
EXTRAS = known.REMARKS | known.BOOKKEEPING | known.SUMMARIES
"""Headings of columns that are seldom something to rank."""
_AS_ONE_LIST = {Role.ATTRIBUTE: Role.ALTERNATIVE, Role.ATTRIBUTE_RANK: Role.RANK, Role.ATTRIBUTE_WEIGHT: Role.SCORE}


class Extra(NamedTuple):
    """A row or a column that seems to be no part of the data. `why` follows "because"."""

    name: str
    why: str
    is_sure: bool = True
    is_kept_by_user: bool = False


@dataclass(frozen=True, eq=False)
class TableMapping:
    """Where each number's expert, attribute and alternative come from, as in a pivot table.

    Each comes from a column of names in `roles`, from the `headings` over the `columns`, or from nowhere. An expert
    from nowhere is named after the sheet, and without attributes the alternatives are one list. A table without
    `headings` has its numbers in the column of `Role.RANK` or `Role.SCORE`.
    """

    table: SheetTable
    ranges: tuple[CellRange, ...]
    """The table's own cells, and then the blocks that gave the `nearby_facts`."""
    roles: Mapping[Role, int] = field(default_factory=dict)
    """The columns of names, and those that describe a row's expert, group or attribute."""
    columns: tuple[int, ...] = ()
    """The other columns that have a heading."""
    headings: Role | None = None
    holds_values: bool = False
    """Whether the numbers are facts, as in a decision matrix, and not one expert's opinion."""
    fact_rows: Mapping[int, Role] = field(default_factory=dict)
    """The rows that describe the attributes in the headings: their directions, weights, units and groups."""
    nearby_facts: Facts = field(default_factory=dict)
    graded: frozenset[int] = frozenset()
    """The columns, or else the rows, of the attributes that have words for values."""
    extra_rows: Mapping[int, Extra] = field(default_factory=dict)
    extra_columns: Mapping[int, Extra] = field(default_factory=dict)
    guessed: frozenset[Role] = frozenset()
    """The roles that only the cells suggested."""
    doubts: tuple[str, ...] = ()
    rivals: tuple[Arrangement, ...] = ()
    """The other arrangements that fit all that the file and the user have said."""

    def __contains__(self, role: Role) -> bool:
        return role in self.roles

    def column_of(self, *roles: Role) -> int | None:
        """Return the column of the first of these roles that the table has."""
        return next((self.roles[role] for role in roles if role in self), None)

    def with_roles(self, roles: Mapping[Role, int], *, is_guess: bool = False) -> Self:
        """Return the mapping with a role for some more of its columns."""
        columns = tuple(column for column in self.columns if column not in roles.values())
        guessed = self.guessed.union(roles if is_guess else ())
        return replace(self, roles={**self.roles, **roles}, columns=columns, guessed=guessed)

    def as_one_list(self) -> Self:
        """Return the mapping with its attributes as the items of one list, if it has no alternatives."""
        if Role.ALTERNATIVE in (*self.roles, self.headings):
            return self
        roles = {_AS_ONE_LIST.get(role, role): column for role, column in self.roles.items()}
        guessed = frozenset(_AS_ONE_LIST.get(role, role) for role in self.guessed)
        headings = Role.ALTERNATIVE if self.headings is Role.ATTRIBUTE else self.headings
        return replace(self, roles=roles, guessed=guessed, headings=headings)

    @cached_property
    def name_columns(self) -> dict[int, Role]:
        """The columns that name experts, attributes or alternatives, from left to right."""
        return dict(sorted((self.roles[role], role) for role in AXES if role in self))

    @cached_property
    def innermost(self) -> int:
        """The column of names that tells one row from the next."""
        return self.roles[next(role for role in reversed(AXES) if role in self)]

    @property
    def arrangement(self) -> Arrangement:
        """What the rows and columns are, as the user would say it."""
        rows = sorted((role for role in (*AXES, Role.GROUP) if role in self), key=self.roles.__getitem__)
        return Arrangement(tuple(rows), self.headings)

    @property
    def is_readable(self) -> bool:
        """Whether every number has its names."""
        has_numbers = self.headings or self.as_one_list().column_of(Role.RANK, Role.SCORE) is not None
        return bool(has_numbers and self.name_columns) and Role.ALTERNATIVE in self.as_one_list().arrangement.axes

    @property
    def is_rank_table(self) -> bool:
        """Whether the table has all four of our own headings."""
        return len(fixed_columns(self.table.header)) == 4

    @property
    def kind(self) -> str:
        """What such a table is called."""
        if self.holds_values:
            return "decision matrix"
        if Role.ATTRIBUTE not in self.as_one_list().arrangement.axes:
            return "table of one list"
        return "rank table" if self.headings else "long table"

    @property
    def doubt(self) -> str:
        """The doubt on a mapping that has rivals, with the flags for each."""
        if not self.rivals:
            return ""
        own, others = self.arrangement, ", or ".join(rival.flags for rival in self.rivals)
        return f"Going by its shape alone, the table was read with {own.words}. If that is wrong, say {others}."

    @cached_property
    def named(self) -> list[int]:
        """The `columns` whose headings are not those of well-known extras."""
        return [column for column in self.columns if heading(self.table.header[column]) not in EXTRAS]

    @cached_property
    def numeric(self) -> list[int]:
        """The `named` columns that hold numbers."""
        return [column for column in self.named if self.table.holds_numbers(column)]

    def names_of(self, role: Role) -> list[str]:
        """Return the names that the table gives to the experts, the attributes or the alternatives."""
        if role is self.headings:
            return [self.table.label(column) for column in self.named]
        return list(dict.fromkeys(map(as_text, self.table.values(self.roles.get(role, -1)))))
