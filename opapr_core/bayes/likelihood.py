"""How likely an expert's answers and statements are, if given curves and importance are theirs."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from opapr_core.bayes.prior import Float32Array
from opapr_core.cache import cached_property
from opapr_core.elicitation.constraints import at_level, rows_of
from opapr_core.study import Answer, Response
from opapr_core.study.fields import Floats

NOISE = 0.06
"""How far from the point of indifference the odds must be before an answer is fairly reliable."""
TRADEOFF_NOISE = 0.15
"""Likewise for a trade-off, in the difference of its two gains as a share of their sum."""
LAPSE = 0.05
"""How often even the plainest question gets the wrong answer."""
STATEMENT_SLACK = 0.005
"""A curve that misses a statement becomes e times less likely with each step of this size."""
LEAST_RISE = 3e-7
"""Added to u(high) - u(low) before dividing by it, since rounding can leave nothing of it."""
_AT_ONCE = 20
"""So many chances can be multiplied in single precision before a logarithm is needed."""


def _packed(row: Floats) -> bytes:
    """Return coefficients on a curve's knots in a form that is small, and quick to hash and compare."""
    return (row.round(9) + 0.0).tobytes()  # adding 0 turns -0 into 0


def _chance_against(log_odds: Float32Array) -> Float32Array:
    """Compute 1 / (1 + exp(x)) in place. SciPy's `expit` takes several times as long, and this is the inner loop."""
    with np.errstate(over="ignore"):
        np.exp(log_odds, out=log_odds)
    log_odds += 1
    return np.divide(1, log_odds, out=log_odds)


def prefers_gamble(ratios: Float32Array, odds: Float32Array) -> Float32Array:
    """Return the chance of taking the gamble, lapses aside. A ratio is (u(sure) - u(low)) / (u(high) - u(low))."""
    return _chance_against((ratios - odds) / NOISE)


def prefers_first(ratios: Float32Array) -> Float32Array:
    """Return the chance of taking a trade-off's first option, lapses aside.

    A ratio is the first gain g over the second h.
    """
    log_odds = (2 / TRADEOFF_NOISE) / (ratios + 1)
    log_odds -= 1 / TRADEOFF_NOISE  # it is now (h - g) / (g + h) / TRADEOFF_NOISE
    return _chance_against(log_odds)


def answer_chances(preferences: Float32Array, is_same: NDArray[np.bool_]) -> Float32Array:
    """Return the chance of each answer, a row each, from the preference for the option that was chosen.

    In the rows that were answered `same`, it is greatest where neither option is preferred.
    """
    if is_same.any():
        preferences = np.where(is_same[:, None], 4 * preferences * (1 - preferences), preferences)
    return LAPSE + (1 - 2 * LAPSE) * preferences


def log_product(chances: Float32Array) -> Float32Array:
    """Return the logarithm of each column's product."""
    total = np.zeros(chances.shape[1], dtype=np.float32)
    for start in range(0, len(chances), _AT_ONCE):
        total += np.log(chances[start : start + _AT_ONCE].prod(axis=0))
    return total


@dataclass(frozen=True)
class Likelihood:
    """What was said about one curve, without names or order. An answer is its choice, p, gain and rise."""

    answers: tuple[tuple[str, float, bytes, bytes], ...] = ()
    statements: tuple[bytes, ...] = ()
    """Each means row · u <= 0."""

    @classmethod
    def of(cls, responses: tuple[Response, ...], reading: Floats) -> Self:
        """Gather the responses. `reading`, of shape (R + 1, M + 1), gives a curve's levels from its knots."""
        answers, statements = [], []
        for item in responses:
            if not isinstance(item, Answer):
                for row in rows_of(item, len(reading) - 1):
                    on_knots = row @ reading
                    reach = np.abs(np.cumsum(on_knots[:0:-1])).max()  # the most that any curve can give
                    if reach > 1e-12:
                        statements.append(_packed(on_knots / reach))
            elif item.choice != "skip":
                low, sure, high = (at_level(reading, level) for level in item.levels)
                answers.append((str(item.choice), item.p, _packed(sure - low), _packed(high - low)))
        return cls(tuple(sorted(answers)), tuple(sorted(statements)))

    def __bool__(self) -> bool:
        return bool(self.answers or self.statements)

    @property
    def nbytes(self) -> int:
        """About how much it holds once it has been used."""
        return sum(3 * len(rise) + 400 for *_, rise in self.answers) + sum(map(len, self.statements))

    @cached_property
    def _rows(self) -> list[Float32Array]:
        """For each answer, two rows whose products with a curve have the ratio: its log odds against."""
        pairs = []
        for choice, p, *packed in self.answers:
            gain, rise = map(np.frombuffer, packed)
            sign = 1 if choice == "gamble" else -1
            pair = np.array([sign * (gain - p * rise) / NOISE, rise], dtype=np.float32)
            pair[1, -1] += LEAST_RISE  # the top knot is 1 on every curve
            pairs.append(pair)
        return pairs

    def log_likelihood(self, curves: Float32Array) -> Float32Array:
        """Return the log likelihood of each column of `curves`, up to a constant."""
        chances = np.empty((len(self.answers), curves.shape[1]), dtype=np.float32)
        for n, ((choice, *_), rows) in enumerate(zip(self.answers, self._rows, strict=True)):
            against, rise = rows @ curves
            chances[n] = answer_chances(_chance_against(against / rise)[None], np.array([choice == "same"]))
        total = log_product(chances)
        for statement in self.statements:
            miss = np.frombuffer(statement).astype(np.float32) @ curves / STATEMENT_SLACK
            total -= np.maximum(miss, 0) + np.log(1 + np.exp(-np.minimum(np.abs(miss), 30)))
        return total
