"""Line charts of sensitivity and comparison."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from opapr_core.analysis.sensitivity import Sweep
from opapr_core.report import palette
from opapr_core.study.fields import Floats
from opapr_core.ui.kit import figures
from opapr_core.ui.kit.figures import Trace, label

_DASHES = "solid", "dash", "dot", "dashdot"


def _lines(x: Sequence[float], names: Sequence[str], rows: Floats, mode: str = "lines") -> list[Trace]:
    return [
        {
            "type": "scatter",
            "mode": mode,
            "x": list(x),
            "y": [None if np.isnan(value) else round(value, 6) for value in row.tolist()],
            "line": {"color": palette.colour(n), "width": 2.2 if n < palette.NAMED else 0.8},
            "hovertemplate": f"{label(name, 60)}<br>%{{x:.4g}}: %{{y:.4f}}<extra></extra>",
        }
        for n, (name, row) in enumerate(zip(names, rows, strict=True))
    ]


def _layout(across: str) -> dict[str, Any]:
    return {"xaxis": {"title": {"text": across}}, "yaxis": {"title": {"text": "Weight"}}}


def _rule(x: float, top: float, **line: object) -> dict[str, object]:
    return {"type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": top, "line": line}


def sweep(found: Sweep, order: Sequence[int], now: float | None, key: str) -> None:
    """A tall line marks a change of leader, a tick any other change of order, and a dashed line the present value."""
    names = [found.study.alternative_names[k] for k in order]
    marks = [
        _rule(change.at, 1, color=palette.RED, width=1.5)
        if change.leaders
        else _rule(change.at, 0.04, color=palette.GREY)
        for change in found.changes
    ]
    marks += [] if now is None else [_rule(now, 1, color=palette.GREY, dash="dash", width=1.5)]
    traces = _lines(found.values, names, found.weights.to_numpy().T[list(order)])
    across = found.setting.removeprefix("the ").capitalize() if len(found.setting) > 1 else found.setting
    figures.show(traces, _layout(across) | {"shapes": marks}, key=key, height=400, alt=found.finding, table=None)


def by_rank(methods: Sequence[str], weights: Floats) -> None:
    ranks = list(range(1, weights.shape[1] + 1))
    traces = _lines(ranks, methods, weights, "lines+markers")
    for n, trace in enumerate(traces):  # methods often coincide, and dashes let one show through another
        trace["line"]["dash"] = _DASHES[n % len(_DASHES)]
    layout = _layout("Rank")
    layout["xaxis"]["dtick"] = -(-len(ranks) // 15)
    figures.show(traces, layout, key="by-rank", height=380, alt="Weight by rank, for each method", table=None)
