"""What an expert's pages say and offer. This needs no browser."""

import json
import re
from dataclasses import replace

import pytest
from streamlit.proto.SelectWidgetFilterMode_pb2 import SelectWidgetFilterMode

from opapr_core import next_question
from opapr_core.bayes.recommendation import recommend
from opapr_core.report.renderers.short_names import clipped
from opapr_core.study import Question, SolverError, Study
from opapr_core.study.editing import edits
from opapr_core.study.tradeoffs import Swing, TradeOff
from opapr_core.ui.expert import conflict_warning, question_state
from opapr_core.ui.expert.name_box import told_apart
from tests.cases import grouped_study, laptop_study, small_study
from tests.expert.studies import PRICE_OR_KEYBOARD, all_measured, buttons, one_list, page_text, press, unranked, words
from tests.panels import relisted

BOUND = {"kind": "bound", "x": 1, "relation": ">=", "amount": 0.4}


def test_the_welcome_lists_only_the_steps_that_are_left(page):
    whole = page_text(page(unranked(), "Finance", "rank"))
    assert "Put 2 things in order" in whole
    assert "options in order on each of 2 things" in whole
    assert "up to 10 times" in whole
    assert "about 5 minutes" in whole  # 92 s for three lists and 150 s for ten questions, rounded up

    imported = page_text(page(small_study(), "Finance"))
    assert "Your rankings are in" in imported
    assert "in order" not in imported
    assert "about 3 minutes" in imported

    assert "options" not in page_text(page(all_measured(), "Me", "rank"))
    assert "gamble" not in page_text(page(one_list(), "Finance", "rank"))


def test_who_gets_no_welcome(page):
    assert "What matters most" in page_text(page(unranked(), "Finance", "rank", as_analyst=True))
    assert "Start" not in buttons(page(small_study(), "Logistics"))
    assert "That is all" in page_text(page(small_study().with_elicitation(questions=0), "Finance"))


@pytest.mark.parametrize(
    ("module", "function"), [(question_state, "next_question"), (conflict_warning, "find_conflicts")]
)
def test_a_statement_can_be_removed_when_the_engine_fails(page, analyst, monkeypatch, module, function):
    def fail(*_):
        raise SolverError("The solver gave up.")

    monkeypatch.setattr(module, function, fail)
    app = page(small_study().with_statement("Logistics", "Speed", BOUND), "Logistics")
    assert "The solver gave up" in page_text(app)
    press(app, "Remove")
    assert not analyst.open(analyst.listing()[0].id).study.expert("Logistics").statements


def with_first_answer_set_aside(study, expert):
    return edits.set_aside_responses(study, study.responses(expert)[:1], "A test")


def test_restore_is_offered_only_where_it_can_work(page):
    study = with_first_answer_set_aside(small_study(), "Logistics")
    assert "Restore" in buttons(page(study, "Logistics", as_analyst=True, **{"set aside": True}))
    app = page(relisted(study, alternatives=["River", "Metro"])[0], "Logistics", as_analyst=True, **{"set aside": True})
    assert "is gone" in page_text(app)
    assert not [label for label in buttons(app) if "Restore" in label]


def test_the_last_page_claims_nothing_of_the_result_and_offers_no_false_undo(page):
    study = small_study().with_elicitation(strategy="focused")
    app = page(study.with_expert("Logistics", finished=True), "Logistics")
    assert "Everything is saved" in page_text(app)
    assert not [name for name in study.alternative_names if name in page_text(app).partition("Your answers")[0]]
    assert "Undo last answer" in buttons(app)
    assert "Undo last answer" not in buttons(page(study.with_expert("Finance", finished=True), "Finance"))


def stored_expert(analyst):
    return analyst.open(analyst.listing()[0].id).study.experts[0]


def laptop_after_both_kinds():
    study = laptop_study().with_elicitation(questions=0).with_answer("Me", PRICE_OR_KEYBOARD, "first")
    return study.with_answer("Me", Question("Price", 1, 2, 4, 0.9), "gamble")


def test_the_review_has_both_kinds_in_the_order_given_and_changes_either(page, analyst):
    app = page(laptop_after_both_kinds(), "Me")
    assert (
        "1. You chose: A A: Price €950 with Keyboard like Damson's B: Price €1,240 with Keyboard like Birch's "
        "2. Price · You chose: B A: €1,240 for certain B: a 90% chance of €950 (otherwise €1,850)"
    ) in page_text(app)
    assert not re.search(r"\bMe\b", page_text(app))
    for number, button in ((1, "b"), (2, "same")):
        app.selectbox[0].select(number).run().button(key=f"change {button}").click().run()
    person = stored_expert(analyst)
    assert (person.tradeoffs[0].choice, person.answers["Price"][0].choice) == ("second", "same")


@pytest.mark.parametrize("button", ["Restore", "Restore all that still fit"])
def test_a_tradeoff_that_was_set_aside_is_listed_and_restored(page, analyst, button):
    study = with_first_answer_set_aside(laptop_after_both_kinds(), "Me")
    app = page(study, "Me", **{"set aside": True})
    assert "over Price €1,240 with Keyboard like Birch's. A test." in page_text(app)
    app.session_state["set aside"] = True
    press(app, button)
    assert stored_expert(analyst).tradeoffs == laptop_after_both_kinds().experts[0].tradeoffs


def test_a_tradeoff_whose_options_have_swapped_places_cannot_be_restored(page):
    swapped = {"Damson": 1, "Aster": 2, "Birch": 3, "Cedar": 4}
    study, _ = edits.rank_alternatives(laptop_after_both_kinds(), "Me", "Keyboard", swapped)
    app = page(study, "Me", **{"set aside": True})
    assert "cannot be restored" in page_text(app)
    assert not [label for label in buttons(app) if "Restore" in label]


def test_without_tradeoffs_the_last_page_names_the_top_of_their_own_ranking(page):
    def last_page(study):
        return page_text(page(study.with_elicitation(questions=0), study.expert_names[-1]))

    assert "What mattered most to you You put Cost first." in last_page(small_study())
    ranks = {"group_ranks": {"Money": 2, "Use": 1, "Looks": 3}}
    ranks["attribute_ranks"] = {"Price": 1, "Upkeep": 2, "Range": 2, "Load": 1, "Looks": 1}
    study = grouped_study()
    assert "You put Load first." in last_page(study.with_expert(study.expert_names[-1], **ranks))
    risks = edits.rank_alternatives(one_list(3), "Legal", "Overall", {"Risk C": 1, "Risk B": 1, "Risk A": 2})[0]
    assert "You put Risk B and Risk C first." in last_page(edits.submit(risks, "Legal"))


def test_after_tradeoffs_the_last_page_shows_their_own_importance_and_nobody_elses(page):
    study = small_study().with_elicitation(questions=0)
    for _ in range(6):  # Finance ranked Cost first, but gives up most of it for a small gain in Speed
        study = study.with_answer("Finance", TradeOff(Swing("Cost", 1, 3), Swing("Speed", 2, 3)), "second")
    app, own = page(study, "Finance"), recommend(study.with_only(study.expert("Finance"))).importance
    assert "By your ranking and your choices, Speed counted most." in page_text(app)
    figure = next(json.loads(part.proto.json) for part in app.get("bidi_component") if "priorities" in part.proto.id)
    names = [label["text"] for label in figure["layout"]["annotations"]]
    assert dict(zip(names, figure["traces"][0]["x"], strict=True)) == pytest.approx(own)
    assert f"Speed {own['Speed']:.0%} Cost {own['Cost']:.0%}" in words(figure["table"])


def test_a_files_tradeoff_on_a_skipped_attribute_is_left_out_of_the_review(page):
    data = laptop_after_both_kinds().to_dict()
    del data["experts"][0]["attribute_ranks"]["Keyboard"]
    shown = page_text(page(Study.from_dict(data), "Me"))
    assert "1. Price · You chose: B" in shown
    assert "Keyboard" not in shown


def test_a_statements_boxes_speak_and_read_the_experts_language(page):
    app = page(replace(small_study(), language="es"), "Logistics", statements=True)
    assert not app.number_input
    assert {box.proto.filter_mode for box in app.selectbox} == {SelectWidgetFilterMode.FILTER_MODE_NONE}
    assert app.text_input(key="factor").value == "1,2"
    for typed, said in (("1,5", "al menos 1,5 veces"), ("۲", "al menos 2 veces"), ("5000", "entre 0 y 1000")):
        app.session_state["statements"] = True
        assert said in page_text(app.text_input(key="factor").set_value(typed).run())
    assert "Añadir" not in buttons(app)


@pytest.mark.parametrize(("choice", "said"), [("gamble", "takes a gamble"), ("same", "as highly as the sure thing")])
def test_a_failed_check_is_described_by_the_answer_that_was_given(page, choice, said):
    study = small_study().with_elicitation(questions=0, checks=1)
    shown = page_text(page(study.with_answer("Finance", next_question(study, "Finance"), choice), "Finance"))
    assert said in shown
    assert ("takes a gamble" in shown) == (choice == "gamble")


def test_long_names_that_differ_at_the_end_start_differently_in_a_statements_boxes(page):
    depots = {name: f"Regional distribution and storage centre, {name}" for name in ("North", "River", "Metro")}
    text = json.dumps(small_study().to_dict())
    for name, depot in depots.items():
        text = text.replace(name, depot)
    app = page(Study.from_dict(json.loads(text)), "Logistics", statements=True)
    options = next(box.options for box in app.selectbox if box.label == "This one")
    assert options[:3] == ["Regional… River", "Regional… North", "Regional… Metro"]


@pytest.mark.parametrize(
    "names",
    [
        [
            f"{side} regional distribution centre {number}"
            for side in ("Upper Eastern A", "Upper Eastern B")
            for number in "12"
        ],
        ["华东地区综合物流配送与仓储服务中心一号", "华东地区综合物流配送与仓储服务中心二号"],
        ["Regional distribution centre", "Regional distribution centre 2"],
    ],
)
def test_other_long_names_are_told_apart_by_their_first_letters(names):
    starts = {clipped(form, 26) for form in told_apart(dict(enumerate(names))).values()}
    assert len(starts) == len(names)


def test_a_number_that_arrives_with_the_press_is_the_one_that_is_added(page, analyst):
    app = page(small_study(), "Logistics", statements=True)
    app.session_state["statements"] = True
    app.text_input(key="factor").set_value("1.7")
    press(app, "Add this")
    assert [statement.factor for statement in stored_expert(analyst).statements["Speed"]] == [1.7]
