"""The panel's draws of the weights, before and after the step of `slips`.

The step is linear, so one pass over the experts keeps a few sums for each attribute, and the step acts on those.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from opapr_core import cache
from opapr_core.bayes.expert_draws import ListDraws, rotated
from opapr_core.bayes.prior import Float32Array
from opapr_core.bayes.sampler import generator_for, opposite_normals
from opapr_core.bayes.slips import SlipModel, averaging, lasting_parts, slip_models
from opapr_core.bayes.weight_draws import PanelDraws
from opapr_core.elicitation.curves import Progress
from opapr_core.study.fields import Floats, read_only

_LEAST_WEIGHT = 1e-9
_RANKS_IN_A_BLOCK = 1000
"""Experts' lists are added a block at a time, attribute by attribute, which keeps the sums in the processor's cache."""


@dataclass(frozen=True, eq=False)
class PanelArrays:
    """The arrays behind a `Recommendation`, without names, so that they can be cached.

    They go by the experts who have submitted (I), the attributes (J), all the alternatives (R) and the draws (N).
    """

    draws: Float32Array
    """The weights, allowing for slips and gaps. Shape (R, N)."""
    as_ranked_draws: Float32Array
    """The weights if no ranking slips. Shape (R, N)."""
    race_draws: Float32Array
    """The weights if, besides, every unknown alternative is exactly average. Shape (R, N)."""
    importance_draws: Float32Array
    """The experts' shares of importance, mixed by their own shares. Shape (J, N)."""
    parts: Floats
    """The mean of what each expert and attribute adds to each alternative's weight. Shape (I, J, R); it sums to 1."""
    given_parts: Floats
    """The same from each expert's own lists as they were given, with nothing borrowed from the others'."""
    own_importance: Floats
    """Each expert's mean importance. Shape (I, J)."""
    spreads: Floats
    """The standard deviation of what each list adds to the alternatives' weights. Shape (I, J)."""

    @property
    def nbytes(self) -> int:
        """About how much they hold. The cache counts this."""
        return 3 * self.draws.nbytes + self.importance_draws.nbytes + 2 * self.parts.nbytes


def _single(values: Floats) -> Float32Array:
    return values.astype(np.float32)


class _Standardised(NamedTuple):
    """A curve's draws as u = m + s x."""

    moments: Float32Array
    """m and s, of shape (2, N)."""
    x: Float32Array
    """A row for each knot, and a last one of zeros for the alternatives that are unknown."""


def _standardise(one: ListDraws) -> _Standardised:
    counts = np.bincount(one.places[~one.unknown], minlength=len(one.unrotated)).astype(np.float32)
    x = np.zeros((len(counts) + 1, one.unrotated.shape[1]), dtype=np.float32)
    mean = counts / counts.sum() @ one.unrotated
    np.subtract(one.unrotated, mean, out=x[:-1])
    spread = np.sqrt(counts / max(counts.sum() - 1, 1) @ np.square(x[:-1]))
    x *= 1 / np.where(spread > 0, spread, np.inf)
    return _Standardised(np.array([mean, spread]), x)


def _standardised(one: ListDraws) -> _Standardised:
    """Standardise a list's draws. Those of a curve without answers are cached, since many lists share them."""
    if one.is_compared or one.curve.posterior.likelihood:
        return _standardise(one)
    return cache.remember(("standardised", one.curve, int(one.unknown.sum())), lambda: _standardise(one))


class _Sums:
    """Sums over the experts' lists on one attribute, with a column for each draw."""

    def __init__(self, size: int, count: int) -> None:
        self.departures = np.zeros((size, count), dtype=np.float32)
        """Of s x, in units of weight: what the attribute adds to each alternative's weight, less its mean."""
        self.x = np.zeros((size, count), dtype=np.float32)
        self.spreads: defaultdict[bytes, Float32Array] = defaultdict(lambda: np.zeros((2, count), dtype=np.float32))
        """Of s, in units of weight, and of its square, by which alternatives are unknown."""

    def add(self, one: ListDraws, x_at_knots: Float32Array, spread: Float32Array) -> Float32Array:
        """Add a list, and return the sum of its departures over the draws."""
        by_knot, rows = rotated(x_at_knots, one.rotation), np.where(one.unknown, -1, one.places)
        departures: Float32Array = (by_knot @ spread)[rows]  # by knot, so that tied alternatives are rounded alike
        x = by_knot.take(rows, axis=0)
        self.x += x
        x *= spread
        self.departures += x
        sums = self.spreads[one.unknown.tobytes()]
        sums[0] += spread
        sums[1] += spread * spread
        return departures

    def step(
        self, model: SlipModel | None, normals: Float32Array, shared: Float32Array, rng: np.random.Generator
    ) -> tuple[Float32Array, Float32Array | int]:
        """Draw what the step adds to the weights, and return it with the variance of the experts' own noise.

        `normals` are the attribute's own, and `shared` are every attribute's. Without a model the attribute is
        measured, and lacks some values.
        """
        judged = ~np.array([np.frombuffer(unknown, dtype=bool) for unknown in self.spreads])
        spreads, squares = np.stack(list(self.spreads.values()), axis=1)
        if model is None:
            return normals * spreads * ~judged.T, 0
        common = _single(np.hstack([model.pooling, *model.common_noise()])) @ np.vstack([self.x, normals, shared])
        offset_noise = np.sqrt(squares * _single(model.offset_variances(judged))[:, None])
        offsets = spreads * (_single(averaging(judged)) @ common) + offset_noise * opposite_normals(rng, *squares.shape)
        pulls = _single(model.pulls(judged)).T
        moves = np.dot(pulls, spreads) * common - np.dot(pulls, offsets) - (1 - model.kept) * self.departures
        return moves, np.dot(_single(model.own_variances(judged)).T, squares)


def _stepped(
    draws: PanelDraws, race: Float32Array, sums: list[_Sums], given: Floats, models: dict[int, SlipModel]
) -> tuple[Float32Array, Floats]:
    """Take the step on the race's draws and on the mean parts."""
    is_measured = np.array([attribute.measured for attribute in draws.study.attributes])
    lacks_values = is_measured & draws.panel.unknown.any(axis=(0, 2))
    stepping = [*models, *np.flatnonzero(lacks_values).tolist()]
    if not stepping:
        return race, given
    # One block of normal numbers serves all attributes, each from its own column. No name or order picks a row.
    rng = generator_for(draws.study.elicitation.seed, "slips")
    rows = given.sum(axis=(0, 1)).round(7).argsort(kind="stable").argsort()
    normals, total, variance = opposite_normals(rng, *race.shape)[rows], race.copy(), np.zeros_like(race)
    shared = np.roll(normals, -1, axis=1)
    for position, j in sorted((draws.attribute_positions[j], j) for j in stepping):
        moves, own_variance = sums[j].step(models.get(j), np.roll(normals, position + 1, axis=1), shared, rng)
        total += moves
        variance += own_variance
    total += np.sqrt(variance) * normals
    parts, means = lasting_parts(given, models, draws.panel.shares), total.mean(axis=1, dtype=float)
    total += _single(means.sum() * parts.sum(axis=(0, 1)) - means)[:, None]  # centred on the means, which have no noise
    total = np.maximum(total, np.float32(_LEAST_WEIGHT))
    return total / total.sum(axis=0), parts


def panel_arrays(draws: PanelDraws, progress: Progress) -> PanelArrays:
    """Go through the experts once, and draw the panel's weights as given, as ranked and as they last."""
    experts, attributes, size = draws.panel.levels.shape
    sums = [_Sums(size, draws.count) for _ in range(attributes)]
    importance = np.zeros((attributes, draws.count), dtype=np.float32)
    given = np.zeros((experts, attributes, size))
    own_importance, squares = np.zeros((2, experts, attributes))
    block_size = max(_RANKS_IN_A_BLOCK // (attributes * size), 1)
    for start in range(0, experts, block_size):
        waiting = []
        for done, i in enumerate(draws.order[start : start + block_size], start):
            progress(done / experts)
            lists, share = draws.expert(i).lists, np.float32(draws.panel.shares[i])
            curves = {j: _standardised(one) for j, one in lists.items()}
            moments = {j: rotated(curves[j].moments, one.rotation) * one.importance for j, one in lists.items()}
            scale = share / size / sum(mean for mean, _ in moments.values())  # the weights then sum to the share
            for j, (mean, spread) in moments.items():
                spread *= scale
                given[i, j], squares[i, j] = mean @ scale, spread @ spread
                importance[j] += share * lists[j].importance
                own_importance[i, j] = lists[j].importance.sum()
                waiting.append((j, i, lists[j], curves[j].x, spread))
        for j, i, one, x, spread in sorted(waiting, key=lambda entry: entry[0]):
            given[i, j] += sums[j].add(one, x, spread)
    given = given.clip(0, None) * (draws.panel.shares / given.sum(axis=(1, 2)))[:, None, None]
    own_importance /= own_importance.sum(axis=1, keepdims=True)

    race = sum((one.departures for one in sums), np.full((size, draws.count), 1 / size, dtype=np.float32)).clip(0, None)
    models = slip_models(draws.study, draws.order)
    as_ranked = {j: replace(model, reliability=1) for j, model in models.items() if not model.judged.all()}
    lasting, parts = _stepped(draws, race, sums, given, models)
    exact = _stepped(draws, race, sums, given, as_ranked)[0]
    arrays = PanelArrays(lasting, exact, race, importance, parts, given, own_importance, np.sqrt(squares / draws.count))
    for array in vars(arrays).values():
        read_only(array)
    return arrays
