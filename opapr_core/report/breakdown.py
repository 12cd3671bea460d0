"""A reading's weights by expert, attribute and alternative. The explanations that both readings share start here."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from opapr_core.bayes.recommendation import Recommendation
from opapr_core.cache import cached_property
from opapr_core.report.table import WEIGHT, Table
from opapr_core.study import Study
from opapr_core.study.fields import Floats, Ints
from opapr_core.weights.result import Result, contenders_of, places_of

SLIGHT = 1e-7
"""A part of a weight, or a difference between two, that is smaller than this counts as none."""
_LEAST_POINTS = 0.05
"""A gain of fewer points than this reads as 0.0, and may be sampling noise."""


@dataclass(frozen=True, eq=False)
class Breakdown:
    """Where the alternatives' weights come from. Make one with `Breakdown.of`.

    Arrays cover every alternative. `order` leaves out those that are ruled out.
    """

    study: Study
    weights: Floats
    """Of shape (I, J, R), over the experts who have submitted. They sum to 1."""
    leader: int
    """The position of the alternative that the reading puts first."""
    tie: float = SLIGHT
    """Weights this close are equal."""
    has_fixed_shares: bool = True
    """Whether an expert's share stays the same whatever they rank. In classic OPA it does not."""
    least_gain: float = SLIGHT
    """A smaller difference on one attribute favours nobody."""
    own_weights: Floats | None = None
    """Each expert's own view, of shape (I, R), where that is not their part of `weights`."""

    @classmethod
    def of(cls, reading: Result | Recommendation) -> Self:
        """Break down the weights of a result, or the mean weights of a recommendation."""
        study = reading.study
        if isinstance(reading, Result):
            return cls(study, reading.weights, int(reading.order[0]), reading.method.tie, reading.method.is_robust)
        return cls(
            study,
            reading.parts,
            study.alternative_names.index(reading.leader),
            least_gain=_LEAST_POINTS / reading.points_per_weight,
            own_weights=reading.own_weights,
        )

    @cached_property
    def by_attribute(self) -> Floats:
        """The panel's weights, of shape (J, R)."""
        parts: Floats = self.weights.sum(axis=0)
        return parts

    @cached_property
    def by_expert(self) -> Floats:
        """Each expert's own weights, of shape (I, R), with 0 for an alternative that is ruled out."""
        own = self.weights.sum(axis=1) if self.own_weights is None else self.own_weights
        is_contender = np.isin(np.arange(self.study.size), self.order)
        shares: Floats = is_contender * own / own.sum(axis=1, keepdims=True)
        return shares

    @cached_property
    def totals(self) -> Floats:
        totals: Floats = self.by_attribute.sum(axis=0)
        return totals

    @cached_property
    def order(self) -> Ints:
        """The contenders' positions, the leader first. Equals keep the study's order."""
        contenders = contenders_of(self.study)
        places = places_of(self.totals, self.tie, contenders)
        places[self.leader] = 0
        return contenders[np.argsort(places[contenders], kind="stable")]

    def first_under(self, totals: Floats) -> int:
        """Return the position of the contender that other totals put first. The leader wins a tie."""
        return int(self.order[totals[self.order].argmax()])

    def gains_on(self, rival: str) -> Floats:
        """Return what the leader gains on a rival on each attribute. The gains sum to its lead."""
        parts = self.by_attribute
        gains: Floats = parts[:, self.leader] - parts[:, self.study.alternative_names.index(rival)]
        return gains


def heaviest_first(weights: Floats) -> list[int]:
    """Return the positions of the weights, the greatest first. Equals keep their order."""
    return [int(n) for n in np.argsort(-weights.round(7), kind="stable")]


def contributions(breakdown: Breakdown, scale: float = 1, spec: str = WEIGHT) -> Table:
    """Split each contender's weight by attribute, the heaviest attribute first. `scale` turns weights into points."""
    study, columns = breakdown.study, heaviest_first(breakdown.by_attribute.sum(axis=1))
    parts = scale * breakdown.by_attribute[columns]
    rows = [(study.alternative_names[k], *parts[:, k].tolist()) for k in breakdown.order]
    return Table("Contributions", [("Alternative", ""), *((study.attribute_names[j], spec) for j in columns)], rows)
