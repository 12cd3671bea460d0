"""What an expert is shown beside a lottery: the curve that their last answer was about, and one plain line on it."""

from dataclasses import dataclass

from opapr_core.elicitation.conflicts import checked_set
from opapr_core.elicitation.curves import Utility
from opapr_core.elicitation.fitting import utility_set
from opapr_core.elicitation.utility_set import UtilitySet
from opapr_core.study import Answer, Study
from opapr_core.study.descriptions import option
from opapr_core.study.ranked_scale import RankedScale
from opapr_core.words.language import _


@dataclass(frozen=True, eq=False)
class Feedback:
    """A curve, and a line about it. `before` is the curve without the last answer, if that answer counts in it."""

    ranked_scale: RankedScale
    now: Utility
    before: Utility | None
    line: str


def _utility(curves: UtilitySet) -> Utility:
    return Utility(curves.worst, *curves.band)


def _score_line(answer: Answer, now: Utility, ranked_scale: RankedScale) -> str:
    """Describe the band at the option that was offered for certain, in the chart's own numbers."""
    low, high = round(100 * now.lower[answer.sure]), round(100 * now.upper[answer.sure])
    name = option(answer.sure, ranked_scale)
    if low == high:
        return _("By your answers, {option} scores about {points}.", option=name, points=low)
    return _("By your answers, {option} scores {low} to {high}.", option=name, low=low, high=high)


def feedback(study: Study, expert: str, attribute: str) -> Feedback:
    """Return the curve of the expert's last answer, or that of `attribute` if their last answer was not to a lottery.

    Raises `ConflictError` if what they said about that curve cannot hold together.
    """
    person = study.counting(expert)
    attribute, position, answer = person.latest() or (attribute, 0, None)
    curves, ranked_scale = checked_set(study, expert, attribute), study.ranked_scale(expert, attribute)
    now = _utility(curves)
    if answer is None:
        return Feedback(ranked_scale, now, None, _("The best scores 100. Your answers show what the others score."))
    if answer.choice == "skip":
        return Feedback(ranked_scale, now, None, _("You skipped the last question, so nothing changed."))
    if answer.about or answer not in curves.items:  # moved, a check, or an adaptive answer that no concave curve fits
        return Feedback(ranked_scale, now, None, _("Your last answer is saved."))
    responses = person.responses(attribute)
    without = utility_set(curves.scale, curves.lipschitz, (*responses[:position], *responses[position + 1 :]))
    return Feedback(ranked_scale, now, _utility(without), _score_line(answer, now, ranked_scale))
