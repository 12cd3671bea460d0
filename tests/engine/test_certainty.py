"""Ranges, margins, the verdict and the focused strategy."""

from dataclasses import replace
from statistics import median

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings

from benchmarks import reference
from opapr_core import NotApplicableError, Question, certify, dominance, find_conflicts, next_question, utility
from opapr_core.analysis.extremes import least_for_expert, views_of
from opapr_core.elicitation.constraints import rows_of
from opapr_core.examples.simulation import random_study, true_choice, true_curves
from opapr_core.questions.focused import decided
from opapr_core.questions.split import split_on
from opapr_core.study.panel import panel_of
from opapr_core.weights.solve import weigh
from tests.cases import small_study
from tests.panels import answer_all, answered, seeds


def alone(speed, cost):
    study = small_study().with_expert(
        "Finance", attribute_ranks={"Speed": 1, "Cost": 1}, alternative_ranks={"Speed": speed, "Cost": cost}
    )
    return replace(study, experts=study.experts[1:])


def true_weights(study, truth):
    return weigh(study, np.array([list(curves.values()) for curves in truth.values()])).totals


@given(seeds)
def test_true_weights_lie_in_the_ranges_and_a_certain_leader_is_the_true_one(seed):
    study, truth = answered(seed, 1 + seed % 9)
    found, true = certify(study), dict(zip(study.alternative_names, true_weights(study, truth), strict=True))
    for name, (least, greatest) in found.ranges.items():
        assert least - 1e-9 <= true[name] <= greatest + 1e-9
    for rival, margin in found.margins.items():
        assert true[found.leader] - true[rival] >= margin - 1e-9
    assert not found.certain or true[found.leader] >= max(true.values()) - 1e-9
    table = dominance(study)
    assert all(true[a] >= true[b] - 1e-9 for a in true for b in true if table.loc[a, b])
    assert table.loc[found.leader].all() == found.certain


@settings(max_examples=15)
@given(seeds)
def test_each_bound_is_attained_by_curves_in_the_sets(seed):
    study = answered(seed)[0]
    found, panel, vectors = certify(study), panel_of(study), np.vstack([np.eye(5), -np.eye(5)])
    curves = np.zeros((10, 3, 3, 6))
    for i, view in enumerate(views_of(study)):
        curves[:, i, panel.ranked[i]] = least_for_expert(view, vectors)[1]
        for j in np.flatnonzero(panel.ranked[i]):
            own = curves[:, i, j]
            np.testing.assert_allclose(own[:, [0, -1]], [[0, 1]] * 10, atol=1e-9)
            assert np.diff(own).min() >= -1e-9
            assert np.diff(own, 2).max() <= 1e-9
            responses = study.experts[i].responses(study.attribute_names[j])
            assert all((own @ row).max() <= 1e-9 for item in responses for row in rows_of(item, 5))
    attained = np.array([weigh(study, one).totals[n % 5] for n, one in enumerate(curves)])
    np.testing.assert_allclose(attained.reshape(2, 5).T, list(found.ranges.values()), atol=1e-10)


@settings(max_examples=8)
@given(seeds)
def test_margins_match_one_charnes_cooper_program_for_each_expert(seed):
    study = answered(seed, experts=2, size=4)[0]
    found, panel = certify(study), panel_of(study)
    leader, worst = study.alternative_names.index(found.leader), found.result.worst_ranks.to_numpy()
    for rival, margin in found.margins.items():
        total = 0
        for i, expert in enumerate(study.experts):
            scale, rows, weights = cp.Variable(), [], 0
            for j in np.flatnonzero(panel.ranked[i]):
                u = cp.Variable(5)
                rows += [u[-1] == scale, *reference.curve_rows(u, 1, expert.answers.get(study.attribute_names[j], ()))]
                weights += u[panel.levels[i, j]] / worst[i, j]
            lead = weights[leader] - weights[study.alternative_names.index(rival)]
            total += panel.shares[i] * reference.optimum(cp.Minimize(lead), [*rows, cp.sum(weights) == 1])
        assert margin == pytest.approx(total, abs=1e-6)


def test_ties_and_outstanding_rankings():
    order, swapped = {"River": 1, "North": 2, "Metro": 3}, {"North": 1, "River": 2, "Metro": 3}
    tie = {"River": 1, "North": 1, "Metro": 2}
    found = [certify(alone(*pair)).to_dict() for pair in ((order, order), (tie, tie), (order, swapped))]
    assert [(one["certain"], len(one["joint"])) for one in found] == [(True, 0), (True, 1), (False, 1)]
    assert certify(small_study()).decisive == ("Finance", "Speed")
    assert certify(small_study().with_expert("Finance", submitted=False)).to_dict()["provisional"]


@pytest.mark.parametrize(
    "changes", [{"form": "published"}, {"method": "classic"}, {"utility": "roc"}, {"theta": 0.4}, {"disparity": 1}]
)
def test_where_certainty_does_not_apply_it_says_so(changes):
    study = small_study().with_model(**changes)
    with pytest.raises(NotApplicableError, match="does not apply"):
        certify(study)


def questions_until_certain(seed, strategy):
    """`random` goes round the attributes here, which is kinder to it than finishing each in turn."""
    rng = np.random.default_rng(seed)
    study = random_study(rng, 1, 6, 10).with_elicitation(strategy=strategy, questions=20, seed=seed)
    truth = true_curves(study, rng)
    for turn in range(120):
        if decided(study):
            assert certify(study).leader == study.alternative_names[true_weights(study, truth).argmax()]
            return len(study.experts[0].history())
        question = next_question(study, "E1") if strategy == "focused" else split_on(study, "E1", f"C{turn % 6 + 1}")
        if question:
            study = study.with_answer("E1", question, true_choice(truth["E1"][question.attribute], question))
    return np.inf


def test_focused_needs_far_fewer_questions_than_random():
    focused, random = (
        median(questions_until_certain(seed, way) for seed in range(11)) for way in ("focused", "random")
    )
    assert 2 * focused < random


def test_focused_stops_when_the_leader_is_certain_and_not_before_all_rankings_are_in():
    rng = np.random.default_rng(2)
    study = random_study(rng, 2, 3, 5).with_elicitation(strategy="focused", questions=30)
    done = answer_all(study, true_curves(study, rng))
    assert certify(done).certain
    assert next_question(done, "E2") is None
    waiting = done.with_expert("E1", submitted=False)
    question = next_question(waiting, "E2")
    bands = {name: utility(waiting, "E2", name) for name in study.attribute_names}
    widest = max((band.upper - band.lower).max() for band in bands.values())
    assert (bands[question.attribute].upper - bands[question.attribute].lower)[question.sure] == pytest.approx(widest)


def test_focused_keeps_to_its_total_and_a_question_survives_others_answers():
    rng = np.random.default_rng(4)
    study = random_study(rng, 3, 6, 10).with_elicitation(strategy="focused", questions=1)
    truth, on_screen = true_curves(study, rng), next_question(study, "E1")
    study = answer_all(study, truth, ["E2", "E3"])
    assert len(study.expert("E2").history()) == 6
    for choice in ("sure", "gamble", true_choice(truth["E1"][on_screen.attribute], on_screen)):
        assert not find_conflicts(study.with_answer("E1", on_screen, choice))


def test_anothers_conflict_does_not_hold_up_a_focused_expert():
    study = (
        small_study()
        .with_elicitation(strategy="focused")
        .with_answer("Logistics", Question("Speed", 0, 2, 3, 0.7), "gamble")
    )
    assert find_conflicts(study)
    assert next_question(study, "Finance")
