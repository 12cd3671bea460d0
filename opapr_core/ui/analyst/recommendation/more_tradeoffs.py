"""What the analyst can do about the verdict: ask for more trade-offs, or see that those already asked are answered."""

from functools import partial

import streamlit as st

from opapr_core.bayes.recommendation import Recommendation
from opapr_core.questions.adaptive import tradeoffs_waiting
from opapr_core.report.recommendation.advice import can_tradeoffs_help, who_can_be_asked
from opapr_core.store.records import Record
from opapr_core.study.editing.edits import MORE_TRADEOFFS, ask_for_tradeoffs
from opapr_core.study.panel import panel_of
from opapr_core.ui.kit import access, links, markup
from opapr_core.ui.kit.session import action
from opapr_core.words.phrases import counted


def _has_some_waiting(recommendation: Recommendation, expert: str) -> bool:
    """Return True if the expert will be asked a trade-off. In a settled race, only the analyst's requests are."""
    study, person = recommendation.study, recommendation.study.counting(expert)
    if recommendation.race.settled and not study.awaited:
        return person.requested_tradeoffs > len(person.tradeoffs)
    return tradeoffs_waiting(study, expert) > 0


def _ask(record: Record, experts: list[str]) -> None:
    access.analyst().change(record, lambda study: ask_for_tradeoffs(study, experts))


def _button(record: Record, experts: list[str], is_alone: bool) -> None:
    more = "more " if any(expert.tradeoffs for expert in panel_of(record.study).experts) else ""
    tip = "A trade-off is a choice between two options. It shows how much more one attribute matters than another."
    done = "The trade-offs are ready." if is_alone else "The experts will find the trade-offs at their usual links."
    label = f"Ask for {MORE_TRADEOFFS} {more}trade-offs{'' if is_alone else ' each'}"
    st.button(label, on_click=action(partial(_ask, record, experts), done), help=tip)


def next_step(record: Record, recommendation: Recommendation, advice: str) -> None:
    """Show the verdict's advice. Trade-offs are offered only while they can help."""
    study, is_alone = recommendation.study, record.study.is_solo and not record.joined
    experts = [] if record.closed else who_can_be_asked(study)
    waiting = [name for name in experts if _has_some_waiting(recommendation, name)]
    idle = [name for name in experts if name not in waiting] if can_tradeoffs_help(recommendation) else []
    if not (advice or idle or waiting):
        return
    with st.container(key="more-tradeoffs", horizontal=True, vertical_alignment="center"):
        if advice:
            markup.text(advice)
        if idle:
            _button(record, idle, is_alone)
        if waiting and is_alone:
            links.link("lotteries", "You have questions waiting. Answer them →", seat=record.seats[waiting[0]])
        elif waiting:
            who = f"{counted(len(waiting), 'expert')} {'has' if len(waiting) == 1 else 'have'}"
            links.link("panel", f"{who} questions waiting. Get the links from Panel →")
