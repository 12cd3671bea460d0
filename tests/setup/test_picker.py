"""What the import preview draws of a file. All the data is made up."""

from opapr_core.formats.choices import Choices
from opapr_core.formats.readers.book import open_book
from opapr_core.ui.analyst.importing.draft import ImportDraft, attempt_import
from opapr_core.ui.analyst.importing.picker import grids_of


def grid_of(lines):
    book = open_book("\n".join(lines).encode(), "file.csv")
    (grid,) = grids_of(book, attempt_import(book, Choices()).reading.found)
    return grid


def test_a_small_sheet_is_drawn_whole_with_its_empty_lines():
    grid = grid_of([",,,", ",Van,Price,Range", ",Kite,21,300", ",Lark,24,420", ",,,", ",Checked in May,,"])
    assert [column["letters"] for column in grid["columns"]] == list("ABCD")
    assert [row["number"] for row in grid["rows"]] == [1, 2, 3, 4, 5, 6]
    assert grid["rows"][3]["cells"] == {1: "Lark", 2: "24", 3: "420"}
    assert not any(line["followsGap"] for line in grid["rows"] + grid["columns"])


def test_a_long_sheet_shows_where_each_part_starts_and_ends():
    ranks = ["Expert,Fire,Flood,Fraud", *(f"Person {n},1,3,2" for n in range(200))]
    grid = grid_of([*ranks, "", "Van,Price,Range", *(f"Van {n},{20 + n},{300 + 7 * n}" for n in range(50))])
    shown = {row["number"]: row["followsGap"] for row in grid["rows"]}
    assert len(shown) < 50
    assert {1, 201, 203, 253} <= shown.keys()
    assert [number for number, follows_gap in shown.items() if follows_gap] == [201, 253]


def test_another_part_starts_afresh_and_the_same_one_does_not():
    draft = ImportDraft("file", Choices("cp1252", pick=1, ignore=("Price",), better={"Range": "higher"}))
    draft.read_only(1, None)
    assert draft.choices.ignore == ("Price",)
    draft.read_only(2, None)
    assert draft.choices == Choices("cp1252", pick=2)
