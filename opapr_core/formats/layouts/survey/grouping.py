"""A survey in groups: one question ranks the groups, and one for each group ranks its members."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from opapr_core.formats.layouts.survey.naming import guess_the_rest, match_by_name
from opapr_core.formats.layouts.survey.questions import SurveyRanking
from opapr_core.study.names import normalised


@dataclass(frozen=True)
class Grouping:
    """`order` ranks the groups, and `within` has each group's question. `unsure` names those that were guessed.

    `groups` has each member's group. A group without a question has one member, under its own name unless known.
    """

    order: SurveyRanking
    within: Mapping[str, SurveyRanking]
    groups: Mapping[str, str]
    unsure: Sequence[str] = ()

    @property
    def questions(self) -> list[SurveyRanking]:
        return [self.order, *self.within.values()]


def _keys(names: Sequence[str]) -> set[str]:
    return set(map(normalised, names))


def _grouping(
    order: SurveyRanking, within: Mapping[str, SurveyRanking], only: Mapping[str, str], unsure: Sequence[str] = ()
) -> Grouping:
    members = {g: within[g].items if g in within else [only.get(normalised(g), g)] for g in order.items}
    return Grouping(order, within, {name: group for group, names in members.items() for name in names}, unsure)


def _as_known(questions: Sequence[SurveyRanking], known: Mapping[str, Sequence[str]]) -> Grouping | None:
    """Match questions by their items, which are a study's groups, or the members of one of them."""
    order = next((question for question in questions if _keys(question.items) <= _keys(list(known))), None)
    if order is None:
        return None
    members = {normalised(group): names for group, names in known.items()}
    within: dict[str, SurveyRanking] = {}
    for group in order.items:
        own = _keys(members[normalised(group)])
        fitting = [q for q in questions if q is not order and 2 * len(_keys(q.items) & own) > len(q.items)]
        within |= {group: fitting[0]} if fitting else {}
    return _grouping(order, within, {key: names[0] for key, names in members.items() if len(names) == 1})


def find_grouping(questions: Sequence[SurveyRanking], known: Mapping[str, Sequence[str]]) -> Grouping | None:
    """Return the groups, if a question's items are named by others that have no items in common.

    One such question could also rank alternatives on an attribute, so it takes two, or others that name its items.
    """
    if known and (found := _as_known(questions, known)):
        return found
    rankings = [question for question in questions if question.could_rank]
    items = {question: _keys(question.items) for question in rankings}

    def has_its_own_items(question: SurveyRanking) -> bool:
        return all(
            2 * len(items[question] & items[other]) < len(items[question]) + 1
            for other in rankings
            if other is not question
        )

    apart = list(filter(has_its_own_items, rankings))
    for order in apart:
        others = [question for question in apart if question is not order]
        within = match_by_name(order.items, others) if others else {}
        members = [item for question in within.values() for item in question.items]
        rest = [question for question in rankings if question is not order and question not in within.values()]
        has_a_third_level = bool(within and rest and match_by_name(members, rest))
        if len(within) > 1 or has_a_third_level:
            unsure = [] if has_a_third_level else guess_the_rest(order.items, others, within)
            return _grouping(order, within, {}, unsure)
    return None
