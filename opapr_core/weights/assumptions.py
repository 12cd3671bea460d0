"""What a result assumed, and its settings, in words."""

from collections.abc import Iterator, Mapping

import numpy as np

from opapr_core.study import Answer, Model, Study
from opapr_core.study.panel import panel_of
from opapr_core.study.settings import is_positive
from opapr_core.study.words import counted, listed
from opapr_core.weights.rank_sets import least_ranks

CANNOT_RANK = (
    "The published cvar form gives every alternative the same weight, whatever the rankings, so it cannot rank "
    "them. Use the exact form, or another set."
)


def _value(setting: float | Mapping[str, float]) -> str:
    return "per attribute" if isinstance(setting, Mapping) else f"{setting:g}"


def settings_in_words(model: Model) -> str:
    """The settings that have an effect, on one line."""
    if model.method == "classic":
        return "classic OPA"
    parts = {
        "none": ["each expert's own attribute ranks"],
        "norm": ["norm set", f"δ = {model.effective_delta:g}"],
        "budget": ["budget set", f"γ = {_value(model.gamma)}", f"Γ = {model.budget:g}"],
        "cvar": ["CVaR set", f"α = {model.alpha:g}"],
    }[model.set]
    extras = {
        "centred on each expert's own ranks": model.centre == "own" and model.set in ("norm", "budget"),
        f"floor {model.floor:g}": model.floor != 1 and model.form == "exact",
        "rank order centroid utilities": model.utility == "roc",
        f"disparity budget {model.disparity:g} z": model.disparity > 0,
        f"θ = {_value(model.theta)}": is_positive(model.theta),
    }
    return ", ".join([f"{model.form} form", *parts, *(text for text, applies in extras.items() if applies)])


def at_floor(study: Study) -> list[str]:
    """The attributes whose worst-case rank the set has pushed to the floor, for some expert."""
    model = study.model
    if model.method == "classic" or model.form == "published" or model.set == "none":
        return []
    reached = (least_ranks(study) <= model.floor + 1e-12).any(axis=0)
    return [study.attribute_names[j] for j in np.flatnonzero(reached)]


def _unanswered(study: Study) -> tuple[int, list[str]]:
    """How many curves have no answer or statement, and which experts have none on any."""
    blank = {
        expert.name: [
            not any(not isinstance(item, Answer) or item.constrains for item in expert.said(attribute))
            for attribute in expert.attribute_ranks
        ]
        for expert in panel_of(study).experts
    }
    return sum(map(sum, blank.values())), [name for name, curves in blank.items() if all(curves)]


def assumptions(study: Study) -> Iterator[str]:
    panel, model = panel_of(study), study.model
    robust = model.method == "robust"
    if robust and model.form == "published" and model.set == "cvar":
        yield CANNOT_RANK
    if study.outstanding:
        yield f"Left out until their rankings are submitted: {listed(study.outstanding, most=8)}."
    if model.uses_answers:
        (blank, silent), total = study.derived("unanswered", lambda: _unanswered(study)), int(panel.ranked.sum())
        straight = "a straight line, on which every step up a ranking is worth the same"
        if blank == total:
            yield f"No lottery has been answered yet, so each worst-case curve is {straight}."
        elif blank:
            who = f", among them all those of {listed(silent)}" if silent else ""
            yield f"{blank:,} of {total:,} curves have no answers yet{who}. There the worst case is {straight}."
    if skipped := [f"{study.attribute_names[j]} by {panel.names[i]}" for i, j in np.argwhere(~panel.ranked)]:
        yield f"Skipped, and so given no weight by that expert: {listed(skipped)}."
    if unranked := int(np.sum((panel.levels == 0) & panel.ranked[:, :, None])):
        yield f"An alternative was left unranked {counted(unranked, 'time')}; there it counts as worth nothing."
    if floored := at_floor(study):
        yield f"At the floor of {model.floor:g}, past which a larger set adds no weight: {listed(floored, most=8)}."
    if model.stressed:
        yield "A stress test is on. These weights show what would happen if the rankings were wrong."
