"""The one reader of tables. It follows a mapping, guesses nothing, and names each cell that does not fit."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.numbers import is_missing
from opapr_core.formats.cells.typed_ranks import rank_in, ranks_in
from opapr_core.formats.choices import AXES, Role
from opapr_core.formats.layouts.attribute_facts import key_of
from opapr_core.formats.layouts.mapping import Extra, TableMapping
from opapr_core.formats.layouts.reading import EVERYONE, ONE_LIST, Lists, Reading
from opapr_core.formats.layouts.sheet_table import Cell
from opapr_core.formats.readers.sheets import Row, as_text, column_letters
from opapr_core.study.validation.schema import quoted

Cells = Mapping[Role, Cell]
"""The cells of one row that have a role, or the cells that describe one column's attribute."""


class TableReader:
    """Adds one table to a reading. `owner` is the expert, if the table names none."""

    def __init__(self, reading: Reading, mapping: TableMapping, owner: str) -> None:
        self.reading, self.mapping, self.table = reading, mapping, mapping.table
        self.latest = {Role.EXPERT: owner, Role.ATTRIBUTE: ONE_LIST, Role.ALTERNATIVE: ""}
        self.latest |= dict.fromkeys(mapping.name_columns.values(), "")
        self.first_rows: dict[tuple[str, ...], int] = {}
        self.groups = _GroupReader(reading, mapping)
        self.headings = self._read_headings()

    def read(self) -> None:
        """Read every row, and then what the table says of the attributes in its headings."""
        reading, mapping = self.reading, self.mapping
        roles = {*mapping.roles, *mapping.fact_rows.values(), *mapping.nearby_facts}
        reading.orders_attributes |= not roles.isdisjoint((Role.ATTRIBUTE_RANK, Role.ATTRIBUTE_WEIGHT))
        reading.orders_groups |= Role.GROUP_RANK in roles
        fact_rows: dict[str, dict[Role, tuple[int, Row]]] = defaultdict(dict)
        for position, (number, row) in enumerate(self.table.rows, 1):
            cells = {role: Cell(row[c], self.table, number, c) for role, c in mapping.roles.items() if c in row}
            if self._is_left_out(mapping.extra_rows.get(number), "row"):
                self.groups.move_to(cells)
                if mapping.headings is Role.ATTRIBUTE and Role.EXPERT in cells and Role.ALTERNATIVE in cells:
                    self._name(Role.EXPERT, number, cells, position)  # the next rows may continue this name
            elif role := mapping.fact_rows.get(number):
                expert = reading.name(Role.EXPERT, cells.get(Role.EXPERT)) or self.latest[Role.EXPERT]
                fact_rows[expert][role], self.latest[Role.EXPERT] = (number, row), expert
                self._add_expert(expert, cells)
                reading.uses(as_text(row.get(mapping.innermost)) or f"Row {number}", "row")
            else:
                self._read_row(number, row, cells, position)
        if mapping.headings is Role.ATTRIBUTE:
            for expert in dict.fromkeys(names[0] for names in self.first_rows):
                self._describe_headings(expert, fact_rows[""] | fact_rows[expert])
        self.groups.check_all_have_members()
        self._check_spellings()

    def _is_left_out(self, extra: Extra | None, kind: str) -> bool:
        """Return True for a row or column that is not to be read, and account for it in the reading."""
        if extra is not None:
            self.reading.uses(extra.name, kind, extra.why, is_sure=extra.is_sure)
        return extra is not None and not extra.is_kept_by_user

    def _read_headings(self) -> dict[int, str]:
        """Return the name over each column of numbers. A long table's one column has none."""
        reading, mapping, table = self.reading, self.mapping, self.table
        names: dict[int, str] = {}
        for column in table.columns:
            label, cell = table.label(column), Cell(table.header.get(column), table, table.number, column)
            if self._is_left_out(mapping.extra_columns.get(column), "column"):
                continue
            if column not in table.header:
                self._check_headless(column)
            elif column in mapping.columns and not mapping.headings:
                reading.passes_over([label], "column")
            elif reading.uses(label, "column") and column in mapping.columns and mapping.headings:
                name = reading.name(mapping.headings, cell)
                if twins := [column_letters(other) for other, earlier in names.items() if earlier == name]:
                    message = f"{cell.place()}: {quoted(name)} already heads column {twins[0]}."
                    reading.problems.add(message, "twin", cell.address())
                names[column] = name
        if mapping.headings is Role.ALTERNATIVE:
            reading.alternatives |= dict.fromkeys(names.values())
        return names if mapping.headings else {mapping.roles.get(Role.RANK, mapping.roles.get(Role.SCORE, -1)): ""}

    def _check_headless(self, column: int) -> None:
        """Pass over a column without a heading that holds remarks or numbers the rows. Other numbers have slipped."""
        table, ranks = self.table, ranks_in(self.table.values(column))
        numbers_the_rows = column < min(table.header) and ranks == sorted(set(ranks))
        if not ranks or numbers_the_rows or self.reading.choices.ignores(table.label(column)):
            self.reading.passes_over([table.label(column)], "column")
            return
        for cell in filter(None, (table.cell(number, row, column) for number, row in table.rows)):
            message = f"{cell.place()} holds {quoted(as_text(cell.value))}, but its column has no heading."
            self.reading.problems.add(message, "no heading", cell.address())

    def _name(self, role: Role, number: int, cells: Cells, position: int) -> str:
        """Return the row's name in this role. In all but the last column of names, a blank continues the row above."""
        if role not in self.mapping:
            return self.latest[role]
        name, columns = self.reading.name(role, cells.get(role)), self.mapping.name_columns
        if not name and list(columns.values()) == [Role.EXPERT]:
            name = f"Respondent {position}"
        elif not name and (role is Role.EXPERT or self.mapping.roles[role] < max(columns)):
            name = self.latest[role]
        if not name:
            cell = Cell(None, self.table, number, self.mapping.roles[role])
            message = f"{cell.place()} is blank, but the row needs an {role.word}."
            self.reading.problems.add(message, f"no {role.word}", cell.address())
        self.latest[role] = name
        return name

    def _is_new(self, number: int, names: Mapping[Role, str]) -> bool:
        """Return True if no earlier row had these names."""
        earlier = self.first_rows.setdefault(tuple(names.values()), number)
        if earlier != number:
            *others, last = (quoted(names[role]) for role in AXES if role in self.mapping)
            cell = Cell(None, self.table, number, self.mapping.innermost)
            first = self.table.sheet.place(earlier, cell.column)
            subject = f"{others[0]} already has" if others else "there is already"
            message = f"{cell.place()}: {subject} a row for {last}. See {first[0].lower()}{first[1:]}."
            self.reading.problems.add(message, "repeated", cell.address())
        return earlier == number

    def _read_row(self, number: int, row: Row, cells: Cells, position: int) -> None:
        """Put each of the row's numbers in the list of its expert and attribute."""
        reading, mapping, across = self.reading, self.mapping, self.mapping.headings
        expert = self._name(Role.EXPERT, number, cells, position)
        member = Role.ATTRIBUTE if Role.ATTRIBUTE in mapping else Role.ALTERNATIVE
        experts = self.headings if across is Role.EXPERT else {mapping.roles.get(Role.GROUP_RANK, -1): expert}
        for name in experts.values():
            self._add_expert(name, cells)
        if Role.GROUP in cells and member not in cells and mapping.innermost not in row:
            self.groups.add_heading(cells, {name: self.table.cell(number, row, c) for c, name in experts.items()})
            return
        names = {Role.EXPERT: expert} | {role: self._name(role, number, cells, position) for role in AXES[1:]}
        if not all(names[role] for role in mapping.name_columns.values()) or not self._is_new(number, names):
            return
        if across is not Role.ALTERNATIVE:
            reading.alternatives[names[Role.ALTERNATIVE]] = None
        for name in experts.values() if across is not Role.ATTRIBUTE else ():
            self._describe(name, names[Role.ATTRIBUTE], cells)
            self.groups.add_member(name, names[member], cells)
        triple, place = list(names.values()), AXES.index(across) if across else None
        for column, heading in self.headings.items():
            if place is not None:
                triple[place] = heading
            expert, attribute, alternative = triple
            lists, cell = reading.on(attribute), self.table.cell(number, row, column)
            if (column if across is Role.ATTRIBUTE else number) not in mapping.graded:
                lists.put(EVERYONE if mapping.holds_values else expert, alternative, cell)
            elif cell and not is_missing(cell.value):
                lists.grades[alternative] = " ".join(as_text(cell.value).split())

    def _add_expert(self, expert: str, cells: Cells) -> None:
        """Add an expert, with the rank or the share that the row gives them."""
        if expert:
            self.reading.experts[expert] = None
            rank = cells.get(Role.EXPERT_RANK) or cells.get(Role.EXPERT_WEIGHT)
            _put_once(self.reading, self.reading.importance, EVERYONE, expert, rank)
        if Role.EXPERT_WEIGHT in cells:
            self.reading.importance.better = "higher"

    def _describe_headings(self, expert: str, rows: Mapping[Role, tuple[int, Row]]) -> None:
        """Read what these rows say of the attribute over each column, for one expert."""
        for column in self.mapping.columns:
            cells = {role: cell for role, entry in rows.items() if (cell := self.table.cell(*entry, column))}
            if column in self.headings:
                self._describe(expert, self.headings[column], cells)
                self.groups.add_member(expert, self.headings[column], cells)
            else:
                self.groups.move_to(cells)

    def _describe(self, expert: str, attribute: str, own_cells: Cells) -> None:
        """Read an attribute's importance, direction, unit and useless value."""
        reading, lists, key = self.reading, self.reading.on(attribute), key_of(attribute)
        cells = {role: facts[key] for role, facts in self.mapping.nearby_facts.items() if key in facts} | {**own_cells}
        importance = cells.get(Role.ATTRIBUTE_WEIGHT) or cells.get(Role.ATTRIBUTE_RANK)
        _put_once(reading, reading.attribute_order, expert, attribute, importance)
        if Role.ATTRIBUTE_WEIGHT in cells:
            reading.attribute_order.better = "higher"
        if Role.SCORE in self.mapping:
            lists.better = lists.better or "higher"
        if (cell := cells.get(Role.BETTER)) and attribute not in reading.choices.better:
            direction = known.stated_direction_in(cell.value)
            if direction is None:
                message = f'{cell.place()}: {quoted(as_text(cell.value))} is no direction. Write "max" or "min".'
                reading.problems.add(message, "no direction", cell.address())
            elif lists.better not in (None, direction):
                reading.problems.add(f"{cell.place()}: {quoted(attribute)} runs the other way above.")
            lists.better = direction
        if self.mapping.holds_values or Role.BETTER in cells:
            lists.are_values, lists.useless = True, lists.useless or cells.get(Role.USELESS)
            lists.unit = lists.unit or (as_text(cells[Role.UNIT].value) if Role.UNIT in cells else "")

    def _check_spellings(self) -> None:
        """Ask about names that differ only in case or spacing, and never stand beside the same other names."""
        for position, role in enumerate(AXES):
            company: dict[str, set[str]] = defaultdict(set)
            for names in self.first_rows if role in self.mapping else ():
                company[names[position]].add("\n".join(names[:position] + names[position + 1 :]))
            places = {name: cell for (kind, _), (name, cell) in self.reading.spellings.items() if kind is role}
            self.reading.check_lookalikes(places, company)


class _GroupReader:
    """Reads groups, each of which is named beside all its members, beside the first, or on a row of its own."""

    def __init__(self, reading: Reading, mapping: TableMapping) -> None:
        table, rows = mapping.table, [n for n, role in mapping.fact_rows.items() if role is Role.GROUP]
        names = [dict(table.rows)[rows[0]].get(column) for column in mapping.columns] if rows else []
        if Role.GROUP in mapping and mapping.headings is not Role.ATTRIBUTE:
            (names,) = table.down([mapping.roles[Role.GROUP]])
        self.reading, self.has_groups = reading, bool(names)
        self.is_always_named = any(name is not None and name == after for name, after in pairwise(names))
        self.group = ""
        self.rank: float | None = None
        self.headings: dict[str, Cell] = {}

    def move_to(self, cells: Cells, unnamed: str = "") -> None:
        """Enter the group that these cells name, if they name one, or else the group `unnamed`."""
        if group := self.reading.name(Role.GROUP, cells.get(Role.GROUP)) or unnamed:
            self.group, self.rank = group, _rank_of_group(cells)

    def add_heading(self, cells: Cells, ranks: Mapping[str, Cell | None]) -> None:
        """Read a row that only names a group. `ranks` has each expert's rank of that group."""
        self.move_to(cells)
        self.headings.setdefault(self.group, cells[Role.GROUP])
        for expert, rank in ranks.items():
            _put_once(self.reading, self.reading.group_order, expert, self.group, rank)

    def add_member(self, expert: str, member: str, cells: Cells) -> None:
        """Put an attribute or an item in its group. One that is in none is a group of its own."""
        if not self.has_groups:
            return
        reading, has_another_rank = self.reading, Role.GROUP_RANK in cells and _rank_of_group(cells) != self.rank
        continues = self.group and not (member in reading.groups or self.is_always_named or has_another_rank)
        self.move_to(cells, "" if continues else reading.groups.get(member, member))
        first = reading.groups.setdefault(member, self.group)
        if first != self.group and (cell := cells.get(Role.GROUP)):
            both = f"{quoted(first)} and {quoted(self.group)}"
            message = f"{cell.place()}: {quoted(member)} is in two groups, {both}. Keep it in one."
            reading.problems.add(message, f"{member} in two groups", cell.address())
        _put_once(reading, reading.group_order, expert, self.group, cells.get(Role.GROUP_RANK))

    def check_all_have_members(self) -> None:
        """Name each group that has a row of its own and nothing under it."""
        for group, cell in self.headings.items():
            if group not in self.reading.groups.values():
                message = f"{cell.place()}: the group {quoted(group)} has no members. Add some, or delete its row."
                self.reading.problems.add(message)


def _rank_of_group(cells: Cells) -> float | None:
    return rank_in(cells[Role.GROUP_RANK].value) if Role.GROUP_RANK in cells else None


def _put_once(reading: Reading, lists: Lists, owner: str, name: str, cell: Cell | None) -> None:
    """Add a rank that may be repeated on many rows, where it must always be the same."""
    earlier = lists.cells.get(owner, {}).get(name)
    if earlier is None:
        lists.put(owner, name, cell)
    elif cell and (rank_in(cell.value) or cell.value) != (rank_in(earlier.value) or earlier.value):
        here, above = as_text(cell.value), as_text(earlier.value)
        message = f"{cell.place()}: {quoted(name)} has rank {here} here, but {above} above."
        reading.problems.add(message, f"two of {lists.name}", cell.address())
