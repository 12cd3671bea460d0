"""A real server on loopback, and the system's Chromium. The browser tests use these too."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from playwright.sync_api import Browser, Frame, Page, sync_playwright

from opapr_core.store.analyst_access import AnalystAccess
from opapr_core.store.database import Database

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
ROOT = Path(__file__).resolve().parents[1]
SERVE = sys.executable, "-m", "opapr_core.cli", "serve", "--no-browser", "--port"
_QUIET = "--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"
_IDLE = """(quiet) => {
    const isRunning = document.querySelector('[data-testid="stApp"]').dataset.testScriptState !== "notRunning";
    const isUnfolding = [...document.querySelectorAll("details")].some((box) => box.getAnimations().length);
    const idle = !isRunning && !isUnfolding;
    window.idleSince = idle ? window.idleSince ?? performance.now() : null;
    const done = idle && performance.now() - window.idleSince > quiet;
    if (done) window.idleSince = null;
    return done;
}"""


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def streamlit_run(script: Path, *flags: str) -> list[str]:
    return [sys.executable, "-m", "streamlit", "run", str(script), *flags, "--server.port"]


def wait_until_listening(process: subprocess.Popen[bytes], port: int) -> bool:
    """False if the process ends first, or takes too long."""
    deadline = time.monotonic() + 90
    while process.poll() is None and time.monotonic() < deadline:
        try:
            socket.create_connection(("127.0.0.1", port), timeout=1).close()
            return True
        except OSError:
            time.sleep(0.1)
    return False


class Server:
    """`command` is followed by the port. The database is a file in `folder`, unless a variable says otherwise."""

    def __init__(self, folder: Path | str, command: Sequence[str] = SERVE, **variables: str) -> None:
        self.folder, self.command, self.port = Path(folder), command, free_port()
        self.url, self.log = f"http://127.0.0.1:{self.port}", self.folder / f"server-{self.port}.log"
        inherited = {key: value for key, value in os.environ.items() if not key.startswith("OPAPR_")}
        self.variables = inherited | {"OPAPR_DATABASE_URL": f"sqlite:///{self.folder / 'studies.db'}"} | variables
        self.database_url = self.variables["OPAPR_DATABASE_URL"]

    def analyst(self) -> AnalystAccess:
        """Direct access to the server's database."""
        return AnalystAccess(Database(self.database_url), lambda: True)

    def start(self) -> Self:
        with self.log.open("ab") as log:
            command = [*self.command, str(self.port)]
            self.process = subprocess.Popen(command, cwd=self.folder, env=self.variables, stdout=log, stderr=log)
        if wait_until_listening(self.process, self.port):
            return self
        self.stop()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *error: object) -> None:
        self.stop()


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=_QUIET)


def app_in(page: Page) -> Page | Frame:
    """The page, or the iframe in which a host shows the app."""
    return page.frame("app") or page


def settle(page: Page | Frame, quiet: float = 0.35) -> None:
    """Wait until Streamlit has been idle for `quiet` seconds."""
    page.wait_for_selector(".opa", state="attached", timeout=60_000)
    page.wait_for_function(_IDLE, arg=1000 * quiet, timeout=120_000)
