"""Why a setting changes nothing at the present settings."""

from opapr_core.analysis.sensitivity import value_of
from opapr_core.study import Study
from opapr_core.study.panel import panel_of
from opapr_core.study.words import listed


def _slider(study: Study, key: str) -> str | None:
    model, panel = study.model, panel_of(study)
    count, exact = len(panel.experts), model.form == "exact"
    if key in ("delta", "alpha") and not panel.spread.any():
        return "No effect with one expert." if count == 1 else "No effect: the experts rank the attributes alike."
    if own := [expert.name for expert in panel.experts if getattr(expert, key, None) is not None]:
        return (
            "No effect: every expert has their own."
            if len(own) == count
            else f"No effect on {listed(own)}, who have their own."
        )
    if key == "budget" and exact and model.budget > 1:
        return "Above 1, Γ changes nothing in the exact form."
    if key == "alpha" and model.alpha * count < 1:
        return f"Below 1/{count}, α changes nothing: each attribute already has the best rank that anyone gave it."
    other = {"gamma": ("budget", "Γ"), "budget": ("gamma", "γ")}.get(key)
    return f"No effect while {other[1]} is 0." if other and value_of(model, other[0]) == 0 else None


def no_effect(study: Study, key: str) -> str | None:
    """The reason that this key of the model has no effect, or less than it seems to. None if it works in full."""
    model = study.model
    if model.method == "classic":
        return "No effect: classic OPA uses the ranks as given."
    if key in ("floor", "disparity", "theta") and model.form == "published":
        return "No effect: this belongs to the exact form."
    if key == "centre" and model.set not in ("norm", "budget"):
        return "No effect: only the norm and budget sets have a centre."
    if key == "centre" and len(panel_of(study).experts) == 1:
        return "No effect with one expert."
    if key in ("form", "floor") and model.set == "none" and model.floor <= 1:
        return "No effect without a set."
    return _slider(study, key) if key in ("delta", "gamma", "budget", "alpha") else None
