"""An expert, with their rankings and responses; and the named items that they rank."""

from dataclasses import dataclass, field, fields
from itertools import chain
from typing import Annotated

from pydantic import Field

from opapr_core.cache import cached_property
from opapr_core.study import limits
from opapr_core.study.fields import ByName, Count, Flag, FrozenDict, Number, Rank, Size, Text, Value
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
    """One member of the panel, as a study file holds them.

    Their responses may be on the levels of an earlier list. Read them through `Study.responses` or `Study.counting`.
    """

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
    """The lists on which an edit of the study has left them something to place."""
    lipschitz: Number | None = None
    delta: Size | None = None
    gamma: Gamma | None = None
    unknown: ByName[tuple[Text, ...]] = field(default_factory=FrozenDict)
    """By attribute, the alternatives that they cannot judge."""
    requested: Annotated[Count, Field(le=limits.ADAPTIVE)] = 0
    """The analyst has asked for this many adaptive answers in all, whether or not the race is settled."""
    unseen: ByName[tuple[Text, ...]] = field(default_factory=FrozenDict)
    """By list, the entries that they have not seen: new ones, and those that were ruled out when they ranked."""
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

    @cached_property
    def _hash(self) -> int:
        return hash(tuple(self.__getstate__().values()))

    def __hash__(self) -> int:
        """Return the kept hash. Experts key many caches, and hashing anew would be most of a look-up."""
        return self._hash

    def __getstate__(self) -> dict[str, object]:
        """Leave the hash out of a pickle, since it differs in another process."""
        return {key.name: getattr(self, key.name) for key in fields(self)}

    def responses(self, attribute: str) -> tuple[Response, ...]:
        """Return what is said about one curve and not set aside: statements, then answers."""
        return (*self.statements.get(attribute, ()), *self.answers.get(attribute, ()))

    def asked(self, attribute: str) -> tuple[Answer, ...]:
        """Return the answers to the strategy's own questions: skips too, but no check or adaptive question."""
        return tuple(answer for answer in self.answers.get(attribute, ()) if not answer.check and not answer.soft)

    @property
    def _standing(self) -> list[Response | TradeOffAnswer]:
        """The responses of every kind that are not set aside."""
        return [*chain(*self.statements.values()), *chain(*self.answers.values()), *self.tradeoffs]

    @property
    def _set_aside(self) -> list[SetAside | SetAsideTradeOff]:
        return [*chain(*self.set_aside.values()), *self.set_aside_tradeoffs]

    @property
    def response_count(self) -> int:
        """How many responses of all kinds are stored, whether or not they count."""
        return len(self._standing) + len(self._set_aside)

    @cached_property
    def has_moved_responses(self) -> bool:
        """Whether a list has changed under some response that is not set aside."""
        return any(part.about for item in self._standing for part in item.parts)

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
        responses: list[Response | TradeOffAnswer | None] = [*self._standing, *(e.answer for e in self._set_aside)]
        return max((response.step for response in responses if response), default=0)

    def history(self) -> list[tuple[str, int, Answer]]:
        """Return every answer to a lottery with its attribute and its position in `responses`, oldest first."""
        given = [
            (attribute, len(self.statements.get(attribute, ())) + n, answer)
            for attribute, answers in self.answers.items()
            for n, answer in enumerate(answers)
        ]
        return sorted(given, key=lambda entry: entry[2].step)

    def latest(self) -> tuple[str, int, Answer] | None:
        """Return the last entry of `history`, unless the answer that they gave last has stopped counting."""
        history = self.history()
        if not history:
            return None
        attribute, _, answer = history[-1]
        return history[-1] if answer.step == self.last_step and attribute in self.attribute_ranks else None
