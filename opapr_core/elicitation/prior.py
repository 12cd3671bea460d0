"""What a curve may look like before any answer: any rising shape, with the shapes of real lists the likeliest.

A prior turns standard normal numbers into curves, one for each column. A curve is known by its *knots*: level 0, and
each level that holds an alternative. The sampler needs nothing else, so a prior can change freely.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Singles = NDArray[np.float32]
"""Draws are in single precision, which halves their time and memory. Its error is far below that of sampling."""

LEAST_GAP = 1e-6
"""Keeps a better alternative strictly better, in single precision too."""


def stacked(gaps: Singles) -> Singles:
    """Curves from 0 to 1, of shape (M + 1, N), that rise in proportion to gaps of shape (M, N)."""
    gaps = gaps / gaps.sum(axis=0) + np.float32(LEAST_GAP)
    curves = np.zeros((len(gaps) + 1, gaps.shape[1]), dtype=np.float32)
    for m, gap in enumerate(gaps):  # several times faster than cumsum along this axis
        np.add(curves[m], gap, out=curves[m + 1])
    curves /= curves[-1].copy()
    return curves


@dataclass(frozen=True)
class JudgedPrior:
    """For a ranking of `ranked` alternatives on `gaps` levels."""

    gaps: int
    ranked: int

    @property
    def dimensions(self) -> int:
        return self.gaps + 4

    def curves(self, normals: Singles) -> Singles:
        a, b, c, d = normals[:4]
        position = ((np.arange(self.gaps, dtype=np.float32) + 0.5) / self.gaps - 0.5)[:, None]
        logs = np.exp(0.4 * a) * normals[4:] + (-0.3 + 1.3 * b) * position
        logs[0] += 1.2 + 1.2 * c
        logs[-1] += 0.3 + d
        return stacked(np.exp(logs - logs.max(axis=0)))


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

    def curves(self, normals: Singles) -> Singles:
        widths = np.diff(self.positions)
        middles = (self.positions[1:] - widths / 2 - 0.5).astype(np.float32)[:, None]
        logs = 0.3 * normals[1:] + (-1 + 1.5 * normals[0]) * middles
        return stacked(widths.astype(np.float32)[:, None] * np.exp(logs))


Prior = JudgedPrior | MeasuredPrior
