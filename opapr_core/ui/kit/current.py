"""The study and the expert that the URL names."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NoReturn

import streamlit as st

from opapr_core.store.expert_access import ExpertAccess
from opapr_core.store.expert_snapshot import ExpertSnapshot
from opapr_core.store.records import Record
from opapr_core.study import Study
from opapr_core.ui.kit import access, frame, inputs, links, markup
from opapr_core.ui.kit.session import Messages, action, messages
from opapr_core.words.language import N_, isolated
from opapr_core.words.phrases import listed

Edit = Callable[[Study], Study]
SOLO_NAME = "Organiser"
"""The seat that Set up gives someone who decides alone. It must read well in a sentence, as others may join later."""
FORMER_SOLO_NAME = "Me"
"""The same seat in a study from an earlier release."""
OWN_SEATS = SOLO_NAME, FORMER_SOLO_NAME
CLOSED = N_("This study is closed, so nothing can be changed. All that you gave is kept.")


def stop() -> NoReturn:
    """End the page here."""
    messages().waiting.clear()
    st.stop()


def record() -> Record:
    """Return the analyst's open study. If there is none, say so and end the page."""
    if "study" not in st.query_params:
        markup.notice("info", "No study is open. Start one, import one or try the demo from the home page.")
        links.next_step("home", "Go to Home")
        stop()
    if frame.is_whole_run() and (read := frame.this_run().record):
        frame.this_run().record = None
        return read
    return access.analyst().open(st.query_params["study"])


def _expert_worked_as(opened: Record) -> str:
    """Return the expert whose seat the URL names, or else the first who has still to submit."""
    names = {seat: name for name, seat in opened.seats.items()}
    return names.get(st.query_params.get("seat", "")) or (opened.study.outstanding or opened.study.expert_names)[0]


def has_submitted() -> bool:
    """Return whether the expert whom the analyst works as has submitted. The page's `record` then reads nothing."""
    opened = frame.this_run().record = record()
    return bool(opened.seats) and opened.study.expert(_expert_worked_as(opened)).submitted


@dataclass(frozen=True)
class Visit:
    """An expert at work, by their own link or through the analyst. `key` tells visits in one tab apart."""

    seat: ExpertAccess
    snapshot: ExpertSnapshot
    key: str
    outbox: Messages

    @property
    def study(self) -> Study:
        return self.snapshot.study

    @property
    def name(self) -> str:
        return self.snapshot.name

    def save(self, edit: Edit, done: str = "") -> bool:
        """Save the edit if the page is still up to date, and tell the expert if not."""
        return self.outbox.attempt(lambda: self.seat.change(self.snapshot, edit), done)

    def saving(self, edit: Edit, done: str = "") -> Callable[[], None]:
        """Return `save` as a widget's callback."""
        return action(lambda: self.save(edit, done))


def _stop_if_nobody_has_joined(found: Record, title: str) -> None:
    if not found.seats:
        markup.title(title, found.study.title)
        markup.notice("info", "Nobody has joined this study yet. To take part yourself, join by its open link too.")
        links.next_step("panel", "Show the link and its QR code")
        stop()


def _chosen_expert(found: Record) -> str:
    _stop_if_nobody_has_joined(found, "No experts yet")
    names = {seat: name for name, seat in found.seats.items()}
    seat = found.seats[_expert_worked_as(found)]
    if st.query_params.get("seat") != seat:
        st.query_params["seat"] = seat
    if len(names) > 1:
        key = inputs.widget_key("seat", seat)

        def switch() -> None:
            st.query_params["seat"] = st.session_state[key]

        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("Working as", width="content")
            st.selectbox(
                "Working as",
                list(names),
                list(names).index(seat),
                names.__getitem__,
                key=key,
                on_change=switch,
                label_visibility="collapsed",
                width=240,
            )
    return names[seat]


def peek() -> ExpertSnapshot:
    """Read the data of the link's expert, for the router. The page's `visit` then does not read it again."""
    snapshot = frame.this_run().snapshot = access.own_seat().read()
    return snapshot


def visit() -> Visit:
    """Return the expert whose link this is, or whom the analyst works as. Raise `AccessError` if there is none."""
    if (key := access.token()) is not None:
        seat = access.own_seat()
    else:
        name = _chosen_expert(found := record())
        seat, key = access.analyst().seat(found, name), found.seats[name]
    run = frame.this_run()
    snapshot, run.snapshot = run.snapshot or seat.read(), None
    return Visit(seat, snapshot, key, messages())


def byline(here: Visit) -> str:
    """Return the study's title, with the expert's name unless they decide alone."""
    title = isolated(here.study.title)
    return title if here.snapshot.is_solo else f"{title} · {isolated(here.name)}"


def ranked_record(title: str) -> Record:
    """Return the open study if it can be solved. If not, say what to do under this title, and end the page."""
    found = record()
    study = found.study
    if len(study.outstanding) < len(study.experts):
        return found
    _stop_if_nobody_has_joined(found, title)
    markup.title(title, study.title)
    again = [expert.name for expert in study.experts if expert.reopened]
    is_alone = study.is_solo and not found.joined
    until = "you submit your rankings" if is_alone else "an expert submits their rankings"
    who = "You" if is_alone else listed(again)
    why = f" {who} must first look over the rankings again, since the study changed." if again else ""
    markup.notice("info", f"There is nothing to weigh until {until}.{why}")
    if found.closed:
        links.next_step("panel", "Reopen the study, on Panel")
    elif is_alone:
        links.next_step("rank", "Rank now")
    else:
        links.next_step("panel", "Invite the experts, from Panel")
        links.link("rank", "Or rank for one of them")
    stop()
