"""Copying, deleting and purging studies, and the command's way to them."""

import json
import time

import pytest
from sqlalchemy import select

from opapr_core.cli import studies
from opapr_core.store import analyst_access as analysts
from opapr_core.store import tables
from opapr_core.store.errors import AccessError, StaleError
from opapr_core.store.expert_access import ExpertAccess
from tests.cases import small_study
from tests.store.steps import answer, overwrite


@pytest.mark.parametrize("with_answers", [True, False])
def test_a_copy_has_links_of_its_own(analyst, record, with_answers):
    analyst.set_open_link(record.id, active=True)
    analyst.set_closed(record.id, True)
    copy = analyst.open(analyst.duplicate(record.id, with_answers=with_answers))
    assert (copy.study.title, copy.closed, copy.open_link) == ("Emergency supplier (copy)", False, None)
    assert not set(copy.tokens.values()) & set(record.tokens.values())
    assert [(e.name, e.rank) for e in copy.study.experts] == [("Logistics", 1), ("Finance", 2)]
    if with_answers:
        assert copy.study.experts == record.study.experts
    else:
        assert not any(e.submitted or e.attribute_ranks or e.answers for e in copy.study.experts)


def test_closing_ends_the_wait_and_changes_no_export_that_waited_for_nobody(database, analyst, record):
    analyst.set_closed(record.id, True)
    assert analyst.open(record.id).study.to_dict() == small_study().to_dict()
    analyst.change(analyst.open(record.id), lambda study: study.with_expert("Finance", submitted=False))
    closed, seat = analyst.open(record.id).study, analyst.seat(record, "Logistics")
    assert (closed.outstanding, closed.awaited) == (("Finance",), ())
    assert seat.whole_study(seat.read()) == closed

    imported, copy = analyst.open(analyst.create(closed)), analyst.open(analyst.duplicate(record.id, with_answers=True))
    assert (imported.closed, imported.study, copy.closed) == (True, closed, False)
    analyst.set_closed(imported.id, False)
    assert analyst.open(imported.id).study.awaited == ("Finance",)
    with database.reading() as connection:  # so the last release still opens them
        assert {json.loads(text)["format"] for text in connection.scalars(select(tables.studies.c.header))} == {1}


def test_a_deleted_study_is_shut_and_comes_back_whole(analyst, record, seat):
    seen = seat.read()
    analyst.delete(record.id)
    for use in (
        seat.read,
        lambda: answer(seat, seen),
        lambda: analyst.open(record.id),
        lambda: analyst.delete(record.id),
    ):
        with pytest.raises(AccessError):
            use()
    assert (analyst.listing(), [entry.id for entry in analyst.listing(deleted=True)]) == ([], [record.id])
    analyst.bring_back(record.id)
    with pytest.raises(StaleError):  # from a tab that still lists it as deleted
        analyst.purge(record.id)
    assert analyst.open(record.id) == record
    answer(seat, seen)


def test_a_deleted_study_is_purged_after_thirty_days(analyst, record, monkeypatch):
    kept, now = analyst.create(small_study()), time.time()
    analyst.delete(record.id)
    monkeypatch.setattr(analysts.time, "time", lambda: now + 29.9 * analysts.DAY)
    assert len(analyst.listing(deleted=True)) == 1
    monkeypatch.setattr(analysts.time, "time", lambda: now + 30.1 * analysts.DAY)
    with pytest.raises(AccessError, match="purged"):
        analyst.bring_back(record.id)
    assert [entry.id for entry in analyst.listing()] == [kept]
    monkeypatch.undo()
    assert analyst.listing(deleted=True) == []


def test_the_command_adds_lists_and_exports(url, database, analyst, monkeypatch, capsys):
    monkeypatch.setenv("OPAPR_DATABASE_URL", url)
    monkeypatch.setenv("OPAPR_PUBLIC_URL", "https://panel.example.org/opa/")
    added = studies.add(small_study())
    token = added["links"]["Finance"].removeprefix("https://panel.example.org/opa/?token=")
    expert = answer(ExpertAccess.by_token(database, token)).expert
    assert studies.export(added["id"]) == small_study().put(expert)
    assert [(entry["id"], entry["experts"]) for entry in studies.listing()] == [(added["id"], 2)]
    overwrite(database, analyst.open(added["id"]).seats["Logistics"], '{"name":"Logistics"')
    assert studies.export(added["id"]).outstanding == ("Logistics (damaged record)",)
    assert "Logistics (damaged record) cannot be read" in capsys.readouterr().err
