"""An invited expert's first screen: what is being decided, what they will do, and who will see it."""

from functools import partial
from html import escape

import streamlit as st

from opapr_core.questions.sequence import about_how_many, answered
from opapr_core.study import Study
from opapr_core.study.editing import edits
from opapr_core.study.expert import ATTRIBUTE_LIST
from opapr_core.ui.expert import journey
from opapr_core.ui.kit import access, markup
from opapr_core.ui.kit.current import Visit
from opapr_core.ui.kit.session import action
from opapr_core.words.phrases import counted

_WHO_SEES = (
    "Whoever runs this study sees your answers with your name, and may put them in a report, with or without it. "
    "The others who were invited cannot see them here."
)


def is_due(here: Visit) -> bool:
    """Never for the analyst, nor for someone who has begun, or who has nothing to do."""
    person = here.snapshot.expert
    has_begun = here.snapshot.started or person.answers or person.statements or person.set_aside
    has_work = not person.submitted or (journey.has_questions(here.study, here.name) and not person.finished)
    return access.token() is not None and has_work and not has_begun and not here.snapshot.closed


def _ranking_steps(study: Study, expert: str) -> list[str]:
    lists = edits.unranked_lists(study, expert)
    if study.is_one_list:
        return [f"Put {counted(study.size, 'item')} in order."] if lists else []
    steps = []
    if ATTRIBUTE_LIST in lists:
        steps.append(f"Put {counted(len(study.attributes), 'thing')} in order, by how much they matter.")
    if judged := [name for name in lists if name != ATTRIBUTE_LIST]:
        where = judged[0] if len(judged) == 1 else f"each of {len(judged)} things that matter"
        steps.append(f"Put the {counted(study.size, 'option')} in order on {where}.")
    return steps


def steps(study: Study, expert: str, typical: int, most: int) -> list[str]:
    """`typical` and `most` count questions."""
    found = _ranking_steps(study, expert)
    if not found and not study.expert(expert).submitted and edits.lists_of(study, expert):
        found.append("Look over your rankings, and send them in.")
    if most:
        count = f"up to {most}" if typical in (0, most) else f"about {typical}"
        found.append(f"Choose between a sure thing and a gamble, {count} times." if most > 1 else "Make one choice.")
    return found


def _start(here: Visit) -> None:
    here.seat.start()
    if not edits.lists_of(here.study, here.name):  # one measured attribute leaves nothing to rank
        here.seat.change(here.snapshot, lambda own: edits.submit(own, here.name))


def show(here: Visit) -> None:
    study = here.study
    usual, most = about_how_many(here.seat.whole_study(here.snapshot))[0], answered(study, here.name)[1]
    typical = min(max(usual, here.snapshot.expert.requested), most)
    todo = steps(study, here.name, typical, most)
    items = "".join(f"<li>{escape(step)}</li>" for step in todo)
    has_rankings = here.snapshot.expert.submitted and edits.lists_of(study, here.name)
    minutes = counted(journey.minutes_left(study, here.name, typical), "minute")
    with st.container(width=640, key="welcome"):
        markup.title(study.title, f"Welcome, {here.name}")
        markup.html(
            (f'<p class="opa-brief">{escape(study.brief)}</p>' if study.brief else "")
            + "<h2>What you will do</h2>"
            + ("<p>Your rankings are already in.</p>" if has_rankings else "")
            + (f"<ol>{items}</ol>" if len(todo) > 1 else f"<p>{escape(' '.join(todo))}</p>")
            + f"<p>Allow <b>about {minutes}</b>. You can stop, and come back at this page's address.</p>"
            + f"<h2>Who will see your answers</h2><p>{_WHO_SEES}</p>",
            "opa-welcome",
        )
        st.button("Start", type="primary", on_click=action(partial(_start, here)))
