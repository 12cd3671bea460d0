"""The open link's page: give a name, and get a seat with a personal link."""

from html import escape

import streamlit as st

from opapr_core.store.join_link import JoinLink
from opapr_core.store.records import new_token
from opapr_core.study import limits
from opapr_core.ui.kit import access, links, markup
from opapr_core.ui.kit.session import action, messages, remembered

_SEATED = "You have a seat. This page's address is now your personal link: keep it to come back, and do not share it."


def join_page() -> None:
    secret, outbox = st.query_params.get("join", ""), messages()
    join_link, visit = JoinLink(access.database(), secret), remembered("visit secret", new_token)
    tokens = remembered("seats taken", dict[str, str])
    if secret in tokens:  # also for the second half of a double click, which still names the open link
        outbox.waiting[:] = [("info", [_SEATED])]
        links.become(tokens[secret])

    def join() -> None:
        if secret not in tokens:
            tokens[secret] = join_link.join(st.session_state["own name"], visit)

    invitation = join_link.look()
    with st.container(width=560):
        markup.title(invitation.title, "You are invited to give your view")
        if invitation.brief:
            markup.html(escape(invitation.brief), "opa-invitation")
        with st.form("join", border=False):
            st.text_input("Your name", key="own name", max_chars=limits.NAME, autocomplete="name")
            markup.note(
                "The person who runs the study sees your name with your answers, and may put both in the report. "
                "Nobody sees them through this link."
            )
            st.form_submit_button("Join", type="primary", on_click=action(join))
        markup.note("Joined before? Open your personal link to go on where you stopped.")
