"""The worst-case curve and its band as a Plotly chart, with names or values on the axis."""

from collections.abc import Sequence
from typing import Any, NamedTuple
from unicodedata import east_asian_width

from opapr_core.elicitation.curves import Utility
from opapr_core.report import palette
from opapr_core.report.table import Table
from opapr_core.study.descriptions import option
from opapr_core.study.fields import Floats
from opapr_core.study.ranked_scale import RankedScale
from opapr_core.ui.kit import figures
from opapr_core.words.language import _, isolated, local_number

_LEAST_GAP = 0.065
"""Between two labels, as a share of the axis."""
_LONGEST_LABEL = 20
_PIXELS_PER_LETTER = 4.6
"""How far each letter of a slanted label reaches down."""
_MOST_MARKERS = 30
_BAND_COLOUR = "rgba(86,180,233,0.4)"


class CurveFigure(NamedTuple):
    """Plotly's traces and layout, and the same numbers for screen readers."""

    traces: list[figures.Trace]
    layout: dict[str, Any]
    table: Table


def _points(curve: Floats) -> list[float]:
    return [round(100 * score, 1) for score in curve.tolist()]


def _tick_label(level: int, ranked_scale: RankedScale) -> str:
    """Return a level's label. Tied alternatives go by the first, with a count of the others."""
    if ranked_scale.values:
        return option(level, ranked_scale)
    if level == 0:
        return ranked_scale.attribute.useless_description or _("Worth nothing")
    first, *others = ranked_scale.holders[level]
    return f"{isolated(first)} +{len(others)}" if others else first


def _labelled_levels(held: Sequence[int], marks: Sequence[float]) -> list[int]:
    """Return those of the levels `held`, best first, that have room for a label. Level 0 always has one."""
    kept: list[int] = []
    for level in held:
        if not kept or min(marks[kept[-1]] - marks[level], marks[level]) >= _LEAST_GAP * marks[-1]:
            kept.append(level)
    return [*kept, 0]


def _span(low: float, high: float) -> str:
    return local_number(f"{low:g}") if low == high else _("{low:g} to {high:g}", low=low, high=high)


def _scores_table(now: Utility, held: Sequence[int], ranked_scale: RankedScale) -> Table:
    worst, lower, upper = map(_points, (now.worst, now.lower, now.upper))
    rows = [
        [
            option(level, ranked_scale),
            local_number(f"{worst[level]:g}"),
            _span(lower[level], upper[level]),
        ]
        for level in held
    ]
    headings = _("Option"), _("Most cautious (worst case)"), _("Still possible")
    return Table(_("Scores out of 100"), [(heading, "") for heading in headings], rows)


def _outline(marks: Sequence[float], curves: Utility) -> figures.Trace:
    """Trace the edge of a band: along its top, and back along its foot."""
    scores = _points(curves.upper) + _points(curves.lower)[::-1]
    return {"x": [*marks, *reversed(marks)], "y": scores, "mode": "lines", "hoverinfo": "skip"}


def _traces(
    now: Utility, before: Utility | None, marks: Sequence[float], held: Sequence[int], table: Table
) -> list[figures.Trace]:
    line_name, band_name = table.headings[1:]
    band = {"name": isolated(band_name), "fill": "toself", "fillcolor": _BAND_COLOUR, "line": {"width": 0}}
    traces = [_outline(marks, now) | band]
    if before:
        dotted = {"color": palette.ORANGE, "width": 1.5, "dash": "dot"}
        traces.append(_outline(marks, before) | {"name": isolated(_("Before your last answer")), "line": dotted})
    hovers = {
        level: "<br>".join(map(isolated, (figures.label(name, 60), f"{line_name}: {score}", f"{band_name}: {span}")))
        for level, (name, score, span) in zip(held, table.cells, strict=True)
    }
    marker_size = 8 if len(held) <= _MOST_MARKERS else 0
    line = {
        "name": isolated(line_name),
        "x": marks,
        "y": _points(now.worst),
        "mode": "lines+markers",
        "line": {"color": palette.LINE, "width": 3},
        "marker": {"size": [marker_size if level in hovers else 0 for level in range(len(marks))], "opacity": 1},
        "hovertext": [hovers.get(level, "") for level in range(len(marks))],
        "hoverinfo": "text",
    }
    return [*traces, line]


def _letters_wide(label: str) -> int:
    """Return the width of a label as it is shown. A Chinese character is as wide as two letters."""
    return sum(2 if east_asian_width(letter) in "WF" else 1 for letter in figures.shortened(label, _LONGEST_LABEL))


def _layout(labels: dict[float, str]) -> dict[str, Any]:
    slant = round(_PIXELS_PER_LETTER * max(map(_letters_wide, labels.values())))
    ticks = {"tickvals": list(labels), "ticktext": [figures.label(text, _LONGEST_LABEL) for text in labels.values()]}
    return {
        # Plotly would hide the last label where it reckons, wrongly for a slanted one, that it passes the chart's edge.
        "xaxis": ticks | {"tickangle": -50, "ticklabeloverflow": "allow"},
        "yaxis": {"range": [0, 104], "dtick": 25},
        "margin": {"l": 56, "r": 10, "t": 28, "b": 28 + slant, "pad": 4},
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemclick": False},
    }


def curve_figure(now: Utility, before: Utility | None, ranked_scale: RankedScale) -> CurveFigure:
    """Describe one curve with its band, in the current language. The band of `before`, if given, is dotted."""
    marks = ranked_scale.scale.marks
    held = [level for level in reversed(list(ranked_scale.holders)) if level]
    table = _scores_table(now, held, ranked_scale)
    labels = {marks[level]: _tick_label(level, ranked_scale) for level in _labelled_levels(held, marks)}
    return CurveFigure(_traces(now, before, marks, held, table), _layout(labels), table)
