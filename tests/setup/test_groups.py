"""Groups in Set up: pasted, typed and edited."""

import pytest

from opapr_core.questions.sequence import about_how_many
from opapr_core.study import StudyError
from opapr_core.study.editing.revision import revise
from opapr_core.study.settings import QUESTION_PLANS
from opapr_core.ui.analyst.setup.draft import DraftRow, as_typed
from opapr_core.ui.analyst.setup.parsing import checked_outline
from opapr_core.ui.analyst.setup.pasting import Paste, apply_paste
from tests.cases import grouped_list_study, grouped_study
from tests.setup.drafts import TABLE, directed, made, names, one_list, opened, pasted, problems

GROUPS = {"Cost": ("Price", "Credit"), "People": ("Skills", "Habit", "Trust")}
EVERY_ROW = "Cost\tPrice\nCost\tCredit\nPeople\tSkills\nPeople\tHabit\nPeople\tTrust"


def named(rows, name):
    return next(row for row in rows if row.name == name)


@pytest.mark.parametrize("into", ["alternatives", "item_groups"])
@pytest.mark.parametrize(
    "text",
    [
        EVERY_ROW,
        "Group\tBarrier\nCost\tPrice\n\tCredit\nPeople\tSkills\n\tHabit\n\tTrust",
        "1. Cost\n   - Price\n   - Credit\n2. People\n   - Skills\n   - Habit\n   - Trust",
    ],
)
def test_a_pasted_list_brings_its_groups(text, into):
    draft = one_list()
    report = apply_paste(draft, Paste(text=text, into="name", list=into))
    assert report.lines[0] == "Read 5 items in 2 groups."
    assert made(draft).groups == GROUPS


def test_a_list_in_groups_has_no_lotteries_whatever_plan_was_chosen():
    draft = one_list()
    draft.questions |= as_typed(QUESTION_PLANS["paper"])
    study = made(pasted(EVERY_ROW, draft, "name"))
    assert (about_how_many(study), study.model.method) == ((0, 0), "classic")


def test_a_table_of_facts_brings_its_row_of_groups():
    text = "\tMoney\t\tUse\t\nVan\tPrice\tUpkeep\tRange\tLoad\nKite\t9\t2\t300\t5\nLark\t8\t3\t250\t6"
    for place in ({}, {"into": "name"}):
        study = made(directed(pasted(text, **place), "lower", "lower", "higher", "higher"))
        assert study.groups == {"Money": ("Price", "Upkeep"), "Use": ("Range", "Load")}
        assert dict(study.attribute("Load").values) == {"Kite": 5, "Lark": 6}


def test_groups_can_be_pasted_over_attributes_that_are_there():
    draft = directed(pasted(TABLE), "lower", "higher")
    study = made(pasted("Money\tPrice\nUse\tBattery\nUse\tKeys", draft, "name", list="attributes"))
    assert study.groups == {"Money": ("Price",), "Use": ("Battery", "Keys")}
    assert (study.size, study.attribute("Price").values["Cedar"]) == (3, 950)


def test_two_columns_that_could_be_either_can_be_read_the_other_way():
    text, draft = "Cost\tPrice\nPeople\tSkills", one_list()
    assert apply_paste(draft, Paste(text=text, into="name")).other_way == "Read the first column as groups"
    assert names(draft.alternatives) == ["Cost", "People"]
    assert made(pasted(text, one_list(), "name", swap=True)).groups == {"Cost": ("Price",), "People": ("Skills",)}


@pytest.mark.parametrize("into", ["name", "table"])
def test_a_list_in_groups_is_never_taken_for_alternatives(into):
    with pytest.raises(StudyError, match="Weigh one list"):
        pasted(EVERY_ROW, into=into)


def test_bad_groups_are_named_together():
    draft = pasted(EVERY_ROW, one_list(), "name")
    draft.item_groups += [DraftRow(name="Law"), DraftRow(name="Habit", id="habit")]
    draft.alternatives += [
        DraftRow(name="Custom", group="habit"),
        DraftRow(name="Trust", group=draft.item_groups[0].id),
    ]
    found = "\n".join(problems(draft))
    assert '"Law" has no members' in found
    assert '"Trust" is in two groups, "People" and "Cost"' in found
    assert 'The group "Habit" has the name of an item that is not in it' in found


@pytest.mark.parametrize(
    ("name", "problem"), [(" ", "The group of Price and Credit has no name."), ("People", "listed more than once")]
)
def test_groups_are_never_dropped_or_merged_silently(name, problem):
    draft = pasted(EVERY_ROW, one_list(), "name")
    draft.item_groups[0].name = name
    assert problem in problems(draft)[0]


def test_renaming_a_group_keeps_its_ranks():
    draft = opened(grouped_list_study())
    named(draft.item_groups, "Cost").name = "Money"
    study, costs = revise(grouped_list_study(), checked_outline(draft))
    assert (costs, study.outstanding) == ([], ())
    assert study.expert("Academy").group_ranks == {"Money": 2, "People": 1, "Rules": 3}


def test_moving_a_member_says_whose_rankings_reopen():
    draft = opened(grouped_study())
    named(draft.attributes, "Load").group = named(draft.attribute_groups, "Money").id
    study, costs = revise(grouped_study(), checked_outline(draft))
    assert study.groups["Money"] == ("Price", "Upkeep", "Load")
    assert "reopens the rankings of Fleet and Finance" in " ".join(costs)


def test_trying_the_other_kind_of_study_leaves_the_groups_behind():
    draft = pasted(EVERY_ROW, one_list(), "name")
    draft.one_list = False
    assert made(pasted("Taste\nSize", draft, "name", list="attributes")).groups == {}
