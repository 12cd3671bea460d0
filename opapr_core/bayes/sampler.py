"""Equally weighted draws of one curve, given what was said about it.

A large pool of curves from the prior is weighted by the evidence and resampled. That is all that a few answers need.
Where too few of the pool fit, the evidence is brought in by degrees, and the draws are moved after each (sequential
Monte Carlo with tempering and preconditioned Crank-Nicolson steps).
"""

import zlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from opapr_core.bayes.likelihood import Likelihood
from opapr_core.bayes.prior import Float32Array, Prior, stacked
from opapr_core.elicitation.memo import Memo
from opapr_core.study.fields import Floats, Ints

DRAWS = 4096
_SHORT = 24
"""A curve with more gaps than this gets half the pool, and half as many moved draws."""
_ENOUGH = 0.35
"""The effective sample must be at least this share of the draws that are taken from it."""
_TRAVEL = 0.6
"""Moves go on until the steps taken, squared, add up to this on average. An independent draw would make it 1."""
_MOST_MOVES = 30
_MOST_STAGES = 40
_SPLITS = 6
"""`_aligned` splits the draws four ways this many times: 4 ** 6 is DRAWS."""
_SHUFFLE = np.random.default_rng(0).permutation(DRAWS)

_NORMALS, _POOLS, _POSTERIORS, _IN_USE = Memo(32), Memo(160), Memo(420), Memo(64)


@dataclass(frozen=True)
class Posterior:
    """All that a curve's draws depend on. It holds no name, so equal curves share their work."""

    prior: Prior
    evidence: Likelihood
    seed: int

    @cached_property
    def _hash(self) -> int:
        return hash((self.prior, self.evidence, self.seed))

    def __hash__(self) -> int:
        return self._hash

    @property
    def particles(self) -> int:
        return DRAWS if self.prior.gaps <= _SHORT else DRAWS // 2

    @property
    def pool_size(self) -> int:
        return 8 * self.particles if self.evidence else DRAWS


def _normals(seed: int, dimensions: int, count: int) -> Float32Array:
    """Rows are made in order, so one cached block serves all priors of about the same size."""
    rows = -(-dimensions // 20) * 20

    def compute() -> Float32Array:
        half = np.random.default_rng([seed, count]).standard_normal((rows, count // 2), dtype=np.float32)
        return np.hstack([half, -half])  # opposite pairs: half the work, and less error

    return _NORMALS.get((seed, rows, count), compute)[:dimensions]


def _pool(prior: Prior, seed: int, count: int) -> Float32Array:
    return _POOLS.get((prior, seed, count), lambda: prior.curves(_normals(seed, prior.dimensions, count)))


def _weights(logs: Float32Array) -> Floats:
    weights: Floats = np.exp((logs - logs.max()).clip(-60, 0)).astype(float)
    return weights


def _effective(weights: Floats) -> float:
    return float(weights.sum() ** 2 / (weights @ weights))


def _resampled(weights: Floats, count: int, rng: np.random.Generator) -> Ints:
    """Systematic resampling."""
    edges = np.cumsum(weights)
    chosen: Ints = np.searchsorted(edges[:-1], (np.arange(count) + rng.random()) * (edges[-1] / count))
    return chosen


def _bearable(logs: Float32Array, most: float, needed: float) -> float:
    """About the greatest power of the likelihood, up to `most`, that leaves an effective sample of `needed`."""
    power = most
    while _effective(_weights(power * logs)) < needed:
        power *= 0.75
    return power


def _moved(
    belief: Posterior, normals: Float32Array, logs: Float32Array, power: float, step: float, rng: np.random.Generator
) -> tuple[Float32Array, Float32Array, float]:
    """Metropolis steps that keep prior × likelihood ** power. Returns the draws, their logs, and a better step."""
    travelled = 0.0
    for _ in range(_MOST_MOVES):
        proposed = (1 - step**2) ** 0.5 * normals + step * rng.standard_normal(normals.shape, dtype=np.float32)
        proposed_logs = belief.evidence.log_likelihood(belief.prior.curves(proposed))
        taken = power * (logs - proposed_logs) < rng.standard_exponential(len(logs), dtype=np.float32)
        normals, logs = np.where(taken, proposed, normals), np.where(taken, proposed_logs, logs)
        share = float(taken.mean())
        travelled += share * step**2
        step = min(step * float(np.exp(2 * (share - 0.3))), 0.95)
        if travelled >= _TRAVEL:
            break
    return normals, logs, step


def _tempered(belief: Posterior, logs: Float32Array, rng: np.random.Generator) -> Float32Array:
    """Curves from the posterior, where the pool alone, whose log likelihoods are `logs`, holds too few."""
    normals = _normals(belief.seed, belief.prior.dimensions, belief.pool_size)
    left, step = 1.0, 0.5
    for stages_left in reversed(range(_MOST_STAGES)):
        more = _bearable(logs, left, _ENOUGH * belief.particles) if stages_left else left
        kept = _resampled(_weights(more * logs), belief.particles, rng)
        left -= more
        normals, logs, step = _moved(belief, normals.take(kept, axis=1), logs[kept], 1 - left, step, rng)
        if left <= 0:
            break
    return belief.prior.curves(normals)


def _aligned(curves: Float32Array) -> Ints:
    """An order of the draws that looks random, but in which the nth draws of any two curves have a like shape.

    They are split into quarters by their height at one knot, each quarter by the next knot, and so on.
    """
    gaps, order = len(curves) - 1, np.arange(DRAWS) % curves.shape[1]
    knots = np.unique(np.linspace(gaps - 1, min(1, gaps - 1), _SPLITS).round().astype(int))
    knots = np.concatenate([knots[1::2][::-1], knots[::2]])
    for depth, knot in enumerate(np.resize(knots, _SPLITS)):
        groups = order.reshape(4**depth, -1)
        # Equal heights are told apart by the draw's number, so that every machine sorts alike.
        keys = (curves[knot].view(np.int32)[groups].astype(np.int64) << 16) | groups
        order = np.sort(keys, axis=1).ravel() & 0xFFFF
    shuffled: Ints = order[_SHUFFLE]
    return shuffled


def _posterior(belief: Posterior) -> NDArray[Any]:
    """The draws in little room: their places in the pool, or else the gaps of moved draws in half precision."""
    pool = _pool(belief.prior, belief.seed, belief.pool_size)
    if not belief.evidence:
        return _aligned(pool).astype(np.uint16)
    rng = np.random.default_rng([belief.seed, zlib.crc32(repr(belief.evidence).encode())])
    logs = belief.evidence.log_likelihood(pool)
    weights = _weights(logs)
    if _effective(weights) < _ENOUGH * belief.particles:
        return np.diff(_tempered(belief, logs, rng), axis=0).astype(np.float16)
    kept = _resampled(weights, DRAWS, rng)
    return kept[_aligned(pool.take(kept, axis=1))].astype(np.uint16)


def _unpacked(belief: Posterior) -> Float32Array:
    kept = _POSTERIORS.get(belief, lambda: _posterior(belief))
    if kept.ndim == 1:
        return _pool(belief.prior, belief.seed, belief.pool_size).take(kept.astype(int), axis=1)
    curves = stacked(kept.astype(np.float32))
    return curves.take(_POSTERIORS.get((belief, "order"), lambda: _aligned(curves).astype(np.uint16)), axis=1)


def knot_draws(belief: Posterior, count: int = DRAWS) -> Float32Array:
    """`count` draws of the curve at its knots, of shape (M + 1, count). `count` is even, and at most DRAWS."""
    if count < DRAWS and not belief.evidence:
        return _pool(belief.prior, belief.seed, count)
    return _IN_USE.get(belief, lambda: _unpacked(belief))[:, :count]
