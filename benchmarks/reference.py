"""The method's programs, written out literally for a general solver.

They share no code with the engine. The tests check it against them, and the benchmarks race it against them.
"""

from collections.abc import Iterable
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from opapr_core.study import Answer, Study
from opapr_core.study.fields import Floats
from opapr_core.weights.published import solver_name


def optimum(objective: Any, constraints: list[Any]) -> float:
    problem = cp.Problem(objective, constraints)
    problem.solve(solver=solver_name())
    if problem.status != cp.OPTIMAL:
        raise RuntimeError(f"The reference program ended as {problem.status}.")
    return float(problem.value)


def curve_rows(u: Any, lipschitz: float, answers: Iterable[Answer]) -> list[Any]:
    """Eq. 7 without u(R) = 1: rising, concave, bounded in slope, and fitting the answers."""
    slopes = u[1:] - u[:-1]
    rows = [u[0] == 0, slopes >= 0, slopes[1:] <= slopes[:-1], slopes <= lipschitz * u[-1]]
    for answer in answers:
        sure, low, rise = u[answer.sure], u[answer.low], u[answer.high] - u[answer.low]
        if answer.choice == "same":
            rows += [sure >= low + (answer.p - 0.025) * rise, sure <= low + (answer.p + 0.025) * rise]
        elif answer.choice != "skip":
            rows.append(sure >= low + answer.p * rise if answer.choice == "sure" else sure <= low + answer.p * rise)
    return rows


def least(size: int, lipschitz: float, answers: Iterable[Answer], vector: Floats) -> float:
    """The least vector · u over the set."""
    u = cp.Variable(size + 1)
    return optimum(cp.Minimize(vector @ u), [u[-1] == 1, *curve_rows(u, lipschitz, answers)])


def ratio(size: int, lipschitz: float, answers: Iterable[Answer], triple: tuple[int, int, int], sign: int) -> float:
    """One end of a question's range: the least for sign 1, and the greatest for -1."""
    u, (low, sure, high) = cp.Variable(size + 1), triple
    rows = [u[high] - u[low] == 1, *curve_rows(u, lipschitz, answers)]
    return sign * optimum(cp.Minimize(sign * (u[sure] - u[low])), rows)


def _largest_z(rows: Any, total: Floats) -> Floats:
    """Maximise the last variable, with rows · x <= 0, total · x = 1 and x >= 0."""
    cost = np.append(np.zeros(len(total) - 1), -1)
    found = linprog(cost, rows, np.zeros(rows.shape[0]), total[None], [1], method="highs")
    if not found.success:
        raise RuntimeError(found.message)
    return np.asarray(found.x)


def stage_two(utilities: Floats, worst_ranks: Floats) -> tuple[Floats, float]:
    """Eq. 14 for one expert: R U z <= w s*, and Σw = 1."""
    size = utilities.shape[1]
    rows = sparse.hstack([sparse.diags_array(-np.repeat(worst_ranks, size)), size * utilities.reshape(-1, 1)])
    x = _largest_z(rows, np.append(np.ones(utilities.size), 0))
    return x[:-1].reshape(utilities.shape), float(x[-1])


def classic(study: Study) -> Floats:
    """Eq. 1: z <= t s r (w_r - w_next), and z <= t s r w for the last. Tied alternatives share one variable."""
    importance = sorted({expert.rank for expert in study.experts})
    entries: list[tuple[int, int, float]] = []
    slots = np.full((len(study.experts), len(study.attributes), study.size), -1)
    count = 0
    for i, expert in enumerate(study.experts):
        order = sorted(set(expert.attribute_ranks.values()))
        for j, name in enumerate(study.attribute_names):
            if name not in expert.attribute_ranks:
                continue
            ranking = expert.alternative_ranks.get(name, {})
            places = {rank: count + n for n, rank in enumerate(sorted(set(ranking.values())))}
            slots[i, j] = [places[ranking[k]] if k in ranking else -1 for k in study.alternative_names]
            scale = (importance.index(expert.rank) + 1) * (order.index(expert.attribute_ranks[name]) + 1)
            for r, slot in enumerate(places.values(), 1):
                entries.append((slot, slot, -scale * r))
                if r < len(places):
                    entries.append((slot, slot + 1, scale * r))
            count += len(places)
    row, column, value = zip(*entries, *((slot, count, 1) for slot in range(count)), strict=True)
    sharing = np.bincount(slots[slots >= 0], minlength=count + 1).astype(np.float64)
    x = _largest_z(sparse.csr_array((value, (row, column))), sharing)
    weights: Floats = np.where(slots >= 0, x[slots], 0)
    return weights
