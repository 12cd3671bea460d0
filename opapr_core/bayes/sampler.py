"""The sampler's steps, and their use for one curve: equally weighted draws, given its lotteries and statements.

A large pool of curves from the prior is weighted by the likelihood and resampled. That is all that a few answers need.
Where too few of the pool fit, the likelihood is brought in by degrees, and the draws are moved after each (sequential
Monte Carlo with tempering and preconditioned Crank-Nicolson steps). `joint_sampler` goes on from these draws.
"""

import zlib
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from opapr_core.bayes.likelihood import Likelihood
from opapr_core.bayes.prior import CurvePrior, Float32Array
from opapr_core.cache import cached, cached_property
from opapr_core.study.fields import Floats, Ints

DRAWS = 4096
SHUFFLE = np.random.default_rng(0).permutation(DRAWS)
_SHORT = 24
_ENOUGH = 0.35
"""The effective sample must be at least this share of the draws that are taken from it."""
_TRAVEL = 0.6
_MOST_MOVES = 30
_MOST_STAGES = 40
_SPLITS = 6
"""`_aligned` splits the draws four ways this many times: 4 ** 6 is DRAWS."""
_CURVES, IMPORTANCE, _MOVES = range(3)
"""Independent streams of normal numbers."""

# Once glibc has freed a block of this size, it keeps as much for reuse. Otherwise it hands the draws' temporary arrays
# back to the system all the time, and faulting them in again is much of a question's cost. No page of it is touched.
np.empty(24 * 2**20, dtype=np.uint8)


def particles_for(gaps: int) -> int:
    """Return how many draws of a curve with so many gaps are moved. Its pool has eight times as many."""
    return DRAWS if gaps <= _SHORT else DRAWS // 2


@dataclass(frozen=True)
class Posterior:
    """All that a curve's draws depend on. It holds no name, so equal curves share their work."""

    prior: CurvePrior
    likelihood: Likelihood
    seed: int

    @cached_property
    def _hash(self) -> int:
        return hash((self.prior, self.likelihood, self.seed))

    def __hash__(self) -> int:
        return self._hash

    @property
    def particles(self) -> int:
        return particles_for(self.prior.gaps)


def opposite_normals(rng: np.random.Generator, rows: int, count: int) -> Float32Array:
    """Draw standard normal numbers in opposite pairs of columns, which halves the work and lessens the error."""
    half = rng.standard_normal((rows, count // 2), dtype=np.float32)
    return np.hstack([half, -half])


@cached
def _normal_block(seed: int, stream: int, rows: int, count: int) -> Float32Array:
    return opposite_normals(np.random.default_rng([seed, stream, count]), rows, count)


def seeded_normals(seed: int, stream: int, dimensions: int, count: int) -> Float32Array:
    """Return standard normals of shape (dimensions, count). One cached block serves priors of about the same size."""
    return _normal_block(seed, stream, 20 * (dimensions // 20 + 1), count)[:dimensions]


def generator_for(seed: int, content: object) -> np.random.Generator:
    """Make random numbers that depend on a study's seed and on the `repr` of something, and on nothing else."""
    return np.random.default_rng([seed, zlib.crc32(repr(content).encode())])


def _weights(logs: Float32Array) -> Floats:
    weights: Floats = np.exp((logs - logs.max()).clip(-60, 0)).astype(float)
    return weights


def effective_size(weights: Floats) -> float:
    """Return how many equally weighted draws would be as good as draws with these weights."""
    return float(weights.sum() ** 2 / (weights @ weights))


def resample(weights: Floats, count: int, rng: np.random.Generator) -> Ints:
    """Return the positions of `count` draws, in rising order, by systematic resampling."""
    edges = np.cumsum(weights)
    chosen: Ints = np.searchsorted(edges[:-1], (np.arange(count) + rng.random()) * (edges[-1] / count))
    return chosen


def accepted(logs: Float32Array, proposed_logs: Float32Array, rng: np.random.Generator) -> NDArray[np.bool_]:
    """Decide by Metropolis's rule which proposals are taken, given both log likelihoods."""
    return logs - proposed_logs < rng.standard_exponential(len(logs), dtype=np.float32)


@dataclass
class Mover:
    """Preconditioned Crank-Nicolson moves of a prior's normal numbers. The step adapts until 30% are taken."""

    seed: int
    rng: np.random.Generator
    step: float = 0.5

    def move(
        self,
        normals: Float32Array,
        logs: Float32Array,
        log_likelihood: Callable[[Float32Array], Float32Array],
        travel: float,
    ) -> Float32Array:
        """Move `normals`, whose log likelihoods are `logs`, until the steps taken, squared, add up to `travel`.

        A fresh draw would make 1.
        """
        dimensions, count = normals.shape
        noise = seeded_normals(self.seed, _MOVES, dimensions, 4 * DRAWS)
        for _ in range(_MOST_MOVES):
            start = self.rng.integers(noise.shape[1] - count)  # a random window costs far less than new numbers
            proposed = (1 - self.step**2) ** 0.5 * normals + self.step * noise[:, start : start + count]
            proposed_logs = log_likelihood(proposed)
            taken = accepted(logs, proposed_logs, self.rng)
            normals, logs = np.where(taken, proposed, normals), np.where(taken, proposed_logs, logs)
            share = int(np.count_nonzero(taken)) / count
            travel -= share * self.step**2
            self.step = min(self.step * float(np.exp(2 * (share - 0.3))), 0.95)
            if travel <= 0:
                break
        return normals


def _bearable_power(logs: Float32Array, most: float, needed: float) -> float:
    """Find about the greatest power of the likelihood, up to `most`, that leaves an effective sample of `needed`."""
    power = most
    while effective_size(_weights(power * logs)) < needed:
        power *= 0.75
    return power


def _tempered(posterior: Posterior, logs: Float32Array, rng: np.random.Generator) -> Float32Array:
    """Draw curves from the posterior, where too few of the pool, whose log likelihoods are `logs`, fit."""
    prior, likelihood, count = posterior.prior, posterior.likelihood, posterior.particles
    normals = seeded_normals(posterior.seed, _CURVES, prior.dimensions, len(logs))
    left, mover = 1.0, Mover(posterior.seed, rng)

    def tempered_logs(normals: Float32Array) -> Float32Array:
        return (1 - left) * likelihood.log_likelihood(prior.curves(normals))

    for stages_left in reversed(range(_MOST_STAGES)):
        more = _bearable_power(logs, left, _ENOUGH * count) if stages_left else left
        normals = normals.take(resample(_weights(more * logs), count, rng), axis=1)
        left -= more
        normals = mover.move(normals, tempered_logs(normals), tempered_logs, _TRAVEL)
        curves = prior.curves(normals)
        if left <= 0:
            break
        logs = likelihood.log_likelihood(curves)
    return curves


def _aligned(curves: Float32Array, chosen: Ints) -> Ints:
    """Put the `chosen` columns in an order that looks random, but in which the nth draws of any two curves are alike.

    They are split into quarters by their height at one knot, each quarter by the next knot, and so on.
    """
    gaps = len(curves) - 1
    knots = np.unique(np.linspace(gaps - 1, min(1, gaps - 1), _SPLITS).round().astype(int))
    knots = np.concatenate([knots[1::2][::-1], knots[::2]])
    for depth, knot in enumerate(np.resize(knots, _SPLITS)):
        parts = chosen.reshape(4**depth, -1)
        chosen = np.take_along_axis(parts, curves[knot][parts].argsort(axis=1), axis=1)
    return chosen.ravel()[SHUFFLE]


@cached
def _pool(prior: CurvePrior, seed: int, count: int) -> Float32Array:
    return prior.curves(seeded_normals(seed, _CURVES, prior.dimensions, count))


@cached
def _prior_draws(prior: CurvePrior, seed: int) -> Float32Array:
    curves = prior.curves(seeded_normals(seed, _CURVES, prior.dimensions, DRAWS))
    return curves.take(_aligned(curves, np.arange(DRAWS)), axis=1)


@cached
def _sample(posterior: Posterior) -> tuple[Float32Array | None, NDArray[np.uint16]]:
    """Return the draws in little room: moved curves, or None where the pool will do, and which columns to take."""
    pool = _pool(posterior.prior, posterior.seed, 8 * posterior.particles)
    rng = generator_for(posterior.seed, posterior.likelihood)
    logs = posterior.likelihood.log_likelihood(pool)
    weights = _weights(logs)
    if effective_size(weights) >= _ENOUGH * posterior.particles:
        return None, _aligned(pool, resample(weights, DRAWS, rng)).astype(np.uint16)
    moved = _tempered(posterior, logs, rng)
    return moved, _aligned(moved, np.arange(DRAWS) % posterior.particles).astype(np.uint16)


def knot_draws(posterior: Posterior, count: int = DRAWS) -> Float32Array:
    """Return draws of the curve at its knots, of shape (M + 1, count). `count` is even, and at most DRAWS."""
    prior, seed = posterior.prior, posterior.seed
    if not posterior.likelihood:
        return _prior_draws(prior, seed) if count == DRAWS else _pool(prior, seed, count)
    moved, columns = _sample(posterior)
    curves = _pool(prior, seed, 8 * posterior.particles) if moved is None else moved
    return curves.take(columns[:count].astype(np.intp), axis=1)
