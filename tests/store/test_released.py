"""What a release wrote opens whole. The files in tests/released are never edited."""

import sqlite3
from contextlib import closing

from opapr_core import Study, load_study
from opapr_core.store.database import Database
from opapr_core.store.desk import Desk
from opapr_core.store.seat import Seat
from tests.cases import RELEASED, released_data


def test_a_study_file_of_format_1():
    assert load_study(RELEASED / "format-1.json").to_dict() == released_data()


def test_a_database_of_revision_0001(tmp_path):
    with closing(sqlite3.connect(path := tmp_path / "studies.db")) as old:
        old.executescript((RELEASED / "database-0001.sql").read_text(encoding="utf-8"))
        (study_id,) = old.execute("SELECT id FROM studies").fetchone()
    database = Database(f"sqlite:///{path}")
    record = Desk(database, lambda: True).open(study_id)
    assert record.study == Study.from_dict(released_data())
    assert record.closed
    assert record.tokens["Finance"] is None
    assert Seat.by_token(database, "madeuplink1").read().name == "Logistics"
