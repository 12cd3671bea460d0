"""The columns Group and Group rank, in a table with a row for each attribute or item."""

from collections.abc import Mapping
from itertools import pairwise

from opapr_core.formats.cells.typed_ranks import rank_in
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.rows import RowReader
from opapr_core.formats.layouts.sheet_table import Cell
from opapr_core.study.validation.schema import quoted


class GroupReader:
    """A group is named on each of its rows, on the first alone, or on a row of its own above them."""

    def __init__(self, rows: RowReader) -> None:
        self.rows, self.reading, self.roles = rows, rows.reading, rows.roles
        names = [row.get(self.roles.of.get(Role.GROUP, -1)) for _, row in self.roles.table.rows]
        self.is_on_every_row = any(name is not None and name == below for name, below in pairwise(names))
        self.group = ""
        self.rank: float | None = None
        self.headings: dict[str, Cell] = {}
        self.reading.orders_groups |= Role.GROUP_RANK in self.roles

    def is_heading(self, expert: str, member: Role, across: Mapping[int, str] | None = None) -> bool:
        """Whether the row only names a group, and perhaps ranks it. `across` has the experts who head columns."""
        cell = self.rows.cell(Role.GROUP)
        if cell is None or self.rows.cell(member):
            return False
        self._start(self.reading.name("groups", cell))
        self.headings.setdefault(self.group, cell)
        for column, name in (across or {}).items() or [(self.roles.of.get(Role.GROUP_RANK), expert)]:
            self.rows.put_once(self.reading.group_order, name, self.group, self.rows.at(column))
        return True

    def _start(self, group: str) -> None:
        rank = self.rows.cell(Role.GROUP_RANK)
        self.group, self.rank = group, rank_in(rank.value) if rank else None

    def add_member(self, expert: str, member: str) -> None:
        if Role.GROUP not in self.roles:
            return
        cell, rank = self.rows.cell(Role.GROUP), self.rows.cell(Role.GROUP_RANK)
        has_another_rank = rank is not None and rank_in(rank.value) != self.rank
        if cell:
            self._start(self.reading.name("groups", cell))
        elif member in self.reading.groups or self.is_on_every_row or has_another_rank or not self.group:
            self._start(self.reading.groups.get(member, member))
        first = self.reading.groups.setdefault(member, self.group)
        if first != self.group and cell:
            self.reading.problems.add(
                f"{cell.place()}: {quoted(member)} is in two groups, {quoted(first)} and {quoted(self.group)}. "
                "Keep it in one.",
                f"{member} in two groups",
                cell.address(),
            )
        self.rows.put_once(self.reading.group_order, expert, self.group, rank)

    def check_headings(self) -> None:
        for group, cell in self.headings.items():
            if group not in self.reading.groups.values():
                self.reading.problems.add(
                    f"{cell.place()}: the group {quoted(group)} has no members. Add some, or delete its row."
                )
