"""What a server's threads share: imports, and the handler of Ctrl+C."""

import ast
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from benchmarks.harness import ROOT
from opapr_core import solve
from opapr_core.examples.simulation import random_study
from opapr_core.weights import published


def modules_in(statement):
    if isinstance(statement, ast.Import):
        return [alias.name for alias in statement.names]
    return [statement.module] if isinstance(statement, ast.ImportFrom) else []


def imported_inside_functions():
    sources = [path for path in (ROOT / "opapr_core").rglob("*.py") if not {"cli", "migrations"} & set(path.parts)]
    nodes = [node for path in sources for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]
    functions = [node for node in nodes if isinstance(node, ast.FunctionDef)]
    return {name for function in functions for node in ast.walk(function) for name in modules_in(node)}


def test_the_router_leaves_nothing_to_be_imported_while_visitors_are_served():
    code = "import sys; from opapr_core.ui import router; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True, cwd=ROOT).stdout
    late = imported_inside_functions()
    assert "pandas" in late
    assert late - set(loaded.split()) == set()


@pytest.mark.parametrize("script", [ROOT / "app.py", *sorted(ROOT.glob("pages/*.py"))], ids=lambda path: path.name)
def test_every_way_in_waits_at_the_router(script):
    """On a cold server any of these can be the first to run, on several threads at once."""
    imports = [node for node in ast.parse(script.read_text(encoding="utf-8")).body if modules_in(node)]
    beyond_streamlit = [
        ast.unparse(node) for node in imports if modules_in(node)[0] not in {"streamlit", *sys.stdlib_module_names}
    ]
    assert beyond_streamlit[0] == "from opapr_core.ui import router"


@pytest.fixture
def interrupts():
    heard = []
    before = signal.signal(signal.SIGINT, lambda *_: heard.append("Ctrl+C"))
    yield heard
    signal.signal(signal.SIGINT, before)


def published_study(seed):
    return random_study(np.random.default_rng(seed), 4, 8, 30).with_model(form="published", set="cvar")


def test_ctrl_c_is_heard_after_solves_on_several_threads(interrupts):
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(solve, map(published_study, range(4))))
    signal.raise_signal(signal.SIGINT)
    assert interrupts == ["Ctrl+C"]


def test_ctrl_c_that_ecos_takes_is_passed_on(interrupts, monkeypatch):
    ecos = pytest.importorskip("ecos")
    real = ecos.solve

    def interrupted_once(*arguments, **options):
        monkeypatch.setattr(ecos, "solve", real)
        solution = real(*arguments, **options)
        solution["info"]["exitFlag"] = published._ECOS_INTERRUPTED
        return solution

    monkeypatch.setattr(ecos, "solve", interrupted_once)
    solve(published_study(9))
    assert interrupts == ["Ctrl+C"]
