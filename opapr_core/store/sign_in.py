"""The analyst's password. Wrong guesses are slowed in the database, so a new tab or process gains nothing."""

import hashlib
import hmac
import math
import time

from sqlalchemy import delete, insert, select, update

from opapr_core.store.database import Database
from opapr_core.store.errors import AccessError
from opapr_core.store.records import new_token
from opapr_core.store.tables import guesses, sign_ins
from opapr_core.study.words import counted

LIFETIME = 12 * 3600
_FREE_GUESSES = 2
_LONGEST_WAIT = 30
_FORGET_AFTER = 3600


def _digest(password: str, text: str) -> str:
    """Keyed with the password, so that changing it ends every sign-in."""
    key, message = (part.encode(errors="backslashreplace") for part in (password, text))
    return hmac.new(key, message, hashlib.sha256).hexdigest()


def _wait(failures: int) -> float:
    return min(2.0 ** min(failures - _FREE_GUESSES, 10), _LONGEST_WAIT) if failures > _FREE_GUESSES else 0


def sign_in(database: Database, password: str, guess: str) -> str:
    """A ticket, if the guess is right. During a wait no guess is looked at, not even a right one."""
    with database.writing() as connection:
        row, now = connection.execute(select(guesses).with_for_update()).one(), time.time()
        if 0 < (left := row.last + _wait(row.failures) - now) <= _LONGEST_WAIT:
            raise AccessError(f"Too many wrong passwords. Try again in {counted(math.ceil(left), 'second')}.")
        if password and hmac.compare_digest(_digest(password, guess), _digest(password, password)):
            ticket = new_token()
            connection.execute(update(guesses).values(failures=0))
            connection.execute(delete(sign_ins).where(sign_ins.c.expires < now))
            connection.execute(insert(sign_ins).values(digest=_digest(password, ticket), expires=now + LIFETIME))
            return ticket
        failures = 1 + (row.failures if now - row.last < _FORGET_AFTER else 0)
        connection.execute(update(guesses).values(failures=failures, last=now))
    wait = int(_wait(failures))
    raise AccessError("That is not the password." + (f" Try again in {counted(wait, 'second')}." if wait else ""))


def is_signed_in(database: Database, password: str, ticket: str) -> bool:
    if not password or not ticket:
        return False
    query = select(sign_ins.c.expires).where(sign_ins.c.digest == _digest(password, ticket))
    with database.reading() as connection:
        return bool((connection.scalar(query) or 0) > time.time())


def sign_out(database: Database, password: str, ticket: str) -> None:
    with database.writing() as connection:
        connection.execute(delete(sign_ins).where(sign_ins.c.digest == _digest(password, ticket)))
