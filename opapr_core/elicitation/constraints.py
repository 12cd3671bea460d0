"""Where answers and statements become constraints.

A row `a` means `a · u <= 0` for the curve u(0..R). Rows are homogeneous: a constant c is written c · u(R), so
the same rows serve when a curve is scaled otherwise, as it is for a question's range.
"""

from collections.abc import Callable, Iterable
from typing import Any, assert_never

import numpy as np
from numpy.typing import NDArray

from opapr_core.cache import cached
from opapr_core.study.errors import StudyError
from opapr_core.study.fields import Floats, read_only
from opapr_core.study.ranked_scale import Scale
from opapr_core.study.responses import (
    SAME_WITHIN,
    Answer,
    Between,
    Bound,
    Difference,
    Moment,
    Preference,
    Ratio,
    Relation,
    Response,
)


@cached
def basis(scale: Scale) -> Floats:
    """Return B[x, k-1] = min(t_x, t_k) / t_k. The rising concave curves from 0 to 1 are B c, for c in the simplex."""
    marks = np.array(scale.marks)
    return read_only(np.minimum(marks[:, None], marks[1:]) / marks[1:])


def _neighbours(level: float, size: int) -> tuple[int, float]:
    """Return the level below a fractional one, and the share of a step above it. The end steps go on for ever."""
    below = min(max(int(level), 0), size - 1)
    return below, level - below


def at_level(by_level: NDArray[Any], level: float) -> Any:
    """Read an array, whose first axis is levels 0..R, at a level that may be fractional or beyond either end."""
    below, share = _neighbours(level, len(by_level) - 1)
    return (1 - share) * by_level[below] + share * by_level[below + 1]


def combination(terms: Iterable[tuple[float, float]], size: int) -> Floats:
    """Return the vector v with v · u = Σ weight · u(level). Levels are read as `at_level` reads them."""
    vector = np.zeros(size + 1)
    for level, weight in terms:
        below, share = _neighbours(level, size)
        vector[below] += weight * (1 - share)
        vector[below + 1] += weight * share
    return vector


def _related(row: Floats, relation: Relation) -> list[Floats]:
    return {"<=": [row], ">=": [-row], "=": [row, -row]}[relation]


def rows_of(item: Response, size: int) -> list[Floats]:
    def u(*terms: tuple[float, float]) -> Floats:
        return combination(terms, size)

    match item:
        case Answer(low=low, sure=sure, high=high, p=p):

            def gain(chance: float) -> Floats:  # E(chance) - u(sure)
                return u((low, 1 - chance), (high, chance), (sure, -1))

            if not item.constrains:
                return []
            if item.choice == "same":
                return [gain(p - SAME_WITHIN), -gain(p + SAME_WITHIN)]
            return [gain(p) if item.choice == "sure" else -gain(p)]
        case Ratio():
            return _related(u((item.x, 1), (item.y, -item.factor)), item.relation)
        case Difference():
            return _related(u((item.x, 1), (item.y, -1), (size, -item.amount)), item.relation)
        case Bound():
            return _related(u((item.x, 1), (size, -item.amount)), item.relation)
        case Between():
            return [u((item.low, 1)) - u(*item.lottery), u(*item.lottery) - u((item.high, 1))]
        case Preference():
            return [u(*item.worse) - u(*item.better)]
        case Moment():  # Eq. 6: Σ ψ_k (u(k+1) - u(k)) <= c
            return [-np.diff([0, *item.psi, 0]) - u((size, item.amount))]
    assert_never(item)


def slope_row(lipschitz: float, scale: Scale) -> Floats:
    """Return the row u(1) <= G R t_1 u(R), which is void if G is 1. A concave curve is steepest at its start."""
    most = 1.0 if lipschitz >= 1 else max(lipschitz, 1 / scale.size) * scale.marks[1]
    return combination([(1, 1), (scale.size, -most)], scale.size)


def on_basis(rows: Iterable[Floats], scale: Scale) -> Floats:
    """Turn rows over u into rows over c, scaled to 1 and without those that every curve meets."""
    matrix = np.array([*rows]).reshape(-1, scale.size + 1) @ basis(scale)
    matrix[np.abs(matrix) < 1e-13] = 0
    matrix = matrix[(matrix > 0).any(axis=1)]
    return matrix / np.abs(matrix).max(axis=1, keepdims=True)  # type: ignore[no-any-return]


def moment(psi: Callable[[float], float], at_most: float, size: int) -> Moment:
    """Make the statement ∫ψ du <= at_most (Eq. 6).

    Args:
        psi: ψ, a function of the level from 0 to `size`.
        at_most: the bound.
        size: the number of alternatives.

    Returns:
        A statement for `Study.with_statement`.

    Raises:
        StudyError: an argument is not valid.
    """
    from scipy.integrate import quad

    means = []
    for k in range(size):
        mean, _, _, *trouble = quad(psi, k, k + 1, full_output=True)
        if trouble or not np.isfinite(mean):
            raise StudyError(f"ψ could not be integrated from {k} to {k + 1}.")
        means.append(float(mean))
    return Moment(tuple(means), at_most)
