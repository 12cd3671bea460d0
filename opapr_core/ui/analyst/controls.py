"""The model's controls. They change this tab's view only, until the analyst saves them.

A control that cannot move the weights is not shown.
"""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import streamlit as st

from opapr_core.report import wording
from opapr_core.report.weights import effects
from opapr_core.store.records import Record
from opapr_core.study import Model, Study, StudyError, limits
from opapr_core.study.panel import panel_of
from opapr_core.study.settings import PRESETS, is_positive, per_attribute
from opapr_core.ui.kit import access, inputs, markup
from opapr_core.ui.kit.inputs import Control
from opapr_core.ui.kit.session import messages, remembered
from opapr_core.weights.methods import FORM_LABELS, METHOD_LABELS, changes_for, method_of
from opapr_core.weights.rank_sets import GAMMA, RANK_SETS, rank_set_of
from opapr_core.weights.sliders import Slider, one_number
from opapr_core.weights.utilities import UTILITIES
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed

_GAMMA_OF = "gamma of "
"""Followed by an attribute's name, this is the key of the box for its own γ."""
_PRESETS = {"default": "Default", "paper": "Paper's settings", "opa-r": "OPA-R", "classic": "Classic OPA"}
_CHOICES = {
    "method": ("Method", METHOD_LABELS, "Classic OPA uses the order alone, and no lottery answers."),
    "form": (
        "Form",
        FORM_LABELS,
        "Exact solves the paper's model. Published is its Eq. 15 to 17, behind its printed numbers.",
    ),
    "utility": (
        "Utilities",
        {name: source.label for name, source in UTILITIES.items()},
        "The worst case reads the answers cautiously, and likely takes their average reading. The centroid uses no "
        "answers, and gives each place a fixed worth.",
    ),
    "centre": (
        "Centre of the set",
        {"panel": "The panel's mean", "own": "Each expert's own rank"},
        "An expert's importance does not affect the panel's mean.",
    ),
}
_NUMBERS = {
    "floor": (
        "Floor",
        limits.SETTING,
        0.25,
        "The best that a worst-case rank can be. 0 leaves the paper's set untouched.",
    ),
    "disparity": (
        "Stress test: disparity budget",
        limits.SETTING,
        1.0,
        "Slack in the rankings, as a multiple of z. 0 is off.",
    ),
    "theta": ("Stress test: θ (theta)", 0.99, 0.1, "The share of each ranking's top picks that is wrong. 0 is off."),
}


def _changes(record: Record) -> dict[str, Any]:
    """Return the settings that this tab has changed and not saved."""
    return remembered(f"model {record.id}", dict)


def _record_shown() -> dict[str, Record]:
    """Return the study that the controls last showed, by its id. Save is refused if its settings have since changed."""
    return remembered("record shown", dict)


def _switches() -> dict[str, bool]:
    """Return the state of the switches that change what is shown, and no setting."""
    return remembered("switches", lambda: {"advanced": False, "side by side": False})


def tuned(record: Record) -> Study:
    """Return the study with the settings on screen."""
    changes = _changes(record)
    try:
        return record.study.with_model(**changes)
    except StudyError:  # the saved study has moved on, for example to other attributes
        changes.clear()
        return record.study


def _gamma_of_each(study: Study) -> dict[str, float]:
    names = study.attribute_names
    return dict(zip(names, per_attribute(study.model.gamma, names).tolist(), strict=True))


def _set(record: Record, key: str, value: Any) -> None:
    """Change one setting, and switch off those that cannot go with it. A value that is not allowed changes nothing."""
    study = tuned(record)
    if key == "gamma for each":
        key, value = "gamma", _gamma_of_each(study) if value else GAMMA.value(study.model)
    elif key.startswith(_GAMMA_OF):
        key, value = "gamma", _gamma_of_each(study) | {key.removeprefix(_GAMMA_OF): value}
    changes = changes_for(study.model, key, value)
    study.with_model(**changes)
    _changes(record).update(changes)


def _apply(given: inputs.Input) -> None:
    if given.key in _switches():
        _switches()[given.key] = given.value
        return
    shown = _record_shown()
    record = shown.get(given.subject) or access.analyst().open(given.subject)
    if given.key == "preset":
        _changes(record).update(vars(Model(**PRESETS[given.value])))
    elif given.key == "save":
        model, changes, outbox = tuned(record).model, _changes(record), messages()
        access.analyst().change(record, lambda saved: saved.with_model(**vars(model)))
        changes.clear()
        shown.clear()
        outbox.say("success", "The settings were saved.")
    elif given.key == "back":
        _changes(record).clear()
    else:
        _set(record, given.key, given.value)


def apply_inputs() -> None:
    """Apply what the analyst has done to the controls since the last run, in order. This precedes every page."""
    for given in inputs.received():
        messages().attempt(partial(_apply, given))


def _note(text: str) -> Control:
    return Control("note", text, note=text)


def _slider(study: Study, slider: Slider, whose: str = "") -> Control:
    model = study.model
    if isinstance(slider.setting(model), Mapping):
        return _note(f"{whose}{slider.symbol} is set for each attribute, under Advanced.")
    note = whose + (method_of(model).no_effect(study, slider.key) or slider.help)
    return Control("slider", slider.key, slider.label, slider.value(model), note, span=slider.span(model))


def _gamma_controls(study: Study) -> Iterator[Control]:
    is_for_each = isinstance(study.model.gamma, Mapping)
    tip = "Let some ranks move further than others."
    yield Control("switch", "gamma for each", "γ for each attribute", is_for_each, tip)
    if is_for_each:
        for name, gamma in _gamma_of_each(study).items():
            yield Control("number", _GAMMA_OF + name, f"γ of {isolated(name)}", gamma, span=(0, limits.SETTING, 0.25))


def _choice(study: Study, key: str) -> Control:
    label, options, tip = _CHOICES[key]
    note = method_of(study.model).no_effect(study, key) or tip
    return Control("radios", key, label, getattr(study.model, key), note, options)


def _number(study: Study, key: str) -> Control:
    label, most, step, tip = _NUMBERS[key]
    return Control("number", key, label, one_number(getattr(study.model, key)), tip, span=(0, most, step))


def _acts(study: Study, key: str) -> bool:
    """Return whether the setting can move the weights. The published form always counts, since it idles others."""
    plain = effects.without_idle_set(study)
    method = method_of(plain.model)
    if key == "form" and method.is_robust and not method.has_worst_ranks:
        return True
    if key == "centre" and not panel_of(study).spread.any():
        return False
    return method.no_effect(plain, key) is None


def _advanced(study: Study) -> Iterator[Control]:
    yield from (_choice(study, key) for key in _CHOICES if _acts(study, key))
    if GAMMA in effects.acting_sliders(study):
        yield from _gamma_controls(study)
    yield from (_number(study, key) for key in _NUMBERS if _acts(study, key))


def _presets(model: Model) -> Control:
    chosen = next((name for name, keys in PRESETS.items() if Model(**keys) == model), "")
    tip = (
        "All the settings at once. The paper's settings give its published numbers. OPA-R and classic OPA are earlier "
        "methods, which use no lottery answers."
    )
    return Control("select", "preset", "Preset", chosen, tip, {"": "Your own"} | _PRESETS)


def _sets_can_be_compared(study: Study) -> bool:
    sets_act = (effects.set_acts(study, rank_set) for rank_set in RANK_SETS.values() if rank_set.sliders)
    return len(study.attributes) > 1 and method_of(study.model).is_robust and all(sets_act)


def side_by_side(study: Study) -> bool:
    """Return whether the analyst has asked to see the three sets at once."""
    return _switches()["side by side"] and _sets_can_be_compared(study)


def _sliders(study: Study) -> Iterator[Control]:
    if side_by_side(study):
        for rank_set in RANK_SETS.values():
            acting = (slider for slider in rank_set.sliders if effects.slider_acts(study, rank_set, slider))
            yield from (_slider(study, slider, f"{rank_set.label} set. ") for slider in acting)
        return
    yield from (_slider(study, slider) for slider in effects.acting_sliders(study))
    is_exact = method_of(study.model).has_worst_ranks
    if is_exact and effects.acting_sliders(study) and effects.moves_all_alike(study, rank_set_of(study.model)):
        yield _note("The experts' ranks balance out here, so a larger set moves all attributes alike, and no weight.")
    elif larger := wording.larger_set(study):
        yield _note(larger)


def _rank_set(study: Study) -> Iterator[Control]:
    """Offer the sets and their sliders. One that gives the experts' own ranks shows as no set."""
    chosen = rank_set_of(effects.without_idle_set(study).model)
    offered = [one for one in RANK_SETS.values() if one is chosen or not one.sliders or effects.set_acts(study, one)]
    idle = [one.label for one in RANK_SETS.values() if one not in offered]
    note = chosen.help + (f" {listed(idle)} need experts who rank the attributes differently." if idle else "")
    label = "How to allow for doubt about what matters most"
    yield Control("segments", "set", label, chosen.name, note, {one.name: one.label for one in offered})
    yield from _sliders(study)
    if _sets_can_be_compared(study):
        yield Control("switch", "side by side", "Show the three sets side by side", side_by_side(study))


def _for_many_attributes(study: Study) -> Iterator[Control]:
    if method_of(study.model).is_robust:
        yield from _rank_set(study)
    yield _presets(study.model)
    yield Control("fold", "advanced", "Advanced", is_open := _switches()["advanced"])
    if is_open:
        yield from _advanced(study)


def _for_one_attribute(study: Study) -> Iterator[Control]:
    """Offer no set, which has nothing to share out. A form or stress test that a file brought can be switched off."""
    yield _choice(study, "method")
    if not method_of(study.model).is_robust:
        return
    yield _choice(study, "utility")
    if wording.set_matters(study):
        yield _choice(study, "form")
    if is_positive(study.model.theta):
        yield _number(study, "theta")
    if study.model.disparity:
        yield _number(study, "disparity")


def preset_button(record: Record, name: str, label: str) -> None:
    """Offer a preset away from the other controls. A press counts in its order among their inputs."""
    inputs.show(record.id, [Control("button", "preset", label, name)], key=f"preset {name}")


def controls(record: Record, study: Study) -> None:
    """Show the settings of `study`, which is `tuned(record)`."""
    markup.html('<h2>Try other settings</h2><p class="opa-note">Optional. Nothing is kept until you save it.</p>')
    shown = list(_for_many_attributes(study) if len(study.attributes) > 1 else _for_one_attribute(study))
    if study.model != record.study.model:
        shown += Control("button", "save", "Save these settings"), Control("button", "back", "Back to saved")
    st.session_state["record shown"] = {record.id: record}
    inputs.show(record.id, shown, key="settings")
