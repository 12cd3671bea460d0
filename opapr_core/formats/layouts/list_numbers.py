"""What the numbers of a reading mean: ranks, scores, shares or measured values, and which way they run."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from opapr_core.cache import cached_property
from opapr_core.formats.cells import numbers
from opapr_core.formats.cells.typed_ranks import fits_a_rule_for_ties, is_ranking, is_unknown, rank_in
from opapr_core.formats.choices import Way
from opapr_core.formats.layouts.reading import Lists, Reading
from opapr_core.formats.layouts.sheet_table import Cell
from opapr_core.formats.readers.sheets import Unreadable, as_text
from opapr_core.study.validation.schema import quoted

Kind = Literal["experts", "attributes", "groups", "alternatives"]
Numbered = dict[str, dict[str, float]]
"""By owner, then by name."""
_WRITE_NA = '. For "cannot judge", write N/A'
TIMES_THE_LENGTH = 10
"""A number above this many times its list's length is never a rank without the user's word."""


@dataclass(frozen=True)
class ListNumbers:
    """The numbers in lists of one kind. `size` is the most entries that such a list can have."""

    reading: Reading
    lists: Lists
    kind: Kind
    size: int

    @property
    def name(self) -> str:
        return self.lists.name

    def cells(self) -> Iterator[tuple[str, str, Cell]]:
        return ((owner, name, cell) for owner, own in self.lists.cells.items() for name, cell in own.items())

    @cached_property
    def as_ranks(self) -> Numbered:
        return {
            owner: {name: rank for name, cell in own.items() if (rank := rank_in(cell.value)) is not None}
            for owner, own in self.lists.cells.items()
        }

    @cached_property
    def no_rank(self) -> Cell | None:
        """The first cell whose number is too large for a rank, is 0 or less, or has a unit."""
        for owner, name, cell in self.cells():
            rank = self.as_ranks[owner].get(name)
            if numbers.is_number(cell.value) if rank is None else not 0 < rank <= TIMES_THE_LENGTH * self.size:
                return cell
        return None

    @cached_property
    def looks_odd(self) -> bool:
        """Whether some list cannot be a ranking, or most lists look like ratings."""
        if self.lists.are_places or self.lists.may_be_ratings:
            return self.lists.may_be_ratings
        lists = [list(own.values()) for own in self.as_ranks.values()]
        if not all(is_ranking(own, self.size) for own in lists):
            return True
        is_within_groups = bool(self.reading.groups) and (self.kind == "attributes" or self.is_alone)
        rated = sum(len(own) == self.size and _looks_rated(own) for own in lists if self.kind != "experts")
        return 2 * rated > len(lists) and not is_within_groups

    @cached_property
    def are_shares(self) -> bool:
        """Whether every list of importance adds up to 1 or to 100, and they are not simply rankings."""
        if self.kind == "alternatives" or self.lists.are_places or not (self.looks_odd or self.no_rank):
            return False
        for own in self.lists.cells.values():
            shares = [share or 0 for share in numbers.read_numbers([cell.value for cell in own.values()], ".").values]
            if min(shares) < 0 or not any(abs(sum(shares) / whole - 1) <= 0.021 for whole in (1, 100)):
                return False
        return True

    @property
    def are_weights(self) -> bool:
        """Beside scores or values, a larger "Importance" is likely to count more. Beside ranks, it is a rank."""
        choices, lists = self.reading.choices, self.reading.lists
        has_values = any(own.are_values and choices.better.get(name) != "ranks" for name, own in lists.items())
        return self.lists.may_be_weights and (has_values if choices.scores is None else choices.scores)

    @property
    def chosen_way(self) -> Way | None:
        """The way that the user gave for these lists, or for all lists of alternatives."""
        choices = self.reading.choices
        if self.name in choices.better:
            return choices.better[self.name]
        if self.lists.are_places and not self.lists.seems_upward:
            return None
        if self.lists.better or choices.scores is None:
            return None
        if self.kind == "alternatives":
            return "higher" if choices.scores else "ranks"
        return None if choices.scores or self.are_shares or self.lists.seems_upward else "ranks"

    @property
    def direction_is_unknown(self) -> bool:
        """Whether the file alone does not say which way the numbers run."""
        if self.lists.better or self.lists.are_places or self.are_shares or self.are_weights:
            return False
        return self.lists.are_values or self.no_rank is not None

    @property
    def way(self) -> Way | None:
        if told := self.chosen_way or self.lists.better:
            return told
        if self.are_shares or self.are_weights or self.lists.seems_upward:
            return "higher"
        return None if self.direction_is_unknown else "ranks"

    @property
    def is_ranks_by_default(self) -> bool:
        is_stated = self.chosen_way or self.lists.better or self.lists.are_places
        return bool(self.lists.cells) and self.way == "ranks" and not is_stated

    @property
    def may_be_measured(self) -> bool:
        """Whether the numbers are values of an attribute, provided that all who give them give the same."""
        is_named = self.name in self.reading.choices.better and not self.lists.are_places
        return self.kind == "alternatives" and self.way != "ranks" and (self.lists.are_values or is_named)

    @property
    def are_scores(self) -> bool:
        """Whether these are marks given one at a time, so that a blank is "cannot judge" and not a last place."""
        is_a_ranking = self.way == "ranks" or self.lists.are_places or (self.lists.seems_upward and not self.chosen_way)
        return self.kind == "alternatives" and not is_a_ranking

    def unjudged(self, owner: str) -> list[str]:
        """Return the alternatives that an owner cannot judge: those marked so, and those that they did not score."""
        cells = self.lists.cells.get(owner, {})
        names = self.reading.alternatives if self.are_scores else cells
        return [name for name in names if name not in cells or is_unknown(cells[name].value)]

    def subject(self, owner: str, name: str) -> str:
        noun = "rank" if self.way == "ranks" else "number"
        if self.kind == "experts":
            return f"the {noun} of the expert {quoted(name)}"
        on = f" on {quoted(self.name)}" if self.kind == "alternatives" and not self.is_alone else ""
        return (f"the {noun} that {quoted(owner)} gives" if owner else "the value of") + f" {quoted(name)}{on}"

    @property
    def is_alone(self) -> bool:
        """Whether these are the lists of a study that weighs one list."""
        return self.kind == "alternatives" and len(self.reading.lists) == 1 and not self.lists.are_values

    def ranks(self) -> Numbered:
        """Return the cells as ranks. What is wrong with one goes to the reading's problems."""
        for owner, name, cell in self.cells():
            rank = self.as_ranks[owner].get(name)
            if (rank is None or rank <= 0) and not is_unknown(cell.value):
                message = f"{cell.place()}: {self.subject(owner, name)} {_complaint(cell.value)}"
                self.reading.problems.add(message, "no rank", cell.address())
        return self.as_ranks

    def values(self, mark: numbers.Mark | None) -> tuple[Numbered, str]:
        """Return the cells as values or scores, and their unit."""
        entries = [entry for entry in self.cells() if not is_unknown(entry[2].value)]
        read = numbers.read_numbers([cell.value for _, _, cell in entries], mark, self.lists.unit)
        found: Numbered = {owner: {} for owner in self.lists.cells}
        for n, (owner, name, cell) in enumerate(entries):
            value = read.values[n]
            if n in read.problems and not read.unit:
                value = rank_in(cell.value)
            if value is not None:
                found[owner][name] = value
            elif n in read.two_ways:
                either = " or ".join(f"{option:,.10g}".replace(",", "") for option in read.two_ways[n].values())
                self._fault(owner, name, cell, f"could be {either}. Write it without a thousands separator")
            else:
                self._fault(
                    owner,
                    name,
                    cell,
                    read.problems.get(n, "is not a number") + ("" if numbers.is_number(cell.value) else _WRITE_NA),
                )
        return found, read.unit

    def _fault(self, owner: str, name: str, cell: Cell, complaint: str) -> None:
        shown = quoted(as_text(cell.value))
        message = f"{cell.place()}: {self.subject(owner, name)}, {shown}, {complaint}."
        self.reading.problems.add(message, " ".join(complaint.split()[:2]), cell.address())


def _looks_rated(ranks: list[float]) -> bool:
    """Return True if a whole list fits no way of numbering ties, or puts many entries on a short scale."""
    return not fits_a_rule_for_ties(ranks) or (len(ranks) >= 10 and 1 < len(set(ranks)) <= min(len(ranks) / 2, 7))


def _complaint(value: object) -> str:
    if isinstance(value, Unreadable):
        return f"is {value.what}."
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return f"is a date or time ({as_text(value)}). Format the cell as a number, and type it again."
    if (number := rank_in(value)) is not None:
        return f"must be above 0, not {number:g}. Rank 1 is best."
    if numbers.is_number(value):
        return f"is {quoted(value)}, which is a value, not a rank."
    return f"must be a number, not {quoted(as_text(value))}{_WRITE_NA}."


def _hidden_places(reading: Reading, lists: Lists) -> int:
    """Return how many hidden rows or columns may have held a place in each of these lists."""
    cells = list(next(iter(lists.cells.values()), {}).values())
    runs_across = len({cell.row for cell in cells}) == 1
    kind = "hidden column" if runs_across else "hidden row"
    return sum(element.kind == kind and not element.is_used for element in reading.elements.values())


def scales_of(reading: Reading) -> list[ListNumbers]:
    """Return the ranks of the experts, of the attributes and of any groups, and then each attribute's lists."""

    def scale(lists: Lists, kind: Kind, size: int) -> ListNumbers:
        left_out = len(reading.choices.ignore) + _hidden_places(reading, lists)  # which still take their places
        return ListNumbers(reading, lists, kind, size + left_out)

    groups = len(set(reading.groups.values()))
    return [
        scale(reading.importance, "experts", len(reading.experts)),
        scale(reading.attribute_order, "attributes", len(reading.lists)),
        *([scale(reading.group_order, "groups", groups)] if reading.group_order.cells else []),
        *(scale(lists, "alternatives", len(reading.alternatives)) for lists in reading.lists.values()),
    ]


def two_way_cell(scales: list[ListNumbers]) -> Cell | None:
    """Return a value such as "1,240", if neither its column nor the file shows whether it is in thousands."""
    columns = [[cell for _, _, cell in scale.cells()] for scale in scales if scale.way != "ranks"]
    if numbers.decimal_mark(list({cell.value for cells in columns for cell in cells})):
        return None
    return next((cells[n] for cells in columns for n in numbers.read_numbers([c.value for c in cells]).two_ways), None)
