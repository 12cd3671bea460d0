"""The sampler against slow ways of finding the same posterior, which share only the prior with it."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.special import expit

from opapr_core import Study, cache
from opapr_core.bayes import sampler
from tests.bayes.draws import curve_draws, largest_gap, random_curve


def one_curve(size, answers=(), *, ranks=None, values=None, statements=(), seed=0):
    names = [f"A{k}" for k in range(size)]
    attribute = {"name": "C"}
    expert = {"name": "E", "rank": 1, "attribute_ranks": {"C": 1}, "statements": {"C": list(statements)}}
    expert["answers"] = {"C": [dict(zip(("low", "sure", "high", "p", "choice"), a, strict=True)) for a in answers]}
    if values:
        attribute |= {"values": dict(zip(names, values, strict=True)), "better": "higher", "useless": 0}
    else:
        expert["alternative_ranks"] = {"C": dict(zip(names, ranks or range(1, size + 1), strict=False))}
    lists = {"attributes": [attribute], "alternatives": [{"name": name} for name in names], "experts": [expert]}
    return Study.from_dict({"format": 2, "title": "One curve", **lists, "elicitation": {"seed": seed}})


def drawn(study):
    return curve_draws(study, "E", "C")


def log_likelihood(curves, answers):
    """The answer model as docs/chances.md states it, for curves of shape (R + 1, N)."""
    total = np.zeros(curves.shape[1])
    for low, sure, high, p, choice in answers:
        gamble = expit((p - (curves[sure] - curves[low]) / (curves[high] - curves[low])) / 0.06)
        total += np.log(0.05 + 0.9 * {"gamble": gamble, "sure": 1 - gamble, "same": 4 * gamble * (1 - gamble)}[choice])
    return total


def assert_alike(draws, curves, weights, within):
    """The greatest gap between the two distribution functions, at every level."""
    for found, expected in zip(draws.T[1:-1], curves[1:-1], strict=True):
        assert largest_gap(found, expected, weights) < within


def contradictory(size, count=40):
    """Questions on a few triples, each answered both ways."""
    rng = np.random.default_rng(1)
    questions = [
        (*sorted(rng.choice(size + 1, 3, replace=False).tolist()), int(rng.integers(4, 17)) / 20)
        for _ in range(count // 2)
    ]
    return [(*question, choice) for question in questions for choice in ("sure", "gamble")]


@pytest.mark.parametrize(
    "answers",
    [
        [],
        [(0, 1, 2, 0.5, "sure"), (0, 1, 2, 0.6, "same")],
        [(0, 1, 2, 0.8, "sure")] * 12,
        [(0, 1, 2, 0.3, "gamble"), (0, 1, 2, 0.7, "sure")] * 20,
    ],
    ids=["none", "two", "far from the prior", "forty contradictory"],
)
def test_draws_match_quadrature(answers):
    # With values 4 and 10, the log of the ratio of the two gaps is normal: see the prior in docs/chances.md.
    mean, spread = np.log(0.4 / 0.6) + 0.5, np.sqrt(2 * 0.3**2 + (1.5 * 0.5) ** 2)
    z = np.linspace(-8, 8, 8001)
    curves = np.array([0 * z, expit(mean + spread * z), 0 * z + 1])
    logs = log_likelihood(curves, answers) - z**2 / 2
    assert_alike(drawn(one_curve(2, answers, values=[4, 10])), curves, np.exp(logs - logs.max()), 0.03)


def long_chains(prior, answers, chains=600, steps=900):
    """Metropolis from the prior, redrawing a few of its normals at a time. No weights, resampling or tempering."""
    rng = np.random.default_rng(2)
    normals, logs, kept = rng.normal(size=(prior.dimensions, chains)), np.full(chains, -np.inf), []
    for step in range(steps):
        proposed = np.where(rng.random(normals.shape) < 0.2, rng.normal(size=normals.shape), normals)
        proposed_logs = log_likelihood(prior.curves(proposed.astype(np.float32)).astype(float), answers)
        taken = np.log(rng.random(chains)) < proposed_logs - logs
        normals, logs = np.where(taken, proposed, normals), np.where(taken, proposed_logs, logs)
        if step >= steps // 3 and step % 10 == 0:
            kept.append(prior.curves(normals.astype(np.float32)))
    return np.hstack(kept)


@pytest.mark.parametrize("answers", [contradictory(6)[::9], contradictory(6)], ids=["five", "forty contradictory"])
def test_draws_match_long_independent_chains(answers):
    study = one_curve(6, answers)
    curves = long_chains(random_curve(study, "E", "C").posterior.prior, answers)
    assert_alike(drawn(study), curves, np.ones(curves.shape[1]), 0.05)


@pytest.mark.parametrize("size", [2, 7, 40])
def test_every_draw_rises_from_0_to_1(size):
    for answers in ([], contradictory(size, 10)):
        draws = drawn(one_curve(size, answers))
        assert draws.shape == (sampler.DRAWS, size + 1)
        assert (draws[:, 0] == 0).all() and (draws[:, -1] == 1).all() and (np.diff(draws) > 0).all()


def test_a_curve_is_straight_across_levels_that_hold_nothing():
    draws = drawn(one_curve(5, [(0, 3, 5, 0.5, "sure")], ranks=[1, 1, 1, 4]))  # levels 5 and 2; one is unranked
    assert np.allclose(draws[:, 1], draws[:, 2] / 2) and np.allclose(np.diff(draws[:, 2:], 2), 0)
    assert np.allclose(drawn(one_curve(3, ranks=[1, 1, 1])), [0, 1 / 3, 2 / 3, 1])


def test_statements_are_nearly_sure():
    statements = [
        {"kind": "bound", "x": 2, "relation": "=", "amount": 0.85},
        {"kind": "difference", "x": 5, "y": 4, "relation": ">=", "amount": 0.1},
    ]
    draws = drawn(one_curve(5, [(0, 2, 5, 0.5, "gamble")] * 3, statements=statements))
    assert np.mean(np.abs(draws[:, 2] - 0.85) < 0.04) > 0.95
    assert np.mean(draws[:, 5] - draws[:, 4] > 0.075) > 0.95


def test_statements_that_conflict_meet_in_between():
    bounds = [("<=", 0.3), (">=", 0.6), (">=", -1e6), ("<=", -1e6)]
    statements = [{"kind": "bound", "x": 1, "relation": r, "amount": amount} for r, amount in bounds]
    assert 0.3 < drawn(one_curve(3, statements=statements))[:, 1].mean() < 0.6


def test_checks_and_soft_answers_count_but_skips_order_and_g_do_not():
    answers = [(0, 2, 4, 0.7, "sure"), (1, 2, 3, 0.4, "gamble")]
    study = one_curve(4, answers)
    first, second = study.to_dict()["experts"][0]["answers"]["C"]
    marked = study.with_expert("E", answers={"C": [first | {"check": True}, second | {"soft": True}]}, lipschitz=0.3)
    for other in (marked, one_curve(4, [*answers[::-1], (0, 1, 4, 0.5, "skip")])):
        assert np.array_equal(drawn(other), drawn(study))
    assert not np.array_equal(drawn(one_curve(4, answers, seed=1)), drawn(study))


def test_draws_depend_on_no_cache_and_no_other_thread():
    studies = [one_curve(5, contradictory(5, 24)[:count]) for count in (0, 1, 3, 24)]
    expected = [drawn(study) for study in studies]
    cache.clear()
    with ThreadPoolExecutor(4) as pool:
        assert all(map(np.array_equal, pool.map(drawn, studies[::-1] * 2), expected[::-1] * 2))
