"""What the user says about a file, where the file does not say it."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Literal, NamedTuple, Self

from opapr_core.formats.cells.numbers import Mark
from opapr_core.formats.problems import in_full
from opapr_core.formats.readers.sheets import CellRange
from opapr_core.study import StudyError
from opapr_core.study.names import normalised
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import listed

Way = Literal["higher", "lower", "ranks"]
"""Which way a list's numbers run: values or scores with a direction, or ranks."""


class Role(Enum):
    """What a column of a table holds. The value says it to the user."""

    EXPERT = "Names of experts"
    EXPERT_RANK = "The expert's rank (1 counts most)"
    EXPERT_WEIGHT = "The expert's share (larger counts more)"
    GROUP = "Names of groups"
    GROUP_RANK = "The group's rank (1 matters most)"
    ATTRIBUTE = "Names of attributes"
    ATTRIBUTE_RANK = "The attribute's rank (1 matters most)"
    ATTRIBUTE_WEIGHT = "The attribute's weight (larger matters more)"
    ALTERNATIVE = "Names of alternatives"
    RANK = "The alternative's rank (1 is best)"
    SCORE = "The alternative's score (higher is better)"
    ITEM = "Numbers for what the heading names"
    ONE_EXPERT = "Ranks by the expert that the heading names"
    BETTER = "Which way is better"
    UNIT = "The unit"
    USELESS = "The useless value"
    NOTHING = "Leave out"

    __hash__ = object.__hash__  # Enum's own is slow, and a large table looks up millions of roles

    @property
    def word(self) -> str:
        """What the user calls one of the names in this role, as in `--rows expert`."""
        return self.name.lower()


AXES = Role.EXPERT, Role.ATTRIBUTE, Role.ALTERNATIVE
"""The three names that each number has."""


class Arrangement(NamedTuple):
    """What a table's columns of names are, from left to right, and what its headings are, if they are names."""

    rows: tuple[Role, ...]
    columns: Role | None

    @classmethod
    def parse(cls, rows: str | Iterable[str], columns: str | Iterable[str] | None) -> Self:
        """Return the arrangement for words such as "expert,alternative" and "attribute". Raises `StudyError`."""
        roles = {role.word: role for role in (*AXES, Role.GROUP)}
        down, across = (
            ",".join([given] if isinstance(given, str) else map(str, given or ())) for given in (rows, columns)
        )
        words = [word.lower().removesuffix("s") for word in f"{down},{across}".replace(",", " ").split()]
        if unknown := [word for word in words if word not in roles]:
            raise StudyError(f"Rows and columns can be {listed(list(roles), 'or')}, but not {quoted(unknown[0])}.")
        if twice := [word for word in roles if words.count(word) > 1]:
            raise StudyError(f"The {twice[0]}s can stand in only one place: in one column, or in the headings.")
        count = len(down.replace(",", " ").split())
        if words[count + 1 :] or words[count:] == ["group"]:
            raise StudyError(
                "The headings are one thing: expert, attribute or alternative. A row of groups above the attributes' "
                "headings is read without being asked for."
            )
        return cls(tuple(map(roles.__getitem__, words[:count])), roles[words[count]] if words[count:] else None)

    @property
    def axes(self) -> tuple[Role, ...]:
        """The roles of the rows and then of the columns, without groups."""
        return tuple(role for role in (*self.rows, self.columns) if role in AXES)

    def with_axes(self, axes: Sequence[Role]) -> Self:
        """Return the arrangement with these roles in the places of its `axes`."""
        new = dict(zip(self.axes, axes, strict=True))
        return type(self)(tuple(new.get(role, role) for role in self.rows), new[self.columns] if self.columns else None)

    @property
    def flags(self) -> str:
        """The flags that say this, as in "--rows expert,alternative --columns attribute"."""
        given = {"rows": ",".join(role.word for role in self.rows), "columns": self.columns and self.columns.word}
        return " ".join(f"--{flag} {words}" for flag, words in given.items() if words)

    @property
    def words(self) -> str:
        """The same in words, as in "a row for each expert, and a column for each alternative"."""
        columns = f", and a column for each {self.columns.word}" if self.columns else ""
        return f"a row for each {listed([role.word for role in self.rows])}{columns}"


USUAL_ARRANGEMENTS = (
    Arrangement((Role.EXPERT,), Role.ALTERNATIVE),
    Arrangement((Role.ALTERNATIVE,), Role.ATTRIBUTE),
    Arrangement((Role.EXPERT, Role.ALTERNATIVE), Role.ATTRIBUTE),
    Arrangement((Role.EXPERT, Role.ATTRIBUTE), Role.ALTERNATIVE),
    Arrangement(AXES, None),
)
"""Those to offer for a table that nothing was made of."""


def is_called(name: str, given: str) -> bool:
    """Return True if the user means this name. They may give it as any message printed it, even cut short."""
    printed = (name, in_full(name)[1:-1], quoted(name)[1:-1])
    return name == given or (bool(normalised(given)) and normalised(given) in map(normalised, printed))


@dataclass(frozen=True)
class Columns:
    """A table as the user describes it: its header's row, or 0 if it has none, and each column's role."""

    header: int
    roles: Mapping[int, Role]


@dataclass(frozen=True)
class Part:
    """A table, a ranking question, or several that make one study. `number` counts from 1, and is what is picked."""

    number: int
    description: str
    ranges: tuple[CellRange, ...]


@dataclass(frozen=True)
class Choices:
    """What the user has said about a file, and what the study that it is meant for already knows."""

    encoding: str | None = None
    ignore: tuple[str, ...] = ()
    """The columns, rows, sheets or questions to leave out. `keep` takes back those that would be left out."""
    keep: tuple[str, ...] = ()
    scores: bool | None = None
    """Whether the lists of alternatives hold scores or ranks. `better`, which is by attribute, overrules it."""
    better: Mapping[str, Way] = field(default_factory=dict)
    decimal: Mark | None = None
    pick: int | None = None
    """The number of the part to read. `cells` overrule it."""
    cells: CellRange | None = None
    rows: tuple[Role, ...] = ()
    """With `columns`, an `Arrangement` or a half of one. `roles`, which are given column by column, overrule both."""
    columns: Role | None = None
    roles: Columns | None = None
    names: str | None = None
    """A survey's column of names, or "" for none. `about` has the attribute that a question is about."""
    about: Mapping[str, str] = field(default_factory=dict)
    known: Mapping[Role, Collection[str]] = field(default_factory=dict)
    """The study's own names. A survey needs no question on its `measured` attributes, and may have its `groups`."""
    measured: tuple[str, ...] = ()
    groups: Mapping[str, Sequence[str]] = field(default_factory=dict)
    is_pasted: bool = False
    """The table is to be edited, so names without numbers stay."""
    is_returned: bool = False
    """The file is to be merged into a study, which alone can tell whether a blank matters. No order is no tie."""

    @property
    def is_arranged(self) -> bool:
        """Whether the user has said anything of what the rows and columns are."""
        return bool(self.rows or self.columns or self.roles)

    def ignores(self, name: str) -> bool:
        """Return True if the user has left out what has this name."""
        return any(is_called(name, given) for given in self.ignore)

    def keeps(self, name: str) -> bool:
        """Return True if the user has taken back what has this name, or has given it a direction."""
        return any(is_called(name, given) for given in (*self.keep, *self.better)) and not self.ignores(name)

    def knows(self, name: str) -> bool:
        """Return True if the study has an expert, an attribute or an alternative of this name."""
        return any(name in names for names in self.known.values())

    def count_known(self, role: Role, names: Iterable[str]) -> int:
        """Count the names that are known to have this role. What has been given a direction is an attribute."""
        known = {*map(normalised, [*self.known.get(role, ()), *(self.better if role is Role.ATTRIBUTE else ())])}
        return sum(normalised(name) in known for name in names) if known else 0

    def flags(self, sheet_names: Sequence[str]) -> str:
        """Return the command's flags for these choices."""
        flags = [f"--encoding {self.encoding}" if self.encoding else "", f"--pick {self.pick}" if self.pick else ""]
        if self.cells:
            on_sheet = in_full(f"{sheet_names[self.cells.sheet]}!{self.cells.label}")
            flags.append(f"--cells {on_sheet if len(sheet_names) > 1 else self.cells.label}")
        flags += [
            Arrangement(self.rows, self.columns).flags,
            {True: "--scores", False: "--ranks", None: ""}[self.scores],
        ]
        named = [*(("ignore", n) for n in self.ignore), *(("keep", n) for n in self.keep)]
        named += [(way, name) for name, way in self.better.items()]
        return " ".join(filter(None, [*flags, *(f"--{flag} {in_full(name)}" for flag, name in named)]))


class ChoiceError(StudyError):
    """The file can be read once the user has said more. `plain` lacks the advice on how to say it to the command."""

    def __init__(self, problems: Iterable[str], advice: str = "") -> None:
        self.plain, self.advice = tuple(problems), advice
        super().__init__([*self.plain[:-1], f"{self.plain[-1]}\n{advice}".strip()])


class DirectionError(ChoiceError):
    """The file does not say which way some numbers run."""


class PickError(ChoiceError):
    """The file has several parts, and none is the obvious one."""


class UnknownLayoutError(ChoiceError):
    """No mapping that was tried makes a study of the file."""
