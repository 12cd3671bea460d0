"""The analyst's sign-in on a shared server. The browser keeps the ticket, so that a reload does not sign them out."""

import streamlit as st

from opapr_core.store import sign_in
from opapr_core.ui.kit import access, browser_storage, markup
from opapr_core.ui.kit.hosting import analyst_password
from opapr_core.ui.kit.session import action, tab

_STORED_TICKET = "opapr analyst"
_FOR_EXPERTS = "Were you invited as an expert? Use the link or the QR code that you were given. It needs no password."


def _form() -> None:
    here, database = tab(), access.database()

    def attempt() -> None:
        # No header is read, because any visitor can write one. The web server believes X-Forwarded-For only from a
        # proxy that it trusts, and puts the result in `ip_address`.
        address = st.context.ip_address or ""
        here.ticket = sign_in.sign_in(database, analyst_password(), st.session_state["password"], address)

    with st.form("sign in", clear_on_submit=True, width=420):
        st.text_input("Password", type="password", key="password", help="Set by whoever runs this server.")
        st.form_submit_button("Sign in", type="primary", on_click=action(attempt))


def _is_signed_in() -> bool:
    return sign_in.is_signed_in(access.database(), analyst_password(), tab().ticket)


def admit_analyst() -> bool:
    """Return whether the analyst's pages may run. If not, show the sign-in form, or why there is none."""
    reason = access.shared_because()
    if reason is None or _is_signed_in():
        return True
    if not analyst_password():
        markup.title("The analyst's pages are shut", "OPA-PR")
        markup.notice(
            "warning",
            f"They need a password, because {reason}, and none is set. To open them, set OPAPR_ANALYST_PASSWORD "
            "on the server and start it again.",
        )
        markup.note(_FOR_EXPERTS)
        return False
    stored = browser_storage.recall(_STORED_TICKET)
    tab().ticket = stored or ""
    if _is_signed_in():
        st.rerun()
    with st.container(key="sign-in"):
        markup.title("Analyst sign-in", "OPA-PR")
        _form()
        markup.html(_FOR_EXPERTS, "opa-note opa-checking" if stored is None else "opa-note")
    return False


def sign_out_button() -> None:
    """Draw the button, for an analyst who had to sign in."""
    if access.shared_because():
        ticket, database = tab().ticket, access.database()
        leave = action(lambda: sign_in.sign_out(database, analyst_password(), ticket), "You are signed out.")
        st.button("Sign out", key="sign-out", type="tertiary", on_click=leave)
        browser_storage.keep(_STORED_TICKET, ticket)
