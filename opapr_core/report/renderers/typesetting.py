"""Runs typst, which lays out the PDF, and turns SVG into PNG and PDF with every script's letters in order."""

import json
from collections.abc import Sequence
from functools import cache
from typing import Any, Literal

import typst

from opapr_core.report.fonts import font_files
from opapr_core.study import OpaprError

_PICTURES = b"""
#set page(width: auto, height: auto, margin: 0pt)
#json(bytes(sys.inputs.data)).map(svg => image(bytes(svg))).join(pagebreak())
"""
_PIXELS_PER_INCH = 200


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, font_paths=sorted({str(path.parent) for path in font_files()}))


def typeset(source: bytes, data: object, form: Literal["pdf", "png"] = "pdf") -> Any:
    """Compile a typst source that reads `data` as JSON. Raises `OpaprError` if typst cannot lay it out."""
    inputs = {"data": json.dumps(data, ensure_ascii=False)}
    try:
        return typst.compile(source, format=form, ppi=_PIXELS_PER_INCH, font_paths=_fonts(), sys_inputs=inputs)
    except typst.TypstError as error:
        raise OpaprError(
            f"The report could not be laid out ({error}). Please report this, with the study file."
        ) from None


def svg_to_pdf(svg: str) -> bytes:
    return bytes(typeset(_PICTURES, [svg]))


def svgs_to_pngs(svgs: Sequence[str]) -> list[bytes]:
    pages = typeset(_PICTURES, svgs, "png") if svgs else []
    return [pages] if isinstance(pages, bytes) else pages
