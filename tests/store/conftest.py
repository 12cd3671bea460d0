import pytest

from opapr_core.store.analyst_access import AnalystAccess
from opapr_core.store.database import Database
from opapr_core.store.expert_access import ExpertAccess
from tests.cases import small_study
from tests.hosts.programs import pooled_database, postgresql_database


@pytest.fixture(params=["sqlite", "postgresql"])
def url(request, tmp_path):
    """An empty database of each kind. A test can also ask for `pooled`, or for an encoding or an isolation level."""
    kind = request.param
    if kind == "sqlite":
        yield f"sqlite:///{tmp_path / 'studies.db'}"
        return
    options = f"TEMPLATE template0 LOCALE 'C' ENCODING '{kind}'" if kind in ("LATIN1", "SQL_ASCII") else ""
    isolation = kind if kind in ("repeatable read", "serializable") else ""
    with pooled_database() if kind == "pooled" else postgresql_database(options, isolation) as found:
        yield found


@pytest.fixture
def database(url):
    database = Database(url)
    yield database
    database.engine.dispose()


@pytest.fixture
def analyst(database):
    return AnalystAccess(database, lambda: True)


@pytest.fixture
def record(analyst):
    return analyst.open(analyst.create(small_study()))


@pytest.fixture
def seat(database, record):
    return ExpertAccess.by_token(database, record.tokens["Finance"])
