"""What the Plotly charts share: plain figures without validation, and labels that stay text."""

import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from html import escape, unescape
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from opapr_core.report import palette
from opapr_core.ui.kit import markup

Trace = dict[str, Any]
_TEMPLATE = {"layout": {"hovermode": "closest"}}
"""In place of Plotly's own, which is large and would be sent with every chart."""


def label(text: str, most: int = 200) -> str:
    """Plotly reads HTML in labels. A long name is cut in the middle, since names often differ at the end."""
    short = text if len(text) <= most else f"{text[: most - 7]}…{text[-6:]}"
    return escape(short, quote=False).replace("%{", "%&#123;")


def wrapped(text: str, width: int = 24) -> str:
    """A label on one line or two."""
    first = textwrap.wrap(text, width)[0] if len(text) > width + 2 else text
    return "<br>".join(label(line, width + 2) for line in (first, text.strip()[len(first.strip()) :].strip()) if line)


def names_axis(names: Sequence[str]) -> dict[str, Any]:
    """An axis for positions 0, 1, 2... from the top. Names are only its labels, so 007 is never read as a number."""
    ticks = {"tickvals": list(range(len(names))), "ticktext": [wrapped(name) for name in names]}
    return {**ticks, "range": [len(names) - 0.5, -0.5], "showgrid": False, "zeroline": False}


def rows_height(names: Sequence[str], row: int = 27) -> int:
    """Pixels for a row for each name, with room for labels on two lines."""
    return len(names) * (max(row, 33) if any("<br>" in wrapped(name) for name in names) else row)


def legend(entries: Iterable[tuple[str, str]]) -> None:
    """Names with the CSS of their swatches. Plotly's own legend would squeeze the chart on a phone."""
    keys = "".join(f'<span><i style="{style}"></i><bdi>{escape(name)}</bdi></span>' for name, style in entries)
    markup.html(keys, "opa-legend")


def colour_legend(names: Sequence[str]) -> None:
    named = [*names[: palette.NAMED], "The others"] if len(names) > palette.NAMED + 1 else names
    legend((name, f"background:{palette.colour(n)}") for n, name in enumerate(named))


def room_for(axis: dict[str, Any]) -> int:
    """Pixels for an axis's longest label. Plotly can measure it, but then draws every chart twice."""
    texts = [unescape(line) for text in axis.get("ticktext", ["0.000"]) for line in text.split("<br>")]
    return 12 + round(max(sum(map(_pixels, text)) for text in texts))


def _pixels(letter: str) -> float:
    if unicodedata.east_asian_width(letter) in "WF":
        return 12
    if letter in " .,iljtfrI":
        return 3.7
    return 10 if letter in "mwMW" else 7.5 if letter.isupper() or not letter.isascii() else 6.4


def show(traces: Sequence[Trace], layout: dict[str, Any], height: int, key: str, alt: str) -> None:
    """`alt` is read out in place of the chart."""
    axes = {name: {"fixedrange": True, "automargin": False, **layout.get(name, {})} for name in ("xaxis", "yaxis")}
    left, bottom = (24 * ("title" in axes[name]) for name in ("yaxis", "xaxis"))
    margin = {
        "l": room_for(axes["yaxis"]) + left,
        "r": 14,
        "t": 8,
        "b": 28 + bottom,
        "pad": 4,
        **layout.get("margin", {}),
    }
    base = {"showlegend": False, "dragmode": False, "template": _TEMPLATE}
    figure = go.Figure({"data": list(traces), "layout": base | layout | axes | {"margin": margin}}, _validate=False)
    st.plotly_chart(figure, height=height, key=key, config={"displayModeBar": False}, alt=alt)
