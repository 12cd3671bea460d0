"""The least of Σ m_k weight_k over every utility that fits the answers.

It splits by expert. Each part is a ratio N(u) / D(u) of two sums over attributes, so Dinkelbach's method
applies: minimise N - λD, which splits again by attribute, set λ to the new ratio, and repeat.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from opapr_core.elicitation.conflicts import checked_set
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.elicitation.utility_set import UtilitySet, minimisers_of
from opapr_core.study import SolverError, Study
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of, with_means
from opapr_core.weights.rank_sets import worst_ranks

_ROUNDS = 60


@dataclass(frozen=True)
class CurveTerm:
    """One expert's view of one attribute: its curves, its alternatives' levels, 1/s*, and which are unknown."""

    attribute: str
    curves: UtilitySet
    levels: tuple[int, ...]
    rate: float
    unknown: tuple[bool, ...]

    def spread(self) -> Floats:
        """Return the matrix that takes a vector over alternatives to one over levels, times 1/s*."""
        picks = np.eye(self.curves.size + 1)[list(self.levels)]
        return self.rate * with_means(picks.T, np.array(self.unknown)).T

    def worth(self, curve: Floats) -> Floats:
        """Return U / s* for each alternative, on one curve."""
        return self.rate * with_means(curve[list(self.levels)], np.array(self.unknown))


View = tuple[CurveTerm, ...]
"""All that one expert's weights depend on. It is hashable, so it can key a cache."""


def view_of(study: Study, i: int, ranks: Iterable[float]) -> View:
    """Build the ith expert's view, given s* for each attribute that they ranked."""
    panel, names = panel_of(study), study.attribute_names
    return tuple(
        CurveTerm(
            names[j],
            checked_set(study, panel.names[i], names[j]),
            tuple(panel.levels[i, j].tolist()),
            1 / rank,
            tuple(panel.unknown[i, j].tolist()),
        )
        for j, rank in zip(np.flatnonzero(panel.ranked[i]), ranks, strict=True)
    )


def views_of(study: Study) -> list[View]:
    ranked = panel_of(study).ranked
    return [view_of(study, i, ranks[ranked[i]]) for i, ranks in enumerate(worst_ranks(study))]


def total_of(view: View) -> float:
    """Compute D at the worst-case curves."""
    return float(sum(part.worth(part.curves.worst).sum() for part in view))


def least_for_expert(view: View, vectors: Floats, tick: Progress = no_progress) -> tuple[Floats, Floats]:
    """Find one expert's least m · w for each row m of `vectors`, and curves (N, J, R + 1) that attain it."""
    spreads = [part.spread() for part in view]
    tops = np.stack([vectors @ spread for spread in spreads], axis=1)
    bottom = np.stack([spread.sum(axis=0) for spread in spreads])

    def ratios(top: Floats, curves: Floats) -> Floats:
        values: Floats = np.einsum("njx,njx->n", top, curves) / np.einsum("jx,njx->n", bottom, curves)
        return values

    best = np.tile([part.curves.worst for part in view], (len(vectors), 1, 1))
    least, live = ratios(tops, best), np.arange(len(vectors))
    for turn in range(_ROUNDS):
        tick(turn / (turn + 2))
        objectives = tops[live] - least[live, None, None] * bottom
        curves = np.stack(minimisers_of([(part.curves, objectives[:, j]) for j, part in enumerate(view)]), axis=1)
        values = ratios(tops[live], curves)
        better = values < least[live] - 1e-13
        live = live[better]
        least[live], best[live] = values[better], curves[better]
        if not live.size:
            return least, best
    raise SolverError("The search for the extreme weights did not settle. Please report this, with the study file.")


def least_for_panel(study: Study, vectors: Floats, progress: Progress = no_progress) -> Floats:
    """Find the least Σ m_k weight_k for each row m of `vectors`."""
    views, least = views_of(study), np.zeros(len(vectors))
    for i, (view, share) in enumerate(zip(views, panel_of(study).shares, strict=True)):

        def tick(done: float, i: int = i) -> None:
            progress((i + done) / len(views))

        least += share * least_for_expert(view, vectors, tick)[0]
    return least
