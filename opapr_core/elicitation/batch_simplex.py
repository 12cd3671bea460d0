"""Many objectives over a few small polytopes at once: the revised simplex method, vectorised across objectives.

Bands and certainty need hundreds of such programs per curve, and a call to HiGHS costs more than their
arithmetic does. No answer is taken on trust: each must pass a primal and dual check, and the caller gives
those that fail to HiGHS.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from opapr_core.study.fields import Floats, Ints

_TOLERANCE = 1e-11
_PIVOT = 1e-9


class Tableau:
    """Polytopes `rows · c <= 0` and `Σc = 1` in standard form, each with a feasible basis to start from.

    All get as many rows as the largest has. The extra ones say 0 <= 0, and their slacks never leave the basis.
    """

    def __init__(self, polytopes: Sequence[tuple[Floats, Ints]]) -> None:
        most, self._size = max(len(rows) for rows, _ in polytopes), polytopes[0][0].shape[1]
        self._matrices = np.zeros((len(polytopes), most + 1, self._size + most))
        self._matrices[:, :most, self._size :] = np.eye(most)
        self._matrices[:, most, : self._size] = 1
        self._starts = np.tile(self._size - 1 + np.arange(most + 1), (len(polytopes), 1))
        for n, (rows, start) in enumerate(polytopes):
            self._matrices[n, : len(rows), : self._size] = rows
            self._starts[n, : len(start)] = start
        self._inverses = np.linalg.inv(np.take_along_axis(self._matrices, self._starts[:, None], axis=2))

    def minimise(self, costs: Floats, polytopes: Ints) -> tuple[Floats, NDArray[np.bool_]]:
        """Return a point c for each row of `costs`, in the polytope of that number, and if it is proved optimal."""
        matrices, (height, width), count = self._matrices, self._matrices.shape[1:], len(costs)
        cost = np.zeros((count, width))
        cost[:, : self._size] = costs / np.maximum(np.abs(costs).max(axis=1, keepdims=True), 1e-300)
        points, gaps = np.zeros((count, width)), np.full(count, np.inf)
        live = each = np.arange(count)
        own, basic, inverse = polytopes, self._starts[polytopes], self._inverses[polytopes]
        for _ in range(20 + 6 * height):
            basic_cost = cost[each[:, None], basic]
            duals = (basic_cost[:, None, :] @ inverse)[:, 0]
            reduced = cost - (duals @ matrices)[own, each]
            entering = reduced.argmin(axis=1)
            done = reduced[each, entering] > -_TOLERANCE
            if done.any():
                # The right-hand side is the last unit vector, so the basic values are the inverse's last column.
                points[live[done, None], basic[done]] = inverse[done, :, -1]
                gaps[live[done]] = (basic_cost[done] * inverse[done, :, -1]).sum(axis=1) - duals[done, -1]
                if done.all():
                    break
                go = ~done
                live, cost, basic, inverse, entering = live[go], cost[go], basic[go], inverse[go], entering[go]
                own, each = polytopes[live], each[: live.size]
            direction = (inverse @ matrices[own, :, entering, None])[:, :, 0]
            # The small constant breaks a degenerate tie in favour of the largest pivot.
            room = (np.maximum(inverse[:, :, -1], 0) + 1e-14) / np.maximum(direction, _PIVOT)
            leaving = np.where(direction > _PIVOT, room, np.inf).argmin(axis=1)
            pivot_row = inverse[each, leaving] / np.maximum(direction[each, leaving, None], _PIVOT)
            inverse -= direction[:, :, None] * pivot_row[:, None, :]
            inverse[each, leaving] = pivot_row
            basic[each, leaving] = entering
        residual = (matrices @ points.T)[polytopes, :, np.arange(count)]
        residual[:, -1] -= 1
        proved = (np.abs(residual).max(axis=1) < _TOLERANCE) & (points.min(axis=1) > -_TOLERANCE)
        return np.maximum(points[:, : self._size], 0), proved & (np.abs(gaps) < _TOLERANCE)
