"""`opapr serve` and `opapr share` up to the moment that Streamlit starts, and who needs a password. Nothing listens."""

import io
import os
import re
import socket
import sys
from pathlib import PureWindowsPath
from types import SimpleNamespace

import psutil
import pytest
from sqlalchemy import make_url

from benchmarks.harness import free_port
from opapr_core.cli import main, serve, share
from opapr_core.store import database
from opapr_core.study import OpaprError
from opapr_core.ui.kit import hosting, links


@pytest.fixture(autouse=True)
def environment(tmp_path, monkeypatch):
    variables = {"OPAPR_DATABASE_URL": f"sqlite:///{tmp_path / 'studies.db'}"}
    monkeypatch.setattr(os, "environ", variables)
    return variables


@pytest.fixture
def started(monkeypatch):
    """The address and port of each server that would have been started."""
    calls = []
    monkeypatch.setattr(serve, "run_streamlit", lambda address, port, open_at: calls.append((address, port)))
    return calls


@pytest.mark.parametrize(
    ("address", "headers", "shared"),
    [
        ("127.0.0.1", {"Host": "localhost:8501", "Origin": "http://localhost:8501"}, False),
        ("::1", {"Host": "[::1]:8501"}, False),
        ("0.0.0.0", {"Host": "127.0.0.1"}, True),
        (None, {}, True),
        ("127.0.0.1", {"Host": "panel.example.org"}, True),
        ("127.0.0.1", {"Host": "127.0.0.1", "Origin": "https://panel.example.org"}, True),
        ("127.0.0.1", {"Host": "127.0.0.1", "X-Forwarded-For": "127.0.0.1"}, True),
        ("127.0.0.1", {"host": "127.0.0.1", "via": "1.1 proxy"}, True),
    ],
)
def test_who_needs_a_password(address, headers, shared, environment):
    assert bool(hosting.why_shared(address, headers, community_cloud=False)) == shared
    assert hosting.why_shared(address, headers, community_cloud=True)
    environment["OPAPR_ANALYST_PASSWORD"] = "set"
    assert hosting.why_shared(address, headers, community_cloud=False)


def test_a_hosts_disk_is_doubted_until_a_database_is_set(environment, monkeypatch, tmp_path):
    monkeypatch.setattr(hosting, "_CONTAINER_FILES", [marker := tmp_path / ".dockerenv"])
    assert not hosting.may_lose_studies(community_cloud=True)
    del environment["OPAPR_DATABASE_URL"]
    assert [hosting.may_lose_studies(community_cloud=cloud) for cloud in (False, True)] == [False, True]
    environment["RENDER"] = "true"
    assert hosting.may_lose_studies(community_cloud=False)
    del environment["RENDER"]
    marker.touch()
    assert hosting.may_lose_studies(community_cloud=False)


@pytest.mark.parametrize(
    ("page", "root"),
    [
        ("http://127.0.0.1:8501/panel", "http://127.0.0.1:8501"),
        ("http://panel", "http://panel"),
        ("https://example.org/opa/panel", "https://example.org/opa"),
        ("https://example.org/~/+/panel", "https://example.org"),
        ("https://example.org/~/+/", "https://example.org"),
    ],
)
def test_links_begin_at_the_apps_root_and_outside_any_iframe(page, root):
    assert links.app_root(page) == root


def test_the_port_is_the_flag_or_else_the_hosts_variable(started, environment):
    environment["PORT"], flag = str(free_port()), free_port()
    serve.serve("127.0.0.1", None, browser=False)
    serve.serve("127.0.0.1", flag, browser=False)
    assert [port for _, port in started] == [int(environment["PORT"]), flag]


@pytest.mark.parametrize("command", ["serve", "share"])
@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("OPAPR_CACHE_MB", value) for value in ("1GB", "0", "-5")),
        *(("PORT", value) for value in ("http", "0", "65536")),
        *(("OPAPR_PUBLIC_URL", value) for value in ("panel.example.org", "https://[", "https://example.org/?a=1")),
    ],
)
def test_a_bad_variable_is_named_and_nothing_starts(started, environment, capsys, command, name, value):
    environment.update({"PORT": str(free_port()), name: value})
    assert main([command, "--address", "127.0.0.1"]) == 2
    assert f"{name} must be" in capsys.readouterr().err
    assert not started


def test_a_data_path_is_printed_as_it_is_written(started, environment, monkeypatch, tmp_path, capsys):
    folder = PureWindowsPath(r"C:\Users\Zoë Lee\100% #1\opapr")
    monkeypatch.setattr(database, "user_data_path", lambda *_, **__: folder)
    monkeypatch.chdir(tmp_path)
    del environment["OPAPR_DATABASE_URL"]
    assert make_url(database.configured_url()).database == str(folder / "studies.db")
    if os.name != "nt":  # elsewhere that is one file's name, in the current folder
        serve.serve("127.0.0.1", free_port(), browser=False)
        assert f"kept in {folder / 'studies.db'}\n" in capsys.readouterr().out


@pytest.mark.parametrize("url", ["postgresql://ann:secret@db/opapr", "postgresql://ann@db/opapr?password=secret"])
def test_a_databases_password_is_never_printed(url, monkeypatch):
    monkeypatch.setattr(database.Database, "_migrate", lambda _: None)
    location = database.Database(url).location
    assert "@db/opapr" in location
    assert "secret" not in location


@pytest.fixture
def interfaces(monkeypatch):
    """Made-up interfaces, by name. No socket is opened for any of them."""
    found = {"lo": "127.0.0.1"}

    def addresses():
        return {name: [SimpleNamespace(family=socket.AF_INET, address=ip)] for name, ip in found.items()}

    monkeypatch.setattr(psutil, "net_if_addrs", addresses)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: {name: SimpleNamespace(isup=name != "eth1") for name in found})
    monkeypatch.setattr(serve, "choose_port", lambda *_: 8501)
    return found


def test_sharing_prints_the_rooms_address_with_a_new_password(started, interfaces, environment, capsys):
    interfaces |= {"docker0": "172.17.0.1", "eth0": "169.254.3.3", "eth1": "10.0.0.4", "wlan0": "192.168.1.20"}
    share.share(None, None)
    printed, password = capsys.readouterr().out, environment["OPAPR_ANALYST_PASSWORD"]
    assert started == [("0.0.0.0", 8501)]
    assert environment["OPAPR_PUBLIC_URL"] == "http://192.168.1.20:8501"
    assert re.fullmatch(r"(\w{4}-){2}\w{4}", password)
    assert password != share.new_password()
    for part in ("is at http://192.168.1.20:8501 ", f"Password: {password} ", "█", "this computer's: 172.17.0.1\n"):
        assert part in printed


def test_a_stream_without_block_characters_gets_the_address_and_no_escapes(started, interfaces, monkeypatch):
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True))
    assert main(["share", "--address", "127.0.0.1"]) == 0
    assert stream.buffer.getvalue().startswith(b"OPA-PR is at http://127.0.0.1:8501 ")


def test_sharing_keeps_a_password_and_an_address_that_are_set(started, interfaces, environment, capsys):
    environment |= (chosen := {"OPAPR_ANALYST_PASSWORD": "open sesame", "OPAPR_PUBLIC_URL": "https://example.org"})
    share.share(None, None)
    assert chosen.items() <= environment.items()
    assert "open sesame" not in capsys.readouterr().out


def test_sharing_on_no_network_says_so(started, interfaces):
    with pytest.raises(OpaprError, match="no network"):
        share.share(None, None)
    assert not started
