import os
import secrets

import pytest
from sqlalchemy import create_engine, make_url, text

from opapr_core.store.database import Database
from opapr_core.store.desk import Desk


@pytest.fixture(params=["sqlite", "postgresql"])
def url(request, tmp_path):
    """An empty database of each kind."""
    if request.param == "sqlite":
        yield f"sqlite:///{tmp_path / 'studies.db'}"
        return
    if not os.environ.get("OPAPR_TEST_POSTGRES"):
        pytest.skip("set OPAPR_TEST_POSTGRES to the URL of a PostgreSQL server on which tests may create databases")
    server, name = make_url(os.environ["OPAPR_TEST_POSTGRES"]), f"opapr_test_{secrets.token_hex(4)}"
    engine = create_engine(server.set(drivername="postgresql+psycopg"), isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        connection.execute(text(f"CREATE DATABASE {name}"))
        yield server.set(database=name).render_as_string(hide_password=False)
        connection.execute(text(f"DROP DATABASE {name} WITH (FORCE)"))
    engine.dispose()


@pytest.fixture
def database(url):
    database = Database(url)
    yield database
    database.engine.dispose()


@pytest.fixture
def desk(database):
    return Desk(database, lambda: True)
