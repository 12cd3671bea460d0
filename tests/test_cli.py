"""The command line."""

import json
import socket
from pathlib import Path

import pytest

from opapr_core import Question, certify, chances, find_conflicts, load_study, recommend, save_study, solve
from opapr_core.cli import main
from tests.cases import case_path, grouped_study, small_study
from tests.files.forms import members


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OPAPR_DATABASE_URL", f"sqlite:///{tmp_path / 'studies.db'}")
    save_study(small_study(), "a.json")

    def run(line, status=0):
        assert main(line.split()) == status
        return capsys.readouterr()

    return run


def test_solve_and_certify_take_any_model_key(run):
    study = small_study().with_model(set="budget", gamma=[0.1, 0.3], budget=0.5)
    options = "a.json --json --set budget --gamma 0.1,0.3 --budget 0.5"
    assert json.loads(run(f"solve {options}").out) == solve(study).to_dict()
    assert json.loads(run(f"certify {options}").out) == certify(study).to_dict()
    assert f"North        {solve(small_study()).alternatives['North']:.4f}" in run("solve a.json").out
    assert "could still overtake" in run("certify a.json").out
    assert "published form, budget set" in run("solve a.json --preset paper --gamma 0.1").out


def test_chances(run):
    assert (
        json.loads(run("chances a.json --json --set none").out)
        == chances(small_study().with_model(set="none")).to_dict()
    )
    printed = run("chances a.json").out
    assert "North" in printed.splitlines()[1] and "recommend" in printed


def test_recommend(run):
    found = recommend(small_study())
    assert json.loads(run("recommend a.json --json").out) == found.to_dict()
    printed = run("recommend a.json").out
    assert found.leader in printed.splitlines()[1]
    assert printed.index(f"{found.scores[found.leader]:.1f}") < printed.index(f"{found.weights[found.leader]:.4f}")


def test_groups_are_printed(run):
    save_study(grouped_study(), "g.json")
    assert list(json.loads(run("solve g.json --json").out)["groups"]) == ["Money", "Use", "Looks"]
    assert all("Money" in run(f"{command} g.json").out for command in ("solve", "recommend"))


def test_how_a_file_was_read_reaches_standard_error_with_json_too(run):
    Path("a.csv").write_text("Expert,Flood,Fire,Strike\nNorth,1,2,3\n")
    printed = run("solve a.csv --json")
    assert json.loads(printed.out) and "Read as:" in printed.err


def test_a_bad_cache_budget_is_refused(run, monkeypatch):
    monkeypatch.setenv("OPAPR_CACHE_MB", "lots")
    assert "OPAPR_CACHE_MB" in run("solve a.json", 2).err


def test_studies_are_added_listed_and_exported(run):
    assert "No study" in run("studies list").out
    added = json.loads(run("studies add a.json --json").out)
    assert [(name, "/?token=" in link) for name, link in added["links"].items()] == [
        ("Logistics", True),
        ("Finance", True),
    ]
    assert [entry["id"] for entry in json.loads(run("studies list --json").out)] == [added["id"]]
    assert "Emergency supplier" in run("studies list").out
    run(f"studies export {added['id']} -o b.json")
    assert load_study("b.json") == small_study()


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("solve missing.json", "Cannot read missing.json"),
        ("solve .", "Cannot read"),
        ("solve a.json --alpha 7 --set box", "α (alpha) must be at most 1"),
        ("solve a.json --delta abc", 'must be a number, not "abc"'),
        ("solve a.json --gamma 1,2,3", "γ (gamma)"),
        ("solve a.json --encoding nonsense", "not a known text encoding"),
        ("certify a.json --method classic", "does not apply"),
        ("chances a.json --form published", "do not apply"),
        ("studies export nothing -o b.json", "does not exist"),
        ("convert a.json a.txt", "must end in"),
        ("convert a.json a.json", "same file"),
        ("report a.json -o nowhere/a.pdf", "Cannot write"),
        ("report a.json -o .", "Cannot write"),
    ],
)
def test_bad_input_exits_with_2(run, line, expected):
    found = run(line, 2)
    assert expected in found.err
    assert found.out == ""


def test_convert_says_what_is_lost(run, tmp_path):
    assert "cannot hold descriptions or lottery answers" in run("convert a.json b.xlsx").err
    assert "Read as: Logistics puts River first and Metro last on Speed." in run("convert b.xlsx c.json").err
    assert load_study("c.json").experts[1] == small_study().experts[1]
    run("convert a.json d.xlsx --results")
    run("convert a.json e.csv --template")
    assert (tmp_path / "e.csv").read_text().splitlines()[1] == "Logistics,1,Speed,,,,"


def test_a_conflict_is_explained_and_can_be_repaired(run):
    save_study(small_study().with_answer("Logistics", Question("Speed", 0, 2, 3, 0.7), "gamble"), "a.json")
    assert "Logistics, Speed: This method assumes" in run("solve a.json", 2).err
    run("convert a.json b.json --repair")
    assert not find_conflicts(load_study("b.json"))


@pytest.mark.parametrize("delta", [0.2, 1e6])
def test_report(run, tmp_path, delta):
    run(f"report a.json -o a.pdf --delta {delta}")
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("name", "part"), [("a.docx", "word/document.xml"), ("a.XLSX", "xl/workbook.xml"), ("a.zip", "study.json")]
)
def test_report_takes_its_form_from_the_name_and_keeps_its_flags(run, name, part):
    run(f"report a.json -o {name} --lead recommendation --anonymous --no-appendix")
    files = members(Path(name).read_bytes())
    assert part in files
    assert not any(b"Logistics" in data or b"Technical appendix" in data for data in files.values())


def test_paper(run):
    lines = run(f"paper {case_path('zhengzhou-5x6x10.csv')}").out.splitlines()
    assert [line.split()[-1] for line in lines[2:]] == ["yes"] * 7 + ["no"] * 2


def test_serve_explains_a_busy_port_and_bad_settings(run, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert "Cannot listen" in run(f"serve --port {busy.getsockname()[1]}", 2).err
    monkeypatch.setenv("OPAPR_DATABASE_URL", "nonsense")
    assert "not a database URL" in run("serve", 2).err
    monkeypatch.setenv("OPAPR_PUBLIC_URL", "panel")
    assert "full address" in run("", 2).err
