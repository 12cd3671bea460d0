"""Files as people bring them, and real decision matrices, through the command."""

import csv
import json

import pytest

from opapr_core import Study, solve
from opapr_core.cli import main
from tests.cases import case_path, case_study

SAME = [
    "google-grid.csv",
    "google-places.csv",
    "limesurvey.csv",
    "long.csv",
    "microsoft-forms.xlsx",
    "no-expert-rank.csv",
    "qualtrics.csv",
    "sheet-per-expert-turned.xlsx",
    "sheet-per-expert.xlsx",
    "surveymonkey.csv",
    "table.ods",
    "typed-ranks.csv",
]
LEFT_OUT = {
    "average-row.csv": ["Average"],
    "empty-notes-column.csv": ["Comments"],
    "notes-column.csv": ["Notes"],
    "round-and-total.csv": ["Round", "Total"],
}
ONE_LIST = ["one-list.csv", "one-list-long.csv", "preflib.soc"]


@pytest.fixture
def run(capsys):
    def run(path, *flags, status=0):
        """What the command prints as its result, and as notes."""
        path = case_path(f"brought/{path}") if isinstance(path, str) else path
        assert main(["solve", str(path), "--json", *flags]) == status
        printed = capsys.readouterr()
        return json.loads(printed.out) if status == 0 else None, printed.err

    return run


def winner(result):
    return max(result["alternatives"], key=result["alternatives"].get)


@pytest.mark.parametrize("name", [*SAME, *LEFT_OUT, *ONE_LIST])
def test_each_layout_gives_the_weights_of_its_study_file(run, name):
    expected = solve(case_study("brought/one-list-same-as" if name in ONE_LIST else "brought/same-as"))
    result, notes = run(name)
    assert result["alternatives"] == pytest.approx(expected.alternatives.to_dict(), abs=1e-12)
    if name not in ONE_LIST:
        assert result["attributes"] == pytest.approx(expected.attributes.to_dict(), abs=1e-12)
    assert all(f'"{part}"' in notes for part in LEFT_OUT.get(name, ()))


def test_ratings_are_read_back_and_can_be_turned_round(run, capsys):
    assert main(["solve", str(case_path("brought/ratings.csv"))]) == 0
    assert "Buying puts Fir first and Aster last on Quality. If higher numbers are better" in capsys.readouterr().err
    assert winner(run("ratings.csv", "--scores")[0]) == "Aster"


def test_values_are_refused_until_their_directions_are_given(run):
    _, message = run("values-in-rank-table.csv", status=2)
    assert all(part in message for part in ("Range km", "Price", "--higher", "--lower"))
    assert winner(run("values-in-rank-table.csv", "--higher", "Range km", "--lower", "Price")[0]) == "Aster"


def test_the_larger_share_counts_more(run):
    result, notes = run("expert-shares.csv")
    assert result["experts"] == pytest.approx({"Logistics": 2 / 3, "Finance": 1 / 3}, abs=0.05)
    assert "order" in notes


def study_of_matrix(path):
    """Read without the product's readers."""
    (_, *names), (_, *directions), *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
    weights = [float(cell) for cell in rows.pop(0)[1:]] if rows[0][0] == "weight" else [1] * len(names)
    distinct = sorted(set(weights), reverse=True)
    attributes = [
        {
            "name": name,
            "better": {"max": "higher", "min": "lower"}[direction],
            "values": {row[0]: float(row[column]) for row in rows},
        }
        for column, (name, direction) in enumerate(zip(names, directions, strict=True), 1)
    ]
    order = {name: distinct.index(weight) + 1 for name, weight in zip(names, weights, strict=True)}
    return Study.from_dict(
        {
            "format": 2,
            "title": path.stem,
            "attributes": attributes,
            "alternatives": [{"name": row[0]} for row in rows],
            "experts": [{"name": "Me", "rank": 1, "attribute_ranks": order, "alternative_ranks": {}}],
        }
    )


def test_every_real_matrix(run):
    paths = sorted(case_path("../real/matrices").glob("*.csv"))
    assert paths
    for path in paths:
        result, expected = run(path)[0], solve(study_of_matrix(path))
        assert result["alternatives"] == pytest.approx(expected.alternatives.to_dict(), abs=1e-12), path.name
        assert result["attributes"] == pytest.approx(expected.attributes.to_dict(), abs=1e-12), path.name
