"""The scripts in ui/assets, as Streamlit components."""

from functools import cache
from typing import Any

import streamlit as st

from opapr_core.ui.kit.assets import asset


@cache
def component(name: str, *, scripts: tuple[str, ...] = (), sheet: str = "") -> Any:
    """Its code is assets/NAME.js, or the `scripts` joined. A `sheet` of its own shuts out the page's styles."""
    code = "".join(map(asset, scripts or [f"{name}.js"]))
    styles = asset(sheet) if sheet else None
    return st.components.v2.component(f"opapr_{name}", js=code, css=styles, isolate_styles=bool(sheet))
