"""What a release wrote opens whole. The files in tests/released are never edited."""

import json
import time

import pytest

from opapr_core import Study, load_study
from opapr_core.store.analyst_access import AnalystAccess
from opapr_core.store.database import Database
from opapr_core.store.engines import engine_for
from opapr_core.store.expert_access import ExpertAccess
from opapr_core.store.join_link import JoinLink
from tests.cases import RELEASED, released_data

every_kind = pytest.mark.parametrize("url", ["sqlite", "postgresql", "LATIN1", "pooled"], indirect=True)


def restored(url, name, *more):
    """The database in a dump, opened. There is a dump from each kind of database."""
    engine = engine_for(url)
    suffix = "" if engine.dialect.name == "sqlite" else "-postgresql"
    script = "".join([(RELEASED / f"{name}{suffix}.sql").read_text(encoding="utf-8"), *more])
    with engine.connect() as connection:
        driver = connection.connection.driver_connection
        if suffix:
            driver.execute(script)
        else:
            driver.executescript(f"PRAGMA foreign_keys = OFF; {script}")  # a dump has its tables in alphabetical order
    engine.dispose()
    database = Database(url)
    return database, AnalystAccess(database, lambda: True)


def test_a_study_file_of_format_1():
    assert load_study(RELEASED / "format-1.json").to_dict() == released_data()


def test_a_study_file_of_format_2():
    path = RELEASED / "format-2.json"
    with pytest.warns(UserWarning, match="read as lower is better"):
        assert load_study(path).to_dict() == json.loads(path.read_text(encoding="utf-8"))


def test_a_study_file_of_format_3():
    path = RELEASED / "format-3.json"
    assert load_study(path).to_dict() == json.loads(path.read_text(encoding="utf-8"))


@every_kind
def test_a_database_of_revision_0001(url):
    database, analyst = restored(url, "database-0001", r"UPDATE studies SET title = 'Été \n';")
    (entry,) = analyst.listing()
    record = analyst.open(entry.id)
    assert entry.title == r"Été \n"
    assert record.study == Study.from_dict(released_data() | {"format": 3, "closed": True})  # one never answered
    assert (record.closed, record.damaged, record.open_link) == (True, {}, None)
    assert list(record.tokens.values()) == ["madeuplink1", None, "madeuplink3"]
    analyst.set_closed(record.id, False)
    seat = ExpertAccess.by_token(database, "madeuplink1")
    assert seat.change(seat.read(), lambda study: study.with_expert("Logistics", answers={})).expert.answers == {}


@every_kind
def test_a_database_of_revision_0002(url, monkeypatch):
    monkeypatch.setattr(time, "time", lambda: 1_700_000_200)  # soon after its second study was deleted
    database, analyst = restored(url, "database-0002")
    (entry,), (deleted,) = analyst.listing(), analyst.listing(deleted=True)
    record = analyst.open(entry.id)
    assert (entry.title, deleted.title) == ("Made-up laptops, 第二", "Emergency supplier")
    assert record.study.to_dict() == load_study(RELEASED / "database-0002.json").to_dict()
    assert (record.joined, record.seats_left, record.open_link.rank) == ({"Zoë"}, 4, 2)
    assert record.keys.alternatives["Aster 14"] == "Aster"
    assert JoinLink(database, "madeupopenlink").look().title == entry.title
    assert [ExpertAccess.by_token(database, f"madeuplink{n}").read().started for n in (0, 1)] == [True, False]


@every_kind
def test_a_database_with_studies_of_format_3(url):
    """They have set-aside lotteries and trade-offs, a group that nobody has placed, changed groups, and no experts."""
    database, analyst = restored(url, "database-4d87114")
    records = [analyst.open(entry.id) for entry in reversed(analyst.listing())]
    written = json.loads((RELEASED / "database-4d87114.json").read_text(encoding="utf-8"))
    assert [record.study.to_dict() for record in records] == written
    assert [(record.closed, record.damaged) for record in records] == [(True, {}), *[(False, {})] * 3]
    assert ExpertAccess.by_token(database, "madeuplink3").read().expert.name == "Field"
    assert JoinLink(database, "madeuplink6").look().title == "Made-up vans, nobody yet"
