"""Files as people really save them, ambiguous ones, and ones past the limits."""

import csv
import datetime
import io
import json
import tracemalloc
import zipfile

import openpyxl
import pytest

from opapr_core import StudyError, load_study, solve
from opapr_core.formats.files import read_study
from tests.cases import case_path, case_study, small_data

CLEAN = """Expert,Expert rank,Attribute,Attribute rank,NA,007,Müller
Ana,1,Qualität,1,2,1,3
Ana,1,Cost,2,1,2.5,2.5
Bo,2,Qualität,2,3,1,2
Bo,2,Cost,1,1,3,2
"""
ROWS = list(csv.reader(io.StringIO(CLEAN)))


def read(data, name="panel.csv"):
    return read_study(data.encode() if isinstance(data, str) else data, name)


def refusal(data, name="panel.csv"):
    with pytest.raises(StudyError) as caught:
        read(data, name)
    return str(caught.value)


def workbook(sheets, change=lambda book: None):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(out)
    return out.getvalue()


def merged(book):
    for cells in ("A1:G1", "A3:A4", "B3:B4", "A5:A6", "B5:B6", "F4:G4"):
        book["S"].merge_cells(cells)


def padded_number(book):
    book["S"]["F1"], book["S"]["F1"].number_format = 7, "000"


MESSY = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows code page": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old Mac": CLEAN.replace("\n", "\r").encode("mac_roman"),
    "semicolons and decimal commas": "sep=;\n" + CLEAN.replace(",", ";").replace("2.5", "2,5"),
    "headers in any case": CLEAN.replace(",".join(ROWS[0][:4]), " EXPERT ,expert_rank,Criterion , criterion  RANK"),
    "a title, and empty rows and columns": "Our panel, 2026\n\n"
    + "".join(f",{line},,\n,,,\n" for line in CLEAN.splitlines()),
    "continued experts": CLEAN.replace("Ana,1,Cost", ",,Cost").replace("Bo,2,Cost", ",,Cost"),
    "the fixed columns last": "".join(",".join(row[4:] + row[:4]) + "\n" for row in ROWS),
    "one accent decomposed": CLEAN.replace("Bo,2,Qualität", "Bo,2,Qualita\u0308t"),
    "2.0 and spaces": CLEAN.replace(",2,", ", 2.0 ,"),
    "ranks as text in a workbook": workbook({"Notes": [["hello"]], "S": ROWS}),
    "merged cells under a title": workbook({"S": [["Our panel"], *ROWS]}, merged),
    "007 as a formatted number": workbook({"S": ROWS}, padded_number),
}


@pytest.mark.parametrize("case", MESSY)
def test_a_messy_file_reads_as_the_clean_one(case):
    clean, found = read(CLEAN).study, read(MESSY[case]).study
    assert clean.alternative_names == ("NA", "007", "Müller")
    assert (found.attributes, found.alternatives, found.experts) == (
        clean.attributes,
        clean.alternatives,
        clean.experts,
    )


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1254", ["Şişli", "Hız", "Doğu"]),
        ("cp1250", ["Łódź", "Jakość", "Wrocław"]),
        ("cp1251", ["Север", "Скорость", "Река"]),
        ("cp1253", ["Βορράς", "Ταχύτητα", "Κόστος"]),
        ("cp1253", ["Χιλή", "Λάος", "Τσαντ"]),
        ("cp950", ["古巴", "卡達", "瑞士"]),
        ("cp1256", ["شمال", "السرعة", "رودخانه"]),
        ("gb18030", ["郑州供应商", "速度", "物流"]),
        ("cp932", ["きた", "コスト", "物流"]),
        ("cp949", ["북쪽 물류", "배송 속도", "비용"]),
    ],
)
def test_legacy_code_pages_are_recognised(page, names):
    found = read(CLEAN.replace("Müller", names[0]).replace("Qualität", names[1]).replace("Ana", names[2]).encode(page))
    assert [found.study.alternative_names[2], found.study.attribute_names[0], found.study.expert_names[0]] == names
    assert page in found.warnings[0]


@pytest.mark.parametrize(
    ("name", "twin"), [("zhengzhou-5x6x10.csv", "zhengzhou-5x6x10"), ("zhengzhou-5x8x15.xlsx", "zhengzhou-5x8x15")]
)
def test_the_zhengzhou_files_match_their_json_twins(name, twin):
    for model in ({"method": "classic"}, {"method": "robust"}):
        found, expected = (
            solve(study.with_model(**model)) for study in (load_study(case_path(name)), case_study(twin))
        )
        assert found.to_dict() == expected.to_dict()


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            "Bo,2,Cost,1,1,3",
            "Bo,2,Cost,1,1,x",
            'Row 5, column F: the rank that "Bo" gives "007" on "Cost" must be a number',
        ),
        ("Bo,2,Cost,1,1,3", "Bo,2,Cost,1,1,0", "Row 5, column F"),
        ("Bo,2,Cost,1,1,3", 'Bo,2,Cost,1,1,"1,000"', 'Row 5, column F: "Cost" holds "1,000"'),
        ("Bo,2,Cost", "Bo,3,Cost", 'Row 5, column B: "Bo" has rank 3 here, but 2 above'),
        ("Bo,2,Cost", "Bo,2,Qualität", "already has a row"),
        ("Bo,2,Cost", "Bo,2,cost", 'Row 5, column C: is "cost" the same as "Cost"?'),
        ("Bo,2,Cost", "Bo.,2,Cost", 'Row 5, column A: is "Bo." the same as "Bo"?'),
        ("Bo,2,Cost", "Ｂｏ,2,Cost", "the same as"),
        ("Bo,2,Cost", "Bo,2,", "Row 5, column C is blank"),
        ("2.5,2.5", "2,5,2,5", "Row 3, column H"),
        ("007", "NA", "already heads column E"),
        ("Cost", '"Cost', "stray quotation mark"),
        ("Bo,2,", "Bo,,", 'the expert "Bo" has no rank'),
    ],
)
def test_an_ambiguous_table_names_the_cell(old, new, expected):
    assert expected in refusal(CLEAN.replace(old, new))


@pytest.mark.parametrize(
    ("value", "expected"),
    [(datetime.date(2026, 5, 2), "a date"), ("=1+1", "formula"), ("#N/A", "error #N/A"), (True, "must be a number")],
)
def test_an_ambiguous_workbook_cell_names_the_sheet(value, expected):
    found = refusal(workbook({"Ranks": [*ROWS[:2], [*ROWS[2][:4], value, 1, 2]]}))
    assert 'Sheet "Ranks", row 3, column E' in found
    assert expected in found


def test_a_stray_byte_in_utf_8_is_not_taken_for_a_code_page():
    assert "line 4" in refusal(CLEAN.replace("Cost", "Coût é").encode().replace(b"Bo", b"B\xe9", 1))


def test_two_tables_in_one_workbook_are_refused():
    assert "Pick one" in refusal(workbook({"Old": ROWS, "New": ROWS}))


def test_scores_and_blanks_get_a_warning():
    assert read(CLEAN).warnings == ()
    assert "look like scores, not ranks: Cost" in read(CLEAN.replace("1,3,2\n", "9,6,7\n")).study.doubts[0]
    assert "Müller on Cost by Bo" in read(CLEAN.replace("1,3,2\n", "1,2\n")).warnings[0]


THREE = {
    "Expert Ranking": [[1, 2]],
    "Attribute Ranking": [[1, 2], [2, 1]],
    "Alternative Ranking": [[2, 1], [1, 2], [3, 3], [3, 1], [1, 3], [2, 2]],
}


def test_ranks_merged_down_a_whole_row_are_ties():
    def merge(book):
        for cells in ("A1:A2", "B1:B2"):
            book["Alternative Ranking"].merge_cells(cells)

    study = read(workbook(THREE, merge), "a.xlsx").study
    assert study.expert("E1").alternative_ranks["C1"] == {"A1": 2, "A2": 2, "A3": 3}


def test_a_messy_three_sheet_workbook():
    lower = THREE["Alternative Ranking"]
    messy = {
        " expert ranking": [[1], ["2"]],
        "ATTRIBUTE RANKING": [["Panel 1"], [None, 1, 2.0], [None, 2, 1]],
        "Alternative Ranking": [*lower[:3], [], *lower[3:]],
        "Notes": [["x"]],
    }
    found = read(workbook(messy), "a.xlsx")
    assert found.study == read(workbook(THREE), "a.xlsx").study
    assert found.study.expert("E2").alternative_ranks["C1"] == {"A1": 3, "A2": 1, "A3": 2}
    assert found.warnings == ('These sheets were passed over: "Notes".',)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"Alternative Ranking": THREE["Alternative Ranking"][:5]}, "do not divide into equal blocks"),
        ({"Attribute Ranking": [[1, 2]]}, "has 1 row of ranks, but Expert Ranking has 2 experts"),
        ({"Attribute Ranking": [[1, "b"], [1, 2]]}, 'row 1, column B: the rank that "E1" gives "C2"'),
        ({"Attribute Ranking": [["x", "x"], [1, 2]]}, "row 1, column A"),
        ({"Expert Ranking": []}, "holds no ranks"),
    ],
)
def test_a_three_sheet_workbook_that_does_not_add_up(change, expected):
    assert expected in refusal(workbook(THREE | change))


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (b"", "empty"),
        (json.dumps(small_data())[:-20], "not valid JSON at line 1"),
        (json.dumps(small_data()).replace('"North": 2', '"North": 2, "North": 1'), '"North" twice'),
        (json.dumps(small_data()).replace('"rank": 1', '"rank": ' + "9" * 5000), "finite"),
        ("[" * 100_000, "nested too deeply"),
        (workbook(THREE)[:900], "damaged"),
        (b"\xd0\xcf\x11\xe0 old", ".xls"),
        (bytes(range(256)), "not valid JSON"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_a_broken_file(data, expected):
    assert expected in refusal(data, "study.json")


def zip_bomb():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * (51 * 2**20))
    return out.getvalue()


HEAD = "Expert,Expert rank,Attribute,Attribute rank,"
TOO_LARGE = {
    "2000": lambda: HEAD + "a,b\n" + "".join(f"E{n},1,C,1,1,2\n" for n in range(200_000)),
    "50.": lambda: HEAD + "a,b\n" + "".join(f"E,1,C{n},1,1,2\n" for n in range(200_000)),
    "200.": lambda: HEAD + ",".join(f"A{n}" for n in range(5000)) + "\n",
    "200 alternatives": lambda: HEAD + "a," * 2_000_000,
    "characters; the limit is 200": lambda: HEAD + "a,b\n" + "E" * 201 + ",1,C,1,1,2\n",
    "50 MB": zip_bomb,
    "1,000,000": lambda: '{"experts": [' + "{}," * 1_500_000 + "{}]}",
}


@pytest.mark.parametrize("limit", TOO_LARGE)
def test_a_limit_is_named_and_refused_in_little_memory(limit):
    data = TOO_LARGE[limit]()
    data = data.encode() if isinstance(data, str) else data
    tracemalloc.start()
    try:
        message, peak = (
            refusal(data, "a.json" if data.startswith(b"{") else "a.csv"),
            tracemalloc.get_traced_memory()[1],
        )
    finally:
        tracemalloc.stop()
    assert limit in message
    assert peak < 2 * len(data) + 10 * 2**20
