"""The one line that each reading gives to the other: whether it puts the same alternative first."""

from collections.abc import Sequence

from opapr_core.bayes.recommendation import Recommendation
from opapr_core.report import wording
from opapr_core.weights.result import Result
from opapr_core.words.phrases import capitalised, listed


def _comparison(subject: str, verb: str, theirs: Sequence[str], ours: Sequence[str], if_it_differs: str) -> str:
    """Say what the other reading puts first. Where one reading sees a tie and the other breaks it, claim no more."""
    first = f"{listed(theirs)} {'first' if len(theirs) == 1 else 'joint first'}"
    if set(theirs) == set(ours):
        return f"{subject} also {verb} {first}."
    if ours and set(theirs).isdisjoint(ours):
        return f"{subject} {verb} {first} instead. {if_it_differs}"
    return f"{subject} {verb} {first}."


def about_weights(recommendation: Recommendation, result: Result | None) -> str:
    """Write the line that goes with the recommendation. `result` is None where the weights cannot be worked out."""
    subject = capitalised(wording.weights((result or recommendation).study))
    if result is None or not result.can_rank:
        return f"{subject} give no ranking as things stand."
    return _comparison(subject, "put", result.leaders, recommendation.tied, "They go by rank, and use no trade-offs.")


def about_recommendation(result: Result | None, recommendation: Recommendation) -> str:
    """Write the line that goes with the weights. `result` is None where they cannot be worked out."""
    leaders = result.leaders if result and result.can_rank else []
    return _comparison("The recommendation", "puts", recommendation.tied, leaders, "It is the one to decide by.")
