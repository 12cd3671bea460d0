"""The paper's own reformulations of stage two (Eq. 15 to 17), in cvxpy. Each call builds its own problem."""

import warnings
from functools import cache
from importlib.util import find_spec
from typing import Any

import cvxpy as cp
import numpy as np

from opapr_core.elicitation.curves import Progress
from opapr_core.study import NotApplicableError, SolverError, Study
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of
from opapr_core.weights.rank_sets import centres, deltas, gammas

_SLACK = 1e-5


class SetTooLargeError(NotApplicableError):
    """The published form's penalty swallows the weights, so the solver's weights are arbitrary."""


@cache
def solver_name() -> str:
    return "ECOS" if find_spec("ecos") else "CLARABEL"


def _maximise(z: Any, constraints: list[Any], expert: str) -> bool:
    """False if no weights are feasible, as when a row with U = 0 cannot pay the penalty."""
    problem = cp.Problem(cp.Maximize(z), constraints)
    for solver in dict.fromkeys([solver_name(), "CLARABEL"]):
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", message="Solution may be inaccurate")  # the status is checked
                problem.solve(solver=solver)
        except cp.SolverError:
            continue
        if problem.status in (cp.OPTIMAL, cp.INFEASIBLE):
            return bool(problem.status == cp.OPTIMAL)
    raise SolverError(f"The published form could not be solved for {expert} ({problem.status}). Use the exact form.")


def _solve_expert(study: Study, i: int, utilities: Floats) -> tuple[Floats, float]:
    panel, model, size = panel_of(study), study.model, study.size
    ranked, count = panel.ranked[i], len(panel.experts)
    need = size * utilities[ranked].ravel()  # R U
    scenarios = np.where(panel.ranked, panel.attribute_ranks, panel.mean)[:, ranked]
    # w is scaled to a mean of 1, so that the solver's absolute tolerances mean the same at every size.
    scale = need.size
    w, z = cp.Variable(scale, nonneg=True), cp.Variable()
    constraints = [cp.sum(w) == scale]
    if model.set == "cvar":  # Eq. 17
        level, excess = cp.Variable(), cp.Variable(count, nonneg=True)
        constraints.append(level - cp.sum(excess) / max(model.alpha * count, 1) >= need * z)
        constraints += [cp.multiply(np.repeat(s, size), w) >= level - excess[n] for n, s in enumerate(scenarios)]
    else:
        penalty = cp.Variable(nonneg=True)
        if model.set == "norm":  # Eq. 15: δ ‖D w‖₂, where D sees only each attribute's total weight
            deviations = (scenarios - panel.mean[ranked]) / np.sqrt(max(count - 1, 1))
            totals = cp.sum(cp.reshape(w, (int(ranked.sum()), size), order="C"), axis=1)
            charge = deltas(study)[i] * cp.norm(deviations @ totals, 2)
        else:  # Eq. 16: min_y ‖γ∘y‖₁ + Γ ‖γ∘(w - y)‖∞
            gamma, y = np.repeat(gammas(study)[i, ranked], size), cp.Variable(scale)
            charge = cp.norm1(cp.multiply(gamma, y)) + model.budget * cp.norm_inf(cp.multiply(gamma, w - y))
        room = cp.multiply(np.repeat(centres(study)[i, ranked], size), w) - penalty - need * z
        constraints += [penalty >= charge, room >= 0]
    if not _maximise(z, constraints, panel.names[i]) or (
        model.set != "cvar" and (z.value * need.max() <= 1e-6 or room.value.max() > _SLACK * scale)
    ):
        raise SetTooLargeError(
            f"This {model.set} set is too large for the published form: for {panel.names[i]}, its penalty outweighs "
            f"the rankings, so any weights would be arbitrary. Lower {'δ' if model.set == 'norm' else 'γ or Γ'}, "
            "or use the exact form."
        )
    weights = np.zeros_like(utilities)
    weights[ranked] = np.maximum(w.value, 0).reshape(-1, size)
    if model.set == "cvar":
        # Eq. 17 cannot tell alternatives apart, so this mean is optimal too, and free of the solver's noise.
        weights[:] = weights.mean(axis=1, keepdims=True)
    return weights / weights.sum(), float(z.value) / scale


def published_weights(study: Study, utilities: Floats, progress: Progress) -> tuple[Floats, Floats]:
    solved = []
    for i, rows in enumerate(utilities):
        progress(i / len(utilities))
        solved.append(_solve_expert(study, i, rows))
    return np.array([weights for weights, _ in solved]), np.array([z for _, z in solved])
