"""The question on the page, with the curve beside a lottery. It is a fragment, so an answer redraws nothing else."""

from dataclasses import dataclass
from html import escape

import streamlit as st

from opapr_core.questions.feedback import feedback
from opapr_core.store.expert_access import ExpertSnapshot
from opapr_core.study import Question
from opapr_core.ui.expert.question_state import QuestionState
from opapr_core.ui.kit import figures
from opapr_core.ui.kit.components import component
from opapr_core.ui.kit.current import Visit
from opapr_core.ui.kit.curve_chart import curve_figure
from opapr_core.ui.kit.frame import fragment
from opapr_core.ui.kit.session import Messages, remembered
from opapr_core.words.language import _

_KEY = "lottery"
_CURVE_PIXELS = 400


@dataclass
class Screen:
    """This tab's question, with what the last run of the whole page drew around it.

    That page was drawn from `snapshot`. `is_alone` is true if nothing else on it would change with an answer.
    """

    state: QuestionState
    snapshot: ExpertSnapshot
    is_alone: bool = False


def screen_of(here: Visit) -> Screen:
    """This tab's question, brought up to date with what is stored."""
    state = remembered(f"question {here.key}", lambda: QuestionState(here.seat, here.snapshot))
    state.catch_up(here.seat, here.snapshot)
    return Screen(state, state.snapshot)


def _curve(snapshot: ExpertSnapshot, attribute: str) -> None:
    found = feedback(snapshot.study, snapshot.name, attribute)
    scale = found.ranked_scale
    title = _("Your scores") if scale.alone else _("Your scores on {attribute}", attribute=scale.attribute.name)
    above = f'<div class="opa-feedback"><h2>{escape(title)}</h2><p>{escape(found.line)}</p></div>'
    traces, layout, table = curve_figure(found.now, found.before, scale)
    figures.show(traces, layout, key="curve", height=_CURVE_PIXELS, table=table, above=above)


@fragment()
def ask(screen: Screen, outbox: Messages) -> None:
    """Save the browser's latest press if it is new, and draw the question that is then due.

    The press is the component's state, not a trigger with a callback. The browser sends a state again with every run,
    so it still arrives when `runner.fastReruns` makes Streamlit abandon the run that the press started.
    """
    state, press = screen.state, st.session_state.get(_KEY, {}).get("press")
    outbox.attempt(lambda: state.receive(press))
    shown, is_page_behind = state.shown, state.snapshot is not screen.snapshot and not screen.is_alone
    if shown is None or is_page_behind:
        st.rerun()
    with st.container(horizontal=True, key="question"):
        component("lottery")(key=_KEY, data={"id": shown.id, "html": shown.html, "spoken": shown.spoken})
        if isinstance(shown.question, Question):  # the question is on its way before the curve is worked out
            _curve(state.snapshot, shown.question.attribute)
