"""What the tables with a row for each expert, attribute or alternative have in common."""

from collections import defaultdict

from opapr_core.formats.cells.typed_ranks import rank_in
from opapr_core.formats.cells.vocabulary import Direction, says_importance, stated_direction_in
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.column_roles import Roles
from opapr_core.formats.layouts.reading import EVERYONE, Lists, Reading
from opapr_core.formats.layouts.sheet_table import Cell
from opapr_core.formats.readers.sheets import Row, as_text
from opapr_core.study.validation.schema import quoted


def stated_direction(reading: Reading, cell: Cell) -> Direction | None:
    """The direction in a cell that is there to hold one."""
    direction = stated_direction_in(cell.value)
    if direction is None:
        message = f'{cell.place()}: {quoted(as_text(cell.value))} is no direction. Write "max" or "min".'
        reading.problems.add(message, "no direction", cell.address())
    return direction


class RowReader:
    """Reads the names at the start of each row, and the ranks and facts that go with them."""

    def __init__(self, reading: Reading, roles: Roles) -> None:
        self.reading, self.roles = reading, roles
        self.number = 0
        self.row: Row = {}
        self.latest: dict[Role, str] = {}
        self.seen: dict[tuple[str, ...], int] = {}
        reading.orders_attributes |= roles.any_of(Role.ATTRIBUTE_RANK, Role.ATTRIBUTE_WEIGHT) is not None
        if Role.ATTRIBUTE_RANK in roles and not roles.is_told:
            reading.attribute_order.may_be_weights = says_importance(roles.table.label(roles.of[Role.ATTRIBUTE_RANK]))
        for role, lists in ((Role.EXPERT_WEIGHT, reading.importance), (Role.ATTRIBUTE_WEIGHT, reading.attribute_order)):
            lists.better = "higher" if role in roles else lists.better

    def move_to(self, number: int, row: Row) -> None:
        self.number, self.row = number, row

    def cell(self, *roles: Role) -> Cell | None:
        return self.at(self.roles.any_of(*roles))

    def at(self, column: int | None) -> Cell | None:
        return self.roles.table.cell(self.number, self.row, column)

    def name(self, role: Role, default: str = "", *, continues: bool = False) -> str:
        """The row's name in this role. Where it `continues`, a blank stands for the name above."""
        if role not in self.roles:
            return default
        kind = role.name.lower()
        name = self.reading.name(f"{kind}s", self.cell(role)) or (self.latest.get(role, "") if continues else "")
        if not name:
            cell = Cell(None, self.roles.table, self.number, self.roles.of[role])
            message = f"{cell.place()} is blank, but the {self.roles.table.kinds[1]} needs an {kind}."
            self.reading.problems.add(message, f"no {kind}", cell.address())
        self.latest[role] = name
        return name

    def is_new(self, role: Role, *names: str) -> bool:
        """Whether no earlier row had these names, of which the last is in this role."""
        earlier = self.seen.setdefault(names, self.number)
        if earlier != self.number:
            table, (*others, last) = self.roles.table, map(quoted, names)
            subject = f"{others[0]} already has" if others else "there is already"
            where, first = (table.place(number, self.roles.of[role]) for number in (self.number, earlier))
            self.reading.problems.add(
                f"{where}: {subject} a {table.kinds[1]} for {last}. See {first[0].lower()}{first[1:]}.",
                "repeated",
                Cell(None, table, self.number, self.roles.of[role]).address(),
            )
        return earlier == self.number

    def put_once(self, lists: Lists, owner: str, name: str, cell: Cell | None) -> None:
        """A rank that may be repeated on many rows."""
        earlier = lists.cells.get(owner, {}).get(name)
        if earlier is None:
            lists.put(owner, name, cell)
        elif cell and (rank_in(cell.value) or cell.value) != (rank_in(earlier.value) or earlier.value):
            here, above = as_text(cell.value), as_text(earlier.value)
            message = f"{cell.place()}: {quoted(name)} has rank {here} here, but {above} above."
            self.reading.problems.add(message, f"two of {lists.name}", cell.address())

    def add_expert(self, expert: str) -> None:
        self.reading.experts[expert] = None
        self.put_once(self.reading.importance, EVERYONE, expert, self.cell(Role.EXPERT_RANK, Role.EXPERT_WEIGHT))

    def add_attribute(self, expert: str, attribute: str) -> Lists:
        lists, rank = self.reading.on(attribute), self.cell(Role.ATTRIBUTE_RANK, Role.ATTRIBUTE_WEIGHT)
        self.put_once(self.reading.attribute_order, expert, attribute, rank)
        if cell := self.cell(Role.BETTER):
            direction = stated_direction(self.reading, cell)
            if lists.better not in (None, direction):
                self.reading.problems.add(f"{cell.place()}: {quoted(attribute)} runs the other way above.")
            lists.better, lists.are_values = direction, True
            lists.unit = lists.unit or as_text(self.row.get(self.roles.of.get(Role.UNIT, -1)))
            lists.useless = lists.useless or self.cell(Role.USELESS)
        return lists

    def check_spellings(self, *kinds: str) -> None:
        """`kinds` are those of the names that were given to `is_new`."""
        for position, kind in enumerate(kinds):
            company: dict[str, set[str]] = defaultdict(set)
            for names in self.seen:
                company[names[position]].add("\n".join(names[:position] + names[position + 1 :]))
            for problem in self.reading.lookalikes(kind, company):
                self.reading.problems.add(problem)
