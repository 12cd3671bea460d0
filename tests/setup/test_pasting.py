"""Pasting tables, blocks and lists into Set up."""

import pytest

from opapr_core.study import StudyError
from opapr_core.study.settings import QUESTION_PLANS
from opapr_core.ui.analyst.setup.draft import blank_draft
from opapr_core.ui.analyst.setup.parsing import parse_draft
from opapr_core.ui.analyst.setup.pasting import Paste, apply_paste, move_cells
from tests.cases import small_study
from tests.setup.drafts import TABLE, directed, made, names, one_list, opened, pasted, problems


def test_a_pasted_table_makes_the_study_once_it_has_its_directions():
    draft = pasted(TABLE)
    assert [line.split(".")[0] for line in problems(draft)] == [
        "Price has values but no direction",
        "Battery has values but no direction",
    ]
    study = made(directed(draft, "lower", "higher"))
    price, battery, keys = study.attributes
    assert (dict(price.values), price.unit) == ({"Aster": 1240.5, "Birch": 1330, "Cedar": 950}, "€")
    assert (dict(battery.values), battery.unit) == ({"Aster": 11, "Birch": 8.5}, "h")
    assert (dict(keys.notes), keys.measured) == ({"Aster": "Shallow", "Birch": "Firm"}, False)
    assert study.expert_names == ("Organiser",)
    assert study == study.with_elicitation(**QUESTION_PLANS["default"])
    assert parse_draft(draft).columns[draft.attributes[0].id].defaults["useless"] == "€1,520"


@pytest.mark.parametrize(
    "text",
    [
        "\tPrice (€)\tLife\nDirection\tmin\tmax\nA\t5\t1\nB\t6\t2\nAverage\t5.5\t1.5",
        "Price [lower]\tLife ↑\nA\t€5\t1\nB\t€6\t2",
        "x,Price (€) (min),Life (max)\r\nweight,0.4,0.6\r\nA,5,1\r\nB,6,2\r\n",
        "x;Price;Life;Total\nUnit;€;;\nA;5,0;1;6\nB;6,0;2;8\n;-1;1;",
        "| x | Price | Life |\n|---|--:|---|\n| Better | lower | higher |\n| A | €5 | 1 |\n| B | €6 | 2 |",
        "Criterion\tA\tB\tBetter\nPrice\t€5\t€6\tlower\nLife\t1\t2\thigher",
    ],
)
def test_tables_come_in_many_shapes(text):
    facts = [(a.name, dict(a.values), a.better, a.unit) for a in made(pasted(text)).attributes]
    assert facts == [("Price", {"A": 5, "B": 6}, "lower", "€"), ("Life", {"A": 1, "B": 2}, "higher", "")]


def test_a_table_on_its_side_is_told_by_its_units_or_by_the_user():
    text = "\tAster\tBirch\nPrice\t€5\t€6\nWeight\t1 kg\t2 kg\nLife\t3 h\t4 h"
    assert names(pasted(text).attributes) == ["Price", "Weight", "Life"]
    assert names(pasted("\tA\tB\nPrice\t5\t6", rows=["attribute"]).alternatives) == ["A", "B"]


@pytest.mark.parametrize("text", ["Aster\t5\t6\nBirch\t7\t8", "one line", "x,Price\nA,1,240\nB,950", " \n"])
def test_what_is_no_table_is_refused(text):
    with pytest.raises(StudyError):
        pasted(text)


def test_a_block_lands_at_the_cursor_or_by_its_names():
    draft = directed(pasted(TABLE), "lower", "higher")
    place = {"into": "facts", "row": draft.alternatives[1].id, "column": draft.attributes[1].id}
    pasted('9\t"Two\nlines"\n10\t13" wide\n', draft, **place)
    pasted("Cedar\t7\nAster\t6", draft, **place)
    pasted("Price\n1\n2", draft, **place)
    price, battery, keys = made(draft).attributes
    assert dict(price.values) == {"Aster": 1240.5, "Birch": 1, "Cedar": 2}
    assert dict(battery.values) == {"Aster": 6, "Birch": 9, "Cedar": 7}
    assert dict(keys.notes) == {"Aster": "Shallow", "Birch": "Two lines", "Cedar": '13" wide'}
    with pytest.raises(StudyError, match="3 rows and 1 column, but from this cell there is room for 2"):
        pasted("1\n2\n3", draft, **place)


def test_a_pasted_list_adds_names_and_renames_none():
    draft = opened(small_study())
    pasted("Lake | By boat\nRiver\tBy barge\n\n", draft, "name", row=draft.alternatives[0].id)
    pasted("Legal\t3\nAudit\t4", draft, "name", list="experts")
    pasted("Trust\tReach\tRisk", draft, "name", list="attributes")
    assert [(row.name, row.was, row.detail) for row in draft.alternatives[1:3]] == [
        ("Lake", None, "By boat"),
        ("River", "River", "By barge"),
    ]
    assert [expert.rank for expert in made(draft).experts] == [1, 2, 3, 4]
    assert names(draft.attributes) == ["Speed", "Cost", "Trust", "Reach", "Risk"]


def test_a_pasted_name_finds_its_row_however_it_is_spelt():
    draft = directed(pasted(TABLE), "lower", "higher")
    pasted("x\tprice\naster \t7,5\nCEDAR.\t8", draft)
    assert dict(made(draft).attribute("Price").values) == {"Aster": 7.5, "Birch": 1330, "Cedar": 8}


def test_names_that_differ_only_in_case_keep_their_own_rows():
    draft = pasted("mW\nMW", one_list(), "name")
    pasted("MW\tLarge\nkW\tMiddling", draft, "name")
    assert [(row.name, row.detail) for row in draft.alternatives] == [("mW", ""), ("MW", "Large"), ("kW", "Middling")]


PLANS = "#\tPlan\tPrice\tSeats\tOverall rating\n\t\tEUR\tpeople\tstars\n1\tStarter\t5\t2\t4.4\n2\tPro\t12\t8\t3.9\n"
PLANS += "3\tMax\t25\t20\t4.1"


def test_a_paste_keeps_a_plan_named_max_and_its_units_and_offers_back_the_rest():
    preview = apply_paste(blank_draft(), Paste(text=PLANS, into="table")).preview
    assert preview["found"] == ["3 alternatives: Starter, Pro and Max.", "2 attributes: Price and Seats."]
    (change,) = [offer["change"] for offer in preview["takeBack"] if "Overall rating" in offer["label"]]
    study = made(directed(pasted(PLANS, **change), "lower", "higher", "higher"))
    assert [attribute.fact("Max") for attribute in study.attributes] == ["25 EUR", "20 people", "4.1 stars"]


@pytest.mark.parametrize(
    "cells", [("5 banks", "3 lenders", "2 funds"), ("5 banks", "12", "1,240"), ("5 kg", "3 m", "few")]
)
def test_notes_that_start_with_numbers_block_nothing_once_experts_judge(cells):
    draft = pasted(
        "Site\tPrice\tBackers\n" + "\n".join(f"{n}\t{ord(n)}\t{c}" for n, c in zip("ABC", cells, strict=True)),
        rows=["alternative"],
    )
    was = draft.attributes[1].kind
    move_cells(directed(draft, "lower", "judged").attributes[1], was)
    assert tuple(made(draft).attribute("Backers").notes.values()) == cells
