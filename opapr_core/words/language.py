"""Translation. The current language belongs to one visitor's thread, never to the process.

Translate a text when it is shown. One that is made at import, cached or stored stays in the language it was made in.
"""

import gettext
import io
import string
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

from babel import Locale
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.numbers import get_decimal_symbol, get_group_symbol

ENGLISH = "en"
CATALOGUES = Path(__file__).with_name("catalogues")
"""One gettext file for each language but English, named by the language's code."""

_FIRST_STRONG_ISOLATE, _POP_ISOLATE = "\u2068", "\u2069"
_RIGHT_TO_LEFT = "R", "AL", "AN"
_EMBEDDINGS_AND_OVERRIDES = "LRE", "RLE", "LRO", "RLO", "PDF"
_ISOLATE_STARTS = "LRI", "RLI", "FSI"
"""These three hold classes of characters, as Unicode's bidirectional algorithm names them."""
_language: ContextVar[str] = ContextVar("language", default=ENGLISH)


@cache
def _locale(code: str) -> Locale:
    return Locale.parse("en_GB" if code == ENGLISH else code)  # British lists have no comma before "and"


@cache
def languages() -> Mapping[str, str]:
    """Return each language's code, with its name in that language. English is first."""
    codes = [ENGLISH, *sorted(path.stem for path in CATALOGUES.glob("*.po"))]
    names = {code: Locale.parse(code).display_name or code for code in codes}
    return {code: name[:1].upper() + name[1:] for code, name in names.items()}


def closest_language(tag: str | None) -> str:
    """Return the code of the language that serves a browser's tag, such as `es` for `es-MX`, or else English's."""
    code = (tag or "").replace("-", "_").lower()
    known = {known.lower(): known for known in languages()}
    return known.get(code) or known.get(code.partition("_")[0], ENGLISH)


def current_language() -> str:
    return _language.get()


def current_locale() -> Locale:
    return _locale(_language.get())


def text_direction() -> str:
    """Return `ltr` or `rtl`, as HTML's `dir` takes it."""
    return current_locale().text_direction


@contextmanager
def use_language(code: str) -> Iterator[None]:
    """Make sentences in the language with this code until the block ends. One with no catalogue gives English."""
    before = _language.set(code if code in languages() else ENGLISH)
    try:
        yield
    finally:
        _language.reset(before)


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    """Compile a catalogue in memory, so that the .po file is all there is to keep."""
    if code == ENGLISH:
        return gettext.NullTranslations()
    compiled = io.BytesIO()
    with (CATALOGUES / f"{code}.po").open("rb") as source:
        write_mo(compiled, read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


@cache
def _separators(code: str) -> dict[int, str]:
    return {ord(","): get_group_symbol(_locale(code)), ord("."): get_decimal_symbol(_locale(code))}


def local_number(text: str) -> str:
    """Give a number written in English the current language's separators: 1.240,5 for 1,240.5 in Spanish.

    The digits stay 0 to 9 in every language, as they are in the analyst's own names and notes.
    """
    return text.translate(_separators(_language.get()))


def isolated(text: str) -> str:
    """Fit a user's text for a sentence, so that it keeps its own direction and cannot reorder the words around it.

    Pages, charts and reports all isolate through this function. Left-to-right text in a left-to-right language comes
    back as it is. Embeddings, overrides and unmatched isolates are dropped. Matched isolates stay, so a phrase made of
    isolated names can be passed in again.
    """
    needs_isolate = text_direction() == "rtl"
    if not text.isascii():
        text, has_right_to_left = _without_open_controls(text)
        needs_isolate |= has_right_to_left
    if not needs_isolate:
        return text
    # The end of a paragraph ends every isolate, so each line has its own.
    return "\n".join(line and f"{_FIRST_STRONG_ISOLATE}{line}{_POP_ISOLATE}" for line in text.splitlines())


def _without_open_controls(text: str) -> tuple[str, bool]:
    """Drop the controls that could reach past the text's end, and say if it reads right to left outside an isolate."""
    kept: list[str] = []
    open_isolates: list[int] = []
    right_to_left: list[int] = []
    for character in text:
        kind = unicodedata.bidirectional(character)
        if kind in _EMBEDDINGS_AND_OVERRIDES or (kind == "PDI" and not open_isolates):
            continue
        if kind in _ISOLATE_STARTS:
            open_isolates.append(len(kept))
        elif kind == "PDI":
            start = open_isolates.pop()
            right_to_left = [position for position in right_to_left if position < start]
        elif kind in _RIGHT_TO_LEFT:
            right_to_left.append(len(kept))
        kept.append(character)
    for position in open_isolates:
        kept[position] = ""
    return "".join(kept), bool(right_to_left)


class _Placeholders(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(value, format_spec)
        return isolated(local_number(text) if isinstance(value, int | float) else text)


_fill = _Placeholders().format


def _(message: str, /, **values: object) -> str:
    """Translate a whole sentence into the current language, and fill its {placeholders} from `values`.

    Numbers get the language's separators, and each value is `isolated`. Nothing is escaped.
    """
    return _fill(_catalogue(_language.get()).gettext(message), **values)


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> str:
    """Translate as `_` does, in the form that goes with `count`, and fill {count} too."""
    message = _catalogue(_language.get()).ngettext(singular, plural, count)
    return _fill(message, count=local_number(f"{count:,}"), **values)


def N_(message: str, /) -> str:
    """Mark a constant or a stored text for the catalogues, and return it as it is. Pass it to `_` to show it."""
    return message
