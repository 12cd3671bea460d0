"""The question plans, and the counts that Set up promises."""

import pytest

from opapr_core.questions.sequence import next_question
from opapr_core.study import Study
from opapr_core.study.editing.revision import revise
from opapr_core.ui.analyst.importing.preview import as_a_new_study
from opapr_core.ui.analyst.setup import plans
from opapr_core.ui.analyst.setup.draft import as_typed, blank_draft
from opapr_core.ui.analyst.setup.parsing import checked_outline
from tests.cases import grouped_list_study, small_study
from tests.setup.drafts import TABLE, directed, made, one_list, opened, pasted


def on_plan(draft, plan):
    draft.questions |= as_typed(plan.settings)
    return draft


def test_the_plans_for_a_choice():
    draft = directed(pasted(TABLE), "lower", "higher")
    assert made(draft) == made(on_plan(draft, plans.FOR_A_CHOICE[0]))
    settings = {plan.label: made(on_plan(draft, plan)).elicitation for plan in plans.FOR_A_CHOICE}
    assert {label: (s.strategy, s.questions, s.adaptive, s.tradeoffs) for label, s in settings.items()} == {
        "Balanced": ("random", 2, 0, 12),
        "Fastest to the winner": ("random", 0, 0, 20),
        "As in the paper": ("paper", 5, 0, 0),
        "No questions": ("random", 0, 0, 0),
    }


def test_one_list_is_classic_until_lotteries_are_turned_on():
    none, lotteries, _ = plans.FOR_ONE_LIST
    study = made(pasted("Flood\nFire\nFraud", one_list(), "name"))
    assert (study.is_one_list, study.model.method) == (True, "classic")
    asking = revise(study, checked_outline(on_plan(opened(study), lotteries)))[0]
    assert asking.model.method == "robust"
    assert revise(asking, checked_outline(on_plan(opened(asking), none))) == (study, [])


def test_each_plan_says_how_long_it_is():
    lengths = plans.lengths(pasted(TABLE))
    assert (lengths["paper"], lengths["none"]) == ("15 questions.", "")
    assert plans.lengths(pasted(TABLE + "Dahlia\t1.800 €\t14\t\nElm\t700 €\t6\t\n"))["default"].endswith("at most 18.")
    assert plans.lengths(blank_draft()) == {}


@pytest.mark.parametrize(
    ("who", "early_stop"), [("named", " Fewer once all have ranked, if the winner is clear."), ("link", "")]
)
def test_a_group_is_promised_what_its_first_expert_gets(who, early_stop):
    draft = directed(pasted(TABLE + "Dahlia\t1.800 €\t14\t\nElm\t700 €\t6\t\n"), "lower", "higher")
    pasted("Ana\nBo", draft, "name", list="experts").who_decides = "named"
    data = made(draft).to_dict()
    data["experts"][0] |= {
        "submitted": True,
        "attribute_ranks": {"Price": 1, "Battery": 2, "Keys": 3},
        "alternative_ranks": {"Keys": {"Aster": 1, "Birch": 2, "Cedar": 3, "Dahlia": 4, "Elm": 5}},
    }
    study, count = Study.from_dict(data), 0
    while question := next_question(study, "Ana"):
        study, count = study.with_answer("Ana", question, "same"), count + 1
    draft.who_decides = who
    assert plans.lengths(draft)["default"] == f"About {count} questions for each expert.{early_stop}"


def test_three_alternatives_are_promised_fewer_than_there_is_room_for():
    draft = pasted(TABLE)
    draft.who_decides = "link"
    assert plans.lengths(draft)["fastest"] == "About 8 questions for each expert, and at most 9."


def test_a_study_from_a_table_starts_as_one_from_set_up_would():
    choice, grouped_list = as_a_new_study(small_study()), as_a_new_study(grouped_list_study())
    assert (choice.language, choice.elicitation.tradeoffs) == ("auto", 12)
    assert (grouped_list.elicitation.questions, grouped_list.elicitation.tradeoffs) == (0, 0)
