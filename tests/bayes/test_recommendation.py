import json
from dataclasses import replace

import numpy as np
import pytest

from opapr_core import NotApplicableError, Question, Study, cache, chances, solve
from opapr_core.bayes.recommendation import recommend
from opapr_core.bayes.weight_draws import PanelDraws
from opapr_core.examples.simulation import random_study
from opapr_core.study.panel import panel_of
from tests.bayes.draws import alone, column, made_up, tradeoff, with_random_tradeoffs
from tests.cases import grouped_data, grouped_study, laptop_data, small_data, small_study
from tests.panels import HOSTILE, answered, renamed, study_with_facts, without

OPPOSED = {"Cost": [1, 3, 2], "Speed": [3, 1, 2]}


@pytest.fixture(scope="module")
def study():
    """With ties, skips, values, gaps in them, and trade-offs."""
    return with_random_tradeoffs(study_with_facts(1), 2)


def test_trade_offs_overturn_a_ranking():
    study = made_up(OPPOSED, [1, 2])
    assert recommend(study).leader == "A1" and recommend(study).importance["Cost"] > 0.6
    for low, high in (1, 3), (2, 3), (1, 2):
        study = study.with_answer("E1", tradeoff("Cost", 1, 3, "Speed", low, high), "second")
    assert recommend(study).leader == "A2" and recommend(study).importance["Cost"] < 0.3


def test_the_parts_add_up(study):
    found, panel = recommend(study), panel_of(study)
    assert found.parts.sum(axis=(0, 1)) == pytest.approx(column(found.weights), abs=1e-6)
    assert found.parts.sum(axis=(1, 2)) == pytest.approx(panel.shares)
    assert not found.parts[~panel.ranked].any() and not found.own_importance[~panel.ranked].any()
    assert column(found.importance) == pytest.approx(found.importance_draws.mean(axis=1), abs=1e-5)
    assert sum(found.importance.values()) == pytest.approx(1) and sum(found.best.values()) == pytest.approx(1)
    assert found.race.draws == pytest.approx(PanelDraws(study).weights(), abs=1e-6)
    keys = {"leader", "settled", "best", "near_best", "weights", "ranges", "importance", "by_expert"}
    assert keys <= json.loads(json.dumps(found.to_dict())).keys()


def test_each_experts_own_choice_is_that_of_a_study_with_only_them(study):
    found = recommend(study)
    for i, name in enumerate(study.expert_names):
        own = recommend(alone(study, name))
        assert found.by_expert[name] == own.race.leader
        assert found.own_importance[i] == pytest.approx(column(own.importance))


def test_the_leader_without_an_expert_is_that_of_the_smaller_study():
    # Without E1, the others' ranks close up to 1, 2, 2, and E2 outweighs E3 and E4, which it does not at 2, 3, 3.
    study = made_up({"Cost": [1, 2], "Speed": [2, 1]}, [1, 2], [2, 1], [1, 2], [1, 2])
    study = study.with_answer("E2", tradeoff("Cost", 1, 2, "Speed", 1, 2), "second")
    study = replace(study, experts=tuple(replace(e, rank=t) for e, t in zip(study.experts, (1, 2, 3, 3), strict=True)))
    expected = {name: recommend(without(study, "experts", name)).leader for name in study.expert_names}
    assert recommend(study).leader_without == expected == {"E1": "A2", "E2": "A1", "E3": "A1", "E4": "A1"}
    assert recommend(alone(study, "E1")).leader_without == {}


def test_trade_offs_change_no_result_of_solve_or_chances():
    study = answered(3)[0]
    later = with_random_tradeoffs(study, 3).with_elicitation(tradeoffs=5)
    assert recommend(later).weights != recommend(study).weights
    expected = [solve(study).to_dict(), solve(study.with_model(utility="likely")).to_dict(), chances(study).to_dict()]
    cache.clear()
    found = [solve(later).to_dict(), solve(later.with_model(utility="likely")).to_dict(), chances(later).to_dict()]
    assert found == expected


def test_no_key_of_the_model_changes_it(study):
    expected = recommend(study).to_dict()
    every_key = {"form": "published", "utility": "roc", "set": "cvar", "centre": "own", "delta": 3, "gamma": 2}
    for model in (
        every_key | {"budget": 2, "alpha": 0.5, "floor": 0},
        {"method": "classic"},
        {"disparity": 1},
        {"theta": 0.4},
    ):
        cache.clear()
        assert recommend(replace(study).with_model(**model)).to_dict() == expected


def test_names_and_order_change_nothing():
    study = answered(4)[0]
    other = renamed(study := with_random_tradeoffs(study, 2), HOSTILE, HOSTILE, HOSTILE)
    other = replace(other, **{key: getattr(other, key)[::-1] for key in ("attributes", "alternatives", "experts")})
    for key in ("best", "weights", "importance"):
        ours, theirs = (column(getattr(recommend(one), key)) for one in (study, other))
        assert theirs[::-1] == pytest.approx(ours, abs=1e-3)


def _cannot_judge(study):
    return study.with_expert("Finance", unknown={"Cost": ["River"]})


def _regrouped(study):
    return study.with_expert("Fleet", group_ranks={"Money": 1, "Use": 2, "Looks": 3})


def _unranked():
    data = small_data()
    del data["experts"][1]["alternative_ranks"]["Cost"]["River"]
    return Study.from_dict(data)


def _other_price():
    data = laptop_data()
    data["attributes"][0]["values"]["Birch"] = 1800
    return Study.from_dict(data)


_QUESTION = tradeoff("Cost", 1, 3, "Speed", 1, 2)
_BOUND = {"kind": "bound", "x": 1, "relation": ">=", "amount": 0.7}
_ONE_CHANGE = {
    "shares": (small_study(), small_study().with_expert("Finance", rank=1)),
    "cannot judge": (_unranked(), _cannot_judge(_unranked())),
    "a lottery": (small_study(), small_study().with_answer("Finance", Question("Cost", 0, 1, 3, 0.8), "sure")),
    "a statement": (small_study(), small_study().with_statement("Finance", "Cost", _BOUND)),
    "a value": (Study.from_dict(laptop_data()), _other_price()),
    "the seed": (small_study(), small_study().with_elicitation(seed=1)),
    "ranks of groups": (grouped_study(), _regrouped(grouped_study())),
    "a trade-off": (small_study(), small_study().with_answer("Finance", _QUESTION, "second")),
    "its answer": tuple(small_study().with_answer("Finance", _QUESTION, choice) for choice in ("first", "same")),
}


@pytest.mark.parametrize("change", _ONE_CHANGE)
def test_cache_keys_hold_all_that_a_result_depends_on(change, monkeypatch):
    # The order of the draws is in the keys too, and would hide a missing part if the change happened to move it.
    monkeypatch.setattr("opapr_core.bayes.weight_draws._positions", lambda p: tuple(map(np.arange, p.ranked.shape)))
    readings = [lambda study: recommend(study).draws, lambda study: PanelDraws(study).weights()]
    readings += [] if change in ("a trade-off", "its answer") else [lambda study: chances(study).draws]
    for reading in readings:
        before, after = map(replace, _ONE_CHANGE[change])
        cache.clear()
        earlier, warm = reading(before), reading(after)
        cache.clear()
        assert np.array_equal(warm, reading(after)) and not np.array_equal(warm, earlier)


def test_a_cache_too_small_for_anything_changes_nothing(study, monkeypatch):
    expected = recommend(study).to_dict()
    with monkeypatch.context() as patch:
        patch.setenv("OPAPR_CACHE_MB", "1")
        cache.clear()
        found, used = recommend(replace(study)).to_dict(), cache.used_bytes()
    cache.clear()
    assert found == expected and used <= 2**20


def test_a_groups_importance_follows_its_rank_and_not_its_size():
    found = recommend(alone(grouped_study(), "Fleet"))
    groups = found.group_importance
    assert groups["Use"] > groups["Money"] > groups["Looks"] and found.to_dict()["groups"] == groups
    assert found.importance["Price"] > found.importance["Upkeep"]
    smaller = recommend(alone(without(grouped_study(), "attributes", "Load"), "Fleet"))
    assert smaller.group_importance == pytest.approx(groups)


def test_a_skipped_group_counts_for_nothing_and_a_single_group_is_none():
    skipped = alone(grouped_study(), "Fleet").with_expert("Fleet", group_ranks={"Use": 1, "Looks": 2})
    assert recommend(skipped).importance["Price"] == recommend(skipped).group_importance["Money"] == 0
    data = grouped_data()
    results = []
    for group in ("All", ""):
        data["attributes"] = [{"name": entry["name"], "group": group} for entry in data["attributes"]]
        data["experts"] = [entry | {"group_ranks": {}} for entry in data["experts"]]
        results.append(recommend(Study.from_dict(data)).to_dict())
    assert results[0] == results[1]


def test_it_says_where_it_does_not_apply():
    with pytest.raises(NotApplicableError, match="only one"):
        recommend(made_up({"Taste": [1, 2]}, [1]))
    with pytest.raises(NotApplicableError, match="No expert has submitted"):
        recommend(made_up(OPPOSED, [1, 2]).with_expert("E1", submitted=False))


def test_it_is_provisional_only_while_rankings_are_awaited():
    study = small_study().with_expert("Finance", submitted=False)
    assert recommend(study).to_dict()["provisional"] and list(recommend(study).by_expert) == ["Logistics"]
    assert not recommend(replace(study, closed=True)).to_dict()["provisional"]


def test_progress_is_told():
    shares = []
    recommend(random_study(np.random.default_rng(7), 4, 2, 3), progress=shares.append)
    assert shares == [0, 0.25, 0.5, 0.75]
