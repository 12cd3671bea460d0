"""The open link's page: give a name and get a seat, or go back to a seat that this browser took before.

The browser keeps those seats' tokens. The open link alone never leads to an existing seat.
"""

import hashlib
from html import escape

import streamlit as st

from opapr_core.store.join_link import JoinLink
from opapr_core.store.records import new_token
from opapr_core.study import limits
from opapr_core.ui.kit import access, browser_storage, links, markup
from opapr_core.ui.kit.session import action, messages, remembered
from opapr_core.words.language import _

_MOST_SEATS_KEPT = 100


def _seats_taken() -> dict[str, str]:
    """Return the token that this tab got through each open link, by the link's secret."""
    return remembered("seats taken", dict[str, str])


def _storage_name(secret: str) -> str:
    return f"opapr seat {hashlib.sha256(secret.encode()).hexdigest()[:16]}"


def _earlier_seats() -> dict[str, str]:
    """Return the names of the seats that this browser took before through the open link, by their tokens."""
    return remembered("earlier seats", dict[str, str])


def remember_seat() -> None:
    """Have the browser add a new joiner's token to those that it keeps for the link."""
    for secret, token in _seats_taken().items():
        if token == access.token():
            browser_storage.keep(_storage_name(secret), " ".join([token, *_earlier_seats()]))


def _offer_to_continue(names: dict[str, str]) -> None:
    has_several = len(names) > 1
    with st.container(width=560, key="returning"):
        if has_several:
            markup.title(_("Welcome back"))
            markup.text(_("These people joined from this browser before, and their answers are saved."))
        else:
            markup.title(_("Welcome back, {name}", name=next(iter(names.values()))))
            markup.text(_("You joined from this browser before, and your answers are saved."))
        for number, (token, name) in enumerate(names.items()):
            with st.container(horizontal=True, vertical_alignment="center", border=has_several, key=f"seat {number}"):
                if has_several:
                    markup.html(markup.name(name))
                if st.button(_("Continue under this name"), type="primary", key=f"continue {number}"):
                    links.become(token)
        st.button(_("Join as someone else"), on_click=st.session_state.update, args=[{"is someone else": True}])


def _ask_for_name(join_link: JoinLink, secret: str, *, has_lost_seat: bool) -> None:
    tokens, visit = _seats_taken(), remembered("visit secret", new_token)

    def join() -> None:
        if secret not in tokens:
            tokens[secret] = join_link.join(st.session_state["own name"], visit)

    invitation = join_link.look()
    with st.container(width=560):
        markup.title(invitation.title, _("You are invited to give your view"))
        if invitation.brief:
            markup.html(escape(invitation.brief), "opa-brief")
        with st.form("join", border=False):
            st.text_input(_("Your name"), key="own name", max_chars=limits.NAME, autocomplete="name")
            markup.note(
                _(
                    "Whoever runs this study sees your answers with your name, and may put them in a report. "
                    "Nobody sees them through this link."
                )
            )
            st.form_submit_button(_("Join"), type="primary", on_click=action(join))
        if has_lost_seat:
            markup.notice("info", _("The seat that you took from this browser was removed, or has a new link."))
        markup.note(_("Joined before? Open your personal link to go on where you stopped."))


def join_page() -> None:
    """Draw the page. Raise `AccessError` if the link takes nobody new and this browser has no seat to go back to."""
    secret, tokens = st.query_params.get("join", ""), _seats_taken()
    if secret in tokens:  # also for the second half of a double click, which still names the open link
        seated = _("You have a seat. This page's address is now your personal link: keep it, and do not share it.")
        messages().waiting[:] = [("info", [seated])]
        links.become(tokens[secret])
    join_link = JoinLink(access.database(), secret)
    kept = (browser_storage.recall(_storage_name(secret)) or "").split()[:_MOST_SEATS_KEPT]
    names = st.session_state["earlier seats"] = {token: name for token in kept if (name := join_link.name_of(token))}
    if names and not st.session_state.get("is someone else"):
        _offer_to_continue(names)
    else:
        _ask_for_name(join_link, secret, has_lost_seat=bool(kept and not names))
