"""Copying, deleting and purging studies, and the command's way to them."""

import time

import pytest

from opapr_core.cli import studies
from opapr_core.store import desk as desks
from opapr_core.store.errors import AccessError, StaleError
from opapr_core.store.seat import Seat
from tests.cases import small_study
from tests.store.steps import answer, overwrite


@pytest.mark.parametrize("with_answers", [True, False])
def test_a_copy_has_links_of_its_own(desk, record, with_answers):
    desk.set_open_link(record.id, active=True)
    desk.set_closed(record.id, True)
    copy = desk.open(desk.duplicate(record.id, with_answers=with_answers))
    assert (copy.study.title, copy.closed, copy.open_link) == ("Emergency supplier (copy)", False, None)
    assert not set(copy.tokens.values()) & set(record.tokens.values())
    assert [(e.name, e.rank) for e in copy.study.experts] == [("Logistics", 1), ("Finance", 2)]
    if with_answers:
        assert copy.study.experts == record.study.experts
    else:
        assert not any(e.submitted or e.attribute_ranks or e.answers for e in copy.study.experts)


def test_a_deleted_study_is_shut_and_comes_back_whole(desk, record, seat):
    seen = seat.read()
    desk.delete(record.id)
    for use in (seat.read, lambda: answer(seat, seen), lambda: desk.open(record.id), lambda: desk.delete(record.id)):
        with pytest.raises(AccessError):
            use()
    assert (desk.listing(), [entry.id for entry in desk.listing(deleted=True)]) == ([], [record.id])
    desk.bring_back(record.id)
    with pytest.raises(StaleError):  # from a tab that still lists it as deleted
        desk.purge(record.id)
    assert desk.open(record.id) == record
    answer(seat, seen)


def test_a_deleted_study_is_purged_after_thirty_days(desk, record, monkeypatch):
    kept, now = desk.create(small_study()), time.time()
    desk.delete(record.id)
    monkeypatch.setattr(desks.time, "time", lambda: now + 29.9 * desks.DAY)
    assert len(desk.listing(deleted=True)) == 1
    monkeypatch.setattr(desks.time, "time", lambda: now + 30.1 * desks.DAY)
    with pytest.raises(AccessError, match="purged"):
        desk.bring_back(record.id)
    assert [entry.id for entry in desk.listing()] == [kept]
    monkeypatch.undo()
    assert desk.listing(deleted=True) == []


def test_the_command_adds_lists_and_exports(url, database, desk, monkeypatch, capsys):
    monkeypatch.setenv("OPAPR_DATABASE_URL", url)
    monkeypatch.setenv("OPAPR_PUBLIC_URL", "https://panel.example.org/opa/")
    added = studies.add(small_study())
    token = added["links"]["Finance"].removeprefix("https://panel.example.org/opa/?token=")
    expert = answer(Seat.by_token(database, token)).expert
    assert studies.export(added["id"]) == small_study().put(expert)
    assert [(entry["id"], entry["experts"]) for entry in studies.listing()] == [(added["id"], 2)]
    overwrite(database, desk.open(added["id"]).seats["Logistics"], '{"name":"Logistics"')
    assert studies.export(added["id"]).outstanding == ("Logistics (damaged record)",)
    assert "Logistics (damaged record) cannot be read" in capsys.readouterr().err
