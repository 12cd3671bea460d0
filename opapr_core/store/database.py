"""SQLite or PostgreSQL: opening it, migrating it, and its transactions."""

import logging
import os
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from weakref import WeakValueDictionary

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from platformdirs import user_data_path
from sqlalchemy import URL, Connection, text
from sqlalchemy.exc import OperationalError, SQLAlchemyError

from opapr_core import cache
from opapr_core.store import failures
from opapr_core.store.engines import BUSY_SECONDS, engine_for
from opapr_core.store.errors import StoreError, UnconfirmedError, UnreadError
from opapr_core.store.parsed import ParsedStudy
from opapr_core.store.postgresql import TimeLimitedConnection
from opapr_core.words.language import N_, _

_log = logging.getLogger(__name__)
_alembic_lock = threading.Lock()  # Alembic keeps its context in a global
_MIGRATION_KEY = 0x0FA_0001
_WRITERS_PER_STUDY = 3
LOCK_SECONDS = 5
"""How long PostgreSQL waits for a row that someone else holds."""
_NOT_READ = N_("The studies cannot be read.")
_NOT_SAVED = N_("That was not saved.")
_UNCONFIRMED = N_(
    "The connection to the database was lost while saving, so that may or may not have been saved. "
    "Please reload the page in a moment to see."
)
_MIGRATION_SECONDS = 120
"""How long a process waits for another one's migration."""
_ABANDONED_SECONDS = 300
"""After this long without a word from us, PostgreSQL ends a write and frees its rows."""


def configured_url() -> str:
    """OPAPR_DATABASE_URL, or else a SQLite file in the user's data folder."""
    default = URL.create("sqlite", database=str(user_data_path("opapr", appauthor=False) / "studies.db"))
    return os.environ.get("OPAPR_DATABASE_URL") or default.render_as_string()


def _wait_for_other_migrations(connection: Connection) -> None:
    """Take PostgreSQL's lock for migrations, and allow the connection the time that they need."""
    if isinstance(driver := connection.connection.driver_connection, TimeLimitedConnection):
        driver.extra_seconds = _MIGRATION_SECONDS
    connection.execute(text(f"SET LOCAL lock_timeout = '{_MIGRATION_SECONDS}s'"))
    connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _MIGRATION_KEY})


class Database:
    """Opening one brings it up to date. One from a newer version is refused before anything is written to it."""

    def __init__(self, url: str) -> None:
        self.engine = engine_for(url)
        self._cache_key = "parsed study", object()
        self._is_sqlite = self.engine.dialect.name == "sqlite"
        self._queues: WeakValueDictionary[str, threading.Semaphore] = WeakValueDictionary()
        self._queues_lock = threading.Lock()
        try:
            self._migrate()
        except Exception:
            self.engine.dispose()
            raise

    @property
    def location(self) -> str:
        """Where the data is, for people to read: a file's path, or a server's URL without its password."""
        url = self.engine.url
        return str(url.database if self._is_sqlite else url.difference_update_query(["password"]))

    def parsed(self, study_id: str) -> ParsedStudy:
        """What this process has already made of the study's rows."""
        return ParsedStudy.cached((*self._cache_key, study_id))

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
            with _alembic_lock, self.writing(failure="The database cannot be brought up to date.") as connection:
                if not self._is_sqlite:
                    _wait_for_other_migrations(connection)
                config.attributes["connection"] = connection
                command.upgrade(config, "head")
            self.engine.dispose()  # no page may get the connection that was allowed to be slow

    def _use_write_ahead_log(self) -> None:
        """This pragma ignores the busy timeout, so processes that start together must try again themselves."""
        deadline = time.monotonic() + BUSY_SECONDS
        with self._connection(UnreadError, _NOT_READ) as connection:
            while True:
                try:
                    connection.exec_driver_sql("PRAGMA journal_mode = WAL").all()
                    return
                except OperationalError as error:
                    if failures.cause(error.orig or error) is not failures.BUSY or time.monotonic() > deadline:
                        raise
                time.sleep(0.1)

    @contextmanager
    def _connection(self, kind: type[StoreError], failure: str, begin: str | None = None) -> Iterator[Connection]:
        """Lend a connection, in a transaction if `begin` starts one, and put the driver's errors into words."""
        is_committing = False
        try:
            with self.engine.connect() as connection:
                if begin:
                    connection.exec_driver_sql(begin)
                yield connection
                if begin:
                    is_committing = True
                    connection.commit()
        except SQLAlchemyError as error:
            original = getattr(error, "orig", None) or error
            _log.error("%s %s", failure, original)  # the details are for the server's log only
            cause = failures.cause(original)
            if is_committing and cause is failures.UNREACHABLE and kind is not UnreadError:
                raise UnconfirmedError(_(_UNCONFIRMED)) from error
            raise kind(f"{_(failure)} {_(cause)}") from error

    @contextmanager
    def _write_queue(self, study_id: str, failure: str) -> Iterator[None]:
        """Writers queue here, where they hold no connection, so a study that is stuck cannot use up the pool.

        SQLite has one write lock, and polls for it. All its writers share one queue, which is fair and quick.
        """
        name, width = ("", 1) if self._is_sqlite else (study_id, _WRITERS_PER_STUDY)
        with self._queues_lock:
            queue = self._queues.get(name) or self._queues.setdefault(name, threading.Semaphore(width))
        if not queue.acquire(timeout=BUSY_SECONDS):
            raise StoreError(f"{_(failure)} {_(failures.BUSY)}")
        try:
            yield
        finally:
            queue.release()

    @contextmanager
    def reading(self, *, one_statement: bool = False) -> Iterator[Connection]:
        """A consistent view. One statement has that anyway, so it is spared the cost of a transaction."""
        begin = "BEGIN" if self._is_sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ"
        with self._connection(UnreadError, _NOT_READ, None if one_statement else begin) as connection:
            yield connection

    @contextmanager
    def writing(
        self, study_id: str = "", *, one_statement: bool = False, failure: str = _NOT_SAVED
    ) -> Iterator[Connection]:
        """Run a transaction, all of which is on disk when the block ends.

        Raises `StoreError`, beginning with `failure`, if none of it is; and `UnconfirmedError` if nobody can tell.
        """
        if self._is_sqlite:
            begin = None if one_statement else "BEGIN IMMEDIATE"
        else:  # only under read committed does a writer who waited for a lock see what its holder wrote
            begin = (
                f"BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = '{LOCK_SECONDS}s'; "
                f"SET LOCAL idle_in_transaction_session_timeout = '{_ABANDONED_SECONDS}s'"
            )
        with self._write_queue(study_id, failure), self._connection(StoreError, failure, begin) as connection:
            yield connection

    def erase_traces(self, study_ids: Iterable[str]) -> None:
        """Clear what was deleted from these studies out of SQLite's files. PostgreSQL vacuums in its own time.

        Raises `StoreError` if another program keeps the files from being rewritten.
        """
        for study_id in study_ids:
            cache.forget((*self._cache_key, study_id))
        if not self._is_sqlite:
            return
        failure = "It is deleted, but traces may stay in the database's files until something else is deleted."
        with self.writing(one_statement=True, failure=failure) as connection:
            with suppress(OperationalError):  # rewriting the file needs room, and a purge may be meant to make some
                connection.exec_driver_sql("VACUUM")
            is_blocked = connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").scalar()
        if is_blocked:
            raise StoreError(f"{failure} Another program is reading them.")
