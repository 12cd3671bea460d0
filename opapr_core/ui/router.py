"""Sends each run to its page, once it is clear who is asking."""

import logging
import time
from collections.abc import Callable
from contextvars import ContextVar

import streamlit as st

from opapr_core.store.errors import AccessError, StoreError
from opapr_core.study import OpaprError
from opapr_core.ui.kit import access, assets, links, markup
from opapr_core.ui.kit.session import lines_of, messages

_log = logging.getLogger(__name__)
_routed: ContextVar[bool] = ContextVar("routed", default=False)


def enter() -> None:
    """Every page calls this first. On a cold server Streamlit runs a deep link's page directly, without app.py."""
    if not _routed.get():
        route()
        st.stop()


def _menu(pages: list[str], current: str, *, analyst: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="nav"):
        st.html('<div class="opa-brand">OPA-PR</div>', width="content")
        for page in pages:
            with st.container(key="here" if page == current else None, width="content"):
                links.link(page, links.PAGES[page])
        if analyst:
            access.sign_out_button()


def _show_messages() -> None:
    """They float at the foot of the window, so they are seen wherever the page is scrolled to."""
    notices = "".join(markup.notice_html(kind, lines) for kind, lines in messages().waiting)
    # The stamp makes a repeated message a new element, which shows afresh.
    markup.html(f'<div data-at="{time.monotonic()}">{notices}</div>' if notices else "", "opa-messages")


def _admit(page: str, run: Callable[[], None]) -> None:
    if access.token() is not None:
        submitted = access.own_seat().read().expert.submitted
        if page not in links.EXPERT_PAGES:
            links.go("lotteries" if submitted else "rank", study=None, seat=None)
        _menu(list(links.EXPERT_PAGES), page, analyst=False)
    elif access.admit_analyst():
        _menu(list(links.PAGES) if "study" in st.query_params else ["home"], page, analyst=True)
    else:
        _show_messages()
        return
    _show_messages()
    run()


def route() -> None:
    pages = [
        st.Page(links.file_of(name), title=title, url_path=name, default=name == "home")
        for name, title in links.PAGES.items()
    ]
    page = st.navigation(pages, position="hidden")
    st.set_page_config(f"{page.title} · OPA-PR", page_icon=assets.FOLDER / "icon.svg", layout="wide")
    st.html(f"<style>{assets.styles()}</style>")
    marker = _routed.set(True)
    try:
        _admit(page.url_path or "home", page.run)
    except AccessError as error:
        markup.title("Sorry, this page cannot be opened")
        markup.notice("info", str(error))
    except OpaprError as error:
        markup.notice("error", *lines_of(error))
        if isinstance(error, StoreError):
            st.button("Try again")
    except Exception:
        _log.exception("A page failed")
        markup.notice(
            "error", "Something went wrong on this page. What was saved is safe. The server's log has details."
        )
    finally:
        _routed.reset(marker)
    messages().waiting.clear()
