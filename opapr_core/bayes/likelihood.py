"""How likely an expert's answers and statements are, if a given curve is theirs."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import islice
from typing import Self

import numpy as np

from opapr_core.bayes.prior import Float32Array
from opapr_core.elicitation.constraints import rows_of
from opapr_core.study import Answer, Response
from opapr_core.study.fields import Floats

NOISE = 0.06
"""How far from the point of indifference the odds must be before an answer is fairly reliable."""
LAPSE = 0.05
"""How often even the plainest question gets the wrong answer."""
STATEMENT_SLACK = 0.005
"""A curve that misses a statement becomes e times less likely with each step of this size."""
LEAST_RISE = 3e-7
"""Added to u(high) - u(low) before dividing by it, since rounding can leave nothing of it."""
_AT_ONCE = 20
"""So many chances can be multiplied in single precision before a logarithm is needed."""

Row = tuple[float, ...]
"""Coefficients on a curve's knots."""


def _row(vector: Floats) -> Row:
    return tuple((vector.round(9) + 0.0).tolist())


@dataclass(frozen=True)
class Likelihood:
    """What was said about one curve, without names or order. An answer is its choice, p, gain and rise."""

    answers: tuple[tuple[str, float, Row, Row], ...] = ()
    statements: tuple[Row, ...] = ()
    """Each means row · u <= 0."""

    @classmethod
    def of(cls, responses: tuple[Response, ...], reading: Floats) -> Self:
        """`reading`, of shape (R + 1, M + 1), gives the curve at every level from the curve at its knots."""
        answers, statements = [], []
        for item in responses:
            if not isinstance(item, Answer):
                for row in rows_of(item, len(reading) - 1):
                    on_knots = row @ reading
                    reach = np.abs(np.cumsum(on_knots[:0:-1])).max()  # the most that any curve can give
                    if reach > 1e-12:
                        statements.append(_row(on_knots / reach))
            elif item.choice != "skip":
                low, sure, high = reading[list(item.levels)]
                answers.append((str(item.choice), item.p, _row(sure - low), _row(high - low)))
        return cls(tuple(sorted(answers)), tuple(sorted(statements)))

    def __bool__(self) -> bool:
        return bool(self.answers or self.statements)

    @cached_property
    def _rows(self) -> list[Float32Array]:
        """For each answer, two rows whose products with a curve have the ratio (r - p) / NOISE."""
        pairs = []
        for _, p, gain, rise in self.answers:
            pair = np.array([(np.array(gain) - p * np.array(rise)) / NOISE, rise], dtype=np.float32)
            pair[1, -1] += LEAST_RISE  # the top knot is 1 on every curve
            pairs.append(pair)
        return pairs

    def _chances(self, curves: Float32Array) -> Iterator[Float32Array]:
        """The chance of each answer."""
        for (choice, *_), rows in zip(self.answers, self._rows, strict=True):
            excess, rise = rows @ curves
            with np.errstate(over="ignore"):
                gamble = 1 / (1 + np.exp(excess / rise))
            if choice == "same":
                yield LAPSE + 4 * (1 - 2 * LAPSE) * gamble * (1 - gamble)
            elif choice == "gamble":
                yield LAPSE + (1 - 2 * LAPSE) * gamble
            else:
                yield 1 - LAPSE - (1 - 2 * LAPSE) * gamble

    def log_likelihood(self, curves: Float32Array) -> Float32Array:
        """For each column of `curves`, up to a constant."""
        total = np.zeros(curves.shape[1], dtype=np.float32)
        chances = self._chances(curves)
        for _ in range(0, len(self.answers), _AT_ONCE):
            total += np.log(reduce(np.multiply, islice(chances, _AT_ONCE)))
        for row in np.array(self.statements, dtype=np.float32):
            miss = row @ curves / STATEMENT_SLACK
            total -= np.maximum(miss, 0) + np.log(1 + np.exp(-np.minimum(np.abs(miss), 30)))
        return total
