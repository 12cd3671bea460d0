"""From bytes to text, in whichever encoding a file was saved."""

import codecs
import re
from contextlib import suppress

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
# Letters that are common in the languages of each single-byte code page. Latin ones sit among ASCII letters.
_LATIN = {
    "cp1252": "àáâãäåæçèéêëíîïñóôõöøùúûüßœ",
    "cp1254": "âçğıİöşü",
    "cp1250": "ąćęłńóśźżáčďéěíňřšťúůýžőűöü",
    "mac_roman": "áäåçèéíñóöøúüß",
}
_OTHER = {
    "cp1251": "оеаинтсрвлкмдпуяыьгзбчйх",
    "cp1253": "αοιετσνηυρπκμλωάέίόήςγδύχ",
    "cp1256": "اآليمونردتبهسعكکفقحجشزخةصطگپ",
}
# For double-byte code pages, the range of first bytes that holds the common characters.
_COMMON = {"gb18030": (0xB0, 0xD7), "cp949": (0xB0, 0xC8), "cp950": (0xA4, 0xC6), "cp932": (0x82, 0x98)}
_PUNCTUATION = "\xa0–—‘’“”€£°…«»"


def _fit(words: list[bytes], page: str) -> float:
    """Return the share of the non-ASCII characters that look natural when the words are read in this code page."""
    natural = []
    for word in (word.decode(page) for word in words):
        is_latin = bool(re.search("[A-Za-z]", word)) or (len(word) == 1 and page not in _COMMON)
        for n, letter in ((n, letter) for n, letter in enumerate(word) if not letter.isascii()):
            if page in _COMMON:
                code = letter.encode(page)
                natural.append(len(code) == 2 and _COMMON[page][0] <= code[0] <= _COMMON[page][1] and not is_latin)
                continue
            letters = _LATIN.get(page, "") if is_latin else _OTHER.get(page, "")
            well_cased = not letter.isupper() or n == 0 or word.isupper()
            natural.append(letter in _PUNCTUATION or (well_cased and (letter in letters or letter.lower() in letters)))
    return sum(natural) / max(len(natural), 1)


def _guess(data: bytes) -> str:
    """Return the code page in which the words look most natural.

    A table holds a few names and no prose. That is too little for charset-normalizer, which misreads about one such
    file in three, mostly between the Latin code pages.
    """
    first = re.search(rb"[\x80-\xff]", data)
    sample = data[max(first.start() - 100, 0) if first else 0 :][:1_000_000]
    all_words = re.findall(rb"[\x40-\xff]+", sample)
    words = [word for word in dict.fromkeys(all_words) if not word.isascii()][:500]
    fits = {}
    for page in (*_LATIN, *_COMMON, *_OTHER):
        with suppress(UnicodeError):
            fits[page] = _fit(words, page)
    # Korean uses only part of the range that Chinese does, so a long text that stays inside that part is Korean.
    if fits.get("cp949") == 1 and len(set(b"".join(words).decode("cp949"))) >= 8:
        return "cp949"
    return max(fits, key=fits.__getitem__)


def _unicode_form(data: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return marked
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """Return the text, and its code page if that had to be guessed."""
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
