"""A throwaway PostgreSQL on loopback."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.harness import free_port

INITDB = shutil.which("initdb") or next(map(str, Path("/usr/lib/postgresql").glob("*/bin/initdb")), None)


@contextmanager
def postgres() -> Iterator[str]:
    """Its URL. It has PostgreSQL's own defaults, so each commit reaches the disk."""
    assert INITDB
    owner = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
    port, control = free_port(), Path(INITDB).with_name("pg_ctl")

    def run(*words: str | Path) -> None:
        subprocess.run(words, user=owner, cwd="/", check=True, stdout=subprocess.DEVNULL)

    with tempfile.TemporaryDirectory() as data:
        if owner:
            shutil.chown(data, owner)
        run(INITDB, "-D", data, "-A", "trust", "-U", "opapr", "-E", "UTF8")
        run(control, "-D", data, "-w", "-l", f"{data}/log", "-o", f"-h 127.0.0.1 -p {port} -k {data}", "start")
        try:
            yield f"postgresql://opapr@127.0.0.1:{port}/postgres"
        finally:
            run(control, "-D", data, "-m", "immediate", "stop")
