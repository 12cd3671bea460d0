"""Rankings that slip, and gaps: what the panel's lists on one attribute say about each expert's lasting view.

An expert's standardised utility x is a common part q, their own taste and a slip, with variances c, r - c and 1 - r.
Given all the lists, q is normal. With o the mean of q over the alternatives that the expert judged, and m and s the
mean and standard deviation of their utilities, the lasting utility is, but for noise,

    u' = λ u + (1 - λ) m + g s (q - o)        λ = (r - c) / (1 - c);  g = 1 - λ if judged, and 1 if unknown

That is linear in u, so it can be applied to mean utilities, and to sums over experts.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from opapr_core.cache import cached_property
from opapr_core.study import Study
from opapr_core.study.fields import Floats, Ints
from opapr_core.study.panel import panel_of

Mask = NDArray[np.bool_]

_USUAL_AGREEMENT, _USUAL_WEIGHT = 0.3, 20
"""How far experts agree before their lists say otherwise, and how many shared alternatives that is worth."""
_LEAST_AGREEMENT, _MOST_AGREEMENT = 0.02, 0.97
_MOST_COMPARED = 256
"""Agreement is estimated from at most this many experts, since its cost grows with the number of pairs."""
_TILT = 0.25
"""Utility flattens towards the top, so noise shrinks by about this share for each standard deviation up the lists."""
_HALO = 0.75
"""Where no expert links two sets of alternatives: the correlation, across attributes, of how they differ."""


def agreement(levels: Ints, judged: Mask) -> float:
    """Estimate c: the mean correlation of two experts' levels, a row each, over the alternatives that both judged."""
    every = 1 + (len(levels) - 1) // _MOST_COMPARED
    known = judged[::every].astype(float)
    heights = levels[::every] * known
    shared, sums = known @ known.T, heights @ known.T
    covariances = shared * (heights @ heights.T) - sums * sums.T
    variances = shared * (heights**2 @ known.T) - sums**2
    pairs = np.triu(variances * variances.T > 0, 1)
    correlations, weights = covariances[pairs] / np.sqrt((variances * variances.T)[pairs]), shared[pairs] - 2
    mean = (correlations @ weights + _USUAL_AGREEMENT * _USUAL_WEIGHT) / (weights.sum() + _USUAL_WEIGHT)
    return min(max(float(mean), _LEAST_AGREEMENT), _MOST_AGREEMENT)


def noise_scales(levels: Ints, judged: Mask) -> Floats:
    """Return how much each alternative's noise counts, with a mean square of 1. Those near the top have less."""
    departures = (levels - (averaging(judged) * levels).sum(axis=1, keepdims=True)) * judged
    spreads = np.sqrt((averaging(judged) * departures**2).sum(axis=1, keepdims=True))
    standings = (departures / np.maximum(spreads, 1e-6)).sum(axis=0) / np.maximum(judged.sum(axis=0), 1)
    scales: Floats = np.exp(-_TILT * standings)
    return scales / float(np.sqrt(np.mean(scales**2)))


def averaging(judged: Mask) -> Floats:
    """Return the rows that take a mean over each list's judged alternatives."""
    rows: Floats = judged / judged.sum(axis=1, keepdims=True)
    return rows


@dataclass(frozen=True, eq=False)
class SlipModel:
    """The lists of some `experts` on one judged attribute. `judged` is by expert and alternative."""

    experts: Ints
    judged: Mask
    agreement: float
    reliability: float
    noise_scales: Floats

    @property
    def kept(self) -> float:
        """λ: how much of an expert's departure from the common view is their own taste."""
        return max(self.reliability - self.agreement, 0) / (1 - self.agreement)

    @cached_property
    def covariance(self) -> Floats:
        """C: the covariance of the common view q, given the lists."""
        centring = np.diag(self.judged.sum(axis=0)) - self.judged.T @ averaging(self.judged)
        return np.linalg.inv(np.eye(len(centring)) / self.agreement + centring / (1 - self.agreement))

    @property
    def pooling(self) -> Floats:
        """The matrix that turns the sum of the experts' x into the mean of q."""
        return self.covariance / (1 - self.agreement)

    def common_noise(self) -> tuple[Floats, Floats]:
        """Return the matrices that make q's noise from normal numbers: the attribute's own, and some that all share."""
        variances, axes = np.linalg.eigh(self.covariance)
        halo = _HALO * np.isclose(variances, self.agreement)  # the directions that no list says anything about
        own, shared = (axes * np.sqrt(share * variances) @ axes.T for share in (1 - halo, halo))
        return self.noise_scales[:, None] * own, self.noise_scales[:, None] * shared

    def pulls(self, judged: Mask) -> Floats:
        """Return g for these lists: how far each alternative follows the common view."""
        return np.where(judged, 1 - self.kept, 1)

    def own_variances(self, judged: Mask) -> Floats:
        """Return the variance that each alternative on these lists has by itself, once q is known."""
        taste = self.kept * (1 - self.agreement)
        variances: Floats = np.where(judged, taste * (1 - self.kept), taste) * self.noise_scales**2
        return variances

    def offset_variances(self, judged: Mask) -> Floats:
        """Return the variance of each list's o, once q is known."""
        variances: Floats = (1 - self.agreement) / judged.sum(axis=1)
        return variances

    def lasting(self, values: Floats) -> Floats:
        """Return the mean of u' from u. Each expert's row is in any unit, and its unknowns hold its mean."""
        means = values.mean(axis=1, keepdims=True)
        variances = ((values - means) ** 2).sum(axis=1) / np.maximum(self.judged.sum(axis=1) - 1, 1)
        spreads = np.sqrt(variances).round(15)[:, None]
        common = self.pooling @ ((values - means) / np.where(spreads > 0, spreads, np.inf)).sum(axis=0)
        from_common = common - (averaging(self.judged) @ common)[:, None]
        lasting: Floats = means + self.kept * (values - means) + self.pulls(self.judged) * spreads * from_common
        return lasting

    def noise_covariance(self, spreads: Floats) -> Floats:
        """Return the covariance of the noise in the sum of the experts' u', given all the panel's `spreads` s."""
        spreads = spreads[self.experts]
        pulls = self.pulls(self.judged) * spreads[:, None]
        from_common = np.diag(pulls.sum(axis=0)) - pulls.T @ averaging(self.judged)
        from_common *= self.noise_scales
        own = np.diag(spreads**2 @ self.own_variances(self.judged))
        offsets = pulls.T * self.offset_variances(self.judged) @ pulls
        covariance: Floats = from_common @ self.covariance @ from_common.T + own + offsets
        return covariance


def slip_models(study: Study, experts: Sequence[int]) -> dict[int, SlipModel]:
    """Model these experts' lists on each judged attribute, by its position. One that needs no step is left out."""
    panel, reliability, models = panel_of(study), study.elicitation.reliability, {}
    for j, attribute in enumerate(study.attributes):
        rankers = np.array(experts)[panel.ranked[experts, j]]
        judged = ~panel.unknown[rankers, j]
        if len(rankers) and not attribute.measured and (reliability < 1 or not judged.all()):
            levels = panel.levels[rankers, j]
            models[j] = SlipModel(rankers, judged, agreement(levels, judged), reliability, noise_scales(levels, judged))
    return models


def lasting_parts(given: Floats, models: dict[int, SlipModel], shares: Floats) -> Floats:
    """Turn mean parts of shape (I, J, R), from the rankings as given, into lasting ones with these experts' shares."""
    parts = given.copy()
    for j, model in models.items():
        parts[model.experts, j] = model.lasting(given[model.experts, j]).clip(0, None)
    parts *= (shares / parts.sum(axis=(1, 2)))[:, None, None]
    return parts
