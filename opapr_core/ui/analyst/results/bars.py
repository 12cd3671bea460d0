"""Bar charts as plain tables. They redraw at once when a slider moves, wrap on a phone, and can be read aloud."""

from collections.abc import Mapping, Sequence
from html import escape

from opapr_core.report import palette
from opapr_core.report.table import Table
from opapr_core.study.fields import Floats
from opapr_core.ui.kit import markup

Span = tuple[float, float]


def _piece(share: float, colour: str, tip: str = "") -> str:
    title = f' title="{escape(tip)}"' if tip else ""
    return f'<i style="width:{100 * share:.2f}%;background:{colour}"{title}></i>'


def _whisker(span: Span, scale: float) -> str:
    low, high = (100 * edge / scale for edge in span)
    return f'<u style="left:{low:.2f}%;width:{high - low:.2f}%"></u>'


def _show(table: Table, drawn: Sequence[str]) -> None:
    """The table's first column names the rows. The bars come between it and the numbers."""
    first, *others = map(escape, table.headings)
    head = "".join(f'<th scope="col">{heading}</th>' for heading in others)
    rows = "".join(
        f'<tr><th scope="row">{escape(name)}</th><td class="opa-bar">{bar}</td>'
        f"{''.join(f'<td>{escape(cell)}</td>' for cell in cells)}</tr>"
        for (name, *cells), bar in zip(table.cells, drawn, strict=True)
    )
    note = f'<p class="opa-note">{escape(table.note)}</p>' if table.note else ""
    markup.html(
        f'<table class="opa-bars" aria-label="{escape(table.title)}">'
        f'<thead><tr><th scope="col" colspan="2">{first}</th>{head}</tr></thead><tbody>{rows}</tbody></table>{note}'
    )


def single(table: Table, values: Sequence[float], colours: Sequence[str] = (), spans: Sequence[Span] = ()) -> None:
    """One bar for each row, with a whisker over it if there are `spans`."""
    scale = max([*values, *(high for _, high in spans)])
    colours = colours or [palette.SKY] * len(values)
    whiskers = [_whisker(span, scale) for span in spans] or [""] * len(values)
    parts = zip(values, colours, whiskers, strict=True)
    _show(table, [f"<div>{_piece(value / scale, colour)}{whisker}</div>" for value, colour, whisker in parts])


def _pieces(series: Mapping[str, Floats], row: int, scale: float) -> list[str]:
    return [
        _piece(values[row] / scale, palette.colour(n), f"{name}: {values[row]:.4f}")
        for n, (name, values) in enumerate(series.items())
    ]


def stacked(table: Table, series: Mapping[str, Floats]) -> None:
    """Each row's parts, end to end."""
    scale = max(sum(parts) for parts in zip(*series.values(), strict=True))
    _show(table, [f"<div>{''.join(_pieces(series, row, scale))}</div>" for row in range(len(table.rows))])


def grouped(table: Table, series: Mapping[str, Floats]) -> None:
    """Several thin bars for each row, one under another."""
    scale = max(values.max() for values in series.values())
    rows = (_pieces(series, row, scale) for row in range(len(table.rows)))
    _show(table, ["".join(f'<div class="opa-thin">{piece}</div>' for piece in pieces) for pieces in rows])
