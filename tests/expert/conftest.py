import pytest

from opapr_core.store.database import Database
from opapr_core.store.desk import Desk


@pytest.fixture
def desk(tmp_path, monkeypatch):
    monkeypatch.setenv("OPAPR_DATABASE_URL", url := f"sqlite:///{tmp_path / 'studies.db'}")
    database = Database(url)
    yield Desk(database, lambda: True)
    database.engine.dispose()
