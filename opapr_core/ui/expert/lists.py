"""One of an expert's lists as they meet it: its question, its items with their facts, and the order it starts in."""

import random
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from opapr_core.study import Study, ranks
from opapr_core.study.attribute import Attribute
from opapr_core.study.editing import edits
from opapr_core.study.expert import ATTRIBUTE_LIST
from opapr_core.ui.expert import cards
from opapr_core.words.phrases import counted

_UNKNOWN = {
    "choice": "I cannot judge this one",
    "heading": "I cannot judge these",
    "effect": "Counts as the average of the others.",
    "shortcut": "?",
}


def _worthless(choice: str, heading: str, effect: str) -> dict[str, str]:
    return {"choice": choice, "heading": heading, "effect": effect, "shortcut": "0"}


@dataclass(frozen=True)
class Placing:
    """What an expert says of a list. An item that is in neither part counts for nothing."""

    ranks: Mapping[str, float]
    unknown: tuple[str, ...] = ()


def _range_of(attribute: Attribute) -> str:
    """How far apart the alternatives lie, which is what makes an attribute matter."""
    if not attribute.values:
        return ""
    ends = sorted({min(attribute.values.values()), max(attribute.values.values())}, reverse=attribute.sign < 0)
    if len(ends) == 1:
        return f"{attribute.amount(ends[0])} wherever it is known"
    first, last = map(attribute.amount, ends)
    return f"From {first} at worst to {last} at best" if attribute.better else f"From {first} to {last}"


@dataclass(frozen=True)
class ListToRank:
    """`name` is an attribute's, or `ATTRIBUTE_LIST`."""

    study: Study
    expert: str
    name: str

    @property
    def is_of_attributes(self) -> bool:
        return self.name == ATTRIBUTE_LIST

    @property
    def items(self) -> dict[str, list[str]]:
        """Each item's lines of fact."""
        study = self.study
        if self.is_of_attributes:
            return {a.name: [text for text in (a.description, _range_of(a)) if text] for a in study.attributes}
        return {name: cards.facts(study, self.name, name) for name in study.alternative_names}

    @property
    def saved(self) -> Placing:
        if self.is_of_attributes:
            return Placing(self.study.expert(self.expert).attribute_ranks)
        return Placing(self.study.ranking(self.expert, self.name), self.study.unknown(self.expert, self.name))

    @property
    def left_out(self) -> list[str]:
        saved = self.saved
        return [name for name in self.items if saved.ranks and name not in saved.ranks and name not in saved.unknown]

    @property
    def added(self) -> list[str]:
        """What the analyst added since this list was ranked. An older study does not say, so any left out may be."""
        person = self.study.expert(self.expert)
        if self.name not in person.reopened:
            return []
        return [name for name in self.left_out if name in person.unseen.get(self.name, self.left_out)]

    def shuffled(self) -> list[str]:
        """An order of this expert's own, so that the analyst's order nudges nobody. It follows from the seed."""
        names, lists = list(self.items), (ATTRIBUTE_LIST, *self.study.attribute_names)
        random.Random(f"{self.study.elicitation.seed} {lists.index(self.name)} {self.expert}").shuffle(names)
        return names

    def start(self) -> dict[str, Any]:
        saved, added = self.saved, self.added
        waiting = added if saved.ranks else [name for name in self.shuffled() if name not in saved.unknown]
        return {
            "tiers": ranks.tiers(saved.ranks, list(self.items)),
            "waiting": waiting,
            "unknown": list(saved.unknown),
            "useless": [name for name in self.left_out if name not in added],
        }

    @property
    def is_by_importance(self) -> bool:
        return self.is_of_attributes or self.study.is_by_importance

    @property
    def reasons(self) -> dict[str, dict[str, str]]:
        """The ways of giving an item no place, each with what it does to the result."""
        if not self.is_by_importance:
            choice, heading = f"It is useless on {self.name}", f"Useless on {self.name}"
            return {"unknown": _UNKNOWN, "useless": _worthless(choice, heading, "Counts as zero: the worst there is.")}
        worthless = _worthless("It does not matter at all", "These do not matter at all", "Counts as zero.")
        return {"useless": worthless} if self.is_of_attributes else {"unknown": _UNKNOWN, "useless": worthless}

    def applied(self, study: Study, placing: Placing) -> Study:
        """The study with this list saved. Where it is the expert's only one, that also submits it."""
        if self.is_of_attributes:
            later = edits.rank_attributes(study, self.expert, placing.ranks)
        else:
            later, _ = edits.rank_alternatives(study, self.expert, self.name, placing.ranks, unknown=placing.unknown)
        return edits.submit(later, self.expert) if len(edits.lists_of(later, self.expert)) == 1 else later

    def costs(self, placing: Placing) -> list[str]:
        """What saving this would stop counting."""
        if not self.is_of_attributes:
            return edits.rank_alternatives(self.study, self.expert, self.name, placing.ranks, unknown=placing.unknown)[
                1
            ]
        person = self.study.expert(self.expert)
        dropped = [name for name in person.attribute_ranks if name not in placing.ranks and person.responses(name)]
        return [
            f"{counted(len(person.responses(a)), 'answer')} on {a}, for as long as you leave it out" for a in dropped
        ]
