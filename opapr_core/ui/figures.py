"""What the Plotly charts share: plain figures without validation, and labels that stay text."""

from collections.abc import Sequence
from html import escape
from typing import Any

import plotly.graph_objects as go
import streamlit as st

Trace = dict[str, Any]
LEGEND = {"orientation": "h", "x": 0, "xref": "container", "y": 1, "yanchor": "bottom", "traceorder": "normal"}
INK = "#8C8C8C"
"""A grey that shows on both the light and the dark theme."""


def label(text: str, most: int = 200) -> str:
    """Plotly reads HTML in labels. A long name is cut in the middle, since names often differ at the end."""
    short = text if len(text) <= most else f"{text[: most - 7]}…{text[-6:]}"
    return escape(short, quote=False).replace("%{", "%&#123;")


def names_axis(names: Sequence[str], most: int = 26) -> dict[str, Any]:
    """An axis for positions 0, 1, 2... from the top. Names are only its labels, so 007 is never read as a number."""
    ticks = {"tickvals": list(range(len(names))), "ticktext": [label(name, most) for name in names]}
    return {**ticks, "range": [len(names) - 0.5, -0.5], "showgrid": False, "zeroline": False}


def show(traces: Sequence[Trace], layout: dict[str, Any], height: int, key: str, alt: str) -> None:
    """`alt` is read out in place of the chart."""
    axes = {name: {"fixedrange": True, "automargin": True, **layout.get(name, {})} for name in ("xaxis", "yaxis")}
    base = {"margin": {"l": 4, "r": 8, "t": 8, "b": 4}, "showlegend": False, "dragmode": False, "template": _TEMPLATE}
    figure = go.Figure({"data": list(traces), "layout": base | layout | axes}, _validate=False)
    st.plotly_chart(figure, height=height, key=key, config={"displayModeBar": False}, alt=alt)


_TEMPLATE: dict[str, Any] = {"layout": {"hovermode": "closest"}}
