"""The ambiguity sets for attribute ranks, reduced to each rank's least value s* (Theorem 1)."""

import numpy as np

from opapr_core.study import NotApplicableError, Study
from opapr_core.study.fields import Floats
from opapr_core.study.panel import Panel, panel_of
from opapr_core.study.settings import per_attribute
from opapr_core.study.words import listed


def centres(study: Study) -> Floats:
    """The centre of the norm and budget sets, shape (I, J); NaN where the expert skipped the attribute."""
    panel = panel_of(study)
    return panel.attribute_ranks if study.model.centre == "own" else np.where(panel.ranked, panel.mean, np.nan)


def deltas(study: Study) -> Floats:
    """δ for each expert."""
    shared = study.model.effective_delta
    return np.array([shared if expert.delta is None else expert.delta for expert in panel_of(study).experts])


def gammas(study: Study) -> Floats:
    """γ for each expert and attribute."""
    shared = per_attribute(study.model.gamma, study.attribute_names)
    own = [expert.gamma for expert in panel_of(study).experts]
    return np.array([shared if gamma is None else per_attribute(gamma, study.attribute_names) for gamma in own])


def _tail_means(panel: Panel, alpha: float) -> Floats:
    """The least Σ η_i s_ij with Ση = 1 and η <= 1/(αn): fill η from the best rank upwards."""
    cap = 1 / np.maximum(alpha * panel.ranked.sum(axis=0), 1)
    eta = np.clip(1 - cap * np.arange(len(panel.experts))[:, None], 0, cap)
    means: Floats = np.nansum(eta * np.sort(panel.attribute_ranks, axis=0), axis=0)
    return means


def least_ranks(study: Study) -> Floats:
    """The least rank in the set before the floor applies, shape (I, J); NaN where the attribute is skipped."""
    panel, model = panel_of(study), study.model
    match model.set:
        case "none":
            return panel.attribute_ranks
        case "norm":
            return centres(study) - deltas(study)[:, None] * panel.spread  # μ - δσ
        case "budget":
            return centres(study) - gammas(study) * min(1.0, model.budget)  # μ - γ min(1, Γ)
        case "cvar":
            return np.where(panel.ranked, _tail_means(panel, model.alpha), np.nan)


def worst_ranks(study: Study) -> Floats:
    """s* = max(floor, the least rank)."""
    ranks: Floats = np.maximum(least_ranks(study), study.model.floor)
    if names := [study.attribute_names[j] for j in np.flatnonzero((ranks <= 1e-12).any(axis=0))]:
        raise NotApplicableError(
            f"The set is so large that the worst-case rank of {listed(names, most=50)} is 0 or less. "
            "Make the set smaller, or raise the floor."
        )
    return ranks
