"""The scripts in ui/assets, as Streamlit components."""

from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from opapr_core.ui.kit.assets import asset
from opapr_core.ui.kit.session import tab


@cache
def component(name: str, *, scripts: tuple[str, ...] = (), sheet: str = "") -> Callable[..., Any]:
    """Return a function that puts the component on the page. Its `on_…_change` callbacks run in `Tab.running`.

    Its code is assets/NAME.js, or the `scripts` joined. A `sheet` of its own shuts out the page's styles.
    """
    code = "".join(map(asset, scripts or [f"{name}.js"]))
    styles = asset(sheet) if sheet else None
    registered = st.components.v2.component(f"opapr_{name}", js=code, css=styles, isolate_styles=bool(sheet))

    def mount(**options: Any) -> Any:
        callbacks = {key: tab().running()(value) for key, value in options.items() if key.startswith("on_")}
        return registered(**options | callbacks)

    return mount
