"""Charts as SVG, for paper. Text stays text, so whatever shows the SVG puts right-to-left names in order."""

import io
import threading
import warnings
from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure as Canvas
from matplotlib.lines import Line2D

from opapr_core.report import palette
from opapr_core.report.charts import Bars, Figure, GroupBars, HeatMap, Lines, Panels, StackedBars
from opapr_core.report.renderers.short_names import breadth, on_two_lines, shortened
from opapr_core.report.table import Table
from opapr_core.words.language import isolated

WIDTH = 6.6
"""Of every figure, in inches, as are all the lengths here."""
_LETTER, _LINE, _PANEL_HEIGHT, _PANELS_ACROSS = 0.062, 0.15, 1.65, 3
_STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "opapr",
    "text.parse_math": False,
    "font.family": "DejaVu Sans",
    "font.size": 7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#888888",
}
_DASHES = "-", "--", ":", "-."
_RULES: dict[str, Any] = {
    "setting": {"color": palette.GREY, "linestyle": "--"},
    "leader": {"color": palette.RED},
    "order": {"color": palette.GREY, "ymax": 0.04},
}
_SHADES = LinearSegmentedColormap.from_list("shades", ["#f4f9fc", "#6fb0d6"])


class _SharedStyle:
    """Keeps `_STYLE` in force while any thread draws, since matplotlib's settings are global. No drawing waits."""

    def __init__(self) -> None:
        self.lock, self.drawing, self.settings = threading.Lock(), 0, ExitStack()

    def __enter__(self) -> None:
        with self.lock:
            self.drawing += 1
            if self.drawing == 1:
                self.settings.enter_context(matplotlib.rc_context(_STYLE))

    def __exit__(self, *_: object) -> None:
        with self.lock:
            self.drawing -= 1
            if self.drawing == 0:
                self.settings.close()


_style = _SharedStyle()


def _label(text: str, most: int = 40) -> str:
    return isolated(shortened(" ".join(text.split()), most))


def _legend_size(names: Sequence[str]) -> tuple[int, float]:
    """Give how many columns a legend of these names has, and its height."""
    if not names:
        return 1, 0
    columns = max(1, int(WIDTH / (0.55 + _LETTER * max(breadth(_label(name)) for name in names))))
    return columns, 0.1 + _LINE * -(-len(names) // columns)


def _add_legend(canvas: Canvas, names: Sequence[str], looks: Sequence[dict[str, Any]]) -> None:
    """Put a legend under the figure, which grows to make room for it."""
    if names:
        keys = [Line2D([], [], color=palette.colour(n), **look) for n, look in enumerate(looks)]
        canvas.legend(keys, list(map(_label, names)), loc="lower center", ncols=_legend_size(names)[0], frameon=False)


def _axes(canvas: Canvas, left: float, bottom: float, width: float, height: float) -> Axes:
    whole = canvas.get_figheight()
    return canvas.add_axes((left / WIDTH, bottom / whole, width / WIDTH, height / whole))


def _rows(
    names: Sequence[str], *, right: float = 0.1, top: float = 0.05, bottom: float = 0.05, each: float = 0.2
) -> tuple[Canvas, Axes]:
    """Make axes whose rows 0, 1, 2… run downwards, each beside its name."""
    lines = [[_label(name)] if breadth(name) <= 36 else list(map(isolated, on_two_lines(name))) for name in names]
    left = min(0.2 + 1.1 * _LETTER * max(breadth(line) for name in lines for line in name), WIDTH / 2)
    height = len(names) * max(each, 0.14 * max(map(len, lines)))
    canvas = Canvas(figsize=(WIDTH, top + height + bottom))
    axes = _axes(canvas, left, bottom, WIDTH - left - right, height)
    axes.set(ylim=(len(names) - 0.5, -0.5), xticks=[], yticks=[])
    axes.spines[:].set_visible(False)
    for y, name in enumerate(lines):
        axes.text(-0.012, y, "\n".join(name), ha="right", va="center", transform=axes.get_yaxis_transform())
    return canvas, axes


def _add_captions(axes: Axes, ends: Sequence[float], texts: Sequence[str]) -> None:
    for y, (end, text) in enumerate(zip(ends, texts, strict=True)):
        axes.annotate(text, (end, y), (4, 0), textcoords="offset points", va="center", annotation_clip=False)


def _room_for(captions: Sequence[str]) -> float:
    return 0.2 + _LETTER * max(map(breadth, captions))


def _single_bars(chart: Bars) -> Canvas:
    bars = chart.bars
    names, values, captions, colours, spans, is_group = zip(*bars, strict=True)
    canvas, axes = _rows(names, right=_room_for(captions))
    axes.set_xlim(chart.extent(bars))
    drawn = axes.barh(range(len(bars)), values, 0.72, color=colours)
    if isinstance(chart, GroupBars):
        for y, bar in enumerate(drawn):
            bar.set_alpha(1 if is_group[y] else 0.5)
            axes.texts[y].set_fontweight("bold" if is_group[y] else "normal")
    ends = [max(value, 0) for value in values]
    if chart.between:
        lows, highs = np.array(spans).T
        looks: Any = {"fmt": "none", "color": "#333333", "linewidth": 0.8, "capsize": 2, "clip_on": False}
        axes.errorbar((lows + highs) / 2, range(len(bars)), xerr=np.abs(highs - lows) / 2, **looks)
        ends = [chart.extent(bars)[1]] * len(bars)  # after a range's end, a caption would read as that end's value
    _add_captions(axes, ends, captions)
    return canvas


def _numbers(table: Table) -> Any:
    """Give the columns after the first as the rows of an array, with 0 for a gap."""
    return np.nan_to_num(np.array([row[1:] for row in table.rows], dtype=float).T)


def _stacked_bars(chart: StackedBars) -> Canvas:
    table = chart.shown
    series, parts = table.headings[1:], _numbers(table)
    canvas, axes = _rows(table.names, right=_room_for(chart.captions), bottom=_legend_size(series)[1] + 0.05)
    for y, lengths in enumerate(parts.T):
        stretches = list(zip(np.cumsum(lengths) - lengths, lengths, strict=True))
        axes.broken_barh(stretches, (y - 0.36, 0.72), facecolors=palette.SERIES[: len(series)])
    axes.set_xlim(0, max(*chart.totals, 1e-9))
    _add_captions(axes, chart.totals, chart.captions)
    _add_legend(canvas, series, [{"linewidth": 5}] * len(series))
    return canvas


def _side_by_side_bars(table: Table) -> Canvas:
    series = table.headings[1:]
    canvas, axes = _rows(table.names, bottom=_legend_size(series)[1] + 0.25, each=0.08 * (len(series) + 1))
    thickness = 0.8 / len(series)
    for n, values in enumerate(_numbers(table)):
        axes.barh(
            np.arange(len(values)) - 0.4 + n * thickness, values, thickness, align="edge", color=palette.colour(n)
        )
    axes.spines["bottom"].set_visible(True)
    axes.xaxis.set_major_locator(matplotlib.ticker.MaxNLocator(6))
    axes.xaxis.set_major_formatter("{x:g}")
    _add_legend(canvas, series, [{"linewidth": 5}] * len(series))
    return canvas


def _heat_map(chart: HeatMap) -> Canvas:
    table = chart.shown
    names, headings = chart.labels(table)
    canvas, axes = _rows(names, top=0.25, each=0.22)
    columns, rows = np.arange(len(headings) + 1) - 0.5, np.arange(len(names) + 1) - 0.5
    axes.pcolormesh(columns, rows, chart.shades(table), cmap=_SHADES, vmin=0, vmax=1, edgecolors="white", linewidth=0.5)
    size = 7 if len(headings) <= 15 else 4.5
    for x, heading in enumerate(headings):
        axes.text(x, -0.6, heading, ha="center", va="bottom", size=size)
        for y, mark in enumerate(map(chart.mark, table.column(x + 1))):
            if mark:
                axes.text(x, y, mark, ha="center", va="center", size=size)
    return canvas


def _line_looks(chart: Lines, position: int) -> dict[str, Any]:
    """Make each line thinner than the one before, or dashed, so that equal lines all show."""
    if chart.markers:
        return {"linewidth": 1.1, "linestyle": _DASHES[position % len(_DASHES)], "marker": "o", "markersize": 2.2}
    return {"linewidth": 0.5 if position >= palette.NAMED else 1.9 - 0.18 * position}


def _draw_lines(axes: Axes, chart: Lines, names: Sequence[str]) -> None:
    x = chart.table.column(0)
    if chart.band:
        low, high = map(chart.table.column, chart.band)
        axes.fill_between(x, low, high, color=palette.SKY, alpha=0.3, linewidth=0)
    for name, heights in chart.lines:
        n = names.index(name)
        axes.plot(x, np.array(heights, dtype=float), color=palette.colour(n), **_line_looks(chart, n))
    for rule in chart.rules:
        axes.axvline(rule.at, linewidth=0.8, **_RULES[rule.kind])
    axes.margins(x=0.02 if chart.markers else 0)
    axes.locator_params(nbins=4, integer=False)
    if chart.ticks:
        axes.set_xticks(list(chart.ticks), [_label(text, 14) for text in chart.ticks.values()])
        axes.get_xticklabels()[int(np.argmax(list(chart.ticks)))].set_horizontalalignment("right")
    elif chart.markers:
        axes.set_xticks(x[:: -(-len(x) // 10)])
    axes.set_xlabel(_label(chart.table.headings[0]))


def _line_panels(panels: Sequence[Lines], names: Sequence[str], has_titles: bool) -> Canvas:
    across = 2 if len(panels) == 4 else min(len(panels), _PANELS_ACROSS)
    down, each = -(-len(panels) // across), _PANEL_HEIGHT if across == _PANELS_ACROSS else 2.2
    in_legend = names[: palette.NAMED] if len(names) > 1 else []
    under, width = _legend_size(in_legend)[1], WIDTH / across
    canvas = Canvas(figsize=(WIDTH, down * each + under))
    for n, chart in enumerate(panels):
        row, column = divmod(n, across)
        axes = _axes(canvas, column * width + 0.55, under + (down - 1 - row) * each + 0.42, width - 0.65, each - 0.65)
        _draw_lines(axes, chart, names)
        if column == 0:
            axes.set_ylabel(chart.y_title)
        if has_titles:
            axes.text(0, 1.04, _label(chart.title, int(width / 0.085)), weight="bold", transform=axes.transAxes)
    _add_legend(canvas, in_legend, [_line_looks(panels[0], n) for n in range(len(in_legend))])
    return canvas


def _canvas(chart: Figure) -> Canvas:
    match chart:
        case Panels():
            return _line_panels(chart.panels, chart.names, has_titles=True)
        case Lines():
            return _line_panels([chart], [name for name, _ in chart.lines], has_titles=False)
        case Bars():
            return _single_bars(chart)
        case StackedBars():
            return _stacked_bars(chart)
        case HeatMap():
            return _heat_map(chart)
    return _side_by_side_bars(chart.shown)


def to_svg(chart: Figure) -> str:
    """Draw a chart `WIDTH` inches wide. Its title is left to the caption that a document gives it."""
    out = io.StringIO()
    with _style:
        warnings.filterwarnings("ignore", r"Glyph \d+ .* missing from")  # matplotlib only measures the text
        _canvas(chart).savefig(out, format="svg", metadata={"Date": None, "Creator": None, "Title": chart.title})
    return out.getvalue().replace("'DejaVu Sans'", "'DejaVu Sans', 'Noto Sans CJK JP', sans-serif")
