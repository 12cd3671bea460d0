"""The one way to put a Plotly chart on a page: with hover, a table for screen readers, and downloads.

`st.plotly_chart` builds a changed chart from nothing, before the browser may paint anything that came with it. So
assets/live_chart.js draws ours, in place and after that paint: no question and no slider waits for a chart.
"""

from collections.abc import Sequence
from typing import Any

from opapr_core.report.renderers.html import table_html
from opapr_core.report.renderers.plotly_charts import Trace as Trace
from opapr_core.report.renderers.plotly_charts import label as label
from opapr_core.report.renderers.short_names import shortened as shortened
from opapr_core.report.table import Table
from opapr_core.ui.kit.components import component
from opapr_core.ui.kit.plotly_script import script_address

_LAYOUT = {
    "showlegend": False,
    "dragmode": False,
    "margin": {"l": 66, "r": 14, "t": 28, "b": 52, "pad": 4},
    "hoverlabel": {"align": "left"},
    "template": {"layout": {"hovermode": "closest"}},  # no styling but what is given here
}
_AXIS = {"fixedrange": True, "automargin": False}
"""No zoom, so that a finger on the chart scrolls the page. Margins are given, as measuring them draws a chart twice."""


def show(
    traces: Sequence[Trace],
    layout: dict[str, Any],
    *,
    key: str,
    height: int,
    table: Table,
    above: str = "",
    download: str = "",
) -> None:
    """Draw a chart. Pass every name in `traces` and `layout` through `label`.

    Args:
        traces: Plotly's traces, as JSON data.
        layout: Plotly's layout. It overrides the shared defaults key by key, and within each axis.
        key: Unique on the page. The chart and its table get the CSS class `st-key-KEY`.
        height: In pixels.
        table: The chart's name and numbers, for screen readers alone.
        above: HTML to stand over the chart.
        download: With a file name, the chart has buttons that save it as PNG and as SVG.
    """
    axes = {name: _AXIS | layout.get(name, {}) for name in ("xaxis", "yaxis")}
    data = {
        "script": script_address(),
        "above": above,
        "table": table_html(table),
        "name": table.title,
        "title": label(table.title),
        "download": download,
        "traces": traces,
        "layout": _LAYOUT | layout | axes | {"height": height},
    }
    component("live_chart")(key=key, data=data)
