"""The panel's draws of the weights, before and after the step of `slips`.

The step is linear, so one pass over the experts keeps a few sums for each attribute, and the step acts on those.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from opapr_core.bayes.expert_draws import ListDraws
from opapr_core.bayes.prior import Float32Array
from opapr_core.bayes.sampler import generator_for, opposite_normals
from opapr_core.bayes.slips import SlipModel, averaging, lasting_parts, slip_models
from opapr_core.bayes.weight_draws import PanelDraws
from opapr_core.elicitation.curves import Progress
from opapr_core.study.fields import Floats, Ints, read_only

_LEAST_VARIANCE = 1e-6
"""Below this, a list's variance is lost in single precision."""
_LEAST_WEIGHT = 1e-9


class PanelArrays(NamedTuple):
    """The arrays behind a `Recommendation`, without names, so that they can be cached."""

    draws: Float32Array
    as_ranked_draws: Float32Array
    race_draws: Float32Array
    importance_draws: Float32Array
    parts: Floats
    given_parts: Floats
    own_importance: Floats


def _single(values: Floats) -> Float32Array:
    return values.astype(np.float32)


class _Sums:
    """Sums over the experts' lists on one attribute, with a column for each draw."""

    def __init__(self, size: int, count: int) -> None:
        self.worth = np.zeros((size, count), dtype=np.float32)
        """What the attribute adds to each alternative's weight."""
        self.standardised = np.zeros((size, count), dtype=np.float32)
        """The sum of x, up to a number that is the same for all alternatives."""
        self.spreads: dict[bytes, Float32Array] = {}
        """By which alternatives are unknown: the sum of s, in units of weight, and the sum of its square."""

    def add(self, one: ListDraws, factor: Float32Array, needs_step: bool) -> Floats:
        """Add a list whose utilities count `factor` times in the weights, and return the mean of what it adds."""
        utilities = one.by_alternative(one.heights)
        mean_parts: Floats = utilities @ factor / len(factor)
        levels = one.places[~one.unknown]
        has_spread = needs_step and levels.min() < levels.max()
        if has_spread:
            squares = np.einsum("kn,kn->n", utilities, utilities) - len(utilities) * one.mean**2
            spread = factor * np.sqrt(np.maximum(squares / (len(levels) - 1), _LEAST_VARIANCE))
            self.spreads[one.unknown.tobytes()] = self.spreads.get(one.unknown.tobytes(), 0) + np.array(
                [spread, spread**2]
            )
        utilities *= factor
        self.worth += utilities
        if has_spread:
            utilities /= spread
            self.standardised += utilities
        return mean_parts

    def step(self, model: SlipModel | None, rows: Ints, rng: np.random.Generator) -> Float32Array:
        """Draw what the step adds to the weights. Without a model the attribute is measured, and lacks values.

        `rows` says which row of random numbers each alternative gets.
        """
        judged = ~np.array([np.frombuffer(unknown, dtype=bool) for unknown in self.spreads])
        spreads, squares = np.stack(list(self.spreads.values()), axis=1)
        normals = opposite_normals(rng, *self.worth.shape)[rows]
        if model is None:
            for_missing: Float32Array = normals * spreads * ~judged.T
            return for_missing
        variances, axes = np.linalg.eigh(model.covariance)
        root = axes * np.sqrt(variances) @ axes.T  # unlike Cholesky's, it does not depend on the alternatives' order
        common = _single(model.pooling - model.pooling.mean(axis=1, keepdims=True)) @ self.standardised
        common += _single(root) @ normals
        offset_noise = np.sqrt(squares * _single(model.offset_variances(judged))[:, None])
        offsets = spreads * (_single(averaging(judged)) @ common) + offset_noise * opposite_normals(rng, *squares.shape)
        pulls = _single(model.pulls(judged)).T
        moves: Float32Array = np.dot(pulls, spreads) * common - np.dot(pulls, offsets)
        moves -= (1 - model.kept) * (self.worth - self.worth.mean(axis=0))
        own_noise = np.sqrt(np.dot(_single(model.own_variances(judged)).T, squares))
        moves += own_noise * opposite_normals(rng, *moves.shape)[rows]
        return moves


def _stepped(
    draws: PanelDraws, race: Float32Array, sums: list[_Sums], given: Floats, models: dict[int, SlipModel]
) -> tuple[Float32Array, Floats]:
    """Take the step on the race's draws and on the mean parts."""
    measured = [j for j, attribute in enumerate(draws.study.attributes) if attribute.measured]
    stepping = [j for j in (*measured, *models) if sums[j].spreads]
    if not stepping:
        return race, given
    total, parts = race.copy(), lasting_parts(given, models, draws.panel.shares)
    rows = given.sum(axis=(0, 1)).round(7).argsort(kind="stable").argsort()  # so that no name or order moves a result
    for j in stepping:
        rng = generator_for(draws.study.elicitation.seed, ("slips", int(draws.attribute_positions[j])))
        total += sums[j].step(models.get(j), rows, rng)
    total = np.maximum(total, np.float32(_LEAST_WEIGHT))
    total /= total.sum(axis=0)
    total += _single(parts.sum(axis=(0, 1)) - total.mean(axis=1, dtype=float))[:, None]  # the means carry no noise
    return total.clip(0, None), parts


def panel_arrays(draws: PanelDraws, progress: Progress) -> PanelArrays:
    """Go through the experts once, and draw the panel's weights as given, as ranked and as they last."""
    (experts, attributes, size), models = draws.panel.levels.shape, slip_models(draws.study, draws.order)
    sums = [_Sums(size, draws.count) for _ in range(attributes)]
    importance = np.zeros((attributes, draws.count), dtype=np.float32)
    given, own_importance = np.zeros((experts, attributes, size)), np.zeros((experts, attributes))
    for done, i in enumerate(draws.order):
        progress(done / experts)
        lists, share = draws.expert(i).lists, np.float32(draws.panel.shares[i])
        scale = share / size / sum(one.importance * one.mean for one in lists.values())
        for j, one in lists.items():
            given[i, j] = sums[j].add(one, scale * one.importance, j in models or bool(one.unknown.any()))
            importance[j] += share * one.importance
            own_importance[i, j] = one.importance.sum()
    given *= (draws.panel.shares / given.sum(axis=(1, 2)))[:, None, None]
    own_importance /= own_importance.sum(axis=1, keepdims=True)

    race = np.zeros((size, draws.count), dtype=np.float32)
    for one_attribute in sums:
        race += one_attribute.worth
    as_ranked = {j: replace(model, reliability=1) for j, model in models.items() if not model.judged.all()}
    lasting, parts = _stepped(draws, race, sums, given, models)
    arrays = lasting, _stepped(draws, race, sums, given, as_ranked)[0], race, importance, parts, given, own_importance
    return PanelArrays(*map(read_only, arrays))
