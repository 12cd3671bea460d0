"""Damaged rows, damaged files and full disks."""

import json
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from sqlalchemy import event, text, update

from opapr_core import Study, solve
from opapr_core.store import tables
from opapr_core.store.database import Database
from opapr_core.store.errors import AccessError, CostError, StoreError
from opapr_core.store.expert_access import ExpertAccess
from opapr_core.study.editing.outline import outline_of
from tests.cases import small_study
from tests.store.steps import answer, body, overwrite, renamed, set_up

STAND_IN = "Logistics (damaged record)"
DAMAGE = {
    "cut short": lambda good: good[:60],
    "empty": lambda _: "",
    "not an object": lambda _: "[1]",
    "a wrong type": lambda good: json.dumps(json.loads(good) | {"rank": "first"}),
    "a stranger": lambda good: good.replace("River", "Rivet"),
    "no such level": lambda good: good.replace('"high":3', '"high":9'),
}
on_sqlite = pytest.mark.parametrize("url", ["sqlite"], indirect=True)


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_row_harms_nobody_else_and_is_never_written_over(database, analyst, record, seat, damage):
    hurt, row = ExpertAccess.by_token(database, record.tokens["Logistics"]), record.seats["Logistics"]
    seen, good = hurt.read(), body(database, row)
    overwrite(database, row, bad := DAMAGE[damage](good))

    for use in (hurt.read, lambda: answer(hurt, seen)):
        with pytest.raises(AccessError, match="damaged"):
            use()
    found = analyst.open(record.id)
    assert list(found.damaged.values()) == [bad]
    assert found.study.outstanding == tuple(found.damaged)
    assert Study.from_dict(found.study.to_dict()) == found.study
    assert solve(seat.whole_study(answer(seat))).to_dict()["experts"] == {"Finance": pytest.approx(1)}

    analyst.change(found, lambda study: study.with_model(delta=1))
    set_up(analyst, record, experts=lambda entries: renamed(Finance="Money")(entries)[::-1])
    with pytest.raises(StoreError, match="would write over"):
        analyst.change(analyst.open(record.id), lambda study: study.with_expert(*found.damaged, rank=5))
    assert body(database, row) == bad
    overwrite(database, row, good)
    assert analyst.open(record.id).study.experts[1] == hurt.read().expert == seen.expert


def test_removing_a_damaged_row_is_asked_about(database, analyst, record):
    overwrite(database, record.seats["Logistics"], '{"name":"Logistics","ra')
    outline = outline_of(analyst.open(record.id).study)
    with pytest.raises(CostError) as asked:
        analyst.revise(record.id, outline, replace(outline, experts=outline.experts[1:]))
    assert asked.value.costs == (f"Removing {STAND_IN} deletes what is left of it.",)


def test_a_row_that_repeats_a_name_counts_as_damaged(database, analyst, record):
    overwrite(database, record.seats["Finance"], body(database, record.seats["Logistics"]))
    found = analyst.open(record.id)
    assert [found.seats[name] for name in found.damaged] == [record.seats["Finance"]]


@on_sqlite
def test_a_row_that_is_not_text(database, analyst, record, seat):
    with database.writing() as connection:
        spoil = text("UPDATE experts SET body = replace(body, 'River', CAST(x'ff' AS TEXT)) WHERE position = 0")
        connection.execute(spoil)
    assert list(analyst.open(record.id).damaged) == [STAND_IN]


def test_a_study_with_a_damaged_header_says_so_and_can_be_deleted(database, analyst, record):
    with database.writing() as connection:
        connection.execute(update(tables.studies).values(header="{"))
    other = analyst.create(small_study())
    with pytest.raises(StoreError, match="record in the database is damaged"):
        analyst.open(record.id)
    analyst.delete(record.id)
    assert [entry.id for entry in analyst.listing()] == [other]


@on_sqlite
@pytest.mark.parametrize("spared", [0, 4096])
def test_a_corrupt_file_says_so(url, database, record, spared):
    database.engine.dispose()
    file = Path(database.engine.url.database)
    file.write_bytes(spoilt := file.read_bytes()[:spared].ljust(file.stat().st_size, b"\xab"))
    with pytest.raises(StoreError, match=r"database is damaged.*backup"):
        Database(url)
    assert file.read_bytes() == spoilt


@on_sqlite
@pytest.mark.parametrize(
    ("pragma", "words"), [("max_page_count = 1", "disk .* is full"), ("query_only = ON", "read-only")]
)
def test_a_full_or_read_only_disk_says_so(database, analyst, record, pragma, words):
    database.engine.dispose()
    event.listen(database.engine, "connect", lambda connection, _: connection.execute(f"PRAGMA {pragma}"))
    with pytest.raises(StoreError, match=f"not saved. The .*{words}"):
        analyst.create(replace(small_study(), brief="long " * 1000))
    assert [entry.id for entry in analyst.listing()] == [record.id]


@pytest.mark.parametrize("url", ["postgresql"], indirect=True)
@pytest.mark.parametrize(("condition", "words"), [("disk_full", "is full"), ("data_corrupted", "is damaged")])
def test_the_same_on_postgresql(database, seat, condition, words):
    with database.writing() as connection:
        fail = f"BEGIN RAISE {condition}; END"
        connection.execute(text(f"CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS '{fail}'"))
        connection.execute(text("CREATE TRIGGER fail BEFORE UPDATE ON experts EXECUTE FUNCTION fail()"))
    with pytest.raises(StoreError, match=f"not saved. The .*{words}"):
        answer(seat)


@on_sqlite
def test_a_purge_leaves_no_name_in_any_file(database, analyst, record, seat, tmp_path):
    def traces():
        return [
            (file.name, word)
            for file in tmp_path.iterdir()
            for word in (b"Emergency supplier", b"Finance", b"River", record.tokens["Finance"].encode())
            if word in file.read_bytes()
        ]

    answer(seat)
    analyst.delete(record.id)
    assert ("studies.db-wal", b"Finance") in traces()
    with closing(sqlite3.connect(tmp_path / "studies.db")) as another_process:
        another_process.execute("SELECT count(*) FROM studies").fetchall()
        analyst.purge(record.id)
        assert traces() == []


REMOVALS = {
    "on Panel": lambda analyst, record: analyst.remove_seat(record, "Finance"),
    "in Set up": lambda analyst, record: set_up(analyst, record, experts=lambda entries: entries[:1]),
    "by renaming": lambda analyst, record: set_up(analyst, record, experts=renamed(Finance="Anonymous")),
    "by an edit": lambda analyst, record: analyst.change(record, lambda s: replace(s, experts=s.experts[:1])),
}


@on_sqlite
@pytest.mark.parametrize("how", REMOVALS)
def test_a_removed_seat_leaves_no_name_in_any_file(analyst, record, seat, tmp_path, how):
    def traces():
        return [file.name for file in tmp_path.iterdir() if b"Finance" in file.read_bytes()]

    answer(seat)
    assert "studies.db-wal" in traces()
    REMOVALS[how](analyst, analyst.open(record.id))
    assert traces() == []
