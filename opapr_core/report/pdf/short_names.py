"""Short forms of very long names, so that a sentence or a table with several of them can still be read."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

_LONGEST = 80
_START, _END = 44, 14


def breadth(text: str) -> int:
    """Its length, in which a Chinese, Japanese or Korean letter counts twice."""
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def clipped(text: str, most: int) -> str:
    """On one line, no broader than `most`, and cut between words if that loses little."""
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
