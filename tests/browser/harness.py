"""A real server on loopback, and the system's Chromium. The benchmarks use these too."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
ROOT = Path(__file__).resolve().parents[2]
SERVE = (sys.executable, "-m", "opapr_core.cli", "serve", "--no-browser", "--port")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Server:
    """`command` is followed by the port. The database is a file in `folder`."""

    def __init__(self, folder, command=SERVE, **variables):
        self.folder, self.command, self.port = Path(folder), command, free_port()
        self.url, self.database = f"http://127.0.0.1:{self.port}", f"sqlite:///{self.folder / 'studies.db'}"
        self.log = self.folder / f"server-{self.port}.log"
        inherited = {key: value for key, value in os.environ.items() if not key.startswith("OPAPR_")}
        self.variables = inherited | {"OPAPR_DATABASE_URL": self.database} | variables

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                [*self.command, str(self.port)], cwd=self.folder, env=self.variables, stdout=log, stderr=log
            )
        deadline = time.monotonic() + 90
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                socket.create_connection(("127.0.0.1", self.port), timeout=1).close()
                return self
            except OSError:
                time.sleep(0.1)
        self.stop()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def stop(self):
        self.process.kill()
        self.process.wait()

    def __enter__(self):
        return self.start()

    def __exit__(self, *error):
        self.stop()


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


def settle(page, quiet=0.35):
    """Wait until Streamlit has been idle for a while."""
    page.wait_for_selector(".opa", state="attached", timeout=60_000)
    page.wait_for_function(
        """(quiet) => {
            const idle = document.querySelector('[data-testid="stApp"]').dataset.testScriptState === "notRunning";
            window.idleSince = idle ? window.idleSince ?? performance.now() : null;
            const done = idle && performance.now() - window.idleSince > quiet;
            if (done) window.idleSince = null;
            return done;
        }""",
        arg=1000 * quiet,
        timeout=120_000,
    )
