"""The one cache of computed results. It is bounded in bytes, and drops the least recently used first."""

import functools
import os
from collections.abc import Callable, Hashable
from contextlib import nullcontext
from threading import Lock
from typing import Any, NamedTuple, ParamSpec, TypeVar, cast

import numpy as np
from cachetools import LRUCache
from cachetools.keys import hashkey

P = ParamSpec("P")
T = TypeVar("T")

DEFAULT_MEGABYTES = 300
_ENTRY_BYTES = 2048
"""An allowance for each entry's key and for small objects, so that many small entries are bounded too."""


class _Entry(NamedTuple):
    value: Any
    size: int


def budget_in_bytes() -> int:
    """The cache's size, from OPAPR_CACHE_MB. Raises `ValueError` if that is not a whole number above 0."""
    text = os.environ.get("OPAPR_CACHE_MB", "").strip() or str(DEFAULT_MEGABYTES)
    if not text.isdecimal() or int(text) == 0:
        raise ValueError(f"OPAPR_CACHE_MB must be a whole number of megabytes above 0, not {text!r}.")
    return int(text) * 2**20


_entries: LRUCache[Hashable, _Entry] | None = None
_lock = Lock()


def _open() -> LRUCache[Hashable, _Entry]:
    global _entries
    if _entries is None:
        _entries = LRUCache(budget_in_bytes(), getsizeof=lambda entry: entry.size)
    return _entries


def _size_of(value: Any) -> int:
    """Arrays and other objects with `nbytes` count in full, also inside a tuple."""
    if isinstance(value, tuple):
        return sum(map(_size_of, value))
    return int(getattr(value, "nbytes", 0))


def _entry(key: Hashable) -> _Entry | None:
    once_hashed = hashkey(key)  # a look-up asks for the hash several times, and our keys are slow to hash
    with _lock:
        try:
            return _open()[once_hashed]
        except KeyError:
            return None


def peek(key: Hashable) -> Any:
    """The value kept under `key`, or None."""
    entry = _entry(key)
    return entry and entry.value


def put(key: Hashable, value: object) -> None:
    """Keep a value under `key`, in place of any other. One that is larger than the whole budget is not kept."""
    entry, once_hashed = _Entry(value, _size_of(value) + _ENTRY_BYTES), hashkey(key)
    with _lock:
        _open().pop(once_hashed, None)
        if entry.size <= _open().maxsize:
            _open()[once_hashed] = entry


def forget(key: Hashable) -> None:
    with _lock:
        _open().pop(hashkey(key), None)


def remember(key: Hashable, compute: Callable[[], T]) -> T:
    """The value kept under `key`, which is computed if there is none. An array is made read-only, as it is shared.

    All callers share one space of keys, so a key starts with a name for its kind. Two threads may both compute a
    value, and must get equal results.
    """
    if (entry := _entry(key)) is not None:
        return cast(T, entry.value)
    value = compute()
    if isinstance(value, np.ndarray):
        value.flags.writeable = False
    put(key, value)
    return value


def cached(function: Callable[P, T]) -> Callable[P, T]:
    """Decorates a pure function of hashable arguments, so that its results are remembered."""

    @functools.wraps(function)
    def lookup(*args: P.args, **kwargs: P.kwargs) -> T:
        return remember((function, args, *kwargs.items()), lambda: function(*args, **kwargs))

    return lookup


class cached_property(functools.cached_property[T]):  # noqa: TID251
    """Compute a property once for each instance, without a lock.

    Before Python 3.12 the standard one holds one lock for all instances, so a large study would stall every other.
    Two threads may both compute a value, and must get equal results.
    """

    def __init__(self, compute: Callable[[Any], T]) -> None:
        super().__init__(compute)
        self.lock = nullcontext()


def used_bytes() -> int:
    """How much of the budget is in use."""
    with _lock:
        return int(_open().currsize)


def clear() -> None:
    """Forget everything, and read the budget afresh."""
    global _entries
    with _lock:
        _entries = None
