"""What the user says about a file, where the file does not say it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Literal

from opapr_core.formats.cells.numbers import Mark
from opapr_core.formats.readers.sheets import CellRange
from opapr_core.study import StudyError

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


@dataclass(frozen=True)
class Columns:
    """A table as the user describes it: its sheet's position, its header's row, and each column's role."""

    sheet: int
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
    """`ignore` and `keep` name columns, rows, sheets or questions. `better` is by attribute, and overrules `scores`,
    which is None until the user has said whether the lists of alternatives hold scores or ranks.

    In a survey, `names` is the column of names ("" for none), and `about` gives a question's attribute. No
    question is expected on the attributes that are known to be `measured`, and `groups` are a study's known groups.

    `pick` is the number of the part to read. `cells`, selected by hand, overrule it.
    """

    encoding: str | None = None
    ignore: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    scores: bool | None = None
    better: Mapping[str, Way] = field(default_factory=dict)
    decimal: Mark | None = None
    names: str | None = None
    about: Mapping[str, str] = field(default_factory=dict)
    measured: tuple[str, ...] = ()
    columns: Columns | None = None
    pick: int | None = None
    cells: CellRange | None = None
    groups: Mapping[str, Sequence[str]] = field(default_factory=dict)


class ChoiceError(StudyError):
    """The file can be read once the user has said more. `plain` lacks the advice on how to say it to the command."""

    def __init__(self, problems: Iterable[str], advice: str) -> None:
        self.plain = tuple(problems)
        super().__init__([*self.plain[:-1], f"{self.plain[-1]}\n{advice}"])


class DirectionError(ChoiceError):
    """The file does not say which way some numbers run."""


class PickError(ChoiceError):
    """The file has several parts, and none is the obvious one."""


class UnknownLayoutError(ChoiceError):
    """No layout fits the file."""
