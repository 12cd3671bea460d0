"""From bytes to text, in whichever encoding a file was saved."""

import codecs
import re

from opapr_core.study import StudyError
from opapr_core.study.validation.schema import quoted

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1254": "Turkish",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1256": "Arabic and Persian",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
    "mac_roman": "Western European, old Mac",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_LATIN = {
    "cp1252": "àáâãäåæçèéêëíîïñóôõöøùúûüßœ",
    "cp1254": "âçğıİöşü",
    "cp1250": "ąćęłńóśźżáčďéěíňřšťúůýžőűöü",
    "mac_roman": "áäåçèéíñóöøúüß",
}
"""The common letters of each Latin code page. A few names are too little for charset-normalizer to tell these apart."""
_COMMON_CHINESE = re.compile(rb"(?:[\x40-\x7f]|[\xa1\xa3\xb0-\xd7][\xa1-\xfe])+")
_PUNCTUATION = "\xa0–—‘’“”€£°…«»"


def _latin_fit(words: list[bytes], page: str) -> float:
    """The share of the non-ASCII characters that look natural when the words are read in this code page."""
    natural = [
        letter in _PUNCTUATION
        or (letter in _LATIN[page] + _LATIN[page].upper() * (n == 0 or word.isupper()) and _has_ascii(word))
        for word in (word.decode(page, "replace") for word in words)
        for n, letter in enumerate(word)
        if not letter.isascii()
    ]
    return sum(natural) / len(natural) if "\ufffd" not in b"".join(words).decode(page, "replace") else -1


def _has_ascii(word: str) -> bool:
    return len(word) == 1 or any(map(str.isascii, word))


def _guess(data: bytes) -> str:
    import charset_normalizer

    first = re.search(rb"[\x80-\xff]", data)
    start = data[max(first.start() - 100, 0) if first else 0 :][:1_000_000]
    words = [word for word in dict.fromkeys(re.findall(rb"[\x40-\xff]+", start)) if not word.isascii()][:500]
    fit, _, latin = max((_latin_fit(words, page), -n, page) for n, page in enumerate(_LATIN))
    high = [sum(byte > 127 for byte in word) for word in words]
    if fit >= 0.8 or max(high) == 1 or sum(high) < 0.4 * sum(map(len, words)):
        return latin
    others = [page for page in CODE_PAGES if page not in _LATIN]
    best = charset_normalizer.from_bytes(b" ".join(words * 8), cp_isolation=others).best()
    page = next((page for page in others if best and page in best.could_be_from_charset), latin)
    # A few common Chinese characters are valid Korean or Big5 too, and the library cannot tell them apart.
    is_short_or_unlike_korean = page != "cp949" or len(set(b"".join(words))) < 12
    return "gb18030" if is_short_or_unlike_korean and all(map(_COMMON_CHINESE.fullmatch, words)) else page


def _unicode_form(data: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and its code page if that had to be guessed."""
    guess, name = None, encoding or _unicode_form(data)
    if name is None:
        text = data.decode("utf-8", "replace")
        bad = text.count("\ufffd") - data.count("\ufffd".encode())
        if not bad:
            return text, None
        if len(text) - len(text.encode("ascii", "ignore")) > 4 * bad:  # nearly all of it is UTF-8
            line = text.count("\n", 0, text.index("\ufffd")) + 1
            raise StudyError(f"The file is UTF-8, but line {line} holds a byte that is not. Type that line again.")
        name = guess = _guess(data)
    try:
        return data.decode(name).lstrip("\ufeff"), guess
    except LookupError:
        raise StudyError(f"{quoted(name)} is not a known text encoding.") from None
    except UnicodeError:
        raise StudyError(f"The file is damaged, or is not text in {name}. Save it again as UTF-8.") from None
