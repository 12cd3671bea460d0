"""The utility ambiguity set of one expert and attribute (Eq. 7), and the programs solved over it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from opapr_core.cache import cached, cached_property
from opapr_core.elicitation.batch_simplex import Tableau
from opapr_core.elicitation.constraints import at_level, basis, on_basis, rows_of, slope_row
from opapr_core.elicitation.linear_program import InfeasibleError, Program, eased
from opapr_core.study import Response
from opapr_core.study.fields import Floats, Ints, read_only
from opapr_core.study.ranked_scale import Scale

Triple = tuple[int, int, int]
_BATCH_ROWS = 40
"""Above this many rows the batched simplex's dense inverses cost more than HiGHS does."""
_BATCH_NUMBERS = 4000
"""Several sets share a batch as long as their objectives hold at most this many numbers."""


@dataclass(frozen=True)
class UtilitySet:
    """All rising concave u(0..R) from 0 to 1, with slope at most G, that fit the items.

    Methods raise `InfeasibleError` if there is none. Get one from `fitting.utility_set`, which shares its results.
    """

    scale: Scale
    lipschitz: float
    items: tuple[Response, ...]

    @cached_property
    def _hash(self) -> int:
        return hash((self.scale, self.lipschitz, self.items))

    def __hash__(self) -> int:
        """Return the kept hash. Sets key many caches, and hashing anew would be most of a look-up."""
        return self._hash

    @property
    def size(self) -> int:
        return self.scale.size

    @property
    def nbytes(self) -> int:
        """About how much it holds once its rows, worst case and band are worked out. The cache counts this."""
        return 8 * (self.size + 1) * (2 * len(self.items) + 6) + 1024

    @cached_property
    def rows(self) -> Floats:
        rows = [row for item in self.items for row in rows_of(item, self.size)]
        return read_only(eased(on_basis([slope_row(self.lipschitz, self.scale), *rows], self.scale)))

    def _program(self) -> Program:
        return Program(self.rows, np.ones(self.size))

    def _curves(self, points: Floats) -> Floats:
        curves: Floats = np.minimum(points @ basis(self.scale).T / points.sum(axis=-1, keepdims=True), 1.0)
        curves[..., -1] = 1.0
        return curves

    def _worst_case(self, lottery: Floats) -> tuple[Floats, Ints]:
        """Return the curve and a feasible basis. Ties go to the least u(1), then u(2), so no solver's pick shows."""
        program, curve_of = self._program(), basis(self.scale)
        point = program.minimise(lottery @ curve_of / lottery.max())  # Eq. 12
        start = program.basic()
        for level in range(1, self.size):
            if program.keep_optimal_face():
                break
            point = program.minimise(curve_of[level])
        return read_only(self._curves(point)), start

    @cached_property
    def _uniform_case(self) -> tuple[Floats, Ints]:
        if (self.rows[:, -1] <= 0).all():  # the straight line fits, and lies under every concave curve
            slacks = self.size + np.arange(len(self.rows))
            return read_only(basis(self.scale)[:, -1].copy()), np.append(slacks, self.size - 1)
        return self._worst_case(np.ones(self.size + 1))

    @property
    def worst(self) -> Floats:
        """The worst-case curve for the default lottery, which is uniform on levels 1..R."""
        return self._uniform_case[0]

    def worst_for(self, lottery: Floats) -> Floats:
        """Return the worst-case curve for a lottery given as chances over levels 0..R."""
        return self._worst_case(lottery)[0]

    def minimisers(self, objectives: Floats) -> Floats:
        """Return, for each row v of `objectives`, a curve in the set with the least v · u."""
        return minimisers_of([(self, objectives)])[0]

    @cached_property
    def _suits_the_batch(self) -> bool:
        """Whether the set has few enough rows, and a basis of columns and slacks to start from."""
        return len(self.rows) <= _BATCH_ROWS and bool(self._uniform_case[1].max() < self.size + len(self.rows))

    def _completed(self, costs: Floats, points: Floats, proved: NDArray[np.bool_]) -> Floats:
        """Return the optimal curves, with HiGHS finding those that the batch did not prove."""
        if not proved.all():
            program = self._program()
            for n in np.flatnonzero(~proved):
                points[n] = program.minimise(costs[n] / max(np.abs(costs[n]).max(), 1e-300))
        return self._curves(points)

    @cached_property
    def _extent(self) -> Floats:
        unit = np.eye(self.size + 1)
        corners = self.minimisers(np.vstack([unit, -unit]))
        lower, upper = (half.diagonal() for half in np.split(corners, 2))
        return read_only(np.array([np.minimum(lower, self.worst), np.maximum(upper, self.worst), corners.mean(axis=0)]))

    @property
    def band(self) -> tuple[Floats, Floats]:
        """The least and the greatest u at each level."""
        return self._extent[0], self._extent[1]

    @property
    def middle(self) -> Floats:
        """A central member: the mean of the curves that touch the band."""
        middle: Floats = self._extent[2]
        return middle

    def can_rise(self, low: int, high: int, by: float) -> bool:
        """Return True if u(high) - u(low) can exceed `by`."""
        if at_level(self.worst, high) - at_level(self.worst, low) > by:
            return True
        rise = at_level(basis(self.scale), high) - at_level(basis(self.scale), low)
        return bool(rise @ self._program().minimise(-rise) > by)

    def ratio_range(self, triple: Triple) -> tuple[float, float] | None:
        """Return the least and greatest (u(sure) - u(low)) / (u(high) - u(low)), or None if all are flat there."""
        return _known_ranges(self, triple)

    def _solve_ratio_range(self, triple: Triple) -> tuple[float, float] | None:
        """Solve for the range. The rows are homogeneous, so fixing the denominator at 1 makes this a linear program."""
        low, sure, high = (at_level(basis(self.scale), level) for level in triple)
        if not self.can_rise(triple[0], triple[2], 1e-9):
            return None
        if not len(self.rows):  # any mixture fits, and a ratio of two linear forms is extreme at a corner
            rises = high - low > 0
            ratios = (sure - low)[rises] / (high - low)[rises]
            return float(ratios.min()), float(ratios.max())
        scale = (high - low).max()
        program, gain = Program(self.rows, (high - low) / scale), (sure - low) / scale
        try:
            return float(gain @ program.minimise(gain)), float(gain @ program.minimise(-gain))
        except InfeasibleError:
            return None


def _in_one_batch(jobs: Sequence[tuple[UtilitySet, Floats]]) -> list[Floats]:
    sets, counts = [curves for curves, _ in jobs], [len(objectives) for _, objectives in jobs]
    costs = np.vstack([objectives @ basis(curves.scale) for curves, objectives in jobs])
    points, proved = np.zeros_like(costs), np.zeros(len(costs), dtype=bool)
    if all(curves._suits_the_batch for curves in sets):
        with suppress(np.linalg.LinAlgError), np.errstate(all="ignore"):
            tableau = Tableau([(curves.rows, curves._uniform_case[1]) for curves in sets])
            points, proved = tableau.minimise(costs, np.repeat(np.arange(len(sets)), counts))
    spans = [slice(*ends) for ends in pairwise([0, *accumulate(counts)])]
    return [curves._completed(costs[own], points[own], proved[own]) for curves, own in zip(sets, spans, strict=True)]


def minimisers_of(jobs: Sequence[tuple[UtilitySet, Floats]]) -> list[Floats]:
    """Return `minimisers` for several sets on the same number of levels, each with its own objectives.

    Small programs go together, since most of their time would be NumPy's overhead on each step.
    """
    largest = max((objectives.size for _, objectives in jobs), default=0)
    at_once = max(_BATCH_NUMBERS // max(largest, 1), 1) if all(curves._suits_the_batch for curves, _ in jobs) else 1
    return [found for first in range(0, len(jobs), at_once) for found in _in_one_batch(jobs[first : first + at_once])]


_known_ranges = cached(UtilitySet._solve_ratio_range)
shared_set = cached(UtilitySet)
