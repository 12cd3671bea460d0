"""From a URL to a pool of connections, set up the same way whatever the server's own defaults are.

Connections commit each statement by themselves, and `Database` begins its own transactions. A PostgreSQL connection
keeps no setting and no prepared statement, since a pooler may give each transaction a different one.
"""

import sqlite3
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, SQLAlchemyError

from opapr_core.store.errors import StoreError
from opapr_core.store.postgresql import TimeLimitedConnection

BUSY_SECONDS = 20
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
    options: dict[str, Any] = {"client_encoding": "utf8", "connect_timeout": url.query.get("connect_timeout", 10)}
    engine = create_engine(url, connect_args=options, max_overflow=10, pool_pre_ping=True, **_COMMON)
    if url.get_driver_name() == "psycopg":

        @event.listens_for(engine, "do_connect")
        def connect(_dialect: Any, _record: Any, arguments: Any, keywords: Any) -> TimeLimitedConnection:
            return TimeLimitedConnection.connect(*arguments, **keywords | {"prepare_threshold": None})

    return engine


def engine_for(address: str) -> Engine:
    """The pool for an SQLAlchemy URL. Raises `StoreError` unless that names a SQLite file or a PostgreSQL."""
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
        raise StoreError(f"The driver {url.drivername} is missing. Begin the URL with postgresql://.") from None
    except (OSError, SQLAlchemyError) as error:
        raise StoreError(f"The database cannot be opened: {error}") from None
    raise StoreError("OPAPR_DATABASE_URL must name a SQLite or PostgreSQL database.")
