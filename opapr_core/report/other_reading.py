"""The one line that each reading gives to the other: whether it puts the same alternative first."""

from opapr_core.bayes.recommendation import Recommendation
from opapr_core.report.breakdown import Breakdown
from opapr_core.report.recommendation.claim import claim_of
from opapr_core.weights.result import Result
from opapr_core.words.phrases import listed


def _first(leaders: list[str]) -> str:
    return f"{listed(leaders)} {'first' if len(leaders) == 1 else 'joint first'}"


def about_weights(recommendation: Recommendation, result: Result | None) -> str:
    """The line that goes with the recommendation. `result` is None where the weights cannot be worked out."""
    if result is None or not result.can_rank:
        return "The paper's weights give no ranking as things stand."
    if set(result.leaders) == set(Breakdown.of(recommendation).leaders):
        return f"The paper's weights agree: they put {_first(result.leaders)} too."
    return f"The paper's weights, which go by rank and use no trade-offs, differ: they put {_first(result.leaders)}."


def about_recommendation(result: Result | None, recommendation: Recommendation) -> str:
    """The line that goes with the paper's weights. `result` is None where they cannot be worked out."""
    leaders, front = Breakdown.of(recommendation).leaders, claim_of(recommendation).front
    if result is None or not result.can_rank:
        return f"The recommendation puts {_first(leaders)}."
    if len(front) > 1 and set(result.leaders) <= set(front):
        return f"The recommendation finds {listed(front)} too close to separate."
    if set(result.leaders) == set(leaders):
        return f"The recommendation agrees: it puts {_first(leaders)} too."
    return f"The recommendation, which is the one to decide by, differs: it puts {_first(leaders)}."
