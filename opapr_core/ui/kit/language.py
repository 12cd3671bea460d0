"""Which language an expert's pages are in, and the switch that changes it."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from opapr_core.ui.kit.components import component
from opapr_core.words.language import N_, _, closest_language, current_language, languages, text_direction

_STREAMLITS_LABELS = (
    N_("Open"),
    N_("Close"),
    N_("Dismiss"),
    N_("Connection error"),
    N_("Clear value"),
    N_("Help"),
    N_("Choose an option"),
    N_("Skip to main content"),
)
"""What Streamlit calls the parts of its own controls, mostly for screen readers."""


def for_visitor(study_language: str = "auto") -> str:
    """Return the code of this visitor's language: their own choice, else the study's, else their browser's.

    Their choice is the `lang` in the page's address, where language.js puts the one that the browser remembers.
    """
    for code in (st.query_params.get("lang"), study_language):
        if code in languages():
            return str(code)
    return closest_language(st.context.locale)


def _choose() -> None:
    chosen = st.session_state["language"].get("chosen")
    if isinstance(chosen, str) and chosen in languages():
        st.query_params["lang"] = chosen


def switch() -> None:
    """Draw the menu of languages, and declare the current language and its direction on the page."""
    data = {
        "code": current_language(),
        "direction": text_direction(),
        "label": _("Language"),
        "languages": list(languages().items()),
        "controls": {label: _(label) for label in _STREAMLITS_LABELS},
    }
    component("language")(key="language", data=data, on_chosen_change=_choose)


def select_box(label: str, names: Mapping[Any, str], **options: Any) -> Any:
    """Offer the keys of `names`. Nothing can be typed in the box, since Streamlit says "No results" in English."""
    return st.selectbox(label, list(names), format_func=names.__getitem__, filter_mode=None, **options)
