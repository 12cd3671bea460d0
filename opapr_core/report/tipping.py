"""How much more, or less, an attribute would have to count for another alternative to come first."""

from dataclasses import dataclass

from opapr_core.report.breakdown import Breakdown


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
    """Find the tipping point of each attribute and rival that has one, for a sole leader. All else stays as it is."""
    study, points = breakdown.study, []
    shares = breakdown.by_attribute.sum(axis=1).tolist()
    for rival in (study.alternative_names[k] for k in breakdown.order[1:]):
        gains = breakdown.gains_on(rival).tolist()
        lead = sum(gains)
        for attribute, gain, share in zip(study.attribute_names, gains, shares, strict=True):
            elsewhere = lead - gain  # the lead would be elsewhere + factor · gain
            if gain * elsewhere < 0 and min(abs(gain), abs(elsewhere)) > breakdown.least_gain:
                points.append(TippingPoint(attribute, rival, -elsewhere / gain, share))
    return points
