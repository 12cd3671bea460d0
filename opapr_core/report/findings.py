"""Which of the two readings a file leads with, and the slow work behind it, done once."""

from contextlib import suppress
from dataclasses import dataclass, replace

from opapr_core.analysis.comparison import Comparison, compare
from opapr_core.analysis.leave_out import LeaveOut, leave_out
from opapr_core.analysis.noise import RankNoise, rank_noise
from opapr_core.bayes.recommendation import Recommendation, recommend, why_no_recommendation
from opapr_core.elicitation.conflicts import ConflictError
from opapr_core.elicitation.curves import Progress
from opapr_core.report.section import Lead as Lead
from opapr_core.report.section import part as part
from opapr_core.report.weights.robustness import noise_draws
from opapr_core.study import Model, NotApplicableError, Study
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve

NO_SOLUTION = NotApplicableError, ConflictError
"""What an analysis raises where it has no answer for this study."""


def default_lead(study: Study) -> Lead:
    """The recommendation, unless it does not apply, or the model is not the default, which only the weights show."""
    model, default = (replace(one, delta=one.effective_delta) for one in (study.model, Model()))
    return "recommendation" if model == default and not why_no_recommendation(study) else "weights"


@dataclass(frozen=True)
class Readings:
    """The paper's weights and the recommendation. One that the study does not have is None."""

    study: Study
    result: Result | None
    recommendation: Recommendation | None
    why_no_weights: str = ""


def readings_of(study: Study, lead: Lead, progress: Progress) -> Readings:
    """Both readings. Raises `NotApplicableError` or `ConflictError` only if the study does not have the leading one."""
    result, why_no_weights = None, ""
    try:
        result = solve(study, progress=part(progress, 0, 0.3))
    except NO_SOLUTION as error:
        if lead == "weights":
            raise
        why_no_weights = str(error)
    if lead == "weights" and why_no_recommendation(study):
        return Readings(study, result, None)
    return Readings(study, result, recommend(study, progress=part(progress, 0.3, 1)), why_no_weights)


@dataclass(frozen=True)
class Robustness:
    """The tests of one result. A test is None where it does not apply, or would be about other weights."""

    leave_out: LeaveOut | None = None
    noise: RankNoise | None = None
    methods: Comparison | None = None


def robustness_of(result: Result, progress: Progress) -> Robustness:
    """Leaving one out, rank noise and the comparison of methods."""
    if not result.can_rank:
        return Robustness()
    study, left_out, noise, methods = result.study, None, None, None
    with suppress(*NO_SOLUTION):
        left_out = leave_out(study, progress=part(progress, 0, 0.4))
    with suppress(*NO_SOLUTION):
        noise = rank_noise(study, draws=noise_draws(result), progress=part(progress, 0.4, 0.9))
    with suppress(*NO_SOLUTION):
        methods = compare(study, progress=part(progress, 0.9, 1)).distinct()
    return Robustness(
        left_out if left_out and left_out.cases and left_out.result.leaders == result.leaders else None,
        noise if noise and noise.is_method_shown else None,
        methods if methods and len(methods.ranking) > 1 else None,
    )
