"""Starts the Streamlit server with safe settings, from a checkout or an installed package."""

import os
import re
import socket
import sys
import threading
import time
import webbrowser
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

from streamlit.web import cli

from opapr_core.store.database import Database, configured_url
from opapr_core.study import OpaprError
from opapr_core.ui.kit.hosting import analyst_password, is_loopback, public_url
from opapr_core.ui.kit.loading import prepare_process

ANY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}
"""The addresses that mean every interface, each with the one by which this machine reaches it."""
_USUAL_PORTS = range(8501, 8601)


def app_file() -> Path:
    package = Path(__file__).resolve().parents[1]
    installed = package / "_app" / "app.py"
    return installed if installed.exists() else package.parent / "app.py"


def http_url(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _port_from_host() -> int | None:
    text = os.environ.get("PORT", "").strip()
    if text and not (text.isdecimal() and 0 < int(text) < 2**16):
        raise OpaprError(f"PORT must be a number from 1 to 65535, not {text!r}.")
    return int(text) if text else None


def choose_port(address: str, wanted: int | None) -> int:
    """The wanted port, else PORT, else the first free one from 8501. Raises `OpaprError` if it cannot be had."""
    wanted = wanted or _port_from_host()
    problem: Exception | None = None
    for port in [wanted] if wanted else _USUAL_PORTS:
        try:
            with socket.create_server((address, port), family=socket.AF_INET6 if ":" in address else socket.AF_INET):
                return port
        except (OSError, UnicodeError, TypeError) as error:
            problem = error
    raise OpaprError(f"Cannot listen on {address}, port {wanted or 8501} ({problem}). Try another --port or --address.")


def prepare() -> str:
    """Check the settings, migrate the database, and return where it is.

    Raises `OpaprError` for whatever would otherwise fail on a visitor's page.
    """
    if public_url() and not re.fullmatch(r"https?://(\[[\d:a-f]+\]|[\w.-]+)(:\d+)?(/[^\s?#]*)?", public_url(), re.I):
        raise OpaprError("OPAPR_PUBLIC_URL must be a full address, such as https://panel.example.org.")
    database = Database(configured_url())
    database.engine.dispose()
    return database.location


def _open_when_ready(host: str, port: int, url: str) -> None:
    for _ in range(100):
        with suppress(OSError), socket.create_connection((host, port), timeout=1):
            webbrowser.open(url)
            return
        time.sleep(0.2)


def run_streamlit(address: str, port: int, *, open_at: str | None) -> None:
    """Serve until stopped. Where there is a screen, a browser opens at the address `open_at`."""
    sys.stdout.flush()
    prepare_process()
    public, host = urlsplit(public_url()), ANY_ADDRESS.get(address, address)
    has_screen = sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))
    if open_at and has_screen:
        threading.Thread(target=_open_when_ready, args=(host, port, open_at), daemon=True).start()
    flags = {"server.address": address, "server.port": port, "browser.serverAddress": public.hostname or host}
    flags |= {"server.headless": "true", "logger.hideWelcomeMessage": "true"}
    if public.hostname:
        flags |= {"server.corsAllowedOrigins": f"{public.scheme}://{public.netloc}", "server.baseUrlPath": public.path}
    cli.main(["run", str(app_file()), *(f"--{name}={value}" for name, value in flags.items())], prog_name="streamlit")


def serve(address: str, port: int | None, *, browser: bool) -> None:
    """`opapr serve`. Raises `OpaprError` for a bad setting, database or port."""
    location, port = prepare(), choose_port(address, port)
    url = http_url(ANY_ADDRESS.get(address, address), port) + urlsplit(public_url()).path
    print(f"OPA-PR is at {url} (Ctrl+C stops it)\nStudies are kept in {location}")
    if (public_url() or not is_loopback(address)) and not analyst_password():
        print("The analyst's pages are shut until OPAPR_ANALYST_PASSWORD is set.", file=sys.stderr)
    run_streamlit(address, port, open_at=url if browser else None)
