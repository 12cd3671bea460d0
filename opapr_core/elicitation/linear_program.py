"""One small linear program in HiGHS, kept warm while its objective changes."""

from collections.abc import Mapping

import highspy
import numpy as np

from opapr_core.study.errors import SolverError
from opapr_core.study.fields import Floats, Ints

_STATUS = highspy.HighsModelStatus
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
    "small_matrix_value": 1e-12,
}
_FALLBACKS = (
    {"simplex_strategy": 4},
    {"primal_feasibility_tolerance": 1e-8, "dual_feasibility_tolerance": 1e-8},
    {"simplex_strategy": 1, "presolve": "on"},
    {"solver": "ipm"},
)
_BINDING = 1e-9
_ROUNDING = 1e-8
"""Rows that no point misses by less than this cannot hold. A smaller miss comes from rounded numbers."""
_EMPTY = "No utility curve fits these answers and statements."


class InfeasibleError(SolverError):
    """No point meets the rows."""


class Program:
    """Minimise over c >= 0 with `rows · c <= 0` and `normal · c = 1`. One thread only: never share or cache one."""

    def __init__(self, rows: Floats, normal: Floats) -> None:
        self._rows, self._normal = rows, normal
        count, self._size = rows.shape
        self._columns = np.arange(self._size, dtype=np.int32)
        self._highs = highspy.Highs()
        self._set(_OPTIONS)
        lower, upper = np.full(count + 1, -np.inf), np.zeros(count + 1)
        lower[-1] = upper[-1] = 1
        starts = np.arange(count + 1, dtype=np.int32) * self._size
        values = np.append(rows, normal)
        self._highs.addVars(self._size, np.zeros(self._size), np.full(self._size, np.inf))
        added = self._highs.addRows(
            count + 1, lower, upper, values.size, starts, np.tile(self._columns, count + 1), values
        )
        if added == highspy.HighsStatus.kError:
            raise SolverError("HiGHS refused a curve's constraints. Look for a statement with an extreme number.")

    def _set(self, options: Mapping[str, object]) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def _run(self) -> None:
        """Solve, and then let go of this thread's HiGHS scheduler.

        Every page runs on a short-lived thread, and on Windows one that ends with a live scheduler can deadlock.
        highspy's `Highs.startSolve` resets its own thread's scheduler for that reason, but `run` does not.
        """
        try:
            self._highs.run()
        finally:
            highspy.Highs.resetThreadScheduler(False)

    def violation(self) -> float:
        """Return the least t with `rows · c <= t`.

        That program always has an optimum, unlike a proof of infeasibility.
        """
        relaxed = Program(np.hstack([self._rows, -np.ones((len(self._rows), 1))]), np.append(self._normal, 0))
        return float(relaxed.minimise(np.append(np.zeros(self._size), 1), is_feasible=True)[-1])

    def minimise_switches(self, cost: Floats, switches: Ints, most_nodes: int) -> Floats | None:
        """Return an optimum in which these columns are 0 or 1. None if `most_nodes` do not prove one."""
        highs = self._highs
        self._set({"presolve": "on", "mip_rel_gap": 0.0, "mip_max_nodes": most_nodes})
        highs.changeColsIntegrality(len(switches), switches, np.ones(len(switches), np.uint8))
        highs.changeColsBounds(len(switches), switches, np.zeros(len(switches)), np.ones(len(switches)))
        highs.changeColsCost(self._size, self._columns, cost)
        self._run()
        return np.array(highs.getSolution().col_value) if highs.getModelStatus() == _STATUS.kOptimal else None

    def require_one_of(self, switches: Ints) -> None:
        self._highs.addRow(1, np.inf, len(switches), switches, np.ones(len(switches)))

    def minimise(self, cost: Floats, *, is_feasible: bool = False) -> Floats:
        """Return an optimal c. Where the warm dual simplex stalls, start cold with other methods."""
        highs = self._highs
        highs.changeColsCost(self._size, self._columns, cost)
        self._run()
        if highs.getModelStatus() != _STATUS.kOptimal and not is_feasible and self.violation() > _ROUNDING:
            raise InfeasibleError(_EMPTY)
        for options in _FALLBACKS:
            if highs.getModelStatus() == _STATUS.kOptimal:
                break
            self._set(options)
            highs.clearSolver()
            self._run()
        status = highs.getModelStatus()
        if status == _STATUS.kInfeasible:
            raise InfeasibleError(_EMPTY)
        if status != _STATUS.kOptimal:
            raise SolverError(
                f"HiGHS stopped with the status '{highs.modelStatusToString(status)}'. "
                "Setting aside the latest answer or statement on this curve should let it finish."
            )
        point: Floats = np.maximum(highs.getSolution().col_value, 0.0)
        return point

    def basic(self) -> Ints:
        """Return the last optimum's basis: column k is k, and row r's slack is R + r."""
        basic = np.asarray(self._highs.getBasicVariables()[1], dtype=np.int64)
        return np.where(basic >= 0, basic, self._size - 1 - basic)

    def keep_optimal_face(self) -> bool:
        """Restrict the program to the last objective's minimisers, and say whether they are a single point.

        By complementary slackness they are the points at which every column with a reduced cost is 0 and every
        row with a dual value is tight. That needs no slack on the objective, so no error builds up.
        """
        solution = self._highs.getSolution()
        columns = np.flatnonzero(np.abs(solution.col_dual) > _BINDING)
        rows = np.flatnonzero(np.abs(solution.row_dual[:-1]) > _BINDING)
        if columns.size + rows.size >= self._size - 1:  # every one of the R - 1 variables outside the basis is held
            return True
        self._highs.changeColsBounds(columns.size, columns.astype(np.int32), *np.zeros((2, columns.size)))
        for row in rows:
            self._highs.changeRowBounds(int(row), 0.0, 0.0)
        return False


def eased(rows: Floats) -> Floats:
    """Loosen rows over the simplex just enough to hold if they miss by rounding alone, as 0.33333333 misses 1/3.

    Otherwise one program might pass within its tolerance where the next fails.
    """
    if (rows <= 0).all(axis=0).any():  # a corner of the simplex meets every row
        return rows
    miss = Program(rows, np.ones(rows.shape[1])).violation()
    return rows - miss if 0 < miss <= _ROUNDING else rows
