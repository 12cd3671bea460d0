from dataclasses import replace

import numpy as np
import pytest

from opapr_core import Study, cache, solve
from opapr_core.bayes import sampler, weight_draws
from opapr_core.bayes.chances import Chances, chances
from opapr_core.examples.simulation import random_study
from opapr_core.study import NotApplicableError, Question
from opapr_core.weights.solve import weigh
from tests.bayes.draws import column, curve_draws
from tests.cases import small_data, small_study
from tests.panels import HOSTILE, answered, renamed, study_with_facts


def panel(rankings, **extra):
    """One attribute, and equally important experts who give these ranks."""
    names = [f"A{k}" for k in range(len(rankings[0]))]
    experts = [
        {
            "name": f"E{i}",
            "rank": 1,
            "attribute_ranks": {"C": 1},
            "alternative_ranks": {"C": dict(zip(names, ranks, strict=True))},
        }
        for i, ranks in enumerate(rankings)
    ]
    lists = {"attributes": [{"name": "C"}], "alternatives": [{"name": name} for name in names], "experts": experts}
    return Study.from_dict({"format": 2, "title": "Panel", **lists, **extra})


@pytest.mark.parametrize("study", [answered(3)[0], study_with_facts(1)], ids=["ties and gaps", "values and unknowns"])
def test_chances_are_those_of_solving_draw_by_draw(study, monkeypatch):
    monkeypatch.setattr(weight_draws, "SHARED_VIEW", 1 / sampler.DRAWS)
    cache.clear()
    found = chances(study)
    cache.clear()
    rng = np.random.default_rng(0)
    draws = np.array(
        [[rng.permutation(curve_draws(study, e, a)) for a in study.attribute_names] for e in study.expert_names]
    )
    weights = np.array([weigh(study, draws[:, :, n].copy()).totals for n in range(1200)])
    top = weights.max(axis=1, keepdims=True)
    assert column(found.best) == pytest.approx((weights == top).mean(axis=0), abs=0.045)
    assert column(found.near_best) == pytest.approx((weights >= 0.99 * top).mean(axis=0), abs=0.045)
    assert column(found.weights) == pytest.approx(weights.mean(axis=0), abs=0.003)
    assert column(found.ranges) == pytest.approx(np.quantile(weights, [0.05, 0.95], axis=0).T, abs=0.008)


def test_ties_share_their_places():
    draws = np.array([[0.4, 0.4, 0.2], [0.5, 0.25, 0.25], [0.399, 0.4, 0.201], [0.5, 0.2, 0.3]], dtype=np.float32).T
    found = Chances(small_study(), draws)
    assert found.best == {"North": 0.625, "River": 0.375, "Metro": 0}
    assert found.near_best == {"North": 1, "River": 0.5, "Metro": 0}
    assert found.places == {"North": [0.625, 0.375, 0], "River": [0.375, 0.25, 0.375], "Metro": [0, 0.375, 0.625]}
    assert (found.leader, found.settled) == ("North", True)


def test_what_everyone_ranks_first_is_always_best_and_twins_share_it():
    assert chances(panel([[1, 2, 3], [1, 3, 2], [1, 2, 3]])).best == {"A0": 1, "A1": 0, "A2": 0}
    assert chances(panel([[1, 1, 3], [2, 2, 3]])).best == {"A0": 0.5, "A1": 0.5, "A2": 0}


def test_experts_who_agree_do_not_average_their_doubt_away():
    def width(experts):
        low, high = chances(panel([[1, 2, 3, 4, 5]] * experts)).ranges["A0"]
        return high - low

    assert 0.6 * width(1) < width(25) < width(1)  # independent curves would leave a fifth


def test_a_chance_varies_little_with_the_seed():
    study = panel([[1, 2, 3, 4], [2, 1, 4, 3]])
    for n in range(40):
        question = Question("C", 0, 2 + n % 2, 4, (0.5, 0.7, 0.9)[n % 3], soft=True)
        study = study.with_answer("E0", question, "sure" if n % 4 < 2 else "gamble")
    best = np.array([column(chances(study.with_elicitation(seed=seed)).best) for seed in range(10)])
    assert best.mean(axis=0).max() < 0.8
    assert 0 < best.std(axis=0, ddof=1).max() <= 0.015


def test_names_and_order_change_nothing():
    study = answered(4)[0]
    other = renamed(study, HOSTILE, HOSTILE, HOSTILE)
    other = replace(other, **{key: getattr(other, key)[::-1] for key in ("attributes", "alternatives", "experts")})
    for key in ("best", "near_best", "weights"):
        assert column(getattr(chances(other), key))[::-1] == pytest.approx(
            column(getattr(chances(study), key)), abs=1e-3
        )


def test_a_slider_samples_nothing_again_and_an_answer_one_curve(monkeypatch):
    study, sampled, resample = answered(6)[0], [], sampler.resample
    before = chances(study)
    monkeypatch.setattr(sampler, "resample", lambda *args: sampled.append(args) or resample(*args))
    assert chances(study.with_model(set="none")).weights != before.weights
    solve(study.with_model(utility="likely"))
    assert not sampled
    chances(study.with_answer("E1", Question(study.ranked_attributes("E1")[0], 0, 3, 5, 0.37, soft=True), "same"))
    assert len(sampled) == 1


def test_likely_utilities_are_the_mean_curves():
    study = study_with_facts(2)
    result = solve(study.with_model(utility="likely"))
    for expert, curves in result.to_dict()["utilities"].items():
        for attribute, curve in curves.items():
            assert curve == pytest.approx(curve_draws(study, expert, attribute).mean(axis=0))
    assert result.totals == pytest.approx(column(chances(study).weights), abs=0.01)


def test_a_conflict_stops_neither_chances_nor_likely_weights():
    data = small_data()
    data["experts"][0]["answers"]["Speed"].append({"low": 0, "sure": 2, "high": 3, "p": 0.2, "choice": "gamble"})
    study = Study.from_dict(data)
    assert sum(chances(study).best.values()) == pytest.approx(1)
    assert solve(study.with_model(utility="likely")).totals.sum() == pytest.approx(1)


@pytest.mark.parametrize("model", [{"method": "classic"}, {"form": "published"}, {"utility": "roc"}, {"theta": 0.4}])
def test_chances_say_where_they_do_not_apply(model):
    with pytest.raises(NotApplicableError, match="Chances do not apply"):
        chances(small_study().with_model(**model))


def test_progress_is_told():
    shares = []
    chances(random_study(np.random.default_rng(0), 4, 2, 3), progress=shares.append)
    assert shares == sorted(shares) and len(set(shares)) >= 4
