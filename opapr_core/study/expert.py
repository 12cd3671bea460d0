"""An expert, with their rankings and responses; and the named items that they rank."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Annotated, Self

from pydantic import Field

from opapr_core.study import limits
from opapr_core.study.fields import ByName, Count, Flag, FrozenDict, Number, Rank, Size, Text, Value, with_entry
from opapr_core.study.responses import ALWAYS, Answer, Response, SetAside, Statement
from opapr_core.study.settings import Gamma
from opapr_core.study.tradeoffs import SetAsideTradeOff, TradeOffAnswer

ATTRIBUTE_LIST = ""
"""Stands for an expert's list of attributes, where each of their other lists goes by its attribute's name."""


@dataclass(frozen=True)
class Item(Value):
    """What an alternative and an attribute have in common."""

    name: Text
    description: Text = ""
    group: Text = field(default="", kw_only=True)
    """Its group's name. Attributes can have one, and so can the items of one list."""


@dataclass(frozen=True)
class Alternative(Item):
    """One of the options to choose from, or an item of one list."""

    ruled_out: Text = ""
    """The analyst's reason for ruling it out. `Study.ruled_out` also has those that break a limit."""


@dataclass(frozen=True)
class KeptRanking(Value):
    """An expert's ranking on an attribute that has since become measured."""

    ranks: ByName[Rank]
    unknown: tuple[Text, ...] = ()


@dataclass(frozen=True)
class KeptGroup(Value):
    """One group as an expert ranked it, before the groups were changed. `rank` is None if they skipped it."""

    members: tuple[Text, ...]
    ranks: ByName[Rank] = field(default_factory=FrozenDict)
    rank: Rank | None = None


@dataclass(frozen=True)
class Expert(Value):
    """One member of the panel."""

    name: Text
    rank: Rank
    attribute_ranks: ByName[Rank] = field(default_factory=FrozenDict, metadata=ALWAYS)
    alternative_ranks: ByName[ByName[Rank]] = field(default_factory=FrozenDict, metadata=ALWAYS)
    answers: ByName[tuple[Answer, ...]] = field(default_factory=FrozenDict)
    statements: ByName[tuple[Statement, ...]] = field(default_factory=FrozenDict)
    set_aside: ByName[tuple[SetAside, ...]] = field(default_factory=FrozenDict)
    submitted: Flag = True
    finished: Flag = False
    """They were told to stop, because the race was decided."""
    reopened: tuple[Text, ...] = ()
    """The lists that have gained an entry since they ranked them."""
    lipschitz: Number | None = None
    delta: Size | None = None
    gamma: Gamma | None = None
    unknown: ByName[tuple[Text, ...]] = field(default_factory=FrozenDict)
    """By attribute, the alternatives that they cannot judge."""
    requested: Annotated[Count, Field(le=limits.ADAPTIVE)] = 0
    """The analyst has asked for this many adaptive answers in all, whether or not the race is settled."""
    unseen: ByName[tuple[Text, ...]] = field(default_factory=FrozenDict)
    """By reopened list, its new entries."""
    had_submitted: Flag = False
    """Their submission lapsed through the analyst's edit, and returns if that is undone."""
    kept_rankings: ByName[KeptRanking] = field(default_factory=FrozenDict)
    group_ranks: ByName[Rank] = field(default_factory=FrozenDict)
    """With groups, their ranks. The ranks of the members are then compared only within a group."""
    unseen_groups: tuple[Text, ...] = ()
    """The groups that were added after they ranked the groups."""
    kept_groups: tuple[KeptGroup, ...] = ()
    """Their ranking from before the groups were changed. It comes back if that change is undone."""
    tradeoffs: tuple[TradeOffAnswer, ...] = ()
    set_aside_tradeoffs: tuple[SetAsideTradeOff, ...] = ()
    requested_tradeoffs: Annotated[Count, Field(le=limits.TRADEOFFS)] = 0
    """The analyst has asked for this many trade-offs in all, whether or not the recommendation is settled."""

    def responses(self, attribute: str) -> tuple[Response, ...]:
        """All that stands about one curve: statements, then answers. Positions in this tuple identify items."""
        return (*self.statements.get(attribute, ()), *self.answers.get(attribute, ()))

    def asked(self, attribute: str) -> tuple[Answer, ...]:
        """The answers that used up one of the strategy's questions: skips too, but no check or adaptive question."""
        return tuple(answer for answer in self.answers.get(attribute, ()) if not answer.check and not answer.soft)

    @property
    def has_ranked(self) -> bool:
        """Whether they have ranked anything at all, submitted or not."""
        return bool(self.attribute_ranks or self.group_ranks or any(self.alternative_ranks.values()))

    @property
    def must_rank_again(self) -> bool:
        """Whether they had ranked, and an edit of the study has since left them more to do."""
        return bool(self.reopened) or self.had_submitted

    @property
    def soft_answers(self) -> int:
        """How many adaptive questions they have used up, skips included."""
        return sum(answer.soft for answers in self.answers.values() for answer in answers)

    @property
    def last_step(self) -> int:
        """The step of the latest answer that they gave, even if it has been set aside."""
        counting = [answer.step for answers in self.answers.values() for answer in answers]
        aside = [entry.answer.step for entries in self.set_aside.values() for entry in entries if entry.answer]
        tradeoffs = [*self.tradeoffs, *(entry.answer for entry in self.set_aside_tradeoffs)]
        return max([*counting, *aside, *(answer.step for answer in tradeoffs)], default=0)

    def history(self) -> list[tuple[str, int, Answer]]:
        """Every answer to a lottery with its attribute and its position in `responses`, oldest first."""
        given = [
            (attribute, len(self.statements.get(attribute, ())) + n, answer)
            for attribute, answers in self.answers.items()
            for n, answer in enumerate(answers)
        ]
        return sorted(given, key=lambda entry: entry[2].step)

    def latest(self) -> tuple[str, int, Answer] | None:
        """The last entry of `history`, unless the answer that they gave last has stopped counting."""
        history = self.history()
        if not history:
            return None
        attribute, _, answer = history[-1]
        return history[-1] if answer.step == self.last_step and attribute in self.attribute_ranks else None

    def latest_tradeoff(self) -> TradeOffAnswer | None:
        """Their last trade-off, if it is the answer that they gave last and it still counts."""
        return self.tradeoffs[-1] if self.tradeoffs and self.tradeoffs[-1].step == self.last_step else None

    def with_tradeoffs(self, answers: Iterable[TradeOffAnswer], aside: Iterable[SetAsideTradeOff]) -> Self:
        """The expert with other trade-offs. That may unsettle the recommendation, so they are no longer finished."""
        in_order = tuple(sorted(answers, key=lambda answer: answer.step))
        return replace(self, tradeoffs=in_order, set_aside_tradeoffs=tuple(aside), finished=False)

    def with_responses(self, attribute: str, responses: Iterable[Response], aside: Iterable[SetAside]) -> Self:
        """The expert with other items on one curve. That may reopen the race, so they are no longer finished."""
        items = list(responses)
        answers = sorted((item for item in items if isinstance(item, Answer)), key=lambda answer: answer.step)
        return replace(
            self,
            answers=with_entry(self.answers, attribute, tuple(answers)),
            statements=with_entry(self.statements, attribute, tuple(i for i in items if not isinstance(i, Answer))),
            set_aside=with_entry(self.set_aside, attribute, tuple(aside)),
            finished=False,
        )
