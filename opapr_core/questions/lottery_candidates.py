"""The adaptive lotteries that could be put to an expert, and the best of them."""

from functools import lru_cache
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from opapr_core.bayes.expert_draws import ListDraws
from opapr_core.bayes.likelihood import LEAST_RISE, prefers_gamble
from opapr_core.bayes.prior import Float32Array
from opapr_core.questions.candidates import (
    SCORING_DRAWS,
    SCREENING_DRAWS,
    SHORTLIST,
    knots_to_try,
    open_lists,
    steps_apart,
    steps_up,
)
from opapr_core.questions.race import Stakes
from opapr_core.questions.split import has_room
from opapr_core.study import Question, Study
from opapr_core.study.fields import Ints, read_only

_ODDS = np.arange(5, 100, 5) / 100
_POINTS = (0.3, 0.5, 0.7)
"""Odds are tried near these quantiles of the point of indifference."""
_ODDS_STEP = 0.1
_NEAR = 1.5
"""A lottery nearly repeats another if its three levels and its odds are at most this many steps away in all."""
_MOST_LISTS = 3
"""Lotteries are tried on so many of an expert's lists. Trying more would slow a room of experts."""
_MANY_LEVELS = 30
"""A list with this many levels cannot run out of lotteries."""


@lru_cache(maxsize=_MANY_LEVELS)
def _triples(count: int) -> Ints:
    return read_only(np.array(list(combinations(range(count), 3)), dtype=np.int64).reshape(-1, 3))


def _is_new(study: Study, expert: str, attribute: str, triples: Ints) -> NDArray[np.bool_]:
    """Mark the lotteries, by triple of levels and odds, that are far from each earlier one and were not skipped."""
    is_new = np.ones((len(triples), len(_ODDS)), dtype=bool)
    if answers := study.counting(expert).answers.get(attribute):
        steps = steps_up(study.scale(attribute), study.holders(expert, attribute))
        for answer in answers:
            apart = steps_apart(steps, triples, answer.levels)[:, None]
            is_new &= apart + np.abs(_ODDS - answer.p) / _ODDS_STEP > _NEAR + 1e-9
            if answer.choice == "skip":
                is_new &= apart > 0
    return is_new


def lists_with_lotteries(study: Study, expert: str) -> list[str]:
    """Return the attributes on which a new adaptive lottery can be put to this expert. It samples nothing."""

    def has_one(attribute: str) -> bool:
        levels = np.array(sorted({0, *study.holders(expert, attribute)}))
        if len(levels) >= _MANY_LEVELS or (len(levels) > 2 and attribute not in study.counting(expert).answers):
            return True
        return bool(_is_new(study, expert, attribute, levels[_triples(len(levels))]).any())

    lists = (name for name in study.ranked_attributes(expert) if has_room(study, expert, name))
    return study.derived(("lists with lotteries", expert), lambda: list(filter(has_one, lists)))


def _ratios(heights: Float32Array, triples: Ints) -> Float32Array:
    """Return the odds at which the expert is indifferent, by triple of knots and draw."""
    low, sure, high = (heights[knots] for knots in triples.T)
    ratios: Float32Array = (sure - low) / (high - low + LEAST_RISE)
    return ratios


def _best_on(study: Study, expert: str, stakes: Stakes, one: ListDraws) -> tuple[float, Question] | None:
    """Find the best lottery on one list, with its score."""
    knots = np.append(0, knots_to_try(stakes, one))
    triples = knots[_triples(len(knots))]
    is_new = _is_new(study, expert, one.attribute, one.curve.knots[triples])
    if not is_new.any():
        return None
    ratios = _ratios(one.heights[:, :SCREENING_DRAWS], triples)

    # For each triple, the new odds that are nearest to each of a few quantiles.
    few = np.sort(ratios[:, :128], axis=1)[:, [int(128 * point) for point in _POINTS]]
    distances = np.abs(few[:, :, None] - _ODDS) + ~is_new[:, None, :]
    is_tried = np.zeros_like(is_new)
    np.put_along_axis(is_tried, distances.argmin(axis=2), True, axis=1)
    which, columns = np.nonzero(is_tried & is_new)
    odds = _ODDS[columns, None].astype(np.float32)

    rough = stakes.scores(prefers_gamble(ratios[which], odds))
    shortlist = np.argsort(-rough, kind="stable")[: SHORTLIST // 4]
    scores = stakes.scores(
        prefers_gamble(_ratios(one.heights[:, :SCORING_DRAWS], triples[which[shortlist]]), odds[shortlist])
    )
    best = shortlist[scores.argmax()]
    low, sure, high = one.curve.knots[triples[which[best]]].tolist()
    return float(scores.max()), Question(one.attribute, low, sure, high, float(_ODDS[columns[best]]), soft=True)


def best_lottery(study: Study, expert: str, stakes: Stakes) -> Question | None:
    """Find the new lottery that scores highest, or None if there is none."""
    lists = open_lists(stakes, lists_with_lotteries(study, expert))[:_MOST_LISTS]
    offers = [offer for one in lists if (offer := _best_on(study, expert, stakes, one))]
    return max(offers, key=lambda offer: offer[0])[1] if offers else None
