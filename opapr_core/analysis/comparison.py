"""The paper's comparison of methods (Section 4.4)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.study import NotApplicableError, Study
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of
from opapr_core.weights.methods import CANNOT_RANK
from opapr_core.weights.result import Result, frame, series
from opapr_core.weights.solve import solve
from opapr_core.words.phrases import listed

if TYPE_CHECKING:
    import pandas as pd

METHODS: dict[str, dict[str, Any]] = {
    "Classic OPA": {"method": "classic"},
    "Norm": {"set": "norm"},
    "Budget": {"set": "budget"},
    "CVaR": {"set": "cvar"},
    "No set": {"set": "none"},
    "Norm, centroid": {"set": "norm", "utility": "roc"},
    "Budget, centroid": {"set": "budget", "utility": "roc"},
}


def own_weights(result: Result, expert: str) -> Floats:
    """One expert's w, shape (J, R), scaled to sum to 1."""
    if result.study.expert(expert).name not in result.panel:
        raise NotApplicableError(f"{expert} has not submitted their rankings.")
    weights: Floats = result.weights[result.panel.index(expert)]
    return weights / float(weights.sum())


@dataclass(frozen=True, eq=False)
class Comparison:
    """`results` holds the methods that could be solved, and `failed` says why a method gives no ranking."""

    study: Study
    results: dict[str, Result]
    failed: dict[str, str]

    @property
    def ranking(self) -> dict[str, Result]:
        """The results that rank the alternatives."""
        return {name: result for name, result in self.results.items() if result.can_rank}

    @property
    def weights(self) -> "pd.DataFrame":
        """Alternatives (rows) by method."""
        columns = [result.totals for result in self.ranking.values()]
        return frame(np.transpose(columns), self.study.alternative_names, self.ranking)

    def distinct(self) -> "Comparison":
        """Without repeats: with one attribute there are no ranks to doubt, so every set gives the same weights."""
        if len(self.study.attributes) > 1:
            return self
        kept = {"Classic OPA": "Classic OPA", "No set": "Robust"}
        return Comparison(self.study, {kept[name]: r for name, r in self.results.items() if name in kept}, {})

    def by_rank(self, expert: str, attribute: str) -> "pd.DataFrame":
        """One expert's weight on one attribute, by rank (rows) and method."""
        j = self.study.attribute_names.index(self.study.attribute(attribute).name)
        columns = [own_weights(result, expert)[j] for result in self.results.values()]
        panel = panel_of(self.study)
        order = np.argsort(-panel.levels[panel.names.index(expert), j], kind="stable")
        return frame(np.transpose(columns)[order], range(1, self.study.size + 1), self.results)

    def deviation(self, expert: str) -> "pd.Series[float]":
        """The population standard deviation of one expert's w, by method."""
        values = [own_weights(result, expert).std() for result in self.results.values()]
        return series(values, tuple(self.results), "standard deviation")

    @property
    def _own_leader(self) -> str:
        """Who is first under the study's own settings, which the finding opens with."""
        try:
            return listed(solve(self.study).leaders)
        except NotApplicableError:
            return ""

    @property
    def finding(self) -> str:
        by_leader: dict[str, list[str]] = {}
        for name, result in self.ranking.items():
            by_leader.setdefault(listed(result.leaders), []).append(name)
        own = self._own_leader
        (leader, methods), *rest = sorted(by_leader.items(), key=lambda entry: (entry[0] != own, -len(entry[1])))
        if not rest:
            return f"{'Both' if len(methods) == 2 else f'All {len(methods)}'} methods put {leader} first."
        others = "; ".join(f"{name} under {' / '.join(theirs)}" for name, theirs in rest)
        verb = "puts" if len(methods) == 1 else "put"
        return f"{len(methods)} of {len(self.ranking)} methods {verb} {leader} first. The others: {others}."


def compare(study: Study, *, progress: Progress = no_progress) -> Comparison:
    """Solve every method of the paper's Section 4.4, at the study's form and set sizes, with no stress test.

    Args:
        study: a study in which someone has submitted rankings.
        progress: told the share of the work that is done.

    Returns:
        The result of each method, and the reason for any that gives no ranking.

    Raises:
        StudyError: some responses conflict; see `find_conflicts`.
        NotApplicableError: nobody has submitted, or the study is one list in groups.
    """
    if study.has_grouped_items:
        raise NotApplicableError("The other methods cannot weigh one list in groups, so there is nothing to compare.")
    panel_of(study)  # with no rankings there is nothing to compare, and that is the error to give
    results, failed = {}, {}
    base = study.with_model(method="robust", utility="elicited", disparity=0, theta=0)
    for n, (name, changes) in enumerate(METHODS.items()):
        progress(n / len(METHODS))
        try:
            results[name] = solve(base.with_model(**changes))
        except NotApplicableError as error:
            failed[name] = str(error)
    failed |= {name: CANNOT_RANK for name, result in results.items() if not result.can_rank}
    return Comparison(study, results, failed)
