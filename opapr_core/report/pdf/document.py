"""A PDF as a list of blocks, which document.typ lays out."""

import datetime
import json
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any

import typst

from opapr_core.report import palette
from opapr_core.report.fonts import font_files
from opapr_core.report.references import cited_in
from opapr_core.report.renderers.short_names import ShortNames, breadth, clipped
from opapr_core.report.table import Table
from opapr_core.study import OpaprError, Study
from opapr_core.version import __version__

Cell = str | dict[str, Any]
"""Text, or what `bar`, `shaded` or `strong` gives."""

_FITTED = 0
"""A column's width: as its content needs. A positive one is its share of what is left, a negative one is in points."""
_PAGE_WIDTH, _POINTS_PER_LETTER = 481, 4.4
_LETTERS_PER_LINE = 115
"""About how many characters of a table fit across the page."""
_MOST_LETTERS, _LETTERS_PER_CELL = 600_000, 20
"""Typst takes about 450 bytes for each letter, and as much for a cell as for 20 letters. This keeps it near 300 MB."""
_FEWEST_ROWS = 30
"""What is still printed of each table once a document is that full."""


def bar(parts: Iterable[tuple[float, str]], scale: float, span: Sequence[float] | None = None) -> Cell:
    """A stack of coloured lengths and an optional range, where `scale` fills the cell."""
    return {"parts": [(size / scale, colour) for size, colour in parts], "span": span and [x / scale for x in span]}


def shaded(text: str, share: float) -> Cell:
    """Text on a background that is the darker the nearer `share` is to 1."""
    return {"text": text, "heat": min(max(share, 0.0), 1.0)}


def strong(text: str) -> Cell:
    """Text in bold."""
    return {"strong": text}


def _today() -> str:
    date = datetime.date.today()
    return f"{date.day} {date:%B %Y}"


class Document:
    """A PDF about a study, built from the top down. It opens with its `kind`, the title, the date and `subtitle`.

    Long names are shortened wherever they stand, but for a table that asks for them `in_full`.
    """

    def __init__(self, study: Study, kind: str, subtitle: str = "") -> None:
        self.short = ShortNames((*study.alternative_names, *study.attribute_names, *study.groups, *study.expert_names))
        self._title, self._letters = study.title, 0
        self._first_page: list[dict[str, Any]] = []
        self._blocks: list[dict[str, Any]] = []
        subtitle = "  ·  ".join(filter(None, [_today(), self.short(subtitle)]))
        self._add("title", kicker=kind.upper(), text=study.title, subtitle=subtitle)

    def _add(self, kind: str, **content: Any) -> None:
        self._blocks.append({"kind": kind, **{key.replace("_", "-"): value for key, value in content.items()}})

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
        """Small print, unless it is empty. It ends with the page of the anchor `see`."""
        if text:
            self._add("note", text=self.short(text), see=see)

    def bullets(self, items: Sequence[str], *, small: bool = False) -> None:
        if texts := [self.short(item) for item in items]:
            self._letters += _letters(texts)
            self._add("list", items=texts, small=small)

    def callout(
        self, label: str, colour: str, lines: Sequence[str], *, headline: str = "", see: str | None = None
    ) -> None:
        """A coloured box."""
        lines = [self.short(line) for line in lines if line]
        self._add("callout", label=label.upper(), colour=colour, headline=self.short(headline), lines=lines, see=see)

    def digest(self, rows: Iterable[tuple[str, str, str | None]]) -> None:
        """Each row is a question, its short answer, and the anchor of a longer one if there is one."""
        self._add("digest", rows=[(name, self.short(sentence), anchor) for name, sentence, anchor in rows])

    def legend(self, names: Sequence[str]) -> None:
        """The names, each beside the palette's colour for its position."""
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
        bold: Collection[tuple[int, int]] = (),
        compact: bool = False,
        in_full: bool = False,
    ) -> None:
        """`bars` adds a chart as a last column, so that it breaks across pages with its rows.

        `bold` holds cells, by row and column.
        """
        texts = table.cells if in_full else [[self.short(text) for text in row] for row in table.cells]
        headings = [self.short(heading) for heading in table.headings]
        widths = [
            _width(heading, column, is_number, len(headings))
            for heading, column, is_number in zip(headings, zip(*texts, strict=True), table.numeric, strict=True)
        ]
        shares = [width for width in widths if width > 0]
        if not bars and len(shares) == 1 and shares[0] < 40 and len(widths) <= 5:  # keep short names by their numbers
            widths[widths.index(shares[0])] = -(_POINTS_PER_LETTER * shares[0] + 60)
        align = ["right" if is_number else "left" for is_number in table.numeric]
        rows: list[list[Cell]] = [
            [strong(text) if (y, x) in bold else text for x, text in enumerate(row)] for y, row in enumerate(texts)
        ]
        if bars:
            rows = [[*row, one] for row, one in zip(rows, bars, strict=True)]
            headings, align, widths = [*headings, ""], [*align, "left"], [*widths, 30]
        is_long = len(rows) > 12 or sum(len(text) for row in texts for text in row) > 2000
        self._table(headings, rows, widths, align, compact or len(widths) > 7, is_long, table.note)

    def grid(
        self,
        corner: str,
        columns: Sequence[str],
        rows: Sequence[tuple[str, Sequence[Cell]]],
        note: str = "",
        *,
        bold: Collection[int] = (),
    ) -> None:
        """A name and then short cells in each row, under columns of one width. `bold` holds rows."""
        names = [self.short(name) for name, _ in rows]
        named = [[strong(name) if y in bold else name, *rows[y][1]] for y, name in enumerate(names)]
        longest = max(map(breadth, names))
        for_names = min(_POINTS_PER_LETTER * longest + 30, _PAGE_WIDTH - min(55 * len(columns), 340))
        width = min(80, (_PAGE_WIDTH - for_names) / len(columns))
        widths, align = [-for_names, *[-width] * len(columns)], ["left", *["centre"] * len(columns)]
        self._table([corner, *map(self.short, columns)], named, widths, align, True, len(rows) > 15, note)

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
            if self._letters > _MOST_LETTERS and len(kept) >= _FEWEST_ROWS:
                note = (
                    f"{len(rows) - len(kept):,} more rows are too many to print: the results workbook has them. {note}"
                )
                break
            self._letters += _letters(row)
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
            longest_word=min(max(_LETTERS_PER_LINE // len(widths) - 2, 12), 24),
        )
        self.note(note)

    def references(self) -> None:
        """List in full each work that a paragraph or a note has cited so far."""
        if cited := cited_in(block.get("text", "") for block in (*self._first_page, *self._blocks)):
            self.heading("References")
            for reference in cited:
                self.text(reference, sticky=False)

    def render(self, attachment: bytes | None = None) -> bytes:
        """The PDF, with a study file attached if one is given. Raises `OpaprError` if typst cannot lay it out."""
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


def _letters(row: Sequence[Cell]) -> int:
    return sum(_LETTERS_PER_CELL + len(cell if isinstance(cell, str) else cell.get("strong", "")) for cell in row)


def _width(heading: str, column: Sequence[str], is_number: bool, columns: int) -> float:
    """Text columns share the page by their length, but the more there are, the less one may crowd the others."""
    if is_number and len(heading) > 18:  # on two lines
        return -min(_POINTS_PER_LETTER * breadth(heading) / 2 + 22, 150)
    if is_number or not heading:
        return _FITTED
    needed = max(*map(breadth, column), breadth(heading) / 3, 10) + 3
    return min(needed, 100 if columns <= 4 else 36)
