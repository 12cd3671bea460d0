"""A connection to PostgreSQL that does not wait for ever.

The server's own time limits cannot help when it, or the network to it, has gone silent. Nor can TCP's, when a pooler
in between still answers.
"""

import time
from typing import Any, TypeVar

import psycopg
from psycopg.abc import PQGen

T = TypeVar("T")
SILENT_SECONDS = 12.0
"""How long the server may say nothing. It is well over the longest wait for a row."""


class TimeLimitedConnection(psycopg.Connection[Any]):
    """It closes itself, and raises `psycopg.OperationalError`, once the server has been silent for too long."""

    extra_seconds = 0.0
    """Set it for work that is known to be slow."""

    def wait(self, gen: PQGen[T], *arguments: Any, **options: Any) -> T:
        """Carry out one exchange with the server, within the time limit."""
        return super().wait(self._with_time_limit(gen), *arguments, **options)

    def _with_time_limit(self, exchange: PQGen[T]) -> PQGen[T]:
        """Pass the exchange's steps on. The driver resumes it ten times a second, whether or not anything came."""
        last_heard = time.monotonic()
        try:
            awaited = next(exchange)
            while True:
                is_ready = yield awaited
                if is_ready:
                    last_heard = time.monotonic()
                elif time.monotonic() - last_heard > SILENT_SECONDS + self.extra_seconds:
                    self.pgconn.finish()
                    raise psycopg.OperationalError("The server has gone silent.")
                awaited = exchange.send(is_ready)
        except StopIteration as end:
            result: T = end.value
            return result
