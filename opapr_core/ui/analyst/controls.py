"""The model's controls. They change this tab's view only, until the analyst saves them.

A control that cannot move the weights is not shown.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from opapr_core.report import wording
from opapr_core.report.weights import effects
from opapr_core.store.records import Record
from opapr_core.study import Model, Study, StudyError, limits
from opapr_core.study.panel import panel_of
from opapr_core.study.settings import PRESETS, is_positive, per_attribute
from opapr_core.ui.kit import access, markup
from opapr_core.ui.kit.session import action, remembered
from opapr_core.weights.methods import FORM_LABELS, METHOD_LABELS, changes_for, method_of
from opapr_core.weights.rank_sets import GAMMA, RANK_SETS, rank_set_of
from opapr_core.weights.sliders import Slider, one_number
from opapr_core.weights.utilities import UTILITIES
from opapr_core.words.phrases import listed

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


def one_of(label: str, names: Sequence[str], tip: str) -> str:
    """The name that the user picks. Where there is only one, nothing is asked."""
    return names[0] if len(names) == 1 else st.selectbox(label, names, help=tip)


def _changes(record: Record) -> dict[str, Any]:
    return remembered(f"model {record.id}", dict)


def tuned(record: Record) -> Study:
    """The study with the settings on screen."""
    changes = _changes(record)
    try:
        return record.study.with_model(**changes)
    except StudyError:  # the saved study has moved on, for example to other attributes
        changes.clear()
        return record.study


def _set(record: Record, key: str, value: Any) -> None:
    """Change one setting, and switch off those that cannot go with it."""
    new = changes_for(tuned(record).model, key, value)
    record.study.with_model(**_changes(record) | new)
    _changes(record).update(new)
    st.session_state["just tuned"] = True


def was_just_tuned() -> bool:
    """Whether this run was started by the change of a setting."""
    return bool(st.session_state.pop("just tuned", False))


def _bound(record: Record, widget: str, key: str, value: Any) -> dict[str, Any]:
    """Arguments that make a widget show a setting, and change it."""
    if st.session_state.get(widget) != value:
        st.session_state[widget] = value

    def change() -> None:
        if (new := st.session_state[widget]) is not None:
            _set(record, key, new)

    return {"key": widget, "on_change": action(change)}


def _slider(record: Record, study: Study, slider: Slider, whose: str = "") -> None:
    model, key, label, tip = study.model, slider.key, slider.label, slider.help
    (low, high, step), value = slider.span(model), slider.value(model)
    if isinstance(getattr(model, key), Mapping):
        markup.note(f"{whose}{slider.symbol} is set for each attribute, under Advanced.")
        return
    shared: dict[str, Any] = {"step": step, "format": "%g"}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.slider(label, low, high, **shared, **_bound(record, f"{key} {model.form} {low} {high}", key, value))
        typed = _bound(record, f"typed {key}", key, value)
        st.number_input(f"{label}, typed", value=None, label_visibility="collapsed", width=104, **shared, **typed)
    markup.note(whose + (method_of(model).no_effect(study, key) or tip))


def _gamma_each(record: Record, study: Study) -> None:
    names, gamma = study.attribute_names, study.model.gamma
    each, values = isinstance(gamma, Mapping), dict(zip(names, per_attribute(gamma, names).tolist(), strict=True))
    switch = action(lambda: _set(record, "gamma", GAMMA.value(study.model) if each else values))
    st.toggle("γ for each attribute", each, on_change=switch, help="Let some ranks move further than others.")
    for n, name in enumerate(names if each else ()):

        def change(n: int = n, name: str = name) -> None:
            if (typed := st.session_state[f"gamma {n}"]) is not None:
                _set(record, "gamma", values | {name: typed})

        st.session_state[f"gamma {n}"] = values[name]
        with st.container(horizontal=True, vertical_alignment="center"):
            markup.text(name)
            options: dict[str, Any] = {
                "key": f"gamma {n}",
                "on_change": action(change),
                "label_visibility": "collapsed",
            }
            st.number_input(f"γ of attribute {n + 1}", value=None, step=0.25, format="%g", width=104, **options)


def _choice(record: Record, study: Study, key: str) -> None:
    label, options, tip = _CHOICES[key]
    bound = _bound(record, key, key, getattr(study.model, key))
    st.radio(label, list(options), format_func=options.__getitem__, horizontal=True, **bound)
    markup.note(method_of(study.model).no_effect(study, key) or tip)


def _number(record: Record, study: Study, key: str) -> None:
    label, most, step, tip = _NUMBERS[key]
    bound = _bound(record, key, key, min(one_number(getattr(study.model, key)), most))
    st.number_input(label, 0.0, most, None, step=step, format="%g", **bound)
    markup.note(tip)


def _acts(study: Study, key: str) -> bool:
    """The published form always counts, since it keeps the exact form's settings from acting."""
    plain = effects.without_idle_set(study)
    method = method_of(plain.model)
    if key == "form" and method.is_robust and not method.has_worst_ranks:
        return True
    if key == "centre" and not panel_of(study).spread.any():
        return False
    return method.no_effect(plain, key) is None


def _advanced(record: Record, study: Study) -> None:
    for key in _CHOICES:
        if _acts(study, key):
            _choice(record, study, key)
    if GAMMA in effects.acting_sliders(study):
        _gamma_each(record, study)
    for key in _NUMBERS:
        if _acts(study, key):
            _number(record, study, key)


def _presets(record: Record, model: Model) -> None:
    def apply() -> None:
        if name := st.session_state["preset"]:
            _changes(record).update(vars(Model(**PRESETS[name])))

    st.session_state["preset"] = next((name for name, keys in PRESETS.items() if Model(**keys) == model), None)
    tip = (
        "All the settings at once. The paper's settings give its published numbers. OPA-R and classic OPA are earlier "
        "methods, which use no lottery answers."
    )
    st.selectbox("Preset", list(_PRESETS), None, _PRESETS.__getitem__, "preset", tip, apply, placeholder="Your own")


def _sets_can_be_compared(study: Study) -> bool:
    sets_act = (effects.set_acts(study, rank_set) for rank_set in RANK_SETS.values() if rank_set.sliders)
    return len(study.attributes) > 1 and method_of(study.model).is_robust and all(sets_act)


def side_by_side(study: Study) -> bool:
    """Whether the analyst has asked to see the three sets at once."""
    return bool(st.session_state.get("side by side")) and _sets_can_be_compared(study)


def _sliders(record: Record, study: Study) -> None:
    if side_by_side(study):
        for rank_set in RANK_SETS.values():
            for slider in rank_set.sliders:
                if effects.slider_acts(study, rank_set, slider):
                    _slider(record, study, slider, f"{rank_set.label} set. ")
        return
    for slider in effects.acting_sliders(study):
        _slider(record, study, slider)
    is_exact = method_of(study.model).has_worst_ranks
    if is_exact and effects.acting_sliders(study) and effects.moves_all_alike(study, rank_set_of(study.model)):
        markup.note("The experts' ranks balance out here, so a larger set moves all attributes alike, and no weight.")
    elif larger := wording.larger_set(study):
        markup.note(larger)


def _rank_set(record: Record, study: Study) -> None:
    """A set that gives the experts' own ranks, as the norm set does for one expert, shows as no set."""
    chosen = rank_set_of(effects.without_idle_set(study).model)
    offered = [one for one in RANK_SETS.values() if one is chosen or not one.sliders or effects.set_acts(study, one)]
    st.segmented_control(
        "How to allow for doubt about what matters most",
        [one.name for one in offered],
        format_func=lambda name: RANK_SETS[name].label,
        required=True,
        width="stretch",
        **_bound(record, "set", "set", chosen.name),
    )
    idle = [one.label for one in RANK_SETS.values() if one not in offered]
    markup.note(chosen.help + (f" {listed(idle)} need experts who rank the attributes differently." if idle else ""))
    with st.container():
        _sliders(record, study)
    if _sets_can_be_compared(study):
        st.toggle("Show the three sets side by side", key="side by side")


def _for_many_attributes(record: Record, study: Study) -> None:
    if method_of(study.model).is_robust:
        _rank_set(record, study)
    _presets(record, study.model)
    box = st.expander("Advanced", key="advanced", on_change="rerun")
    if box.open:
        with box:
            _advanced(record, study)


def _for_one_attribute(record: Record, study: Study) -> None:
    """A set has nothing to share out. A form or stress test that a file brought is shown, to be switched off."""
    _choice(record, study, "method")
    if not method_of(study.model).is_robust:
        return
    _choice(record, study, "utility")
    if wording.set_matters(study):
        _choice(record, study, "form")
    if is_positive(study.model.theta):
        _number(record, study, "theta")
    if study.model.disparity:
        _number(record, study, "disparity")


def _saving(record: Record, model: Model) -> None:
    def save() -> None:
        access.analyst().change(record, lambda saved: saved.with_model(**vars(model)))
        changes.clear()

    changes = _changes(record)
    with st.container(horizontal=True):
        tip = "Until you save them, they last for this visit only."
        st.button("Save these settings", on_click=action(save, "The settings were saved."), help=tip)
        st.button("Back to saved", on_click=changes.clear, type="tertiary")


def controls(record: Record, study: Study) -> None:
    """Show the settings of `study`, which is `tuned(record)`."""
    markup.html('<h2>Try other settings</h2><p class="opa-note">Optional. Nothing is kept until you save it.</p>')
    if len(study.attributes) > 1:
        _for_many_attributes(record, study)
    else:
        _for_one_attribute(record, study)
    if study.model != record.study.model:
        _saving(record, study.model)
