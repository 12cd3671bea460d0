"""Saying what a table's rows and columns are, and the doubts and refusals that ask for it. All data is made up."""

import io
import random
import shlex
import zipfile
from itertools import permutations, product

import pandas as pd
import pytest

from opapr_core import StudyError, load_study, solve
from opapr_core.cli import main
from opapr_core.formats.files import read_path, to_bytes
from opapr_core.ui.analyst.importing.preview import as_a_new_study
from tests.cases import case_path, small_study
from tests.files import test_layouts
from tests.files.test_reading import workbook

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

JUDGES = {"rows": ("expert", "alternative"), "columns": "attribute", "scores": True}
SHEET = "{},{},Novelty,Finish,Pitch\nJ1,Ash,9,8,7\nJ1,Birch,6,7,5\nJ1,Cedar,3,4,2\nJ2,Ash,8,9,8\nJ2,Birch,7,5,6"


def read(text, **how):
    return read_path(io.StringIO(text) if isinstance(text, str) else io.BytesIO(text), **how)


def case(name, **how):
    return read_path(case_path(f"roles/{name}"), **how)


def order(imported):
    return list(solve(imported.study).alternatives.sort_values(ascending=False).index)


def refusal(reader, *given, **how):
    with pytest.raises(StudyError) as caught:
        reader(*given, **how)
    return str(caught.value)


def arranged(rows, columns, **how):
    return {"rows": rows, "columns": columns, **how}


WEIGHTS = ["weight", "normalized weights", "overall weights"]
TOLD = {
    "judge-team-rubric.csv": (JUDGES, ["Ash", "Birch", "Cedar"]),
    "options-across.csv": (arranged("attribute", "alternative", scores=True), ["Widen the bridge", "Build a tunnel"]),
    "name-column-points.csv": (arranged("expert", "alternative", scores=True), ["Park"]),
    "voters-across.csv": (arranged("alternative", "expert", ranks=True), ["Cedar"]),
    "average-row.xlsx": ({"ignore": "AVx"}, ["Cedar", "Ash", "Birch"]),
    "two-level-header.xlsx": (
        arranged("alternative", "attribute", cells="A4:E12", scores=True, ignore=WEIGHTS),
        ["Mini"],
    ),
    "working-without-gap.csv": ({"cells": "A1:D5"}, ["A1", "A2", "A3"]),
    "unheaded-mean.csv": (arranged("alternative", "expert", cells="A1:I5", scores=True), ["C1", "C3", "C2", "C4"]),
    "score-and-confidence.csv": ({"scores": True, "ignore": "Confidence"}, ["Beta", "Alpha"]),
    "one-shared-address.csv": ({"ignore": "Email Address"}, ["Hall"]),
    "full-width-units.csv": ({}, []),
}


@pytest.mark.parametrize("name", TOLD)
def test_a_file_reads_rightly_and_without_doubt_when_told(name):
    how, best = TOLD[name]
    imported = case(name, **how)
    assert (order(imported)[: len(best)], imported.study.doubts) == (best, ())


@pytest.mark.parametrize(
    ("name", "how", "remedy"),
    [
        ("judge-team-rubric.csv", {"scores": True}, "--rows expert,alternative --columns attribute"),
        ("options-across.csv", {"scores": True}, "--rows attribute --columns alternative"),
        ("spec-sheet.csv", {"scores": True}, "--rows attribute --columns alternative"),
        ("name-column-points.csv", {"scores": True}, "--rows expert --columns alternative"),
        ("voters-across.csv", {"ranks": True}, "--rows alternative --columns expert"),
        ("average-row.xlsx", {}, '--ignore "AVx"'),
        ("weights-listed-above.xlsx", {"scores": True}, "A1:F5"),
        ("choice-repeated.csv", {}, 'Row 2 puts "Park" in two places'),
        ("one-shared-address.csv", {}, '--ignore "Email Address"'),
    ],
)
def test_a_guess_is_a_doubt_that_names_its_remedy(name, how, remedy):
    imported = case(name, **how)
    assert any(remedy in doubt for doubt in imported.study.doubts)
    assert "file does not rank" not in " ".join(imported.notes)


@pytest.mark.parametrize(
    ("name", "flags", "names"),
    [
        ("partial-lists.csv", "--rows expert --columns alternative", "Ash, Birch, Cedar and Dogwood"),
        ("two-level-header.xlsx", "--cells A4:E12 --rows alternative --columns attribute", "Van, Coupe and Mini"),
        ("working-without-gap.csv", "--cells A1:D5", "A1, A2 and A3"),
        ("unheaded-mean.csv", "--cells A1:I5 --scores", "C1, C2, C3 and C4"),
        ("score-and-confidence.csv", '--scores --ignore "Confidence"', "Alpha and Beta"),
    ],
)
def test_a_refusal_gives_a_command_that_reads_the_file(name, flags, names, capsys, monkeypatch):
    monkeypatch.chdir(case_path(f"roles/{name}").parent)
    assert main(["solve", name]) == 2
    message = capsys.readouterr().err
    command = next(line for line in message.splitlines() if line.startswith("    opapr "))
    assert flags in command and "at least 2" not in message
    assert main(shlex.split(command)[1:]) == 0
    assert f"s: {names}." in capsys.readouterr().err


@pytest.mark.parametrize(("name", "cause"), [("pugh.csv", "Write 1, 0 and -1"), ("abstain-word.csv", "write N/A")])
def test_a_refusal_names_its_cause(name, cause):
    assert cause in refusal(case, name, scores=True)


def test_units_are_read_from_a_row_and_from_wide_brackets():
    plans = case("plans.csv", lower="Price", higher=["Seats", "Overall rating"], keep="Overall rating").study
    assert [attribute.fact("Max") for attribute in plans.attributes] == ["25 EUR", "20 people", "4.1 stars"]
    assert [own.unit for own in case("full-width-units.csv").study.attributes] == ["EUR", "days", "%", "months"]


@pytest.mark.parametrize("how", [{}, arranged("attribute", "alternative")])
def test_directions_alone_turn_a_spec_sheet_round(how):
    study = case("spec-sheet.csv", lower=["Price (£)", "Weight (kg)", "Pack length"], higher="Floor area", **how).study
    assert (study.alternative_names, len(study.measured_names), study.doubts) == (("Ridge", "Dome", "Tunnel"), 4, ())


@pytest.mark.parametrize(
    "headings",
    [
        ("Judge", "Team"),
        ("Jury", "Projekt"),
        ("评委", "队伍"),
        ("Évaluateur", "Équipe"),
        ("Name", "Entry"),
        ("داور", "تیم"),
    ],
)
def test_a_judges_sheet_is_right_or_in_doubt_under_any_headings(headings):
    text = SHEET.format(*headings)
    assert "--rows expert,alternative --columns attribute" in read(text, scores=True).study.doubts[0]
    assert order(read(text, **JUDGES)) == ["Ash", "Birch", "Cedar"]


@pytest.mark.parametrize(
    ("text", "how"),
    [
        (to_bytes(small_study(), ".csv"), {}),
        (SHEET.format("Judge", "Supplier"), {"scores": True}),
        (SHEET.format("Judge", "Team"), {"scores": True, "columns": "attribute"}),
        (SHEET.format("Jury", "Team"), {"scores": True, "rows": "expert,alternative"}),
        ("Van,Price,Range\nKite,31,280\nLark,36,340", {"lower": "Price", "higher": "Range"}),
        ("Van,Price,Range\nDirection,min,max\nKite,31,280\nLark,36,340", {}),
        ("Risk,DM 1,DM 2\nFlood,1,2\nFire,2,1", {}),
        ("Expert,Fire,Flood\nAnn,1,2\nBo,2,1", {}),
    ],
    ids=range(8),
)
def test_what_fits_only_one_mapping_raises_no_doubt(text, how):
    assert read(text, **how).study.doubts == ()


def test_what_was_not_scored_cannot_be_judged_but_what_was_not_ranked_is_last():
    imported = case("unread.csv", **JUDGES)
    unknown = {expert.name: expert.unknown["Impact"] for expert in imported.study.experts}
    assert unknown == {"R1": ("Dogwood",), "R2": ("Ash",), "R3": ("Ash",)}
    assert any("a plain mean" in note for note in imported.notes)
    text = "Expert,Fire,Flood,Fraud\nAnn,1,2,3\nBo,2,1,"
    assert read(text, scores=True).study.expert("Bo").unknown == {"Overall": ("Fraud",)}
    assert not read(text).study.expert("Bo").unknown
    assert not any("a plain mean" in note for note in read(text + "3", scores=True).notes)


def with_formula(value):
    """A workbook whose last row is a formula with its value saved, as a spreadsheet leaves it."""
    rows = [["Shop", "Rent", "Footfall"], ["Direction", "min", "max"], ["Ash", 7, 8], ["Elm", 9, 9], ["Oak", 2, 4]]
    source, out = zipfile.ZipFile(io.BytesIO(workbook({"S": [*rows, ["Zz", value, 7]]}))), io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(b'"B6" t="n">', b'"B6" t="n"><f>MEDIAN($B$3:B5)</f>'))
    return out.getvalue()


def test_a_last_line_that_is_worked_out_never_passes_without_a_word():
    assert read(with_formula(6)).study.alternative_names == ("Ash", "Elm", "Oak")
    assert '"Zz", is a formula' in read(with_formula(7)).study.doubts[0]
    across = "Criterion,Better,Ash,Elm,Oak,Zz\nRent,min,7,9,2,18\nFootfall,max,8,9,4,21"
    assert 'last column, "Zz"' in read(across).study.doubts[0]
    assert not read(across, keep="Zz").study.doubts


def test_a_row_named_max_is_a_plan_unless_it_sums_up():
    text = "Plan,Price,Seats\nDirection,min,max\nStarter,5,2\nPro,12,8\nMax,{}"
    assert read(text.format("12,8")).study.size == 2
    plans = read(text.format("25,20")).study
    assert plans.size == 3 and '--ignore "Max"' in plans.doubts[0]


def test_a_range_may_name_its_sheet():
    rows = [["Expert", "Fire", "Flood", "Fraud"], ["Ann", 1, 2, 3], ["Bo", 2, 1, 3]]
    data = workbook({"Old": rows, "Ann's 2nd": [[], *rows[::2]]})
    assert read(data, cells="A1:C3").study.alternative_names == ("Fire", "Flood")
    assert read(data, cells="'Ann''s 2nd'!A2:D3").study.expert_names == ("Bo",)
    assert 'no sheet "New"' in refusal(read, data, cells="New!A1:C3")


@pytest.mark.parametrize(
    ("how", "message"),
    [
        ({"rows": "judge"}, 'not "judge"'),
        (arranged("expert", "expert"), "only one place"),
        ({"columns": "group"}, "one thing"),
        ({"rows": "expert,attribute,alternative"}, "one column of numbers"),
        ({"cells": "A1"}, "not a range"),
        ({"cells": "K20:M30"}, "no cells"),
        ({"cells": "A1:B6", **JUDGES}, "too few"),
    ],
)
def test_what_cannot_be_meant_is_refused_by_name(how, message):
    assert message in refusal(read, SHEET.format("Judge", "Team"), **how)


AXES = "expert", "attribute", "alternative"
ARRANGEMENTS = [
    arranged(order[:-1], order[-1]) if has_headings else {"rows": order}
    for count in (2, 3)
    for order in permutations(AXES, count)
    for has_headings in (True, False)
    if "alternative" in order
]


def random_lists(draw, axes, *, scores):
    """Numbers by expert, attribute and alternative. An axis that the table lacks has one name."""
    pools = test_layouts.EXPERTS, test_layouts.ATTRIBUTES, test_layouts.ALTERNATIVES
    experts, attributes, alternatives = (
        draw.sample(pool, draw.randint(2, 5)) if axis in axes else [""] for axis, pool in zip(AXES, pools, strict=True)
    )
    numbers = {}
    for expert, attribute in product(experts, attributes):
        ranks = test_layouts.ranking(draw, alternatives, ties=draw.random() < 0.5)
        numbers |= {(expert, attribute, name): 10 - rank if scores else rank for name, rank in ranks.items()}
    return numbers


@pytest.mark.parametrize("how", ARRANGEMENTS, ids=lambda how: f"{','.join(how['rows'])} by {how.get('columns')}")
def test_every_arrangement_reads_back_when_told(how):
    axes = [*how["rows"], *filter(None, [how.get("columns")])]
    for seed in range(12):
        draw, scores = random.Random(seed), bool(seed % 2)
        numbers = random_lists(draw, axes, scores=scores)
        table = pd.DataFrame([(*names, n) for names, n in numbers.items()], columns=[*AXES, "n"])[[*axes, "n"]]
        if "columns" in how:
            table = table.pivot(index=list(how["rows"]), columns=how["columns"], values="n").reset_index()
        misleading = draw.sample(["Judge", "Option", "Criterion", "Name", "Team", "队伍"], len(how["rows"]))
        table.columns = [*misleading, *table.columns[len(misleading) :]]
        study = load_study(table, **how, scores=scores, ranks=not scores)
        assert len(study.experts) * len(study.attributes) * study.size == len(numbers), seed
        for (expert, attribute, name), number in numbers.items():
            ranking = study.ranking(expert or study.expert_names[0], attribute or "Overall")
            assert ranking[name] == (10 - number if scores else number), seed


def test_groups_can_be_told():
    text = "Wer,Feld,Punkt,Platz\nAnn,Money,Price,1\nAnn,Money,Upkeep,2\nAnn,Use,Range,2\nAnn,Use,Load,1"
    study = read(text, rows="expert,group,alternative").study
    assert study.groups == {"Money": ("Price", "Upkeep"), "Use": ("Range", "Load")}


def test_a_continued_expert_may_be_named_on_the_row_of_ranks():
    text = "Judge,Option,Price,Range\nAnn,Attribute rank,2,1\n,Ash,2,2\n,Time,1,1\n"
    text += "Bo,Attribute rank,1,2\n,Ash,1,1\n,Time,2,2"
    study = read(text).study
    assert (study.ranking("Bo", "Range"), study.expert("Bo").attribute_ranks) == (
        {"Ash": 1, "Time": 2},
        {"Price": 1, "Range": 2},
    )


def test_one_list_starts_as_classic_in_the_app_and_the_command_mentions_that(tmp_path, capsys):
    rows = ["1,2,3,4"] * 3 + ["4,2,1,3", "4,2,3,1"]
    (path := tmp_path / "a.csv").write_text(
        "Rank [A],Rank [B],Rank [C],Rank [D],Time\n" + ",2026-03-01\n".join([*rows, ""])
    )
    study = load_study(path)
    assert (study.model.method, as_a_new_study(study).model.method) == ("robust", "classic")
    assert as_a_new_study(small_study()).model.method == "robust"
    for flags, is_mentioned in (([], True), (["--preset", "classic"], False)):
        assert main(["solve", str(path), *flags]) == 0
        assert ("--preset classic" in capsys.readouterr().err) is is_mentioned


def test_what_is_told_is_not_applied_to_titles_and_remarks():
    text = "Spring final\n\n" + SHEET.format("Jury", "Team") + "\n\nChecked by,Ana\nBudget,400\nRoom,B\n\nThanks to all"
    assert order(read(text, **JUDGES)) == ["Ash", "Birch", "Cedar"]


def test_a_pugh_matrix_reads_once_it_is_written_as_the_refusal_says():
    text = case_path("roles/pugh.csv").read_text().replace(",S,", ",0,").replace("+", "1").replace("-", "-1")
    imported = read(text, scores=True)
    assert (order(imported)[0], imported.study.size, imported.study.doubts) == ("Timber", 3, ())


def test_numbers_that_are_told_to_be_names_raise_a_doubt():
    backwards = "\n".join(",".join(line.split(",")[::-1]) for line in SHEET.format("Judge", "Team").splitlines())
    assert 'not from "Team" and "Judge"' in read(backwards, **JUDGES).study.doubts[0]
    assert "taken for the headings" in read("Ann,9,4,7\nBo,8,3,9", rows="expert", scores=True).study.doubts[0]


def test_an_experts_sheet_that_is_guessed_differently_is_not_lost_in_silence():
    def sheet(*ranks):
        return [["", "Price", "Range", "Load"], ["Ash", *ranks[:3]], ["Birch", *ranks[3:]]]

    data = workbook({"Ann": sheet(1, 1, 1, 2, 2, 2), "Bo": sheet(2, 2, 2, 1, 1, 1), "Cy": sheet(7, 9, 8, 30, 20, 50)})
    assert any("headed like the others" in doubt for doubt in read(data).study.doubts)
