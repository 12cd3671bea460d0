"""What the printed forms share: a report's parts, and tables cut to the width of a page."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from opapr_core.report.charts import Chart, HeatMap, Lines, Panels
from opapr_core.report.renderers.short_names import ShortNames, breadth
from opapr_core.report.section import Block, Bullets, Finding, Heading
from opapr_core.report.table import Table
from opapr_core.study import Study
from opapr_core.words.language import isolated

_WIDEST_GRID, _WIDEST_NUMBERS, _WIDEST_TEXT = 20, 10, 6
"""How many columns fit beside the names: in a shaded grid, in a table of numbers, and in one of text."""
_NAMED_COLUMNS, _SHORT_HEADING = 8, 5
"""A grid with more columns than this numbers them and gives a key, unless their headings are this short."""
_HEAT_MAP_ROWS = 12
_PANELS_PER_PAGE = 12
_MOST_LETTERS, _LETTERS_PER_CELL = 600_000, 20
"""Typst takes about 450 bytes for each letter, and as much for a cell as for 20 letters. This keeps it near 300 MB."""
_FEWEST_ROWS = 30
"""What is still printed of each table once a report is that full."""
_RIGHT_TO_LEFT_NAME = re.compile(
    r"(?:^|(?<=\u2068))"  # at the start of the text or of an isolate,
    r"((?:(?![\u2068\u2069])[\W\d_])*?"  # with no letter before
    r"[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]"  # one of Hebrew, Arabic or their neighbours,
    r"[^\u2068\u2069]*)(?=\u2069|$)"  # and up to the end
)
_ISOLATES = re.compile("[\u2066-\u2069]")
_LEFT_TO_RIGHT_MARK = "\u200e"


class Callout(NamedTuple):
    """A coloured box at the top of a report."""

    label: str
    colour: str
    headline: str
    lines: Sequence[str]
    see: str | None = None


@dataclass(frozen=True)
class Report:
    """A report that is ready to print."""

    study: Study
    kind: str
    """The words over its title."""
    subtitle: str
    short: ShortNames
    """Shortens very long names wherever they stand."""
    brief: str = ""
    callouts: Sequence[Callout] = ()
    first_page: Sequence[Block] = ()
    """What shares page one with the callouts. If there is any, the rest starts on page two."""
    main: Sequence[Block] = ()
    appendix: Sequence[Block] = ()
    references: Sequence[Block] = ()

    @property
    def headings(self) -> dict[str, str]:
        """Give the heading of each section that a note or a digest can point to, by its key."""
        blocks = *self.first_page, *self.main, *self.appendix
        return {block.anchor: block.text for block in blocks if isinstance(block, Heading) and block.anchor}


def by_direction(text: str) -> list[tuple[str, bool]]:
    """Split text into pieces, each with whether it is a name that reads from right to left.

    Such a name is either isolated within a sentence, or is the whole text, as in a table's cell.
    """
    pieces = [text] if text.isascii() else _RIGHT_TO_LEFT_NAME.split(text)
    return [(piece, n % 2 == 1) for n, piece in enumerate(pieces) if piece]


def with_marks(text: str) -> str:
    """Replace the isolates around names by left-to-right marks, since Word and Excel draw isolates as boxes."""
    return text if text.isascii() else _ISOLATES.sub(_LEFT_TO_RIGHT_MARK, text)


def with_what_follows(blocks: Sequence[Block]) -> Iterator[tuple[Block, bool]]:
    """Pair each block with whether it should stay on the page of the next, as the lead-in of a table or a list."""
    for block, after in zip(blocks, (*blocks[1:], ""), strict=False):
        yield block, isinstance(block, str | Finding) and isinstance(after, Table | Chart | Panels | Bullets)


def as_grid(chart: HeatMap) -> Table:
    """Turn a heat map into a shaded table."""
    table = chart.cut(_HEAT_MAP_ROWS)
    names, headings = chart.labels(table)
    return replace(
        table,
        columns=[table.columns[0], *((heading, "s") for heading in headings)],
        rows=[[name, *map(chart.mark, row[1:])] for name, row in zip(names, table.rows, strict=True)],
        shades={(y, x): shade for y, row in enumerate(chart.shades(table)) for x, shade in enumerate(row, 1)},
        top=None,
    )


def _numbered(grid: Table, first: int) -> Table:
    """Number a grid's columns from `first`, with a key in its note."""
    numbered = list(enumerate(grid.columns[1:], first))
    key = "; ".join(f"{n}. {isolated(heading)}" for n, (heading, _) in numbered)
    columns = [grid.columns[0], *((f"{n}.", spec) for n, (_, spec) in numbered)]
    return replace(grid, columns=columns, note=f"Columns: {key}. {grid.note}".rstrip())


def in_parts(table: Table) -> Iterator[Table]:
    """Split a table that is too wide for a page. Each part repeats the names, and the last has the note."""
    start, count = table.name_column + 1, len(table.columns)
    widest = _WIDEST_GRID if table.shades else _WIDEST_NUMBERS if any(table.numeric[start:]) else _WIDEST_TEXT
    has_key = table.shades and count - start > _NAMED_COLUMNS and max(map(breadth, table.headings[1:])) > _SHORT_HEADING
    parts = max(1, math.ceil((count - start) / widest))
    widest = max(1, math.ceil((count - start) / parts))  # so that no part is left with a column or two
    for first in range(start, max(count, start + 1), widest):
        part = table.only([*range(start), *range(first, min(first + widest, count))])
        title = table.title if first == start else f"{table.title} (continued)"
        part = replace(part, title=title, note=table.note if first + widest >= count else "")
        yield _numbered(part, first) if has_key else part


def in_pages(figure: Lines | Panels) -> list[Lines | Panels]:
    """Split a figure whose panels do not fit on one page."""
    if isinstance(figure, Lines):
        return [figure]
    return [
        replace(
            figure,
            title=f"{figure.title} (continued)" if first else figure.title,
            panels=figure.panels[first : first + _PANELS_PER_PAGE],
            legend=figure.names,
        )
        for first in range(0, len(figure.panels), _PANELS_PER_PAGE)
    ]


def within_budget(report: Report) -> Report:
    """Cut the tables short once the report is so full that laying it out would take too much memory."""
    letters = 0

    def fitted(block: Block) -> Block:
        nonlocal letters
        if not isinstance(block, Table):
            return block
        table = block.abridged()
        for y, row in enumerate(table.rows):
            if letters > _MOST_LETTERS and y >= _FEWEST_ROWS:
                rest = f"{len(table.rows) - y:,} more rows are too many to print: the results workbook has them."
                return replace(table.head(y), note=f"{rest} {table.note}".rstrip())
            letters += sum(_LETTERS_PER_CELL + (len(cell) if isinstance(cell, str) else 0) for cell in row)
        return table

    return replace(report, main=list(map(fitted, report.main)), appendix=list(map(fitted, report.appendix)))
