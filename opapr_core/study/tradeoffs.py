"""Trade-offs: questions that cross two attributes, and so show how much more one matters than the other."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal, Self, get_args

from opapr_core.study.fields import Count, Text, Value
from opapr_core.study.responses import Meaning, Part

TradeOffChoice = Literal["first", "second", "same", "skip"]


@dataclass(frozen=True)
class Swing(Part):
    """The step from level `low` up to level `high` on one attribute. Both held an alternative when it was asked."""

    attribute: Text
    low: Count
    high: Count

    LEVELS = "low", "high"


@dataclass(frozen=True)
class TradeOff(Value):
    """A choice between two options, with all else equal.

    The option called `first` is high on the first attribute and low on the second. `second` is the reverse.
    """

    first: Swing
    second: Swing

    CHOICES: ClassVar[tuple[TradeOffChoice, ...]] = get_args(TradeOffChoice)

    @property
    def swings(self) -> tuple[Swing, Swing]:
        return self.first, self.second

    parts = swings

    @property
    def attributes(self) -> tuple[str, ...]:
        return self.first.attribute, self.second.attribute

    def with_parts(self, parts: Sequence[Any]) -> Self:
        return replace(self, first=parts[0], second=parts[1])

    def renamed(self, attributes: Mapping[str, str]) -> Self:
        """Return the trade-off with its attributes' new names, given old name → new name."""
        return self.with_parts([replace(swing, attribute=attributes[swing.attribute]) for swing in self.swings])


@dataclass(frozen=True)
class TradeOffAnswer(TradeOff):
    """A trade-off with its answer. `step` orders it among the expert's other answers, lotteries included."""

    choice: TradeOffChoice
    step: Count = 0

    NOUN: ClassVar[str] = "trade-off"


@dataclass(frozen=True)
class SetAsideTradeOff(Value):
    """A trade-off that was set aside, as a file holds it: with what the levels of its two swings stood for."""

    reason: Text
    answer: TradeOffAnswer
    first: Meaning
    second: Meaning
