"""Starts the Streamlit server with safe settings, from a checkout or an installed package."""

import os
import socket
import sys
import threading
import time
import webbrowser
from contextlib import suppress
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

from opapr_core.store.database import Database, configured_url
from opapr_core.study import OpaprError
from opapr_core.ui.kit.exposure import analyst_password, is_loopback, public_url
from opapr_core.ui.kit.loading import load_everything


def app_file() -> Path:
    package = Path(__file__).resolve().parents[1]
    installed = package / "_app" / "app.py"
    return installed if installed.exists() else package.parent / "app.py"


def _free_port(address: str, wanted: int | None) -> int:
    problem: Exception | None = None
    for port in [wanted] if wanted else range(8501, 8601):
        try:
            with socket.create_server((address, port), family=socket.AF_INET6 if ":" in address else socket.AF_INET):
                return port
        except (OSError, UnicodeError, TypeError) as error:
            problem = error
    raise OpaprError(f"Cannot listen on {address}, port {wanted or 8501} ({problem}). Try another --port or --address.")


def _open_when_ready(host: str, port: int, url: str) -> None:
    for _ in range(100):
        with suppress(OSError), socket.create_connection((host, port), timeout=1):
            webbrowser.open(url)
            return
        time.sleep(0.2)


def serve(address: str, port: int | None, *, browser: bool) -> None:
    from streamlit import net_util
    from streamlit.web import cli

    public = urlsplit(public_url())
    if public.geturl() and not (public.scheme in ("http", "https") and public.hostname):
        raise OpaprError("OPAPR_PUBLIC_URL must be a full address, such as https://panel.example.org.")
    database = Database(configured_url())  # refuse a bad or newer database here, and not on a visitor's page
    database.engine.dispose()
    load_everything()
    port = _free_port(address, port)
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, address)
    url = f"http://{f'[{host}]' if ':' in host else host}:{port}{public.path}"
    print(f"OPA-PR is at {url} (Ctrl+C stops it)\nStudies are kept in {database.engine.url}", flush=True)
    if (public.hostname or not is_loopback(address)) and not analyst_password():
        print("The analyst's pages are shut until OPAPR_ANALYST_PASSWORD is set.", file=sys.stderr)
    has_screen = sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))
    if browser and has_screen:
        threading.Thread(target=_open_when_ready, args=(host, port, url), daemon=True).start()
    # Streamlit would ask an outside service for this machine's address when a request has a foreign origin.
    net_util.get_external_ip = net_util.get_internal_ip = cache(lambda: host)
    flags = {"server.address": address, "server.port": port, "browser.serverAddress": public.hostname or host}
    flags |= {"server.headless": "true", "logger.hideWelcomeMessage": "true"}
    if public.hostname:
        flags |= {"server.corsAllowedOrigins": f"{public.scheme}://{public.netloc}", "server.baseUrlPath": public.path}
    cli.main(["run", str(app_file()), *(f"--{name}={value}" for name, value in flags.items())], prog_name="streamlit")
