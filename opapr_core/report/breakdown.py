"""A reading's weights by expert, attribute and alternative. The explanations that both readings share start here."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from opapr_core.bayes.recommendation import Recommendation
from opapr_core.cache import cached_property
from opapr_core.report.palette import NAMED
from opapr_core.report.table import WEIGHT, Table
from opapr_core.study import Study
from opapr_core.study.fields import Floats, Ints
from opapr_core.weights.result import Result, places_of

SLIGHT = 1e-7
"""A part of a weight, or a difference between two, that is smaller than this counts as none."""


@dataclass(frozen=True, eq=False)
class Breakdown:
    """Where the alternatives' weights come from. Make one with `Breakdown.of`."""

    study: Study
    weights: Floats
    """Of shape (I, J, R), over the experts who have submitted. They sum to 1."""
    leader: int
    """The position of the alternative that the reading puts first."""
    tie: float = SLIGHT
    """Weights this close are equal."""
    has_fixed_shares: bool = True
    """Whether an expert's share stays the same whatever they rank. In classic OPA it does not."""

    @classmethod
    def of(cls, reading: Result | Recommendation) -> Self:
        """The weights of a result, or the mean weights of a recommendation."""
        study = reading.study
        if isinstance(reading, Result):
            return cls(study, reading.weights, int(reading.order[0]), reading.method.tie, reading.method.is_robust)
        return cls(study, reading.parts, study.alternative_names.index(reading.leader))

    @cached_property
    def by_attribute(self) -> Floats:
        """The panel's weights, of shape (J, R)."""
        parts: Floats = self.weights.sum(axis=0)
        return parts

    @cached_property
    def by_expert(self) -> Floats:
        """Each expert's own weights for the alternatives, of shape (I, R). Each row sums to 1."""
        own: Floats = self.weights.sum(axis=1)
        own /= own.sum(axis=1, keepdims=True)
        return own

    @cached_property
    def totals(self) -> Floats:
        totals: Floats = self.by_attribute.sum(axis=0)
        return totals

    @cached_property
    def order(self) -> Ints:
        """The alternatives' positions, the leader first. Equals keep the study's order."""
        places = places_of(self.totals, self.tie)
        places[self.leader] = 0
        return np.argsort(places, kind="stable")

    @property
    def leaders(self) -> list[str]:
        """The leader's name, then those of any that are level with it."""
        least = self.totals[self.leader] - self.tie
        return [self.study.alternative_names[k] for k in self.order if self.totals[k] >= least]


def heaviest_first(weights: Floats) -> list[int]:
    """The positions of the weights, the greatest first. Equals keep their order."""
    return [int(n) for n in np.argsort(-weights.round(7), kind="stable")]


def contributions(breakdown: Breakdown) -> Table:
    """Each alternative's weight, split by attribute."""
    study = breakdown.study
    rows = [(study.alternative_names[k], *breakdown.by_attribute[:, k].tolist()) for k in breakdown.order]
    return Table("Contributions", [("Alternative", ""), *((name, WEIGHT) for name in study.attribute_names)], rows)


def main_contributions(breakdown: Breakdown) -> tuple[list[str], Floats]:
    """For a chart: the heaviest attributes and the rest as one, and their parts (rows) of each weight, best first."""
    order, names = heaviest_first(breakdown.by_attribute.sum(axis=1)), breakdown.study.attribute_names
    parts = breakdown.by_attribute[order][:, breakdown.order]
    if len(order) <= NAMED + 1:
        return [names[j] for j in order], parts
    labels = [*(names[j] for j in order[:NAMED]), f"{len(order) - NAMED} other attributes"]
    return labels, np.vstack([parts[:NAMED], parts[NAMED:].sum(axis=0)])
