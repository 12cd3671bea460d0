"""A cache of arrays that is bounded in bytes, where `lru_cache` can only count entries."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from threading import Lock
from typing import Any, ClassVar, TypeVar

import numpy as np
from numpy.typing import NDArray

from opapr_core.study.fields import read_only

D = TypeVar("D", bound=np.generic)
_KEY_BYTES = 2048
"""An allowance for each entry's key, so that many small arrays are bounded too."""


class Memo:
    """Drops the least recently used first. Two threads may both compute an entry, and get equal results."""

    _all: ClassVar[list["Memo"]] = []

    def __init__(self, megabytes: float) -> None:
        self._room, self._used = megabytes * 2**20, 0
        self._entries: OrderedDict[Hashable, NDArray[Any]] = OrderedDict()
        self._lock = Lock()
        self._all.append(self)

    def get(self, key: Hashable, compute: Callable[[], NDArray[D]]) -> NDArray[D]:
        with self._lock:
            if (found := self._entries.get(key)) is not None:
                self._entries.move_to_end(key)
                return found
        array = read_only(compute())
        with self._lock:
            if self._entries.setdefault(key, array) is array:
                self._used += array.nbytes + _KEY_BYTES
            while self._used > self._room:
                self._used -= self._entries.popitem(last=False)[1].nbytes + _KEY_BYTES
        return array

    @classmethod
    def clear_all(cls) -> None:
        """Empty every cache of this kind, so that a test or a benchmark really computes what follows."""
        for memo in cls._all:
            with memo._lock:
                memo._entries.clear()
                memo._used = 0
