"""An expert's last page."""

from contextlib import suppress

import streamlit as st

from opapr_core.study import OpaprError
from opapr_core.study.editing import edits
from opapr_core.ui.expert import cards, review
from opapr_core.ui.kit import access, links, markup
from opapr_core.ui.kit.components import component
from opapr_core.ui.kit.current import Visit, byline
from opapr_core.ui.kit.frame import fragment

_LOOK_AGAIN_SECONDS = 10


def undo_button(here: Visit) -> None:
    if here.snapshot.expert.latest():
        st.button("Undo last answer", type="tertiary", on_click=here.saving(lambda own: edits.undo(own, here.name)))


def rankings_link(here: Visit) -> None:
    if edits.lists_of(here.study, here.name):
        links.link("rank", "See or change my order" if here.study.is_one_list else "See or change my rankings")


def _is_asked_for_more(here: Visit) -> bool:
    with suppress(OpaprError):  # the thanks still stand while the database is away, and after the link has ended
        now, seen = here.seat.read().expert, here.snapshot.expert
        return now.requested > seen.requested or (seen.finished and not now.finished)
    return False


@fragment(every=_LOOK_AGAIN_SECONDS)
def _await_request(here: Visit) -> None:
    if _is_asked_for_more(here):
        st.rerun()


def show(here: Visit) -> None:
    person = here.snapshot.expert
    markup.title("That is all. Thank you!", byline(here))
    opening = "You can stop here: no more answers are needed from you. " if person.finished else ""
    markup.notice("success", f"{opening}Everything is saved, and you can close this page.")
    review.revisit_checks(here)
    with st.container(horizontal=True, vertical_alignment="center"):
        if access.token() is None:
            links.next_step("results", "See the results")
        review.download(here)
        rankings_link(here)
        undo_button(here)
    if latest := person.latest():
        with st.container(width=640):
            component("drawing")(key="learned", data={"html": cards.learned(here.study, here.name, latest[0])})
    if person.answers:
        markup.heading("Your answers")
        review.answers(here)
        review.curves(here)
    _await_request(here)
