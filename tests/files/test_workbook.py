"""The results workbook."""

import io
import re
import zipfile
from dataclasses import replace

import numpy as np
import pytest

from opapr_core import Question, compare, recommend, solve, utility
from opapr_core.formats.files import read_study
from opapr_core.report.files import report_bytes
from opapr_core.report.recommendation.verdict import recommendation_verdict
from opapr_core.report.weights import curves, methods
from opapr_core.report.weights.verdict import weights_verdict
from tests.cases import grouped_list_study, grouped_study, laptop_study
from tests.files.forms import sheets
from tests.files.pdfs import SET_ASIDE, TRADEOFF, laptop_with_tradeoffs
from tests.panels import answered, hostile_study, study_with_facts


def results_workbook(study):
    return report_bytes(study, ".xlsx")


def test_it_carries_both_readings_the_facts_and_every_answer():
    study = laptop_with_tradeoffs().with_answer("Me", Question("Price", 0, 2, 4, 0.7, soft=True), "sure")
    study = replace(study, doubts=("The prices may be scores.",))
    book, found, result = sheets(results_workbook(study)), recommend(study), solve(study)
    about, summary = zip(*book["Summary"], strict=True)
    start = about.index("The worst-case weights")
    assert set(recommendation_verdict(found).lines) <= set(summary[:start])
    assert set(weights_verdict(result).lines) <= set(summary[start:])
    assert any(line.startswith("Wang, R. (2024)") for line in summary[about.index("References") :])
    assert any("cannot hold" in line and "answers" in line for line in summary)
    assert ("Price", "Birch", 1240, "€", "lower", 2150, None, None) in book["Facts"]
    assert ("Keyboard", "Birch", None, None, None, None, "Backlit", None) in book["Facts"]
    lottery = "€1,240 for certain", "a 70% chance of €950 (otherwise €2,150)", "first"
    assert ("Me", "Price", *lottery, "adaptive", 0.7) in book["Answers"]
    assert ("Me", None, *TRADEOFF, "trade-off", None) in book["Answers"]
    assert book["Set aside"][1:] == [("Me", "trade-off", *SET_ASIDE)]
    assert [row[0] for row in book["Recommendation"][1:]] == sorted(found.weights, key=found.weights.get, reverse=True)
    for name, *figures in book["Recommendation"][1:]:
        expected = [found.weights[name], *found.ranges[name], found.best[name], found.near_best[name]]
        assert figures == pytest.approx(expected, abs=1e-12)
    assert {row[0]: row[1] for row in book["Importance"][1:]} == pytest.approx(found.importance, abs=1e-12)
    assert {row[1]: row[2] for row in book["Alternatives"][1:]} == pytest.approx(dict(result.alternatives), abs=1e-12)


@pytest.mark.parametrize(
    ("study", "sheet", "weights_of"),
    [
        (grouped_list_study(), "Groups", lambda study: dict(solve(study).alternatives)),
        (grouped_study(), "Groups", lambda study: dict(solve(study).attributes)),
        (grouped_study(), "Importance by group", lambda study: recommend(study).importance),
    ],
)
def test_groups_have_their_table_and_a_chart_of_it(study, sheet, weights_of):
    data, weights = results_workbook(study), weights_of(study)
    book = sheets(data)
    _, *rows = book[sheet]
    assert {row[2]: row[4] for row in rows} == pytest.approx(weights)
    for group, total, member, local, overall, _ in rows:
        assert member in study.groups[group]
        assert (total, total * local) == pytest.approx((sum(weights[name] for name in study.groups[group]), overall))
    assert book["Agreement"][1][0] == "The order of the groups"
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        charts = "".join(archive.read(name).decode() for name in archive.namelist() if name.startswith("xl/charts/"))
    assert f"'{sheet}'!$E$2:$E${len(rows) + 1}" in charts


def test_each_table_comes_once_under_a_name_that_excel_takes():
    book = sheets(results_workbook(hostile_study()))
    assert all(len(name) <= 31 and not set(name) & set("[]:*?/\\'") for name in book)
    assert [row[0] for row in book["Contents"][1:]] == list(book)[2:-1]
    contents = [sorted(map(str, rows)) for rows in book.values()]
    assert all(contents.count(rows) == 1 for rows in contents)


def test_it_lists_what_nobody_could_judge():
    study = study_with_facts(1, size=14)
    book = sheets(results_workbook(study))
    unjudged = {(e.name, name, on) for e in study.experts for on, names in e.unknown.items() for name in names}
    assert set(book["Not judged"][1:]) == unjudged != set()
    missing = {(a.name, name) for a in study.attributes[:2] for name in study.alternative_names if name not in a.values}
    assert {row[:2] for row in book["Facts"] if row[2] == "not known"} == missing != set()


@pytest.mark.parametrize(
    "study",
    [laptop_study(), study_with_facts(1, size=14), answered(2, attributes=1)[0], grouped_study(), grouped_list_study()],
)
def test_importing_it_gives_the_same_classic_weights(study):
    back = read_study(results_workbook(study), "results.xlsx").study
    assert back.measured_names == study.measured_names
    before, after = (solve(one.with_model(method="classic")).alternatives for one in (study, back))
    assert dict(after) == pytest.approx(dict(before))


def test_it_has_every_experts_bands_and_weights_by_rank():
    study = answered(2)[0]
    book, comparison = sheets(results_workbook(study)), compare(study)
    variants = list(book["By rank"][0][3:])
    assert len(variants) > 1
    for expert, spread in zip(study.expert_names, book["Spread of the weights"][1:], strict=True):
        assert spread == pytest.approx((expert, *comparison.deviation(expert)[variants]))
        for on in study.ranked_attributes(expert):
            bands, ranks = ([row[3:] for row in book[name] if row[:2] == (expert, on)] for name in ("Bands", "By rank"))
            curve = utility(study, expert, on)
            assert bands == pytest.approx(100 * np.transpose([curve.worst, curve.lower, curve.upper]))
            assert ranks == pytest.approx(comparison.by_rank(expert, on)[variants].to_numpy())


def test_a_sheet_that_is_cut_says_so_and_where_the_rest_is(monkeypatch):
    monkeypatch.setattr(curves, "_MOST_BAND_ROWS", 15)
    monkeypatch.setattr(methods, "_MOST_RANK_ROWS", 15)
    book = sheets(results_workbook(answered(2, size=5)[0]))
    for name, rows_each, tab in (("Bands", 6, "Curves"), ("By rank", 5, "Variants")):
        _, *rows, last = book[name]
        assert len(rows) == 2 * rows_each
        assert re.match(rf"Only the first 2 of \d+ curves are here. For any other, use the {tab} tab", last[0])


OF_A_DECISION = "Recommendation, Places, Importance, Alternatives, Attributes, Contributions, Worst-case ranks"
OF_THE_ROBUST_METHOD = "Proof, Margins, Utilities"


@pytest.mark.parametrize(
    ("make", "names"),
    [
        (lambda: study_with_facts(2), f"{OF_A_DECISION}, {OF_THE_ROBUST_METHOD}, Own choices, Facts, Not judged"),
        (grouped_study, f"{OF_A_DECISION}, {OF_THE_ROBUST_METHOD}, Own choices, Groups, Importance by group"),
        (laptop_with_tradeoffs, f"{OF_A_DECISION}, {OF_THE_ROBUST_METHOD}, Facts, Trade-offs, Stated or set aside"),
        (lambda: answered(2, 2, attributes=1)[0], f"{OF_THE_ROBUST_METHOD}, Items, Without each expert, Answers"),
        (grouped_list_study, "Items, Groups, Without each expert"),
    ],
    ids=["facts", "groups", "one expert", "one list", "one list in groups"],
)
def test_it_has_each_sheet_that_the_release_wrote(make, names):
    study = make()
    book = sheets(results_workbook(study))
    assert {"Summary", "Experts", "Agreement", "Settings", "Ranks", *names.split(", ")} <= set(book)
    if "Proof" in book:
        assert book["Items" if study.is_one_list else "Alternatives"][0][2:] == ("Weight", "Least", "Greatest")
        assert {row[0]: row[3] for row in book["Experts"][1:]} == pytest.approx(dict(solve(study).z))
    if study.is_one_list:
        assert book["Without each expert"][0] == ("Without", *study.alternative_names)
    if "Trade-offs" in names:
        assert ("Me", *TRADEOFF) in book["Trade-offs"] and len(book["Trade-offs"][1:]) == len(study.tradeoffs("Me"))
        assert book["Stated or set aside"][1:] == [("Me", "Set aside: {}. {}.".format(*SET_ASIDE))]
