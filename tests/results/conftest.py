import pytest

from opapr_core.store.analyst_access import AnalystAccess
from opapr_core.store.database import Database
from opapr_core.ui.kit import access, progress
from tests.results.screen import Screen


@pytest.fixture
def screen(tmp_path, monkeypatch):
    """Stores a study, and opens one of its pages."""
    monkeypatch.setenv("OPAPR_DATABASE_URL", url := f"sqlite:///{tmp_path / 'studies.db'}")
    monkeypatch.setattr(access, "shared_because", lambda: None)
    monkeypatch.setattr(progress, "_PAUSE_STEPS", 0)
    return lambda study, page="results": Screen(AnalystAccess(Database(url), lambda: True), study, page)
