import pytest
from streamlit.testing.v1 import AppTest

from benchmarks.harness import ROOT
from opapr_core.store.analyst_access import AnalystAccess
from opapr_core.store.database import Database
from opapr_core.ui.kit import access


@pytest.fixture
def analyst(tmp_path, monkeypatch):
    monkeypatch.setenv("OPAPR_DATABASE_URL", url := f"sqlite:///{tmp_path / 'studies.db'}")
    database = Database(url)
    yield AnalystAccess(database, lambda: True)
    database.engine.dispose()


@pytest.fixture
def page(analyst, monkeypatch):
    """Opens an expert's link, or with `as_analyst` their seat on the analyst's page."""
    monkeypatch.setattr(access, "shared_because", lambda: None)

    def page(study, expert, name="lotteries", *, as_analyst=False, **state):
        record = analyst.open(analyst.create(study))
        app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60).run().switch_page(f"pages/{name}.py")
        link = {"study": record.id, "seat": record.seats[expert]} if as_analyst else {"token": record.tokens[expert]}
        app.query_params.update(link)
        for key, value in state.items():
            app.session_state[key] = value
        assert not app.run().exception
        return app

    return page
