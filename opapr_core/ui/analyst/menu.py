"""The analyst's menu: the pages as the steps of a study."""

from contextlib import suppress

import streamlit as st

from opapr_core.study import OpaprError
from opapr_core.ui.kit import current, links, markup, sign_in_form

_OWN_ANSWERS = "own answers"
_STEPS = {
    "Step 1": ["setup"],
    "Step 2: collect": ["panel", _OWN_ANSWERS],
    "Step 3: decide": ["recommendation"],
    "Weights, and their tests": ["results", "robustness"],
}


def _own_page(open_page: str) -> str:
    """Return the page behind the entry for the analyst's own answers: the open one, or else their present step."""
    if open_page in links.EXPERT_PAGES:
        return open_page
    with suppress(OpaprError):  # the page meets the same error, and explains it
        if current.has_submitted():
            return "lotteries"
    return "rank"


def _step(caption: str, pages: list[str], open_page: str) -> None:
    with st.container(key=f"menu step {pages[0]}", horizontal=True, width="content", gap=None):
        markup.note(caption)
        for page in pages:
            if page == _OWN_ANSWERS:
                links.link(_own_page(open_page), "Your answers")
            else:
                links.link(page, links.PAGES[page])


def menu(open_page: str) -> None:
    """Draw the menu. It has the steps only while a study is open."""
    with st.container(key="menu", horizontal=True, vertical_alignment="bottom", gap=None):
        _step("OPA-PR", ["home", "help"], open_page)
        if "study" in st.query_params:
            for caption, pages in _STEPS.items():
                _step(caption, pages, open_page)
        sign_in_form.sign_out_button()
