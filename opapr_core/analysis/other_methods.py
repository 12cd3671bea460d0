"""A cross-check against four methods from outside the OPA family. pymcdm computes them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from opapr_core.analysis.agreement import midranks
from opapr_core.display import Plotted
from opapr_core.study import NotApplicableError, Study
from opapr_core.study.fields import Floats, Ints
from opapr_core.study.panel import panel_of, with_means
from opapr_core.weights.methods import CANNOT_RANK, TIE
from opapr_core.weights.result import Result, frame, places_of
from opapr_core.weights.solve import solve
from opapr_core.words.phrases import listed

if TYPE_CHECKING:
    import pandas as pd

OURS = "OPA-PR"
METHODS = ("Weighted sum", "TOPSIS", "VIKOR", "PROMETHEE II")


@dataclass(frozen=True, eq=False)
class CrossCheck(Plotted):
    """Our places beside those of the other methods. `_places` has a row for ours, then one for each of `METHODS`."""

    result: Result
    _places: Ints

    def __repr__(self) -> str:
        return f"<CrossCheck: {self.finding}>"

    @property
    def places(self) -> "pd.DataFrame":
        """Each alternative's place (rows) under each method. Equals share the best of their places."""
        return frame(self._places.T, self.result.study.contenders, (OURS, *METHODS))

    @property
    def correlations(self) -> "pd.DataFrame":
        """Spearman's correlation between every two methods. It is NaN for a method that ties all the alternatives."""
        ranks = midranks(-self._places.astype(float))
        centred = ranks - ranks.mean(axis=1, keepdims=True)
        products = centred @ centred.T
        scale = np.sqrt(np.outer(products.diagonal(), products.diagonal()))
        return frame(products / np.where(scale > 0, scale, np.nan), (OURS, *METHODS), (OURS, *METHODS))

    @property
    def finding(self) -> str:
        names, ours = self.result.study.contenders, tuple(self.result.leaders)
        by_leaders: dict[tuple[str, ...], list[str]] = {}
        for method, places in zip(METHODS, self._places[1:], strict=True):
            by_leaders.setdefault(tuple(names[k] for k in np.flatnonzero(places == 1)), []).append(method)
        sentences = []
        for leaders, methods in sorted(by_leaders.items(), key=lambda entry: entry[0] != ours):
            verb, first = "puts" if len(methods) == 1 else "put", "first" if len(leaders) == 1 else "joint first"
            sentences.append(f"{listed(methods)} {'also ' * (leaders == ours)}{verb} {listed(leaders)} {first}.")
        return " ".join(sentences)


def _merits(study: Study, j: int) -> Floats:
    """Return every alternative's value or mean level on attribute j, signed so that higher is better."""
    attribute, panel = study.attributes[j], panel_of(study)
    if attribute.measured:
        values = attribute.sign * np.array([attribute.values.get(name, np.nan) for name in study.alternative_names])
        return with_means(np.nan_to_num(values), np.isnan(values))
    levels = with_means(panel.levels[:, j].astype(float), panel.unknown[:, j])
    means: Floats = np.average(levels, axis=0, weights=panel.shares * panel.ranked[:, j])
    return means


def _without_rounding_errors(column: Floats) -> Floats:
    """Make means that differ by rounding alone equal, since PROMETHEE counts the least difference as a win."""
    is_equal = np.isclose(column[:, None], column[None, :], rtol=1e-13, atol=1e-14 * np.abs(column).max())
    equal: Floats = column[is_equal.argmax(axis=1)]
    return equal


def decision_matrix(result: Result) -> tuple[Floats, Floats]:
    """Return the contenders (rows) on each attribute that has weight and separates them, with those weights."""
    weights = result.weights.sum(axis=(0, 2))
    counted = np.flatnonzero(weights > 0).tolist()
    matrix = np.transpose([_without_rounding_errors(_merits(result.study, j)[result.contenders]) for j in counted])
    separates = np.ptp(matrix, axis=0) > 0
    return matrix[:, separates], weights[counted][separates] / (weights[counted][separates].sum() or 1)


def _from_0_to_1(values: Floats) -> Floats:
    span = float(np.ptp(values))
    return (values - float(values.min())) / span if span > TIE else np.zeros_like(values)


def scores(matrix: Floats, weights: Floats) -> Floats:
    """Return a row of scores for each of `METHODS`. Higher is better, so VIKOR's is minus its Q."""
    from pymcdm import methods, normalizations  # it is slow to load, and loads pyplot

    # pymcdm's validation would only warn of dominated alternatives, which are no fault.
    problem = {"matrix": matrix, "weights": weights, "types": np.ones(len(weights)), "validation": False}
    # Its Q is 0/0 where every alternative has the same S or the same R, so Q is put together here.
    with np.errstate(invalid="ignore"):
        vikor = {table.desc.label: table.data for table in methods.VIKOR()(**problem, verbose=True).results}
    return np.array(
        [
            methods.WSM(normalizations.minmax_normalization)(**problem),
            methods.TOPSIS(normalizations.vector_normalization)(**problem),
            -(0.5 * _from_0_to_1(vikor["s"]) + 0.5 * _from_0_to_1(vikor["r"])),
            methods.PROMETHEE_II("usual")(**problem),
        ]
    )


def cross_check(study: Study) -> CrossCheck:
    """Rank the alternatives by the weighted sum, TOPSIS, VIKOR and PROMETHEE II, beside OPA-PR.

    Each method gets the attributes' weights from `solve`, the measured values, and the panel's mean levels.

    Args:
        study: a study in which someone has submitted rankings.

    Returns:
        Each alternative's place under each method, and Spearman's correlation between every two methods.

    Raises:
        StudyError: some responses conflict; see `find_conflicts`.
        NotApplicableError: `solve` gives no ranking.
    """
    return cross_check_of(solve(study))


def cross_check_of(result: Result) -> CrossCheck:
    """Do as `cross_check` does, for a study that is solved already."""
    if not result.can_rank:
        raise NotApplicableError(CANNOT_RANK)
    matrix, weights = decision_matrix(result)
    by_method = scores(matrix, weights) if weights.size else np.zeros((len(METHODS), len(matrix)))
    return CrossCheck(result, np.array([result.places[result.contenders], *map(places_of, by_method)]))
