"""The whole of an expert's visit: its lists and questions, how long they take, and how much is done."""

import math
from html import escape

from opapr_core.questions.sequence import answered
from opapr_core.study import Study
from opapr_core.study.editing import edits
from opapr_core.study.expert import ATTRIBUTE_LIST
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.current import Visit, byline

# Allowances, and not measurements. They give the minutes on the welcome, and each step's share of the bar.
_SECONDS_TO_READ_A_LIST = 20
_SECONDS_TO_PLACE_AN_ITEM = 4
_SECONDS_TO_ANSWER = 15


def has_questions(study: Study, expert: str) -> bool:
    return answered(study, expert)[1] > 0


def _seconds_to_rank(study: Study, lists: list[str]) -> int:
    sizes = [len(study.attributes) if name == ATTRIBUTE_LIST else study.size for name in lists]
    return sum(_SECONDS_TO_READ_A_LIST + _SECONDS_TO_PLACE_AN_ITEM * size for size in sizes)


def minutes_left(study: Study, expert: str, questions: int) -> int:
    ranking = _seconds_to_rank(study, edits.unranked_lists(study, expert))
    return max(math.ceil((ranking + _SECONDS_TO_ANSWER * questions) / 60), 1)


def share_done(study: Study, expert: str) -> float:
    """It counts on the most questions that they can get, so it never runs backwards as they answer."""
    done, most = answered(study, expert)
    whole = _seconds_to_rank(study, edits.lists_of(study, expert)) + _SECONDS_TO_ANSWER * most
    left = _seconds_to_rank(study, edits.unranked_lists(study, expert)) + _SECONDS_TO_ANSWER * (most - done)
    return 1 - left / whole if whole else 1.0


def bar(study: Study, expert: str, label: str) -> str:
    share = share_done(study, expert)
    return (
        f'<div class="opa-journey" role="progressbar" aria-label="Your whole visit" aria-valuenow="{100 * share:.0f}">'
        f"{markup.meter(share, label)}</div>"
    )


def header(here: Visit) -> None:
    """Who is answering, on what. It opens to show the brief again."""
    line = f'<span class="opa-note">{escape(byline(here))}</span>'
    if here.study.brief:
        line = f'<details><summary>{line}</summary><p class="opa-brief">{escape(here.study.brief)}</p></details>'
    markup.html(line, "opa-header")
