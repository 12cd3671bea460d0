"""Line charts of sensitivity and comparison."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from opapr_core.analysis.sensitivity import Sweep
from opapr_core.report import palette
from opapr_core.report.table import WEIGHT, Table
from opapr_core.study.fields import Floats, Ints
from opapr_core.ui.analyst.charts.layout import LEGEND, draw, legend_height
from opapr_core.ui.kit.figures import Trace, label

_DASHES = "solid", "dash", "dot", "dashdot"
_MOST_LINES = 20
_ROWS_READ_OUT = 11


def _lines(x: Sequence[float], names: Sequence[str], rows: Floats, mode: str = "lines") -> list[Trace]:
    return [
        {
            "type": "scatter",
            "mode": mode,
            "name": label(name, 24),
            "showlegend": n < palette.NAMED,
            "x": list(x),
            "y": [None if np.isnan(value) else round(value, 6) for value in row.tolist()],
            "line": {"color": palette.colour(n), "width": 2.2 if n < palette.NAMED else 0.8},
            "hovertemplate": f"{label(name, 60)}<br>%{{x:.4g}}: %{{y:.6f}}<extra></extra>",
        }
        for n, (name, row) in enumerate(zip(names, rows, strict=True))
    ]


def _show(traces: Sequence[Trace], layout: dict[str, Any], table: Table, key: str) -> None:
    """The table's first heading names the horizontal axis."""
    axes = {
        "xaxis": layout.get("xaxis", {}) | {"title": {"text": table.headings[0], "standoff": 8}, "automargin": True},
        "yaxis": {"title": {"text": "Weight"}},
    }
    height = 340 + legend_height(table.headings[1 : 1 + palette.NAMED])
    draw(traces, layout | axes | LEGEND, table, key, height)


def _table(title: str, across: str, x: Sequence[float], names: Sequence[str], rows: Floats) -> Table:
    """Evenly spaced points of the lines, few enough to be read aloud."""
    points = np.unique(np.linspace(0, len(x) - 1, _ROWS_READ_OUT).round().astype(int))
    columns = [(across, ".4g"), *((name, WEIGHT) for name in names)]
    return Table(title, columns, [(x[n], *rows[:, n].tolist()) for n in points])


def _rule(x: float, top: float, **line: object) -> dict[str, object]:
    return {"type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": top, "line": line}


def sweep(found: Sweep, order: Ints, now: float | None, key: str) -> None:
    """The first alternatives' weights as a setting changes.

    A tall line marks a change of leader, a tick any other change of order, and a dashed line the value `now`.
    """
    shown = order[:_MOST_LINES].tolist()
    names, weights = [found.study.alternative_names[k] for k in shown], found.weights.to_numpy().T[shown]
    marks = [
        _rule(change.at, 1, color=palette.RED, width=1.5)
        if change.leaders
        else _rule(change.at, 0.04, color=palette.GREY)
        for change in found.changes
    ]
    marks += [] if now is None else [_rule(now, 1, color=palette.GREY, dash="dash", width=1.5)]
    across = found.setting.removeprefix("the ").capitalize() if len(found.setting) > 1 else found.setting
    table = _table(f"The weights as {found.setting} changes", across, found.values, names, weights)
    _show(_lines(found.values, names, weights), {"shapes": marks}, table, key)


def by_rank(methods: Sequence[str], weights: Floats) -> None:
    """A line for each method (rows of `weights`), over the ranks (columns)."""
    ranks = list(range(1, weights.shape[1] + 1))
    traces = _lines(ranks, methods, weights, "lines+markers")
    for n, trace in enumerate(traces):  # methods often coincide, and dashes let one show through another
        trace["line"]["dash"] = _DASHES[n % len(_DASHES)]
    table = _table("Weight by rank, for each method", "Rank", ranks, methods, weights)
    _show(traces, {"xaxis": {"dtick": -(-len(ranks) // 15)}}, table, "by-rank")
