"""The trade-offs that could be put to an expert, and the best of them. A trade-off is a pair of swings."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from opapr_core.bayes.expert_draws import ListDraws
from opapr_core.bayes.likelihood import LEAST_RISE, prefers_first
from opapr_core.bayes.prior import Float32Array
from opapr_core.questions.candidates import (
    MOST_KNOTS,
    MOST_LISTS,
    SCORING_DRAWS,
    SCREENING_DRAWS,
    SHORTLIST,
    knots_to_try,
    open_lists,
    steps_apart,
    steps_up,
)
from opapr_core.questions.race import Stakes
from opapr_core.study import Study
from opapr_core.study.fields import Floats, Ints
from opapr_core.study.tradeoffs import Swing, TradeOff

_NEAR = 1.0
"""A trade-off nearly repeats another on the same two attributes if its four levels are at most this many steps away."""
_LOG_NOISE = 0.6
"""The noise in an answer, as a standard deviation of the logarithm of one gain over the other."""


class _Swings(NamedTuple):
    """Every pair of the levels that are tried, list by list."""

    attributes: list[str]
    lists: Ints
    """Each swing's position in `attributes`."""
    levels: Ints
    """Its low and high level, of shape (S, 2)."""

    def swing(self, n: int) -> Swing:
        return Swing(self.attributes[self.lists[n]], *self.levels[n].tolist())


def _swings(levels: dict[str, Ints]) -> _Swings:
    pairs = [held[np.column_stack(np.triu_indices(len(held), 1))] for held in levels.values()]
    return _Swings(list(levels), np.repeat(np.arange(len(pairs)), [len(some) for some in pairs]), np.vstack(pairs))


def _is_new(study: Study, expert: str, swings: _Swings) -> NDArray[np.bool_]:
    """Mark the pairs of swings, the earlier list first, that are trade-offs far enough from each earlier one."""
    is_new: NDArray[np.bool_] = swings.lists[:, None] < swings.lists
    steps = {name: steps_up(study.scale(name), study.holders(expert, name)) for name in swings.attributes}

    def apart_from(earlier: Swing) -> tuple[slice, Floats]:
        """Return the swings on the earlier one's list, and how many steps each is from it."""
        n, up = swings.attributes.index(earlier.attribute), steps[earlier.attribute]
        on_list = slice(*swings.lists.searchsorted([n, n + 1]))
        return on_list, steps_apart(up, swings.levels[on_list], earlier.levels)

    for answer in study.counting(expert).tradeoffs:
        if all(name in steps for name in answer.attributes):
            in_order = sorted(answer.swings, key=lambda swing: swings.attributes.index(swing.attribute))
            (rows, first_apart), (columns, second_apart) = map(apart_from, in_order)
            is_new[rows, columns] &= first_apart[:, None] + second_apart > _NEAR + 1e-9
    return is_new


def _levels_with_swings(study: Study, expert: str) -> dict[str, Ints]:
    """Return the levels above 0 that hold an alternative, on each list that has two or more."""
    held = {name: [level for level in study.holders(expert, name) if level] for name in study.ranked_attributes(expert)}
    return {name: np.array(levels) for name, levels in held.items() if len(levels) > 1}


def has_new_tradeoff(study: Study, expert: str) -> bool:
    """Return True if some trade-off is left for this expert that nearly repeats none of theirs. It samples nothing."""
    levels = _levels_with_swings(study, expert)
    compared = {frozenset(answer.attributes) for answer in study.counting(expert).tradeoffs}
    if math.comb(len(levels), 2) > len(compared):  # two of the attributes have yet to meet
        return True
    some = {name: held[:: 1 + (len(held) - 1) // MOST_KNOTS] for name, held in levels.items()}
    return len(some) > 1 and bool(_is_new(study, expert, _swings(some)).any())


class Room(NamedTuple):
    """How many trade-offs can be asked before only near repeats are left."""

    typical: int
    most: int


def room_for_tradeoffs(study: Study) -> Room:
    """Return the room in the study's lists, whatever the rankings. Only short lists run out.

    Moving one level by a step makes a near repeat, and turns a swing of even length into one of odd length. So at best
    every pair of even swings can be asked, and every pair of odd ones. Questions are not chosen to pack well, and in
    trials came within a fifth of the odd pairs alone.
    """
    counts = np.array([len(set(one.ranking.values())) if one.measured else study.size for one in study.attributes])
    odd = counts**2 // 4
    even = counts * (counts - 1) // 2 - odd
    odd_pairs, even_pairs = (int(swings.sum() ** 2 - swings @ swings) // 2 for swings in (odd, even))
    return Room(odd_pairs, odd_pairs + even_pairs)


def _rough_scores(gains: Float32Array, stakes: Stakes) -> Float32Array:
    """Estimate `Stakes.scores` for every pair of swings, up to a factor, if the gains' logarithms were normal."""
    logs = np.log(gains)
    means, count = logs.mean(axis=1), logs.shape[1]
    logs -= means[:, None]

    def of_differences(vectors: Float32Array) -> Float32Array:
        """Return the squared length of the difference between each two rows."""
        products = vectors @ vectors.T
        squares: Float32Array = products.diagonal()[:, None] + products.diagonal() - 2 * products
        return squares

    variances = of_differences(logs) / count + np.float32(_LOG_NOISE**2)
    # An answer teaches less the surer it is beforehand. This bell is close to that curve.
    in_doubt = np.exp(-0.4 * np.minimum((means[:, None] - means) ** 2 / variances, 100))
    scores: Float32Array = of_differences(stakes.covariances(logs)) * in_doubt / variances
    return scores


def _best_among(study: Study, expert: str, stakes: Stakes, lists: list[ListDraws]) -> TradeOff | None:
    swings = _swings({one.attribute: one.curve.knots[knots_to_try(stakes, one)] for one in lists})
    new = np.flatnonzero(_is_new(study, expert, swings))
    if not new.size:
        return None

    # The worth of every level, list after list, and each swing's two rows in it.
    worth = np.vstack([one.worth_at_knots(SCORING_DRAWS) for one in lists])
    starts = np.cumsum([0, *(len(one.heights) for one in lists)])
    rows = np.vstack(
        [starts[n] + one.curve.knots.searchsorted(swings.levels[swings.lists == n]) for n, one in enumerate(lists)]
    )

    def gains(which: Ints | slice, count: int) -> Float32Array:
        low, high = rows[which].T
        found: Float32Array = worth[high, :count]
        found -= worth[low, :count]
        found += LEAST_RISE**2
        return found

    rough = _rough_scores(gains(slice(None), SCREENING_DRAWS), stakes).ravel()[new]
    shortlist = np.sort(new[np.argpartition(-rough, min(SHORTLIST, new.size) - 1)[:SHORTLIST]])
    firsts, seconds = np.divmod(shortlist, len(rows))
    best = stakes.scores(prefers_first(gains(firsts, SCORING_DRAWS) / gains(seconds, SCORING_DRAWS))).argmax()
    return TradeOff(swings.swing(firsts[best]), swings.swing(seconds[best]))


def best_tradeoff(study: Study, expert: str, stakes: Stakes) -> TradeOff | None:
    """Find the new trade-off that scores highest, or None if there is none. The seed decides which swing is `first`."""
    lists = open_lists(stakes, _levels_with_swings(study, expert))
    for count in range(min(MOST_LISTS, len(lists)), len(lists) + 1):  # more lists are tried only if those are used up
        if found := _best_among(study, expert, stakes, lists[:count]):
            coin = [study.elicitation.seed, study.expert_names.index(expert), len(study.counting(expert).tradeoffs)]
            return TradeOff(found.second, found.first) if np.random.default_rng(coin).integers(2) else found
    return None
