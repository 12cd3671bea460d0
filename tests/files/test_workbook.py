"""The results workbook."""

import io
from dataclasses import replace

import openpyxl
import pytest

from opapr_core import Question, solve
from opapr_core.bayes.chances import chances
from opapr_core.formats.files import read_study
from opapr_core.report.verdict import verdict_of
from opapr_core.report.workbook import results_workbook
from tests.cases import laptop_study
from tests.panels import answered, study_with_facts


def sheets(data):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(data))}


def test_it_carries_the_facts_the_soft_answers_and_the_chances():
    study = laptop_study().with_answer("Me", Question("Price", 0, 2, 4, 0.7, soft=True), "sure")
    study = replace(study, doubts=("The prices may be scores.",))
    book, found = sheets(results_workbook(study)), chances(study)
    summary = [line for (line,) in book["Summary"]]
    assert set(verdict_of(solve(study), found).lines) <= set(summary)
    assert any("cannot hold" in line and "answers" in line for line in summary)
    assert ("Price", "Birch", 1240, "€", "lower", 2150, None) in book["Facts"]
    assert ("Keyboard", "Birch", None, None, None, None, "Backlit") in book["Facts"]
    assert book["Answers"][1] == ("Me", "Price", "€1,240", 0.7, "€950", "€2,150", "sure option", "adaptive")
    likely = solve(study.with_model(utility="likely")).alternatives
    for name, *figures in book["Chances"][1:]:
        expected = [found.best[name], found.near_best[name], found.weights[name], *found.ranges[name], likely[name]]
        assert figures == pytest.approx(expected, abs=1e-12)


def test_it_lists_what_nobody_could_judge():
    study = study_with_facts(1, size=14)
    book = sheets(results_workbook(study))
    unjudged = {(e.name, name, on) for e in study.experts for on, names in e.unknown.items() for name in names}
    assert set(book["Not judged"][1:]) == unjudged != set()
    missing = {(a.name, name) for a in study.attributes[:2] for name in study.alternative_names if name not in a.values}
    assert {row[:2] for row in book["Facts"] if row[2] == "not known"} == missing != set()


@pytest.mark.parametrize("study", [laptop_study(), study_with_facts(1, size=14), answered(2, attributes=1)[0]])
def test_importing_it_gives_the_same_classic_weights(study):
    back = read_study(results_workbook(study), "results.xlsx").study
    assert back.measured_names == study.measured_names
    before, after = (solve(one.with_model(method="classic")).alternatives for one in (study, back))
    assert dict(after) == pytest.approx(dict(before))
