"""Many objectives over one small polytope at once: the revised simplex method, vectorised across objectives.

Bands and certainty need hundreds of such programs per curve, and a call to HiGHS costs more than their
arithmetic does. No answer is taken on trust: each must pass a primal and dual check, and the caller gives
those that fail to HiGHS.
"""

import numpy as np
from numpy.typing import NDArray

from opapr_core.study.fields import Floats, Ints

_TOLERANCE = 1e-11
_PIVOT = 1e-9


class Tableau:
    """`rows · c <= 0` and `Σc = 1` in standard form, with a feasible basis from which every objective starts."""

    def __init__(self, rows: Floats, start: Ints) -> None:
        count, self._size = rows.shape
        self._matrix = np.zeros((count + 1, self._size + count))
        self._matrix[:count] = np.hstack([rows, np.eye(count)])
        self._matrix[count, : self._size] = 1
        self._start = start
        self._inverse = np.linalg.inv(self._matrix[:, start])

    def minimise(self, costs: Floats) -> tuple[Floats, NDArray[np.bool_]]:
        """A point c for each row of `costs`, and whether it is proved optimal."""
        matrix, (height, width), count = self._matrix, self._matrix.shape, len(costs)
        cost = np.zeros((count, width))
        cost[:, : self._size] = costs / np.maximum(np.abs(costs).max(axis=1, keepdims=True), 1e-300)
        points, gaps = np.zeros((count, width)), np.full(count, np.inf)
        live = each = np.arange(count)
        basic, inverse = np.tile(self._start, (count, 1)), np.tile(self._inverse, (count, 1, 1))
        for _ in range(20 + 6 * height):
            basic_cost = cost[each[:, None], basic]
            duals = (basic_cost[:, None, :] @ inverse)[:, 0]
            reduced = cost - duals @ matrix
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
                each = each[: live.size]
            direction = (inverse @ matrix.T[entering, :, None])[:, :, 0]
            # The small constant breaks a degenerate tie in favour of the largest pivot.
            room = (np.maximum(inverse[:, :, -1], 0) + 1e-14) / np.maximum(direction, _PIVOT)
            leaving = np.where(direction > _PIVOT, room, np.inf).argmin(axis=1)
            pivot_row = inverse[each, leaving] / np.maximum(direction[each, leaving, None], _PIVOT)
            inverse -= direction[:, :, None] * pivot_row[:, None, :]
            inverse[each, leaving] = pivot_row
            basic[each, leaving] = entering
        residual = points @ matrix.T
        residual[:, -1] -= 1
        proved = (np.abs(residual).max(axis=1) < _TOLERANCE) & (points.min(axis=1) > -_TOLERANCE)
        return np.maximum(points[:, : self._size], 0), proved & (np.abs(gaps) < _TOLERANCE)
