"""Horizontal bar charts. A table's first column names the rows, and hovering over a bar gives the rest of its row."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import streamlit as st

from opapr_core.report import palette
from opapr_core.report.table import SHARE, WEIGHT, Table
from opapr_core.ui.analyst.charts.layout import LEGEND, LETTER_WIDTH, draw, legend_height, row_height, rows_layout
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.figures import Trace, label

MOST_ROWS = 30
"""A longer table is charted in part, and offered whole under the chart."""
_MORE_DIGITS = {WEIGHT: ".6f", f"+{WEIGHT}": "+.6f", SHARE: ".2%"}


def _names(table: Table) -> list[str]:
    return [str(row[0]) for row in table.rows]


def _rounded(values: Sequence[float]) -> list[float]:
    """A chart is redrawn if any digit of it changes, so rounding noise must not reach it."""
    return [round(value, 10) for value in values]


def _hover_texts(table: Table) -> list[str]:
    exact = replace(table, columns=[(heading, _MORE_DIGITS.get(spec, spec)) for heading, spec in table.columns])
    headings = [label(heading, 40) for heading in table.headings[1:]]
    return [
        "<br>".join([label(name, 60), *(f"{h}: {label(c, 60)}" for h, c in zip(headings, cells, strict=True) if c)])
        for name, *cells in exact.cells
    ]


def _bars(values: Sequence[Any], colour: str | Sequence[str], hover: Sequence[str]) -> Trace:
    return {
        "type": "bar",
        "orientation": "h",
        "x": _rounded(values),
        "y": list(range(len(values))),
        "marker": {"color": colour},
        "hovertext": list(hover),
        "hoverinfo": "text",
    }


def _captions(ends: Sequence[float], texts: Sequence[str]) -> Trace:
    """A text after the end of each row."""
    return {
        "type": "scatter",
        "mode": "text",
        "x": _rounded(ends),
        "y": list(range(len(ends))),
        "text": ["<br>".join(f"\N{NO-BREAK SPACE} {line}" for line in text.split("\n")) for text in texts],
        "textposition": "middle right",
        "textfont": {"size": 13},
        "cliponaxis": False,
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _layout(names: Sequence[str], ends: Sequence[float], texts: Sequence[str], least: float = 0) -> dict[str, Any]:
    longest = max(len(line) for text in texts for line in re.sub("</?b>", "", text).split("\n"))
    across = {"visible": False, "range": _rounded([min(least, 0), max(*ends, 1e-9)])}
    return rows_layout(names, right=14 + LETTER_WIDTH * longest) | {"xaxis": across, "bargap": 0.28}


def _show(table: Table, traces: Sequence[Trace], layout: dict[str, Any], key: str, rows_height: int) -> None:
    """`table` is the whole one, of which the traces show at most the first `MOST_ROWS`."""
    draw(traces, layout, table.head(MOST_ROWS), key, rows_height + 32)
    if table.note:
        markup.note(table.note)
    if len(table.rows) > MOST_ROWS:
        title = f"The first {MOST_ROWS} are shown. See all {len(table.rows):,}"
        if (fold := st.expander(title, key=f"all {key}", on_change="rerun")).open:
            with fold:
                markup.table(replace(table, note=""))


def single(
    table: Table,
    heading: str,
    key: str,
    *,
    colours: Sequence[str] = (),
    between: tuple[str, str] | None = None,
    captions: Sequence[str] = (),
) -> None:
    """One bar for each row.

    Args:
        heading: The column that gives the bars' lengths.
        key: Unique on the page.
        colours: One for each row.
        between: The two columns that give each row a range.
        captions: The text after each bar, on one or two lines, and not users' text. By default it is the bar's value.
    """
    shown = table.head(MOST_ROWS)
    names, values = _names(shown), shown.column(heading)
    texts = list(captions[:MOST_ROWS]) or shown.texts(heading)
    bars, ends = _bars(values, colours[:MOST_ROWS] or palette.SKY, _hover_texts(shown)), values
    if between:
        lows, ends = map(shown.column, between)
        below, above = np.subtract(values, lows).tolist(), np.subtract(ends, values).tolist()
        bars["error_x"] = {"array": above, "arrayminus": below, "color": palette.RANGE, "thickness": 2, "width": 4}
    # After a range's end, a caption would read as that end's value. So those stand in a column of their own.
    ends = [max(*values, *ends)] * len(values) if between else [max(value, 0) for value in values]
    each = 40 if any("\n" in text for text in texts) else row_height(names)
    layout = _layout(names, ends, texts, min(values))
    _show(table, [bars, _captions(ends, texts)], layout, key, each * len(names))


def _series(table: Table) -> list[Trace]:
    """A trace for each column of numbers."""
    traces = []
    for n, heading in enumerate(table.headings[1:]):
        column = Table("", [table.columns[0], table.columns[n + 1]], [(row[0], row[n + 1]) for row in table.rows])
        values = [row[1] for row in column.rows]
        traces.append(_bars(values, palette.colour(n), _hover_texts(column)) | {"name": label(heading, 24)})
    return traces


def stacked(table: Table, key: str) -> None:
    """Each row's weights end to end, with their sum."""
    shown = table.head(MOST_ROWS)
    names, totals = _names(shown), np.array([row[1:] for row in shown.rows]).sum(axis=1).tolist()
    texts = [format(total, WEIGHT) for total in totals]
    layout = _layout(names, totals, texts) | LEGEND | {"barmode": "stack"}
    height = row_height(names) * len(names) + legend_height(table.headings[1:])
    _show(table, [*_series(shown), _captions(totals, texts)], layout, key, height)


def side_by_side(table: Table, key: str) -> None:
    """A thin bar for each of a row's numbers, one under another."""
    shown = table.head(MOST_ROWS)
    layout = (
        rows_layout(_names(shown), bottom=30)
        | LEGEND
        | {"barmode": "group", "xaxis": {"automargin": True, "showgrid": True}}
    )
    _show(table, _series(shown), layout, key, 42 * len(shown.rows) + 26 + legend_height(table.headings[1:]))
