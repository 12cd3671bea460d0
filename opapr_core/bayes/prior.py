"""What a curve may look like before any answer: any rising shape, with the shapes of real lists the likeliest.

A prior turns standard normal numbers into curves, one for each column. A curve is known by its *knots*: level 0, and
each level that holds an alternative. The sampler needs nothing else, so a prior can change freely.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Float32Array = NDArray[np.float32]
"""Draws are in single precision, which halves their time and memory. Its error is far below that of sampling."""

LEAST_GAP = 1e-6
"""Keeps a better alternative strictly better, in single precision too."""


def stacked(gaps: Float32Array) -> Float32Array:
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
            return stacked(np.ones_like(normals[:1]))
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
        return stacked(np.vstack([first, between]))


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
        return stacked(widths.astype(np.float32)[:, None] * np.exp(logs))


Prior = JudgedPrior | MeasuredPrior
