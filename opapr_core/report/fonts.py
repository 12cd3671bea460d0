"""The PDF's fonts, which come from Python packages so that every machine prints the same."""

from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from opapr_core.study import Study
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed


@cache
def font_files() -> tuple[Path, ...]:
    """Find DejaVu Sans, for Latin, Greek, Cyrillic and Persian, and Noto Sans, for Chinese, Japanese and Korean."""
    from noto_cjk_sans_jp_regular import FONT_PATH

    spec = find_spec("matplotlib")
    assert spec and spec.origin, "matplotlib is a dependency"
    folder = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"
    return folder / "DejaVuSans.ttf", Path(FONT_PATH), folder / "DejaVuSans-Bold.ttf"


@cache
def _covered() -> frozenset[int]:
    from matplotlib.ft2font import FT2Font

    return frozenset(code for path in font_files()[:2] for code in FT2Font(str(path)).get_charmap())


def _texts(study: Study) -> Iterator[str]:
    """Yield all that a user wrote and a PDF may print."""
    yield from (study.title, study.brief, *study.doubts, *study.expert_names)
    for item in (*study.attributes, *study.alternatives):
        yield from (item.name, item.description, item.group)
    for attribute in study.attributes:
        yield from (attribute.unit, attribute.useless_description, *attribute.notes.values())
    yield from (alternative.ruled_out for alternative in study.alternatives)


def glyph_warning(study: Study) -> str | None:
    """Name the study's characters that the PDF cannot draw, in a sentence. None if it can draw them all."""
    lacking = {
        text: [c for c in text if not c.isascii() and c.isprintable() and ord(c) not in _covered()]
        for text in _texts(study)
        if not text.isascii()
    }
    if not (missing := list(dict.fromkeys(letter for letters in lacking.values() for letter in letters))):
        return None
    letters = listed([f"{isolated(letter)} (U+{ord(letter):04X})" for letter in missing], most=6)
    places = listed([f'"{isolated(text[:40])}"' for text, letters in lacking.items() if letters])
    return f"The PDF's fonts lack {letters}, in {places}. Each prints as a box; the study file keeps them."
