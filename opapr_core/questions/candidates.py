"""What each question that could be put about one curve would teach, whatever the race."""

from functools import lru_cache
from itertools import combinations

import numpy as np

from opapr_core.bayes.likelihood import LAPSE, LEAST_RISE, NOISE
from opapr_core.bayes.prior import Float32Array
from opapr_core.bayes.sampler import Posterior, knot_draws
from opapr_core.elicitation.memo import Memo
from opapr_core.study.fields import Ints, read_only

MOST_KNOTS = 11
"""Questions are tried on every triple of at most this many knots."""
DRAWS = 512
_POINTS = (0.3, 0.5, 0.7)
"""Odds are tried near these quantiles of r."""
_STEPS = 20
"""Odds are multiples of 5%."""
_RAMP = 2.7 * NOISE

_CANDIDATES = Memo(32)


@lru_cache(maxsize=MOST_KNOTS)
def _triples(count: int) -> Ints:
    return read_only(np.array(list(combinations(range(count), 3)), dtype=np.int64).reshape(-1, 3))


def _candidate_questions(belief: Posterior, knots: tuple[int, ...]) -> Float32Array:
    heights = knot_draws(belief, DRAWS)
    triples = np.array(knots)[_triples(len(knots))]
    low, sure, high = (heights[column] for column in triples.T)
    ratios = (sure - low) / (high - low + LEAST_RISE)
    few = np.sort(ratios[:, :128], axis=1)
    steps = np.rint(few[:, [int(point * 128) for point in _POINTS]] * _STEPS).clip(1, _STEPS - 1)
    # Each triple's distinct odds, once.
    which, point = np.nonzero(np.diff(steps, axis=1, prepend=0))
    odds = steps[which, point][:, None] / _STEPS
    # From -1 for the sure option to 1 for the gamble. A ramp ranks questions as the logistic curve does, and faster.
    leaning = ratios[which]
    leaning -= odds
    leaning *= -1 / _RAMP
    leaning.clip(-1, 1, out=leaning)
    reliability = 1 - 2 * LAPSE
    spread = np.sqrt(1 - (reliability * leaning.mean(axis=1, keepdims=True)) ** 2)
    shifts = leaning @ (heights - heights.mean(axis=1, keepdims=True)).T * (reliability / DRAWS / spread)
    return np.hstack([triples[which], odds, shifts], dtype=np.float32)


def candidate_questions(belief: Posterior, knots: tuple[int, ...]) -> tuple[Ints, Float32Array, Float32Array]:
    """Q questions on these knots: their triples (Q, 3), their odds (Q,), and their shifts (Q, M + 1).

    A shift is how far the answer will move the curve's mean, as a standard deviation over the two answers.
    """
    table = _CANDIDATES.get((belief, knots), lambda: _candidate_questions(belief, knots))
    return table[:, :3].astype(np.int64), table[:, 3], table[:, 4:]
