"""A PDF as a list of blocks, which document.typ lays out."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import typst

from opapr_core.report import palette
from opapr_core.report.fonts import font_files
from opapr_core.report.table import Table
from opapr_core.study import OpaprError
from opapr_core.version import __version__

Bar = dict[str, Any]


def bar(parts: Iterable[tuple[float, str]], scale: float, span: Sequence[float] | None = None) -> Bar:
    """A stack of coloured lengths and an optional range, where `scale` fills the cell."""
    return {"parts": [(size / scale, colour) for size, colour in parts], "span": span and [x / scale for x in span]}


class Document:
    def __init__(self, title: str, subtitle: str) -> None:
        self._title = title
        self._blocks: list[dict[str, Any]] = []
        self.add("title", text=title, subtitle=subtitle)

    def add(self, kind: str, **content: Any) -> None:
        self._blocks.append({"kind": kind, **content})

    def heading(self, text: str, level: int = 1) -> None:
        self.add("heading", text=text, level=level)

    def text(self, text: str, *, sticky: bool = True) -> None:
        """A sticky paragraph stays on the page of what follows it."""
        self.add("text", text=text, sticky=sticky)

    def note(self, text: str) -> None:
        if text:
            self.add("note", text=text)

    def bullets(self, items: Sequence[str], *, small: bool = False) -> None:
        if items:
            self.add("list", items=items, small=small)

    def legend(self, names: Sequence[str]) -> None:
        self.add("legend", items=[(name, palette.colour(n)) for n, name in enumerate(names)])

    def table(self, table: Table, bars: Sequence[Bar] = (), *, heat: bool = False) -> None:
        """`bars` adds a chart as a last column, so that it breaks across pages with its rows. `heat` shades shares."""
        rows: list[list[Any]] = list(table.cells)
        headings, numeric = table.headings, table.numeric
        longest = [max(len(row[n]) for row in [headings, *rows]) for n in range(len(headings))]
        widths = [0 if is_number else min(max(size, 12), 70) for size, is_number in zip(longest, numeric, strict=True)]
        if longest[-1] <= 25 and not numeric[-1] and numeric[-2]:  # a short remark after the numbers
            widths[-1] = 0
        if heat:
            widths = [30, *[7] * (len(widths) - 1)]
            shares = np.array([row[1:] for row in table.rows], dtype=float).clip(0, 1).tolist()
            for row, own in zip(rows, shares, strict=True):
                row[1:] = [{"text": text, "heat": share} for text, share in zip(row[1:], own, strict=True)]
        if bars:
            rows = [[*row, one] for row, one in zip(rows, bars, strict=True)]
            headings, numeric, widths = [*headings, ""], [*numeric, False], [*widths, 30]
        breakable = len(rows) > 12 or sum(longest) > 150
        self.add("table", headings=headings, numeric=numeric, widths=widths, rows=rows, breakable=breakable)
        self.note(table.note)

    def render(self, attachment: bytes | None = None) -> bytes:
        short = self._title if len(self._title) <= 60 else self._title[:59] + "…"
        data = {
            "title": self._title,
            "footer": f"{short}  ·  OPA-PR {__version__}",
            "accent": palette.BLUE,
            "attachment": attachment.decode() if attachment else None,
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
