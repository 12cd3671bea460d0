"""What one browser tab remembers between runs, and how a button's work reports back."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from threading import RLock
from typing import Literal, TypeVar, cast

import streamlit as st

from opapr_core.store.errors import UnreadError
from opapr_core.study import OpaprError, StudyError
from opapr_core.words.language import _, ngettext, use_language

_log = logging.getLogger(__name__)
T = TypeVar("T")
Kind = Literal["error", "warning", "success", "info"]


def remembered(key: str, make: Callable[[], T]) -> T:
    """Return this tab's value for the key. Keep mutable values here, and change them in place.

    Streamlit may stop a run wherever it touches `st.session_state`; changing a plain object is safe from that.
    """
    if key not in st.session_state:
        st.session_state[key] = make()
    return cast(T, st.session_state[key])


@dataclass
class Messages:
    """Shown until one run has finished."""

    waiting: list[tuple[Kind, list[str]]] = field(default_factory=list)
    error_on_screen: bool = False

    def say(self, kind: Kind, *lines: str) -> None:
        self.waiting.append((kind, list(lines)))

    def attempt(self, work: Callable[[], object], done: str = "") -> bool:
        """Do the work, and tell the user how it went. True if it succeeded."""
        try:
            work()
        except UnreadError as error:
            self.say("error", " ".join([_("That was not saved."), str(error)]))
            return False
        except OpaprError as error:
            self.say("error", *lines_of(error))
            return False
        except Exception:
            _log.exception("An action failed")
            self.say(
                "error", _("Something went wrong, and that may not have been saved. The server's log has details.")
            )
            return False
        if done:
            self.say("success", done)
        return True


@dataclass
class Tab:
    """What every page needs to know about one browser tab."""

    messages: Messages = field(default_factory=Messages)
    language: str = ""
    """Empty until the router has chosen one, and English is spoken meanwhile."""
    ticket: str = ""
    """The analyst's proof of having signed in."""
    last_input: int = 0
    """The number of the last input that `inputs.received` gave."""
    _lock: RLock = field(default_factory=RLock)

    @contextmanager
    def running(self) -> Iterator[None]:
        """Surround a run, fragment or callback, so that it speaks the tab's language and only one works at a time.

        Where a host forces `runner.fastReruns` on, a new run starts while the last one may still be saving.
        """
        with self._lock, use_language(self.language):
            yield


def tab() -> Tab:
    return remembered("tab", Tab)


def messages() -> Messages:
    return tab().messages


def lines_of(error: OpaprError) -> list[str]:
    """Return the error as a notice's lines: one, or a heading and a list."""
    if isinstance(error, StudyError) and (count := len(error.problems)) > 1:
        return [ngettext("There is {count} problem:", "There are {count} problems:", count), *error.lines]
    return [str(error)]


def action(work: Callable[[], object], done: str = "") -> Callable[[], None]:
    """Return a widget's callback that attempts the work, and then shows `done` or the error."""
    here = tab()

    def run() -> None:
        with here.running():
            here.messages.attempt(work, done)

    return run
