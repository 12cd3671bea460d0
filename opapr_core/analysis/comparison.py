"""The paper's comparison of methods (Section 4.4)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from opapr_core.cache import cached_property
from opapr_core.display import Plotted
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.study import NotApplicableError, Study
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of
from opapr_core.weights.methods import CANNOT_RANK
from opapr_core.weights.result import Result, contenders_of, frame, series
from opapr_core.weights.solve import solve
from opapr_core.words.language import isolated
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
    """Return one expert's w, shape (J, R), scaled to sum to 1."""
    if result.study.expert(expert).name not in result.panel:
        raise NotApplicableError(f"{isolated(expert)} has not submitted their rankings.")
    weights: Floats = result.weights[result.panel.index(expert)]
    return weights / float(weights.sum())


def _are_same(one: Result, other: Result) -> bool:
    return np.allclose(one.weights, other.weights, rtol=0, atol=max(one.method.tie, other.method.tie))


@dataclass(frozen=True, eq=False)
class Comparison(Plotted):
    """`results` holds the methods that could be solved, and `failed` says why a method gives no ranking."""

    study: Study
    results: dict[str, Result]
    failed: dict[str, str]

    def __repr__(self) -> str:
        return f"<Comparison: {self.finding}>"

    @property
    def ranking(self) -> dict[str, Result]:
        """The results that rank the alternatives."""
        return {name: result for name, result in self.results.items() if result.can_rank}

    @property
    def weights(self) -> "pd.DataFrame":
        """Alternatives (rows) by method."""
        columns = [result.totals[result.contenders] for result in self.ranking.values()]
        return frame(np.transpose(columns), self.study.contenders, self.ranking)

    @cached_property
    def repeats(self) -> dict[str, list[str]]:
        """For each distinct result that ranks: the simplest method to give it, and the others that give the same."""
        repeats: dict[str, list[str]] = {}
        for name, result in sorted(self.ranking.items(), key=lambda entry: bool(entry[1].method.sliders)):
            same = next((first for first in repeats if _are_same(self.results[first], result)), None)
            if same:
                repeats[same].append(name)
            else:
                repeats[name] = []
        return {name: repeats[name] for name in self.ranking if name in repeats}

    def label(self, method: str) -> str:
        """Name a method for people. With one attribute no set can matter, so none is mentioned."""
        return "Robust" if method == "No set" and len(self.study.attributes) == 1 else method

    def by_rank(self, expert: str, attribute: str) -> "pd.DataFrame":
        """Tabulate one expert's weights on one attribute.

        Args:
            expert: the expert's name.
            attribute: the attribute's name.

        Returns:
            The weight at each rank (rows) under each method. All of the expert's weights add up to 1.
        """
        j = self.study.attribute_names.index(self.study.attribute(attribute).name)
        columns = [own_weights(result, expert)[j] for result in self.results.values()]
        panel = panel_of(self.study)
        order = np.argsort(-panel.levels[panel.names.index(expert), j], kind="stable")
        return frame(np.transpose(columns)[order], range(1, self.study.size + 1), self.results)

    def deviation(self, expert: str) -> "pd.Series[float]":
        """Measure how sharply each method separates one expert's ranks.

        Args:
            expert: the expert's name.

        Returns:
            The population standard deviation of that expert's weights, by method.
        """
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
        for name in self.repeats:
            by_leader.setdefault(listed(self.results[name].leaders), []).append(self.label(name))
        own, count = self._own_leader, len(self.repeats)
        (leader, methods), *rest = sorted(by_leader.items(), key=lambda entry: (entry[0] != own, -len(entry[1])))
        if count == 1:
            return f"Every method gives the same weights, with {leader} first."
        noun = "methods" if count == len(self.ranking) else "distinct results"
        if not rest:
            return f"{'Both' if count == 2 else f'All {count}'} {noun} put {leader} first."
        others = "; ".join(f"{name} under {' / '.join(theirs)}" for name, theirs in rest)
        verb = "puts" if len(methods) == 1 else "put"
        return f"{len(methods)} of {count} {noun} {verb} {leader} first. The others: {others}."


def compare(study: Study, *, progress: Progress = no_progress) -> Comparison:
    """Solve every method of the paper's Section 4.4, at the study's form and set sizes, with no stress test.

    Args:
        study: a study in which someone has submitted rankings.
        progress: told the share of the work that is done.

    Returns:
        The result of each method, and the reason for any that gives no ranking.

    Raises:
        StudyError: some responses conflict; see `find_conflicts`.
        NotApplicableError: nobody has submitted, all are ruled out, or the study is one list in groups.
    """
    if study.has_grouped_items:
        raise NotApplicableError("The other methods cannot weigh one list in groups, so there is nothing to compare.")
    # With no rankings or no contenders there is nothing to compare, and that is the error to give.
    panel_of(study)
    contenders_of(study)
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
