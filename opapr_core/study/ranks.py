"""Ranks as the formulas use them. Only order counts."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence


def dense(ranks: Mapping[str, float]) -> dict[str, int]:
    """1, 2.5, 2.5, 4 becomes 1, 2, 2, 3."""
    place = {rank: n for n, rank in enumerate(sorted(set(ranks.values())), 1)}
    return {name: place[rank] for name, rank in ranks.items()}


def levels(ranks: Mapping[str, float], alternatives: Sequence[str], size: int) -> list[int]:
    """Each alternative's level: R (`size`) minus the number strictly better, or 0 if it is unranked."""
    ordered = sorted(ranks.values())
    return [size - bisect_left(ordered, ranks[name]) if name in ranks else 0 for name in alternatives]


def tiers(ranks: Mapping[str, float], names: Sequence[str]) -> list[list[str]]:
    """The ranked names in groups of equals, best first."""
    groups: dict[float, list[str]] = {}
    for name in names:
        if name in ranks:
            groups.setdefault(ranks[name], []).append(name)
    return [groups[rank] for rank in sorted(groups)]
