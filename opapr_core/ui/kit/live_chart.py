"""A Plotly chart that nothing waits for. Experts' pages use it, since their curve changes with each answer.

`st.plotly_chart`, which `figures.show` uses, builds a changed chart from nothing before the browser may paint anything
else that came with it. This one is redrawn in place by assets/live_chart.js, after that paint.
"""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import plotly
import streamlit as st

from opapr_core.report.table import Table
from opapr_core.ui.kit import figures
from opapr_core.ui.kit.components import component


@cache
def _script_address() -> str:
    """Streamlit serves the folder of a declared component, so browsers get the installed Plotly's own script."""
    served = st.components.v1.declare_component("plotly", path=Path(plotly.__file__).with_name("package_data"))
    return f"component/{served.name}/plotly.min.js"


def show(
    traces: Sequence[figures.Trace], layout: dict[str, Any], *, key: str, height: int, table: Table, above: str = ""
) -> None:
    """Draw a chart as `figures.show` does, named by its table's title. `above` is HTML to stand over it."""
    data = {
        "script": _script_address(),
        "above": above,
        "table": figures.table_html(table),
        "name": table.title,
        "traces": traces,
        "layout": figures.full_layout(layout) | {"height": height},
    }
    component("live_chart")(key=key, data=data)
