"""What an expert can say about one utility curve: answers to lotteries, and statements (Examples 1 to 3).

A response speaks of levels. Once an edit changes what those levels stand for, the response carries a note of their
earlier `Meaning`, by which `placement` finds its levels on the list as it is now.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, ClassVar, Literal, Self, get_args

from pydantic import Field

from opapr_core.study.fields import Count, Flag, Number, Text, Value

Choice = Literal["sure", "gamble", "same", "skip"]
Relation = Literal["<=", "=", ">="]
Amount = Annotated[Number, Field(ge=-1e6, le=1e6)]
Lottery = tuple[tuple[Count, Annotated[Number, Field(ge=0, le=1)]], ...]
"""Pairs of a level and its probability."""

SAME_WITHIN = 0.025
"""The answer `same` puts the point of indifference within this distance of p."""

ALWAYS = {"always": True}


@dataclass(frozen=True)
class Meaning(Value):
    """What some levels of one list stood for: each one's alternatives, and its value on a measured attribute."""

    holders: tuple[tuple[Text, ...], ...]
    values: tuple[Number, ...] | None = None
    size: Count | None = None
    """The number of alternatives. An item that was set aside where it stood has no note of its scale, and so none."""
    span: tuple[Number, ...] = ()
    """The useless value and the best. A moment condition is about the whole scale, and has every level's value."""
    unit: Text = ""
    overtaken: Flag = False
    """More has since been said on the subject, so the response stays soft even if its list becomes what it was."""


@dataclass(frozen=True)
class Part(Value):
    """The part of a response that is about one list. An answer to a lottery has one, and a trade-off has two.

    Stored levels are whole numbers. In `Study.counting`, a part with `about` is on today's levels, and a value that no
    level holds is on a fractional one, which may lie beyond either end.
    """

    about: Meaning | None = field(default=None, kw_only=True, repr=False)
    """What the levels stood for when the response was given, unless they still do."""

    LEVELS: ClassVar[tuple[str, ...]] = ()
    """The fields that hold a level."""
    LOTTERIES: ClassVar[tuple[str, ...]] = ()
    """The fields that hold a `Lottery`."""

    @property
    def levels(self) -> tuple[int, ...]:
        """Every level that the part mentions."""
        in_lotteries = (level for key in self.LOTTERIES for level, _ in getattr(self, key))
        return *(getattr(self, key) for key in self.LEVELS), *in_lotteries

    def moved(self, to: Mapping[int, float]) -> Self:
        """Return the same part on other levels."""
        levels: dict[str, Any] = {key: to[getattr(self, key)] for key in self.LEVELS}
        levels |= {key: tuple((to[level], p) for level, p in getattr(self, key)) for key in self.LOTTERIES}
        return replace(self, **levels)


class _OnOneCurve(Part):
    """A response that is its own only part."""

    @property
    def parts(self) -> tuple[Part, ...]:
        return (self,)

    def with_parts(self, parts: Sequence[Any]) -> Any:
        return parts[0]


@dataclass(frozen=True)
class Question:
    """Level `sure` for certain, against `high` with probability `p` and else `low`. An adaptive one is `soft`."""

    attribute: str
    low: int
    sure: int
    high: int
    p: float
    check: bool = False
    soft: bool = False

    CHOICES: ClassVar[tuple[Choice, ...]] = get_args(Choice)
    """For option A, for option B, for "about the same", and for a skip."""

    @property
    def levels(self) -> tuple[int, int, int]:
        return self.low, self.sure, self.high

    @property
    def attributes(self) -> tuple[str, ...]:
        return (self.attribute,)

    def renamed(self, attributes: Mapping[str, str]) -> Self:
        """Return the question with its attribute's new name, given old name → new name."""
        return replace(self, attribute=attributes[self.attribute])


@dataclass(frozen=True)
class Answer(_OnOneCurve):
    """A lottery with its answer. `step` orders an expert's answers across attributes.

    A `soft` answer is one to an adaptive question. Like an answer whose levels have moved, it never raises a conflict.
    """

    low: Count
    sure: Count
    high: Count
    p: Annotated[Number, Field(gt=0, lt=1)]
    choice: Choice
    check: Flag = False
    step: Count = 0
    soft: Flag = False

    NOUN: ClassVar[str] = "lottery answer"
    CHOICES: ClassVar[tuple[Choice, ...]] = Question.CHOICES
    LEVELS = "low", "sure", "high"

    @property
    def levels(self) -> tuple[int, int, int]:
        return self.low, self.sure, self.high

    @property
    def constrains(self) -> bool:
        return not self.check and self.choice != "skip"


class Assertion(_OnOneCurve):
    """Base of the statements. They answer no question, and so have no choice and no place among the answers."""

    NOUN: ClassVar[str] = "statement"
    CHOICES: ClassVar[tuple[Choice, ...]] = ()
    choice: ClassVar[str] = ""
    step: ClassVar[int] = 0


@dataclass(frozen=True)
class _Comparison(Assertion):
    x: Count
    y: Count
    relation: Relation

    LEVELS = "x", "y"


@dataclass(frozen=True)
class Ratio(_Comparison):
    """u(x) ? factor · u(y)"""

    factor: Annotated[Amount, Field(ge=0)]
    kind: Literal["ratio"] = field(default="ratio", metadata=ALWAYS)


@dataclass(frozen=True)
class Difference(_Comparison):
    """u(x) - u(y) ? amount"""

    amount: Amount
    kind: Literal["difference"] = field(default="difference", metadata=ALWAYS)


@dataclass(frozen=True)
class Bound(Assertion):
    """u(x) ? amount"""

    x: Count
    relation: Relation
    amount: Amount
    kind: Literal["bound"] = field(default="bound", metadata=ALWAYS)

    LEVELS = ("x",)


@dataclass(frozen=True)
class Between(Assertion):
    """u(low) <= E u(lottery) <= u(high)"""

    lottery: Lottery
    low: Count
    high: Count
    kind: Literal["between"] = field(default="between", metadata=ALWAYS)

    LEVELS, LOTTERIES = ("low", "high"), ("lottery",)


@dataclass(frozen=True)
class Preference(Assertion):
    """E u(better) >= E u(worse)"""

    better: Lottery
    worse: Lottery
    kind: Literal["preference"] = field(default="preference", metadata=ALWAYS)

    LOTTERIES = "better", "worse"


@dataclass(frozen=True)
class Moment(Assertion):
    """∫ψ du <= amount (Eq. 6). `psi[k]` is the mean of ψ from level k to k + 1, all that a linear piece sees."""

    psi: tuple[Amount, ...]
    amount: Amount
    kind: Literal["moment"] = field(default="moment", metadata=ALWAYS)


Statement = Annotated[Ratio | Difference | Bound | Between | Preference | Moment, Field(discriminator="kind")]
Response = Answer | Ratio | Difference | Bound | Between | Preference | Moment
"""What can be said about one curve."""


@dataclass(frozen=True, kw_only=True)
class SetAside(Meaning):
    """An answer or a statement that was set aside, as a file holds it: with what its levels stood for."""

    reason: Text
    answer: Answer | None = None
    statement: Statement | None = None
