"""Ranks as people type them ("1st", "2.", "#3", "=2", "Second choice"), and whether numbers make a ranking."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import combinations

from opapr_core.formats.cells.numbers import is_missing, plain_number
from opapr_core.formats.cells.vocabulary import NOT_KNOWN, RANKS
from opapr_core.formats.readers.sheets import heading

_ORDINALS = (
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth",
    "erste[rns]? zweite[rns]? dritte[rns]? vierte[rns]? fünfte[rns]? sechste[rns]? siebte[rns]? achte[rns]?",
    "premi(?:er|ère) deuxième troisième quatrième cinquième sixième septième huitième neuvième dixième",
    "primer[oa]? segund[oa] tercer[oa]? cuart[oa] quint[oa] sext[oa] s[eé]p?tim[oa] octav[oa] noven[oa] décim[oa]",
    "primeir[oa] segund[oa] terceir[oa] quart[oa] quint[oa] sext[oa] sétim[oa] oitav[oa] non[oa]",
    "prim[oa] second[oae] terz[oa] quart[oa] quint[oa] sest[oa] settim[oa] ottav[oa]",
    "eerste tweede derde vierde vijfde zesde zevende achtste negende tiende",
    "birinci ikinci üçüncü dördüncü beşinci altıncı yedinci sekizinci dokuzuncu onuncu",
    r"перв\w+ втор\w+ трет\w+ четв[её]рт\w+ пят\w+ шест\w+ седьм\w+ восьм\w+",
    "第一 第二 第三 第四 第五 第六 第七 第八 第九 第十",
)
_PLACES = [(word, place) for language in _ORDINALS for place, word in enumerate(language.split(), 1)]
_IN_WORDS = re.compile("|".join(f"({word})" for word, _ in _PLACES))
_TYPED = re.compile(
    r"(?P<before>[^\W\d]+\.? ?)?(?:[#=] ?)?(?P<number>\d{1,4}(?:[.,]5)?)"
    r"(?:st|nd|rd|th|er|re|ère|[eè]me|e|de|ste|ter?|\.?[oa°]|-?[йея]|[位名위]|\.|\))?(?: ?=)?(?: (?P<after>[^\W\d]+))?"
)
_BEFORE = RANKS | {"no", "nr", "t", "joint", "equal", "tied", "第"}
_EXPLAINED = re.compile(r" ?\(.*\)$|(?<=\w) ?[=:] ?\D+$| [-–] \D+$")
_ORDINAL_NUMBER = re.compile(r"(?<![\w.])(\d{1,3})(?:st|nd|rd|th|er|re|ère|[eè]me|e|ste|\.?[oa°]|\.)(?!\w)")


def lower_case(text: str) -> str:
    """Return running text in which to look for words. Names are compared by `normalised`, which drops the spaces."""
    return " ".join(unicodedata.normalize("NFKC", text).replace("İ", "i").lower().split())


@lru_cache(maxsize=4096)
def _rank_in_text(text: str) -> float | None:
    if (number := plain_number(text)) is not None:
        return number
    text = _EXPLAINED.sub("", lower_case(text[:80]))
    if found := _TYPED.fullmatch(text):
        is_plain_before = not found["before"] or heading(found["before"]) in _BEFORE
        is_plain_after = not found["after"] or heading(found["after"]) in _BEFORE
        return plain_number(found["number"]) if is_plain_before and is_plain_after else None
    rest = [word for word in text.split() if heading(word) not in RANKS]
    ordinal = _IN_WORDS.fullmatch(rest[0].rstrip("位名")) if len(rest) == 1 else None
    return float(_PLACES[ordinal.lastindex - 1][1]) if ordinal and ordinal.lastindex else None


def rank_in(cell: object) -> float | None:
    """Return the number in a cell that could be a rank, as far as its spelling goes."""
    return _rank_in_text(cell) if isinstance(cell, str) else plain_number(cell)


def place_in(label: str) -> tuple[str, float] | None:
    """Return what a heading such as "Garden, 2nd choice (2 points)" says besides its one ordinal, and that ordinal."""
    text = lower_case(re.sub(r"\([^()]*\)", "", label))
    ordinals = [found[0] for found in _ORDINAL_NUMBER.finditer(text)]
    ordinals += [word for word in re.findall(r"\w+", text) if _IN_WORDS.fullmatch(word)]
    ordinals += [found[0] for found in re.finditer(r"([^\W\d]+)[ _#]*\d{1,3}\b", text) if heading(found[1]) in RANKS]
    place = rank_in(re.sub("[_#]", " ", ordinals[0])) if len(ordinals) == 1 else None
    return (" ".join(text.replace(ordinals[0], "", 1).split()), place) if place else None


@lru_cache(maxsize=4096)
def _is_unknown(text: str) -> bool:
    return is_missing(text) or heading(text) in NOT_KNOWN


def is_unknown(cell: object) -> bool:
    """Return True if a cell says "N/A", "?" or the like."""
    return isinstance(cell, str) and _is_unknown(cell)


def ranks_in(cells: Iterable[object]) -> list[float]:
    """Return the ranks in those of the cells that hold one."""
    return [rank for rank in map(rank_in, cells) if rank is not None]


def is_ranking(numbers: Sequence[float], size: int) -> bool:
    """Return True if these could rank `size` things, the rest being unranked.

    Under every way of numbering ties, a rank is a whole or half number from 1 to the last place that it shares.
    """
    ordered, unranked = sorted(numbers), size - len(numbers)
    return all(1 <= rank <= bisect_right(ordered, rank) + unranked and (2 * rank) % 1 == 0 for rank in set(ordered))


def fits_a_rule_for_ties(numbers: Sequence[float]) -> bool:
    """Return True if a whole list numbers its ties as 1,2,2,3 or 1,2,2,4 or 1,3,3,4 or 1,2.5,2.5,4."""
    ordered, distinct = sorted(numbers), sorted(set(numbers))
    firsts = [bisect_left(ordered, rank) + 1 for rank in distinct]
    lasts = [bisect_right(ordered, rank) for rank in distinct]
    means = [(first + last) / 2 for first, last in zip(firsts, lasts, strict=True)]
    return distinct in (list(range(1, len(distinct) + 1)), firsts, lasts, means)


def is_strict(numbers: Sequence[float], size: int) -> bool:
    """Return True for a ranking with no ties."""
    return len(set(numbers)) == len(numbers) and is_ranking(numbers, size)


def keeps_the_order(pairs: Iterable[tuple[float, float]]) -> bool:
    """Return True if the second of each pair rises wherever the first does, or falls wherever it does."""
    steps = [(a - c) * (b - d) for (a, b), (c, d) in combinations(pairs, 2)]
    return min(steps, default=0) >= 0 or max(steps) <= 0


def share_of_rankings(lists: Iterable[Sequence[object]], *, strict: bool = False) -> float:
    """Return the share that are rankings, of the lists of cells that hold any number."""
    test = is_strict if strict else is_ranking
    found = [test(numbers, len(cells)) for cells in lists if (numbers := ranks_in(cells))]
    return sum(found) / max(len(found), 1)
