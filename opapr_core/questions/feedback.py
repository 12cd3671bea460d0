"""What an expert's last answer pinned down, in words that need no guide."""

from dataclasses import dataclass

import numpy as np

from opapr_core.bayes.curve_draws import curve_draws
from opapr_core.elicitation.conflicts import checked_set
from opapr_core.elicitation.curves import Utility
from opapr_core.elicitation.fitting import utility_set
from opapr_core.elicitation.utility_set import Triple, UtilitySet
from opapr_core.study import Answer, Study
from opapr_core.study.descriptions import option
from opapr_core.study.ranked_scale import RankedScale
from opapr_core.study.responses import SAME_WITHIN

Span = tuple[float, float]
_TAIL = 0.1
"""The share of a curve's draws that lie beyond each end of a likely range."""
_VISIBLE = 0.01


@dataclass(frozen=True, eq=False)
class Feedback:
    """`spans` is the sure option's score before and after the answer, from 0 at `low` to 1 at `high`.

    It is the likely range after an adaptive question, and otherwise all that is possible. None if nothing was learned.
    """

    attribute: str
    answer: Answer
    before: Utility
    after: Utility
    spans: tuple[Span, Span] | None
    headline: str
    detail: str


def short_option(level: int, ranked_scale: RankedScale) -> str:
    """`option`, for a place where the attribute has just been named."""
    return option(level, ranked_scale) if level or ranked_scale.values or ranked_scale.alone else "a useless option"


def _utility(curves: UtilitySet) -> Utility:
    return Utility(curves.worst, *curves.band)


def _likely_range(study: Study, expert: str, attribute: str, triple: Triple) -> Span:
    low, sure, high = curve_draws(study, expert, attribute, triple).T
    scores = np.sort((sure - low) / np.maximum(high - low, 1e-12))
    tail = int(_TAIL * len(scores))
    return float(scores[tail]), float(scores[-1 - tail])


def _narrowed(span: Span, answer: Answer) -> Span | None:
    """What a firm answer leaves of its own question's range, which takes no solver. None if it leaves nothing."""
    ends = {
        "sure": (answer.p, 1.0),
        "gamble": (0.0, answer.p),
        "same": (answer.p - SAME_WITHIN, answer.p + SAME_WITHIN),
    }[answer.choice]
    least, most = max(span[0], ends[0]), min(span[1], ends[1])
    return (least, most) if least <= most else None


def _headline(answer: Answer, old: Span, new: Span, sure: str) -> str:
    """A sampled range can wobble, so its movement is told only where it goes the way of the answer."""
    shift = (sum(new) - sum(old)) / 2
    if answer.choice == "same":
        return f"You found the two about as good, which points to a score near {100 * answer.p:.0f} for {sure}."
    if answer.choice == "sure":
        effect = "so its score went up" if shift >= _VISIBLE else "and its score stayed much the same"
        return f"You chose {sure} for certain, {effect}."
    if shift <= -_VISIBLE:
        return f"You took the gamble, so the score of {sure} went down."
    return f"You took the gamble, and the score of {sure} stayed much the same."


def _score(answer: Answer, span: Span, ranked_scale: RankedScale) -> str:
    low, sure, high = (short_option(level, ranked_scale) for level in answer.levels)
    least, most = (round(100 * edge) for edge in span)
    score = f"about {least}" if least == most else f"{least} to {most}"
    return f"If {low} scores 0 and {high} scores 100, {sure} {'probably' if answer.soft else 'now'} scores {score}."


def _on_the_chart(answer: Answer, then: UtilitySet, now: UtilitySet) -> str:
    if answer not in now.items:
        return "The chart cannot fit this answer in with your others, but it is kept."
    verb = "moved" if np.abs(now.worst - then.worst).max() > 5e-4 else "did not move"
    if (answer.low, answer.high) == (0, now.scale.size):
        return f"The line in the chart {verb}."
    return f"The chart has its own scale, from nothing to the best. Its line {verb}."


def _why_nothing_changed(answer: Answer) -> str:
    if answer.choice == "skip":
        return "You skipped the last question, so nothing changed."
    if answer.check:
        return "The last question was a check on your earlier answers, so the chart did not change."
    return "Your earlier answers had already settled the last question."


def last_feedback(study: Study, expert: str) -> Feedback | None:
    person = study.expert(expert)
    if (latest := person.latest()) is None:
        return None
    attribute, position, answer = latest
    responses, now = person.responses(attribute), checked_set(study, expert, attribute)
    earlier = (*responses[:position], *responses[position + 1 :])
    then = utility_set(now.scale, now.lipschitz, earlier)
    old: Span | None = None
    new: Span | None = None
    if answer.constrains and answer.soft:
        without = study.put(person.with_responses(attribute, earlier, person.set_aside.get(attribute, ())))
        old, new = (_likely_range(version, expert, attribute, answer.levels) for version in (without, study))
    elif answer.constrains and (old := then.ratio_range(answer.levels)):
        new = _narrowed(old, answer) or now.ratio_range(answer.levels)  # it may have displaced an adaptive answer
    curves = _utility(then), _utility(now)
    if not (old and new):
        return Feedback(attribute, answer, *curves, None, _why_nothing_changed(answer), "")
    ranked_scale = study.ranked_scale(expert, attribute)
    detail = f"{_score(answer, new, ranked_scale)} {_on_the_chart(answer, then, now)}"
    headline = _headline(answer, old, new, option(answer.sure, ranked_scale))
    return Feedback(attribute, answer, *curves, (old, new), headline, detail)
