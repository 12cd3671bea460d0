"""Whatever a program could use in the first release is still there, and gives the same results."""

import json

import pytest

import opapr_core
from benchmarks.harness import ROOT
from tests.cases import RELEASED
from tests.released import surface

THEN = json.loads((RELEASED / "edc518e.json").read_text(encoding="utf-8"))


def assert_kept(now, then, where=""):
    """A mapping may have gained keys. The published forms come from a cone solver, and are less exact."""
    if isinstance(then, dict):
        assert then.keys() <= now.keys(), where
        for key in then:
            assert_kept(now[key], then[key], f"{where}/{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for n, pair in enumerate(zip(now, then, strict=True)):
            assert_kept(*pair, f"{where}/{n}")
    elif isinstance(then, float):
        assert now == pytest.approx(then, abs=1e-6 if "published" in where else 1e-9), where
    else:
        assert now == then, where


def test_names_and_arguments():
    assert set(THEN["names"]) <= set(opapr_core.__all__)
    now = surface.signatures()
    for name, old in THEN["signatures"].items():
        added = [parameter for parameter in now[name] if parameter not in old]
        assert [parameter for parameter in now[name] if parameter in old] == old, name
        assert all(default is not False for _, _, default in added), name
        positional = [parameter for parameter in old if parameter[1] != "KEYWORD_ONLY"]
        assert now[name][: len(positional)] == positional, name


def test_commands_and_flags():
    now = surface.flags()
    assert all(set(flags) <= set(now[name]) for name, flags in THEN["flags"].items())


def test_routes():
    for page in ("home", "setup", "rank", "lotteries", "panel", "results", "robustness"):
        assert (ROOT / "pages" / f"{page}.py").is_file()


def test_results():
    assert_kept(surface.results(), THEN["results"])
