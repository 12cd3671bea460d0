"""Storage and access, on both databases."""

import inspect
from dataclasses import replace
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import event, func, select, text
from sqlalchemy.exc import OperationalError

from opapr_core.formats.files import to_bytes
from opapr_core.store import tables
from opapr_core.store.analyst_access import AnalystAccess
from opapr_core.store.database import Database
from opapr_core.store.errors import AccessError, CostError, StaleError, StoreError
from opapr_core.store.expert_access import ExpertAccess
from opapr_core.study.editing import edits
from opapr_core.study.editing.merge import take_rankings
from opapr_core.study.editing.outline import outline_of
from tests.panels import hostile_study
from tests.store.steps import answer


@pytest.mark.parametrize("url", ["sqlite", "postgresql", "LATIN1", "SQL_ASCII"], indirect=True)
def test_a_study_comes_back_whole_after_a_restart(url, analyst):
    study = replace(hostile_study(), title="Choix é 法务 🙂 \\u0041 \\")
    study_id = analyst.create(study)
    record = AnalystAccess(Database(url), lambda: True).open(study_id)
    assert record.study == study
    assert [entry.title for entry in analyst.listing()] == [study.title]
    assert not any(token.encode() in to_bytes(record.study, ".json") for token in record.tokens.values())


def test_the_migrations_give_the_tables(database):
    with database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []


def test_a_newer_database_is_refused_untouched(url, database, record):
    with database.writing() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    database.engine.dispose()
    file = Path(database.engine.url.database)
    before = file.read_bytes() if url.startswith("sqlite") else None
    with pytest.raises(StoreError, match="newer version"):
        Database(url)
    assert before is None or file.read_bytes() == before
    with database.reading() as connection:
        assert connection.scalar(text("SELECT version_num FROM alembic_version")) == "9999"


def test_a_seat_sees_and_changes_only_its_own(analyst, record, seat):
    assert seat.read().study.expert_names == ("Finance",)
    assert seat.whole_study(seat.read()) == record.study
    seat.change(seat.read(), lambda study: study.with_model(delta=2))
    assert analyst.open(record.id).study == record.study


@pytest.mark.parametrize("token", ["", "0" * 48, "' OR 1=1 --", "\x00", "é" * 500])
def test_a_wrong_link_opens_nothing(database, analyst, record, token):
    analyst.set_link(record, "Finance", active=False)
    with pytest.raises(AccessError, match="not valid"):
        ExpertAccess.by_token(database, token).read()
    with pytest.raises(AccessError, match="does not exist"):
        analyst.open(token)


@pytest.mark.parametrize("active", [True, False])
def test_a_replaced_or_revoked_link_stops_at_once(analyst, record, seat, active):
    seen = seat.read()
    analyst.set_link(record, "Finance", active=active)
    for use in (seat.read, lambda: seat.whole_study(seen), lambda: answer(seat, seen)):
        with pytest.raises(AccessError):
            use()
    assert bool(analyst.open(record.id).tokens["Finance"]) == active


def test_every_use_of_the_analysts_access_is_checked(database, record):
    shut = AnalystAccess(database, lambda: False)
    outline = outline_of(record.study)
    uses = {
        "listing": shut.listing,
        "create": lambda: shut.create(record.study),
        "open": lambda: shut.open(record.id),
        "change": lambda: shut.change(record, lambda study: study),
        "revise": lambda: shut.revise(record.id, outline, outline),
        "set_closed": lambda: shut.set_closed(record.id, True),
        "delete": lambda: shut.delete(record.id),
        "bring_back": lambda: shut.bring_back(record.id),
        "purge": lambda: shut.purge(record.id),
        "duplicate": lambda: shut.duplicate(record.id, with_answers=True),
        "remove_seat": lambda: shut.remove_seat(record, "Finance"),
        "set_open_link": lambda: shut.set_open_link(record.id, active=True),
        "set_link": lambda: shut.set_link(record, "Finance", active=True),
        "seat": lambda: shut.seat(record, "Finance").read(),
    }
    assert set(uses) == {name for name, _ in inspect.getmembers(AnalystAccess, inspect.isfunction) if name[0] != "_"}
    for use in uses.values():
        with pytest.raises(AccessError, match="Only the analyst"):
            use()


def test_closing_reopening_and_deleting(database, analyst, record, seat):
    seen = seat.read()
    analyst.set_closed(record.id, True)
    with pytest.raises(AccessError, match="closed"):
        answer(seat, seen)
    analyst.set_closed(record.id, False)
    answer(seat, seen)
    analyst.delete(record.id)
    assert analyst.listing() == []
    analyst.purge(record.id)
    with database.reading() as connection:
        assert connection.scalar(select(func.count()).select_from(tables.experts)) == 0


def test_a_stale_tab_changes_nothing(seat):
    seen = seat.read()
    now = answer(seat, seen)
    with pytest.raises(StaleError, match="out of date"):
        answer(seat, seen, "gamble")
    assert seat.read() == now


def test_a_step_that_comes_twice_is_stored_once_and_called_saved(seat):
    seen = seat.read()
    now = answer(seat, seen)
    assert answer(seat, seen) == now == seat.read()
    assert len(now.expert.history()) == 1


def test_the_analysts_edits_and_an_experts_answers_both_survive(analyst, record, seat):
    seen, outline = seat.read(), outline_of(record.study)
    analyst.change(record, lambda study: study.with_model(delta=1))
    answer(seat, seen)
    analyst.revise(
        record.id, outline, replace(outline, experts=[replace(e, name=e.name + "!") for e in outline.experts[::-1]])
    )
    answer(seat)
    study = analyst.open(record.id).study
    assert (study.model.delta, study.expert_names, len(study.experts[0].history())) == (
        1,
        ("Finance!", "Logistics!"),
        2,
    )
    analyst.revise(record.id, outline_of(study), replace(outline_of(study), title="One"))
    with pytest.raises(StaleError):
        analyst.revise(record.id, outline_of(study), replace(outline_of(study), title="Another"))


def test_a_stale_analyst_does_not_overwrite(analyst, record, seat):
    answer(seat)
    analyst.change(record, lambda study: study.with_model(delta=1))
    for edit in (
        lambda study: study.with_model(delta=2),
        lambda study: study.with_expert("Finance", answers={}, delta=1),
    ):
        with pytest.raises(StaleError):
            analyst.change(record, edit)


def test_an_import_does_not_overwrite_a_ranking_that_arrived_after_its_preview(analyst, record, seat):
    order = {"Metro": 1, "North": 2}
    seat.change(seat.read(), lambda own: edits.rank_alternatives(own, "Finance", "Cost", order)[0])
    with pytest.raises(StaleError):
        analyst.change(record, lambda study: take_rankings(study, record.study)[0])
    assert seat.read().expert.alternative_ranks["Cost"] == order


def test_an_answer_that_arrives_after_the_analyst_agreed_is_asked_about_again(analyst, record, seat):
    outline = outline_of(record.study)
    shorter = replace(outline, experts=outline.experts[:1])
    with pytest.raises(CostError) as first:
        analyst.revise(record.id, outline, shorter)
    answer(seat)
    with pytest.raises(CostError, match="1 answer") as second:
        analyst.revise(record.id, outline, shorter, first.value.costs)
    analyst.revise(record.id, outline, shorter, second.value.costs)
    assert analyst.open(record.id).study.expert_names == ("Logistics",)


def test_a_failed_write_is_reported_and_can_be_tried_again(database, seat):
    seen = seat.read()

    def fail(connection, cursor, statement, *_):
        if statement.startswith("UPDATE"):
            raise OperationalError(statement, None, OSError("disk full"))

    event.listen(database.engine, "before_cursor_execute", fail)
    with pytest.raises(StoreError, match="not saved"):
        answer(seat, seen)
    event.remove(database.engine, "before_cursor_execute", fail)
    assert len(answer(seat, seen).expert.history()) == 1
