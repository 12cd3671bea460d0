"""How likely an expert's answers and statements are, if a given curve is theirs."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from opapr_core.elicitation.prior import Singles
from opapr_core.elicitation.rows import rows_of
from opapr_core.study import Answer, Said
from opapr_core.study.fields import Floats

NOISE = 0.06
"""How far from the point of indifference the odds must be before an answer is fairly reliable."""
LAPSE = 0.05
"""How often even the plainest question gets the wrong answer."""
STATEMENT_SLACK = 0.005
"""A curve that misses a statement becomes e times less likely with each step of this size."""

Row = tuple[float, ...]
"""Coefficients on a curve's knots."""


def preference(ratio: Singles, p: Singles) -> Singles:
    """From -1, for the sure option, to 1, for the gamble: the logistic curve in (p - r) / NOISE, centred on 0."""
    leaning: Singles = np.tanh((p - ratio) * np.float32(0.5 / NOISE))
    return leaning


def ratio_of(gain: Singles, rise: Singles) -> Singles:
    """r, from u(sure) - u(low) and u(high) - u(low). Rounding can leave a rise of nothing."""
    ratio: Singles = gain / np.maximum(rise, np.float32(1e-9))
    return ratio


def _row(vector: Floats) -> Row:
    return tuple((vector.round(9) + 0.0).tolist())


@dataclass(frozen=True)
class Evidence:
    """What was said about one curve, without names or order. An answer is its choice, p, gain and rise."""

    answers: tuple[tuple[str, float, Row, Row], ...] = ()
    statements: tuple[Row, ...] = ()
    """Each means row · u <= 0."""

    @classmethod
    def of(cls, said: tuple[Said, ...], reading: Floats) -> Self:
        """`reading`, of shape (R + 1, M + 1), gives the curve at every level from the curve at its knots."""
        answers, statements = [], []
        for item in said:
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
    def _arrays(self) -> tuple[Singles, Singles, Singles, Singles]:
        choices, p, gains, rises = zip(*self.answers, strict=True)
        signs = [{"gamble": 1, "sure": -1, "same": 0}[choice] for choice in choices]
        columns = np.array([signs, p], dtype=np.float32)[:, :, None]
        return columns[0], columns[1], np.array(gains, dtype=np.float32), np.array(rises, dtype=np.float32)

    def log_likelihood(self, curves: Singles) -> Singles:
        """For each column of `curves`, up to a constant."""
        total = np.zeros(curves.shape[1], dtype=np.float32)
        if self.answers:
            signs, p, gains, rises = self._arrays
            leaning = preference(ratio_of(gains @ curves, rises @ curves), p)
            fit, same = signs * leaning, signs[:, 0] == 0
            fit[same] = 1 - 2 * leaning[same] ** 2
            total += np.log(0.5 + (0.5 - LAPSE) * fit).sum(axis=0)
        if self.statements:
            misses = np.array(self.statements, dtype=np.float32) @ curves / STATEMENT_SLACK
            total -= (np.maximum(misses, 0) + np.log(1 + np.exp(-np.minimum(np.abs(misses), 30)))).sum(axis=0)
        return total
