"""The open link, and the seats that it gives out."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from opapr_core.store.database import Database
from opapr_core.store.door import Door
from opapr_core.store.errors import AccessError
from opapr_core.store.seat import Seat
from opapr_core.study import Expert, StudyError, limits
from opapr_core.study.outline import outline_of


@pytest.fixture
def door(database, desk, record):
    assert record.open_link is None
    desk.set_open_link(record.id, active=True, cap=2, rank=5)
    return Door(database, desk.open(record.id).open_link.secret)


def names(desk, record):
    return desk.open(record.id).study.expert_names[2:]


def test_a_newcomer_gets_a_seat_of_their_own(database, desk, record, door):
    assert door.look().title == record.study.title
    token = door.join("  Ann   Lee ", "tab 1")
    assert Seat.by_token(database, token).read().study.experts == (Expert("Ann Lee", 5, submitted=False),)
    assert desk.open(record.id).tokens["Ann Lee"] == token


def test_a_double_click_takes_one_seat_even_if_it_is_the_last(desk, record, door):
    door.join("Ann", "tab 1")
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(door.join, ["Bo"] * 4, ["tab 2"] * 4))) == 1
    assert names(desk, record) == ("Ann", "Bo")


@pytest.mark.parametrize("name", ["Ann", "ANN ", "A\u200bnn", "Ａnn", "finance", "", " \u200b", "a\x00b", "x" * 201])
def test_a_name_that_is_taken_or_unfit_opens_nothing(desk, record, door, name):
    door.join("Ann", "tab 1")
    with pytest.raises(StudyError) as refusal:
        door.join(name, "tab 2")
    assert not any(word in str(refusal.value) for word in ("Ann", "Finance", "taken"))
    assert names(desk, record) == ("Ann",)


def test_joining_again_does_not_undo_a_revoked_link(desk, record, door):
    door.join("Ann", "tab 1")
    desk.set_link(desk.open(record.id), "Ann", active=True)
    with pytest.raises(StudyError):
        door.join("Ann", "tab 1")


def test_a_rush_from_two_processes_stays_within_the_cap(url, database, desk, record, door):
    doors = door, Door(Database(url), desk.open(record.id).open_link.secret)

    def join(n):
        try:
            return doors[n % 2].join(f"Person {n}", f"tab {n}")
        except AccessError as error:
            assert "full" in str(error)

    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(join, range(8))) - {None}) == len(names(desk, record)) == 2
    desk.remove_seat(desk.open(record.id), names(desk, record)[0])
    assert join(9)


def test_the_limit_of_a_study_holds_whatever_the_cap(door, monkeypatch):
    monkeypatch.setattr(limits, "EXPERTS", 2)
    with pytest.raises(AccessError, match="full"):
        door.join("Ann", "tab 1")


@pytest.mark.parametrize(
    ("end", "words"),
    [
        (lambda desk, study: desk.set_open_link(study, active=False), "closed"),
        (lambda desk, study: desk.set_closed(study, True), "closed"),
        (lambda desk, study: desk.set_open_link(study, renew=True), "replaced"),
        (lambda desk, study: desk.delete(study), "not valid"),
    ],
)
def test_a_link_that_has_ended_lets_nobody_in(desk, record, door, end, words):
    end(desk, record.id)
    for use in (door.look, lambda: door.join("Ann", "tab 1")):
        with pytest.raises(AccessError, match=words):
            use()


def test_an_open_link_and_a_personal_one_do_not_stand_in_for_each_other(database, desk, record, door):
    for secret in ("", "\x00", record.id, record.tokens["Finance"]):
        with pytest.raises(AccessError, match="not valid"):
            Door(database, secret).look()
    with pytest.raises(AccessError, match="not valid"):
        Seat.by_token(database, desk.open(record.id).open_link.secret).read()


def test_the_analysts_edits_neither_fail_nor_drop_someone_who_joined_meanwhile(database, desk, record, door):
    token, outline = door.join("Ann", "tab 1"), outline_of(record.study)
    desk.change(record, lambda study: study.with_model(delta=1))
    desk.revise(record.id, outline, replace(outline, title="Another title"))
    assert Seat.by_token(database, token).read().study.title == "Another title"


def test_a_removed_seat_loses_its_link_and_the_last_one_stays(desk, record, seat):
    desk.remove_seat(record, "Finance")
    with pytest.raises(AccessError):
        seat.read()
    with pytest.raises(StudyError, match="last seat"):
        desk.remove_seat(record, "Logistics")
    assert desk.open(record.id).study.expert_names == ("Logistics",)
