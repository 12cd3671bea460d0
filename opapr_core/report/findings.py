"""The slow work behind the committee's pages, done once."""

from contextlib import suppress
from dataclasses import dataclass

from opapr_core.analysis.comparison import Comparison, compare
from opapr_core.analysis.leave_out import LeaveOut, leave_out
from opapr_core.analysis.noise import DRAWS, RankNoise, rank_noise
from opapr_core.bayes.chances import Chances, chances
from opapr_core.elicitation.conflicts import ConflictError
from opapr_core.elicitation.curves import Progress
from opapr_core.report.verdict import Verdict, verdict_of
from opapr_core.study import NotApplicableError, Study
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve

_NOISE_NUMBERS = 200_000_000
UNAVAILABLE = NotApplicableError, ConflictError
"""A side analysis under other settings may have no solution where the study's own settings have one."""


@dataclass(frozen=True)
class Findings:
    """A part is None where it does not apply.

    `explained` is a result in which the verdict's leader is first: the study's own if it can be, and else the likely
    weights. The reasons and the tests are of that one, so that they speak of what is recommended.
    """

    result: Result
    verdict: Verdict
    explained: Result
    chances: Chances | None = None
    likely: Result | None = None
    leave_out: LeaveOut | None = None
    noise: RankNoise | None = None
    methods: Comparison | None = None

    @property
    def study(self) -> Study:
        return self.result.study

    @property
    def has_stand_in(self) -> bool:
        """Whether leaving one out was tested in the exact form, in place of a published one."""
        return self.leave_out is not None and self.leave_out.result.study.model != self.explained.study.model

    @property
    def leader(self) -> str:
        assert self.verdict.leader, "only settings that cannot rank have none"
        return self.verdict.leader


def part(progress: Progress, start: float, end: float) -> Progress:
    return lambda share: progress(start + (end - start) * share)


def findings_of(study: Study, progress: Progress) -> Findings:
    result = solve(study, progress=part(progress, 0, 0.15))
    if not result.can_rank:
        return Findings(result, verdict_of(result, None), result)
    found = likely = left_out = noise = methods = None
    if result.method.why_no_chances is None:
        found = chances(study, progress=part(progress, 0.15, 0.55))
        likely = solve(study.with_model(utility="likely"), progress=part(progress, 0.55, 0.6))
    verdict = verdict_of(result, found)
    explained = likely if likely and verdict.leader not in result.leaders else result
    with suppress(*UNAVAILABLE):
        left_out = leave_out(explained.study, progress=part(progress, 0.6, 0.75))
    with suppress(*UNAVAILABLE):
        draws = min(DRAWS, max(1000, _NOISE_NUMBERS // result.weights.size))
        noise = rank_noise(explained.study, draws=draws, progress=part(progress, 0.75, 0.95))
    with suppress(*UNAVAILABLE):
        methods = compare(study, progress=part(progress, 0.95, 1)).distinct()
    return Findings(result, verdict, explained, found, likely, left_out, noise, methods)
