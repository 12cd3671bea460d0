"""Files that hold more than one thing: working spreadsheets and mixed surveys. All data is made up."""

import csv
import io
import random
import warnings

import pytest

from opapr_core import StudyError, load_study, solve
from opapr_core.formats.choices import Choices, DirectionError, PickError
from opapr_core.formats.files import read_path, read_study
from opapr_core.formats.layouts import recognise
from opapr_core.formats.readers.book import open_book
from opapr_core.formats.readers.sheets import CellRange
from tests.cases import case_path
from tests.files import layouts
from tests.files.test_layouts import random_study, rankings
from tests.files.test_reading import workbook

VANS = ("Kite", "Lark", "Wren")
DIRECTIONS = {"lower": "Price", "higher": ["Range", "Load"]}


def untidy(name, **choices):
    return read_path(case_path(f"untidy/{name}"), **choices)


def leader(found):
    return solve(found.study).alternatives.idxmax()


def read(text, **choices):
    return read_study(text.encode() if isinstance(text, str) else text, "a.csv", Choices(**choices))


def refusal(text, **choices):
    with pytest.raises(StudyError) as caught:
        read(text, **choices)
    return caught.value


def facts(study):
    return {attribute.name: (attribute.better, dict(attribute.values)) for attribute in study.attributes}


def test_a_table_is_read_and_its_working_can_be_picked():
    found = untidy("working-below.csv")
    assert facts(found.study)["Price"] == ("lower", {"Kite": 31000, "Lark": 36000, "Wren": 28000})
    assert 'A7:D11 (part 2, starting "Normalised")' in found.notes[0] and "--pick" in found.notes[-1]
    with warnings.catch_warnings(action="ignore"):
        second = load_study(case_path("untidy/working-below.csv"), pick=2, scores=True)
    assert second.attribute("Price").values == {"Kite": 0.903, "Lark": 0.778, "Wren": 1}


@pytest.mark.parametrize(("name", "choices"), [("weights-beside.csv", DIRECTIONS), ("weights-above.csv", {})])
def test_weights_beside_or_above_belong_to_the_table(name, choices):
    study = untidy(name, **choices).study
    assert study.alternative_names == VANS
    assert study.experts[0].attribute_ranks == {"Price": 1, "Range": 2, "Load": 3}
    assert [attribute.better for attribute in study.attributes] == ["lower", "higher", "higher"]


def test_alternatives_may_be_numbers():
    with pytest.raises(DirectionError) as caught:
        untidy("numbered-alternatives.csv")
    assert len(caught.value.problems) == 1 and "--ranks" not in str(caught.value)
    study = untidy("numbered-alternatives.csv", lower=["cost", "Months"], higher="Life").study
    assert (study.alternative_names, study.attribute_names) == (("1", "2", "3", "4"), ("Cost", "Months", "Life"))
    assert read("Sl,Van,Cost,Life\n1,Kite,820,30\n2,Lark,760,25", scores=True).study.attribute_names == ("Cost", "Life")


def test_a_result_is_no_attribute():
    found = untidy("result-column.csv", **DIRECTIONS)
    assert found.study.attribute_names == ("Price", "Range", "Load")
    assert '"Topsis Score" was left out' in found.notes[0]
    rows = "\nKite,31,0.52,2\nLark,36,0.66,1\nWren,28,0.34,3"
    assert read("Auto,Preis,Ci,Rang" + rows, scores=True).study.attribute_names == ("Preis",)
    assert len(read("Van,Price,Safety score,Seats" + rows, scores=True).study.attributes) == 3


def test_grades_wait_to_be_ranked():
    study = untidy("text-grades.csv").study
    comfort = study.attribute("Comfort")
    assert (comfort.measured, comfort.notes) == (False, {"Kite": "Good", "Lark": "Poor", "Wren": "Excellent"})
    assert study.outstanding == study.expert_names
    study = read("Van,Preis,Lärm,Farbe\nKite,31,hoch,Rot\nLark,36,niedrig,Blau", scores=True).study
    assert (study.attribute_names, study.attribute("Lärm").notes["Lark"]) == (("Preis", "Lärm"), "niedrig")


@pytest.mark.parametrize(
    "text",
    [
        None,
        ",Preis,Last,Weite\nPreis,1,2,3\nLast,1/2,1,2\nWeite,1/3,1/2,1",
        "AHP,A,B,C,Priority\nA,1,3,5,0.65\nB,,1,2,0.23\nC,,,1,0.12\n\nCriterion,Weight\nA,0.65\nB,0.23\nC,0.12",
    ],
)
@pytest.mark.parametrize("scores", [None, True])
def test_a_pairwise_matrix_is_refused_by_name(text, scores):
    error = refusal(text or case_path("untidy/pairwise.csv").read_text(), scores=scores)
    assert "pairwise comparison matrix" in str(error) and "--scores" not in str(error)


def test_ratings_raise_a_doubt():
    assert "look like scores" in untidy("panel-ratings.csv").study.doubts[0]
    told = untidy("panel-ratings.csv", scores=True)
    assert (leader(told), told.study.doubts) == ("Flood", ())
    header = "Expert,A,B,C,D,E\n"
    assert read(header + "Ann,1,1,3,3,4\nBo,1,2,2,2,4").study.doubts
    assert not read(header + "Ann,1,2,2,3,4\nBo,1,2,2,4,5\nCy,1,3,3,4,5\nDi,1,2.5,2.5,4,5").study.doubts


@pytest.mark.parametrize(
    ("name", "choices", "first", "people", "items"),
    [
        ("tick-boxes.csv", {}, "Safety", 4, 3),
        ("tick-boxes-same-items.csv", {}, "Coast", 4, 3),
        ("qualtrics-2016.csv", {}, "Loft", 3, 3),
        ("two-questions.csv", {"pick": 2}, "Pie", 2, 3),
        ("place-columns.csv", {}, "Fern", 3, 4),
        ("empty-places.csv", {}, "Elm", 4, 3),
    ],
)
def test_a_survey_gives_its_one_ranking(name, choices, first, people, items):
    found = untidy(name, **choices)
    study = found.study
    assert (leader(found), len(study.experts), study.size, study.is_one_list) == (first, people, items, True)
    assert not study.doubts


def test_a_question_is_named_as_a_message_prints_it():
    with pytest.raises(PickError) as caught:
        untidy("two-questions.csv")
    venues = str(caught.value).split('"')[1]
    assert leader(untidy("two-questions.csv", ignore=venues)) == "Pie"
    assert leader(untidy("two-questions.csv", ignore=venues[:57] + "...")) == "Pie"
    with pytest.raises(PickError, match="no part 3"):
        untidy("two-questions.csv", pick=3)


def survey(header, *rows):
    return "\n".join([f"Zeit,{header}", *(f"{layouts.STAMP},{row}" for row in rows)])


@pytest.mark.parametrize(
    "ticks",
    [("1,,1", "1,1,", ",1,"), ("Ja,Nein,Ja", "Ja,Ja,Nein", "Nein,Ja,Ja"), ("1,,3", "1,2,", ",2,3"), ("A,,C",) * 3],
)
def test_ticks_are_no_ranking_however_they_are_written(ticks):
    header = "Besucht [A],Besucht [B],Besucht [C]"
    rows = [f"{own},{ranks}" for own, ranks in zip(ticks, ("3,2,1", "2,3,1", "3,1,2"), strict=True)]
    study = read(survey(header + ",Ordne [A],Ordne [B],Ordne [C]", *rows)).study
    assert study.experts[0].alternative_ranks == {"Overall": {"A": 3, "B": 2, "C": 1}}
    assert "no ranking question" in str(refusal(survey(header, *ticks)))


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        *(("Order", [f"B{mark}A{mark}C", f"A{mark}B{mark}C"]) for mark in (";", " > ", "→", " -> ")),
        ("Order", ["B > A > C", "A > B", "C"]),
        ("Jardin 1er choix,Jardin 2e choix,Jardin 3e choix", ["B,A,C", "A,aucun,aucun"]),
        ("Third choice of site,Second choice of site,First choice of site", ["C,A,B", "xx,xx,A"]),
        ("Vote [1 point],Vote [2 points],Vote [3 points]", ["C,A,B", "B,C,A"]),
    ],
)
def test_places_in_other_words(header, rows):
    study = read(survey(header, *rows)).study
    assert (study.ranking("Respondent 1", "Overall"), study.size) == ({"B": 1, "A": 2, "C": 3}, 3)


def test_dropping_most_responses_is_a_doubt():
    rows = ["Ann,1,2", "Ann,2,1", "Bo,,", "Cy,,", "Di,2,1"]
    assert "only 2 of 5 count" in read(survey("Name,Rank [A],Rank [B]", *rows)).study.doubts[0]
    assert not read(survey("Name,Rank [A],Rank [B]", *rows[1:])).study.doubts


def test_a_wrong_layout_gets_one_message():
    rows = "".join(f"Ann,1,C{n},{n + 1},x,y,z\n" for n in range(8))
    (message,) = refusal("Expert,Expert rank,Attribute,Attribute rank,A,B,C\n" + rows).problems
    assert message.startswith("Row 2, column E") and "The same goes for F2, G2" in message


NAMES = [
    "Kite",
    "Lark",
    "Wren",
    "Möwe",
    "Çınar",
    "Ωμέγα",
    "北方",
    "Río Alto",
    "Oak 2",
    "مرسى",
    "Север",
    "Elm",
    "Yew",
    "Ash",
]
HEADINGS = [
    "Price",
    "Reichweite",
    "Coût",
    "载重",
    "Надёжность",
    "Hız",
    "Fit",
    "Peso neto",
    "Life",
    "Noise",
    "Width",
    "Grip",
]


def random_matrix(draw, names, headings):
    values = {heading: dict(zip(names, draw.sample(range(20, 9000), len(names)), strict=True)) for heading in headings}
    better = {heading: draw.choice(["higher", "lower"]) for heading in headings}
    rows = [[name, *(values[heading][name] for heading in headings)] for name in names]
    return [[draw.choice(["Van", "", "Modèle"]), *headings], *rows], {h: (better[h], values[h]) for h in headings}


def directions_of(draw, expected):
    words = draw.choice([("max", "min"), ("benefit", "cost"), ("Nutzen", "Kosten"), ("+", "-")])
    return [words[better == "lower"] for better, _ in expected.values()]


def transposed(rows):
    return [list(row) for row in zip(*rows, strict=True)]


def remarks(draw):
    return draw.choice(
        [[["Checked in May"]], [["Author", "Ana"], ["Date", "2026-03-01"]], [["Budget", 40000], ["Rate", 0.05]]]
    )


def scattered(draw, blocks):
    """A sheet on which each block stands below or beside the earlier ones, as a CSV file or a workbook."""
    cells, top, left, places = {}, draw.randint(0, 3), draw.randint(0, 2), []
    for block in blocks:
        cells |= {(top + r, left + c): cell for r, row in enumerate(block) for c, cell in enumerate(row) if cell != ""}
        places.append((top, left))
        bottom, right = (max(place[axis] for place in cells) for axis in (0, 1))
        if draw.random() < 0.5:
            top, left = bottom + draw.randint(2, 4), draw.randint(0, 3)
        else:
            top, left = top + draw.choice([0, 0, 1, 3]), right + draw.randint(2, 3)
    rows = [[cells.get((r, c)) for c in range(right + 1)] for r in range(bottom + 1)]
    if draw.random() < 0.1:
        return workbook({"Sheet1": rows}), places
    out = io.StringIO()
    csv.writer(out).writerows(rows)
    return out.getvalue(), places


def test_a_matrix_is_found_among_its_weights_working_and_remarks():
    for seed in range(80):
        draw = random.Random(seed)
        names, headings = draw.sample(NAMES, draw.randint(3, 7)), draw.sample(HEADINGS, draw.randint(2, 6))
        table, expected = random_matrix(draw, names, headings)
        shares = [[name, *(round(cell / 9000, 3) for cell in cells)] for name, *cells in table[1:]]
        working = [[draw.choice(["Normalised", "Schritt 2", "表 2"])], table[0], *shares][draw.randint(0, 1) :]
        weights = draw.sample(range(1, 30), len(headings))
        about = [["", *headings], [draw.choice(["Weights", "Gewicht", "权重"]), *weights]]
        (about if draw.random() < 0.5 else table).insert(1, ["Direction", *directions_of(draw, expected)])
        others = [draw.choice([about, transposed(about)]), remarks(draw)]
        blocks = [table, working]
        for block in others:
            blocks.insert(draw.randint(0, len(blocks)), block)
        study = read(scattered(draw, blocks)[0]).study
        assert facts(study) == expected, seed
        order = study.experts[0].attribute_ranks
        assert sorted(order, key=order.get) == sorted(headings, key=lambda h: -weights[headings.index(h)]), seed


def test_unrelated_tables_are_listed_and_each_can_be_picked_or_selected():
    for seed in range(25):
        draw = random.Random(seed)
        names, headings = draw.sample(NAMES, 12), draw.sample(HEADINGS, 10)
        made = [
            random_matrix(draw, names[n::2][: draw.randint(2, 6)], headings[n::2][: draw.randint(2, 5)]) for n in (0, 1)
        ]
        for table, expected in made:
            table.insert(draw.choice([1, len(table)]), ["Direction", *directions_of(draw, expected)])
        data, places = scattered(draw, [made[0][0], remarks(draw), made[1][0]])
        assert isinstance(refusal(data), PickError), seed
        for number, (table, expected), (top, left) in zip((1, 2), made, places[::2], strict=True):
            cells = CellRange(0, top + 1, left, top + len(table), left + len(table[0]) - 1)
            assert facts(read(data, pick=number).study) == facts(read(data, cells=cells).study) == expected, seed


@pytest.mark.parametrize("layout", [layouts.wide_table, layouts.long_table, layouts.google_grid, layouts.qualtrics])
def test_a_panel_is_found_among_remarks_and_across_empty_rows(layout):
    for seed in range(25):
        draw, study = random.Random(seed), random_study(seed)
        (rows,) = layout(study).values()
        rows.insert(draw.randint(len(rows) - len(study.experts) + 1, len(rows)), [])
        blocks = [remarks(draw), rows, remarks(draw)]
        assert rankings(read(scattered(draw, blocks)[0]).study) == rankings(study), seed


def test_experts_on_one_sheet_are_never_taken_for_working():
    text = "\n\n".join(f"{who}\nAttribute,Attribute rank,A,B\nCost,1,1,2\nFit,2,2,1" for who in ("Ann", "Bo"))
    assert "3. 2 tables together" in str(refusal(text))
    assert read(text, pick=3).study.expert_names == ("Ann", "Bo")


def test_rows_worked_out_under_a_table_are_no_alternatives():
    text = "Van,Price,Range\nKite,30,280\nLark,40,340\nWren,20,210\n"
    text += "Sum of squares,2900,238100\n\nNorm,53.85,487.95\nA+,20,340"
    assert read(text, scores=True).study.alternative_names == VANS


def test_a_part_has_its_range():
    book = open_book(case_path("untidy/weights-beside.csv").read_bytes(), "a.csv")
    (part,) = recognise(book, Choices()).found
    assert part.ranges == (CellRange.parse("a1:D4"), CellRange.parse("$F$1:$I$2"))
    with pytest.raises(StudyError, match="not a range"):
        CellRange.parse("A1")


@pytest.mark.parametrize(
    "text",
    [
        "Price,Range,Van\nmin,max,direction\n31,280,Kite\n36,340,Lark",
        "Van,Price,Range,Remarks\ndirection,min,max,checked\nKite,31,280,checked\nLark,36,340,checked",
        ",NB ,B \nVan,Price,Range\nKite,31,280\nLark,36,340",
        "Van,,Price,,Range\ndirection,,min,,max\n,,,,\nKite,,31,,280\nLark,,36,,340",
    ],
)
def test_a_matrix_as_it_may_be_typed(text):
    expected = {"Price": ("lower", {"Kite": 31, "Lark": 36}), "Range": ("higher", {"Kite": 280, "Lark": 340})}
    assert facts(read(text).study) == expected


def test_free_text_at_the_end_of_a_question_is_no_item():
    text = "ID,Rank the trails,,,\n,Ridge,Marsh,Coast,Other\n1,3,2,1,The moor\n2,2,3,1,"
    assert read(text).study.alternative_names == ("Ridge", "Marsh", "Coast")


def test_a_response_is_never_taken_for_the_header():
    assert "not recognised" in str(refusal("9001,Ridge,3,2,1\n9002,Marsh,2,3,1\n9003,Coast,2,3,1"))


@pytest.mark.parametrize("layout", [layouts.wide_table, layouts.long_table, layouts.qualtrics, layouts.surveymonkey])
def test_an_empty_row_and_an_empty_column_do_not_split_a_panel(layout):
    for seed in range(20):
        draw, study = random.Random(seed), random_study(seed)
        (rows,) = layout(study).values()
        column = draw.randrange(1, len(rows[0]))
        rows = [[*row[:column], "", *row[column:]] for row in rows]
        rows.insert(draw.randrange(1, len(rows)), [])
        assert rankings(read(scattered(draw, [rows])[0]).study) == rankings(study), seed
