"""Sends each run to its page, once it is clear who is asking."""

from contextlib import suppress

import streamlit as st

from opapr_core.study import OpaprError
from opapr_core.ui.expert.joining import join_page
from opapr_core.ui.kit import access, assets, browser, current, frame, links
from opapr_core.ui.kit.loading import load_everything

# Every page imports this module first, so each visitor's thread waits here until the first has loaded everything.
load_everything()


def enter() -> None:
    """Every page calls this first. On a cold server Streamlit runs a deep link's page directly, without app.py."""
    if not frame.is_whole_run():
        route()
        st.stop()


def _present_step() -> str:
    with suppress(OpaprError):  # the page meets the same error, and explains it
        if current.peek().expert.submitted:
            return "lotteries"
    return "rank"


def _navigate(stand_ins: dict[str, str]) -> st.Page:
    """The page that the address names. `stand_ins` gives the page to show at some addresses, in place of their own."""
    names = sorted(links.PAGES, key=stand_ins.__contains__)  # a link to a file leads to the first address that shows it
    pages = [
        st.Page(
            links.file_of(stand_ins.get(name, name)), title=links.PAGES[name], url_path=name, default=name == "home"
        )
        for name in names
    ]
    return st.navigation(pages, position="hidden")


def _dress(title: str) -> None:
    st.set_page_config(title, page_icon=assets.icon(), layout="wide")
    browser.equip()


def _expert() -> None:
    """Any address but their own two shows their present step, in place: sending them on would trap Back."""
    step = _present_step()
    page = _navigate({name: step for name in links.PAGES if name not in links.EXPERT_PAGES})
    _dress("OPA-PR")
    frame.top()
    page.run()


def _newcomer() -> None:
    _navigate({})
    _dress("OPA-PR")
    frame.top()
    join_page()


def _analyst() -> None:
    page = _navigate({})
    _dress(f"{page.title} · OPA-PR")
    menu: list[str] = []
    head = st.container(horizontal=True, vertical_alignment="center")
    try:
        if access.admit_analyst():
            menu = list(links.PAGES) if "study" in st.query_params else ["home"]
    finally:
        with head:
            frame.top(menu, page.url_path or "home")
    if menu:
        with head:
            access.sign_out_button()
        page.run()


def route() -> None:
    with frame.whole_run(), frame.guarded():
        if access.token() is not None:
            _expert()
        elif "join" in st.query_params:
            _newcomer()
        else:
            _analyst()
