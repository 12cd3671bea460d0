"""What an expert's last answer pinned down."""

from dataclasses import dataclass

import numpy as np

from opapr_core.elicitation.conflicts import checked_set
from opapr_core.elicitation.curves import Utility
from opapr_core.elicitation.fitting import utility_set
from opapr_core.elicitation.utility_set import UtilitySet
from opapr_core.study import Answer, Study
from opapr_core.study.words import option

Span = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Feedback:
    """`spans` is the question's range before and after the answer, if the answer narrowed it."""

    attribute: str
    answer: Answer
    before: Utility
    after: Utility
    spans: tuple[Span, Span] | None
    sentence: str


def _utility(curves: UtilitySet) -> Utility:
    return Utility(curves.worst, *curves.band)


def _points(span: Span) -> str:
    return " to ".join(f"{round(100 * edge, 1) + 0:g}" for edge in span)


def last_feedback(study: Study, expert: str) -> Feedback | None:
    person = study.expert(expert)
    if (latest := person.latest()) is None:
        return None
    attribute, position, answer = latest
    said, now = person.said(attribute), checked_set(study, expert, attribute)
    then = utility_set(now.scale, now.lipschitz, (*said[:position], *said[position + 1 :]))
    old, new = (then.ratio_range(answer.levels), now.ratio_range(answer.levels)) if answer.constrains else (None, None)
    if old and new:
        low, sure, high = (option(x, study.ladder(expert, attribute)) for x in answer.levels)
        moved = np.abs(now.worst - then.worst).max() > 5e-4
        if (answer.low, answer.high) == (0, study.size):  # the chart's own scale
            sentence = f"Your last answer puts {sure} at {_points(new)} out of 100. Before, it could be {_points(old)}."
        else:
            sentence = f"Your last answer puts {sure} {_points(new)}% of the way up from {low} to {high}. "
            sentence += f"Before, it could be {_points(old)}%."
        sentence += f" The worst-case curve {'moved' if moved else 'stayed still'}."
    elif answer.choice == "skip":
        sentence = "You skipped the last question, so nothing changed."
    else:
        sentence = "The last question was a check on your earlier answers, so nothing changed."
        sentence = sentence if answer.check else "Your earlier answers had already settled the last question."
    return Feedback(attribute, answer, _utility(then), _utility(now), (old, new) if old and new else None, sentence)
