"""Charts of weights."""

from collections.abc import Mapping, Sequence

import streamlit as st

from opapr_core.analysis.certainty import Certificate
from opapr_core.report import palette, weight_tables
from opapr_core.study.fields import Floats
from opapr_core.ui.kit import figures
from opapr_core.ui.kit.figures import Trace, label
from opapr_core.weights.result import Result

_HEAT = {  # opaque, so that Plotly can pick a text colour that shows on each cell
    "light": [[0, "#EEF6FC"], [0.25, "#9AD2F2"], [1, palette.BLUE]],
    "dark": [[0, "#1E282F"], [0.25, "#1F4A63"], [1, palette.LINE]],
}


def _bars(names: Sequence[str], values: Sequence[float], colour: object, prefix: str = "") -> Trace:
    hover = [f"{prefix}{label(name, 80)}: {value:.4f}" for name, value in zip(names, values, strict=True)]
    places = {"x": [round(value, 7) for value in values], "y": list(range(len(names))), "orientation": "h"}
    return {"type": "bar", "marker": {"color": colour}, "hovertext": hover, "hoverinfo": "text", **places}


def _with_values(names: Sequence[str], values: Sequence[float]) -> dict[str, object]:
    """The weights are printed on a second axis, in a column where no range can run over them."""
    column = {"ticktext": [f"{value:.4f}" for value in values], "side": "right", "overlaying": "y", "fixedrange": True}
    axis = figures.names_axis(names)
    return {"yaxis": axis, "yaxis2": axis | column, "xaxis": {"rangemode": "nonnegative"}, "margin": {"r": 52}}


_SECOND_AXIS: Trace = {"type": "scatter", "x": [0], "y": [0], "yaxis": "y2", "opacity": 0, "hoverinfo": "skip"}


def weights(names: Sequence[str], values: Sequence[float], key: str, what: str) -> None:
    traces = [_bars(names, values, palette.SKY), _SECOND_AXIS]
    figures.show(traces, _with_values(names, values), 44 + figures.rows_height(names), key, f"Weights of the {what}")


def alternatives(result: Result, certificate: Certificate | None) -> None:
    order = result.order.tolist()
    names, values = [result.study.alternative_names[k] for k in order], result.totals[order].tolist()
    bars = _bars(names, values, [palette.ORANGE if result.places[k] == 1 else palette.SKY for k in order])
    layout = _with_values(names, values)
    if certificate:
        spans = [certificate.ranges[name] for name in names]
        bars["error_x"] = {
            "array": [greatest - value for value, (_, greatest) in zip(values, spans, strict=True)],
            "arrayminus": [value - least for value, (least, _) in zip(values, spans, strict=True)],
            "color": "#6B6B6B",
            "thickness": 2,
        }
        bars["hovertext"] = [
            f"{text}<br>from {a:.4f} to {b:.4f}" for text, (a, b) in zip(bars["hovertext"], spans, strict=True)
        ]
    height = 50 + figures.rows_height(names, 32 if len(names) <= 12 else 22)
    figures.show([bars, _SECOND_AXIS], layout, height, "alternatives", "Weights of the alternatives, best first")


def series(names: Sequence[str], values: Mapping[str, Floats], mode: str, key: str, alt: str) -> None:
    """Several bars for each name: side by side (`group`) or end to end (`stack`)."""
    traces = [
        _bars(names, row.tolist(), palette.colour(n), f"{label(title, 60)}<br>")
        for n, (title, row) in enumerate(values.items())
    ]
    layout = {"yaxis": figures.names_axis(names), "barmode": mode}
    figures.colour_legend(list(values))
    row_height = 27 if mode == "stack" else 12 * len(values) + 6
    figures.show(traces, layout, 50 + figures.rows_height(names, row_height), key, alt)


def contributions(result: Result) -> None:
    labels, parts = weight_tables.main_contributions(result)
    names = [result.study.alternative_names[k] for k in result.order]
    alt = "Each alternative's weight, split by attribute"
    series(names, dict(zip(labels, parts, strict=True)), "stack", "contributions", alt)


def grid(
    rows: Sequence[str], columns: Sequence[str], values: Floats, text: list[list[str]], key: str, alt: str
) -> None:
    """A heat map of values from 0 to 1. Its cells are written in while there is room."""
    hover = [
        [f"{label(row, 50)}<br>{label(column, 50)}: {cell}" for column, cell in zip(columns, line, strict=True)]
        for row, line in zip(rows, text, strict=True)
    ]
    trace = {
        "type": "heatmap",
        "z": values.round(4).tolist(),
        "zmin": 0,
        "zmax": 1,
        "colorscale": _HEAT["dark" if st.context.theme.type == "dark" else "light"],
        "showscale": False,
        "xgap": 1,
        "ygap": 1,
        "hovertext": hover,
        "hoverinfo": "text",
    }
    if len(columns) <= 15:
        trace |= {"text": text, "texttemplate": "%{text}"}
    across = figures.names_axis(columns) | {"range": [-0.5, len(columns) - 0.5], "side": "top"}
    slanted = max(map(len, columns)) > 3
    top = figures.room_for(across) if slanted else 24
    across |= {"tickangle": -90 if slanted else 0}
    every = -(-len(columns) // (50 if slanted else 20))
    across |= {name: across[name][::every] for name in ("tickvals", "ticktext")}
    layout = {"xaxis": across, "yaxis": figures.names_axis(rows), "margin": {"t": top, "b": 8}}
    figures.show([trace], layout, top + 8 + figures.rows_height(rows, 27 if len(rows) <= 30 else 16), key, alt)
