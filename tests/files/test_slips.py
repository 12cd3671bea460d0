"""What people do to a good file by hand. Each slip is read rightly, or named. All the data is made up."""

import unicodedata

import pytest

from opapr_core import StudyError
from tests.files import layouts
from tests.files.test_layouts import CONTAINERS, random_study, rankings, read_back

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
