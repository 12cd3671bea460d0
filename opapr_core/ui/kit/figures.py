"""The one way to put a Plotly chart on a page: with hover, a table for screen readers, and downloads.

`st.plotly_chart` builds a changed chart from nothing, before the browser may paint anything that came with it. So
assets/live_chart.js draws ours, in place and after that paint: no question and no slider waits for a chart.
"""

from collections.abc import Sequence
from html import escape
from typing import Any

from opapr_core.report.table import Table
from opapr_core.ui.kit.components import component
from opapr_core.ui.kit.plotly_script import script_address

Trace = dict[str, Any]
_LAYOUT = {
    "showlegend": False,
    "dragmode": False,
    "margin": {"l": 66, "r": 14, "t": 28, "b": 52, "pad": 4},
    "hoverlabel": {"align": "left"},
    "template": {"layout": {"hovermode": "closest"}},  # no styling but what is given here
}
_AXIS = {"fixedrange": True, "automargin": False}
"""No zoom, so that a finger on the chart scrolls the page. Margins are given, as measuring them draws a chart twice."""


def shortened(text: str, most: int) -> str:
    """The text in at most so many letters. It is cut in the middle, since names often differ at the end."""
    return text if len(text) <= most else f"{text[: most - 7]}…{text[-6:]}"


def label(text: str, most: int = 200) -> str:
    """Users' text, shortened and made safe for a Plotly label, which reads HTML and %{templates}."""
    return escape(shortened(text, most), quote=False).replace("%{", "%&#123;")


def _table_html(table: Table) -> str:
    head = "".join(f'<th scope="col">{escape(heading)}</th>' for heading in table.headings)
    body = "".join(
        f'<tr><th scope="row">{escape(first)}</th>{"".join(f"<td>{escape(cell)}</td>" for cell in others)}</tr>'
        for first, *others in table.cells
    )
    return f"<table><caption>{escape(table.title)}</caption><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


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
        "table": _table_html(table),
        "name": table.title,
        "download": download,
        "traces": traces,
        "layout": _LAYOUT | layout | axes | {"height": height},
    }
    component("live_chart")(key=key, data=data)
