"""Short forms of very long names, so that a sentence or a table with several of them can still be read."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

_LONGEST = 80
_START, _END = 44, 14
_LINE_LETTERS = 20


def breadth(text: str) -> int:
    """Measure text in letters, of which a Chinese, Japanese or Korean one counts twice and an invisible one not."""
    if text.isascii():
        return len(text)
    visible = (letter for letter in text if unicodedata.category(letter) not in ("Cf", "Mn"))
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in visible)


def shortened(text: str, most: int) -> str:
    """Cut text to at most so many letters. It is cut in the middle, since names often differ at the end."""
    return text if len(text) <= most else f"{text[: most - 7]}…{text[-6:]}"


def on_two_lines(name: str) -> list[str]:
    """Break a long name for a chart's axis, at the space nearest its middle."""
    text = shortened(" ".join(name.split()), 2 * _LINE_LETTERS + 4)
    if len(text) <= _LINE_LETTERS:
        return [text]
    middle = len(text) // 2
    spaces = [n for n, letter in enumerate(text) if letter == " " and abs(n - middle) <= 6]
    at = min(spaces, key=lambda n: abs(n - middle), default=middle)
    return [text[:at], text[at:].lstrip()]


def clipped(text: str, most: int) -> str:
    """Put text on one line no broader than `most`, cut between words if that loses little."""
    text = " ".join(text.split())
    if breadth(text) <= most:
        return text
    kept = text[: most - 1]
    while breadth(kept) >= most:
        kept = kept[:-1]
    whole_words = text[: len(kept) + 1].rpartition(" ")[0]
    return (whole_words if len(whole_words) > 0.7 * len(kept) else kept).rstrip(" ,;:.") + "…"


class ShortNames:
    """Called with some text, it shortens the long names in it. Names that start alike keep their ends too."""

    def __init__(self, names: Iterable[str]) -> None:
        starts = {name: clipped(name, _START) for name in names if breadth(name) > _LONGEST}
        alike, taken = Counter(starts.values()), Counter[str]()
        self.forms: dict[str, str] = {}
        for name, start in starts.items():
            form = start if alike[start] == 1 else start + name[-_END:].lstrip()
            taken[form] += 1
            self.forms[name] = form if taken[form] == 1 else f"{form} ({taken[form]})"
        longest_first = sorted(self.forms, key=len, reverse=True)
        self._pattern = re.compile("|".join(map(re.escape, longest_first)))

    def __call__(self, text: str) -> str:
        if not self.forms or 2 * len(text) <= _LONGEST:
            return text
        return self.forms.get(text) or self._pattern.sub(lambda match: self.forms[match[0]], text)
