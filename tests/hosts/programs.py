"""The programs that stand round a deployed app, each started on loopback with nothing that looks outside."""

import os
import secrets
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
from sqlalchemy import create_engine, make_url, text

from benchmarks.harness import free_port, wait_until_listening

_CADDY_ON_LOOPBACK = "\n".join(
    ["default_bind 127.0.0.1", "local_certs", "skip_install_trust", "auto_https disable_redirects", "ocsp_stapling off"]
)


@contextmanager
def _running(command, port, log, **options):
    program = shutil.which(command[0], path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
    if not program:
        pytest.skip(f"{command[0]} is not installed")
    with log.open("ab") as out, subprocess.Popen([program, *command[1:]], stdout=out, stderr=out, **options) as process:
        try:
            assert wait_until_listening(process, port), log.read_text()
            yield
        finally:
            process.kill()


@contextmanager
def postgresql_database(options="", isolation=""):
    """The URL of a new database on the server in OPAPR_TEST_POSTGRES."""
    if not os.environ.get("OPAPR_TEST_POSTGRES"):
        pytest.skip("set OPAPR_TEST_POSTGRES to the URL of a PostgreSQL server on which tests may create databases")
    server, name = make_url(os.environ["OPAPR_TEST_POSTGRES"]), f"opapr_test_{secrets.token_hex(4)}"
    engine = create_engine(server.set(drivername="postgresql+psycopg"), isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        connection.execute(text(f"CREATE DATABASE {name} {options}"))
        try:
            if isolation:
                connection.execute(text(f"ALTER DATABASE {name} SET default_transaction_isolation = '{isolation}'"))
            yield server.set(database=name).render_as_string(hide_password=False)
        finally:
            connection.execute(text(f"DROP DATABASE {name} WITH (FORCE)"))
    engine.dispose()


@contextmanager
def pooled_database():
    """The URL of a new database behind PgBouncer in transaction mode.

    Connections are wiped after every transaction, and the default isolation is wrong for the store. So whatever relies
    on a session's state fails every time, and not only by bad luck.
    """
    owner, port = "nobody" if os.geteuid() == 0 else None, free_port()  # it refuses to run as root
    with postgresql_database(isolation="serializable") as direct, tempfile.TemporaryDirectory() as folder:
        url, settings = make_url(direct), Path(folder, "pgbouncer.ini")
        login = f"user={url.username}" + (f" password={url.password}" if url.password else "")
        settings.write_text(
            f"[databases]\nopapr = host={url.host} port={url.port or 5432} dbname={url.database} {login}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\nauth_type = any\n"
            "pool_mode = transaction\ndefault_pool_size = 5\nserver_reset_query_always = 1\n"
        )
        if owner:
            shutil.chown(folder, owner)
            shutil.chown(settings, owner)
        with _running(["pgbouncer", settings], port, Path(folder, "log"), user=owner):
            yield f"postgresql://opapr@127.0.0.1:{port}/opapr"


def caddy(caddyfile, folder, port, **variables):
    """Caddy on `port`, with its files, its own certificate authority and `caddy.log` in `folder`."""
    homes = dict.fromkeys(["HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"], str(folder))
    environment = homes | {"CADDY_OPTIONS": _CADDY_ON_LOOPBACK} | variables
    command = ["caddy", "run", "--adapter", "caddyfile", "--config", caddyfile]
    return _running(command, port, folder / "caddy.log", env=environment, cwd=Path(caddyfile).parent)
