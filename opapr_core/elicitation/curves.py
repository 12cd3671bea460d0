"""Stage one for a study: worst-case curves (Eq. 12, 13) and bands."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from numbers import Real

import numpy as np

from opapr_core.display import Plotted
from opapr_core.elicitation.conflicts import ConflictError, checked_set, find_conflicts
from opapr_core.elicitation.constraints import combination
from opapr_core.study import Study, StudyError
from opapr_core.study.fields import Floats, read_only
from opapr_core.study.panel import panel_of

Progress = Callable[[float], None]
"""Told the share of some long work that is done. It may raise to stop the work."""
Outcomes = Mapping[float, float]
"""A stage-one lottery: outcome in [0, R] → probability."""


def no_progress(share: float) -> None:
    """Tell nobody. This is the default `Progress`."""


@dataclass(frozen=True, eq=False)
class Utility(Plotted):
    """Arrays over levels 0..R: the worst-case curve, and the band of all curves that fit."""

    worst: Floats
    lower: Floats
    upper: Floats

    def __repr__(self) -> str:
        return f"<Utility over levels 0 to {len(self.worst) - 1}: worst {self.worst.round(3).tolist()}>"


def _chances(lottery: Outcomes, size: int) -> Floats:
    pairs = list(lottery.items()) if isinstance(lottery, Mapping) else []
    if not pairs or not all(
        isinstance(x, Real) and isinstance(p, Real) and 0 <= x <= size and p >= 0 for x, p in pairs
    ):
        raise StudyError(f"A lottery must map outcomes from 0 to {size} to chances of 0 or more.")
    if abs((total := sum(lottery.values())) - 1) > 1e-9:
        raise StudyError(f"A lottery's chances must add up to 1, not {total:g}.")
    return combination(pairs, size)


def utility(study: Study, expert: str, attribute: str, *, lottery: Outcomes | None = None) -> Utility:
    """Work out one expert's utility on one attribute.

    Args:
        study: any study.
        expert: the expert's name.
        attribute: the attribute's name.
        lottery: outcome → chance, whose worth the worst case minimises; by default uniform on levels 1..R.

    Returns:
        The worst-case curve and the edges of the band, over levels 0..R.

    Raises:
        StudyError: a name or the lottery is not valid, or the curve's responses conflict.
    """
    curves = checked_set(study, expert, attribute)
    worst = curves.worst if lottery is None else curves.worst_for(_chances(lottery, study.size))
    return Utility(worst.copy(), *(edge.copy() for edge in curves.band))


def worst_curves(study: Study, lottery: Outcomes | None = None, progress: Progress = no_progress) -> Floats:
    """Return u* for the panel, shape (I, J, R + 1); zero where an attribute is skipped. It is solved once."""

    def compute() -> Floats:
        panel = panel_of(study)
        chances = None if lottery is None else _chances(lottery, study.size)
        found = np.zeros((*panel.ranked.shape, study.size + 1))
        for i, expert in enumerate(panel.names):
            progress(i / len(panel.names))
            for j in np.flatnonzero(panel.ranked[i]):
                try:
                    curves = checked_set(study, expert, study.attribute_names[j])
                except ConflictError:
                    raise ConflictError(find_conflicts(study)) from None
                found[i, j] = curves.worst if chances is None else curves.worst_for(chances)
        return read_only(found)

    return study.derived("worst curves", compute) if lottery is None else compute()
