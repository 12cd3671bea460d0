"""Check questions, whose answer clearly follows from concavity or from earlier answers. They add no constraint."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from opapr_core.elicitation.conflicts import checked_set
from opapr_core.elicitation.fitting import contradicts, holds, is_firm, unchecked_set
from opapr_core.elicitation.utility_set import Triple
from opapr_core.questions.split import has_room
from opapr_core.study import Answer, Question, Study
from opapr_core.study.ranked_scale import Scale

CLEARLY = 0.15
"""How far a check's odds lie outside the range that is still possible."""


@dataclass(frozen=True)
class Mismatch:
    """A check question that was answered against what follows. `position` is its place in `responses(attribute)`."""

    expert: str
    attribute: str
    position: int
    answer: Answer
    scale: Scale

    @property
    def against_concavity(self) -> bool:
        """Whether no concave curve at all gives this answer."""
        return contradicts(self.answer, (_even_odds(self.answer.levels, self.scale), 1.0))


def _even_odds(triple: Triple, scale: Scale) -> float:
    """Return the odds at which a straight line is indifferent. A concave curve takes no gamble below them."""
    low, sure, high = (scale.marks[level] for level in triple)
    return (sure - low) / (high - low)


def _clearly(attribute: str, triple: Triple, edge: float, above: bool) -> Iterator[Question]:
    percent = math.ceil((edge + CLEARLY) * 100 - 1e-7) if above else math.floor((edge - CLEARLY) * 100 + 1e-7)
    if 3 <= percent <= 98:
        yield Question(attribute, *triple, percent / 100, check=True)


def _concavity_checks(study: Study, expert: str, attributes: list[str]) -> Iterator[Question]:
    """Yield checks of concavity, first near 0.6 R, where a convex curve lies far below the line."""
    places = [
        (attribute, (0, x, study.size), _even_odds((0, x, study.size), study.scale(attribute)))
        for attribute in attributes
        for x in study.holders(expert, attribute)
        if 0 < x < study.size
    ]
    for attribute, triple, even in sorted(places, key=lambda place: abs(place[2] - 0.6)):
        yield from _clearly(attribute, triple, even, above=False)


def _recall_checks(study: Study, expert: str, attributes: list[str], above: bool) -> Iterator[Question]:
    """Yield earlier questions again, at odds that make the gamble clearly better (`above`) or clearly worse."""
    for attribute, _, answer in study.counting(expert).history():
        if attribute in attributes and is_firm(answer) and answer.choice != ("sure" if above else "gamble"):
            span = checked_set(study, expert, attribute).ratio_range(answer.levels)
            if span:
                yield from _clearly(attribute, answer.levels, span[above], above)


def check_question(study: Study, expert: str) -> Question | None:
    """Choose the next check. The first tests concavity; later ones expect the gamble and the sure option in turn."""
    given = [(attribute, answer) for attribute, _, answer in study.counting(expert).history() if answer.check]
    if len(given) >= study.elicitation.checks:
        return None
    attributes = [name for name in study.ranked_attributes(expert) if has_room(study, expert, name)]
    concavity = _concavity_checks(study, expert, attributes)
    above = len(given) % 2 == 1
    recall = chain(
        _recall_checks(study, expert, attributes, above), _recall_checks(study, expert, attributes, not above)
    )
    used = {(attribute, answer.levels, answer.p) for attribute, answer in given}
    candidates = chain(recall, concavity) if given else chain(concavity, recall)
    return next((q for q in candidates if (q.attribute, q.levels, q.p) not in used), None)


def mismatches(study: Study, expert: str | None = None) -> list[Mismatch]:
    """Find the checks that do not fit the other answers as they stand now, for one expert or all who have submitted."""
    found = []
    for person in map(study.counting, [expert] if expert else [p.name for p in study.experts if p.submitted]):
        for attribute, position, answer in person.history():
            if answer.check and not answer.about and attribute in study.ranked_attributes(person.name):
                curves = unchecked_set(study, person.name, attribute)
                if holds(curves) and contradicts(answer, curves.ratio_range(answer.levels)):
                    found.append(Mismatch(person.name, attribute, position, answer, curves.scale))
    return found
