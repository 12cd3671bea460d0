"""What adaptive lotteries and trade-offs share: which lists and levels are tried, and what is a near repeat."""

from collections.abc import Collection, Sequence

import numpy as np

from opapr_core.bayes.expert_draws import ListDraws
from opapr_core.elicitation.constraints import at_level
from opapr_core.questions.race import Stakes
from opapr_core.study.fields import Floats, Ints
from opapr_core.study.ranked_scale import Scale

SCREENING_DRAWS = 512
"""Every candidate is first scored roughly, on this many draws."""
SHORTLIST, SCORING_DRAWS = 40, 2048
"""So many of them are then scored properly, on so many draws."""
MOST_LISTS, MOST_KNOTS = 6, 10
"""Trade-offs are tried on so many of an expert's lists, and either kind of question on so many levels of each."""
_STEP = 0.1
"""Levels that are closer than this share of the scale look alike."""


def open_lists(stakes: Stakes, attributes: Collection[str]) -> list[ListDraws]:
    """Sort the expert's lists on these attributes, those that leave the race most open first."""
    leader, *rivals = stakes.contenders

    def doubt(one: ListDraws) -> float:
        worth = one.by_alternative(one.worth_at_knots(SCREENING_DRAWS))
        return float(stakes.dangers @ (worth[leader] - worth[rivals]).var(axis=1))

    return sorted((one for one in stakes.draws.lists.values() if one.attribute in attributes), key=doubt, reverse=True)


def knots_to_try(stakes: Stakes, one: ListDraws) -> Ints:
    """Pick knots above 0: all of a short list's, or a long one's ends, the contenders' knots and an even spread."""
    top = len(one.curve.knots) - 1
    if top <= MOST_KNOTS:
        return np.arange(1, top + 1)
    spread = (top * eighths // 8 for eighths in (4, 6, 2, 7, 1, 5, 3))
    wanted = dict.fromkeys([1, top, *one.places[stakes.contenders[:6]].tolist(), *spread])
    return np.sort([knot for knot in wanted if knot][:MOST_KNOTS])


def steps_up(scale: Scale, held: Collection[int]) -> Floats:
    """Measure how far up a list each level 0..R is, in steps that an expert would notice. `held` are the levels in use.

    From one of those to the next is a step, or a part of one if they are less than a tenth of the scale apart.
    """
    levels = sorted({0, *held})
    gaps = np.diff(np.array(scale.marks)[levels], prepend=0) / scale.size
    steps: Floats = np.interp(np.arange(scale.size + 1), levels, np.minimum(gaps / _STEP, 1).cumsum())
    return steps


def steps_apart(steps: Floats, candidates: Ints, earlier: Sequence[float]) -> Floats:
    """Count the `steps_up` between each row of levels and those of an earlier question, which may be fractional."""
    apart: Floats = np.abs(steps[candidates] - [at_level(steps, level) for level in earlier]).sum(axis=1)
    return apart
