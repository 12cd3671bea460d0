"""Sends each run to its page, once it is clear who is asking."""

from contextlib import suppress

import streamlit as st

from opapr_core.store.join_link import JoinLink
from opapr_core.study import OpaprError
from opapr_core.ui.analyst import controls
from opapr_core.ui.analyst.menu import menu
from opapr_core.ui.expert.joining import join_page
from opapr_core.ui.kit import (
    access,
    assets,
    browser,
    current,
    frame,
    language,
    links,
    plotly_script,
    session,
    sign_in_form,
)
from opapr_core.ui.kit.loading import prepare_process
from opapr_core.words.language import ENGLISH

# Every page imports this module first, so each visitor's thread waits here until the first has loaded everything.
prepare_process()

_PAGES_BEFORE_INVITING = "home", "setup", "panel"


def enter() -> None:
    """Make sure that the page came through the router. On a cold server, a deep link's page runs without app.py."""
    if not frame.is_whole_run():
        route()
        st.stop()


def _use_language(study_language: str | None) -> None:
    """Choose the language. While the study cannot be read its language is None, and the tab keeps the one it had."""
    frame.set_language(language.for_visitor(study_language or session.tab().language or "auto"))


def _navigate(stand_ins: dict[str, str]) -> st.Page:
    """Return the page that the address names. `stand_ins` gives the page to show at some addresses instead."""
    names = sorted(links.PAGES, key=stand_ins.__contains__)  # a link to a file leads to the first address that shows it
    pages = [
        st.Page(
            links.file_of(stand_ins.get(name, name)), title=links.PAGES[name], url_path=name, default=name == "home"
        )
        for name in names
    ]
    return st.navigation(pages, position="hidden")


def _start_page(title: str) -> None:
    st.set_page_config(title, page_icon=assets.image("icon.svg"), layout="wide")
    browser.load_styles_and_script()
    frame.show_messages()


def _expert() -> None:
    """Draw an expert's page. Any address but their own two shows their present step, as a redirect would trap Back."""
    snapshot = None
    with suppress(OpaprError):  # the page meets the same error, and explains it
        snapshot = current.peek()
    _use_language(snapshot.study.language if snapshot else None)
    step = "lotteries" if snapshot and snapshot.expert.submitted else "rank"
    page = _navigate({name: step for name in links.PAGES if name not in links.EXPERT_PAGES})
    _start_page("OPA-PR")
    if snapshot and (snapshot.study.elicitation.questions or snapshot.study.elicitation.adaptive):
        plotly_script.preload()
    language.switch()
    page.run()


def _newcomer() -> None:
    study_language = None
    with suppress(OpaprError):  # as above
        study_language = JoinLink(access.database(), st.query_params["join"]).language()
    _use_language(study_language)
    _navigate({})
    _start_page("OPA-PR")
    language.switch()
    join_page()


def _analyst() -> None:
    frame.set_language(ENGLISH)
    page = _navigate({})
    name = page.url_path or "home"
    controls.apply_inputs()
    _start_page(f"{page.title} · OPA-PR")
    if not sign_in_form.admit_analyst():
        return
    menu(name)
    if name in _PAGES_BEFORE_INVITING:
        frame.warn_if_disk_may_not_last()
    page.run()


def route() -> None:
    """Draw the page for an expert's link, for the open link, or else for the analyst."""
    with frame.whole_run(), frame.guarded():
        if access.token() is not None:
            _expert()
        elif "join" in st.query_params:
            _newcomer()
        else:
            _analyst()
