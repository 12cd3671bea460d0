"""Rank noise (Section 4.3): how the places move when every ranking is a little wrong."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.study import NotApplicableError, Study, StudyError
from opapr_core.study.fields import Count, Floats, Size, to_plain
from opapr_core.study.panel import at_levels, panel_of
from opapr_core.study.validation.schema import parse
from opapr_core.weights.methods import TIE, as_exact
from opapr_core.weights.rank_sets import inverse_of
from opapr_core.weights.result import Result, frame
from opapr_core.weights.solve import solve
from opapr_core.words.phrases import listed

if TYPE_CHECKING:
    import pandas as pd

DRAWS = 10_000
_NUMBERS_AT_ONCE = 200_000
_STOP_FROM, _STOP_BY = 50, 1000


def place_shares(weights: Floats) -> Floats:
    """For each draw (row), an R × R matrix of alternative by place. Equals share their places evenly."""
    ahead = (weights[:, None, :] > weights[:, :, None] + TIE).sum(axis=2, keepdims=True)
    level = (np.abs(weights[:, None, :] - weights[:, :, None]) <= TIE).sum(axis=2, keepdims=True)
    places = np.arange(weights.shape[1])
    shares: Floats = ((ahead <= places) & (places < ahead + level)) / level
    return shares


def _in_parts(weights: Floats) -> Iterator[Floats]:
    step = max(1, _NUMBERS_AT_ONCE // weights.shape[1] ** 2)
    return (place_shares(weights[start : start + step]) for start in range(0, len(weights), step))


@dataclass(frozen=True, eq=False)
class RankNoise:
    """`draws` holds the alternatives' weights in each draw, and `chances` is alternative by place."""

    result: Result
    radius: float
    seed: int
    draws: Floats
    chances: Floats
    stopping_draw: int | None
    """The paper's rule: the first draw from 50 to 1000 at which the places have settled, if there is one."""

    @property
    def places(self) -> "pd.DataFrame":
        return frame(self.chances, self.result.study.alternative_names, range(1, len(self.chances) + 1))

    @property
    def spread(self) -> "pd.DataFrame":
        """Percentiles of each alternative's weight."""
        marks = [5, 25, 50, 75, 95]
        return frame(np.percentile(self.draws, marks, axis=0).T, self.result.study.alternative_names, marks)

    @property
    def finding(self) -> str:
        names, firsts = self.result.study.alternative_names, self.chances[:, 0]
        leading = self.result.places == 1
        verb = "stays first" if leading.sum() == 1 else "is first"
        text = f"{listed(self.result.leaders, 'or')} {verb} in {_share(firsts[leading].sum())}."
        rival = int(np.where(leading, -1, firsts).argmax())
        if not leading[rival] and firsts[rival] > 0:
            text += f" {names[rival]} takes first place in {_share(firsts[rival])}."
        if measured := self.result.study.measured_names:
            text += f" The measured values of {listed(measured)} are not shaken."
        return text

    @property
    def stopping(self) -> str:
        if self.stopping_draw is None:
            return f"The paper's stopping rule is not met within {min(_STOP_BY, len(self.draws)):,} draws."
        return f"By the paper's stopping rule, the places have settled after {self.stopping_draw} draws."


def _share(share: float) -> str:
    """Of the draws. It never reads 0% or 100%, which would promise more than a sample can."""
    if share <= 0 or share >= 1 - 1e-12:
        return "none of the draws" if share <= 0 else "every draw"
    percent = "under 1%" if share < 0.005 else "over 99%" if share >= 0.995 else f"{share:.0%}"
    return f"{percent} of draws"


def _stopping_draw(result: Result, draws: Floats) -> int | None:
    size = draws.shape[1]
    holds = place_shares(result.totals[None])[0] > 0
    counts, seen = np.zeros((size, size)), 0
    for part in _in_parts(draws[:_STOP_BY]):
        running = counts + part.cumsum(axis=0)
        number = seen + np.arange(1, len(part) + 1)
        own, other = np.where(holds, running, 0).max(axis=1), np.where(holds, 0, running).max(axis=1)
        settled = (own > other).all(axis=1) & (np.linalg.norm(own, axis=1) >= 0.5 * np.sqrt(size) * number)
        if (met := number[settled & (number >= _STOP_FROM)]).size:
            return int(met[0])
        counts, seen = running[-1], seen + len(part)
    return None


def require_rankings(study: Study) -> None:
    if study.is_all_measured:
        raise NotApplicableError(
            "Rank noise does not apply: every attribute is measured, so nobody ranks the alternatives."
        )


def rank_noise(
    study: Study, radius: float = 1.0, *, draws: int = DRAWS, seed: int | None = None, progress: Progress = no_progress
) -> RankNoise:
    """Add normal noise with σ = radius / 3 to every ranked level, and solve again in the exact form.

    The seed defaults to the study's. The curves, the attributes' ranks and measured values stay as they are.
    """
    seed = study.elicitation.seed if seed is None else seed
    radius = parse(Size, to_plain(radius), where="The noise radius")
    draws, seed = parse(Count, draws, where="The number of draws"), parse(Count, seed, where="The seed")
    if not 1 <= draws <= 100 * DRAWS:
        raise StudyError(f"The number of draws must be from 1 to {100 * DRAWS:,}.")
    require_rankings(study)
    result, panel, rng = solve(as_exact(study)), panel_of(study), np.random.default_rng(seed)
    inverse = inverse_of(result.worst_ranks.to_numpy())[:, :, None]
    values = result.curves * inverse  # U / s*
    slopes = np.diff(values, append=values[:, :, -1:])
    judged = ~np.isin(study.attribute_names, study.measured_names)[:, None]
    sigma = np.where((panel.levels > 0) & judged, radius / 3, 0)
    weights, step = np.empty((draws, study.size)), max(1, _NUMBERS_AT_ONCE // panel.levels.size)
    for start in range(0, draws, step):
        progress(start / draws)
        noise = rng.standard_normal((min(step, draws - start), *sigma.shape))
        levels = np.clip(panel.levels + sigma * noise, 0, study.size)
        below = levels.astype(np.int64)
        own = panel.filled(at_levels(values, below) + (levels - below) * at_levels(slopes, below)).sum(axis=2)
        # A draw can push all of an expert's levels to 0; the others then share that expert's weight.
        shared = panel.shares @ (own / np.maximum(own.sum(axis=2, keepdims=True), 1e-300)) + 1e-300
        weights[start : start + step] = shared / shared.sum(axis=1, keepdims=True)

    return RankNoise(result, radius, seed, weights, _counts(weights) / draws, _stopping_draw(result, weights))


def _counts(weights: Floats) -> Floats:
    """How often each alternative takes each place. Sorting settles every draw that has no tie."""
    size, order = weights.shape[1], np.argsort(-weights, axis=1)
    tied = (np.diff(np.take_along_axis(weights, order, axis=1)) >= -TIE).any(axis=1)
    counts = np.bincount((order[~tied] * size + np.arange(size)).ravel(), minlength=size * size).astype(float)
    return sum((part.sum(axis=0) for part in _in_parts(weights[tied])), counts.reshape(size, size))
