"""The analyst's password."""

import pytest

from opapr_core.store import sign_in
from opapr_core.store.errors import AccessError


def keep_guessing(database, addresses):
    """How many of the guesses were looked at."""
    refusals = []
    for address in addresses:
        with pytest.raises(AccessError) as refusal:
            sign_in.sign_in(database, "sésame", "guess", address)
        refusals.append(str(refusal.value))
    return sum("not the password" in text for text in refusals)


@pytest.mark.parametrize(
    "guesser", [["192.0.2.1", "::ffff:192.0.2.1"] * 3, [f"2001:db8::{n}" for n in range(6)], ["", "unknown", "x"] * 2]
)
def test_a_guesser_delays_only_their_own_address(database, monkeypatch, guesser):
    monkeypatch.setattr(sign_in.time, "time", lambda: 1e9)
    assert keep_guessing(database, guesser) == 3
    assert sign_in.sign_in(database, "sésame", "sésame", "192.0.2.2")
    assert sign_in.sign_in(database, "sésame", "sésame", "2001:db8:0:1::1")
    assert keep_guessing(database, guesser) == 0


def test_endless_addresses_give_few_guesses_and_do_not_delay_a_known_analyst(database, monkeypatch):
    monkeypatch.setattr(sign_in.time, "time", lambda: 1e9)
    sign_in.sign_in(database, "sésame", "sésame", "198.51.100.7")
    assert keep_guessing(database, [f"192.0.2.{n}" for n in range(60)]) == sign_in.MOST_ADDRESSES + 3
    assert sign_in.sign_in(database, "sésame", "sésame", "198.51.100.7")


def test_wrong_guesses_are_slowed_and_a_ticket_ends(database, monkeypatch):
    clock = [1e9]
    monkeypatch.setattr(sign_in.time, "time", lambda: clock[0])
    for _ in range(3):
        with pytest.raises(AccessError, match="not the password"):
            sign_in.sign_in(database, "sésame", "guess")
    with pytest.raises(AccessError, match="Try again in 2 seconds"):
        sign_in.sign_in(database, "sésame", "sésame")
    clock[0] += 2
    ticket, other = (sign_in.sign_in(database, "sésame", "sésame") for _ in range(2))
    sign_in.sign_out(database, "sésame", other)
    assert sign_in.is_signed_in(database, "sésame", ticket)
    assert not any(sign_in.is_signed_in(database, *pair) for pair in (("changed", ticket), ("sésame", other), ("", "")))
    clock[0] += sign_in.LIFETIME
    assert not sign_in.is_signed_in(database, "sésame", ticket)
    with pytest.raises(AccessError):
        sign_in.sign_in(database, "", "")
