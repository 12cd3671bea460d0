"""The pages, and links between them. The URL holds the study and the expert, so that a reload loses nothing."""

from typing import NoReturn
from urllib.parse import urlencode, urlsplit

import streamlit as st

from opapr_core.ui.kit.exposure import public_url

PAGES = {
    "home": "Home",
    "setup": "Set up",
    "rank": "Rank",
    "lotteries": "Lotteries",
    "panel": "Panel",
    "recommendation": "Recommendation",
    "results": "Results",
    "robustness": "Robustness",
}
EXPERT_PAGES = "rank", "lotteries"


def file_of(page: str) -> str:
    return f"pages/{page}.py"


def _params(changes: dict[str, str | None]) -> dict[str, str]:
    """The present parameters with some changed. None removes one."""
    kept = {key: st.query_params.get(key) for key in ("study", "seat", "token")}
    return {key: value for key, value in (kept | changes).items() if value is not None}


def link(page: str, label: str, **changes: str | None) -> None:
    st.page_link(file_of(page), label=label, query_params=_params(changes))


def next_step(page: str, label: str, **changes: str | None) -> None:
    """A link that looks like the page's main button."""
    with st.container(key="next", width="content"):
        link(page, label, **changes)


def go(page: str, **changes: str | None) -> NoReturn:
    st.switch_page(file_of(page), query_params=_params(changes))


def _root() -> str:
    """The app's address as this tab sees it, without the page."""
    here = (st.context.url or "").rstrip("/")
    parent, _, last = here.rpartition("/")
    return parent if last in PAGES and urlsplit(here).path else here


def address(page: str) -> str:
    """Where `link` leads, for a link written in HTML."""
    query = urlencode(_params({}))
    return f"{_root()}/{'' if page == 'home' else page}{f'?{query}' if query else ''}"


def become(token: str) -> NoReturn:
    """Turn this tab into that expert's. Their link takes the present address's place in the browser's history."""
    st.query_params.from_dict({"token": token})
    st.rerun()


def personal_link(token: str) -> str:
    return f"{public_url() or _root()}/?token={token}"


def open_link(secret: str) -> str:
    """The one link through which anyone may take a seat."""
    return f"{public_url() or _root()}/?join={secret}"
