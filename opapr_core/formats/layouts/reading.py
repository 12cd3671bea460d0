"""What a layout found in a file: names, the cells that belong to them, and an account of what it left out.

No number has been given a meaning yet. `scales` does that, in the same way for every layout.
"""

import unicodedata
from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass, field

from opapr_core.formats.cells.vocabulary import Direction
from opapr_core.formats.choices import Choices
from opapr_core.formats.layouts.table import Cell
from opapr_core.formats.readers.sheets import Problems, loosely
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import listed

ONE_LIST = "Overall"
"""The attribute of a study that weighs one list."""
EXPERT_RANK, ATTRIBUTE_RANK = "Expert rank", "Attribute rank"
EVERYONE = ""
"""Owns the lists that the panel shares: the experts' ranks, and a matrix's values."""
SOLE_EXPERT = "Decision maker"


@dataclass(eq=False)
class Lists:
    """Lists of one kind, as cells by owner and then by name. `better` is the direction that the file states.

    `are_values` says that the file holds measurements here, and `are_places` that the cells stand for an order
    which the file gives by position, so that they cannot be scores.
    """

    name: str
    cells: dict[str, dict[str, Cell]] = field(default_factory=dict)
    better: Direction | None = None
    are_values: bool = False
    are_places: bool = False
    seems_upward: bool = False
    """The wording of a question suggests that higher numbers are better."""
    may_be_ratings: bool = False
    """A survey's question has more ties than a ranking would."""
    may_be_weights: bool = False
    """The file calls them importance, which may be ranks or weights."""
    unit: str = ""
    useless: Cell | None = None

    def put(self, owner: str, name: str, cell: Cell | None) -> None:
        if cell is not None:
            self.cells.setdefault(owner, {})[name] = cell

    def keep_only(self, owners: Container[str], names: Container[str]) -> None:
        kept = {owner: {n: cell for n, cell in own.items() if n in names} for owner, own in self.cells.items()}
        self.cells = {owner: own for owner, own in kept.items() if own and owner in owners}


@dataclass(frozen=True)
class Part:
    """A column, row, sheet or question that the user can leave out or take back. `why` it would be left out."""

    name: str
    kind: str
    why: str
    is_used: bool
    can_be_used: bool = True


@dataclass
class Reading:
    """The names are ordered sets. `name_columns` could name a survey's respondents, and `names` does."""

    choices: Choices
    kind: str = ""
    title: str = ""
    experts: dict[str, None] = field(default_factory=dict)
    alternatives: dict[str, None] = field(default_factory=dict)
    lists: dict[str, Lists] = field(default_factory=dict)
    importance: Lists = field(default_factory=lambda: Lists(EXPERT_RANK))
    attribute_order: Lists = field(default_factory=lambda: Lists(ATTRIBUTE_RANK))
    orders_attributes: bool = False
    """Whether the layout has a place for the attributes' order. Without one they tie."""
    parts: dict[str, Part] = field(default_factory=dict)
    unnamed: list[str] = field(default_factory=list)
    """The experts whose names were made up from their rows."""
    name_columns: list[str] = field(default_factory=list)
    names: str = ""
    questions: dict[str, str] = field(default_factory=dict)
    """The attribute that each of a survey's questions was taken to be about."""
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    """These stay with the study, so they name no person."""
    problems: Problems = field(default_factory=Problems)
    spellings: dict[tuple[str, str], tuple[str, Cell]] = field(default_factory=dict)

    def on(self, attribute: str) -> Lists:
        if attribute not in self.lists:
            self.lists[attribute] = Lists(attribute)
        return self.lists[attribute]

    def name(self, kind: str, cell: Cell | None) -> str:
        """The name in a cell, spelt as where it first appeared."""
        if cell is None:
            return ""
        name = self.problems.name(cell.value, cell.place)
        return self.spellings.setdefault((kind, unicodedata.normalize("NFC", name)), (name, cell))[0]

    def ignores(self, name: str) -> bool:
        return any(loosely(name) == loosely(other) for other in self.choices.ignore)

    def takes_back(self, name: str) -> bool:
        return any(loosely(name) == loosely(other) for other in self.choices.keep)

    def uses(self, name: str, kind: str, why_not: str = "", *, is_sure: bool = True) -> bool:
        """Whether to read this part of the file. The user's word overrules `why_not`, which follows "because"."""
        is_ignored = self.ignores(name)
        is_used = not is_ignored and (not why_not or self.takes_back(name))
        if name not in self.parts or not is_used:
            self.parts[name] = Part(name, kind, why_not, is_used)
        if not (is_used or is_ignored):
            sentence = f"The {kind} {quoted(name)} was left out, because {why_not}."
            remarks = self.notes if is_sure else self.doubts
            if sentence not in remarks:
                remarks.append(sentence)
        return is_used

    def offer(self, names: list[str], kind: str) -> None:
        """Let the user leave out these parts."""
        for name in names:
            self.uses(name, kind)

    def drop_ignored(self) -> None:
        """Take out the alternatives, attributes and experts that the user names, wherever the layout keeps them."""
        for kind, names in (("alternative", self.alternatives), ("attribute", self.lists), ("expert", self.experts)):
            for name in [name for name in names if self.ignores(name)]:
                self.uses(name, kind)
                del names[name]
        if self.choices.ignore:
            owners = {EVERYONE, *self.experts}
            self.importance.keep_only(owners, self.experts)
            self.attribute_order.keep_only(owners, self.lists)
            for lists in self.lists.values():
                lists.keep_only(owners, self.alternatives)

    def passes_over(self, names: list[str], kind: str) -> None:
        """Leave out, under one note, parts that hold nothing to rank."""
        for name in names:
            self.parts.setdefault(name, Part(name, kind, "", is_used=False, can_be_used=self.ignores(name)))
        if unasked := [quoted(name) for name in names if not self.ignores(name)]:
            self.notes.append(f"These {kind}s were passed over: {listed(unasked, most=8)}.")

    def lookalikes(self, kind: str, company: dict[str, set[str]]) -> Iterator[str]:
        """Names that differ only in case, spacing or a full stop, and never stand beside the same other name."""
        places = {name: cell for (own, _), (name, cell) in self.spellings.items() if own == kind}
        return _lookalikes(places, company)

    def check_spellings(self) -> None:
        """The same for the names in the lists, across all of a workbook's sheets or a survey's responses."""
        for group in ([self.attribute_order], self.lists.values()):
            places: dict[str, Cell] = {}
            company: dict[str, set[str]] = defaultdict(set)
            for lists in group:
                for owner, own in lists.cells.items():
                    for name, cell in own.items():
                        places.setdefault(name, cell)
                        company[name].add(f"{owner}\n{lists.name}")
            self.problems.extend(_lookalikes(places, company))


def _lookalikes(places: dict[str, Cell], company: dict[str, set[str]]) -> Iterator[str]:
    seen: dict[str, str] = {}
    for name in company:
        twin = seen.setdefault(loosely(name), name)
        if twin != name and name in places and not company[twin] & company[name]:
            question = f"is {quoted(name)} the same as {quoted(twin)}?"
            yield f"{places[name].place()}: {question} Spell them alike, or clearly apart."
