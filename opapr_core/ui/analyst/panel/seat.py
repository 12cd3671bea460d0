"""One seat's dialog: its link with an invitation and a reminder, its importance, and ending it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from html import escape

import streamlit as st

from opapr_core.store.records import Record
from opapr_core.ui.analyst.panel import invitations, sharing
from opapr_core.ui.analyst.panel.expert_progress import Stage, progress_by_expert
from opapr_core.ui.kit import access, links, markup
from opapr_core.ui.kit.current import OWN_SEATS
from opapr_core.ui.kit.downloads import download
from opapr_core.ui.kit.frame import guarded
from opapr_core.ui.kit.session import messages, remembered
from opapr_core.words.phrases import counted

INVITATION, REMINDER, QR_CODE, SEAT = "Invitation", "Reminder", "QR code", "Seat"


@dataclass
class Request:
    """The table asks for a dialog. Only a whole run may open it, or the table's next update would close it again."""

    seat: str | None = None
    tab: str = SEAT


def request() -> Request:
    return remembered("seat dialog", Request)


def _finish(work: Callable[[], object], done: str) -> None:
    """Do the work, and close the dialog, which would hide the message."""
    messages().attempt(work, done)
    st.rerun()


def _importance(record: Record, name: str) -> None:
    with st.form("importance", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        was = float(record.study.expert(name).rank)
        rank = st.number_input("Importance", value=was, step=1.0, format="%g", help=sharing.IMPORTANCE, width=150)
        is_saved = st.form_submit_button("Save the importance")
    if is_saved:
        change = partial(access.analyst().change, record, lambda study: study.with_expert(name, rank=rank))
        _finish(change, f"The importance is now {rank:g}.")


def _link(record: Record, name: str) -> None:
    renew = partial(access.analyst().set_link, record, name, active=True), "The seat has a new link."
    if not record.tokens[name]:
        markup.note("The link was revoked. What they gave is kept.")
        if st.button("Make a new link"):
            _finish(*renew)
        return
    with st.expander("Replace or revoke the link"):
        markup.note("Either way the present link stops working, for good. What they gave is kept.")
        with st.container(horizontal=True):
            if st.button("Replace link"):
                _finish(*renew)
            if st.button("Revoke link"):
                _finish(partial(access.analyst().set_link, record, name, active=False), "The link is revoked.")


def _removal(record: Record, name: str) -> None:
    with st.expander("Remove this seat"):
        expert = record.study.expert(name)
        given = "anything that they have given"
        if name in record.damaged:
            given = "what is left of their record"
        elif expert.has_ranked:
            answers = expert.response_count
            given = f"their rankings and {counted(answers, 'answer')}" if answers else "their rankings"
        markup.text(f"This deletes the seat for good, with its link and {given}.")
        if st.button("Yes, remove the seat", type="primary"):
            _finish(partial(access.analyst().remove_seat, record, name), "The seat was removed.")


def _settings(record: Record, name: str) -> None:
    if name in record.damaged:
        markup.text("The record is left as it is, for whoever runs the server to mend or to restore from a backup.")
        text = str(record.damaged[name]).encode(errors="backslashreplace")
        download("Download what is left of it", f"damaged-{record.seats[name]}.txt", lambda: text)
    else:
        page = "lotteries" if record.study.expert(name).submitted else "rank"
        if st.button("Work as this expert"):
            links.go(page, seat=record.seats[name])
        _importance(record, name)
        _link(record, name)
    _removal(record, name)


def _tabs(record: Record, name: str) -> dict[str, Callable[[], None]]:
    study, token, tabs = record.study, record.tokens[name], dict[str, Callable[[], None]]()
    if token and name not in record.damaged:
        link, expert = links.personal_link(token), study.expert(name)
        letters = {INVITATION: invitations.invitation}
        if progress_by_expert(record)[name].stage is not Stage.FINISHED:
            letters[REMINDER] = invitations.reminder
        for label, write in letters.items() if name not in OWN_SEATS and not record.closed else ():
            tabs[label] = partial(sharing.show_letter, study, label, partial(write, study, expert, link))
        tabs[QR_CODE] = partial(sharing.qr_code, link)
    return tabs | {SEAT: partial(_settings, record, name)}


@st.dialog("Expert")
def _dialog(record: Record, name: str, first: str) -> None:
    with guarded():
        markup.html(f'{markup.name(name)}<div class="opa-note">{escape(progress_by_expert(record)[name].text)}</div>')
        views = _tabs(record, name)
        for tab, view in zip(
            st.tabs(list(views), default=first if first in views else SEAT), views.values(), strict=True
        ):
            with tab:
                view()


def open_if_asked(record: Record) -> None:
    asked = request()
    seat, asked.seat = asked.seat, None
    if name := next((name for name, own in record.seats.items() if own == seat), None):
        _dialog(record, name, asked.tab)
