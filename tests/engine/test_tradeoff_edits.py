"""Trade-offs in a study: saving, checking, changing, setting aside and restoring them."""

import pytest

from opapr_core import Question, Study, StudyError, rank_alternatives, solve
from opapr_core.elicitation.conflicts import restore_all
from opapr_core.study import Swing, TradeOff
from opapr_core.study.editing import edits
from tests.cases import laptop_study, small_study
from tests.panels import relisted

QUESTION = TradeOff(Swing("Price", 2, 4), Swing("Keyboard", 1, 3))
"""€950 or €1,240, against a keyboard like Cedar's or like Aster's."""


@pytest.fixture
def study():
    return laptop_study().with_answer("Me", QUESTION, "first")


def test_the_file_holds_them_in_format_3_and_no_weight_changes(study):
    data = study.to_dict()
    assert (data["format"], laptop_study().to_dict()["format"]) == (3, 2)
    assert data["experts"][0]["tradeoffs"][0]["second"] == {"attribute": "Keyboard", "low": 1, "high": 3}
    assert Study.from_dict(data) == study
    assert solve(study).to_dict() == solve(laptop_study()).to_dict()


@pytest.mark.parametrize(
    ("second", "choice", "words"),
    [
        (Swing("Cost", 1, 3), "sure", "choice must be 'first', 'second', 'same' or 'skip'"),
        (Swing("Speed", 1, 3), "first", 'names "Speed" twice'),
        (Swing("Costs", 2, 3), "first", 'Did you mean "Cost"'),
        (Swing("Cost", 0, 3), "first", "low must be above 0"),
        (Swing("Cost", 1, 3), "first", 'no alternative is on level 1 of "Cost"'),
    ],
)
def test_a_bad_one_is_refused_in_a_call_and_in_a_file(second, choice, words):
    question = TradeOff(Swing("Speed", 1, 2), second)
    with pytest.raises(StudyError, match=words):
        small_study().with_answer("Logistics", question, choice)
    data = small_study().to_dict()
    data["experts"][0]["tradeoffs"] = [{"first": vars(question.first), "second": vars(second), "choice": choice}]
    with pytest.raises(StudyError, match=words):
        Study.from_dict(data)


def test_undo_takes_back_the_latest_of_either_kind(study):
    lottery = study.with_answer("Me", Question("Keyboard", 0, 2, 4, 0.7), "sure")
    both = lottery.with_answer("Me", QUESTION, "same")
    assert edits.undo(both, "Me") == lottery
    assert edits.undo(lottery, "Me") == study
    assert edits.undo(study, "Me") == laptop_study()


def test_changing_an_answer(study):
    assert edits.change_choice(study, *study.responses("Me"), "second") == laptop_study().with_answer(
        "Me", QUESTION, "second"
    )


def test_a_new_ranking_sets_it_aside_until_its_options_are_in_order_again(study):
    swapped = {"Aster": 4, "Birch": 1, "Cedar": 2, "Damson": 3}
    with pytest.raises(StudyError, match="their trade-offs"):
        study.with_expert("Me", alternative_ranks={"Keyboard": swapped})
    later, texts = rank_alternatives(study, "Me", "Keyboard", swapped)
    assert later.tradeoffs("Me") == () and len(texts) == 1 and "€950" in texts[0]
    with pytest.raises(StudyError, match="another order"):
        edits.restore_response(later, *later.responses("Me"))
    back = rank_alternatives(later, "Me", "Keyboard", study.ranking("Me", "Keyboard"))[0]
    assert edits.restore_response(back, *back.responses("Me")) == restore_all(back, "Me") == study


def test_a_new_ranking_sets_it_aside_even_if_its_options_keep_their_order(study):
    later, texts = rank_alternatives(study, "Me", "Keyboard", {"Aster": 1, "Birch": 2, "Cedar": 4, "Damson": 3})
    assert later.tradeoffs("Me") == () and len(texts) == len(later.expert("Me").set_aside_tradeoffs) == 1
    assert restore_all(later, "Me").tradeoffs("Me")[0].second == Swing("Keyboard", 1, 4)


def test_one_that_had_moved_is_restored_too(study):
    cut = study.with_alternative("Cedar", values={"Price": 900})
    later = rank_alternatives(cut, "Me", "Keyboard", {"Aster": 1, "Birch": 2, "Cedar": 4, "Damson": 3})[0]
    (answer,) = restore_all(Study.from_dict(later.to_dict()), "Me").tradeoffs("Me")
    assert (answer.first.levels, answer.second) == ((2, 3.8), Swing("Keyboard", 1, 4))


def test_in_the_app_it_counts_only_while_its_options_keep_their_order(study):
    swapped = edits.save_ranking(study, "Me", "Keyboard", {"Aster": 4, "Birch": 1, "Cedar": 2, "Damson": 3})
    assert swapped.tradeoffs("Me") == () and swapped.responses("Me")[0].reason == "The ranking changed"
    assert edits.stopped_counting(study, swapped, "Me") == list(study.responses("Me"))
    assert edits.save_ranking(swapped, "Me", "Keyboard", study.ranking("Me", "Keyboard")) == study


def test_it_does_not_count_while_an_attribute_is_skipped(study):
    skipping = edits.rank_attributes(study, "Me", {"Battery": 1, "Keyboard": 2})
    assert skipping.tradeoffs("Me") == () and skipping.responses("Me")[0].reason == "The attribute was skipped"
    assert edits.rank_attributes(skipping, "Me", study.expert("Me").attribute_ranks) == study


def test_it_follows_a_renaming_and_goes_with_its_attribute(study):
    renamed, costs = relisted(study, attributes=["Price>Cost", "Battery", "Keyboard"])
    assert costs == [] and renamed.tradeoffs("Me")[0].first == Swing("Cost", 2, 4)
    removed, costs = relisted(study, attributes=["Battery", "Keyboard"])
    assert removed.tradeoffs("Me") == () and costs == ["Removing Price deletes 1 ranking, 1 answer and 4 values on it."]


@pytest.mark.parametrize(
    ("name", "price", "levels"), [("Damson", 1000, (1, 4)), ("Cedar", 900, (2, 3.8)), ("Cedar", 1050, (2, 5))]
)
def test_it_follows_its_values(study, name, price, levels):
    (answer,) = study.with_alternative(name, values={"Price": price}).tradeoffs("Me")
    assert (answer.first.levels, answer.second) == (levels, QUESTION.second)


def test_asking_for_more_turns_them_on_in_an_older_study(study):
    asked = edits.ask_for_tradeoffs(study, ["Me"], 4)
    assert (asked.elicitation.tradeoffs, asked.expert("Me").requested_tradeoffs) == (4, 5)
