"""How much more an attribute would have to count for another alternative to come first."""

import math
from dataclasses import dataclass

import numpy as np

from opapr_core.weights.result import Result

_LEVEL = 1e-7


@dataclass(frozen=True)
class TippingPoint:
    """`rival` draws level with the leader once `attribute` has the share `needed` of the weight, in place of `now`."""

    attribute: str
    rival: str
    now: float
    needed: float


def tipping_point(result: Result) -> TippingPoint | None:
    """The least rise in one attribute's share that ends a sole leader's lead. The others keep their proportions.

    None if the leader is the best on every attribute.
    """
    study, leader, parts = result.study, result.order[0], result.weights.sum(axis=0)
    points = []
    for name, own in zip(study.attribute_names, parts, strict=True):
        share, rest = float(own.sum()), result.totals - own
        if not _LEVEL < share < 1 - _LEVEL:
            continue
        here, elsewhere = (own[leader] - own) / share, (rest[leader] - rest) / (1 - share)
        for k in np.flatnonzero(here < -_LEVEL):  # the lead is x · here + (1 - x) · elsewhere at the share x
            needed = float(elsewhere[k] / (elsewhere[k] - here[k]))
            points.append(TippingPoint(name, study.alternative_names[k], share, needed))
    return min(points, key=lambda point: point.needed - point.now, default=None)


def tipping_sentence(result: Result) -> str | None:
    """None where there is no sole leader, or only one attribute."""
    if len(result.leaders) > 1 or len(result.study.attributes) == 1:
        return None
    point = tipping_point(result)
    if point is None:
        return f"No attribute that counts favours another alternative over {result.leaders[0]}."
    enough = math.floor(100 * point.needed) + 1  # rounded up, so that the sentence is true
    if enough > 99 or f"{enough}%" == f"{point.now:.0%}":
        shift = "had nearly all the weight" if enough > 99 else "counted very slightly more"
    else:
        shift = f"had {enough}% of the weight, not {point.now:.0%}"
    return f"{point.rival} would pass {result.leaders[0]} if {point.attribute} {shift}."
