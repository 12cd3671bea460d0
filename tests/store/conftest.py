import os
import secrets

import pytest
from sqlalchemy import create_engine, make_url, text

from opapr_core.store.analyst_access import AnalystAccess
from opapr_core.store.database import Database
from opapr_core.store.expert_access import ExpertAccess
from tests.cases import small_study


@pytest.fixture(params=["sqlite", "postgresql"])
def url(request, tmp_path):
    """An empty database of each kind. A test can also ask for a PostgreSQL with another encoding or isolation level."""
    kind = request.param
    if kind == "sqlite":
        yield f"sqlite:///{tmp_path / 'studies.db'}"
        return
    if not os.environ.get("OPAPR_TEST_POSTGRES"):
        pytest.skip("set OPAPR_TEST_POSTGRES to the URL of a PostgreSQL server on which tests may create databases")
    server, name = make_url(os.environ["OPAPR_TEST_POSTGRES"]), f"opapr_test_{secrets.token_hex(4)}"
    engine = create_engine(server.set(drivername="postgresql+psycopg"), isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        options = f"TEMPLATE template0 LOCALE 'C' ENCODING '{kind}'" if kind in ("LATIN1", "SQL_ASCII") else ""
        connection.execute(text(f"CREATE DATABASE {name} {options}"))
        if kind in ("repeatable read", "serializable"):
            connection.execute(text(f"ALTER DATABASE {name} SET default_transaction_isolation = '{kind}'"))
        yield server.set(database=name).render_as_string(hide_password=False)
        connection.execute(text(f"DROP DATABASE {name} WITH (FORCE)"))
    engine.dispose()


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
