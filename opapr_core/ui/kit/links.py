"""The pages, and links between them. The URL holds the study and the expert, so that a reload loses nothing."""

from typing import NoReturn
from urllib.parse import urlsplit

import streamlit as st

from opapr_core.ui.kit.hosting import public_url

PAGES = {
    "home": "Home",
    "setup": "Set up",
    "rank": "Rank",
    "lotteries": "Lotteries",
    "panel": "Panel",
    "recommendation": "Recommendation",
    "results": "Results",
    "robustness": "Robustness",
    "help": "Help",
}
EXPERT_PAGES = "rank", "lotteries"
_COMMUNITY_CLOUD_FRAME = "/~/+"
"""The path of the iframe in which that service shows an app. Visitors must come in by the page around it."""


def file_of(page: str) -> str:
    return f"pages/{page}.py"


def _params(changes: dict[str, str | None]) -> dict[str, str]:
    """Return the present parameters with some changed. None removes one."""
    kept = {key: st.query_params.get(key) for key in ("study", "seat", "token", "lang")}
    return {key: value for key, value in (kept | changes).items() if value is not None}


def link(page: str, label: str, **changes: str | None) -> None:
    """Draw a link to a page. It keeps the URL's study, seat, token and language, but for `changes`."""
    st.page_link(file_of(page), label=label, query_params=_params(changes))


def next_step(page: str, label: str, **changes: str | None) -> None:
    """Draw a link that looks like the page's main button."""
    with st.container(key="next", width="content"):
        link(page, label, **changes)


def go(page: str, **changes: str | None) -> NoReturn:
    """End this run, and open the page that `link` would lead to."""
    st.switch_page(file_of(page), query_params=_params(changes))


def app_root(url: str) -> str:
    """Return the address that links begin with, from the address of one of the app's pages."""
    here = url.rstrip("/")
    parent, _, last = here.rpartition("/")
    root = parent if last in PAGES and urlsplit(here).path else here
    return root.removesuffix(_COMMUNITY_CLOUD_FRAME)


def _root() -> str:
    return public_url() or app_root(st.context.url or "")


def become(token: str) -> NoReturn:
    """Turn this tab into that expert's. Their link takes the present address's place in the browser's history."""
    st.query_params.from_dict(_params({"study": None, "seat": None, "token": token}))
    st.rerun()


def personal_link(token: str) -> str:
    return f"{_root()}/?token={token}"


def open_link(secret: str) -> str:
    """Return the one link through which anyone may take a seat."""
    return f"{_root()}/?join={secret}"
