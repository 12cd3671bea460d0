"""A report as a PDF. Its blocks become JSON, which pdf.typ lays out.

A bar chart is set as its table with a bar in every row, so that names wrap and pages can break.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, cycle
from pathlib import Path
from typing import Any

from opapr_core.report import palette
from opapr_core.report.charts import Bars, Chart, GroupBars, HeatMap, Lines, Panels, StackedBars
from opapr_core.report.renderers.printing import Report, as_grid, in_pages, in_parts, with_what_follows, within_budget
from opapr_core.report.renderers.short_names import breadth, clipped
from opapr_core.report.renderers.typesetting import typeset
from opapr_core.report.section import Block, Bullets, Digest, Finding, Heading, Note
from opapr_core.report.table import Table
from opapr_core.version import __version__
from opapr_core.words.language import isolated

Json = dict[str, Any]

_FITTED = 0
"""A column's width: as its content needs. A positive one is its share of what is left, a negative one is in points."""
_PAGE_WIDTH, _ROOM_FOR_NAMES, _POINTS_PER_LETTER = 481, 90, 4.4
_LETTERS_PER_LINE = 115
"""About how many characters of a table fit across the page."""
_ATTACHED = (
    "All the rankings, answers and settings are attached to this PDF as study.json. Import that file to work it all "
    "out again."
)


def _width(heading: str, column: Sequence[str], is_number: bool, columns: int) -> float:
    """Share the page among text columns by their length. The more there are, the less one may crowd the others."""
    room = (_PAGE_WIDTH - _ROOM_FOR_NAMES) / max(columns - 1, 1)
    if is_number and _POINTS_PER_LETTER * breadth(heading) + 8 > min(room, 90):  # the heading wraps
        return -min(_POINTS_PER_LETTER * breadth(heading) / 2 + 22, 150, room)
    if is_number or not heading:
        return _FITTED
    needed = max(*map(breadth, column), breadth(heading) / 3, 10) + 3
    return min(needed, 100 if columns <= 5 else 36)


def _widths(table: Table, headings: Sequence[str], texts: Sequence[Sequence[str]], has_bars: bool) -> list[float]:
    columns = list(zip(*texts, strict=True))
    if table.shades:  # a grid's cells are all of one width
        count = len(columns) - 1
        for_names = min(_POINTS_PER_LETTER * max(map(breadth, columns[0])) + 30, _PAGE_WIDTH - min(55 * count, 340))
        return [-for_names, *[-min(80, (_PAGE_WIDTH - for_names) / count)] * count]
    widths = [_width(*column, len(columns)) for column in zip(headings, columns, table.numeric, strict=True)]
    shares = [width for width in widths if width > 0]
    if not has_bars and len(shares) == 1 and shares[0] < 40 and len(widths) <= 5:  # keep short names by their numbers
        widths[widths.index(shares[0])] = -(_POINTS_PER_LETTER * shares[0] + 60)
    return [*widths, 30] if has_bars else widths


def _bar(parts: Sequence[tuple[float, float, str]], span: Sequence[float] | None = None) -> Json:
    """Describe a cell of coloured stretches, each a start and an end, and a range. Lengths are shares of the cell."""
    return {"parts": [(min(start, end), abs(end - start), colour) for start, end, colour in parts], "span": span}


def _single_bars(chart: Bars) -> tuple[Table, list[Json]]:
    table = chart.printed
    bars = chart.bars_of(table)
    least, greatest = chart.extent(bars)

    def at(value: float) -> float:
        return (value - least) / (greatest - least)

    return table, [_bar([(at(0), at(bar.value), bar.colour)], bar.span and list(map(at, bar.span))) for bar in bars]


def _group_bars(chart: GroupBars) -> tuple[Table, list[Json]]:
    table = chart.printed
    groups, weights = table.column(0), table.column(4)
    colours = dict(zip(dict.fromkeys(groups), cycle(palette.SERIES)))
    return table, [_bar([(0, weight / max(weights), colours[groups[y]])]) for y, weight in enumerate(weights)]


def _stacked_bars(chart: StackedBars) -> tuple[Table, list[Json]]:
    table, scale, cells = chart.shown, max(*chart.totals, 1e-9), []
    for row in zip(*map(table.column, range(1, len(table.columns))), strict=True):
        ends = [end / scale for end in accumulate(row)]
        cells.append(_bar(list(zip([0, *ends], ends, palette.SERIES, strict=False))))
    columns, rows = (
        [table.columns[0], ("Total", table.columns[1][1])],
        list(zip(table.names, chart.totals, strict=True)),
    )
    return replace(table, columns=columns, rows=rows), cells


class _Writer:
    """Turns one report's blocks into JSON."""

    def __init__(self, report: Report) -> None:
        self.short, self.anchors, self.heading = report.short, report.headings, ""
        self.unused_anchors = set(self.anchors)

    def anchor(self, key: str | None) -> str | None:
        """Drop a cross-reference to a section that this report does not have."""
        return key if key in self.anchors else None

    def caption(self, title: str) -> str:
        """Leave out a title that the heading has just given."""
        return "" if title == self.heading else self.short(title)

    def note(self, text: str, see: str | None = None) -> Iterator[Json]:
        if text:
            yield {"kind": "note", "text": self.short(text), "see": self.anchor(see)}

    def table(self, table: Table, bars: Sequence[Json] = ()) -> Iterator[Json]:
        is_whole = table.has_whole_names
        texts = [[isolated(text if is_whole else self.short(text)) for text in row] for row in table.cells]
        headings = [isolated(self.short(heading)) for heading in table.headings]
        widths = _widths(table, headings, texts, bool(bars))
        align = [("centre" if table.shades else "right") if is_number else "left" for is_number in table.numeric]

        def cell(y: int, x: int, text: str) -> str | Json:
            if (y, x) in table.shades:
                return {"text": text, "heat": min(max(table.shades[y, x], 0.0), 1.0)}
            return {"strong": text} if table.is_bold(y, x) else text

        rows = [[cell(y, x, text) for x, text in enumerate(row)] + [*bars[y : y + 1]] for y, row in enumerate(texts)]
        is_long = len(rows) > 12 or sum(len(text) for row in texts for text in row) > 2000
        yield {
            "kind": "table",
            "caption": self.caption(table.title),
            "headings": [*headings, ""] if bars else headings,
            "rows": rows,
            "widths": widths,
            "align": [*align, "left"],
            "compact": bool(table.shades) or len(widths) > 7 or len(rows) > 16 or not any(table.numeric),
            "breakable": is_long,
            "has-note": bool(table.note) and not is_long,
            "longest-word": min(max(_LETTERS_PER_LINE // len(widths) - 2, 12), 24),
        }
        yield from self.note(table.note)

    def picture(self, chart: Chart | Panels) -> Json:
        from opapr_core.report.renderers.matplotlib_charts import to_svg  # slow to load, and many reports need none

        return {"kind": "image", "caption": self.caption(chart.title), "svg": to_svg(chart), "alt": chart.description}

    def chart(self, chart: Chart | Panels) -> Iterator[Json]:
        match chart:
            case GroupBars():
                yield from self.table(*_group_bars(chart))
            case Bars():
                yield from self.table(*_single_bars(chart))
            case StackedBars():
                table, *note = self.table(*_stacked_bars(chart))
                names = chart.shown.headings[1:]
                yield table | {"legend": [(isolated(self.short(n)), palette.colour(x)) for x, n in enumerate(names)]}
                yield from note
            case HeatMap():
                yield from self.table(as_grid(chart))
            case Lines() | Panels():
                yield from map(self.picture, in_pages(chart))
                yield from self.note(chart.note)
            case _:
                yield self.picture(chart)
                yield from self.block(chart.shown)

    def block(self, block: Block, is_lead_in: bool = False) -> Iterator[Json]:
        """Convert one block. A lead-in stays on the page of what follows it."""
        match block:
            case Finding(text) | (str() as text):
                yield {"kind": "text", "text": self.short(text), "sticky": is_lead_in}
            case Heading(text, level, anchor):
                self.heading, is_first = text, anchor in self.unused_anchors
                self.unused_anchors.discard(anchor or "")
                yield {
                    "kind": "heading",
                    "text": self.short(text),
                    "level": level,
                    "anchor": anchor if is_first else None,
                }
            case Note(text, see):
                yield from self.note(text, see)
            case Bullets(items):
                yield {"kind": "list", "items": list(map(self.short, items))}
            case Digest(rows):
                yield {"kind": "digest", "rows": [(ask, self.short(text), self.anchor(key)) for ask, text, key in rows]}
            case Table():
                for part in in_parts(block.abridged()):
                    yield from self.table(part)
            case _:
                yield from self.chart(block)

    def blocks(self, blocks: Sequence[Block]) -> list[Json]:
        return [item for block, is_lead_in in with_what_follows(blocks) for item in self.block(block, is_lead_in)]


def to_pdf(report: Report, attachment: bytes | None = None) -> bytes:
    """Lay out the report, with a study file attached if one is given. Raises `OpaprError` if typst cannot."""
    report = within_budget(report)
    writer, title = _Writer(report), isolated(report.study.title)
    opening = [
        {"kind": "title", "kicker": report.kind.upper(), "text": title, "subtitle": report.short(report.subtitle)},
        *writer.blocks([isolated(report.brief)] if report.brief else []),
        *(
            {"kind": "callout", "label": label.upper(), "colour": colour, "headline": report.short(headline)}
            | {"lines": list(map(report.short, lines)), "see": see}
            for label, colour, headline, lines, see in report.callouts
        ),
        *writer.blocks(report.first_page),
    ]
    main = [*report.main, Note(_ATTACHED)] if attachment else report.main
    data = {
        "title": report.study.title,
        "footer": f"{isolated(clipped(report.study.title, 60))}  ·  OPA-PR {__version__}",
        "accent": palette.BLUE,
        "attachment": attachment and attachment.decode(),
        "first-page": opening if report.first_page else [],
        "main": writer.blocks(main) if report.first_page else opening + writer.blocks(main),
        "appendix": writer.blocks(report.appendix),
        "references": writer.blocks(report.references),
    }
    return bytes(typeset(Path(__file__).with_suffix(".typ").read_bytes(), data))
