"""The named things in a study: attributes, alternatives, and experts with all that they said."""

from dataclasses import dataclass, field

from opapr_core.study.fields import ByName, Flag, Frozen, Number, Rank, Size, Text, Value
from opapr_core.study.said import ALWAYS, Answer, Said, SetAside, Statement
from opapr_core.study.settings import Gamma

ATTRIBUTES = ""
"""Stands for an expert's list of attributes, where each of their other lists goes by its attribute's name."""


@dataclass(frozen=True)
class Item(Value):
    """An attribute or an alternative."""

    name: Text
    description: Text = ""


@dataclass(frozen=True)
class Expert(Value):
    """One member of the panel. `finished` records that the focused strategy told them to stop.

    `reopened` names the lists that have gained an entry since the expert ranked them.
    """

    name: Text
    rank: Rank
    attribute_ranks: ByName[Rank] = field(default_factory=Frozen, metadata=ALWAYS)
    alternative_ranks: ByName[ByName[Rank]] = field(default_factory=Frozen, metadata=ALWAYS)
    answers: ByName[tuple[Answer, ...]] = field(default_factory=Frozen)
    statements: ByName[tuple[Statement, ...]] = field(default_factory=Frozen)
    set_aside: ByName[tuple[SetAside, ...]] = field(default_factory=Frozen)
    submitted: Flag = True
    finished: Flag = False
    reopened: tuple[Text, ...] = ()
    lipschitz: Number | None = None
    delta: Size | None = None
    gamma: Gamma | None = None

    def said(self, attribute: str) -> tuple[Said, ...]:
        """All that stands about one curve: statements, then answers. Positions in this tuple identify items."""
        return (*self.statements.get(attribute, ()), *self.answers.get(attribute, ()))

    def asked(self, attribute: str) -> tuple[Answer, ...]:
        """The answers that used up a question on this attribute: skips too, but not check questions."""
        return tuple(answer for answer in self.answers.get(attribute, ()) if not answer.check)

    def history(self) -> list[tuple[str, int, Answer]]:
        """Every answer with its attribute and its position in `said`, oldest first."""
        given = [
            (attribute, len(self.statements.get(attribute, ())) + n, answer)
            for attribute, answers in self.answers.items()
            for n, answer in enumerate(answers)
        ]
        return sorted(given, key=lambda entry: entry[2].step)
