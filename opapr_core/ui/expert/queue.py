"""The questions of one study are worked out one at a time, on that study's own thread.

NumPy and HiGHS give up the interpreter's lock at nearly every call. Threads that compute side by side therefore spend
most of their time handing it over, and repeat work that the first of them would have cached for the rest. Studies share
no such work, and a slow one must hold up no other.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from functools import lru_cache
from typing import TypeVar

T = TypeVar("T")


@lru_cache(maxsize=16)
def _worker(study_id: str) -> ThreadPoolExecutor:
    """Return the study's thread. One that has dropped out of this cache ends when its work is done."""
    return ThreadPoolExecutor(1, f"questions {study_id}")


def in_turn(study_id: str, work: Callable[[], T]) -> T:
    """Do the work once the same study's earlier work is done, and return its result."""
    return _worker(study_id).submit(copy_context().run, work).result()  # the context holds the visitor's language
