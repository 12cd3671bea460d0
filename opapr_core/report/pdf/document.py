"""A PDF as a list of blocks, which document.typ lays out."""

import datetime
import json
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any

import typst

from opapr_core.report import palette
from opapr_core.report.fonts import font_files
from opapr_core.report.pdf.short_names import ShortNames, breadth, clipped
from opapr_core.report.table import Table
from opapr_core.study import OpaprError, Study
from opapr_core.version import __version__

Cell = str | dict[str, Any]
"""Text, or what `bar`, `shaded` or `strong` gives."""

_FITTED = 0
"""A column's width: as its content needs. A positive one is its share of what is left, a negative one is in points."""
_PAGE, _POINTS_PER_LETTER = 481, 4.4
_LINE = 115
"""About how many characters of a table fit across the page."""
_MOST, _CELL, _FEW_ROWS = 850_000, 20, 30
"""Typst takes about 450 bytes for each letter, and as much for a cell as for 20 letters. This keeps it near 400 MB."""


def bar(parts: Iterable[tuple[float, str]], scale: float, span: Sequence[float] | None = None) -> Cell:
    """A stack of coloured lengths and an optional range, where `scale` fills the cell."""
    return {"parts": [(size / scale, colour) for size, colour in parts], "span": span and [x / scale for x in span]}


def shaded(text: str, share: float) -> Cell:
    return {"text": text, "heat": min(max(share, 0.0), 1.0)}


def strong(text: str) -> Cell:
    return {"strong": text}


def today() -> str:
    date = datetime.date.today()
    return f"{date.day} {date:%B %Y}"


class Document:
    """Long names are shortened wherever they stand, but for a table that asks for them `in_full`."""

    def __init__(self, study: Study, kicker: str, subtitle: str) -> None:
        self.short = ShortNames((*study.alternative_names, *study.attribute_names, *study.expert_names))
        self._title, self._spent = study.title, 0
        self._first_page: list[dict[str, Any]] = []
        self._blocks: list[dict[str, Any]] = []
        self._add("title", kicker=kicker, text=study.title, subtitle=self.short(subtitle))

    def _add(self, kind: str, **content: Any) -> None:
        self._blocks.append({"kind": kind, **{key.replace("_", "-"): value for key, value in content.items()}})

    @property
    def is_full(self) -> bool:
        """From then on long tables are cut short, and no more should be added than must be."""
        return self._spent > _MOST

    def end_first_page(self) -> None:
        """All that came before is made to fit on one page."""
        self._first_page, self._blocks = self._blocks, []

    def page_break(self) -> None:
        self._add("page-break")

    def heading(self, text: str, level: int = 1, *, anchor: str | None = None) -> None:
        """Other blocks can give the page of an `anchor`."""
        self._add("heading", text=self.short(text), level=level, anchor=anchor)

    def text(self, text: str, *, sticky: bool = True) -> None:
        """A sticky paragraph stays on the page of what follows it."""
        self._add("text", text=self.short(text), sticky=sticky)

    def note(self, text: str, *, see: str | None = None) -> None:
        if text:
            self._add("note", text=self.short(text), see=see)

    def bullets(self, items: Sequence[str], *, small: bool = False) -> None:
        if texts := [self.short(item) for item in items]:
            self._spent += _cost(texts)
            self._add("list", items=texts, small=small)

    def callout(
        self, label: str, colour: str, lines: Sequence[str], *, headline: str = "", see: str | None = None
    ) -> None:
        lines = [self.short(line) for line in lines]
        self._add("callout", label=label, colour=colour, headline=self.short(headline), lines=lines, see=see)

    def digest(self, rows: Iterable[tuple[str, str, str | None]]) -> None:
        """Each row is a question, its short answer, and the anchor of a longer one if there is one."""
        self._add("digest", rows=[(name, self.short(sentence), anchor) for name, sentence, anchor in rows])

    def legend(self, names: Sequence[str]) -> None:
        self._add("legend", items=[(self.short(name), palette.colour(n)) for n, name in enumerate(names)])

    def image(self, svg: str, alt: str) -> None:
        self._add("image", svg=svg, alt=alt)

    def gallery(self, charts: Iterable[tuple[str, str]]) -> None:
        """Each chart is a caption and an SVG."""
        self._add("gallery", items=[(self.short(caption), svg) for caption, svg in charts])

    def table(
        self,
        table: Table,
        bars: Sequence[Cell] = (),
        *,
        bars_at: int | None = None,
        bold: Collection[tuple[int, int]] = (),
        compact: bool = False,
        in_full: bool = False,
    ) -> None:
        """`bars` adds a chart as a column, by default the last, so that it breaks across pages with its rows.

        `bold` holds cells, by row and column.
        """
        texts = table.cells if in_full else [[self.short(text) for text in row] for row in table.cells]
        headings = [self.short(heading) for heading in table.headings]
        widths = [
            _width(heading, column, is_number, len(headings))
            for heading, column, is_number in zip(headings, zip(*texts, strict=True), table.numeric, strict=True)
        ]
        align = ["right" if is_number else "left" for is_number in table.numeric]
        rows: list[list[Cell]] = [
            [strong(text) if (y, x) in bold else text for x, text in enumerate(row)] for y, row in enumerate(texts)
        ]
        if bars:
            at = len(headings) if bars_at is None else bars_at
            for row, one in zip(rows, bars, strict=True):
                row.insert(at, one)
            headings.insert(at, "")
            align.insert(at, "left")
            widths.insert(at, 30)
        is_long = len(rows) > 12 or sum(len(text) for row in texts for text in row) > 2000
        self._table(headings, rows, widths, align, compact or len(widths) > 7, is_long, table.note)

    def grid(self, corner: str, columns: Sequence[str], rows: Sequence[Sequence[Cell]], note: str = "") -> None:
        """A name and then short cells in each row, under columns of one width."""
        named = [[self.short(str(name)), *cells] for name, *cells in rows]
        longest = max(breadth(str(row[0])) for row in named)
        for_names = min(_POINTS_PER_LETTER * longest + 30, _PAGE - min(55 * len(columns), 340))
        width = min(80, (_PAGE - for_names) / len(columns))
        widths, align = [-for_names, *[-width] * len(columns)], ["left", *["centre"] * len(columns)]
        self._table([corner, *map(self.short, columns)], named, widths, align, True, len(rows) > 15, note)

    def lines(self, heading: str, rows: Sequence[tuple[str, str]]) -> None:
        """A grid whose numbers are set as lines of text, which takes a fraction of the memory of cells."""
        names, lines = [clipped(self.short(name), 50) for name, _ in rows], [line for _, line in rows]
        groups = [["\n".join(column[n : n + 5]) for column in (names, lines)] for n in range(0, len(rows), 5)]
        self._spent += sum(map(_cost, groups))
        self._add("lines", heading=heading, groups=groups)

    def _table(
        self,
        headings: Sequence[str],
        rows: Sequence[Sequence[Cell]],
        widths: Sequence[float],
        align: Sequence[str],
        compact: bool,
        breakable: bool,
        note: str,
    ) -> None:
        kept: list[Sequence[Cell]] = []
        for row in rows:
            if self.is_full and len(kept) >= _FEW_ROWS:
                note = f"{len(rows) - len(kept):,} more rows are too many to print: the study file has them. {note}"
                break
            self._spent += _cost(row)
            kept.append(row)
        self._add(
            "table",
            headings=headings,
            rows=kept,
            widths=widths,
            align=align,
            compact=compact,
            breakable=breakable,
            has_note=bool(note) and not breakable,
            longest_word=min(max(_LINE // len(widths) - 2, 12), 24),
        )
        self.note(note)

    def render(self, attachment: bytes | None = None) -> bytes:
        data = {
            "title": self._title,
            "footer": f"{clipped(self._title, 60)}  ·  OPA-PR {__version__}",
            "accent": palette.BLUE,
            "attachment": attachment.decode() if attachment else None,
            "first-page": self._first_page,
            "blocks": self._blocks,
        }
        try:
            return typst.compile(  # type: ignore[misc]  # its stubs want one type for the source and the font folders
                Path(__file__).with_name("document.typ").read_bytes(),
                font_paths=sorted({str(path.parent) for path in font_files()}),
                ignore_system_fonts=True,
                sys_inputs={"data": json.dumps(data, ensure_ascii=False)},
            )
        except typst.TypstError as error:
            raise OpaprError(
                f"The PDF could not be laid out ({error}). Please report this, with the study file."
            ) from None


def _cost(row: Sequence[Cell]) -> int:
    return sum(_CELL + len(cell if isinstance(cell, str) else cell.get("strong", "")) for cell in row)


def _width(heading: str, column: Sequence[str], is_number: bool, columns: int) -> float:
    """Text columns share the page by their length, but the more there are, the less one may crowd the others."""
    if is_number and len(heading) > 18:  # on two lines
        return -min(_POINTS_PER_LETTER * breadth(heading) / 2 + 22, 150)
    if is_number or not heading:
        return _FITTED
    needed = max(*map(breadth, column), breadth(heading) / 3, 10) + 3
    return min(needed, 100 if columns <= 4 else 36)
