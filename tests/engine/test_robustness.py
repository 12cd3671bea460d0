"""Rank noise, sweeps, the comparison of methods, and agreement."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from opapr_core import NotApplicableError, agreement, compare, rank_noise, set_size, solve, sweep
from opapr_core.analysis.agreement import concordance, midranks
from opapr_core.analysis.places import place_chances
from opapr_core.analysis.sensitivity import disparity_test, top_picks_test
from opapr_core.study.panel import panel_of
from opapr_core.weights.methods import method_of
from tests.cases import case_study, grouped_study, laptop_study, small_study
from tests.panels import answered, study_with_facts


def test_rank_noise_matches_a_loop_over_the_draws():
    study = answered(7)[0]
    found, result, panel = rank_noise(study, 2, draws=120, seed=3), solve(study), panel_of(study)
    noise = np.random.default_rng(3).standard_normal((120, *panel.levels.shape)) * 2 / 3
    counts, stop = np.zeros((5, 5)), None
    for n, draw in enumerate(noise):
        total = np.zeros(5)
        for i in range(3):
            own = np.zeros(5)
            for j in np.flatnonzero(panel.ranked[i]):
                levels = np.where(panel.levels[i, j] > 0, np.clip(panel.levels[i, j] + draw[i, j], 0, 5), 0)
                own += np.interp(levels, range(6), result.curves[i, j]) / result.worst_ranks.iloc[i, j]
            total += panel.shares[i] * own / own.sum()
        np.testing.assert_allclose(found.draws[n], total, atol=1e-12)
        counts[np.argsort(-total), range(5)] += 1
        settled = (counts.argmax(axis=0) == result.order).all() and np.linalg.norm(
            counts.max(axis=0) / (n + 1)
        ) >= 0.5 * 5**0.5
        stop = stop or (n + 1 if n >= 49 and settled else None)
    np.testing.assert_allclose(found.chances, counts / 120)
    assert found.stopping_draw == stop


def test_rank_noise_is_seeded_and_states_its_finding():
    study = case_study("zhengzhou-5x6x10")
    found = rank_noise(study)
    assert len(found.draws) == 10_000
    np.testing.assert_array_equal(found.draws, rank_noise(study).draws)
    assert not np.array_equal(found.draws, rank_noise(study, seed=1).draws)
    assert found.finding.startswith(f"A8 stays first in {found.places.loc['A8', 1]:.0%} of draws.")


def test_equals_share_their_places():
    np.testing.assert_allclose(
        place_chances(np.array([[0.4], [0.2], [0.4]])), [[0.5, 0.5, 0], [0, 0, 1], [0.5, 0.5, 0]]
    )


def test_the_set_size_table_scales_gamma_and_budget_together_and_alpha_stops_at_one():
    study = answered(1)[0]
    found = set_size(study.with_model(set="budget"))
    np.testing.assert_allclose(found.z.loc[-20], solve(study.with_model(set="budget", gamma=0.8, budget=0.7)).z)
    found = set_size(study.with_model(set="cvar"))
    np.testing.assert_allclose(found.weights.loc[20], solve(study.with_model(set="cvar", alpha=1)).totals)
    with pytest.raises(NotApplicableError):
        set_size(study.with_model(set="none"))


def test_a_sweep_marks_where_the_order_changes():
    study = case_study("zhengzhou-5x6x10")
    found = sweep(study, "delta")
    assert len(found.changes) > 2
    for change in found.changes:
        before, after = (solve(study.with_model(delta=change.at + step)) for step in (-0.002, 0.002))
        assert before.places.tolist() != after.places.tolist()
    turn = next(change for change in found.changes if change.leaders)
    assert solve(study.with_model(delta=turn.by)).leaders == list(turn.leaders) != solve(study).leaders


def test_a_published_sweep_says_where_it_gives_no_ranking():
    found = sweep(case_study("zhengzhou-5x6x10").with_model(form="published"), "delta")
    assert found.weights.iloc[-1].isna().all()
    assert "no ranking" in found.finding


def test_the_stress_tests_start_from_the_plain_weights():
    study = answered(2)[0]
    for found in (disparity_test(study), top_picks_test(study)):
        np.testing.assert_allclose(found.weights.iloc[0], solve(study).totals)
        assert (np.diff(found.z.to_numpy(), axis=0) >= -1e-12).all()


def test_the_comparison_gives_the_papers_deviations():
    """0.0207 and 0.0079 are printed in the paper's Section 4.4."""
    found = compare(case_study("zhengzhou-5x6x10").with_model(form="published"))
    assert found.deviation("E1")[["Classic OPA", "Budget, centroid"]].tolist() == pytest.approx(
        [0.0207, 0.0079], abs=5e-5
    )
    assert "CVaR" in found.failed
    assert "CVaR" not in found.weights
    assert found.by_rank("E1", "C1")["Classic OPA"].is_monotonic_decreasing


def test_kendalls_w_matches_the_friedman_statistic():
    scores = np.random.default_rng(0).integers(0, 4, (5, 7)).astype(float)
    found, w = concordance(midranks(scores)), stats.friedmanchisquare(*scores.T).statistic / (5 * 6)
    assert found.w == pytest.approx(w)
    assert found.confidence == pytest.approx(stats.f.cdf(4 * w / (1 - w), 5.6, 4 * 5.6))


def test_the_global_level_and_the_largest_dispute():
    result = solve(case_study("zhengzhou-5x6x10"))
    found = agreement(result)
    levels = [one.confidence for one in found.alternatives.values()]
    assert found.overall == pytest.approx(found.attributes.confidence * (result.attributes @ levels))
    assert found.disputes[0].item == result.study.attribute_names[panel_of(result.study).spread.argmax()]


def test_undefined_agreement_gives_no_number():
    study = small_study()
    assert agreement(solve(study)).attributes.confidence is None  # two experts and two attributes
    found = agreement(solve(replace(study, experts=study.experts[:1])))
    assert (found.attributes.w, found.overall) == (None, None)
    assert "at least two experts" in found.finding
    assert concordance(midranks(np.ones((3, 4)))).w is None


@pytest.mark.parametrize(
    ("experts", "model", "key", "other"),
    [
        (1, {}, "delta", 2),
        (1, {"set": "cvar"}, "alpha", 0.2),
        (2, {"set": "budget", "gamma": 0.2, "budget": 1.5}, "budget", 2),
        (2, {"set": "budget", "budget": 0}, "gamma", 3),
        (2, {"set": "cvar", "alpha": 0.4}, "alpha", 0.1),
        (2, {"set": "cvar"}, "centre", "own"),
    ],
)
def test_a_control_said_to_have_no_effect_has_none(experts, model, key, other):
    study = replace(small_study(), experts=small_study().experts[:experts]).with_model(**model)
    assert method_of(study.model).no_effect(study, key)
    np.testing.assert_allclose(solve(study.with_model(**{key: other})).z, solve(study).z)
    assert method_of(small_study().model).no_effect(small_study(), "delta") is None


@pytest.mark.parametrize("seed", range(4))
def test_place_chances_match_a_count_of_each_draw(seed):
    weights = np.random.default_rng(seed).integers(4, size=(6, 50)).astype(float)
    expected = np.zeros((6, 6))
    for draw in weights.T:
        for k, weight in enumerate(draw):
            ahead, tied = (draw > weight).sum(), (draw == weight).sum()
            expected[k, ahead : ahead + tied] += 1 / tied / 50
    np.testing.assert_allclose(place_chances(weights), expected, atol=1e-12)


@pytest.mark.parametrize("model", [{}, {"method": "classic"}, {"utility": "roc"}], ids=str)
@pytest.mark.parametrize("study", [study_with_facts(3), grouped_study()])
def test_rank_noise_is_under_the_method_shown(study, model):
    study = study.with_model(**model)
    found = rank_noise(study, 0, draws=3)
    assert found.is_method_shown and found.result.study.model == study.model
    np.testing.assert_allclose(found.draws, [solve(study).totals] * 3)


def test_rank_noise_says_what_it_shook():
    share = solve(laptop_study()).attributes["Keyboard"]
    assert rank_noise(laptop_study(), draws=9).finding.endswith(
        f"Only the rankings on Keyboard were shaken, which carry {share:.0%} of the weight. "
        "The measured values and the order of the attributes were not."
    )
    stressed = rank_noise(laptop_study().with_model(theta=0.3), draws=9)
    assert not stressed.is_method_shown and "with no stress test" in stressed.finding
