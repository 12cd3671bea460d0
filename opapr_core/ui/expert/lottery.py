"""The question on the page. It is one component in a fragment, so that an answer redraws nothing else."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import streamlit as st

from opapr_core.study import Choice, OpaprError
from opapr_core.ui.expert import cards
from opapr_core.ui.expert.question_state import QuestionState
from opapr_core.ui.kit.components import component
from opapr_core.ui.kit.current import Visit
from opapr_core.ui.kit.frame import fragment
from opapr_core.ui.kit.session import Messages, lines_of, remembered

_PRESSES: dict[str, Choice | None] = {choice: choice for choice in cards.CHOICES} | {cards.UNDO: None}


@dataclass
class Screen:
    """`alone` is true while nothing else on the page would change with an answer."""

    turn: QuestionState
    alone: bool = False
    is_page_behind: bool = False


def screen_of(here: Visit) -> Screen:
    """This tab's screen, brought up to date."""
    screen = remembered(f"lottery {here.key}", lambda: Screen(QuestionState(here.seat, here.snapshot)))
    screen.alone = screen.is_page_behind = False
    screen.turn.seat = here.seat
    screen.turn.resume(here.snapshot)
    return screen


def _receive(screen: Screen, outbox: Messages) -> None:
    press, turn = st.session_state["lottery"].get("press"), screen.turn
    is_for_this = isinstance(press, Mapping) and turn.question and press.get("id") == turn.view["id"]
    if not is_for_this or press.get("choice") not in _PRESSES:
        return
    try:
        saved = turn.save(_PRESSES[press["choice"]])
    except OpaprError as error:
        outbox.say("error", *lines_of(error))
        return
    if saved:
        with suppress(OpaprError):  # that leaves no question, and the whole page says why
            turn.move_on()
        screen.is_page_behind = not (turn.question and screen.alone)


@fragment()
def ask(screen: Screen, outbox: Messages) -> None:
    if screen.is_page_behind:
        st.rerun()
    component("lottery")(key="lottery", data=screen.turn.view, on_press_change=partial(_receive, screen, outbox))
