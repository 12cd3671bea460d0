"""Work that may save an expert a wait later. It fills the engine's caches, and only while the server is idle."""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

_WATCH_SECONDS = 0.12
_IDLE_SHARE = 0.05
_thread = ThreadPoolExecutor(1, "thinking ahead")
_thinking = threading.Lock()


def _is_idle() -> bool:
    """Whether the whole process uses next to no CPU while this thread sleeps."""
    used = time.process_time()
    time.sleep(_WATCH_SECONDS)
    return time.process_time() - used < _IDLE_SHARE * _WATCH_SECONDS


def _work(steps: Sequence[Callable[[], object]]) -> None:
    try:
        time.sleep(_WATCH_SECONDS)  # the page is still on its way
        for step in steps:
            if not _is_idle():
                return
            step()
    finally:
        _thinking.release()


def when_idle(steps: Sequence[Callable[[], object]]) -> None:
    """Returns at once. The steps may never run, and an error in one is left for the real click to meet."""
    if _thinking.acquire(blocking=False):
        _thread.submit(_work, steps)
