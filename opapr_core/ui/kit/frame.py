"""What surrounds every page: the menu, the messages, and the net that catches errors."""

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from html import escape
from typing import Any, ParamSpec

import streamlit as st

from opapr_core.store.errors import AccessError, StoreError
from opapr_core.study import OpaprError
from opapr_core.ui.kit import links, markup
from opapr_core.ui.kit.session import lines_of, messages

P = ParamSpec("P")
_log = logging.getLogger(__name__)
_whole_run: ContextVar[dict[str, Any] | None] = ContextVar("whole run", default=None)


@contextmanager
def whole_run() -> Iterator[None]:
    """A run of the whole page, through the router. Its messages count as seen once it has finished."""
    marker = _whole_run.set({})
    try:
        yield
    finally:
        _whole_run.reset(marker)
    messages().waiting.clear()


def is_whole_run() -> bool:
    return _whole_run.get() is not None


def this_run() -> dict[str, Any]:
    """A place for what must be forgotten when the whole run ends."""
    kept = _whole_run.get()
    return {} if kept is None else kept


def _menu(pages: Sequence[str], current: str) -> str:
    def entry(page: str) -> str:
        mark = ' aria-current="page"' if page == current else ""
        return f'<a href="{escape(links.address(page))}"{mark}>{links.PAGES[page]}</a>'

    brand = '<span class="opa-brand">OPA-PR</span>'
    return f'<nav class="opa-menu" aria-label="Pages">{brand}{"".join(map(entry, pages))}</nav>'


def _messages() -> str:
    """They float at the foot of the window, so they are seen wherever the page is scrolled to."""
    outbox = messages()
    outbox.error_on_screen = any(kind != "success" for kind, _ in outbox.waiting)
    notices = "".join(markup.notice_html(kind, lines) for kind, lines in outbox.waiting)
    # The stamp makes a repeated message a new element, which shows afresh.
    return f'<div class="opa-messages" data-at="{time.monotonic()}">{notices}</div>' if notices else ""


def top(pages: Sequence[str] = (), current: str = "") -> None:
    """The menu and the messages. They are one element, since each element adds to the time of every click."""
    markup.html((_menu(pages, current) if pages else "") + _messages())


@contextmanager
def guarded() -> Iterator[None]:
    """An error ends the block, and is put into words where the block stopped."""
    try:
        yield
    except AccessError as error:
        markup.title("Sorry, this page cannot be opened")
        markup.notice("info", str(error))
    except OpaprError as error:
        markup.notice("error", *lines_of(error))
        if isinstance(error, StoreError):
            markup.html('<a class="opa-again" href="">Try again</a>')
    except Exception:
        _log.exception("A page failed")
        markup.notice(
            "error", "Something went wrong on this page. What was saved is safe. The server's log has details."
        )


def fragment(*, every: float | None = None) -> Callable[[Callable[P, None]], Callable[P, None]]:
    """`st.fragment` for these pages: a part that runs alone when its widgets are used, or `every` so many seconds.

    It keeps the arguments of the last whole run, so it must read the store for itself. The whole page runs when
    there is a message to show, or one to take away.
    """

    def decorate(draw: Callable[P, None]) -> Callable[P, None]:
        @wraps(draw)
        def part(*arguments: P.args, **named: P.kwargs) -> None:
            outbox = messages()
            has_news = outbox.waiting or (outbox.error_on_screen and every is None)
            if has_news and not is_whole_run():
                st.rerun()
            with guarded():
                draw(*arguments, **named)

        return st.fragment(part, run_every=every)

    return decorate
