"""What a browser remembers after its tab is closed. It uses localStorage, as some hosts drop an app's cookies."""

import streamlit as st

from opapr_core.ui.kit.components import component


def recall(name: str) -> str | None:
    """Return the text that `keep` left in this browser, or "" if there is none or storage is blocked.

    It is None until the browser has answered, which runs the page again. Check it like any other input of a visitor.
    """
    key = f"storage recall {name}"
    value = st.session_state.get(key, {}).get("value")
    component("storage")(key=key, data={"name": name, "isAsked": value is None}, on_value_change=lambda: None)
    return None if value is None else str(value)


def keep(name: str, value: str) -> None:
    """Have the browser store the text, or forget it if it is empty. That needs this run to reach the browser."""
    component("storage")(key=f"storage keep {name}", data={"name": name, "value": value})
