"""Stage two in closed form: Eq. 14, classic OPA (Eq. 1), and the stress tests of Appendix A.

`utilities` is U with shape (I, J, R), and `inverse` is 1/s* with shape (I, J), which is 0 for a skipped
attribute. Each expert's weights sum to 1, except in classic OPA.
"""

import numpy as np

from opapr_core.study.fields import Floats, Ints
from opapr_core.study.grouped_panel import classic_rule
from opapr_core.study.panel import Panel


def _harmonic(size: int) -> Floats:
    return np.append(0.0, np.cumsum(1 / np.arange(1.0, size + 1)))


def roc_curve(size: int) -> Floats:
    """Return the rank order centroid at each level: (Σ_{h=R-level+1..R} 1/h) / R."""
    harmonic = _harmonic(size)
    curve: Floats = (harmonic[size] - harmonic[::-1]) / size
    return curve


def exact_weights(utilities: Floats, inverse: Floats) -> tuple[Floats, Floats]:
    """Solve Eq. 14: z = 1 / (R Σ U/s*) and w = R U z / s*. Leading axes are free, so draws can be stacked."""
    scaled = utilities * inverse[..., None]
    total = scaled.sum(axis=(-2, -1))
    return scaled / total[..., None, None], 1 / (utilities.shape[-1] * total)


def classic_weights(panel: Panel) -> Floats:
    """Solve Eq. 1: w ∝ (Σ_{h=r..M} 1/h) / (t s), with r the dense rank and M the number of distinct ranks."""
    experts, attributes, size = panel.levels.shape
    slots = panel.levels + (size + 1) * np.arange(experts * attributes).reshape(experts, attributes, 1)
    held = np.zeros((experts, attributes, size + 1), dtype=np.int64)
    held.ravel()[slots] = 1
    held[:, :, 0] = 0
    at_or_below = held.cumsum(axis=2)
    distinct = at_or_below[:, :, -1:]
    harmonic = _harmonic(size)
    tails = harmonic[distinct] - harmonic[distinct - at_or_below.ravel()[slots]]
    scale = np.where(panel.ranked, 1 / (panel.expert_ranks[:, None] * panel.attribute_ranks), 0)
    weights: Floats = panel.filled(tails) * scale[:, :, None]
    return weights / float(weights.sum())


def grouped_classic_weights(panel: Panel, *, is_one_list: bool) -> Floats:
    """Solve classic OPA with groups, by our own rule: each expert's weights are scaled to their share."""
    assert panel.grouped is not None
    own = panel.grouped.shares(classic_rule)[:, None, :] if is_one_list else classic_weights(panel)
    weights: Floats = own / own.sum(axis=(1, 2), keepdims=True) * panel.shares[:, None, None]
    return weights


def with_disparity(utilities: Floats, inverse: Floats, budget: float) -> tuple[Floats, Floats]:
    """Solve Eq. A-1, with a slack budget of `budget` times the plain z.

    A unit of slack frees 1/s* of weight, so it goes to the best-ranked attributes first. Rows of equal s* share
    it in proportion to U, which keeps each expert's order.
    """
    rows = utilities.shape[-1] * utilities
    need, slack = rows.sum(axis=2), budget * exact_weights(utilities, inverse)[1][:, None]
    # Axes are the expert, an attribute at which the slack might run out, and every attribute.
    rate = np.round(inverse, 12)
    before, within = rate[:, None, :] > rate[:, :, None], rate[:, None, :] == rate[:, :, None]
    capped_rate = np.where(before, inverse[:, :, None], inverse[:, None, :])
    z = (1 + slack * inverse) / np.maximum(np.einsum("ij,ipj->ip", need, capped_rate), 1e-300)
    need_before, need_within = np.einsum("ij,ipj->ip", need, before), np.einsum("ij,ipj->ip", need, within)
    with np.errstate(divide="ignore", invalid="ignore"):
        share = (slack / z - need_before) / need_within
    # It runs out at the best-ranked attribute that it does not cover whole.
    experts, pivot = np.arange(len(need)), np.where((need > 0) & (share <= 1 + 1e-12), rate, -1).argmax(axis=1)
    at_pivot = experts, pivot
    kept = np.where(before[at_pivot], 0, np.where(within[at_pivot], np.maximum(1 - share[at_pivot], 0)[:, None], 1))
    return rows * (z[at_pivot][:, None] * kept * inverse)[:, :, None], z[at_pivot]


def without_top_picks(utilities: Floats, levels: Ints, theta: Floats) -> Floats:
    """Exempt the ⌊θR⌋ best-ranked rows of each attribute from U (Eq. A-2). A tie across the cut is averaged."""
    size = utilities.shape[-1]
    exempt = np.minimum(np.floor(theta * size + 1e-9), size - 1)[:, None]
    slots = levels + (size + 1) * np.arange(levels[..., 0].size).reshape(*levels.shape[:2], 1)
    tied = np.bincount(slots.ravel())[slots]
    kept: Floats = utilities * (1 - np.clip((exempt - (size - levels)) / tied, 0, 1))
    return kept
