"""What a layout found in a file: names, the cells that belong to them, and an account of what it left out.

No number has been given a meaning yet. `list_numbers` does that, in the same way for every layout.
"""

import unicodedata
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace

from opapr_core.formats.cells.vocabulary import Direction
from opapr_core.formats.choices import Choices, Part, Role, is_called
from opapr_core.formats.layouts.mapping import TableMapping
from opapr_core.formats.layouts.sheet_table import Cell
from opapr_core.formats.problems import Problems, in_full
from opapr_core.study.names import normalised
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import listed

ONE_LIST = "Overall"
"""The attribute of a study that weighs one list."""
EXPERT_RANK, ATTRIBUTE_RANK, GROUP_RANK = "Expert rank", "Attribute rank", "Group rank"
EVERYONE = ""
"""Owns the lists that the panel shares: the experts' ranks, and a matrix's values."""
SOLE_EXPERT = "Decision maker"
FACTS_SHEET = "Facts to go by"
"""The second sheet of the workbook that we write for an expert."""


def _spelt(given: str, names: Iterable[str]) -> str:
    matches = [name for name in names if is_called(name, given)]
    return matches[0] if len(matches) == 1 else given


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
    grades: dict[str, str] = field(default_factory=dict)
    """Words such as "good", by alternative, on an attribute that is yet to be ranked."""

    def put(self, owner: str, name: str, cell: Cell | None) -> None:
        if cell is not None:
            self.cells.setdefault(owner, {})[name] = cell

    def keep_only(self, owners: Container[str], names: Container[str]) -> None:
        """Remove the cells of all other owners and names."""
        kept = {owner: {n: cell for n, cell in own.items() if n in names} for owner, own in self.cells.items()}
        self.grades = {name: grade for name, grade in self.grades.items() if name in names}
        self.cells = {owner: own for owner, own in kept.items() if own and owner in owners}


@dataclass(frozen=True)
class Element:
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
    groups: dict[str, str] = field(default_factory=dict)
    """The group of each attribute, or of each item of one list. One that is in no group has its own name here."""
    group_order: Lists = field(default_factory=lambda: Lists(GROUP_RANK))
    orders_groups: bool = False
    mapping: TableMapping | None = None
    """That of the table which was read, or of the first of several. A survey has none."""
    found: list[Part] = field(default_factory=list)
    """Every part of the file that could be read. `picked` is the one that was, unless cells were selected by hand."""
    picked: Part | None = None
    elements: dict[str, Element] = field(default_factory=dict)
    other_names: set[str] = field(default_factory=set)
    """What else the user may name: sheets, the questions of other parts, and the addresses of what is hidden."""
    side_sheets: set[str] = field(default_factory=set)
    """The sheets that were read only for the experts' ranks."""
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
    spellings: dict[tuple[Role, str], tuple[str, Cell]] = field(default_factory=dict)

    def on(self, attribute: str) -> Lists:
        """Return the lists of alternatives on an attribute, which is added if it is new."""
        if attribute not in self.lists:
            self.lists[attribute] = Lists(attribute)
        return self.lists[attribute]

    def name(self, kind: Role, cell: Cell | None) -> str:
        """Return the name in a cell, spelt as where it first appeared."""
        if cell is None:
            return ""
        name = self.problems.name(cell.value, cell.place)
        return self.spellings.setdefault((kind, unicodedata.normalize("NFC", name)), (name, cell))[0]

    def add_element(self, name: str, kind: str, why_not: str, *, is_used: bool) -> None:
        if name not in self.elements or not is_used:
            self.elements[name] = Element(name, kind, why_not, is_used)

    def uses(self, name: str, kind: str, why_not: str = "", *, is_sure: bool = True) -> bool:
        """Return True if this element is to be read. The user overrules `why_not`, which follows "because"."""
        is_ignored = self.choices.ignores(name)
        is_used = not is_ignored and (not why_not or self.choices.keeps(name))
        self.add_element(name, kind, why_not, is_used=is_used)
        if not (is_used or is_ignored):
            sentence = f"The {kind} {in_full(name)} was left out, because {why_not}."
            remarks = self.notes if is_sure else self.doubts
            if sentence not in remarks:
                remarks.append(sentence)
        return is_used

    def offer(self, names: list[str], kind: str) -> None:
        """Let the user leave out these elements."""
        for name in names:
            self.uses(name, kind)

    def apply_choices(self) -> None:
        """Take out what the user names, wherever the layout keeps it, and spell their other names as the file does."""
        names_of_lists = [EXPERT_RANK, ATTRIBUTE_RANK, GROUP_RANK, *self.lists]
        better = {_spelt(given, names_of_lists): way for given, way in self.choices.better.items()}
        self.choices = replace(self.choices, better=better)
        members = self.alternatives if self.groups.keys() <= self.alternatives.keys() else self.lists
        for name, group in self.groups.items():
            if group != name and not self.uses(group, "group"):
                members.pop(name, None)
        for kind, names in (("alternative", self.alternatives), ("attribute", self.lists), ("expert", self.experts)):
            for name in [name for name in names if self.choices.ignores(name)]:
                self.uses(name, kind)
                del names[name]
        self.groups = {name: group for name, group in self.groups.items() if name in members}
        if self.choices.ignore:
            owners = {EVERYONE, *self.experts}
            self.importance.keep_only(owners, self.experts)
            self.attribute_order.keep_only(owners, self.lists)
            self.group_order.keep_only(owners, set(self.groups.values()))
            for lists in self.lists.values():
                lists.keep_only(owners, self.alternatives)

    def passes_over(self, names: list[str], kind: str) -> None:
        """Leave out, under one note, elements that hold nothing to rank."""
        for name in names:
            self.elements.setdefault(
                name, Element(name, kind, "", is_used=False, can_be_used=self.choices.ignores(name))
            )
        if unasked := [quoted(name) for name in names if not self.choices.ignores(name)]:
            self.notes.append(f"These {kind}s were passed over: {listed(unasked, most=8)}.")

    def check_lookalikes(self, places: Mapping[str, Cell], company: Mapping[str, set[str]]) -> None:
        """Ask about names that differ only in case, spacing or a full stop, and never keep the same company."""
        seen: dict[str, str] = {}
        for name in company:
            twin = seen.setdefault(normalised(name), name)
            if twin != name and name in places and not company[twin] & company[name]:
                question = f"is {quoted(name)} the same as {quoted(twin)}?"
                self.problems.add(f"{places[name].place()}: {question} Spell them alike, or clearly apart.")

    def check_spellings(self) -> None:
        """Check the names in the lists, across all of a workbook's sheets or a survey's responses."""
        for group in ([self.attribute_order], [self.group_order], self.lists.values()):
            places: dict[str, Cell] = {}
            company: dict[str, set[str]] = defaultdict(set)
            for lists in group:
                for owner, own in lists.cells.items():
                    for name, cell in own.items():
                        places.setdefault(name, cell)
                        company[name].add(f"{owner}\n{lists.name}")
            self.check_lookalikes(places, company)
