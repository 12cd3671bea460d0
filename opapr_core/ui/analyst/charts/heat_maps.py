"""Square heat maps, with a row for each alternative."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from opapr_core.report.table import Table
from opapr_core.study.fields import Floats
from opapr_core.ui.analyst.charts.layout import draw, row_height, rows_layout
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.figures import Trace, label
from opapr_core.words.phrases import ordinal

_MOST = 30
"""A larger map is cut to its first rows and columns."""
_MOST_WITH_TEXT = 10
_SHADES = [[0, "rgba(31,131,190,0.05)"], [1, "rgba(31,131,190,0.45)"]]
"""Translucent, and light enough for the text of either theme."""


def _show(table: Table, values: Floats, ticks: Sequence[str], marks: Callable[[float], str], key: str) -> None:
    """`table` says each cell in words. `ticks` head the columns, and `marks` gives the text inside a cell."""
    count = min(len(values), _MOST)
    shown = Table(table.title, table.columns[: 1 + count], [row[: 1 + count] for row in table.rows[:count]])
    names, shades = [str(row[0]) for row in shown.rows], values[:count, :count].round(6).tolist()
    headings = [label(heading, 60) for heading in shown.headings[1:]]
    hover = [
        [f"{label(name, 60)}<br>{heading}: {cell}" for heading, cell in zip(headings, cells, strict=True)]
        for name, *cells in shown.cells
    ]
    shading: Trace = {"type": "heatmap", "z": shades, "zmin": 0, "zmax": 1, "colorscale": _SHADES, "showscale": False}
    traces: list[Trace] = [shading | {"xgap": 1, "ygap": 1, "hovertext": hover, "hoverinfo": "text"}]
    if count <= _MOST_WITH_TEXT:  # a heat map's own text takes its colour from the shade, and ignores the theme
        at = [(x, y, marks(value)) for y, row in enumerate(shades) for x, value in enumerate(row)]
        x, y, text = zip(*at, strict=True)
        traces.append({"type": "scatter", "mode": "text", "x": x, "y": y, "text": text, "hoverinfo": "skip"})
    step = -(-count // _MOST_WITH_TEXT)
    across: dict[str, Any] = {
        "side": "top",
        "tickvals": list(range(0, count, step)),
        "ticktext": list(ticks[:count:step]),
    }
    across |= {"range": [-0.5, count - 0.5], "tickangle": 0, "ticks": ""}
    layout, height = rows_layout(names, top=52) | {"xaxis": across}, row_height(names) * count + 56
    draw(traces, layout, shown, key, height)
    if len(values) > count:
        markup.note(f"The first {count} of {len(values)} are shown.")


def places(names: Sequence[str], shares: Floats) -> None:
    """The share of the draws in which each name (rows) takes each place."""

    def mark(share: float) -> str:
        return "" if share < 0.01 else "100" if share == 1 else str(min(round(100 * share), 99))

    headings = [ordinal(n + 1) for n in range(len(names))]
    rows = [(name, *row) for name, row in zip(names, shares.tolist(), strict=True)]
    table = Table("How often each takes each place", [("Name", ""), *((place, ".1%") for place in headings)], rows)
    _show(table, shares, headings, mark, "places")


def pairs(names: Sequence[str], stays_ahead: Floats) -> None:
    """A shaded cell where the row cannot fall behind the column. Columns go by the rows' numbers, to fit a phone."""
    numbers = [str(n + 1) for n in range(len(names))]
    titles = [f"{number}. {name}" for number, name in zip(numbers, names, strict=True)]
    words = np.where(np.eye(len(names)), "itself", np.where(stays_ahead, "cannot fall behind", "can fall behind"))
    rows = [(title, *row) for title, row in zip(titles, words.tolist(), strict=True)]
    table = Table("Every pair", [("Name", ""), *((f"Against {title}", "") for title in titles)], rows)
    _show(table, stays_ahead, numbers, lambda value: "✓" if value else "", "pairs")
