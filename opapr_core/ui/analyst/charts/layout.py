"""What the analyst's charts share: an axis of users' names, a legend, and their downloads."""

from collections.abc import Sequence
from typing import Any

from opapr_core.report.table import Table
from opapr_core.ui.kit import figures
from opapr_core.ui.kit.figures import Trace, label, shortened

LETTER_WIDTH = 7
"""In pixels, about."""
_LINE_LETTERS = 20
LEGEND = {
    "showlegend": True,
    "legend": {
        "orientation": "h",
        "traceorder": "normal",
        "xref": "container",
        "x": 0,
        "yref": "container",
        "y": 0,
        "yanchor": "bottom",
    },
}
"""Under the chart, where a phone has room for it."""


def draw(traces: Sequence[Trace], layout: dict[str, Any], table: Table, key: str, height: int) -> None:
    """Show a chart under the CSS class `st-key-chart-KEY`. Its images are saved as KEY.png and KEY.svg."""
    figures.show(traces, layout, key=f"chart-{key}", height=height, table=table, download=key)


def legend_height(names: Sequence[str]) -> int:
    """The room that `LEGEND` needs, in pixels, at two names to a line."""
    return 10 + 20 * -(-len(names) // 2)


def _lines(name: str) -> list[str]:
    """A long name goes on two lines, broken at the space nearest its middle."""
    text = shortened(" ".join(name.split()), 2 * _LINE_LETTERS + 4)
    if len(text) <= _LINE_LETTERS:
        return [text]
    middle = len(text) // 2
    spaces = [n for n, letter in enumerate(text) if letter == " " and abs(n - middle) <= 6]
    at = min(spaces, key=lambda n: abs(n - middle), default=middle)
    return [text[:at], text[at:].lstrip()]


def rows_layout(names: Sequence[str], *, right: int = 10, top: int = 28, bottom: int = 4) -> dict[str, Any]:
    """A layout whose rows 0, 1, 2… run down the chart under these names, with margins in pixels.

    Rows go by number, so that Plotly never takes a name for a number or a date, or merges two that look alike.
    """
    lines = [_lines(name) for name in names]
    axis = {
        "tickvals": list(range(len(names))),
        "ticktext": ["<br>".join(map(label, name)) for name in lines],
        "tickfont": {"size": 13},
        "range": [len(names) - 0.5, -0.5],
        "showgrid": False,
        "ticks": "",
        "automargin": True,  # for letters that are wider than allowed for
    }
    left = 16 + LETTER_WIDTH * max(len(line) for name in lines for line in name)
    return {"yaxis": axis, "margin": {"l": left, "r": right, "t": top, "b": bottom, "pad": 4}}


def row_height(names: Sequence[str]) -> int:
    """In pixels. It allows for names on two lines."""
    return 38 if any(len(name) > _LINE_LETTERS for name in names) else 28
