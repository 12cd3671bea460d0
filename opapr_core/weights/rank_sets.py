"""The ambiguity sets for attribute ranks, each reduced to a rank's least value s* (Theorem 1).

A new set is one class here and its entry in `RANK_SETS`, with its name and settings added to `study.settings.Model`.
"""

from abc import ABC, abstractmethod

import numpy as np

from opapr_core.study import Model, NotApplicableError, Study
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of
from opapr_core.study.settings import per_attribute
from opapr_core.weights.sliders import Slider
from opapr_core.words.phrases import listed

_FAVOURS_DISPUTED = "A larger set favours the attributes that the panel disagrees on, until they reach the floor."
DELTA = Slider(
    "delta",
    "δ",
    "How far an attribute's rank may move, in units of the panel's disagreement on it.",
    exact=(0, 3, 0.01),
    published=(0, 0.05, 5e-5),
)
GAMMA = Slider("gamma", "γ", "How many places an attribute's rank may move.", (0, 5, 0.05), (0, 2, 0.025))
BUDGET = Slider("budget", "Γ", "How much of that move is allowed.", (0, 2, 0.025), (0, 2, 0.025))
ALPHA = Slider(
    "alpha",
    "α",
    "The share of experts averaged. A larger α is a smaller set.",
    (0.05, 1, 0.01),
    (0.05, 1, 0.01),
    most=1,
)


def centres(study: Study) -> Floats:
    """Return the centre of the norm and budget sets, shape (I, J); NaN where the expert skipped the attribute."""
    panel = panel_of(study)
    return panel.attribute_ranks if study.model.centre == "own" else np.where(panel.ranked, panel.mean, np.nan)


def deltas(study: Study) -> Floats:
    """Return δ for each expert."""
    shared = study.model.effective_delta
    return np.array([shared if expert.delta is None else expert.delta for expert in panel_of(study).experts])


def gammas(study: Study) -> Floats:
    """Return γ for each expert and attribute."""
    shared = per_attribute(study.model.gamma, study.attribute_names)
    own = [expert.gamma for expert in panel_of(study).experts]
    return np.array([shared if gamma is None else per_attribute(gamma, study.attribute_names) for gamma in own])


def _nobody_differs(study: Study) -> str | None:
    panel = panel_of(study)
    if panel.spread.any():
        return None
    return (
        "No effect with one expert." if len(panel.experts) == 1 else "No effect: the experts rank the attributes alike."
    )


def _have_their_own(study: Study, slider: Slider) -> str | None:
    experts = panel_of(study).experts
    own = [expert.name for expert in experts if getattr(expert, slider.key, None) is not None]
    if len(own) == len(experts):
        return "No effect: every expert has their own."
    return f"No effect on {listed(own)}, who have their own." if own else None


class RankSet(ABC):
    name: str
    """As the model's `set` has it."""
    label: str
    phrase: str
    """For the middle of a sentence."""
    help: str
    code: str
    """The letters by which the paper names the method with this set, as in OPA-PR(N)."""
    favours = ""
    """What a larger set does in the exact form."""
    sliders: tuple[Slider, ...] = ()
    has_centre = False
    ranks_when_published = True
    """Whether the paper's reformulation can tell the alternatives apart."""

    @abstractmethod
    def least_ranks(self, study: Study) -> Floats:
        """Return the least rank in the set before the floor applies, shape (I, J); NaN where it is skipped."""

    def no_effect(self, study: Study, slider: Slider, *, exact: bool) -> str | None:
        """Say why one of this set's sliders changes nothing, or less than it seems to."""
        return None


class OwnRanks(RankSet):
    name, label, phrase = "none", "None", "each expert's own attribute ranks"
    code = "DR"
    help = "OPA-PR(DR). Each expert's attribute ranks are taken as they are."

    def least_ranks(self, study: Study) -> Floats:
        return panel_of(study).attribute_ranks


class Norm(RankSet):
    name, label, phrase = "norm", "Norm", "norm set"
    code = "N"
    help = "OPA-PR(N). Each attribute may rank better than its mean, the more so the more the panel disagrees on it."
    favours = _FAVOURS_DISPUTED
    sliders, has_centre = (DELTA,), True

    def least_ranks(self, study: Study) -> Floats:
        return centres(study) - deltas(study)[:, None] * panel_of(study).spread  # μ - δσ

    def no_effect(self, study: Study, slider: Slider, *, exact: bool) -> str | None:
        return _nobody_differs(study) or _have_their_own(study, slider)


class Budget(RankSet):
    name, label, phrase = "budget", "Budget", "budget set"
    code = "B"
    help = "OPA-PR(B). Each attribute may rank better than its mean by a set number of places."
    favours = "A larger set favours the attributes near the top, until they reach the floor."
    sliders, has_centre = (GAMMA, BUDGET), True

    def least_ranks(self, study: Study) -> Floats:
        return centres(study) - gammas(study) * min(1.0, study.model.budget)  # μ - γ min(1, Γ)

    def no_effect(self, study: Study, slider: Slider, *, exact: bool) -> str | None:
        if own := _have_their_own(study, slider):
            return own
        if slider is GAMMA:
            return "No effect while Γ is 0." if study.model.budget == 0 else None
        if exact and study.model.budget > 1:
            return "Above 1, Γ changes nothing in the exact form."
        return None if gammas(study).any() else "No effect while γ is 0."


class Cvar(RankSet):
    name, label, phrase = "cvar", "CVaR", "CVaR set"
    code = "C"
    help = "OPA-PR(C). Each attribute takes the mean rank of the experts who rate it highest."
    favours = _FAVOURS_DISPUTED
    sliders, ranks_when_published = (ALPHA,), False

    def least_ranks(self, study: Study) -> Floats:
        """Find the least Σ η_i s_ij with Ση = 1 and η <= 1/(αn): fill η from the best rank upwards."""
        panel = panel_of(study)
        cap = 1 / np.maximum(study.model.alpha * panel.ranked.sum(axis=0), 1)
        eta = np.clip(1 - cap * np.arange(len(panel.experts))[:, None], 0, cap)
        return np.where(panel.ranked, np.nansum(eta * np.sort(panel.attribute_ranks, axis=0), axis=0), np.nan)

    def no_effect(self, study: Study, slider: Slider, *, exact: bool) -> str | None:
        count = len(panel_of(study).experts)
        if study.model.alpha * count < 1 and not _nobody_differs(study):
            return f"Below 1/{count}, α changes nothing: each attribute already has the best rank that anyone gave it."
        return _nobody_differs(study)


RANK_SETS: dict[str, RankSet] = {one.name: one for one in (Norm(), Budget(), Cvar(), OwnRanks())}


def rank_set_of(model: Model) -> RankSet:
    return RANK_SETS[model.set]


def worst_ranks(study: Study) -> Floats:
    """Return s* = max(floor, the least rank)."""
    ranks: Floats = np.maximum(rank_set_of(study.model).least_ranks(study), study.model.floor)
    if names := [study.attribute_names[j] for j in np.flatnonzero((ranks <= 1e-12).any(axis=0))]:
        raise NotApplicableError(
            f"The set is so large that the worst-case rank of {listed(names, most=50)} is 0 or less. "
            "Make the set smaller, or raise the floor."
        )
    return ranks


def inverse_of(ranks: Floats) -> Floats:
    """Return 1/s*, and 0 for a skipped attribute."""
    return np.where(np.isnan(ranks), 0.0, 1 / ranks)
