"""What an expert can say about one utility curve: answers to lotteries, and statements (Examples 1 to 3).

Everything here speaks in levels. `levels` lists those that an item mentions, and `moved` gives the same item
on other levels, which is how it follows its alternatives through a changed ranking.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Literal, Self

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
class Question:
    """Level `sure` for certain, against `high` with probability `p` and else `low`. An adaptive one is `soft`."""

    attribute: str
    low: int
    sure: int
    high: int
    p: float
    check: bool = False
    soft: bool = False

    @property
    def levels(self) -> tuple[int, int, int]:
        return self.low, self.sure, self.high


@dataclass(frozen=True)
class Answer(Value):
    """A question with its answer. `step` orders an expert's answers across attributes.

    A `soft` answer is one to an adaptive question. It never raises a conflict.
    """

    low: Count
    sure: Count
    high: Count
    p: Annotated[Number, Field(gt=0, lt=1)]
    choice: Choice
    check: Flag = False
    step: Count = 0
    soft: Flag = False

    @property
    def levels(self) -> tuple[int, int, int]:
        return self.low, self.sure, self.high

    @property
    def constrains(self) -> bool:
        return not self.check and self.choice != "skip"

    def moved(self, to: Mapping[int, int]) -> Self:
        return replace(self, low=to[self.low], sure=to[self.sure], high=to[self.high])


@dataclass(frozen=True)
class _Comparison(Value):
    x: Count
    y: Count
    relation: Relation

    @property
    def levels(self) -> tuple[int, ...]:
        return self.x, self.y

    def moved(self, to: Mapping[int, int]) -> Self:
        return replace(self, x=to[self.x], y=to[self.y])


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
class Bound(Value):
    """u(x) ? amount"""

    x: Count
    relation: Relation
    amount: Amount
    kind: Literal["bound"] = field(default="bound", metadata=ALWAYS)

    @property
    def levels(self) -> tuple[int, ...]:
        return (self.x,)

    def moved(self, to: Mapping[int, int]) -> Self:
        return replace(self, x=to[self.x])


def _moved(lottery: Lottery, to: Mapping[int, int]) -> Lottery:
    return tuple((to[level], chance) for level, chance in lottery)


@dataclass(frozen=True)
class Between(Value):
    """u(low) <= E u(lottery) <= u(high)"""

    lottery: Lottery
    low: Count
    high: Count
    kind: Literal["between"] = field(default="between", metadata=ALWAYS)

    @property
    def levels(self) -> tuple[int, ...]:
        return self.low, self.high, *(level for level, _ in self.lottery)

    def moved(self, to: Mapping[int, int]) -> Self:
        return replace(self, lottery=_moved(self.lottery, to), low=to[self.low], high=to[self.high])


@dataclass(frozen=True)
class Preference(Value):
    """E u(better) >= E u(worse)"""

    better: Lottery
    worse: Lottery
    kind: Literal["preference"] = field(default="preference", metadata=ALWAYS)

    @property
    def levels(self) -> tuple[int, ...]:
        return tuple(level for level, _ in self.better + self.worse)

    def moved(self, to: Mapping[int, int]) -> Self:
        return replace(self, better=_moved(self.better, to), worse=_moved(self.worse, to))


@dataclass(frozen=True)
class Moment(Value):
    """∫ψ du <= amount (Eq. 6). `psi[k]` is the mean of ψ from level k to k + 1, all that a linear piece sees."""

    psi: tuple[Amount, ...]
    amount: Amount
    kind: Literal["moment"] = field(default="moment", metadata=ALWAYS)

    @property
    def levels(self) -> tuple[int, ...]:
        return ()

    def moved(self, to: Mapping[int, int]) -> Self:
        return self


Statement = Annotated[Ratio | Difference | Bound | Between | Preference | Moment, Field(discriminator="kind")]
Response = Answer | Ratio | Difference | Bound | Between | Preference | Moment


@dataclass(frozen=True)
class SetAside(Value):
    """An answer or a statement that no longer counts, kept so that it can be restored.

    `holders` names the alternatives that stood on each of the item's `levels` when it was set aside. On a
    measured attribute, `values` has those levels' values.
    """

    reason: Text
    holders: tuple[tuple[Text, ...], ...]
    answer: Answer | None = None
    statement: Statement | None = None
    values: tuple[Number, ...] | None = None

    @property
    def item(self) -> Response:
        item = self.answer or self.statement
        assert item is not None, "the study's rules require one of the two"
        return item
