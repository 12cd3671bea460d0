"""Experts' questions are worked out one at a time.

NumPy and HiGHS give up the interpreter's lock at nearly every call. Threads that compute side by side therefore spend
most of their time handing it over, and repeat work that the first of them would have cached for the rest.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_PATIENCE = 2.0
"""Seconds. After that an expert goes ahead regardless, so that no slow study holds up another for long."""
_working = threading.Lock()


@contextmanager
def in_turn() -> Iterator[None]:
    is_mine = _working.acquire(timeout=_PATIENCE)
    try:
        yield
    finally:
        if is_mine:
            _working.release()
