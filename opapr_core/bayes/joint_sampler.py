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
from opapr_core.study.fields import Ints

_TRAVEL = 0.3
"""How far the importance is moved in one sweep: see `Mover`."""
_LOSS_PER_SWEEP = 0.5
"""One more sweep of moves follows for each time that an answer shrinks the effective sample by this factor."""


class Gain(NamedTuple):
    """One side of a trade-off: the rise from knot `low` to knot `high`, on the attribute in the prior's `row`."""

    row: int
    curve: Posterior
    low: int
    high: int


class Comparison(NamedTuple):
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
    comparisons: tuple[Comparison, ...]
    seed: int

    @property
    def curves(self) -> dict[int, Posterior]:
        """By row, the curves that some trade-off is about."""
        return {gain.row: gain.curve for chosen, other, _ in self.comparisons for gain in (chosen, other)}

    def after(self, count: int) -> "JointPosterior":
        """The posterior after the first `count` trade-offs."""
        return replace(self, comparisons=self.comparisons[:count])


class _TradeOffLikelihood:
    """Arrays go by side (chosen, other), trade-off and draw."""

    def __init__(self, posterior: JointPosterior) -> None:
        heights = {row: knot_draws(curve) for row, curve in posterior.curves.items()}
        *sides, is_same = zip(*posterior.comparisons, strict=True)
        self.is_same = np.array(is_same)
        self.rows = np.array([[gain.row for gain in side] for side in sides])
        self.rises = np.array(
            [[heights[row][high] - heights[row][low] for row, _, low, high in side] for side in sides]
        )
        self.rises += LEAST_RISE

    def picked_rises(self, picks: Ints) -> Float32Array:
        starts = DRAWS * np.arange(self.rows.size).reshape(*self.rows.shape, 1)
        rises: Float32Array = self.rises.take(starts + picks[self.rows])
        return rises

    def logs(self, ratios: Float32Array, which: Ints | slice = slice(None)) -> Float32Array:
        """The log likelihood of some of the trade-offs, from each one's chosen gain over its other gain."""
        return log_product(answer_chances(prefers_first(ratios), self.is_same[which]))

    def importance_ratios(self, shares: Float32Array) -> Float32Array:
        ratios: Float32Array = shares[self.rows[0]] / shares[self.rows[1]]
        return ratios


def _move_curves(
    likelihood: _TradeOffLikelihood, shares: Float32Array, picks: Ints, rises: Float32Array, rng: np.random.Generator
) -> None:
    """Offer each particle another draw of each curve in turn. `picks` and their `rises` change in place."""
    importance = likelihood.importance_ratios(shares)
    for row in np.unique(likelihood.rows):
        sides, which = np.nonzero(likelihood.rows == row)
        shift = rng.integers(DRAWS)  # a curve's draws are in random order, so any shift gives independent ones
        offered, now, partner = np.roll(likelihood.rises[sides, which], -shift, axis=1), rises[sides, which], 1 - sides
        ratios = importance[which] * rises[0, which] / rises[1, which]
        change = np.where(partner[:, None], offered / now, now / offered)
        taken = accepted(likelihood.logs(ratios, which), likelihood.logs(ratios * change, which), rng)
        picks[row, taken] = (taken + shift) % DRAWS
        rises[sides[:, None], which[:, None], taken] = offered[:, taken]


def _take_in_last(posterior: JointPosterior, earlier: Particles) -> Particles:
    """The particles after the posterior's last trade-off, from those before it."""
    prior, likelihood = posterior.prior, _TradeOffLikelihood(posterior)
    rng = generator_for(posterior.seed, [(a.row, a[2:], b.row, b[2:], same) for a, b, same in posterior.comparisons])
    picks = earlier.picks.astype(np.intp)
    for row in sorted(posterior.curves.keys() - posterior.after(-1).curves.keys()):
        picks[row] = rng.permutation(DRAWS)

    shares, last = prior.shares(earlier.normals), slice(-1, None)
    chosen, other = (
        shares[row] * rise[picks[row]]
        for row, rise in zip(likelihood.rows[:, -1], likelihood.rises[:, -1], strict=True)
    )
    weights = np.exp(likelihood.logs((chosen / other)[None], last), dtype=float)
    kept = resample(weights, DRAWS, rng)[SHUFFLE]
    normals, picks = earlier.normals.take(kept, axis=1), picks.take(kept, axis=1)

    rises, mover = likelihood.picked_rises(picks), Mover(posterior.seed, rng, earlier.step)

    def log_likelihood(normals: Float32Array) -> Float32Array:
        return likelihood.logs(likelihood.importance_ratios(prior.shares(normals)) * rises[0] / rises[1])

    for _ in range(1 + int(np.log(effective_size(weights) / DRAWS) / np.log(_LOSS_PER_SWEEP))):
        _move_curves(likelihood, prior.shares(normals), picks, rises, rng)
        mover.move(normals, log_likelihood, _TRAVEL)
    return Particles(normals, picks.astype(np.uint16), mover.step)


def _particles(posterior: JointPosterior) -> Particles:
    """Goes on from the longest run of first trade-offs that is cached.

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
    """`count` draws of the importance, of shape (J, count), and by row those of each compared curve at its knots."""
    if not posterior.comparisons:
        return _prior_shares(posterior.prior, posterior.seed, count), {}
    normals, picks, _ = _particles(posterior)
    curves = {row: knot_draws(curve).take(picks[row, :count], axis=1) for row, curve in posterior.curves.items()}
    return posterior.prior.shares(normals[:, :count]), curves
