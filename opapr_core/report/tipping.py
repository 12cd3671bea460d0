"""How much more, or less, an attribute would have to count for another alternative to come first."""

from dataclasses import dataclass

import numpy as np

from opapr_core.report.breakdown import SLIGHT, Breakdown


@dataclass(frozen=True)
class TippingPoint:
    """`rival` draws level with the leader once `attribute`'s part of every weight is multiplied by `factor`."""

    attribute: str
    rival: str
    factor: float
    now: float
    """The attribute's share of all the weight."""

    @property
    def needed(self) -> float:
        """Its share at the tipping point."""
        return self.factor * self.now / (self.factor * self.now + 1 - self.now)


def tipping_points(breakdown: Breakdown) -> list[TippingPoint]:
    """One for each attribute and rival that has one, for a sole leader. The other attributes stay as they are."""
    study, points = breakdown.study, []
    lead = breakdown.totals[breakdown.leader] - breakdown.totals
    for name, parts in zip(study.attribute_names, breakdown.by_attribute, strict=True):
        here = parts[breakdown.leader] - parts
        elsewhere = lead - here
        pull_apart = (here * elsewhere < 0) & (np.minimum(np.abs(here), np.abs(elsewhere)) > SLIGHT)
        for k in np.flatnonzero(pull_apart):  # the lead is elsewhere + factor · here
            factor = float(-elsewhere[k] / here[k])
            points.append(TippingPoint(name, study.alternative_names[k], factor, float(parts.sum())))
    return points
