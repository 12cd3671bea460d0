"""Who is asking: an expert with a link, or the analyst, signed in where that is needed."""

import os
import threading
from dataclasses import dataclass

import streamlit as st

from opapr_core.store import sign_in
from opapr_core.store.analyst_access import AnalystAccess
from opapr_core.store.database import Database, configured_url
from opapr_core.store.expert_access import ExpertAccess
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.components import component
from opapr_core.ui.kit.exposure import analyst_password, why_shared
from opapr_core.ui.kit.session import action, remembered

_COOKIE = "opapr_analyst"
_databases: dict[str | None, Database] = {}
_opening = threading.Lock()


def database() -> Database:
    """One for the whole process, also when many first visitors come at once."""
    setting = os.environ.get("OPAPR_DATABASE_URL")
    with _opening:
        if setting not in _databases:
            _databases[setting] = Database(configured_url())
        return _databases[setting]


def token() -> str | None:
    """The secret of an expert's link. A visit that has one is that expert's, and never the analyst's."""
    return st.query_params.get("token")


def own_seat() -> ExpertAccess:
    return ExpertAccess.by_token(database(), token() or "")


@dataclass
class _Ticket:
    value: str


def _ticket() -> _Ticket:
    """It is kept in a cookie too, so that a reload does not sign the analyst out."""
    return remembered("ticket", lambda: _Ticket(st.context.cookies.get(_COOKIE, "")))


def shared_because() -> str | None:
    return why_shared(st.get_option("server.address"), st.context.headers.to_dict())


def analyst() -> AnalystAccess:
    """Anyone can be handed a desk: it asks whether they are the analyst each time that it is used."""
    is_expert = token() is not None or "join" in st.query_params
    is_local, ticket, opened = shared_because() is None, _ticket(), database()
    return AnalystAccess(
        opened, lambda: not is_expert and (is_local or sign_in.is_signed_in(opened, analyst_password(), ticket.value))
    )


def _address() -> str:
    """Where the request came from. No header is read here, because any visitor can write one.

    The web server believes X-Forwarded-For from a proxy on loopback only, and then only the entry that the proxy added.
    """
    return st.context.ip_address or ""


def _keep_cookie(value: str) -> None:
    setter = component("cookie")
    setter(key="cookie", data={"name": _COOKIE, "value": value, "age": sign_in.LIFETIME if value else 0}, width=1)


def admit_analyst() -> bool:
    """Whether the analyst's pages may run. If not, this shows the sign-in form, or why there is none."""
    reason, password, ticket = shared_because(), analyst_password(), _ticket()
    if reason is None or sign_in.is_signed_in(database(), password, ticket.value):
        return True
    markup.title("Analyst sign-in" if password else "The analyst's pages are shut", "OPA-PR")
    if password:

        def attempt() -> None:
            ticket.value = sign_in.sign_in(database(), password, st.session_state["password"], _address())

        with st.form("sign in", clear_on_submit=True, width=420):
            st.text_input("Password", type="password", key="password", help="Set by whoever runs this server.")
            st.form_submit_button("Sign in", type="primary", on_click=action(attempt))
    else:
        markup.notice(
            "warning",
            f"They need a password, because {reason}, and none is set. To open them, set OPAPR_ANALYST_PASSWORD "
            "on the server and start it again.",
        )
    markup.note("Were you invited as an expert? Open the personal link that you were sent. It needs no password.")
    return False


def sign_out_button() -> None:
    if shared_because():
        ticket = _ticket()
        leave = action(lambda: sign_in.sign_out(database(), analyst_password(), ticket.value), "You are signed out.")
        st.button("Sign out", type="tertiary", on_click=leave)
        _keep_cookie(ticket.value)
