"""The scripts in ui/assets, as Streamlit components. They share the page's style sheets."""

from functools import cache
from typing import Any

import streamlit as st

from opapr_core.ui.kit.assets import asset


@cache
def component(name: str) -> Any:
    return st.components.v2.component(f"opapr_{name}", js=asset(f"{name}.js"), isolate_styles=False)
