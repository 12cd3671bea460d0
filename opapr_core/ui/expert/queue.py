"""Experts' questions are worked out one at a time, on one thread.

NumPy and HiGHS give up the interpreter's lock at nearly every call. Threads that compute side by side therefore spend
most of their time handing it over, and repeat work that the first of them would have cached for the rest.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextvars import copy_context
from typing import TypeVar

T = TypeVar("T")
_LONGEST_WAIT_SECONDS = 2.0
"""After that an expert goes ahead regardless, so that no slow study holds up another for long."""
_worker = ThreadPoolExecutor(1, "questions")


def in_turn(study_id: str, work: Callable[[], T]) -> T:
    """The result of `work`, once the work before it is done or the longest wait is over."""
    future = _worker.submit(copy_context().run, work)  # the context holds the visitor's language
    wait([future], _LONGEST_WAIT_SECONDS)
    return work() if future.cancel() else future.result()
