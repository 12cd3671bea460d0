"""The priors: what a curve, and the attributes' importance, may look like before any answer.

A prior turns standard normal numbers into draws, one for each column. The sampler needs nothing else, so a prior can
change freely. A curve is known by its *knots*: level 0, and each level that holds an alternative.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Float32Array = NDArray[np.float32]
"""Draws are in single precision, which halves their time and memory. Its error is far below that of sampling."""

LEAST_GAP = 1e-6
"""Keeps a better alternative strictly better, in single precision too."""
_LEAST_LOG_SHARE = -20


def _stacked(gaps: Float32Array) -> Float32Array:
    """Curves from 0 to 1, of shape (M + 1, N), that rise in proportion to gaps of shape (M, N)."""
    gaps = gaps / gaps.sum(axis=0) + np.float32(LEAST_GAP)
    curves = np.zeros((len(gaps) + 1, gaps.shape[1]), dtype=np.float32)
    for m, gap in enumerate(gaps):  # several times faster than cumsum along this axis
        np.add(curves[m], gap, out=curves[m + 1])
    curves /= curves[-1].copy()
    return curves


@dataclass(frozen=True)
class JudgedPrior:
    """For a ranking of `ranked` alternatives on `gaps` levels.

    The numbers were fitted to real scores and to made-up lists of awkward shapes, then widened: see docs/chances.md.
    """

    gaps: int
    ranked: int

    @property
    def dimensions(self) -> int:
        return self.gaps + 5

    def curves(self, normals: Float32Array) -> Float32Array:
        if self.gaps == 1:
            return _stacked(np.ones_like(normals[:1]))
        (roughness, bend, floor, star, camps, where), own = normals[:6], normals[6:]
        count = len(own)
        position = ((np.arange(count, dtype=np.float32) + 0.5) / count - 0.5)[:, None]
        tied = max(1 - self.gaps / self.ranked, 0)  # whoever ties many alternatives thinks in even grades
        spread = np.exp(-0.3 + 0.45 * roughness.clip(-3, 3) - 1.5 * tied)

        # The gaps between the alternatives. The top one may be a star, and any one may part two camps.
        between = np.exp(spread * own + (-0.9 + 1.6 * bend) * position + position**2)
        between /= between.sum(axis=0)
        between[-1] += 1.2 * (star - 0.85).clip(0, None)
        divide = (count * (1 + np.tanh(0.8 * where)) / 2).astype(int).clip(0, count - 1)
        between[divide, np.arange(len(divide))] += 2.2 * (camps - 0.8).clip(0, None)

        # The gap from nothing to the worst alternative does not shrink as a list grows.
        first = between.sum(axis=0) * np.exp(-1.45 + 0.95 * floor + 0.2 * floor**2 - 0.35 * bend)
        return _stacked(np.vstack([first, between]))


@dataclass(frozen=True)
class MeasuredPrior:
    """For values whose knots lie at these `positions`, from 0 to 1."""

    positions: tuple[float, ...]

    @property
    def gaps(self) -> int:
        return len(self.positions) - 1

    @property
    def dimensions(self) -> int:
        return self.gaps + 1

    def curves(self, normals: Float32Array) -> Float32Array:
        widths = np.diff(self.positions)
        middles = (self.positions[1:] - widths / 2 - 0.5).astype(np.float32)[:, None]
        logs = 0.3 * normals[1:] + (-1 + 1.5 * normals[0]) * middles
        return _stacked(widths.astype(np.float32)[:, None] * np.exp(logs))


CurvePrior = JudgedPrior | MeasuredPrior


def _dimensions(ranks: tuple[int, ...]) -> int:
    return max(ranks) + 2 * len(ranks) if len(ranks) > 1 else 0


def _shares_by_rank(ranks: tuple[int, ...], normals: Float32Array) -> Float32Array:
    """Shares that sum to 1, of shape (len(ranks), N), for things with these dense ranks."""
    if len(ranks) == 1:
        return np.ones((1, normals.shape[1]), dtype=np.float32)
    last = max(ranks)
    steepness, steps = normals[0], normals[1:last]
    slips, narrowness = normals[last : last + len(ranks)], normals[last + len(ranks) :]

    # From each rank to the next, log importance drops. Some people's drops are all steep, and others' all gentle.
    above = np.arange(1, last, dtype=np.float32)[:, None]
    drops = (0.33 / above + 0.5 / (last - above)) * np.exp(0.4 * steepness + 0.75 * steps)
    is_below = (np.array(ranks)[:, None] > above.T).astype(np.float32)
    logs = -(is_below @ drops)

    logs += 0.3 * slips  # neighbours can change places
    logs -= 4 * np.sqrt((narrowness - 1.3).clip(0, None))  # one in ten counts far less than its rank says
    shares: Float32Array = np.exp(np.maximum(logs, _LEAST_LOG_SHARE))
    shares /= shares.sum(axis=0)
    return shares


@dataclass(frozen=True)
class ImportancePrior:
    """For attributes in groups with these dense ranks. Without groups, all the attributes are in one."""

    group_ranks: tuple[int, ...]
    member_ranks: tuple[tuple[int, ...], ...]
    """For each group, the dense ranks of its attributes."""

    @property
    def dimensions(self) -> int:
        return sum(map(_dimensions, (self.group_ranks, *self.member_ranks)))

    def shares(self, normals: Float32Array) -> Float32Array:
        """Each attribute's share of the importance, of shape (J, N), group by group."""
        lists, start = [], 0
        for ranks in (self.group_ranks, *self.member_ranks):
            lists.append(_shares_by_rank(ranks, normals[start : start + _dimensions(ranks)]))
            start += _dimensions(ranks)
        of_groups, *within_groups = lists
        return np.vstack([group * members for group, members in zip(of_groups, within_groups, strict=True)])
