"""Which of a survey's questions make one study: the one that ranks the attributes, and one about each of those.

The question whose items are named in the others ranks the attributes.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from opapr_core.formats.layouts.survey.grouping import Grouping, find_grouping
from opapr_core.formats.layouts.survey.naming import guess_the_rest, match_by_name, own_wording
from opapr_core.formats.layouts.survey.questions import SurveyRanking
from opapr_core.study import limits


@dataclass
class Links:
    """`order` ranks the attributes, or else a `grouping` does, or nothing. `about` has each attribute's question, and
    `unsure` those that were guessed. A grouping with no question about its members is one list."""

    order: SurveyRanking | None = None
    about: dict[str, SurveyRanking] = field(default_factory=dict)
    unsure: list[str] = field(default_factory=list)
    grouping: Grouping | None = None

    @property
    def attributes(self) -> Sequence[str]:
        """Those that a question ranks."""
        if self.grouping:
            return list(self.grouping.groups) if self.about else []
        return self.order.items if self.order else []

    @property
    def questions(self) -> list[SurveyRanking]:
        return [*(self.grouping.questions if self.grouping else filter(None, [self.order])), *self.about.values()]


def _families(questions: Sequence[SurveyRanking]) -> list[list[SurveyRanking]]:
    """Return questions about the same items."""
    families: list[list[SurveyRanking]] = []
    for question in questions:
        items = set(question.items)
        alike = (f for f in families if 2 * len(items & set(f[0].items)) > min(len(items), len(f[0].items)))
        if family := next(alike, None):
            family.append(question)
        else:
            families.append([question])
    return families


def best_questions(questions: Sequence[SurveyRanking]) -> list[SurveyRanking]:
    """Return the rankings. Failing those, the questions that could be rankings with many ties, and then the ratings."""
    return [q for q in questions if q.is_ranking] or [q for q in questions if q.could_rank] or list(questions)


def _unnamed(questions: Sequence[SurveyRanking]) -> Links | None:
    """Link questions that rank the same things, each on an attribute, where none names another's items."""
    rankings = best_questions(questions)
    if len(rankings) < 2:
        return None
    family, *others = sorted(_families(rankings), key=len, reverse=True)
    if not others:
        names = own_wording([question.text for question in family])
        return Links(None, {name[: limits.NAME]: question for name, question in zip(names, family, strict=True)})
    if len(others) == 1 and len(others[0]) == 1 and len(others[0][0].items) == len(family):
        links = Links(others[0][0])
        links.unsure = guess_the_rest(links.attributes, family, links.about)
        return links
    return None


def _in_groups(grouping: Grouping, questions: Sequence[SurveyRanking]) -> Links:
    members, links = list(grouping.groups), Links(grouping=grouping)
    families = _families([question for question in questions if question not in grouping.questions])
    options = [(match_by_name(members, family), family) for family in families]
    about, family = max(options, key=lambda option: len(option[0]), default=({}, []))
    if about:
        links.about, links.unsure = about, guess_the_rest(members, family, about)
    return links


def link(questions: Sequence[SurveyRanking], known_groups: Mapping[str, Sequence[str]]) -> Links | None:
    """Return the questions that go together, if any do."""
    if grouping := find_grouping(questions, known_groups):
        return _in_groups(grouping, questions)
    families = _families(questions)
    pairs = [(order, family) for family in families for order in questions if order not in family]
    if len(families) == 1:  # the attributes and the alternatives may have some names in common
        pairs += [(order, [q for q in questions if set(q.items) != set(order.items)]) for order in questions]
    options = [(Links(order, match_by_name(order.items, family)), family) for order, family in pairs if family]

    def merit(option: tuple[Links, list[SurveyRanking]]) -> tuple[int, bool, int]:
        links, family = option
        is_sound = len(links.about) > 1 or all(question.could_rank for question in links.about.values())
        return len(links.about) if is_sound else 0, bool(links.order and links.order.is_ranking), len(family)

    best = max(options, key=merit, default=None)
    if best is None or not merit(best)[0]:
        return _unnamed(questions)
    links, family = best
    links.unsure = guess_the_rest(links.attributes, family, links.about)
    return links
