"""The docs' examples run, and print what the docs say. Their links and function names exist."""

import pkgutil
import re
import shlex

import pytest

import opapr_core
from benchmarks.harness import ROOT
from opapr_core.cli import main

PAGES = {path.name: path for path in (*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md")))}
TEXT = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}
BLOCKS = [
    (page, *block) for page, text in TEXT.items() for block in re.findall(r"(?ms)^```(\w+) ?(\S*)\n(.*?)^```", text)
]


def examples(language):
    return [pytest.param(code, id=page) for page, kind, _, code in BLOCKS if kind == language]


@pytest.fixture(autouse=True)
def example_files(tmp_path, monkeypatch):
    """A block with a file's name after its language is that file."""
    monkeypatch.chdir(tmp_path)
    for _, _, name, body in BLOCKS:
        if name:
            (tmp_path / name).write_text(body, encoding="utf-8")


@pytest.mark.parametrize("code", examples("python"))
def test_python_examples(code, capsys):
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"(?m)^# (.*)", code)


@pytest.mark.parametrize("session", examples("console"))
def test_console_examples(session, capsys):
    for command, shown in re.findall(r"(?ms)^\$ opapr (.*?)\n(.*?)(?=^\$|\Z)", session):
        assert main(shlex.split(command)) == 0
        printed = capsys.readouterr().out
        assert all(part.strip("\n") in printed for part in shown.split("...\n"))


def test_links_lead_somewhere():
    for page, text in TEXT.items():
        for target, anchor in re.findall(r"\]\(([\w./-]+)#?([\w-]*)\)", text):
            assert (PAGES[page].parent / target).exists(), (page, target)
            headings = re.findall(r"(?m)^#+ (.*)", TEXT.get(target.split("/")[-1], ""))
            assert not anchor or anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_method_page_names_real_functions():
    names = re.findall(r"\| `(\w+\.\w+)\.(\w+)` \|", TEXT["method.md"])
    assert len(names) > 10
    assert all(callable(pkgutil.resolve_name(f"opapr_core.{module}:{name}")) for module, name in names)


def test_the_reference_covers_the_public_surface():
    documented = set(re.findall(r"`(\w+)", TEXT["reference.md"]))
    assert {name for name in opapr_core.__all__ if name[0] != "_"} - documented == set()
