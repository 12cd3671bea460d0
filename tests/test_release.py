"""Whatever a program could use in an earlier release is still there, and gives the same results."""

import json

import pytest

import opapr_core
from benchmarks.harness import ROOT
from tests.cases import RELEASED, case_path
from tests.released import surface, surface_2, surface_3, tables_3

PROGRAMS = {"edc518e": surface, "8a7924d": surface_2, "4d87114": surface_3}
RELEASES = pytest.mark.parametrize(("commit", "program"), PROGRAMS.items())


def recorded(commit):
    """What the release's program printed. One phrase of its sentences has since been made plainer."""
    text = (RELEASED / f"{commit}.json").read_text(encoding="utf-8")
    return json.loads(text.replace("an option that is useless on ", "the worst imaginable "))


def tolerance(where):
    """Chances may move by sampling error, and the published forms come from a cone solver."""
    if where.startswith("/importance"):
        return 0.02
    if where.startswith("/sampled"):
        return 0.03 if "best" in where or "places" in where else 0.004
    return 1e-6 if "published" in where else 1e-9


def assert_kept(now, then, where=""):
    """A mapping may have gained keys."""
    if isinstance(then, dict):
        assert then.keys() <= now.keys(), where
        for key in then:
            assert_kept(now[key], then[key], f"{where}/{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for n, pair in enumerate(zip(now, then, strict=True)):
            assert_kept(*pair, f"{where}/{n}")
    elif isinstance(then, float):
        assert now == pytest.approx(then, abs=tolerance(where)), where
    else:
        assert now == then, where


@RELEASES
def test_names_and_arguments(commit, program):
    then = recorded(commit)
    assert set(then["names"]) <= set(opapr_core.__all__)
    now = program.signatures()
    for name, old in then["signatures"].items():
        added = [parameter for parameter in now[name] if parameter not in old]
        assert [parameter for parameter in now[name] if parameter in old] == old, name
        assert all(default is not False for _, _, default in added), name
        positional = [parameter for parameter in old if parameter[1] != "KEYWORD_ONLY"]
        assert now[name][: len(positional)] == positional, name


@RELEASES
def test_commands_and_flags(commit, program):
    now = program.flags()
    assert all(set(flags) <= set(now[name]) for name, flags in recorded(commit)["flags"].items())


def test_routes():
    for page in ("home", "setup", "rank", "lotteries", "panel", "results", "robustness"):
        assert (ROOT / "pages" / f"{page}.py").is_file()


@RELEASES
def test_results(commit, program):
    assert_kept(program.results(), recorded(commit)["results"])


@pytest.mark.parametrize("name", recorded("4d87114-tables"))
def test_tables_that_were_read_rightly(name):
    case_path("README.md")  # skips where the cases are absent
    assert tables_3.contents(name) == recorded("4d87114-tables")[name]
