"""Heat maps."""

from collections.abc import Sequence

import streamlit as st

from opapr_core.report import palette, wording
from opapr_core.study.fields import Floats
from opapr_core.ui.kit import figures
from opapr_core.ui.kit.figures import label

_HEAT = {  # opaque, so that Plotly can pick a text colour that shows on each cell
    "light": [[0, "#EEF6FC"], [0.25, "#9AD2F2"], [1, palette.BLUE]],
    "dark": [[0, "#1E282F"], [0.25, "#1F4A63"], [1, palette.LINE]],
}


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


def places(names: Sequence[str], chances: Floats, key: str) -> None:
    """The sampled chance of each name (rows) taking each place. One under 1% is left blank."""
    text = [[wording.chance(share).replace("over ", ">") if share >= 0.01 else "" for share in row] for row in chances]
    columns = [str(place) for place in range(1, len(names) + 1)]
    grid(names, columns, chances, text, key, "How often each takes each place")
