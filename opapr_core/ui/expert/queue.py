"""Experts' questions are worked out one at a time.

NumPy and HiGHS give up the interpreter's lock at nearly every call. Threads that compute side by side therefore spend
most of their time handing it over, and repeat work that the first of them would have cached for the rest.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_WAIT_SECONDS = 2.0
"""After that an expert goes ahead regardless, so that no slow study holds up another for long."""
_working = threading.Lock()


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """Wait until no other thread is in such a block, or until the longest wait is over."""
    has_lock = _working.acquire(timeout=_LONGEST_WAIT_SECONDS)
    try:
        yield
    finally:
        if has_lock:
            _working.release()
