"""Closed forms against the literal programs that they solve."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from benchmarks import reference
from opapr_core import NotApplicableError, Study, error_bounds, rank_alternatives, solve
from opapr_core.elicitation import curves as stage_one
from opapr_core.examples.simulation import concave_curve, random_study
from opapr_core.study.panel import at_levels, panel_of
from opapr_core.study.settings import PRESETS
from opapr_core.weights import published
from opapr_core.weights.bounds import bounds_for
from opapr_core.weights.solve import weigh
from tests.cases import case_study, small_study
from tests.panels import answered, ragged_study, renamed, seeds

SETS = ["none", "norm", "budget", "cvar"]


def least_rank(study, i, j):
    """The least s_j over the whole set, as a cone program."""
    model, ranks = study.model, panel_of(study).attribute_ranks
    column = ranks[~np.isnan(ranks[:, j]), j]
    centre = ranks[i, j] if model.centre == "own" else column.mean()
    if model.set == "none":
        return ranks[i, j]
    if model.set == "cvar":
        eta = cp.Variable(len(column), nonneg=True)
        return reference.optimum(cp.Minimize(column @ eta), [cp.sum(eta) == 1, eta <= 1 / (model.alpha * len(column))])
    if model.set == "norm":
        v, row = cp.Variable(len(column)), (column - column.mean()) / math.sqrt(max(len(column) - 1, 1))
        return centre + reference.optimum(cp.Minimize(row @ v), [cp.norm(v, 2) <= model.effective_delta])
    v = cp.Variable(ranks.shape[1])
    return centre + reference.optimum(cp.Minimize(model.gamma * v[j]), [cp.abs(v) <= 1, cp.norm1(v) <= model.budget])


@settings(max_examples=20)
@given(seeds, st.sampled_from(SETS), st.sampled_from(["panel", "own"]), st.sampled_from([0.3, 0.8, 1.4]))
def test_eq_14_matches_cvxpy(seed, name, centre, size):
    study = answered(seed, 2)[0].with_model(
        set=name, centre=centre, delta=size, budget=size, gamma=0.7, alpha=size / 1.4
    )
    result, panel = solve(study), panel_of(study)
    for i, ranked in enumerate(panel.ranked):
        need = study.size * at_levels(result.curves, panel.levels)[i, ranked]
        worst = np.array([[max(1, least_rank(study, i, j))] for j in np.flatnonzero(ranked)])
        w, z = cp.Variable(need.shape, nonneg=True), cp.Variable()
        best = reference.optimum(cp.Maximize(z), [need * z <= cp.multiply(w, worst), cp.sum(w) == 1])
        assert result.z.iloc[i] == pytest.approx(best, abs=1e-6)
        np.testing.assert_allclose(result.weights[i, ranked] / panel.shares[i], w.value, atol=1e-6)
        assert not result.weights[i, ~ranked].any()


@given(seeds)
def test_classic_opa_matches_eq_1_with_ties_and_gaps(seed):
    study = ragged_study(seed).with_model(method="classic")
    np.testing.assert_allclose(solve(study).weights, reference.classic(study), atol=1e-9)


def test_classic_equals_no_set_with_centroid_utilities():
    study = random_study(np.random.default_rng(0), 3, 4, 6)
    np.testing.assert_allclose(
        solve(study.with_model(method="classic")).weights, solve(study.with_model(set="none", utility="roc")).weights
    )


@given(seeds, st.sampled_from(SETS), st.sampled_from([0.5, 8, 40, 400]))
def test_the_disparity_budget_matches_eq_a1(seed, name, budget):
    study = answered(seed, 1)[0].with_model(set=name)
    plain, result, panel = solve(study), solve(study.with_model(disparity=budget)), panel_of(study)
    for i, ranked in enumerate(panel.ranked):
        need = study.size * at_levels(plain.curves, panel.levels)[i, ranked].ravel()
        worst, n, slack = (
            np.repeat(plain.worst_ranks.to_numpy()[i, ranked], study.size),
            need.size,
            budget * plain.z.iloc[i],
        )
        rows = np.block([[-np.diag(worst), -np.eye(n), need[:, None]], [np.zeros(n), np.ones(n), 0]])
        found = linprog([0] * 2 * n + [-1], rows, [0] * n + [slack], [[1] * n + [0] * (n + 1)], [1])
        w, z = result.weights[i, ranked].ravel() / panel.shares[i], result.z.iloc[i]
        assert z == pytest.approx(-found.fun, rel=1e-7)
        assert w.sum() == pytest.approx(1)
        assert w.min() >= -1e-12
        assert np.maximum(need * z - worst * w, 0).sum() <= slack + 1e-9
        for weights, levels in zip(result.weights[i], panel.levels[i], strict=True):
            assert (np.diff(weights[np.argsort(levels)]) >= -1e-12).all()


@settings(max_examples=15)
@given(seeds, st.sampled_from(SETS), st.sampled_from([0.2, 0.45]))
def test_erroneous_ranks_match_the_milp_of_eq_a2(seed, name, theta):
    study = answered(seed, 1, experts=2, size=7)[0].with_model(set=name)
    plain, result, panel = solve(study), solve(study.with_model(theta=theta)), panel_of(study)
    for i, ranked in enumerate(panel.ranked):
        need = study.size * at_levels(plain.curves, panel.levels)[i, ranked]
        worst = plain.worst_ranks.to_numpy()[i, ranked][:, None]
        w, z, exempt = cp.Variable(need.shape, nonneg=True), cp.Variable(), cp.Variable(need.shape, boolean=True)
        rows = [
            need * z <= cp.multiply(w, worst) + 30 * exempt,
            cp.sum(w) == 1,
            cp.sum(exempt, axis=1) <= int(theta * 7),
        ]
        best = cp.Problem(cp.Maximize(z), rows).solve(solver="SCIPY", scipy_options={"mip_rel_gap": 0})
        assert result.z.iloc[i] == pytest.approx(best, rel=1e-4)
        for weights, levels in zip(result.weights[i], panel.levels[i], strict=True):
            assert all(np.ptp(weights[levels == level]) < 1e-12 for level in levels)


@given(seeds, st.sampled_from([[0, 8], [0, 4, 8], [0, 1, 2.5, 5, 8], list(range(9))]))
def test_the_error_bounds_hold_for_random_concave_curves(seed, grid):
    rng = np.random.default_rng(seed)
    curves = np.array([[concave_curve(rng, 8) for _ in range(3)] for _ in range(3)])
    study = ragged_study(seed, size=8).with_elicitation(lipschitz=float(curves[:, :, 1].max()))
    true, bounds = weigh(study, curves), bounds_for(study, curves, np.array(grid, dtype=float))
    for value, span in ((true.z.to_numpy(), bounds.z), (true.weights, bounds.weights)):
        assert (span[..., 0] <= value + 1e-12).all()
        assert (value <= span[..., 1] + 1e-12).all()


def test_error_bounds_by_name():
    found = error_bounds(small_study(), [2]).to_dict()
    assert found["gap"] == 2
    assert found["z"]["Logistics"][0] < solve(small_study()).z["Logistics"] <= found["z"]["Logistics"][1] + 1e-12


@given(
    seeds, st.sampled_from([{"set": name} for name in SETS] + [{"method": "classic"}, {"theta": 0.2}, {"disparity": 9}])
)
def test_reordering_and_renaming_change_no_weight(seed, model):
    study, rng = answered(seed, 2)[0].with_model(**model), np.random.default_rng(seed)
    data = study.to_dict()
    for key in ("attributes", "alternatives", "experts"):
        rng.shuffle(data[key])
    shuffled, other = solve(Study.from_dict(data)).to_dict(), solve(renamed(study, "zyx", "edcba", "qpo"))
    for key in ("attributes", "alternatives", "experts"):
        assert shuffled[key] == pytest.approx(solve(study).to_dict()[key], abs=1e-12)
    np.testing.assert_array_equal(other.weights, solve(study).weights)


def test_a_slider_does_not_solve_stage_one_again(monkeypatch):
    study = answered(1)[0]
    before = solve(study).totals
    monkeypatch.setattr(stage_one, "checked_set", None)
    assert not np.allclose(solve(study.with_model(delta=2)).totals, before)


def test_theorem_1s_factors_multiply_to_the_weights():
    study = answered(2)[0]
    result = solve(study)
    np.testing.assert_allclose(result.rank_factors.sum(axis=1), 1)
    product = result.rank_factors.to_numpy()[:, :, None] * result.utility_factors
    np.testing.assert_allclose(product * panel_of(study).shares[:, None, None], result.weights)


def test_own_settings_and_gamma_by_attribute():
    study = (
        small_study()
        .with_model(set="budget", gamma={"Speed": 0.2, "Cost": 0.4}, budget=1)
        .with_expert("Finance", gamma=0)
    )
    np.testing.assert_allclose(solve(study).worst_ranks, [[1.3, 1.1], [1.5, 1.5]])
    study = small_study().with_expert("Finance", delta=0, lipschitz=1 / 3)
    np.testing.assert_allclose(solve(study).worst_ranks, [[1.5 - 0.5 * 0.5**0.5] * 2, [1.5, 1.5]])
    assert study.lipschitz("Finance") == 1 / 3 != study.lipschitz("Logistics")


def test_the_floor():
    assert "the floor, a rank of 1" in solve(small_study().with_model(delta=3)).notes[-1]
    with pytest.raises(NotApplicableError, match="Speed and Cost is 0 or less"):
        solve(small_study().with_model(delta=3, floor=0))


def test_opa_r_takes_the_edge_of_the_box():
    result = solve(case_study("zhengzhou-5x6x10").with_model(**PRESETS["opa-r"]))
    np.testing.assert_allclose(result.worst_ranks.iloc[0], np.maximum(panel_of(result.study).mean - 1, 1))


@pytest.mark.parametrize("changes", [{"set": "norm", "delta": 0.05}, {"set": "budget", "gamma": 2, "budget": 2}])
def test_a_published_set_that_is_too_large_gives_no_ranking(changes):
    with pytest.raises(NotApplicableError, match="too large"):
        solve(case_study("zhengzhou-5x6x10").with_model(form="published", **changes))


def test_an_unranked_alternative_that_cannot_pay_the_published_penalty_is_explained():
    study, _ = rank_alternatives(small_study(), "Finance", "Cost", {"North": 1, "Metro": 2})
    with pytest.raises(NotApplicableError, match=r"too large.*Finance"):
        solve(study.with_model(form="published", set="budget", gamma=0.1).with_expert("Finance", gamma=3))


def test_the_published_cvar_form_cannot_rank():
    result = solve(answered(3)[0].with_model(form="published", set="cvar"))
    assert not result.can_rank
    np.testing.assert_allclose(result.totals, 0.2)


@pytest.mark.parametrize("name", ["norm", "budget"])
def test_the_forms_agree_when_the_set_is_a_point(name):
    study = answered(4)[0].with_model(set=name, delta=0, gamma=0)
    np.testing.assert_allclose(solve(study.with_model(form="published")).weights, solve(study).weights, atol=1e-6)


def test_no_rankings_give_no_result():
    study = small_study()
    with pytest.raises(NotApplicableError, match="No expert"):
        solve(replace(study, experts=tuple(replace(expert, submitted=False) for expert in study.experts)))


@pytest.mark.parametrize("rank_set", ["norm", "budget", "cvar"])
def test_the_published_form_does_not_wait_for_another_study(rank_set):
    study = answered(3)[0].with_model(form="published", set=rank_set, gamma=0.1)
    alone = solve(study).weights
    with ThreadPoolExecutor(1) as pool, published._ECOS_IN_USE:
        np.testing.assert_allclose(pool.submit(solve, study).result(timeout=60).weights, alone, atol=1e-6)
