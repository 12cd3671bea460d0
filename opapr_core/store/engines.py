"""From a URL to a pool of connections, set up the same way whatever the server's own defaults are.

Connections commit each statement by themselves. `Database` begins a transaction only where it needs several.
"""

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, SQLAlchemyError

from opapr_core.store.errors import StoreError

BUSY_SECONDS = 20
LOCK_SECONDS = 5
"""How long PostgreSQL waits for a row that someone else holds."""
_COMMON: dict[str, Any] = {"isolation_level": "AUTOCOMMIT", "hide_parameters": True, "pool_size": 10}


def _sqlite(url: URL) -> Engine:
    if url.database in (None, "", ":memory:"):
        raise StoreError("OPAPR_DATABASE_URL names no file, so nothing would be kept. Use sqlite:///path/to/file.db.")
    Path(url.database).parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    engine = create_engine(url, connect_args={"timeout": BUSY_SECONDS}, max_overflow=-1, **_COMMON)

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, _: Any) -> None:
        # A bad byte then spoils its own row, and not the whole query.
        connection.text_factory = lambda data: data.decode(errors="surrogateescape")
        for pragma in ("foreign_keys = ON", "synchronous = FULL", "secure_delete = ON"):
            connection.execute(f"PRAGMA {pragma}")

    return engine


def _postgresql(url: URL) -> Engine:
    options = {"client_encoding": "utf8", "connect_timeout": url.query.get("connect_timeout", 10)}
    engine = create_engine(url, connect_args=options, max_overflow=10, pool_pre_ping=True, **_COMMON)

    @event.listens_for(engine, "connect")
    def prepare(connection: Any, _: Any) -> None:
        # Only under read committed does a writer who waited for a lock see what its holder wrote.
        with closing(connection.cursor()) as cursor:
            cursor.execute("SET default_transaction_isolation = 'read committed'")
            cursor.execute(f"SET lock_timeout = '{LOCK_SECONDS}s'")

    return engine


def engine_for(address: str) -> Engine:
    try:
        url = make_url(address)
    except (ArgumentError, ValueError):
        raise StoreError("OPAPR_DATABASE_URL is not a database URL, such as sqlite:///studies.db.") from None
    if url.drivername in ("postgres", "postgresql"):
        url = url.set(drivername="postgresql+psycopg")
    try:
        if url.get_backend_name() == "sqlite":
            return _sqlite(url)
        if url.get_backend_name() == "postgresql":
            return _postgresql(url)
    except ImportError:
        raise StoreError('The PostgreSQL driver is missing. Install it with: pip install "psycopg[binary]"') from None
    except (OSError, SQLAlchemyError) as error:
        raise StoreError(f"The database cannot be opened: {error}") from None
    raise StoreError("OPAPR_DATABASE_URL must name a SQLite or PostgreSQL database.")
