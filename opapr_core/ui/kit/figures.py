"""What the Plotly charts share: plain figures without validation, and labels that stay text."""

from collections.abc import Sequence
from html import escape
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from opapr_core.report import palette
from opapr_core.ui.kit import markup

Trace = dict[str, Any]
_TEMPLATE = {"layout": {"hovermode": "closest"}}
"""In place of Plotly's own, which is large and would be sent with every chart."""
_MARGIN = {"l": 66, "r": 14, "t": 8, "b": 52, "pad": 4}
"""Room for the axes' numbers and titles. Plotly can measure it, but then draws every chart twice."""


def label(text: str, most: int = 200) -> str:
    """Plotly reads HTML in labels. A long name is cut in the middle, since names often differ at the end."""
    short = text if len(text) <= most else f"{text[: most - 7]}…{text[-6:]}"
    return escape(short, quote=False).replace("%{", "%&#123;")


def colour_legend(names: Sequence[str]) -> None:
    """Plotly's own legend would squeeze the chart on a phone."""
    named = [*names[: palette.NAMED], "The others"] if len(names) > palette.NAMED + 1 else names
    keys = (
        f'<span><i style="background:{palette.colour(n)}"></i><bdi>{escape(name)}</bdi></span>'
        for n, name in enumerate(named)
    )
    markup.html("".join(keys), "opa-legend")


def show(traces: Sequence[Trace], layout: dict[str, Any], height: int, key: str, alt: str) -> None:
    """`alt` is read out in place of the chart."""
    axes = {name: {"fixedrange": True, "automargin": False, **layout.get(name, {})} for name in ("xaxis", "yaxis")}
    base = {"showlegend": False, "dragmode": False, "template": _TEMPLATE}
    figure = go.Figure({"data": list(traces), "layout": base | layout | axes | {"margin": _MARGIN}}, _validate=False)
    st.plotly_chart(figure, height=height, key=key, config={"displayModeBar": False}, alt=alt)
