"""The step for rankings that slip and for gaps, and the scores, ties and doubt that rest on it."""

from dataclasses import replace

import numpy as np
import pytest

from opapr_core import Study, cache, chances, next_question, recommend, solve
from opapr_core.bayes.chances import Chances
from opapr_core.bayes.slips import agreement
from opapr_core.bayes.weight_draws import PanelDraws
from opapr_core.examples.simulation import random_study
from tests.bayes.draws import column, made_up, ruled_out, with_random_tradeoffs
from tests.bayes.slow_slips import slow_agreement, slow_weights
from tests.cases import grouped_study, laptop_data
from tests.panels import HOSTILE, answered, renamed, study_with_facts, without


def panel(experts, seed=0):
    return random_study(np.random.default_rng(seed), experts, 4, 8)


def with_gaps(study, unknown):
    """`unknown` has, for each expert in turn, the alternatives that they cannot judge on any attribute."""
    data = study.to_dict() | {"format": 4}
    for expert, names in zip(data["experts"], unknown, strict=False):
        expert["unknown"] = dict.fromkeys(expert["alternative_ranks"], names)
        for ranking in expert["alternative_ranks"].values():
            for name in names:
                del ranking[name]
    return Study.from_dict(data)


def laptops_without_a_price():
    data = laptop_data()
    del data["attributes"][0]["values"]["Birch"]
    return Study.from_dict(data)


HALVES = [["A1", "A2", "A3"], ["A4", "A5", "A6"], ["A2", "A7", "A8"]]
STUDIES = {
    "one expert": lambda: panel(1),
    "five experts": lambda: panel(5),
    "loose rankings": lambda: panel(3).with_elicitation(reliability=0.2),
    "answers": lambda: with_random_tradeoffs(answered(3)[0], 3),
    "gaps": lambda: with_gaps(panel(3), HALVES),
    "gaps in exact rankings": lambda: with_gaps(panel(3), HALVES).with_elicitation(reliability=1),
    "nobody can judge one": lambda: with_gaps(panel(2), [["A1"], ["A1"]]),
    "two sets that nobody links": lambda: with_gaps(panel(2), [["A1", "A2", "A3", "A4"], ["A5", "A6", "A7", "A8"]]),
    "a missing value": laptops_without_a_price,
    "ties, skips and values": lambda: study_with_facts(1),
    "groups": grouped_study,
}


@pytest.mark.parametrize("name", STUDIES)
def test_the_step_matches_the_slow_version(name):
    study = STUDIES[name]()
    fast, slow = recommend(study), Chances(study, slow_weights(study).astype(np.float32))
    widths = np.ptp(column(slow.ranges), axis=1).mean()
    assert column(fast.best) == pytest.approx(column(slow.best), abs=0.025)
    assert column(fast.weights) == pytest.approx(column(slow.weights), abs=0.04 * widths)
    assert column(fast.ranges) == pytest.approx(column(slow.ranges), abs=0.1 * widths)
    with_step, without_step = (np.abs(column(one.ranges) - column(slow.ranges)).mean() for one in (fast, fast.race))
    assert with_step < 0.4 * without_step


@pytest.mark.parametrize("seed", range(5))
def test_agreement_matches_the_slow_version(seed):
    rng = np.random.default_rng(seed)
    levels, judged = np.sort(rng.integers(4, size=(6, 7))) + rng.integers(2, size=(6, 7)), rng.random((6, 7)) < 0.7
    levels[0] = 7
    assert agreement(levels, judged) == pytest.approx(slow_agreement(levels, judged))


@pytest.mark.parametrize("name", ["five experts", "answers"])
def test_exact_and_complete_rankings_take_no_step(name):
    study = STUDIES[name]().with_elicitation(reliability=1)
    assert recommend(study).draws == pytest.approx(PanelDraws(study).weights(), abs=1e-6)


def test_facts_do_not_slip():
    study = without(Study.from_dict(laptop_data()), "attributes", "Keyboard")
    assert (
        recommend(study.with_elicitation(reliability=0.1)).best == recommend(study).best == recommend(study).race.best
    )


@pytest.mark.parametrize("name", ["five experts", "gaps", "a missing value"])
def test_as_ranked_is_the_chance_at_a_reliability_of_one(name):
    study = STUDIES[name]()
    assert recommend(study).as_ranked == recommend(study.with_elicitation(reliability=1)).best != recommend(study).best


def test_reliability_changes_no_question_and_no_other_result():
    study, seen = with_gaps(panel(3), HALVES).with_elicitation(questions=0, tradeoffs=5), []
    for reliability in (1, 0.3):
        cache.clear()
        one = study.with_elicitation(reliability=reliability)
        seen.append([next_question(one, "E1"), solve(one).to_dict(), chances(one).to_dict(), recommend(one).by_expert])
    assert seen[0] == seen[1]


def test_another_seed_moves_a_chance_by_little():
    study = with_random_tradeoffs(with_gaps(panel(3), HALVES), 4)
    chances_by_seed = [column(recommend(study.with_elicitation(seed=seed)).best) for seed in range(12)]
    assert 0 < np.std(chances_by_seed, axis=0, ddof=1).max() < 0.015


def test_names_and_order_change_nothing_with_gaps():
    study = with_gaps(panel(3), HALVES)
    other = renamed(study, HOSTILE, HOSTILE, HOSTILE)
    other = replace(other, **{key: getattr(other, key)[::-1] for key in ("attributes", "alternatives", "experts")})
    assert column(recommend(other).best)[::-1] == pytest.approx(column(recommend(study).best), abs=1e-3)


@pytest.mark.parametrize("name", STUDIES)
def test_scores_follow_the_weights(name):
    result = recommend(STUDIES[name]())
    scores, (low, high) = column(result.scores), column(result.score_ranges).T
    assert scores == pytest.approx(result.points_per_weight * column(result.weights))
    assert scores == pytest.approx(result.points_per_weight * result.parts.sum(axis=(0, 1)))
    assert result.draws.mean(axis=1) == pytest.approx(column(result.weights), rel=0.02)
    assert (low >= 0).all() and (low < scores).all() and (scores < high).all() and (high <= 100).all()


@pytest.mark.parametrize("reliability", [0.1, 0.8, 1])
def test_the_best_on_every_list_scores_100(reliability):
    study = made_up({"Cost": [1, 2, 3], "Speed": [1, 3, 2]}, [1, 2], [2, 1]).with_elicitation(reliability=reliability)
    result = recommend(study)
    assert result.scores["A1"] == 100 and result.tied == ("A1",)
    assert (result.best["A1"] == 1) == (reliability == 1) and result.as_ranked["A1"] == 1


@pytest.mark.parametrize("seed", range(6))
def test_a_true_tie_is_one_on_any_seed(seed):
    twins = made_up({"Cost": [1, 1, 3], "Speed": [2, 2, 1]}, [1, 2]).with_elicitation(seed=seed)
    assert recommend(twins).tied == ("A1", "A2") and recommend(twins).scores["A1"] == recommend(twins).scores["A2"]
    mirrored = made_up({"Cost": [1, 2, 3, 4], "Speed": [2, 1, 3, 4]}, [1, 2], [2, 1]).with_elicitation(seed=seed)
    assert set(recommend(mirrored).tied) == {"A1", "A2"}
    assert recommend(mirrored.with_expert("E2", rank=2)).tied == ("A1",)


@pytest.mark.parametrize("seed", range(4))
def test_an_expert_who_is_left_out_lends_the_others_nothing(seed):
    study = with_gaps(panel(3, seed), HALVES)
    expected = {name: recommend(without(study, "experts", name)).leader for name in study.expert_names}
    assert recommend(study).leader_without == expected


@pytest.mark.parametrize("experts", [1, 3])
def test_the_doubt_from_slips_is_the_variance_that_their_noise_adds(experts, monkeypatch):
    study = ruled_out(panel(experts), *[f"A{k}" for k in range(3, 9)])
    result = recommend(study)
    cache.clear()
    monkeypatch.setattr("opapr_core.bayes.slip_draws.opposite_normals", lambda rng, *shape: np.zeros(shape, "f"))
    without_noise, whole = (np.subtract(*one.draws[:2]).var() for one in (recommend(study), result))
    cache.clear()
    assert result.doubt.answers == pytest.approx(without_noise / whole, abs=0.07)
    assert sum(result.doubt.slips.values()) == pytest.approx(1 - result.doubt.answers)


def test_the_doubt_names_its_source():
    lists = {"Cost": [1, 2, 3, 4], "Speed": [2, 1, 3, 4]}
    assert list(recommend(made_up(lists, [2, 1])).doubt.slips) == ["Speed", "Cost"]
    unjudged = recommend(with_gaps(made_up(lists, [1, 2], [1, 2]), [["A2"], ["A2"]])).doubt
    assert list(unjudged.unjudged) == ["A2"] and unjudged.unjudged["A2"] > 0.5
    unpriced = recommend(laptops_without_a_price()).doubt
    assert list(unpriced.missing) == [("Birch", "Price")] and list(unpriced.slips) == ["Keyboard"]
    assert recommend(made_up(lists, [1, 2]).with_elicitation(reliability=1)).doubt.answers == 1
