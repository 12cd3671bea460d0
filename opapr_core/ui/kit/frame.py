"""What surrounds every page: the messages and the net that catches errors."""

import logging
import secrets
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import wraps
from typing import ParamSpec

import streamlit as st

from opapr_core.store.errors import AccessError, StoreError
from opapr_core.store.expert_snapshot import ExpertSnapshot
from opapr_core.store.records import Record
from opapr_core.study import OpaprError
from opapr_core.ui.kit import access, hosting, markup
from opapr_core.ui.kit.session import lines_of, messages, tab
from opapr_core.words.language import _, use_language

P = ParamSpec("P")
_log = logging.getLogger(__name__)


@dataclass
class Run:
    """What lasts until the end of one run of the whole page."""

    cleanup: ExitStack
    snapshot: ExpertSnapshot | None = None
    record: Record | None = None
    """The expert's data and the analyst's study, if the router has read them and the page has not yet taken them."""


_whole_run: ContextVar[Run | None] = ContextVar("whole run", default=None)


@contextmanager
def whole_run() -> Iterator[None]:
    """Surround a run of the whole page, through the router. Its messages count as seen once it has finished."""
    with tab().running(), ExitStack() as cleanup:
        cleanup.callback(_whole_run.reset, _whole_run.set(Run(cleanup)))
        yield
        messages().waiting.clear()


def is_whole_run() -> bool:
    return _whole_run.get() is not None


def this_run() -> Run:
    run = _whole_run.get()
    assert run, "a fragment that runs alone has no whole run"
    return run


def set_language(code: str) -> None:
    """Speak this language for the rest of the whole run, and in the tab's later callbacks and fragments."""
    tab().language = code
    this_run().cleanup.enter_context(use_language(code))


def show_messages() -> None:
    """Float the messages at the foot of the window, so that they are seen wherever the page is scrolled to."""
    outbox = messages()
    outbox.error_on_screen = any(kind != "success" for kind, _lines in outbox.waiting)
    notices = "".join(markup.notice_html(kind, lines) for kind, lines in outbox.waiting)
    # The stamp makes a repeated message a new element, which shows afresh.
    floating = f'<div class="opa-messages" data-at="{time.monotonic()}">{notices}</div>' if notices else ""
    markup.html(floating, "opa-floating")


def warn_if_disk_may_not_last() -> None:
    """Warn on a shared server only: an app that is merely tried in a container has nobody to invite."""
    if access.shared_because() and hosting.may_lose_studies(community_cloud=access.is_community_cloud()):
        markup.notice(
            "warning",
            "Studies here may be lost at any restart. This server seems to run on a hosting service or in a container, "
            "where the disk may not last. Before you invite anyone, set OPAPR_DATABASE_URL to a database that does.",
        )


@contextmanager
def guarded() -> Iterator[None]:
    """Catch an error in the block, and put it into words where the block stopped."""
    try:
        yield
    except AccessError as error:
        markup.title(_("Sorry, this page cannot be opened"))
        markup.notice("info", str(error))
    except OpaprError as error:
        markup.notice("error", *lines_of(error))
        if isinstance(error, StoreError):
            st.button(_("Try again"), key=f"again {secrets.token_hex(4)}")  # a click runs the page, whatever its key
    except Exception:
        _log.exception("A page failed")
        markup.notice(
            "error", _("Something went wrong on this page. What was saved is safe. The server's log has details.")
        )


def fragment(*, every: float | None = None) -> Callable[[Callable[P, None]], Callable[P, None]]:
    """Make an `st.fragment`: a part of the page that runs alone when its widgets are used, or `every` so many seconds.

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
            with tab().running(), guarded():
                draw(*arguments, **named)

        return st.fragment(part, run_every=every)

    return decorate
