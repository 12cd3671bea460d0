"""What people do to a good file by hand. Each slip is read rightly, or named. All the data is made up."""

import unicodedata

import pytest

from opapr_core import StudyError
from opapr_core.formats.choices import Choices
from opapr_core.formats.files import read_study, to_bytes
from opapr_core.formats.layouts import recognise
from opapr_core.formats.readers.book import open_book
from opapr_core.formats.returned import as_returned
from opapr_core.study.editing.returned_rankings import returns_in, unmatched_names
from tests.files import layouts
from tests.files.test_layouts import CONTAINERS, random_study, rankings, read_back, study_of

CSV = CONTAINERS[0]
STUDY = random_study(3)


def test_a_long_table_may_have_its_columns_in_any_order():
    rows = [["Rank", "Alternative", "Attribute rank", "Attribute", "Expert rank", "Expert"]]
    rows += [[rank, name, 1, "Cost", 1, expert] for expert in "XY" for rank, name in ((2, "North"), (1, "River"))]
    assert read_back({"": rows}, CSV).ranking("Y", "Cost") == {"North": 2, "River": 1}


def test_a_total_under_a_long_table_is_left_out():
    (rows,) = layouts.long_table(STUDY).values()
    assert rankings(read_back({"": [*rows, ["Total", "", 40, "", 90]]}, CSV)) == rankings(STUDY)


def test_a_total_on_one_sheet_does_not_lose_its_expert():
    sheets = layouts.sheet_per_expert_turned(STUDY)
    rows = next(iter(sheets.values()))
    rows.append(["Total", *(sum(column[2:]) for column in list(zip(*rows, strict=True))[1:])])
    assert rankings(read_back(sheets, None)) == rankings(STUDY)


def test_an_experts_sheet_that_cannot_be_read_leaves_a_doubt():
    sheets = layouts.sheet_per_expert_turned(STUDY)
    first = next(iter(sheets))
    sheets[first] = [row[1:] for row in sheets[first]]
    assert any("headed like the others" in doubt for doubt in read_back(sheets, None).doubts)


def test_names_in_capitals_on_one_sheet_are_asked_about():
    sheets = layouts.sheet_per_expert(STUDY)
    rows = next(iter(sheets.values()))
    rows[0] = [cell.upper() for cell in rows[0]]
    with pytest.raises(StudyError, match="the same as"):
        read_back(sheets, None)


def places(*responses):
    header = ["Timestamp", "Order them [1]", "Order them [2]", "Order them [3]"]
    return {"": [header, *([layouts.STAMP, *response] for response in responses)]}


def test_an_item_spelt_two_ways_in_a_survey_is_asked_about():
    with pytest.raises(StudyError, match='is "FIRE" the same as "Fire"'):
        read_back(places(["Fire", "Flood", "Fraud"], ["Flood", "FIRE", "Fraud"]), CSV)


def test_an_accent_is_the_same_however_it_is_stored():
    decomposed = unicodedata.normalize("NFD", "Café")
    study = read_back(places(["Café", "Bar", "Inn"], ["Bar", decomposed, "Inn"]), CSV)
    assert study.alternative_names == ("Café", "Bar", "Inn")


def test_a_curly_dash_in_one_heading():
    (rows,) = layouts.qualtrics(STUDY).values()
    column = next(n for n, text in enumerate(rows[1]) if " - " in text)
    rows[1][column] = rows[1][column].replace(" - ", " – ", 1)
    assert rankings(read_back({"": rows}, CSV)) == rankings(STUDY)


def test_a_repeated_row_points_to_the_first_by_its_letter():
    with pytest.raises(StudyError, match=r"See row 2, column B\."):
        read_back({"": [["Expert", "Attribute", "Attribute rank", "A", "B"], *[["X", "Cost", 1, 1, 2]] * 2]}, CSV)


def test_several_alternatives_may_be_named_like_extras():
    rows = [["Expert", "Attribute", "Attribute rank", "Email", "Chat", "Time", "Max", "Round"]]
    rows += [["X", "Cost", 1, 1, 2, 3, 4, 1], ["X", "Speed", 2, 4, 3, 1, 2, 1]]
    assert read_back({"": rows}, CSV).alternative_names == ("Email", "Chat", "Time", "Max")


def test_max_may_agree_with_everyone_else():
    rows = [["Expert", "Fire", "Flood"], *([name, 1, 2] for name in ("Ana", "Bo", "Max"))]
    assert read_back({"": rows}, CSV).expert_names == ("Ana", "Bo", "Max")


def read(text, **choices):
    return read_study(text.encode(), "a.csv", Choices(**choices))


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        ("Criterion,Importance,Alpha,Beta\nCost,2,5,3\nQuality,1,2,3", {"scores": True}),
        ("Vendor,Cost,Quality\nImportance,2,1\nDirection,max,max\nAlpha,5,1\nBeta,3,3", {}),
    ],
)
def test_importance_beside_scores_is_a_weight_and_in_doubt(text, choices):
    study = read(text, **choices).study
    assert study.experts[0].attribute_ranks == {"Cost": 1, "Quality": 2}
    assert "largest importance" in study.doubts[-1]
    told = read(text, better={"Attribute rank": "lower"}, **choices).study
    assert (told.experts[0].attribute_ranks, told.doubts) == ({"Cost": 2, "Quality": 1}, ())


def test_importance_beside_ranks_is_a_rank():
    study = read("Criterion,Importance,Alpha,Beta\nCost,2,1,2\nQuality,1,2,1").study
    assert (study.experts[0].attribute_ranks, study.doubts) == ({"Cost": 2, "Quality": 1}, ())


def test_min_is_a_direction_or_a_unit_but_not_both():
    study = read("Phone,Talk time (min),Storage (max)\nAlpha,900,512\nBeta,700,256").study
    assert (study.attributes[0].better, study.attributes[0].unit) == ("lower", "")
    assert "not as minutes" in study.doubts[0]


def test_qualtrics_display_order_and_previews_are_no_opinions():
    study = read(
        "Status,Q1_1,Q1_2,Q1_DO_1,Q1_DO_2\n"
        "Response Type,Rank - Ash,Rank - Elm,Rank - Display Order - Ash,Rank - Display Order - Elm\n"
        "Survey Preview,2,1,1,2\nIP Address,1,2,2,1\n"
    ).study
    assert [expert.alternative_ranks for expert in study.experts] == [{"Overall": {"Ash": 1, "Elm": 2}}]


@pytest.mark.parametrize(("asked", "names"), [("First name,Last name", "Ann,Lee"), ("Wie heißen Sie?", "Ann Lee")])
def test_the_later_response_counts_however_the_name_is_asked(asked, names):
    text = f"Timestamp,{asked},Rank [Ash],Rank [Elm]\n2026-03-01 09:10,{names},2,1\n2026-03-01 09:15,{names},1,2"
    assert rankings(read(text).study) == {"Ann Lee": ({"Overall": 1}, {"Overall": {"Ash": 1, "Elm": 2}})}


def test_one_being_the_lowest_priority():
    asked = "Rank them with 1 being the lowest priority"
    study = read(f"Timestamp,{asked} [Ash],{asked} [Elm]\n2026-03-01 09:10,2,1").study
    assert study.experts[0].alternative_ranks == {"Overall": {"Ash": 1, "Elm": 2}}
    assert study.doubts[0].endswith("is the best.")


def test_a_list_with_a_column_for_each_expert():
    study = read("Risk,Ann,Bob\nFlood,1,2\nFire,2,3\nTheft,3,1").study
    assert study.is_one_list
    assert (study.ranking("Bob", "Overall"), len(study.doubts)) == ({"Flood": 2, "Fire": 3, "Theft": 1}, 1)


def test_a_final_score_and_a_position_are_no_attributes():
    study = read("Vendor,Cost,Quality,Final score,Position\nAlpha,5,4,4.7,1\nBeta,3,4,3.1,2", scores=True).study
    assert study.attribute_names == ("Cost", "Quality")


def test_a_summary_sheet_is_no_expert():
    sheets = layouts.sheet_per_expert(STUDY)
    study = read_back(sheets | {"Summary": next(iter(sheets.values()))}, None)
    assert (rankings(study), study.doubts) == (rankings(STUDY), ())


@pytest.mark.parametrize("last", [(0.04, 0.01, 0.02), (0.03, 0.05, 0.04)])
def test_values_that_happen_to_sum_up_the_others_stay(last):
    names = ["Ash", "Birch", "Cedar"]
    columns = {"Defects": (0.01, 0.02, 0.03), "Delays": (0.02, 0.03, 0.01), "Returns": last}
    attributes = [
        {"name": n, "better": "lower", "values": dict(zip(names, v, strict=True))} for n, v in columns.items()
    ]
    study = study_of(attributes, names, [{"name": "X", "rank": 1, "attribute_ranks": dict.fromkeys(columns, 1)}])
    assert read(to_bytes(study, ".csv").decode()).study.attributes == study.attributes


def test_people_without_names_in_a_second_survey_replace_nobody():
    text = "Timestamp,Rank [Ash],Rank [Elm]\n2026-03-01 09:10,{},{}"
    study = read(text.format(1, 2)).study
    unnamed = recognise(open_book(text.format(2, 1).encode(), "site B.csv"), Choices()).unnamed
    returned = as_returned(read(text.format(2, 1)).study, unnamed, "site B.csv", study)
    (stranger,) = unmatched_names(study, returns_in(study, returned.source))
    assert (stranger.name,) == returned.unnamed == ("Respondent 1 (site B)",)
