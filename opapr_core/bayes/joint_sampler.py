"""Draws of one expert's importance and curves together, given their trade-offs.

A particle is the normal numbers of the importance prior, and for each attribute one of its curve's draws, which have
taken in the lotteries already. The trade-offs come in one at a time: the particles are weighted by the answer,
resampled, and moved. So a new answer costs one step, and the result does not depend on which steps were cached.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from opapr_core import cache
from opapr_core.bayes.likelihood import LEAST_RISE, answer_chances, log_product, prefers_first
from opapr_core.bayes.prior import Float32Array, ImportancePrior
from opapr_core.bayes.sampler import (
    DRAWS,
    IMPORTANCE,
    SHUFFLE,
    Mover,
    Posterior,
    accepted,
    effective_size,
    generator_for,
    knot_draws,
    resample,
    seeded_normals,
)
from opapr_core.elicitation.constraints import at_level
from opapr_core.study.fields import Ints

_TRAVEL = 0.3
"""How far the importance is moved in one sweep: see `Mover`."""
_LOSS_PER_SWEEP = 0.7
"""One more sweep of moves follows for each time that an answer shrinks the effective sample by this factor."""


class Gain(NamedTuple):
    """One side of a trade-off: the rise from knot `low` to knot `high`, on the attribute in the prior's `row`.

    A fractional knot is a value that no alternative has any more.
    """

    row: int
    curve: Posterior
    low: float
    high: float


class AnsweredTradeOff(NamedTuple):
    """An answered trade-off. If it `is_same`, the two gains are in either order."""

    chosen: Gain
    other: Gain
    is_same: bool


class Particles(NamedTuple):
    normals: Float32Array
    """For the importance prior, of shape (dimensions, DRAWS)."""
    picks: NDArray[np.uint16]
    """Which of its curve's draws each attribute has, of shape (J, DRAWS). Only the compared rows mean anything."""
    step: float
    """The size of move that suited the last answer."""


@dataclass(frozen=True)
class JointPosterior:
    """All that an expert's joint draws depend on."""

    prior: ImportancePrior
    comparisons: tuple[AnsweredTradeOff, ...]
    seed: int

    @property
    def curves(self) -> dict[int, Posterior]:
        """By row, the curves that some trade-off is about."""
        return {gain.row: gain.curve for chosen, other, _ in self.comparisons for gain in (chosen, other)}

    def after(self, count: int) -> "JointPosterior":
        """Return the posterior after the first `count` trade-offs."""
        return replace(self, comparisons=self.comparisons[:count])


class _Factors(NamedTuple):
    """What one curve does to the trade-offs that it is in, which are `which`."""

    which: Ints
    values: Float32Array
    """By trade-off and draw of the curve: its rise, or where it was not chosen, 1 over its rise."""


def _factors(posterior: JointPosterior) -> dict[int, _Factors]:
    """Work out each compared curve's factors, by row.

    A trade-off's chosen gain over its other gain is its two factors times the ratio of importance.
    """
    found = {}
    for row, curve in posterior.curves.items():
        heights, which, values = knot_draws(curve), [], []
        for n, (chosen, other, _) in enumerate(posterior.comparisons):
            for gain in (gain for gain in (chosen, other) if gain.row == row):
                low, high = (heights[x] if isinstance(x, int) else at_level(heights, x) for x in (gain.low, gain.high))
                rise = np.abs(high - low) + LEAST_RISE  # between two knots, rounding can turn a tiny rise round
                which.append(n)
                values.append(rise if gain is chosen else 1 / rise)
        found[row] = _Factors(np.array(which), np.array(values))
    return found


class _Sample:
    """Particles while they take in a posterior's last trade-off."""

    def __init__(self, posterior: JointPosterior, earlier: Particles) -> None:
        chosen, others, is_same = zip(*posterior.comparisons, strict=True)
        self.prior, self.factors, self.is_same = posterior.prior, _factors(posterior), np.array(is_same)
        self.chosen, self.others = [gain.row for gain in chosen], [gain.row for gain in others]
        self.rng = generator_for(posterior.seed, [(gain.row, gain.low, gain.high) for gain in (*chosen, *others)])
        self.mover = Mover(posterior.seed, self.rng, earlier.step)
        self.normals, self.picks = earlier.normals, earlier.picks.astype(np.intp)
        for row in sorted(posterior.curves.keys() - posterior.after(-1).curves.keys()):
            self.picks[row] = self.rng.permutation(DRAWS)

    def _importance_ratios(self, normals: Float32Array) -> Float32Array:
        shares = self.prior.shares(normals)
        return shares[self.chosen] / shares[self.others]

    def _log_likelihood(self, ratios: Float32Array, which: Ints | slice) -> Float32Array:
        return log_product(answer_chances(prefers_first(ratios), self.is_same[which]))

    def resample(self) -> float:
        """Weight the particles by the last answer, and resample. Returns the share of them that was effective."""
        ratios = self._importance_ratios(self.normals)[-1:]
        for row in self.chosen[-1], self.others[-1]:
            ratios *= self.factors[row].values[-1].take(self.picks[row])
        weights = np.exp(self._log_likelihood(ratios, slice(-1, None)), dtype=float)
        kept = resample(weights, DRAWS, self.rng)[SHUFFLE]
        self.normals, self.picks = self.normals.take(kept, axis=1), self.picks.take(kept, axis=1)
        return effective_size(weights) / DRAWS

    def sweep(self) -> None:
        """Offer each particle another draw of each curve in turn, and then move its importance."""
        importance = self._importance_ratios(self.normals)
        held = {row: values.take(self.picks[row], axis=1) for row, (_, values) in self.factors.items()}
        curves = np.ones_like(importance)
        for row, (which, _) in self.factors.items():
            curves[which] *= held[row]

        for row, (which, values) in self.factors.items():
            shift = self.rng.integers(DRAWS)  # a curve's draws are in random order, so any shift is a random offer
            partners = curves[which] / held[row]
            rest, offered = importance[which] * partners, np.roll(values, -shift, axis=1)
            logs, offered_logs = (self._log_likelihood(rest * factor, which) for factor in (held[row], offered))
            taken = np.flatnonzero(accepted(logs, offered_logs, self.rng))
            self.picks[row, taken] = (taken + shift) % DRAWS
            curves[which] = partners * values.take(self.picks[row], axis=1)

        def log_likelihood(normals: Float32Array) -> Float32Array:
            return self._log_likelihood(self._importance_ratios(normals) * curves, slice(None))

        logs = self._log_likelihood(importance * curves, slice(None))
        self.normals = self.mover.move(self.normals, logs, log_likelihood, _TRAVEL)


def _take_in_last(posterior: JointPosterior, earlier: Particles) -> Particles:
    """Return the particles after the posterior's last trade-off, from those before it."""
    sample = _Sample(posterior, earlier)
    effective_share = sample.resample()
    for _ in range(1 + int(np.log(effective_share) / np.log(_LOSS_PER_SWEEP))):
        sample.sweep()
    return Particles(sample.normals, sample.picks.astype(np.uint16), sample.mover.step)


def _particles(posterior: JointPosterior) -> Particles:
    """Go on from the longest run of first trade-offs that is cached.

    Older particles are forgotten, but for those of one answer ago, which a page that is a moment behind still needs.
    """
    total = len(posterior.comparisons)
    done = next((n for n in range(total, 0, -1) if cache.peek(("particles", posterior.after(n)))), 0)
    particles: Particles | None = cache.peek(("particles", posterior.after(done)))
    if particles is None:
        done, prior = 0, posterior.prior
        picks = np.zeros((sum(map(len, prior.member_ranks)), DRAWS), dtype=np.uint16)
        particles = Particles(seeded_normals(posterior.seed, IMPORTANCE, prior.dimensions, DRAWS), picks, 0.8)
    for count in range(done + 1, total + 1):
        particles = _take_in_last(posterior.after(count), particles)
    if done < total:
        cache.put(("particles", posterior), particles)
        cache.forget(("particles", posterior.after(max(total - 2, 0))))
    return particles


@cache.cached
def _prior_shares(prior: ImportancePrior, seed: int, count: int) -> Float32Array:
    return prior.shares(seeded_normals(seed, IMPORTANCE, prior.dimensions, count))


def joint_draws(posterior: JointPosterior, count: int = DRAWS) -> tuple[Float32Array, dict[int, Float32Array]]:
    """Draw the importance, of shape (J, count), and by row each compared curve at its knots."""
    if not posterior.comparisons:
        return _prior_shares(posterior.prior, posterior.seed, count), {}
    normals, picks, _ = _particles(posterior)
    curves = {row: knot_draws(curve).take(picks[row, :count], axis=1) for row, curve in posterior.curves.items()}
    return posterior.prior.shares(normals[:, :count]), curves
