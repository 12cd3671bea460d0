"""A progress bar for long work, which also lets a new click interrupt that work."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import streamlit as st

from opapr_core.elicitation.curves import Progress
from opapr_core.ui.kit.session import remembered

T = TypeVar("T")
_QUIET_SECONDS = 0.4
_PAUSE_STEPS, _STEP_SECONDS = 15, 0.01


def give_way() -> None:
    """End this run if it has been overtaken, which Streamlit does when a run next touches the session."""
    st.session_state.get("tab")


def pause() -> None:
    """Let the browser draw what it has been sent so far, and let a slider that is still moving end the run."""
    for _ in range(_PAUSE_STEPS):
        time.sleep(_STEP_SECONDS)
        give_way()


@contextmanager
def _progress_bar(label: str, slot: Any) -> Iterator[Progress]:
    """Show a bar in the slot, unless the work ends quickly."""
    due, shown = time.monotonic() + _QUIET_SECONDS, False

    def show(share: float) -> None:
        nonlocal due, shown
        give_way()
        if time.monotonic() >= due:
            due, shown = time.monotonic() + 0.2, True
            slot.progress(min(max(share, 0.0), 1.0), label)

    try:
        yield show
    finally:
        if shown:
            slot.empty()


def _kept() -> dict[str, tuple[object, object]]:
    return remembered("computed", dict)


def ready(name: str, inputs: object) -> Any:
    """Return what `computed` last gave under this name, if that was for these very inputs. Otherwise return None."""
    known, value = _kept().get(name, (None, None))
    return value if known == inputs else None


def computed(name: str, inputs: object, label: str, work: Callable[[Progress], T], slot: Any = None) -> T:
    """Return the work's result, done once for these inputs. Only the latest under each name is kept."""
    kept, slot = _kept(), slot or st.empty()
    if (value := ready(name, inputs)) is None:
        with _progress_bar(label, slot) as progress:
            kept[name] = inputs, (value := work(progress))
    return cast(T, value)
