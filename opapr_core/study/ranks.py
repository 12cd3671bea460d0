"""Ranks as the formulas use them. Only order counts."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence

import numpy as np

from opapr_core.study.fields import Floats


def dense(ranks: Mapping[str, float]) -> dict[str, int]:
    """Close up the ranks: 1, 2.5, 2.5, 4 becomes 1, 2, 2, 3."""
    place = {rank: n for n, rank in enumerate(sorted(set(ranks.values())), 1)}
    return {name: place[rank] for name, rank in ranks.items()}


def dense_rows(values: Floats) -> Floats:
    """Return dense ranks along the last axis of positive numbers. NaN stays NaN."""
    order = np.argsort(values, axis=-1)
    steps = np.diff(np.take_along_axis(values, order, axis=-1), prepend=0) > 0
    places = np.empty_like(values)
    np.put_along_axis(places, order, steps.cumsum(axis=-1), axis=-1)
    return np.where(np.isnan(values), np.nan, places)


def levels(ranks: Mapping[str, float], alternatives: Sequence[str], size: int) -> list[int]:
    """Return each alternative's level: R (`size`) minus the number strictly better, or 0 if it is unranked."""
    ordered = sorted(ranks.values())
    return [size - bisect_left(ordered, ranks[name]) if name in ranks else 0 for name in alternatives]


def tiers(ranks: Mapping[str, float], names: Sequence[str]) -> list[list[str]]:
    """Return the ranked names in groups of equals, best first."""
    groups: dict[float, list[str]] = {}
    for name in names:
        if name in ranks:
            groups.setdefault(ranks[name], []).append(name)
    return [groups[rank] for rank in sorted(groups)]
