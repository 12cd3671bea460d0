"""Charts as Plotly's traces and layout, for the pages and for `.plot()`."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from html import escape
from typing import Any, NamedTuple

from opapr_core.report import palette
from opapr_core.report.charts import Bars, Figure, GroupBars, HeatMap, Lines, Panels, Rule, StackedBars
from opapr_core.report.renderers.short_names import on_two_lines, shortened
from opapr_core.report.table import SHARE, WEIGHT, Table
from opapr_core.words.language import isolated

Trace = dict[str, Any]

_LETTER_WIDTH = 7
"""In pixels, about."""
_MORE_DIGITS = {WEIGHT: ".6f", f"+{WEIGHT}": "+.6f", SHARE: ".2%"}
_MOST_CELLS_WITH_TEXT = 10
_SHADES = [[0, "rgba(31,131,190,0.05)"], [1, "rgba(31,131,190,0.45)"]]
"""Translucent, and light enough for the text of either theme."""
_DASHES = "solid", "dash", "dot", "dashdot"
_RULES = {
    "setting": {"y1": 1, "line": {"color": palette.GREY, "dash": "dash", "width": 1.5}},
    "leader": {"y1": 1, "line": {"color": palette.RED, "width": 1.5}},
    "order": {"y1": 0.04, "line": {"color": palette.GREY}},
}
_UNDER_THE_CHART = {"xref": "container", "x": 0, "yref": "container", "y": 0, "yanchor": "bottom"}
_LEGEND = {"showlegend": True, "legend": {"orientation": "h", "traceorder": "normal", **_UNDER_THE_CHART}}
_PLOT_HEIGHT, _PANEL_GAP = 260, 110


class Drawing(NamedTuple):
    """What Plotly needs, as JSON data, with the height in pixels."""

    traces: list[Trace]
    layout: dict[str, Any]
    height: int


def label(text: str, most: int = 200) -> str:
    """Shorten users' text and make it safe for a Plotly label, which reads HTML and %{templates}."""
    return escape(isolated(shortened(text, most)), quote=False).replace("%{", "%&#123;")


def _rounded(values: Iterable[Any], digits: int = 10) -> list[float | None]:
    """Round away the noise, since a chart is redrawn if any digit of it changes."""
    return [None if value is None else round(value, digits) for value in values]


def _legend_height(names: Sequence[str]) -> int:
    """Allow for two names to a line, as on a phone."""
    return 10 + 20 * -(-len(names) // 2)


def _rows(names: Sequence[str], **margins: int) -> tuple[dict[str, Any], int]:
    """Lay out rows 0, 1, 2… down the chart under these names, and give the height that they need.

    Rows go by number, so that Plotly never takes a name for a number or a date, or merges two that look alike.
    """
    lines = [on_two_lines(name) for name in names]
    axis = {
        "tickvals": list(range(len(names))),
        "ticktext": ["<br>".join(map(label, name)) for name in lines],
        "tickfont": {"size": 13},
        "range": [len(names) - 0.5, -0.5],
        "showgrid": False,
        "ticks": "",
        "automargin": True,  # for letters that are wider than allowed for
    }
    left = 16 + _LETTER_WIDTH * max(len(line) for name in lines for line in name)
    margin = {"l": left, "r": 10, "t": 28, "b": 4, "pad": 4} | margins
    return {"yaxis": axis, "margin": margin}, len(names) * (38 if max(map(len, lines)) > 1 else 28) + margin["t"] + 4


def _hover_texts(table: Table) -> list[str]:
    """Give each row's name and its other cells, with more digits."""
    exact = replace(table, columns=[(heading, _MORE_DIGITS.get(spec, spec)) for heading, spec in table.columns])
    headings, at = [label(heading, 40) for heading in table.headings], table.name_column
    return [
        "<br>".join(
            [
                label(row[at], 60),
                *(f"{headings[x]}: {label(cell, 60)}" for x, cell in enumerate(row) if cell and x != at),
            ]
        )
        for row in exact.cells
    ]


def _bar_trace(values: Sequence[float], colour: str | Sequence[str], table: Table) -> Trace:
    return {
        "type": "bar",
        "orientation": "h",
        "x": _rounded(values),
        "y": list(range(len(values))),
        "marker": {"color": colour},
        "hovertext": _hover_texts(table),
        "hoverinfo": "text",
    }


def _captioned(
    traces: list[Trace], names: Sequence[str], ends: Sequence[float], texts: Sequence[str], extent: Sequence[float]
) -> Drawing:
    """Add a text after the end of each row of bars, in place of an axis."""
    captions = {
        "type": "scatter",
        "mode": "text",
        "x": _rounded(ends),
        "y": list(range(len(ends))),
        "text": [f"\N{NO-BREAK SPACE} {label(text)}" for text in texts],
        "textposition": "middle right",
        "textfont": {"size": 13},
        "cliponaxis": False,
        "hoverinfo": "skip",
        "showlegend": False,
    }
    layout, height = _rows(names, r=14 + _LETTER_WIDTH * max(map(len, texts)))
    across = {"visible": False, "range": _rounded(extent)}
    return Drawing([*traces, captions], layout | {"xaxis": across, "bargap": 0.28}, height)


def _single_bars(chart: Bars) -> Drawing:
    bars = chart.bars
    names, values, texts, colours, spans, is_group = zip(*bars, strict=True)
    trace, ends = _bar_trace(values, list(colours), chart.shown), [max(value, 0) for value in values]
    if chart.between:
        trace["error_x"] = {
            "array": _rounded(high - value for value, (_, high) in zip(values, spans, strict=True)),
            "arrayminus": _rounded(value - low for value, (low, _) in zip(values, spans, strict=True)),
            "color": palette.RANGE,
            "thickness": 2,
            "width": 4,
        }
        ends = [chart.extent(bars)[1]] * len(bars)  # after a range's end, a caption would read as that end's value
    drawing = _captioned([trace], names, ends, texts, chart.extent(bars))
    if isinstance(chart, GroupBars):
        axis = drawing.layout["yaxis"]
        trace["marker"]["opacity"] = [1 if flag else 0.5 for flag in is_group]
        axis["ticktext"] = [f"<b>{tick}</b>" if is_group[y] else tick for y, tick in enumerate(axis["ticktext"])]
    return drawing


def _series(table: Table) -> list[Trace]:
    """Give a trace of bars for each column of numbers."""
    return [
        _bar_trace(table.column(x), palette.colour(x - 1), table.only([0, x])) | {"name": label(heading, 24)}
        for x, heading in enumerate(table.headings[1:], 1)
    ]


def _stacked_bars(chart: StackedBars) -> Drawing:
    table, totals = chart.shown, chart.totals
    traces, layout, height = _captioned(_series(table), table.names, totals, chart.captions, (0, max(*totals, 1e-9)))
    return Drawing(traces, layout | _LEGEND | {"barmode": "stack"}, height + _legend_height(table.headings[1:]))


def _side_by_side_bars(table: Table) -> Drawing:
    layout = _rows(table.names, b=30)[0] | _LEGEND | {"barmode": "group"}
    height = max(42, 14 * (len(table.columns) - 1)) * len(table.rows) + 58 + _legend_height(table.headings[1:])
    return Drawing(_series(table), layout | {"xaxis": {"automargin": True, "showgrid": True}}, height)


def _heat_map(chart: HeatMap) -> Drawing:
    table = chart.shown
    (names, ticks), headings = chart.labels(table), [label(heading, 60) for heading in table.headings[1:]]
    hover = [
        [f"{label(name, 60)}<br>{heading}: {cell}" for heading, cell in zip(headings, cells, strict=True)]
        for name, *cells in table.cells
    ]
    shading = {"type": "heatmap", "z": [_rounded(row, 6) for row in chart.shades(table)], "zmin": 0, "zmax": 1}
    looks = {"colorscale": _SHADES, "showscale": False, "xgap": 1, "ygap": 1}
    traces: list[Trace] = [shading | looks | {"hovertext": hover, "hoverinfo": "text"}]
    if len(ticks) <= _MOST_CELLS_WITH_TEXT:  # a heat map's own text ignores the theme
        marks = [(x, y, chart.mark(value)) for y, row in enumerate(table.rows) for x, value in enumerate(row[1:])]
        x, y, text = zip(*marks, strict=True)
        traces.append({"type": "scatter", "mode": "text", "x": x, "y": y, "text": text, "hoverinfo": "skip"})
    step = -(-len(ticks) // _MOST_CELLS_WITH_TEXT)
    labels = {"tickvals": list(range(0, len(ticks), step)), "ticktext": list(map(label, ticks[::step]))}
    layout, height = _rows(names, t=52)
    across = labels | {"side": "top", "range": [-0.5, len(ticks) - 0.5], "tickangle": 0, "ticks": ""}
    return Drawing(traces, layout | {"xaxis": across}, height)


def _line_traces(chart: Lines, names: Sequence[str]) -> list[Trace]:
    """Draw the band and the lines, each in the colour of its position in `names`."""
    x, traces = chart.table.column(0), []
    if chart.band:
        low, high = (_rounded(chart.table.column(heading), 6) for heading in chart.band)
        edge = {"type": "scatter", "mode": "lines", "x": x + x[::-1], "y": high + low[::-1], "line": {"width": 0}}
        traces.append(edge | {"fill": "toself", "fillcolor": palette.BAND, "hoverinfo": "skip", "showlegend": False})
    for name, heights in chart.lines:
        n = names.index(name)
        line = {"color": palette.colour(n), "width": 2.2 if n < palette.NAMED else 0.8}
        traces.append(
            {
                "type": "scatter",
                "mode": "lines+markers" if chart.markers else "lines",
                "name": label(name, 24),
                "legendgroup": str(n),
                "showlegend": n < palette.NAMED,
                "x": x,
                "y": _rounded(heights, 6),
                "line": line | {"dash": _DASHES[n % len(_DASHES)] if chart.markers else "solid"},
                "hovertemplate": f"{label(name, 60)}<br>%{{x:.4g}}: %{{y:.6~g}}<extra></extra>",
            }
        )
    return traces


def _rule(rule: Rule, panel: str) -> dict[str, object]:
    place = {"xref": f"x{panel}", "x0": rule.at, "x1": rule.at, "yref": f"y{panel} domain", "y0": 0}
    return {"type": "line", **place, **_RULES[rule.kind]}


def _line_panels(panels: Sequence[Lines], names: Sequence[str]) -> Drawing:
    """Draw line charts one under another, as a phone needs them. Several are each headed by their title."""
    traces: list[Trace] = []
    layout: dict[str, Any] = {"shapes": [], "annotations": []} | _LEGEND
    height = len(panels) * (_PLOT_HEIGHT + _PANEL_GAP) - _PANEL_GAP
    for n, chart in enumerate(panels):
        panel, top = str(n + 1) if n else "", 1 - n * (_PLOT_HEIGHT + _PANEL_GAP) / height
        for trace in _line_traces(chart, names):
            is_new = all(trace.get("legendgroup") != other.get("legendgroup") for other in traces)
            traces.append(
                trace | {"xaxis": f"x{panel}", "yaxis": f"y{panel}"} | ({} if is_new else {"showlegend": False})
            )
        across = {"title": {"text": label(chart.table.headings[0]), "standoff": 8}, "automargin": True}
        if chart.ticks:
            across |= {"tickvals": list(chart.ticks), "ticktext": [label(text, 20) for text in chart.ticks.values()]}
        elif chart.markers:
            across["dtick"] = -(-len(chart.table.rows) // 15)
        upright = {"title": {"text": label(chart.y_title)}, "domain": [max(top - _PLOT_HEIGHT / height, 0), top]}
        layout[f"xaxis{panel}"] = across | {"anchor": f"y{panel}", "fixedrange": True, "showgrid": False}
        layout[f"yaxis{panel}"] = upright | {"anchor": f"x{panel}", "fixedrange": True, "gridcolor": palette.GRID}
        layout["shapes"] += [_rule(rule, panel) for rule in chart.rules]
        if len(panels) > 1:
            place = {"xref": "paper", "x": 0, "yref": "paper", "y": top, "yanchor": "bottom", "showarrow": False}
            layout["annotations"].append(place | {"text": f"<b>{label(chart.title, 40)}</b>"})
    return Drawing(traces, layout, height + 80 + _legend_height(names[: palette.NAMED]))


def drawing(chart: Figure) -> Drawing:
    """Draw a chart, without its title."""
    match chart:
        case Panels():
            return _line_panels(chart.panels, chart.names)
        case Lines():
            return _line_panels([chart], [name for name, _ in chart.lines])
        case Bars():
            return _single_bars(chart)
        case StackedBars():
            return _stacked_bars(chart)
        case HeatMap():
            return _heat_map(chart)
    return _side_by_side_bars(chart.shown)


def figure(chart: Figure) -> Any:
    """Make a `plotly.graph_objects.Figure` of a chart, with its title."""
    from plotly import graph_objects

    traces, layout, height = drawing(chart)
    margin = layout.get("margin", {})
    titled = {"title": {"text": label(chart.title)}, "margin": margin | {"t": margin.get("t", 28) + 40}}
    looks = {"template": "plotly_white", "showlegend": False, "height": height + 40}
    return graph_objects.Figure(traces, looks | layout | titled)
