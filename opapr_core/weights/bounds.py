"""How far z and the weights can be off when the curves are known only on a coarser grid (Lemma 2, Theorem 2)."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from opapr_core.display import Displayed
from opapr_core.study import NotApplicableError, Study, StudyError
from opapr_core.study.fields import Floats
from opapr_core.study.panel import at_levels, panel_of
from opapr_core.weights.methods import method_of
from opapr_core.weights.rank_sets import inverse_of
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve, weigh


@dataclass(frozen=True, eq=False)
class ErrorBounds(Displayed):
    """`coarse` is the result for ũ. The last axis of `z` (I, 2) and `weights` (I, J, R, 2) is least, greatest."""

    coarse: Result
    gap: float
    z: Floats
    weights: Floats

    def __repr__(self) -> str:
        return f"<ErrorBounds: for a grid whose widest gap is {self.gap:g}>"

    def to_dict(self) -> dict[str, Any]:
        """Return the gap, and the bounds on each expert's z and each contender's weight, as plain data."""
        names = self.coarse.study.contenders
        totals = np.minimum(self.weights.sum(axis=(0, 1))[self.coarse.contenders], 1.0)
        return {
            "gap": self.gap,
            "z": dict(zip(self.coarse.panel, self.z.tolist(), strict=True)),
            "alternatives": dict(zip(names, totals.tolist(), strict=True)),
        }


def coarsen(curves: Floats, grid: Floats) -> Floats:
    """Return ũ (Eq. 10): each curve, interpolated between its values on the grid."""
    levels = np.arange(curves.shape[-1])
    return np.apply_along_axis(lambda u: np.interp(levels, grid, np.interp(grid, levels, u)), -1, curves)


def bounds_for(study: Study, curves: Floats, grid: Floats) -> ErrorBounds:
    """Return the bounds that hold for all concave curves with slope at most G that agree with these on the grid."""
    panel, size = panel_of(study), study.size
    coarse, gap = weigh(study, coarsen(curves, grid)), float(np.diff(grid).max())
    inverse, z = inverse_of(coarse.worst_ranks.to_numpy()), coarse.z.to_numpy()
    error = gap * np.array([study.lipschitz(name) for name in panel.names])  # ũ <= u <= ũ + Gζ
    epsilon = error * size * z * size * inverse.sum(axis=1)  # ε = G ζ R z̃ Σ_jk 1/s*
    z_range = np.stack([z / (1 + epsilon), z], axis=-1)
    least = at_levels(coarse.curves, panel.levels)
    greatest = np.where(panel.levels > 0, np.minimum(least + error[:, None, None], 1), 0)
    scale = (size * inverse * panel.shares[:, None])[:, :, None, None] * z_range[:, None, None, :]
    return ErrorBounds(
        coarse, gap, z_range, np.stack([panel.filled(least), panel.filled(greatest)], axis=-1) * scale
    )  # w = R U z / s*


def error_bounds(study: Study, grid: Iterable[float]) -> ErrorBounds:
    """Bound how far the results can be off if the worst-case curves are known only on a coarser grid.

    Args:
        study: a study in which someone has submitted rankings.
        grid: levels, to which 0 and R are added.

    Returns:
        Bounds on z and on the weights.

    Raises:
        StudyError: the grid is not valid.
        NotApplicableError: the model has no closed form, or an attribute is measured.
    """
    model, points = study.model, list(grid) if isinstance(grid, Iterable) else [None]
    if method_of(model).why_no_certainty:
        raise NotApplicableError("Error bounds need the exact form with elicited utilities, and no stress test.")
    if study.measured_names:
        raise NotApplicableError(
            "Error bounds are for a grid of ranks, and cannot use the values of measured attributes."
        )
    if not all(isinstance(point, Real) and 0 <= point <= study.size for point in points):
        raise StudyError(f"The grid must be a list of levels from 0 to {study.size}.")
    return bounds_for(study, solve(study).curves, np.unique([0.0, *points, study.size]))
