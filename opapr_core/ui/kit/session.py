"""What one browser tab remembers between runs, and how a button's work reports back."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, TypeVar, cast

import streamlit as st

from opapr_core.store.errors import UnreadError
from opapr_core.study import OpaprError, StudyError

_log = logging.getLogger(__name__)
T = TypeVar("T")
Kind = Literal["error", "warning", "success", "info"]


def remembered(key: str, make: Callable[[], T]) -> T:
    """This tab's value for the key. Keep mutable values here, and change them in place.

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
            self.say("error", f"That was not saved. {error}")
            return False
        except OpaprError as error:
            self.say("error", *lines_of(error))
            return False
        except Exception:
            _log.exception("An action failed")
            self.say("error", "Something went wrong, and that may not have been saved. The server's log has details.")
            return False
        if done:
            self.say("success", done)
        return True


def messages() -> Messages:
    return remembered("messages", Messages)


def lines_of(error: OpaprError) -> list[str]:
    if isinstance(error, StudyError) and len(error.problems) > 1:
        return [f"There are {len(error.problems):,} problems:", *error.lines]
    return [str(error)]


def action(work: Callable[[], object], done: str = "") -> Callable[[], None]:
    """A widget's callback that attempts the work."""
    outbox = messages()

    def run() -> None:
        outbox.attempt(work, done)

    return run
