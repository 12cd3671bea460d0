"""Whether the leader stays first for every utility that fits the answers."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from opapr_core.analysis.extremes import least_for_panel, total_of, views_of
from opapr_core.display import Displayed
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.study import NotApplicableError, Study
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of
from opapr_core.weights.methods import TIE, method_of
from opapr_core.weights.result import Result, frame
from opapr_core.weights.solve import solve

if TYPE_CHECKING:
    import pandas as pd

_PAIRS_AT_ONCE = 500


@dataclass(frozen=True, eq=False)
class Certificate(Displayed):
    """`margins` is the leader's least lead over each rival; `ranges` each alternative's least and greatest weight."""

    result: Result
    leader: str
    margins: dict[str, float]
    ranges: dict[str, tuple[float, float]]
    decisive: tuple[str, str] | None
    """While the leader is not certain: the expert and attribute that leave the closest race most open."""
    can_trail: tuple[str, ...]
    """The alternatives that tie with the leader now, and that some curves put behind it."""

    def __repr__(self) -> str:
        return f"<Certificate: {self.leader} is first, and {'cannot' if self.certain else 'could'} be overtaken>"

    @property
    def certain(self) -> bool:
        return not self.threats

    @property
    def threats(self) -> list[str]:
        """The rivals who could still overtake, the most dangerous first."""
        return sorted((name for name, margin in self.margins.items() if margin < -TIE), key=self.margins.__getitem__)

    def to_dict(self) -> dict[str, Any]:
        """Return the certificate as plain data, as `opapr certify --json` prints it."""
        return {
            "leader": self.leader,
            "certain": self.certain,
            "margins": dict(self.margins),
            "ranges": {name: list(span) for name, span in self.ranges.items()},
            "joint": [name for name in self.result.leaders if name != self.leader],
            "provisional": bool(self.result.study.outstanding) or self.result.study.is_provisional,
        }


def _require_certifiable(study: Study) -> None:
    if reason := method_of(study.model).why_no_certainty:
        raise NotApplicableError(reason)


def leads(leader: int, size: int) -> Floats:
    """Return a matrix whose row k is the vector m with m · weight = weight_leader - weight_k."""
    vectors: Floats = np.eye(size)[leader] - np.eye(size)
    return vectors


def _most_open(study: Study, lead: Floats) -> tuple[str, str]:
    """Return the expert and attribute whose curves let `lead` · weight vary the most."""
    panel, swings = panel_of(study), {}
    for expert, share, view in zip(panel.names, panel.shares, views_of(study), strict=True):
        scale = share / total_of(view)
        for part in view:
            gap = lead @ part.spread()
            least, greatest = part.curves.minimisers(np.array([gap, -gap])) @ gap
            swings[expert, part.attribute] = round(scale * (greatest - least), 12)
    return max(swings, key=swings.__getitem__)


def certify(study: Study, *, progress: Progress = no_progress) -> Certificate:
    """Check whether the leader stays first for every concave utility that fits the answers.

    Args:
        study: a study in which someone has submitted rankings.
        progress: told the share of the work that is done.

    Returns:
        Each alternative's exact range of weight, the leader's margins, and whether the leader is certain.

    Raises:
        StudyError: some responses conflict; see `find_conflicts`.
        NotApplicableError: the model is not the exact form with worst-case utilities and no stress test.
    """
    _require_certifiable(study)
    result, names = solve(study), study.contenders
    unit = np.eye(study.size)[result.contenders]  # a row for each contender, which the positions below count
    # Of several alternatives that tie for first, the leader is the one that is hardest to overtake.
    firsts = [names.index(name) for name in result.leaders]
    leader = firsts[0]
    lower, upper, margins = np.split(least_for_panel(study, np.vstack([unit, -unit, unit[leader] - unit]), progress), 3)
    for other in firsts[1:]:
        if margins.min() >= -TIE:
            break
        theirs = least_for_panel(study, unit[other] - unit, progress)
        if theirs.min() > margins.min() + 1e-12:
            leader, margins = other, theirs
    others = [k for k in firsts if k != leader]
    behind = least_for_panel(study, unit[others] - unit[leader]) if others else np.zeros(0)
    return Certificate(
        result,
        names[leader],
        {name: float(margins[k]) for k, name in enumerate(names) if k != leader},
        {name: (float(lower[k]), float(0 - upper[k])) for k, name in enumerate(names)},
        _most_open(study, unit[leader] - unit[margins.argmin()]) if margins.min() < -TIE else None,
        tuple(names[k] for k, margin in zip(others, behind, strict=True) if margin < -TIE),
    )


def dominance(study: Study, *, progress: Progress = no_progress) -> "pd.DataFrame":
    """Find which alternatives beat which, for every concave utility that fits the answers.

    Args:
        study: a study in which someone has submitted rankings.
        progress: told the share of the work that is done.

    Returns:
        A table that is True where the row's alternative is certainly at least as good as the column's.

    Raises:
        StudyError: some responses conflict; see `find_conflicts`.
        NotApplicableError: the model is not the exact form with worst-case utilities and no stress test.
    """
    _require_certifiable(study)
    result = solve(study)
    weights, unit = result.totals[result.contenders], np.eye(study.size)[result.contenders]
    table = np.eye(len(weights), dtype=bool)
    # The worst-case curves are among those that fit, so only an alternative that is ahead there can be certain.
    pairs = np.argwhere((weights[:, None] >= weights - TIE) & ~table)
    for start in range(0, len(pairs), _PAIRS_AT_ONCE):
        better, worse = pairs[start : start + _PAIRS_AT_ONCE].T

        def tick(done: float, start: int = start, count: int = len(better)) -> None:
            progress((start + done * count) / len(pairs))

        table[better, worse] = least_for_panel(study, unit[better] - unit[worse], tick) >= -TIE
    return frame(table, study.contenders, study.contenders)
