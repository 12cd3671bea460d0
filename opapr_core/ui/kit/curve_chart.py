"""The worst-case curve and its band, with names on the axis."""

from collections.abc import Sequence

from opapr_core.elicitation.curves import Utility
from opapr_core.report import palette
from opapr_core.study.fields import Floats
from opapr_core.study.ladder import Ladder
from opapr_core.study.words import listed
from opapr_core.ui.kit import figures
from opapr_core.ui.kit.figures import Trace, label

_MOST_TICKS = 16
_BAND = "rgba(86,180,233,0.4)"
_KEYS = (
    ("Still possible", f"background:{_BAND}"),
    ("Worst-case curve", f"background:{palette.LINE};height:3px"),
    ("Before the last answer", f"border-top:2px dotted {palette.ORANGE};height:0"),
)


def _points(curve: Floats) -> list[float]:
    return [round(100 * value, 1) for value in curve.tolist()]


def _band(lower: Floats, upper: Floats, fill: str, line: dict[str, object]) -> Trace:
    levels = list(range(len(lower)))
    outline = {"x": levels + levels[::-1], "y": _points(upper) + _points(lower)[::-1], "fill": "toself"}
    return {
        "type": "scatter",
        "mode": "lines",
        "fillcolor": fill,
        "line": line,
        "hoverinfo": "skip",
        **outline,
    }


def _tick(names: Sequence[str]) -> str:
    """Tied alternatives go by the first, with a count of the others."""
    return label(names[0], 24) + (f" +{len(names) - 1}" if len(names) > 1 else "")


def curve_chart(now: Utility, before: Utility | None, ladder: Ladder, key: str, height: int = 340) -> None:
    """`before` is the same curve without the last answer."""
    levels, holders = range(len(now.worst)), ladder.holders
    names = ["Useless", *(listed(holders.get(level, ()), "=") for level in levels[1:])]
    lower, upper = _points(now.lower), _points(now.upper)
    traces = [
        _band(now.lower, now.upper, _BAND, {"width": 0}),
        {
            "type": "scatter",
            "mode": "lines+markers" if len(levels) < 30 else "lines",
            "x": list(levels),
            "y": _points(now.worst),
            "line": {"color": palette.LINE, "width": 3},
            "hovertext": [f"{label(names[x], 90)}<br>worth {lower[x]:g} to {upper[x]:g}" for x in levels],
            "hoverinfo": "text",
        },
    ]
    if before:
        line = {"color": palette.ORANGE, "width": 1.5, "dash": "dot"}
        traces.insert(1, _band(before.lower, before.upper, "rgba(0,0,0,0)", line))
    held = [level for level in levels if names[level]]
    ticks = held[:: -len(held) // _MOST_TICKS]  # thinned from the top down, so that the best is always named
    across = {"tickvals": ticks, "ticktext": [_tick(holders[x]) if x else names[0] for x in ticks], "tickangle": -45}
    slant = round(0.72 * figures.room_for(across))
    layout = {
        "xaxis": across | {"range": [-0.02 * levels[-1], 1.03 * levels[-1]]},
        "yaxis": {"range": [-2, 104], "title": {"text": "Worth, from 0 to 100"}},
        "margin": {"l": max(54, slant - 25), "b": slant + 14},
    }
    figures.legend(_KEYS[: len(traces)])
    figures.show(traces, layout, height, key, "The worst-case curve, inside the band of curves that fit the answers")
