"""Which of some names each question is about, going by its wording."""

import difflib
import re
from collections import Counter
from collections.abc import Sequence

from opapr_core.formats.cells.typed_ranks import lower_case
from opapr_core.formats.layouts.survey.columns import shared_start
from opapr_core.formats.layouts.survey.questions import SurveyRanking

_UNSPACED = re.compile("[\u0e00-\u0eff\u3040-\u9fff\uac00-\ud7af]")
"""Scripts in which a name is not set off by spaces."""


def _pattern(name: str) -> str:
    def edge(letter: str, guard: str) -> str:
        return guard if letter.isalnum() and not _UNSPACED.match(letter) else ""

    before, after = (r"(?<![^\W\u3040-\u9fff])", r"(?![^\W\u3040-\u9fff\uac00-\ud7af])")
    return edge(name[0], before) + re.escape(name) + edge(name[-1], after)


def _mentions(text: str, names: dict[str, str]) -> Counter[str]:
    """Return how often each is named. "Cost of exit" is not also a mention of "Cost"."""
    text, found = lower_case(text), Counter[str]()
    for item, name in sorted(names.items(), key=lambda entry: -len(entry[1])):
        if name and name in text:
            text, found[item] = re.subn(_pattern(name), "\0", text)
    return +found


def own_wording(texts: Sequence[str]) -> list[str]:
    """Return what is left of each text without the words that all begin and end with."""
    split = [text.split() for text in texts]
    start = shared_start(split)
    end = shared_start([words[start:][::-1] for words in split])
    parts = [" ".join(words[start : len(words) - end]).strip(" ?:.!\"'“”") for words in split]
    return parts if all(parts) and len(set(parts)) == len(parts) else list(texts)


def _add_mentioned(questions: Sequence[SurveyRanking], names: dict[str, str], about: dict[str, SurveyRanking]) -> None:
    """Match questions that name one free item, beyond the wording that they all share, until none is left."""
    counts = {question: _mentions(question.text, names) for question in questions}
    shared = Counter({item: min(own[item] for own in counts.values()) for item in names if len(questions) > 1})
    for _ in questions:
        for question in sorted(questions, key=lambda question: not question.is_ranking):
            beyond = counts[question] - shared or counts[question]
            free = [item for item in beyond if item not in about]
            if len(free) == 1 and question not in about.values():
                about[free[0]] = question


def match_by_name(items: Sequence[str], questions: Sequence[SurveyRanking]) -> dict[str, SurveyRanking]:
    """Return the question that names each of these items, where one does."""
    about: dict[str, SurveyRanking] = {}
    names = {item: lower_case(item) for item in items}
    for wording, question in zip(own_wording([question.text for question in questions]), questions, strict=True):
        about |= {item: question for item in items if item == wording and len(questions) > 1}
    _add_mentioned(questions, names, about)
    _add_mentioned(questions, {item: re.split(r" ?[(\[:]| [-–] ", name)[0] for item, name in names.items()}, about)
    return about


def guess_the_rest(
    items: Sequence[str], questions: Sequence[SurveyRanking], about: dict[str, SurveyRanking]
) -> list[str]:
    """Add to `about` by a word that is nearly an item's name, and else by order, if the counts agree.

    Returns the items that were guessed.
    """
    left = [item for item in items if item not in about]
    free = [question for question in questions if question not in about.values()]
    own = dict(zip(questions, own_wording([lower_case(question.text) for question in questions]), strict=True))
    guessed = {}
    for item in list(left):
        near = [q for q in free if difflib.get_close_matches(lower_case(item), [own[q], *own[q].split()], cutoff=0.7)]
        if len(near) == 1:
            guessed[item] = near[0]
            left.remove(item)
            free.remove(near[0])
    if len(left) == len(free):
        guessed |= dict(zip(left, free, strict=True))
    about |= guessed
    return list(guessed)
