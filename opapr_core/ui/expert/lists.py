"""The lists that an expert puts in order, one on each screen: their items, what was saved, and how to save more."""

import random
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from opapr_core.study import Study, ranks
from opapr_core.study.attribute import Attribute
from opapr_core.study.editing import edits, ranking_steps
from opapr_core.study.expert import ATTRIBUTE_LIST
from opapr_core.ui.expert import cards
from opapr_core.words.language import _, isolated


@dataclass(frozen=True)
class Ranking:
    """What an expert says of a list. An item that is neither ranked nor `unknown` counts for nothing."""

    ranks: Mapping[str, float]
    unknown: tuple[str, ...] = ()


def _range_of(attribute: Attribute) -> str:
    """Say how far apart the alternatives lie, which is what makes an attribute matter."""
    if not attribute.values:
        return ""
    ends = sorted({min(attribute.values.values()), max(attribute.values.values())}, reverse=attribute.sign < 0)
    if len(ends) == 1:
        return _("{amount} wherever it is known", amount=attribute.amount(ends[0]))
    first, last = map(attribute.amount, ends)
    if attribute.better:
        return _("From {worst} at worst to {best} at best", worst=first, best=last)
    return _("From {least} to {most}", least=first, most=last)


@dataclass(frozen=True)
class ListToRank(ABC):
    """Two are equal if they are the same list, whatever has been saved in between."""

    study: Study = field(compare=False, repr=False)
    expert: str

    @property
    @abstractmethod
    def names(self) -> Sequence[str]:
        """The items, in the study's order."""

    @abstractmethod
    def _edited(self, study: Study, ranking: Ranking) -> Study: ...

    @property
    def attribute(self) -> str | None:
        """The attribute that the items are judged on. None where they are attributes, or groups of attributes."""
        return self.study.attribute_names[0] if self.study.is_one_list else None

    @property
    def is_by_importance(self) -> bool:
        return self.attribute is None or self.study.is_by_importance

    @property
    def allows_unknown(self) -> bool:
        """Whether the expert may say that they cannot judge an item."""
        return self.attribute is not None

    def facts(self, name: str) -> list[str]:
        """Return the lines that stand under an item's name."""
        if self.attribute:
            return cards.facts(self.study, self.attribute, name)
        attribute = self.study.attribute(name)
        return [text for text in (attribute.description, _range_of(attribute)) if text]

    def _shown(self, names: Sequence[str]) -> list[str]:
        """Leave out the ruled-out alternatives that the expert has never seen."""
        hidden = ranking_steps.hidden(self.study, self.expert, self.attribute) if self.attribute else ()
        return [name for name in names if name not in hidden]

    @property
    def saved(self) -> Ranking:
        """What the expert has said of this list's items."""
        person, names = self.study.expert(self.expert), self.names
        given = self.study.ranking(self.expert, self.attribute) if self.attribute else person.attribute_ranks
        unknown = person.unknown.get(self.attribute, ()) if self.attribute else ()
        return Ranking(
            {name: given[name] for name in names if name in given}, tuple(name for name in names if name in unknown)
        )

    @property
    def unseen(self) -> Sequence[str]:
        """Names that may have been added since the list was ranked. An older study does not say which were."""
        person, list_name = self.study.expert(self.expert), self.attribute or ATTRIBUTE_LIST
        return person.unseen.get(
            list_name, self.names if list_name in person.reopened and not self.study.groups else ()
        )

    @property
    def left_out(self) -> list[str]:
        saved = self.saved
        return [name for name in self.names if saved.ranks and name not in saved.ranks and name not in saved.unknown]

    @property
    def added(self) -> list[str]:
        """What the analyst added since this list was ranked."""
        unseen = self.unseen
        return [name for name in self.left_out if name in unseen]

    def shuffled(self) -> list[str]:
        """Return an order of this expert's own, so that the analyst's order nudges nobody. It follows the seed."""
        names = list(self.names)
        random.Random(f"{self.study.elicitation.seed} {self!r}").shuffle(names)
        return names

    def start(self) -> dict[str, Any]:
        """Return the list as the page first shows it, in the terms of assets/order.js."""
        saved, added = self.saved, self.added
        waiting = added if saved.ranks else [name for name in self.shuffled() if name not in saved.unknown]
        return {
            "tiers": ranks.tiers(saved.ranks, self.names),
            "waiting": waiting,
            "unknown": list(saved.unknown),
            "useless": [name for name in self.left_out if name not in added],
        }

    def applied(self, study: Study, ranking: Ranking) -> Study:
        """Return the study with this list saved. Where it is the expert's only one, that also submits it.

        Raises `StudyError` if the ranking is empty, or names something that is not in the list.
        """
        later = self._edited(study, ranking)
        return edits.submit(later, self.expert) if len(lists_to_rank(later, self.expert)) == 1 else later

    def costs(self, ranking: Ranking) -> list[str]:
        """Return, in words, the responses that would stop counting if this were saved."""
        later = self._edited(self.study, ranking)
        return [given.text for given in edits.stopped_counting(self.study, later, self.expert)]


class AttributeList(ListToRank):
    """The attributes of a study without groups."""

    @property
    def names(self) -> Sequence[str]:
        return self.study.attribute_names

    def _edited(self, study: Study, ranking: Ranking) -> Study:
        return edits.rank_attributes(study, self.expert, ranking.ranks)


@dataclass(frozen=True)
class AlternativeList(ListToRank):
    """The alternatives, on one judged attribute."""

    judged_on: str

    @property
    def attribute(self) -> str:
        return self.judged_on

    @property
    def names(self) -> Sequence[str]:
        return self._shown(self.study.alternative_names)

    def _edited(self, study: Study, ranking: Ranking) -> Study:
        return edits.save_ranking(study, self.expert, self.attribute, ranking.ranks, unknown=ranking.unknown)


class GroupList(ListToRank):
    """The groups of attributes, or of the items of one list."""

    @property
    def names(self) -> Sequence[str]:
        return list(self.study.groups)

    @property
    def allows_unknown(self) -> bool:
        return False

    def facts(self, name: str) -> list[str]:
        """Say what is in the group. A member with values has a line of its own, for their range."""
        study, members = self.study, self._shown(self.study.groups[name])
        if len(members) == 1:
            return [*(member for member in members if member != name), *super().facts(members[0])]
        ranges = {member: "" if study.is_one_list else _range_of(study.attribute(member)) for member in members}
        others = " · ".join(isolated(member) for member in members if not ranges[member])
        return [*(f"{isolated(member)}: {text}" for member, text in ranges.items() if text), *filter(None, [others])]

    @property
    def saved(self) -> Ranking:
        return Ranking(self.study.expert(self.expert).group_ranks)

    @property
    def unseen(self) -> Sequence[str]:
        return self.study.expert(self.expert).unseen_groups

    def _edited(self, study: Study, ranking: Ranking) -> Study:
        return edits.rank_groups(study, self.expert, ranking.ranks)


@dataclass(frozen=True)
class MemberList(ListToRank):
    """The members of one group."""

    group: str

    @property
    def names(self) -> Sequence[str]:
        return self._shown(self.study.groups[self.group])

    def _edited(self, study: Study, ranking: Ranking) -> Study:
        return edits.rank_members(study, self.expert, self.group, ranking.ranks, unknown=ranking.unknown)


def _lists(study: Study, expert: str, names: list[str], in_groups: list[ListToRank]) -> list[ListToRank]:
    """Return the lists with these names. `in_groups` takes the place of the list that is in groups."""
    found: list[ListToRank] = []
    for name in names:
        if study.groups and name == ranking_steps.groupable_list(study):
            found += in_groups
        elif name == ATTRIBUTE_LIST:
            found.append(AttributeList(study, expert))
        else:
            found.append(AlternativeList(study, expert, name))
    return found


def lists_to_rank(study: Study, expert: str) -> list[ListToRank]:
    """Return all of the expert's lists, in order. With groups: the groups, then the members of each with several."""
    members = [MemberList(study, expert, group) for group in ranking_steps.group_steps(study, expert)]
    return _lists(study, expert, ranking_steps.lists_of(study, expert), [GroupList(study, expert), *members])


def lists_left(study: Study, expert: str) -> list[ListToRank]:
    """Return the lists that the expert has yet to rank, or to rank again."""
    steps: list[ListToRank] = [MemberList(study, expert, name) for name in ranking_steps.unranked_groups(study, expert)]
    # A file can mark the list as reopened without naming what is new. The groups are then shown again.
    if ranking_steps.must_rank_groups(study, expert) or not steps:
        steps.insert(0, GroupList(study, expert))
    return _lists(study, expert, ranking_steps.unranked_lists(study, expert), steps)
