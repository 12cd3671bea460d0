"""The joint sampler against slow ways of finding the same posterior, which share only the priors with it."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import expit

from opapr_core import Question, cache
from opapr_core.bayes import joint_sampler
from opapr_core.bayes.prior import ImportancePrior, JudgedPrior
from opapr_core.bayes.recommendation import recommend
from opapr_core.bayes.weight_draws import PanelDraws
from tests.bayes.draws import column, largest_gap, made_up, tradeoff, with_random_tradeoffs

LISTS = {"Cost": [1, 3, 2, 4], "Speed": [3, 1, 2, 4], "Reach": [4, 1, 3, 2]}
LEVELS = 5 - np.array(list(LISTS.values()))
CURVE = JudgedPrior(4, 4)


def one_expert():
    study = made_up(LISTS, [1, 2, 3])
    return study.with_answer("E1", Question("Cost", 0, 2, 4, 0.7), "sure")


def grouped_expert():
    study = one_expert()
    attributes = [replace(one, group=group) for one, group in zip(study.attributes, "GGH", strict=True)]
    return replace(study, attributes=tuple(attributes)).with_expert("E1", group_ranks={"G": 1, "H": 2})


def chance_of(choice, preference):
    return (
        0.05 + 0.9 * {"first": preference, "second": 1 - preference, "same": 4 * preference * (1 - preference)}[choice]
    )


def model(study, prior, normals):
    """Importance, weights and the log likelihood as docs/chances.md states them, for columns of normal numbers."""
    own, *rest = np.split(normals.astype(np.float32), prior.dimensions + CURVE.dimensions * np.arange(3))
    v = dict(zip(LISTS, prior.shares(own).astype(float), strict=True))
    u = {name: CURVE.curves(part).astype(float) for name, part in zip(LISTS, rest, strict=True)}
    logs = np.log(0.05 + 0.9 * expit((u["Cost"][2] - 0.7) / 0.06))
    for answer in study.experts[0].tradeoffs:
        g, h = (v[s.attribute] * (u[s.attribute][s.high] - u[s.attribute][s.low]) for s in answer.swings)
        logs += np.log(chance_of(answer.choice, expit((g - h) / (g + h) / 0.15)))
    worth = sum(v[name] * u[name][levels] for name, levels in zip(LISTS, LEVELS, strict=True))
    return np.vstack([*v.values(), worth / worth.sum(axis=0)]), logs


def long_chains(study, prior, chains=500, steps=900):
    """Metropolis from the prior, redrawing a few of its normals at a time. No weights, resampling or pools."""
    rng = np.random.default_rng(2)
    normals = rng.normal(size=(prior.dimensions + 3 * CURVE.dimensions, chains))
    (values, logs), kept = model(study, prior, normals), []
    for step in range(steps):
        proposed, rows = normals.copy(), rng.choice(len(normals), 5, replace=False)
        proposed[rows] = rng.normal(size=(5, chains))
        proposed_values, proposed_logs = model(study, prior, proposed)
        taken = np.log(rng.random(chains)) < proposed_logs - logs
        normals[:, taken], values[:, taken] = proposed[:, taken], proposed_values[:, taken]
        logs[taken] = proposed_logs[taken]
        if step >= steps // 3 and step % 10 == 0:
            kept.append(values.copy())
    return np.hstack(kept)


PLAIN, GROUPED = ImportancePrior((1,), ((1, 2, 3),)), ImportancePrior((1, 2), ((1, 2), (1,)))
CONTRADICTORY = with_random_tradeoffs(one_expert(), 30, seed=2, both_ways=True)


@pytest.mark.parametrize(
    ("study", "prior"),
    [
        (with_random_tradeoffs(one_expert(), 8, seed=1), PLAIN),
        (with_random_tradeoffs(grouped_expert(), 5, seed=2), GROUPED),
        (CONTRADICTORY, PLAIN),
    ],
    ids=["eight", "five in groups", "thirty contradictory"],
)
def test_draws_match_long_independent_chains(study, prior):
    found, expected = recommend(study), long_chains(study, prior)
    for ours, theirs in zip([*found.importance_draws, *found.race.draws], expected, strict=True):
        assert largest_gap(ours, theirs) < 0.05
    weights = expected[3:]
    assert column(found.race.best) == pytest.approx((weights == weights.max(axis=0)).mean(axis=1), abs=0.04)
    unanswered = recommend(study.with_expert("E1", tradeoffs=[]))
    assert max(map(largest_gap, unanswered.importance_draws, expected)) > 0.12  # so the match is no accident


@pytest.mark.parametrize("study", [with_random_tradeoffs(one_expert(), 12, seed=3), CONTRADICTORY], ids=["12", "30"])
def test_a_chance_varies_little_with_the_seed(study):
    best = np.array([column(recommend(study.with_elicitation(seed=seed)).best) for seed in range(8)])
    assert best.mean(axis=0).max() < 0.8
    assert 0 < best.std(axis=0).max() <= 0.015


def weights_of(study):
    return PanelDraws(study).expert(0).weights


def test_draws_are_the_same_answer_by_answer_from_nothing_and_on_other_threads():
    study = with_random_tradeoffs(one_expert(), 5)
    answers = study.experts[0].tradeoffs
    studies = [study.with_expert("E1", tradeoffs=answers[:count]) for count in range(6)]
    cache.clear()
    expected = [weights_of(one) for one in studies]
    cache.clear()
    with ThreadPoolExecutor(4) as pool:
        assert all(map(np.array_equal, pool.map(weights_of, studies[::-1]), expected[::-1]))


def test_an_answer_costs_one_step_and_an_undo_none(monkeypatch):
    study, steps, step = with_random_tradeoffs(one_expert(), 4, seed=5), [], joint_sampler._take_in_last
    cache.clear()
    weights_of(study)
    monkeypatch.setattr(joint_sampler, "_take_in_last", lambda *args: steps.append(args) or step(*args))
    weights_of(study.with_answer("E1", tradeoff("Cost", 1, 4, "Reach", 2, 3), "second"))
    weights_of(study)
    assert len(steps) == 1


def test_a_skip_adds_nothing_and_the_order_of_the_cards_does_not_matter():
    study, question = one_expert(), tradeoff("Cost", 1, 4, "Reach", 2, 3)
    assert np.array_equal(weights_of(study.with_answer("E1", question, "skip")), weights_of(study))
    swapped = study.with_answer("E1", tradeoff("Reach", 2, 3, "Cost", 1, 4), "first")
    assert np.array_equal(weights_of(swapped), weights_of(study.with_answer("E1", question, "second")))


@pytest.mark.parametrize("count", [2, 6, 20, 50])
def test_the_prior_on_importance_falls_with_rank_and_leaves_the_lower_half_a_say(count):
    prior = ImportancePrior((1,), (tuple(range(1, count + 1)),))
    shares = prior.shares(np.random.default_rng(0).standard_normal((prior.dimensions, 4000), dtype=np.float32))
    means = shares.mean(axis=1)
    assert shares.sum(axis=0) == pytest.approx(1, abs=1e-5) and (shares > 0).all()
    assert (np.diff(means[:: 1 + count // 10]) < 0).all() and 0.1 < means[count // 2 :].sum() < 0.4
