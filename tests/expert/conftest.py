import pytest

from opapr_core.store.analyst_access import AnalystAccess
from opapr_core.store.database import Database


@pytest.fixture
def analyst(tmp_path, monkeypatch):
    monkeypatch.setenv("OPAPR_DATABASE_URL", url := f"sqlite:///{tmp_path / 'studies.db'}")
    database = Database(url)
    yield AnalystAccess(database, lambda: True)
    database.engine.dispose()
