"""From draws of the weights to the chance of each place."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from opapr_core.study.fields import Floats, Ints


def _places_covered(draws: NDArray[np.floating[Any]], tie: float) -> tuple[Ints, Ints, Ints]:
    """Order each draw's alternatives, and give each the first place of its tie and the place after that tie."""
    size = draws.shape[1]
    order = np.argsort(-draws, axis=1)
    ordered = np.take_along_axis(draws, order, axis=1)
    drops = ordered[:, :-1] - ordered[:, 1:] > tie
    starts_a_tie, ends_a_tie = np.insert(drops, 0, True, axis=1), np.insert(drops, size - 1, True, axis=1)
    place = np.arange(size)
    first = np.maximum.accumulate(np.where(starts_a_tie, place, 0), axis=1)
    after = np.minimum.accumulate(np.where(ends_a_tie, place + 1, size)[:, ::-1], axis=1)[:, ::-1]
    return order, first, after


def place_chances(weights: NDArray[np.floating[Any]], tie: float = 0.0) -> Floats:
    """Return the share of the draws in which each alternative (row) takes each place (column), first place first.

    `weights` has a row for each alternative and a column for each draw. Weights within `tie` of each other are equal,
    and equals share evenly the places that they cover.
    """
    size, count = weights.shape
    alternative, first, after = _places_covered(weights.T, tie)
    share = 1 / (after - first)
    # Each share starts at `first` and stops at `after`, so a running sum of those steps spreads it over its places.
    row = alternative * (size + 1)
    starts, stops = (np.bincount((row + place).ravel(), share.ravel(), size * (size + 1)) for place in (first, after))
    steps = (starts - stops).reshape(size, size + 1)
    chances: Floats = np.abs((steps.cumsum(axis=1)[:, :size] / count).round(12))
    return chances
