"""The one way to put a Plotly chart on a page: with hover, a table for screen readers, and a download."""

from collections.abc import Sequence
from html import escape
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from opapr_core.report.table import Table
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.session import remembered

Trace = dict[str, Any]
_LAYOUT = {
    "showlegend": False,
    "dragmode": False,
    "margin": {"l": 66, "r": 14, "t": 28, "b": 52, "pad": 4},
    "hoverlabel": {"align": "left"},
    "template": {"layout": {"hovermode": "closest"}},  # Plotly's own is large, and would be sent with every chart
}
_AXIS = {"fixedrange": True, "automargin": False}
"""No zoom, so that a finger on the chart scrolls the page. Margins are given, as measuring them draws a chart twice."""
_IMAGE_FORMATS = "png", "svg"


def shortened(text: str, most: int) -> str:
    """The text in at most so many letters. It is cut in the middle, since names often differ at the end."""
    return text if len(text) <= most else f"{text[: most - 7]}…{text[-6:]}"


def label(text: str, most: int = 200) -> str:
    """Users' text, shortened and made safe for a Plotly label, which reads HTML and %{templates}."""
    return escape(shortened(text, most), quote=False).replace("%{", "%&#123;")


def table_html(table: Table) -> str:
    """A chart's numbers, for screen readers. Inside the CSS class `opa-chart-table` nobody else sees them."""
    head = "".join(f'<th scope="col">{escape(heading)}</th>' for heading in table.headings)
    body = "".join(
        f'<tr><th scope="row">{escape(first)}</th>{"".join(f"<td>{escape(cell)}</td>" for cell in others)}</tr>'
        for first, *others in table.cells
    )
    return f"<table><caption>{escape(table.title)}</caption><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def full_layout(layout: dict[str, Any]) -> dict[str, Any]:
    """A Plotly layout over the shared defaults, which it overrides key by key, and within each axis."""
    return _LAYOUT | layout | {name: _AXIS | layout.get(name, {}) for name in ("xaxis", "yaxis")}


def _chosen() -> dict[str, str]:
    return remembered("chart downloads", lambda: {"format": _IMAGE_FORMATS[0]})


def _toolbar(file_name: str | None) -> dict[str, Any]:
    if file_name is None:
        return {"displayModeBar": False}
    image = {"format": _chosen()["format"], "filename": file_name, "scale": 2}
    return {"displayModeBar": True, "modeBarButtons": [["toImage"]], "toImageButtonOptions": image}


def image_format_choice() -> None:
    """Let the analyst choose what a chart's camera button saves. Plotly's button takes one format at a time."""
    chosen = _chosen()
    st.radio(
        "The camera on a chart saves it as",
        _IMAGE_FORMATS,
        _IMAGE_FORMATS.index(chosen["format"]),
        str.upper,
        key="image format",
        on_change=lambda: chosen.update(format=st.session_state["image format"]),
        horizontal=True,
    )


def show(
    traces: Sequence[Trace],
    layout: dict[str, Any],
    *,
    key: str,
    height: int,
    alt: str,
    table: Table | None,
    download: bool = False,
) -> None:
    """Draw a chart. Pass every name in `traces` and `layout` through `label`.

    Args:
        traces: Plotly's traces, as dictionaries.
        layout: Plotly's layout, as `full_layout` takes it.
        key: Unique on the page. The chart and its table get the CSS class `st-key-chart-KEY`.
        height: In pixels.
        alt: The chart's name, for screen readers.
        table: Its numbers, for screen readers alone. None if the page shows them in a table anyway.
        download: Whether it has a button that saves it as an image, named after `key`.
    """
    figure = go.Figure(list(traces), full_layout(layout))
    with st.container(key=f"chart-{key}", gap=None):
        st.plotly_chart(figure, height=height, key=f"plot-{key}", config=_toolbar(key if download else None), alt=alt)
        if table:
            markup.html(table_html(table), "opa-chart-table")
