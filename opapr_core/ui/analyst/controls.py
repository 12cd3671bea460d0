"""The model's controls. They change this tab's view only, until the analyst saves them."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from opapr_core.store.records import Record
from opapr_core.study import Model, Study, StudyError, limits
from opapr_core.study.settings import PRESETS, per_attribute
from opapr_core.ui.kit import access, markup
from opapr_core.ui.kit.session import action, remembered
from opapr_core.weights.methods import changes_for, method_of
from opapr_core.weights.rank_sets import GAMMA, RANK_SETS, RankSet, rank_set_of
from opapr_core.weights.sliders import Slider, one_number
from opapr_core.weights.utilities import UTILITIES

_PRESETS = {"default": "Default", "paper": "Paper's settings", "opa-r": "OPA-R", "classic": "Classic OPA"}
_CHOICES = {
    "method": ("Method", {"robust": "Robust", "classic": "Classic OPA"}, "Classic OPA uses no answers and no set."),
    "form": (
        "Form",
        {"exact": "Exact", "published": "Published"},
        "Exact solves the paper's model. Published is its Eq. 15 to 17, behind its printed numbers.",
    ),
    "utility": (
        "Utilities",
        {name: source.label for name, source in UTILITIES.items()},
        "A more bent curve raises its attribute's weight. The centroid gives each place a fixed worth.",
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


def _bound(record: Record, widget: str, key: str, value: Any) -> dict[str, Any]:
    """Arguments that make a widget show a setting, and change it."""
    if st.session_state.get(widget) != value:
        st.session_state[widget] = value

    def change() -> None:
        if (new := st.session_state[widget]) is not None:
            _set(record, key, new)

    return {"key": widget, "on_change": action(change)}


def _slider(record: Record, study: Study, rank_set: RankSet, slider: Slider) -> None:
    model, key, label, tip = study.model, slider.key, slider.label, slider.help
    (low, high, step), value = slider.span(model), slider.value(model)
    each = isinstance(getattr(model, key), Mapping)
    shared: dict[str, Any] = {"step": step, "format": "%g", "disabled": each}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.slider(label, low, high, **shared, **_bound(record, f"{key} {model.form} {low} {high}", key, value))
        typed = _bound(record, f"typed {key}", key, value)
        st.number_input(f"{label}, typed", value=None, label_visibility="collapsed", width=104, **shared, **typed)
    whose = f"{rank_set.label} set. " if side_by_side() else ""
    reason = "γ is set for each attribute, under Advanced." if each else method_of(model).no_effect(study, key)
    markup.note(whose + (reason or tip))


def _gamma_each(record: Record, study: Study) -> None:
    names, gamma = study.attribute_names, study.model.gamma
    each, values = isinstance(gamma, Mapping), dict(zip(names, per_attribute(gamma, names).tolist(), strict=True))
    switch = action(lambda: _set(record, "gamma", GAMMA.value(study.model) if each else values))
    st.toggle(
        "γ for each attribute",
        each,
        on_change=switch,
        help="For the budget set.",
        disabled=GAMMA not in method_of(study.model).sliders,
    )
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


def _advanced(record: Record, study: Study) -> None:
    model = study.model
    for key, (label, options, tip) in _CHOICES.items():
        reason = method_of(study.model).no_effect(study, key)
        bound = _bound(record, key, key, getattr(model, key))
        st.radio(label, list(options), format_func=options.__getitem__, horizontal=True, **bound)
        markup.note(reason or tip)
    _gamma_each(record, study)
    for key, (label, most, step, tip) in _NUMBERS.items():
        shut = not method_of(model).has_worst_ranks
        bound = _bound(record, key, key, min(one_number(getattr(model, key)), most))
        st.number_input(label, 0.0, most, None, step=step, format="%g", disabled=shut, **bound)
        markup.note(method_of(study.model).no_effect(study, key) or tip)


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


def side_by_side() -> bool:
    return bool(st.session_state.get("side by side"))


def controls(record: Record, study: Study) -> None:
    model = study.model
    robust = method_of(model).is_robust
    st.segmented_control(
        "Allow for doubt about the attributes' ranks, with the set",
        list(RANK_SETS),
        format_func=lambda name: RANK_SETS[name].label,
        required=True,
        disabled=not robust,
        width="stretch",
        **_bound(record, "set", "set", model.set),
    )
    markup.note(method_of(study.model).no_effect(study, "set") or rank_set_of(model).help)
    with st.container():
        shown = RANK_SETS.values() if side_by_side() else [rank_set_of(model)]
        for rank_set in shown if robust else ():
            for slider in rank_set.sliders:
                _slider(record, study, rank_set, slider)
    st.toggle("Show the three sets side by side", key="side by side", disabled=not robust)
    _presets(record, model)
    box = st.expander("Advanced", key="advanced", on_change="rerun")
    if box.open:
        with box:
            _advanced(record, study)

    def save() -> None:
        access.desk().change(record, lambda saved: saved.with_model(**vars(model)))
        changes.clear()

    changes, unsaved = _changes(record), model != record.study.model
    with st.container(horizontal=True):
        tip = "Until you save them, they last for this visit only. Focused questions follow the saved settings."
        st.button(
            "Save these settings", on_click=action(save, "The settings were saved."), disabled=not unsaved, help=tip
        )
        st.button("Back to saved", on_click=changes.clear, disabled=not unsaved, type="tertiary")
