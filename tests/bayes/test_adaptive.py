from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from opapr_core import Question, Study, cache, next_question
from opapr_core.bayes import sampler
from opapr_core.bayes.chances import chances
from opapr_core.examples.simulation import random_study, rising_curve, true_choice, true_curves
from opapr_core.questions import race
from opapr_core.questions.sequence import answered, is_told_to_stop, may_get_more, may_have_question
from opapr_core.study.editing import edits
from opapr_core.weights.solve import weigh
from tests.bayes.draws import made_up
from tests.cases import small_data, small_study
from tests.panels import answer_all, ragged_study, study_with_facts


def fastest(study, most=30):
    return study.with_elicitation(questions=0, adaptive=most)


def with_truth(study, seed=0):
    return study, true_curves(study, np.random.default_rng(seed), rising_curve)


def unanimous():
    """North is first on every list, so the race is settled before any question."""
    data = small_data()
    for expert in data["experts"]:
        expert["alternative_ranks"] = {name: {"North": 1, "River": 2, "Metro": 3} for name in ("Speed", "Cost")}
    return Study.from_dict(data)


def test_adaptive_questions_find_the_winner_of_curves_that_are_not_concave():
    shortfalls, before = [], []
    for seed in range(40):
        study, truth = with_truth(fastest(random_study(np.random.default_rng(seed), 1, 3, 5), 14), seed)
        true = weigh(study, np.array([list(truth["E1"].values())])).alternatives
        if true[chances(study).leader] == true.max():
            continue
        done = answer_all(study, truth)
        assert chances(done).settled == is_told_to_stop(done, "E1") or done.expert("E1").soft_answers == 14
        before.append(1 - true[chances(study).leader] / true.max())
        shortfalls.append(1 - true[chances(done).leader] / true.max())
    assert len(before) >= 4 and np.mean(shortfalls) < np.mean(before) / 4


@pytest.mark.parametrize("study", [ragged_study(2), study_with_facts(3), ragged_study(1, 2, 2, 30)])
def test_questions_come_in_order_are_well_formed_and_never_repeat(study):
    study, truth = with_truth(study.with_elicitation(questions=1, adaptive=4, checks=1))
    study, asked = edits.ask_for_more(study, "E1", 4), []
    while question := next_question(study, "E1"):
        asked.append(question)
        study = study.with_answer("E1", question, true_choice(truth["E1"][question.attribute], question))
    kinds = [(question.check, question.soft) for question in asked]
    assert kinds == sorted(kinds) and len(set(asked)) == len(asked)
    assert answered(study, "E1")[0] == len(asked) <= answered(study, "E1")[1]
    soft = [question for question in asked if question.soft]
    assert len(soft) == 4
    for question in soft:
        assert set(question.levels) <= {0, *study.holders("E1", question.attribute)}
        assert question.low < question.sure < question.high
        assert question.p in [percent / 100 for percent in range(5, 100, 5)]


def test_a_settled_race_stops_an_expert_until_the_analyst_asks_for_more():
    study = fastest(unanimous())
    assert next_question(study, "Finance") is None and is_told_to_stop(study, "Finance")
    study = study.with_expert("Finance", finished=True)
    assert not may_get_more(study, "Finance")
    study, truth = with_truth(edits.ask_for_more(study, "Finance", 3))
    assert may_get_more(study, "Finance")
    assert answer_all(study, truth).expert("Finance").soft_answers == 3


@pytest.mark.parametrize(
    "model", [{}, {"method": "classic"}, {"form": "published", "utility": "roc"}, {"floor": 0, "delta": 3}]
)
def test_more_can_be_asked_for_in_an_older_study_under_any_model(model):
    study, truth = with_truth(small_study().with_elicitation(questions=0).with_model(**model))
    assert next_question(study, "Finance") is None and not is_told_to_stop(study, "Finance")
    assert answer_all(edits.ask_for_more(study, "Finance", 2), truth).expert("Finance").soft_answers == 2


def test_while_rankings_are_awaited_a_rival_with_other_strengths_is_kept_in_the_race():
    """A1 and A2 are close. A3 is far behind, unless the others care more about Cost."""
    lists = {"Speed": [1, 2, 5, 3, 4], "Reach": [2, 1, 5, 4, 3], "Cost": [5, 4, 1, 3, 2]}
    study = fastest(made_up(lists, [1, 1, 2], [1, 1, 2])).with_expert("E2", submitted=False)

    def stake_of_a3(study):
        stakes = race.race_for(study, "E1").stakes("E1")
        return stakes.wins[stakes.contenders.index(2)].var() / stakes.wins.var(axis=1).sum()

    assert stake_of_a3(study) > 1.5 * stake_of_a3(replace(study, closed=True))


def test_twelve_are_asked_while_rankings_are_outstanding():
    study, truth = with_truth(fastest(unanimous()).with_expert("Finance", submitted=False))
    study = answer_all(study, truth)
    assert [expert.soft_answers for expert in study.experts] == [12, 0]
    assert not is_told_to_stop(study, "Logistics") and not may_get_more(study, "Logistics")


def test_someone_elses_conflict_holds_nobody_up():
    data = small_data()
    data["experts"][0]["answers"]["Speed"].append({"low": 0, "sure": 2, "high": 3, "p": 0.2, "choice": "gamble"})
    assert next_question(fastest(Study.from_dict(data)), "Finance").soft


def test_skipping_every_question_ends_and_puts_no_triple_twice():
    study, seen = edits.ask_for_more(fastest(small_study()), "Finance", 30), []
    while question := next_question(study, "Finance"):
        seen.append((question.attribute, question.levels))
        study = study.with_answer("Finance", question, "skip")
    assert len(seen) == len(set(seen)) == 8  # four triples on each of two attributes


def test_the_question_is_about_the_curve_that_the_race_hangs_on():
    data = small_data()
    data["experts"][0]["alternative_ranks"] = {"Speed": {"North": 1, "River": 1}, "Cost": {"North": 1, "River": 1}}
    data["experts"][1]["alternative_ranks"] = {"Speed": {"North": 2, "River": 1}, "Cost": {"North": 1, "River": 2}}
    for known, open_one in ("Speed", "Cost"), ("Cost", "Speed"):
        study = Study.from_dict(data).with_elicitation(questions=0)
        for _ in range(10):
            study = study.with_answer("Finance", Question(known, 0, 2, 3, 0.5, soft=True), "same")
        assert next_question(edits.ask_for_more(study, "Finance", 1), "Finance").attribute == open_one


def test_no_lottery_nearly_repeats_an_earlier_one_and_the_count_knows_when_none_is_left():
    study, asked = edits.ask_for_more(fastest(made_up({"Speed": [1, 2, 3]}, [1])), "E1", 60), []
    while question := next_question(study, "E1"):
        assert may_have_question(study, "E1")
        asked.append(question)
        study = study.with_answer("E1", question, "same")
    assert 8 <= len(asked) < 30 and answered(study, "E1") == (len(asked), len(asked))
    assert not may_have_question(study, "E1") and not is_told_to_stop(study, "E1")
    for one, other in combinations(asked, 2):
        levels_apart = np.abs(np.subtract(one.levels, other.levels)).sum()
        assert abs(one.p - other.p) > {0: 0.16, 1: 0.06}.get(levels_apart, -1)


def test_a_large_study_samples_a_bounded_number_of_curves(monkeypatch):
    study = fastest(random_study(np.random.default_rng(0), 60, 2, 5))
    for n, expert in enumerate(study.expert_names):
        study = study.with_answer(expert, Question("C1", 0, 2, 5, 0.2 + n / 100), "sure")
    sampled, resample = [], sampler.resample
    monkeypatch.setattr(sampler, "resample", lambda *args: sampled.append(args) or resample(*args))
    monkeypatch.setattr(race, "LARGE", 10)
    cache.clear()
    waiting = study.put(replace(study.expert("E2"), submitted=False))
    assert next_question(waiting, "E60").soft and 0 < len(sampled) <= 41
    assert next_question(fastest(unanimous()), "Finance") is None
