from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from opapr_core import Study, cache, next_question
from opapr_core.bayes import joint_sampler
from opapr_core.bayes.recommendation import recommend
from opapr_core.examples.demo import VISITOR, demo_study
from opapr_core.examples.simulation import random_study, true_answer, true_curves, true_importance
from opapr_core.questions import race
from opapr_core.questions.adaptive import can_be_asked_tradeoffs
from opapr_core.questions.sequence import about_how_many, answered, is_told_to_stop, may_get_more, may_have_question
from opapr_core.study.editing.edits import ask_for_tradeoffs
from opapr_core.study.settings import QUESTION_PLANS
from opapr_core.study.tradeoffs import TradeOff
from tests.bayes.draws import made_up, with_random_tradeoffs
from tests.cases import grouped_list_study, grouped_study, laptop_data, small_study
from tests.panels import ragged_study, study_with_facts

UNANIMOUS = {"Cost": [1, 2, 3, 4], "Speed": [1, 3, 4, 2], "Reach": [1, 4, 2, 3]}


def fastest(study, most=20):
    return study.with_elicitation(questions=0, tradeoffs=most)


def answer(study, expert, seed=0):
    """The study once a simulated expert has answered everything, and the questions that they had."""
    rng, asked = np.random.default_rng(seed), []
    curves, importance = true_curves(study, rng)[expert], true_importance(study, expert, rng)
    while question := next_question(study, expert):
        assert may_have_question(study, expert) and answered(study, expert)[0] < answered(study, expert)[1]
        asked.append(question)
        study = study.with_answer(expert, question, true_answer(curves, importance, question))
    return study, asked


@pytest.mark.parametrize(("shares", "winner"), [((0.86, 0.11, 0.03), "A1"), ((0.23, 0.17, 0.6), "A3")])
def test_trade_offs_find_the_winner_under_priorities_that_ranks_do_not_show(shares, winner):
    study = fastest(made_up({"Cost": [1, 4, 3, 2], "Speed": [3, 1, 2, 4], "Reach": [4, 3, 1, 2]}, [1, 2, 3]))
    curves = dict.fromkeys(study.attribute_names, np.arange(5) / 4)
    importance = dict(zip(study.attribute_names, shares, strict=True))
    assert recommend(study).best[winner] < 0.6
    while question := next_question(study, "E1"):
        study = study.with_answer("E1", question, true_answer(curves, importance, question))
    assert recommend(study).leader == winner and recommend(study).as_ranked[winner] > 0.85


def test_the_question_is_about_the_attributes_that_part_the_two_contenders():
    lists = {"Cost": [1, 1, 3, 4], "Speed": [1, 2, 3, 4], "Reach": [2, 1, 4, 3], "Looks": [1, 1, 4, 3]}
    question = next_question(fastest(made_up(lists, [1, 2, 2, 3])), "E1")
    assert {(swing.attribute, swing.levels) for swing in question.swings} == {("Speed", (3, 4)), ("Reach", (3, 4))}


@pytest.mark.parametrize(
    "study",
    [ragged_study(2), study_with_facts(3), ragged_study(1, 2, 8, 30), grouped_study()],
    ids=["ragged", "facts", "long", "groups"],
)
def test_trade_offs_come_last_are_well_formed_and_never_nearly_repeat(study):
    expert = study.expert_names[0]
    study = ask_for_tradeoffs(study.with_elicitation(questions=1, adaptive=1, checks=1, tradeoffs=2), [expert], 6)
    study, asked = answer(study, expert)
    assert [isinstance(question, TradeOff) for question in asked] == [False] * (len(asked) - 6) + [True] * 6
    assert answered(study, expert)[0] == len(asked) and Study.from_dict(study.to_dict()) == study
    places = []
    for question in asked[-6:]:
        held = {swing.attribute: [x for x in study.holders(expert, swing.attribute) if x] for swing in question.swings}
        assert len(held) == 2 and all(swing.low < swing.high for swing in question.swings)
        places.append({s.attribute: np.array([held[s.attribute].index(x) for x in s.levels]) for s in question.swings})
    for one, other in combinations(places, 2):
        assert one.keys() != other.keys() or sum(np.abs(one[name] - other[name]).sum() for name in one) > 1


def test_values_that_are_nearly_equal_make_a_near_repeat():
    data = laptop_data()
    for attribute, values in zip(data["attributes"], ([900, 901, 1500, 1501], [6, 6.1, 16, 16.1]), strict=False):
        attribute["values"] = dict(zip(attribute["values"], values, strict=True))
    data["experts"][0] |= {"attribute_ranks": {"Price": 1, "Battery": 2}, "alternative_ranks": {}}
    _, asked = answer(ask_for_tradeoffs(fastest(Study.from_dict(data)), ["Me"], 30), "Me")
    camps = [frozenset((s.attribute, s.low > 2, s.high > 2) for s in question.swings) for question in asked]
    assert 3 <= len(camps) == len(set(camps))


def test_which_card_is_first_is_seeded_and_depends_on_no_cache():
    studies = [fastest(made_up({"Cost": [1, 2], "Speed": [2, 1]}, [1, 1])).with_elicitation(seed=n) for n in range(8)]
    questions = [next_question(study, "E1") for study in studies]
    assert {question.first.attribute for question in questions} == {"Cost", "Speed"}
    cache.clear()
    assert [next_question(study, "E1") for study in studies] == questions


def test_a_settled_recommendation_stops_an_expert_until_the_analyst_asks_for_more():
    study = fastest(made_up(UNANIMOUS, [1, 2, 3]))
    assert next_question(study, "E1") is None and is_told_to_stop(study, "E1") and may_get_more(study, "E1")
    study = study.with_expert("E1", finished=True)
    assert not may_get_more(study, "E1") and answered(study, "E1") == (0, 0) and can_be_asked_tradeoffs(study, "E1")
    assert len(answer(ask_for_tradeoffs(study, ["E1"], 3), "E1")[1]) == 3


def test_an_older_study_has_none_until_they_are_asked_for_under_any_model():
    study = small_study().with_elicitation(questions=0).with_model(method="classic")
    assert next_question(study.with_expert("Finance", requested_tradeoffs=2), "Finance") is None
    assert isinstance(next_question(ask_for_tradeoffs(study, ["Finance"], 2), "Finance"), TradeOff)


@pytest.mark.parametrize("plan", ["default", "fastest"])
def test_a_group_gets_the_count_that_was_promised_until_nobody_is_awaited(plan):
    lists = {name: [*row, 5, 6] for name, row in UNANIMOUS.items()}
    study = made_up(lists, [1, 2, 3], [2, 1, 3]).with_elicitation(**QUESTION_PLANS[plan])
    study = study.with_expert("E2", submitted=False)
    done, asked = answer(study, "E1")
    assert about_how_many(study) == about_how_many(replace(study, experts=())) == (len(asked), len(asked))
    assert answered(study, "E2") == (0, len(asked)) and not is_told_to_stop(done, "E1")
    assert not isinstance(next_question(replace(fastest(study), closed=True), "E1"), TradeOff)


@pytest.mark.parametrize(
    ("attributes", "size", "typical", "most"), [(2, 2, 1, 1), (4, 2, 6, 6), (2, 3, 4, 5), (3, 3, 12, 15)]
)
def test_a_small_study_promises_what_it_typically_has_room_for(attributes, size, typical, most):
    studies = [
        fastest(random_study(np.random.default_rng(seed), 2, attributes, size)).with_expert("E2", submitted=False)
        for seed in range(5)
    ]
    assert about_how_many(studies[0]) == (typical, most) and answered(studies[0], "E1") == (0, most)
    counts = [len(answer(study, "E1")[1]) for study in studies]
    assert all(0.6 * most <= count <= most for count in counts)
    assert np.mean(counts) == pytest.approx(typical, rel=0.2)


def test_one_person_typically_needs_fewer_than_the_most():
    solo = random_study(np.random.default_rng(0), 1, 6, 10)
    assert about_how_many(solo) == (30, 30)
    typical, most = about_how_many(solo.with_elicitation(**QUESTION_PLANS["fastest"]))
    assert 6 < typical < most == 20


@pytest.mark.parametrize(
    ("lists", "count"),
    [({"Cost": [1, 2]}, 0), ({"Cost": [1, 2], "Speed": [1, 1]}, 0), ({"Cost": [1, 2], "Speed": [2, 1]}, 1)],
    ids=["one attribute", "one list with two levels", "one pair of swings"],
)
def test_short_lists_run_out_of_trade_offs(lists, count):
    study, asked = answer(fastest(made_up(lists, [1] * len(lists))).with_elicitation(confidence=0.9999), "E1")
    assert len(asked) == count and answered(study, "E1") == (count, count)
    assert not (may_have_question(study, "E1") or can_be_asked_tradeoffs(study, "E1") or is_told_to_stop(study, "E1"))


def test_one_list_in_groups_gets_no_questions():
    study = grouped_list_study().with_elicitation(questions=2, adaptive=5, tradeoffs=5, checks=1)
    expert = study.expert_names[0]
    assert next_question(study, expert) is None and answered(study, expert) == about_how_many(study) == (0, 0)
    assert not (may_get_more(study, expert) or may_have_question(study, expert) or is_told_to_stop(study, expert))


def test_with_trade_offs_on_adaptive_lotteries_follow_the_recommendation():
    study = made_up({"Cost": [1, 2], "Speed": [2, 1], "Reach": [1, 2]}, [1, 2, 3])
    study = study.with_elicitation(questions=0, adaptive=3, confidence=0.95)
    assert next_question(study, "E1") is None  # settled, if importance were exactly 1/rank
    assert next_question(study.with_elicitation(tradeoffs=1), "E1").soft


def test_a_large_study_takes_in_a_bounded_number_of_trade_offs(monkeypatch):
    study = with_random_tradeoffs(fastest(random_study(np.random.default_rng(0), 12, 2, 5)), 2)
    steps, step = [], joint_sampler._take_in_last
    monkeypatch.setattr(joint_sampler, "_take_in_last", lambda *args: steps.append(args) or step(*args))
    monkeypatch.setattr(race, "LARGE", 10)
    monkeypatch.setattr(race, "_SKETCH_WORK", 4)
    cache.clear()
    assert isinstance(next_question(study.with_expert("E2", submitted=False), "E12"), TradeOff)
    assert len(steps) == 4 + 2


def test_the_demo_is_a_close_race_that_opens_on_real_options():
    study = demo_study()
    found, question = recommend(study), next_question(study, VISITOR)
    assert all(len(expert.tradeoffs) == 12 for expert in study.experts if expert.name != VISITOR)
    assert 0.6 < found.best[found.leader] < 0.85 and len(set(found.by_expert.values())) > 1
    assert question.attribute in study.measured_names and 3 < question.sure < 9
