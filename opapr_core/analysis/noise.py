"""Rank noise (Section 4.3): how the places move when every ranking is a little wrong."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from opapr_core.analysis.places import place_chances
from opapr_core.display import Plotted
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.study import NotApplicableError, Study, StudyError
from opapr_core.study.fields import Count, Floats, Size, to_plain
from opapr_core.study.panel import at_levels, panel_of
from opapr_core.study.validation.schema import parse
from opapr_core.weights.methods import TIE, as_exact, method_of
from opapr_core.weights.rank_sets import inverse_of
from opapr_core.weights.result import Result, frame
from opapr_core.weights.solve import solve
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed

if TYPE_CHECKING:
    import pandas as pd

DRAWS = 10_000
_NUMBERS_AT_ONCE = 200_000
_STOP_FROM, _STOP_BY = 50, 1000


@dataclass(frozen=True, eq=False)
class RankNoise(Plotted):
    """`draws` holds the contenders' weights in each draw, and `chances` is contender by place."""

    result: Result
    radius: float
    seed: int
    draws: Floats
    chances: Floats
    stopping_draw: int | None
    """The paper's rule: the first draw from 50 to 1000 at which the places have settled, if there is one."""
    is_method_shown: bool = True
    """False where the study's published form or stress test gave way to the plain exact form, which `result` has."""

    def __repr__(self) -> str:
        return f"<RankNoise: {self.first_place}>"

    @property
    def places(self) -> "pd.DataFrame":
        """The share of the draws in which each alternative (rows) takes each place."""
        return frame(self.chances, self.result.study.contenders, range(1, len(self.chances) + 1))

    @property
    def spread(self) -> "pd.DataFrame":
        """Percentiles of each alternative's weight."""
        marks = [5, 25, 50, 75, 95]
        return frame(np.percentile(self.draws, marks, axis=0).T, self.result.study.contenders, marks)

    @property
    def first_place(self) -> str:
        names, firsts = self.result.study.contenders, self.chances[:, 0]
        leading = self.result.places[self.result.contenders] == 1
        verb = "stays first" if leading.sum() == 1 else "is first"
        text = f"{listed(self.result.leaders, 'or')} {verb} in {_share(firsts[leading].sum())}."
        rival = int(np.where(leading, -1, firsts).argmax())
        if not leading[rival] and firsts[rival] > 0:
            text += f" {isolated(names[rival])} takes first place in {_share(firsts[rival])}."
        return text

    @property
    def finding(self) -> str:
        return f"{self.first_place} {self.what_was_shaken}"

    @property
    def shaken_share(self) -> float:
        """The share of the weight that lies on judged attributes, whose lists are the ones that are shaken."""
        judged = ~np.isin(self.result.study.attribute_names, self.result.study.measured_names)
        return float(self.result.weights[:, judged].sum())

    @property
    def what_was_shaken(self) -> str:
        study = self.result.study
        if study.is_one_list:
            text = "The order of the items was shaken."
        elif study.measured_names:
            judged = [name for name in study.attribute_names if name not in study.measured_names]
            share = "under 1%" if self.shaken_share < 0.005 else f"{min(self.shaken_share, 0.99):.0%}"
            text = (
                f"Only the rankings on {listed(judged)} were shaken, which carry {share} of the weight. "
                "The measured values and the order of the attributes were not."
            )
        else:
            text = "The rankings of the alternatives were shaken. The order of the attributes was not."
        return text if self.is_method_shown else f"{text} This test uses the exact form, with no stress test."

    @property
    def stopping(self) -> str:
        if self.stopping_draw is None:
            return f"The stopping rule of Wang (2024) is not met within {min(_STOP_BY, len(self.draws)):,} draws."
        return f"By the stopping rule of Wang (2024), the places have settled after {self.stopping_draw} draws."


def _share(share: float) -> str:
    """Word a share of the draws. It never reads 0% or 100%, which would promise more than a sample can."""
    if share <= 0 or share >= 1 - 1e-12:
        return "none of the draws" if share <= 0 else "every draw"
    percent = "under 1%" if share < 0.005 else "over 99%" if share >= 0.995 else f"{share:.0%}"
    return f"{percent} of draws"


def _stopping_draw(result: Result, draws: Floats) -> int | None:
    size = draws.shape[1]
    holds, counts = place_chances(result.totals[result.contenders, None], TIE) > 0, np.zeros((size, size))
    for number, draw in enumerate(draws[:_STOP_BY], 1):
        counts += place_chances(draw[:, None], TIE)
        own, other = np.where(holds, counts, 0).max(axis=0), np.where(holds, 0, counts).max(axis=0)
        if number >= _STOP_FROM and (own > other).all() and np.linalg.norm(own) >= 0.5 * np.sqrt(size) * number:
            return number
    return None


def require_rankings(study: Study) -> None:
    """Raise `NotApplicableError` if rank noise has nothing to shake in this study."""
    if study.is_all_measured:
        raise NotApplicableError(
            "Rank noise does not apply: every attribute is measured, so nobody ranks the alternatives."
        )
    if study.has_grouped_items:
        raise NotApplicableError(
            "Rank noise cannot use groups: it shakes one whole ranking, and here each group has its own."
        )


def _worth_by_level(result: Result) -> Floats:
    """Return what each level 0..R adds to an expert's weights before they are scaled, shape (I, J, R + 1)."""
    if result.method.is_robust:
        worth: Floats = result.curves * inverse_of(result.worst_ranks.to_numpy())[:, :, None]  # U / s*
        return worth
    # Classic OPA has a weight for each level that holds an alternative. The others are read between those.
    levels, every_level = panel_of(result.study).levels, np.arange(result.study.size + 1)
    worth = np.zeros((*levels.shape[:2], len(every_level)))
    for i, j in np.ndindex(levels.shape[:2]):
        held, first = np.unique(levels[i, j], return_index=True)
        weights = result.weights[i, j, first[held > 0]]
        worth[i, j] = np.interp(every_level, [0, *held[held > 0]], [0, *weights])
    return worth


def rank_noise(
    study: Study, radius: float = 1.0, *, draws: int = DRAWS, seed: int | None = None, progress: Progress = no_progress
) -> RankNoise:
    """Add normal noise to every ranked level, and solve again.

    The curves, the attributes' ranks and measured values stay as they are. Classic OPA is shaken as it is; a published
    form or a stress test gives way to the plain exact form.

    Args:
        study: a study in which someone has submitted rankings.
        radius: the noise has σ = radius / 3 places.
        draws: how many times to solve.
        seed: by default the study's.
        progress: told the share of the work that is done.

    Returns:
        How often each alternative takes each place, and the spread of its weight.

    Raises:
        StudyError: an argument is out of range, or some responses conflict.
        NotApplicableError: every attribute is measured, or the study is one list in groups.
    """
    seed = study.elicitation.seed if seed is None else seed
    radius = parse(Size, to_plain(radius), where="The noise radius")
    draws, seed = parse(Count, draws, where="The number of draws"), parse(Count, seed, where="The seed")
    if not 1 <= draws <= 100 * DRAWS:
        raise StudyError(f"The number of draws must be from 1 to {100 * DRAWS:,}.")
    require_rankings(study)
    method, panel, rng = method_of(study.model), panel_of(study), np.random.default_rng(seed)
    is_method_shown = not method.is_robust or (method.has_worst_ranks and not study.model.stressed)
    result = solve(study if is_method_shown else as_exact(study))
    values = _worth_by_level(result)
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
        if method.scales_each_expert(study):
            # A draw can push all of an expert's levels to 0; the others then share that expert's weight.
            own = panel.shares[:, None] * own / np.maximum(own.sum(axis=2, keepdims=True), 1e-300)
        totals = own.sum(axis=1) + 1e-300
        weights[start : start + step] = totals / totals.sum(axis=1, keepdims=True)

    weights = weights[:, result.contenders]
    chances, stopping_draw = place_chances(weights.T, TIE), _stopping_draw(result, weights)
    return RankNoise(result, radius, seed, weights, chances, stopping_draw, is_method_shown)
