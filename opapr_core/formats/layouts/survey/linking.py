"""Which question ranks the attributes, and which attribute each of the others is about.

The question whose items are named in the others ranks the attributes.
"""

import difflib
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from opapr_core.formats.choices import ChoiceError
from opapr_core.formats.layouts.reading import ONE_LIST
from opapr_core.formats.layouts.survey.headings import shared_start
from opapr_core.formats.layouts.survey.questions import Question
from opapr_core.study import limits
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import listed

_UNSPACED = re.compile("[\u0e00-\u0eff\u3040-\u9fff\uac00-\ud7af]")
"""Scripts in which a name is not set off by spaces."""


@dataclass
class Links:
    """`order` ranks the attributes. `about` has each attribute's question, and `unsure` those that were guessed."""

    order: Question | None
    about: dict[str, Question] = field(default_factory=dict)
    unsure: list[str] = field(default_factory=list)


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("İ", "i").casefold()


def _pattern(name: str) -> str:
    def edge(letter: str, guard: str) -> str:
        return guard if letter.isalnum() and not _UNSPACED.match(letter) else ""

    before, after = (r"(?<![^\W\u3040-\u9fff])", r"(?![^\W\u3040-\u9fff\uac00-\ud7af])")
    return edge(name[0], before) + re.escape(name) + edge(name[-1], after)


def _mentions(text: str, names: dict[str, str]) -> Counter[str]:
    """How often each is named. "Cost of exit" is not also a mention of "Cost"."""
    text, found = _folded(text), Counter[str]()
    for item, name in sorted(names.items(), key=lambda entry: -len(entry[1])):
        if name and name in text:
            text, found[item] = re.subn(_pattern(name), "\0", text)
    return +found


def _own_parts(texts: Sequence[str]) -> list[str]:
    """What is left of each text without the words that all begin and end with."""
    split = [text.split() for text in texts]
    start = shared_start(split)
    end = shared_start([words[start:][::-1] for words in split])
    parts = [" ".join(words[start : len(words) - end]).strip(" ?:.!\"'“”") for words in split]
    return parts if all(parts) and len(set(parts)) == len(parts) else list(texts)


def _named(family: Sequence[Question], names: dict[str, str], links: Links) -> None:
    """Link questions that name one free item, beyond the wording that they all share, until none is left."""
    counts = {question: _mentions(question.text, names) for question in family}
    shared = Counter({item: min(own[item] for own in counts.values()) for item in names if len(family) > 1})
    for _ in family:
        for question in sorted(family, key=lambda question: not question.is_ranking):
            beyond = counts[question] - shared or counts[question]
            free = [item for item in beyond if item not in links.about]
            if len(free) == 1 and question not in links.about.values():
                links.about[free[0]] = question


def _by_name(order: Question, family: Sequence[Question]) -> Links:
    links = Links(order)
    names = {item: _folded(item) for item in order.items}
    for part, question in zip(_own_parts([question.text for question in family]), family, strict=True):
        links.about |= {item: question for item in order.items if item == part and len(family) > 1}
    _named(family, names, links)
    _named(family, {item: re.split(r" ?[(\[:]| [-–] ", name)[0] for item, name in names.items()}, links)
    return links


def _guess_the_rest(links: Links, family: Sequence[Question]) -> None:
    """By a word that is nearly the attribute's name, and else by the order in which they stand, if the counts agree."""
    assert links.order is not None
    items = [item for item in links.order.items if item not in links.about]
    free = [question for question in family if question not in links.about.values()]
    parts = dict(zip(family, _own_parts([_folded(question.text) for question in family]), strict=True))
    for item in list(items):
        near = [q for q in free if difflib.get_close_matches(_folded(item), [parts[q], *parts[q].split()], cutoff=0.7)]
        if len(near) == 1:
            links.about[item] = near[0]
            links.unsure.append(item)
            items.remove(item)
            free.remove(near[0])
    if len(items) == len(free):
        links.about |= dict(zip(items, free, strict=True))
        links.unsure += items


def _families(questions: Sequence[Question]) -> list[list[Question]]:
    """Questions about the same items."""
    families: list[list[Question]] = []
    for question in questions:
        items = set(question.items)
        alike = (f for f in families if 2 * len(items & set(f[0].items)) > min(len(items), len(f[0].items)))
        if family := next(alike, None):
            family.append(question)
        else:
            families.append([question])
    return families


def _unlinked(questions: Sequence[Question]) -> Links:
    """No question names another's items."""
    rankings = [q for q in questions if q.is_ranking] or [q for q in questions if q.could_rank] or list(questions)
    if len(rankings) == 1:
        return Links(None, {ONE_LIST: rankings[0]})
    family, *others = sorted(_families(rankings), key=len, reverse=True)
    if not others:
        names = _own_parts([question.text for question in family])
        return Links(None, {name[: limits.NAME]: question for name, question in zip(names, family, strict=True)})
    if len(others) == 1 and len(others[0]) == 1 and len(others[0][0].items) == len(family):
        links = Links(others[0][0])
        _guess_the_rest(links, family)
        return links
    raise ChoiceError(
        [
            f"The questions {listed([quoted(question.text) for question in rankings])} rank different things, and "
            "none names the items of another. Say which to leave out."
        ],
        "Add --ignore QUESTION for each.",
    )


def link(questions: Sequence[Question]) -> Links:
    families = _families(questions)
    options = [(_by_name(order, family), family) for family in families for order in questions if order not in family]
    if len(families) == 1:  # the attributes and the alternatives may have some names in common
        for order in questions:
            family = [question for question in questions if set(question.items) != set(order.items)]
            options += [(_by_name(order, family), family)] if family else []

    def merit(option: tuple[Links, list[Question]]) -> tuple[int, bool, int]:
        links, family = option
        is_sound = len(links.about) > 1 or all(question.could_rank for question in links.about.values())
        return len(links.about) if is_sound else 0, bool(links.order and links.order.is_ranking), len(family)

    best = max(options, key=merit, default=None)
    if best is None or not merit(best)[0]:
        return _unlinked(questions)
    _guess_the_rest(*best)
    return best[0]
