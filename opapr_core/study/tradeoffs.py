"""Trade-offs: questions that cross two attributes, and so show how much more one matters than the other."""

from dataclasses import dataclass
from typing import Literal

from opapr_core.study.fields import Count, Number, Text, Value

TradeOffChoice = Literal["first", "second", "same", "skip"]


@dataclass(frozen=True)
class Swing(Value):
    """The step from level `low` up to level `high` on one attribute. Both levels hold an alternative."""

    attribute: Text
    low: Count
    high: Count

    @property
    def levels(self) -> tuple[int, int]:
        return self.low, self.high


@dataclass(frozen=True)
class TradeOff:
    """A choice between two options, with all else equal.

    The option called `first` is high on the first attribute and low on the second. `second` is the reverse.
    """

    first: Swing
    second: Swing

    @property
    def swings(self) -> tuple[Swing, Swing]:
        return self.first, self.second


@dataclass(frozen=True)
class TradeOffAnswer(Value):
    """A trade-off with its answer. `step` orders it among the expert's other answers, lotteries included."""

    first: Swing
    second: Swing
    choice: TradeOffChoice
    step: Count = 0

    @property
    def swings(self) -> tuple[Swing, Swing]:
        return self.first, self.second

    @property
    def question(self) -> TradeOff:
        return TradeOff(self.first, self.second)


@dataclass(frozen=True)
class SwingMeaning(Value):
    """What a swing's low and high level stood for: their alternatives, and their values on a measured attribute."""

    holders: tuple[tuple[Text, ...], tuple[Text, ...]]
    values: tuple[Number, Number] | None = None


@dataclass(frozen=True)
class SetAsideTradeOff(Value):
    """A trade-off that no longer counts, kept with what its two swings meant so that it can be restored."""

    reason: Text
    answer: TradeOffAnswer
    first: SwingMeaning
    second: SwingMeaning

    @property
    def meanings(self) -> tuple[SwingMeaning, SwingMeaning]:
        return self.first, self.second
