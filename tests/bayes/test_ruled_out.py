"""Ruled-out alternatives are in no chance and no race, and change no other weight."""

import json

import numpy as np
import pytest

from opapr_core import NotApplicableError, chances, next_question, recommend
from opapr_core.bayes.recommendation import why_no_recommendation
from opapr_core.examples.simulation import random_study
from opapr_core.questions.focused.race import race_in
from opapr_core.questions.race import race_for
from opapr_core.questions.sequence import is_told_to_stop
from tests.bayes.draws import column, made_up, ruled_out, with_random_tradeoffs
from tests.panels import study_with_facts

PLANS = [{"questions": 0, "tradeoffs": 5}, {"questions": 0, "adaptive": 5}, {"strategy": "focused"}]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("reading", [recommend, chances])
def test_ruling_out_the_leader_changes_no_other_weight(reading, seed):
    study = with_random_tradeoffs(study_with_facts(seed), 2)
    before = reading(study).to_dict()
    gone = before["leader"]
    result = reading(ruled_out(study, gone))
    after = result.to_dict()
    assert after.pop("ruled_out") == {gone: "Too late"} and f'"{gone}"' not in json.dumps(after)
    for key in {"weights", "ranges", "scores"} & before.keys():
        assert after[key] == {name: value for name, value in before[key].items() if name != gone}
    assert sum(after["best"].values()) == pytest.approx(1) and column(after["places"]).shape == (5, 5)
    if reading is recommend:
        assert gone not in (*result.leader_without.values(), *result.tied, *result.doubt.unjudged)


def test_the_last_one_left_wins():
    study = ruled_out(made_up({"Cost": [1, 2, 3], "Speed": [2, 1, 3]}, [1, 2], [2, 1]), "A1", "A2")
    result = recommend(study)
    assert result.best == result.as_ranked == {"A3": 1} and result.settled and result.tied == ("A3",)
    assert result.by_expert == result.leader_without == {"E1": "A3", "E2": "A3"} and result.doubt.answers == 0


@pytest.mark.parametrize("plan", PLANS)
def test_with_all_ruled_out_there_is_no_result_but_experts_can_go_on(plan):
    study = ruled_out(made_up({"Cost": [1, 2, 3], "Speed": [2, 1, 3]}, [1, 1]), "A1", "A2", "A3")
    for reading in recommend, chances:
        with pytest.raises(NotApplicableError, match="Every alternative is ruled out"):
            reading(study)
    assert why_no_recommendation(study) and next_question(study.with_elicitation(**plan), "E1")


@pytest.mark.parametrize("plan", PLANS)
def test_questions_stop_when_the_only_rival_is_ruled_out(plan):
    study = made_up({"Cost": [1, 3, 2, 4], "Speed": [2, 1, 3, 4]}, [1, 1]).with_elicitation(**plan)
    assert next_question(study, "E1")
    assert next_question(ruled_out(study, "A2"), "E1") is None and is_told_to_stop(ruled_out(study, "A2"), "E1")


def test_no_question_is_aimed_at_one_that_is_ruled_out():
    study = random_study(np.random.default_rng(3), 2, 4, 6).with_elicitation(tradeoffs=5)
    out = race_for(study, "E1").stakes("E1").contenders[:2]
    later = ruled_out(study, *(study.alternative_names[k] for k in out))
    focused = race_in(later)
    assert set(out).isdisjoint(race_for(later, "E1").stakes("E1").contenders)
    assert set(out).isdisjoint([focused.favourite, *dict(focused.dangers)])


def test_a_requested_trade_off_is_still_asked_with_one_left():
    study = ruled_out(made_up({"Cost": [1, 2, 3], "Speed": [2, 1, 3]}, [1, 2]), "A1", "A2")
    assert next_question(
        study.with_elicitation(questions=0, tradeoffs=1).with_expert("E1", requested_tradeoffs=1), "E1"
    )
