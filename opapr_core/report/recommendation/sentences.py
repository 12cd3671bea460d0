"""Sentences that explain the recommendation: what matters, and what would change it."""

import math

from opapr_core.bayes.recommendation import Recommendation
from opapr_core.report.breakdown import Breakdown
from opapr_core.report.tipping import tipping_points
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed

_ALIKE = 0.02
"""Shares of importance that are this close put neither attribute ahead."""
_FAR = 10
"""A tipping point beyond this factor is out of reach, and its exact size means little."""


def what_matters(recommendation: Recommendation) -> str:
    """Say which attribute matters most."""
    shares = recommendation.importance
    names = sorted(shares, key=lambda name: -shares[name])
    top = [name for name in names if shares[name] > shares[names[0]] - min(_ALIKE, shares[names[0]] / 10)]
    if len(top) == len(names):
        return "The attributes matter about equally."
    if len(top) > 1:
        return f"{listed(top)} matter most, and about equally."
    return f"{isolated(top[0])} matters most ({shares[top[0]]:.0%})."


def _shift(factor: float) -> str:
    """Word a factor, rounded away from 1 so that the sentence is true."""
    if factor < 1:
        percent = math.floor(100 * (1 - factor)) + 1
        return "for next to nothing" if percent > 95 else f"{percent}% less"
    if factor < 1.99:
        return f"{math.floor(100 * (factor - 1)) + 1}% more"
    return f"{(math.floor(10 * factor) + 1) / 10:g} times as much"


def _other_priorities(breakdown: Breakdown) -> list[str]:
    """Give the least rise, and the least fall, in one attribute's part that would end the lead."""
    leader, points = isolated(breakdown.study.alternative_names[breakdown.leader]), tipping_points(breakdown)
    if not points:
        return [f"No attribute that counts favours another alternative over {leader}."]
    rise = min((point for point in points if 1 < point.factor < _FAR), key=lambda p: p.factor, default=None)
    fall = max((point for point in points if point.factor < 1), key=lambda p: p.factor, default=None)
    if len(breakdown.study.attributes) == 2 and rise:  # the fall is then the same change, seen from the other side
        fall = None
    nearest = [
        f"{isolated(point.rival)} would pass {leader} if {isolated(point.attribute)} counted {_shift(point.factor)}."
        for point in filter(None, (rise, fall))
    ]
    return nearest or [
        f"The recommendation stays {leader} even if any one attribute counts {_FAR} times as much, or not at all."
    ]


def _leader_without_each_group(breakdown: Breakdown) -> dict[str, str]:
    """Return, by group, the leader on the other attributes. Each expert who ranked any of those keeps their share."""
    study, shares, leaders = breakdown.study, breakdown.weights.sum(axis=(1, 2)), {}
    for group, members in study.groups.items():
        own = breakdown.weights[:, [name not in members for name in study.attribute_names]].sum(axis=1)
        if (is_left := own.any(axis=1)).any():
            back_to_their_share = shares[is_left] / own[is_left].sum(axis=1)
            totals = back_to_their_share @ own[is_left]
            leaders[group] = study.alternative_names[breakdown.first_under(totals)]
    return leaders


def _one_fewer(leader: str, leader_without: dict[str, str], noun: str) -> str:
    changes = {name: instead for name, instead in leader_without.items() if instead != leader}
    if not changes:
        return f"The recommendation stays {isolated(leader)} whichever one {noun} is left out."
    names = f"{'the group ' * (noun == 'group')}{listed(list(changes), 'or')}"
    who = names if len(changes) <= 4 else f"any one of {len(changes):,} of the {noun}s"
    return f"Without {who}, the recommendation would be {listed(list(dict.fromkeys(changes.values())), 'or')}."


def what_would_change_it(recommendation: Recommendation) -> list[str]:
    """List the nearest changes of priorities, and of the panel, that would give another the greatest score."""
    breakdown = Breakdown.of(recommendation)
    if len(breakdown.order) == 1:
        return ["Only a new alternative, or one that is brought back, could change it."]
    if len(recommendation.tied) > 1:
        return [f"{listed(recommendation.tied)} are level, so the least difference between them would decide it."]
    left_out = {"group": _leader_without_each_group(breakdown), "expert": recommendation.leader_without}
    tests = [_one_fewer(recommendation.leader, leaders, noun) for noun, leaders in left_out.items() if leaders]
    return [*_other_priorities(breakdown), *tests]
