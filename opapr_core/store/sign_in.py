"""The analyst's password. Wrong guesses are slowed by address, in the database, so a new tab gains nothing."""

import hashlib
import hmac
import ipaddress
import math
import time
from typing import Any

from sqlalchemy import Connection, case, delete, func, insert, select, update

from opapr_core.store.database import Database
from opapr_core.store.errors import AccessError
from opapr_core.store.records import new_token
from opapr_core.store.tables import guesses, sign_ins
from opapr_core.words.phrases import counted

LIFETIME = 12 * 3600
_FREE_GUESSES = 2
_LONGEST_WAIT = 30
_FORGET_AFTER = 3600
_REMEMBER_SIGN_IN = 90 * 24 * 3600
MOST_ADDRESSES = 20
"""How many addresses that have never signed in get a wait of their own."""
_CROWD = ""


def _digest(password: str, text: str) -> str:
    """Keyed with the password, so that changing it ends every sign-in."""
    key, message = (part.encode(errors="backslashreplace") for part in (password, text))
    return hmac.new(key, message, hashlib.sha256).hexdigest()


def _wait(failures: int) -> float:
    return min(2.0 ** min(failures - _FREE_GUESSES, 10), _LONGEST_WAIT) if failures > _FREE_GUESSES else 0


def _network(address: str) -> str:
    """Whoever has one IPv6 address has its whole /64. All that is no address counts as one."""
    try:
        parsed = ipaddress.ip_address(address)
    except ValueError:
        return ""
    if isinstance(parsed, ipaddress.IPv4Address):
        return str(parsed)
    return str(parsed.ipv4_mapped or ipaddress.IPv6Address(int(parsed) >> 64 << 64))


def _tally(connection: Connection, source: str, now: float) -> Any:
    """The row that counts this source's guesses.

    Addresses can be hired or, behind a careless proxy, forged. So once many are guessing, newcomers share one row.
    """
    crowd = connection.execute(select(guesses).where(guesses.c.address == _CROWD).with_for_update()).one()
    kept_for = case((guesses.c.has_signed_in, _REMEMBER_SIGN_IN), else_=_FORGET_AFTER)
    connection.execute(delete(guesses).where(guesses.c.address != _CROWD, guesses.c.last < now - kept_for))
    own = select(guesses).where(guesses.c.address == source)
    if row := connection.execute(own).first():
        return row
    if connection.execute(select(func.count()).where(~guesses.c.has_signed_in)).scalar_one() > MOST_ADDRESSES:
        return crowd
    connection.execute(insert(guesses).values(address=source, has_signed_in=False, failures=0, last=now))
    return connection.execute(own).one()


def sign_in(database: Database, password: str, guess: str, address: str = "") -> str:
    """A ticket, if the guess is right. While its address must wait no guess is looked at, not even a right one."""
    source = _digest(password, f"from {_network(address)}")
    with database.writing("sign in") as connection:
        row, now = _tally(connection, source, time.time()), time.time()
        if 0 < (left := row.last + _wait(row.failures) - now) <= _LONGEST_WAIT:
            raise AccessError(f"Too many wrong passwords. Try again in {counted(math.ceil(left), 'second')}.")
        if password and hmac.compare_digest(_digest(password, guess), _digest(password, password)):
            ticket = new_token()
            connection.execute(delete(guesses).where(guesses.c.address == source))
            connection.execute(insert(guesses).values(address=source, has_signed_in=True, failures=0, last=now))
            connection.execute(delete(sign_ins).where(sign_ins.c.expires < now))
            connection.execute(insert(sign_ins).values(digest=_digest(password, ticket), expires=now + LIFETIME))
            return ticket
        failures = 1 + (row.failures if now - row.last < _FORGET_AFTER else 0)
        connection.execute(update(guesses).where(guesses.c.address == row.address).values(failures=failures, last=now))
    wait = int(_wait(failures))
    raise AccessError("That is not the password." + (f" Try again in {counted(wait, 'second')}." if wait else ""))


def is_signed_in(database: Database, password: str, ticket: str) -> bool:
    if not password or not ticket:
        return False
    query = select(sign_ins.c.expires).where(sign_ins.c.digest == _digest(password, ticket))
    with database.reading(one_statement=True) as connection:
        return bool((connection.scalar(query) or 0) > time.time())


def sign_out(database: Database, password: str, ticket: str) -> None:
    with database.writing("sign in") as connection:
        connection.execute(delete(sign_ins).where(sign_ins.c.digest == _digest(password, ticket)))
