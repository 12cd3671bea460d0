"""The paper's own reformulations of stage two (Eq. 15 to 17), in cvxpy. Each call builds its own problem."""

import signal
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from typing import Any

import cvxpy as cp
import numpy as np

from opapr_core.elicitation.curves import Progress
from opapr_core.study import NotApplicableError, SolverError, Study
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of
from opapr_core.weights.rank_sets import Budget, Cvar, Norm, RankSet, centres, deltas, gammas, rank_set_of
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed

_SLACK = 1e-5
_ANSWERS = cp.OPTIMAL, cp.INFEASIBLE
_ECOS_IN_USE = threading.Lock()
_ECOS_INTERRUPTED = -4


class SetTooLargeError(NotApplicableError):
    """The published form's penalty swallows the weights, so the solver's weights are arbitrary."""


@cache
def solver_name() -> str:
    return "ECOS" if find_spec("ecos") else "CLARABEL"


def _solve(problem: Any, solver: str) -> str:
    """Solve the problem, and return its status. The variables get values only from an optimum."""
    data, chain, inverse = problem.get_problem_data(solver, solver_opts={})
    raw = chain.solve_via_data(problem, data, solver_opts={})
    if solver == "ECOS" and raw["info"]["exitFlag"] == _ECOS_INTERRUPTED:
        signal.raise_signal(signal.SIGINT)  # it was meant for the program
    solution = chain.invert(raw, inverse)
    if solution.status == cp.OPTIMAL:
        problem.unpack(solution)
    return str(solution.status)


def _maximise(z: Any, constraints: list[Any], expert: str) -> bool:
    """Maximise z. Return False if no weights are feasible, as when a row with U = 0 cannot pay the penalty."""
    problem, status = cp.Problem(cp.Maximize(z), constraints), ""
    # ECOS takes over Ctrl+C while it solves, and two solves that overlapped would never hand it back. Nobody waits for
    # it: while it is busy, and where it fails, Clarabel does the work.
    if solver_name() == "ECOS" and _ECOS_IN_USE.acquire(blocking=False):
        try:
            status = _solve(problem, "ECOS")
        finally:
            _ECOS_IN_USE.release()
    if status not in _ANSWERS and (status := _solve(problem, "CLARABEL")) not in _ANSWERS:
        raise SolverError(
            f"The published form could not be solved for {isolated(expert)} ({status}). Use the exact form."
        )
    return bool(status == cp.OPTIMAL)


@dataclass(frozen=True)
class _Rows:
    """One expert's rows. `w` is scaled to a mean of 1, so that the solver's tolerances mean the same at every size."""

    study: Study
    expert: int
    need: Floats
    """R U, over the attributes that they ranked."""
    w: Any
    z: Any

    @property
    def ranked(self) -> Any:
        return panel_of(self.study).ranked[self.expert]

    @property
    def scenarios(self) -> Floats:
        """Every expert's attribute ranks, with μ for a skipped one."""
        panel = panel_of(self.study)
        scenarios: Floats = np.where(panel.ranked, panel.attribute_ranks, panel.mean)[:, self.ranked]
        return scenarios

    def maximise(self, constraints: list[Any]) -> bool:
        name = panel_of(self.study).names[self.expert]
        return _maximise(self.z, [cp.sum(self.w) == self.need.size, *constraints], name)


def _too_large(rows: _Rows) -> SetTooLargeError:
    rank_set, expert = rank_set_of(rows.study.model), isolated(panel_of(rows.study).names[rows.expert])
    return SetTooLargeError(
        f"This {rank_set.name} set is too large for the published form: for {expert}, "
        "its penalty outweighs the rankings, so any weights would be arbitrary. "
        f"Lower {listed([slider.symbol for slider in rank_set.sliders], 'or')}, or use the exact form."
    )


def _with_penalty(rows: _Rows, charge: Any) -> Floats:
    """Return w when one penalty, at least `charge`, is taken from every row."""
    penalty, centre = (
        cp.Variable(nonneg=True),
        np.repeat(centres(rows.study)[rows.expert, rows.ranked], rows.study.size),
    )
    room = cp.multiply(centre, rows.w) - penalty - rows.need * rows.z
    solved = rows.maximise([penalty >= charge, room >= 0])
    if not solved or rows.z.value * rows.need.max() <= 1e-6 or room.value.max() > _SLACK * rows.need.size:
        raise _too_large(rows)
    weights: Floats = np.maximum(rows.w.value, 0).reshape(-1, rows.study.size)
    return weights


def _norm(rows: _Rows) -> Floats:
    """Solve Eq. 15: the penalty is δ ‖D w‖₂, where D sees only each attribute's total weight."""
    panel = panel_of(rows.study)
    deviations = (rows.scenarios - panel.mean[rows.ranked]) / np.sqrt(max(len(panel.experts) - 1, 1))
    totals = cp.sum(cp.reshape(rows.w, (int(rows.ranked.sum()), rows.study.size), order="C"), axis=1)
    return _with_penalty(rows, deltas(rows.study)[rows.expert] * cp.norm(deviations @ totals, 2))


def _budget(rows: _Rows) -> Floats:
    """Solve Eq. 16: the penalty is min_y ‖γ∘y‖₁ + Γ ‖γ∘(w - y)‖∞."""
    gamma, y = np.repeat(gammas(rows.study)[rows.expert, rows.ranked], rows.study.size), cp.Variable(rows.need.size)
    rest = cp.norm_inf(cp.multiply(gamma, rows.w - y))
    return _with_penalty(rows, cp.norm1(cp.multiply(gamma, y)) + rows.study.model.budget * rest)


def _cvar(rows: _Rows) -> Floats:
    """Solve Eq. 17. It cannot tell alternatives apart, so each attribute's mean is optimal too, and has no noise."""
    size, count = rows.study.size, len(rows.scenarios)
    level, excess = cp.Variable(), cp.Variable(count, nonneg=True)
    constraints = [level - cp.sum(excess) / max(rows.study.model.alpha * count, 1) >= rows.need * rows.z]
    constraints += [cp.multiply(np.repeat(s, size), rows.w) >= level - excess[n] for n, s in enumerate(rows.scenarios)]
    if not rows.maximise(constraints):
        raise _too_large(rows)
    means: Floats = np.maximum(rows.w.value, 0).reshape(-1, size).mean(axis=1, keepdims=True)
    return means


_EQUATIONS: dict[type[RankSet], Callable[[_Rows], Floats]] = {Norm: _norm, Budget: _budget, Cvar: _cvar}


def _solve_expert(study: Study, i: int, utilities: Floats) -> tuple[Floats, float]:
    rank_set, ranked = rank_set_of(study.model), panel_of(study).ranked[i]
    if type(rank_set) not in _EQUATIONS:
        raise NotApplicableError(f"The paper has no published form of the {rank_set.phrase}. Use the exact form.")
    need = study.size * utilities[ranked].ravel()
    rows = _Rows(study, i, need, cp.Variable(need.size, nonneg=True), cp.Variable())
    weights = np.zeros_like(utilities)
    weights[ranked] = _EQUATIONS[type(rank_set)](rows)
    return weights / weights.sum(), float(rows.z.value) / need.size


def published_weights(study: Study, utilities: Floats, progress: Progress) -> tuple[Floats, Floats]:
    solved = []
    for i, rows in enumerate(utilities):
        progress(i / len(utilities))
        solved.append(_solve_expert(study, i, rows))
    return np.array([weights for weights, _ in solved]), np.array([z for _, z in solved])
