"""The whole of an expert's visit: its lists and questions, how long they take, and how much is done."""

import math
from html import escape

from opapr_core.questions.sequence import answered
from opapr_core.study import Study
from opapr_core.ui.expert.lists import ListToRank, lists_left, lists_to_rank
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.current import Visit, byline
from opapr_core.words.language import _

# Allowances, and not measurements. They give the minutes on the welcome, and each step's share of the bar.
_SECONDS_TO_READ_A_LIST = 20
_SECONDS_TO_PLACE_AN_ITEM = 4
_SECONDS_TO_ANSWER = 15


def has_questions(study: Study, expert: str) -> bool:
    return answered(study, expert)[1] > 0


def _seconds_to_rank(lists: list[ListToRank]) -> int:
    return sum(_SECONDS_TO_READ_A_LIST + _SECONDS_TO_PLACE_AN_ITEM * len(listing.names) for listing in lists)


def minutes_left(study: Study, expert: str, questions: int) -> int:
    """To rank what is left, and then answer so many questions."""
    ranking = _seconds_to_rank(lists_left(study, expert))
    return max(math.ceil((ranking + _SECONDS_TO_ANSWER * questions) / 60), 1)


def share_done(study: Study, expert: str) -> float:
    """It counts on the most questions that they can get, so it never runs backwards as they answer."""
    done, most = answered(study, expert)
    whole = _seconds_to_rank(lists_to_rank(study, expert)) + _SECONDS_TO_ANSWER * most
    left = _seconds_to_rank(lists_left(study, expert)) + _SECONDS_TO_ANSWER * (most - done)
    return 1 - left / whole if whole else 1.0


def bar(study: Study, expert: str, label: str) -> str:
    """One progress bar for the whole visit, as HTML, under the words `label`."""
    share, name = share_done(study, expert), escape(_("Your whole visit"))
    return (
        f'<div class="opa-journey" role="progressbar" aria-label="{name}" aria-valuenow="{100 * share:.0f}">'
        f"{markup.meter(share, label)}</div>"
    )


def header(here: Visit) -> None:
    """Who is answering, on what. It opens to show the brief again."""
    line = f'<span class="opa-note">{escape(byline(here))}</span>'
    if here.study.brief:
        line = f'<details><summary>{line}</summary><p class="opa-brief">{escape(here.study.brief)}</p></details>'
    markup.html(line, "opa-header")
