"""The connection to SQLite or PostgreSQL: opening it, migrating it, and its transactions."""

import logging
import os
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from platformdirs import user_data_path
from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url, text
from sqlalchemy.exc import ArgumentError, SQLAlchemyError

from opapr_core.store.errors import StoreError

_log = logging.getLogger(__name__)
_alembic_lock = threading.Lock()  # Alembic keeps its context in a global
_BUSY_SECONDS = 20
_MIGRATION_KEY = 0x0FA_0001


def configured_url() -> str:
    """OPAPR_DATABASE_URL, or else a SQLite file in the user's data folder."""
    default = URL.create("sqlite", database=str(user_data_path("opapr", appauthor=False) / "studies.db"))
    return os.environ.get("OPAPR_DATABASE_URL") or default.render_as_string()


def _sqlite_engine(url: URL) -> Engine:
    if url.database in (None, "", ":memory:"):
        raise StoreError("OPAPR_DATABASE_URL names no file, so nothing would be kept. Use sqlite:///path/to/file.db.")
    Path(url.database).parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    engine = create_engine(url, connect_args={"timeout": _BUSY_SECONDS}, max_overflow=-1, hide_parameters=True)

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, _: Any) -> None:
        connection.isolation_level = None  # transactions are begun below, not by the driver
        for pragma in ("foreign_keys = ON", "synchronous = FULL", "secure_delete = ON"):
            connection.execute(f"PRAGMA {pragma}")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN IMMEDIATE" if connection.get_execution_options().get("writes") else "BEGIN")

    return engine


def _engine(address: str) -> Engine:
    try:
        url = make_url(address)
    except (ArgumentError, ValueError):
        raise StoreError("OPAPR_DATABASE_URL is not a database URL, such as sqlite:///studies.db.") from None
    if url.drivername in ("postgres", "postgresql"):
        url = url.set(drivername="postgresql+psycopg")
    try:
        if url.get_backend_name() == "sqlite":
            return _sqlite_engine(url)
        if url.get_backend_name() == "postgresql":
            return create_engine(url, pool_pre_ping=True, hide_parameters=True)
    except ImportError:
        raise StoreError('The PostgreSQL driver is missing. Install it with: pip install "psycopg[binary]"') from None
    except (OSError, SQLAlchemyError) as error:
        raise StoreError(f"The database cannot be opened: {error}") from None
    raise StoreError("OPAPR_DATABASE_URL must name a SQLite or PostgreSQL database.")


class Database:
    """Opening one brings it up to date. One from a newer version is refused before anything is written to it."""

    def __init__(self, url: str) -> None:
        self.engine = _engine(url)
        self._is_sqlite = self.engine.dialect.name == "sqlite"
        # SQLite polls for its write lock, so writers in one process take turns here, where waiting is fair and quick.
        self._turn = threading.Lock() if self._is_sqlite else None
        try:
            self._migrate()
        except Exception:
            self.engine.dispose()
            raise

    def _migrate(self) -> None:
        config = Config()
        config.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
        known = [script.revision for script in ScriptDirectory.from_config(config).walk_revisions()]
        with self.reading() as connection:
            current = MigrationContext.configure(connection).get_current_heads()
        if not set(current) <= set(known):
            raise StoreError(
                "This database was written by a newer version of OPA-PR, and was left as it is. Upgrade to open it."
            )
        if self._is_sqlite:
            self._use_write_ahead_log()
        if current != (known[0],):
            with _alembic_lock, self.writing() as connection:
                if not self._is_sqlite:
                    connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _MIGRATION_KEY})
                config.attributes["connection"] = connection
                command.upgrade(config, "head")

    def _use_write_ahead_log(self) -> None:
        """This pragma ignores the busy timeout, so processes that start together must try again themselves."""
        for _ in range(10 * _BUSY_SECONDS):
            try:
                with closing(self.engine.raw_connection()) as connection:
                    connection.cursor().execute("PRAGMA journal_mode = WAL")
                return
            except sqlite3.OperationalError as error:
                if "locked" not in str(error):
                    raise StoreError(f"The database cannot be opened: {error}.") from None
                time.sleep(0.1)
        raise StoreError("The database is locked by another program.")

    @contextmanager
    def _transaction(self, failure: str, **options: Any) -> Iterator[Connection]:
        try:
            with self.engine.connect().execution_options(**options) as connection, connection.begin():
                yield connection
        except SQLAlchemyError as error:
            _log.error("%s %s", failure, getattr(error, "orig", error))  # the details are for the server's log only
            raise StoreError(failure) from error

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """A consistent view, across all the statements in it."""
        options = {} if self._is_sqlite else {"isolation_level": "REPEATABLE READ"}
        with self._transaction("The database could not be read. Try again in a moment.", **options) as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """All of it is on disk when the block ends, or none of it is."""
        failure = "That was not saved, because the database could not be written to. Please try again."
        if self._turn and not self._turn.acquire(timeout=_BUSY_SECONDS):
            raise StoreError(failure)
        try:
            with self._transaction(failure, writes=True) as connection:
                yield connection
        finally:
            if self._turn:
                self._turn.release()
