"""What a driver's error means, in words for whoever meets it. It goes by the error's code, never by its text."""

import sqlite3

from opapr_core.words.language import N_

BUSY = N_("The database is busy with other work. Please try again.")
_DAMAGED = N_(
    "The database is damaged, and trying again will not help. Whoever runs the server should stop it, keep a copy of "
    "the database, and restore the latest backup."
)
_FULL = N_("The disk that holds the database is full. Whoever runs the server must make room on it.")
_FORBIDDEN = N_("The database is read-only or out of bounds. Whoever runs the server should check its permissions.")
_DISK = N_("The disk that holds the database failed, and may be full. Whoever runs the server should check it.")
_NO_FILE = N_("The database file cannot be opened. Whoever runs the server should check its path.")
UNREACHABLE = N_("The database cannot be reached. Please try again in a moment.")
_UNKNOWN = N_("The database reported a fault. Please try again; the server's log has details.")

_SQLITE = {
    sqlite3.SQLITE_BUSY: BUSY,
    sqlite3.SQLITE_LOCKED: BUSY,
    sqlite3.SQLITE_CORRUPT: _DAMAGED,
    sqlite3.SQLITE_NOTADB: _DAMAGED,
    sqlite3.SQLITE_FULL: _FULL,
    sqlite3.SQLITE_IOERR: _DISK,
    sqlite3.SQLITE_READONLY: _FORBIDDEN,
    sqlite3.SQLITE_PERM: _FORBIDDEN,
    sqlite3.SQLITE_CANTOPEN: _NO_FILE,
}
_POSTGRESQL = {
    "55P03": BUSY,  # lock_not_available
    "40001": BUSY,  # serialization_failure
    "40P01": BUSY,  # deadlock_detected
    "53300": BUSY,  # too_many_connections
    "XX001": _DAMAGED,  # data_corrupted
    "XX002": _DAMAGED,  # index_corrupted
    "53100": _FULL,  # disk_full
    "58030": _DISK,  # io_error
    "25006": _FORBIDDEN,  # read_only_sql_transaction
    "42501": _FORBIDDEN,  # insufficient_privilege
    "08P01": UNREACHABLE,  # protocol_violation, which is how a pooler says that it has no server
    "57P01": UNREACHABLE,  # admin_shutdown
    "57P03": UNREACHABLE,  # cannot_connect_now
    None: UNREACHABLE,  # the server did not answer at all
}


def cause(error: BaseException) -> str:
    """What went wrong and what to do about it, as a message for `_` to translate."""
    if code := getattr(error, "sqlite_errorcode", None):
        return _SQLITE.get(code & 0xFF, _UNKNOWN)  # the low byte of an extended code is its kind
    return _POSTGRESQL.get(getattr(error, "sqlstate", ""), _UNKNOWN)
