"""The utility set and its questions, against literal programs and simulated experts."""

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import reference
from opapr_core import Question, StudyError, find_conflicts, next_question, solve, utility
from opapr_core.elicitation import batch_simplex
from opapr_core.elicitation.batch_simplex import Tableau
from opapr_core.elicitation.conflicts import checked_set
from opapr_core.elicitation.utility_set import UtilitySet, minimisers_of
from opapr_core.examples.simulation import concave_curve, random_study, true_choice
from tests.cases import small_study
from tests.panels import seeds


def one_curve(seed, size, **elicitation):
    return random_study(np.random.default_rng(seed), 1, 1, size).with_elicitation(seed=seed, **elicitation)


def clicked(seed, size, **elicitation):
    """One curve, answered at random with all four answers."""
    study, rng = one_curve(seed, size, **elicitation), np.random.default_rng(seed)
    while question := next_question(study, "E1"):
        study = study.with_answer(
            "E1", question, str(rng.choice(["sure", "gamble", "same", "skip"], p=[0.4, 0.4, 0.1, 0.1]))
        )
    return study, study.experts[0].answers.get("C1", ())


def eq_12(size, lipschitz, answers, lottery):
    """Each outcome's utility is the least of the lines that support u from above, level 0 included."""
    u, slope, intercept = cp.Variable(size + 1), cp.Variable(len(lottery), nonneg=True), cp.Variable(len(lottery))
    rows = [u[-1] == 1, *reference.curve_rows(u, lipschitz, answers)]
    rows += [slope * level + intercept >= u[level] for level in range(size + 1)]
    worth = cp.multiply(np.array(list(lottery)), slope) + intercept
    return reference.optimum(cp.Minimize(np.array(list(lottery.values())) @ worth), rows)


@settings(max_examples=15)
@given(seeds, st.integers(3, 9), st.sampled_from([1.0, 0.5, 0.4]))
def test_worst_case_and_band_match_literal_programs(seed, size, lipschitz):
    study, answers = clicked(seed, size, lipschitz=lipschitz)
    found = utility(study, "E1", "C1")
    uniform = dict.fromkeys(range(1, size + 1), 1 / size)
    assert found.worst[1:].mean() == pytest.approx(eq_12(size, lipschitz, answers, uniform), abs=1e-6)
    for level, unit in enumerate(np.eye(size + 1)):
        assert found.lower[level] == pytest.approx(reference.least(size, lipschitz, answers, unit), abs=1e-6)
        assert found.upper[level] == pytest.approx(-reference.least(size, lipschitz, answers, -unit), abs=1e-6)
    lottery = {0.4: 0.3, 1.75: 0.5, size - 0.5: 0.2}
    curve = utility(study, "E1", "C1", lottery=lottery).worst
    worth = np.interp(list(lottery), range(size + 1), curve) @ list(lottery.values())
    assert worth == pytest.approx(eq_12(size, lipschitz, answers, lottery), abs=1e-6)


@settings(max_examples=15)
@given(seeds, st.sampled_from([1.0, 0.3]))
def test_odds_are_the_middle_of_the_literal_range(seed, lipschitz):
    _, answers = clicked(seed, 7, lipschitz=lipschitz, questions=4)
    for n, answer in enumerate(answers):
        low, high = (reference.ratio(7, lipschitz, answers[:n], answer.levels, sign) for sign in (1, -1))
        assert low < answer.p < high
        assert abs(answer.p - (low + high) / 2) <= 0.005 + 1e-6
        assert answer.p == round(answer.p, 2)


def test_ties_between_minimisers_go_to_the_lexicographically_smallest():
    """With all weight on level 2 and u(2) >= 0.8, u(1) may be 0.4 to 0.8, and u(3) 0.9 to 1."""
    study = one_curve(0, 4).with_answer("E1", Question("C1", 0, 2, 4, 0.8), "sure")
    np.testing.assert_allclose(utility(study, "E1", "C1", lottery={2: 1}).worst, [0, 0.4, 0.8, 0.9, 1])


def test_half_a_percent_rounds_up():
    study = one_curve(0, 4).with_expert("E1", alternative_ranks={"C1": {"A1": 1, "A2": 1, "A3": 1, "A4": 2}})
    assert next_question(study, "E1") == Question("C1", 0, 1, 4, 0.63)  # the range is 0.25 to 1


@given(seeds, st.sampled_from([2, 3, 6, 10, 25]), st.sampled_from(["random", "paper", "focused"]))
def test_the_true_curve_stays_inside_a_band_that_never_widens(seed, size, strategy):
    study, curve = (
        one_curve(seed, size, strategy=strategy, questions=10),
        concave_curve(np.random.default_rng(seed), size),
    )
    study = study.with_model(utility="roc")  # so that `focused` has no winner to stop at
    before = utility(study, "E1", "C1")
    np.testing.assert_allclose(before.worst, np.arange(size + 1) / size)
    while question := next_question(study, "E1"):
        assert question == next_question(type(study).from_dict(study.to_dict()), "E1")
        for choice in ("sure", "gamble", "same"):
            assert not find_conflicts(study.with_answer("E1", question, choice))
        study = study.with_answer("E1", question, true_choice(curve, question))
        now = utility(study, "E1", "C1")
        for lower, upper in (
            (before.lower, now.lower),
            (now.lower, curve),
            (curve, now.upper),
            (now.upper, before.upper),
        ):
            assert (lower <= upper + 1e-8).all()
        assert (np.diff(now.worst, 2) <= 1e-9).all()
        before = now


@pytest.mark.parametrize("size", [2, 3, 10, 25])
@pytest.mark.parametrize("strategy", ["random", "paper", "focused"])
@pytest.mark.parametrize("habit", ["sure", "gamble", "same", "skip", "random"])
def test_stubborn_and_careless_experts_finish_cleanly(size, strategy, habit):
    study, rng = random_study(np.random.default_rng(size), 1, 2, size), np.random.default_rng(1)
    study, asked = study.with_elicitation(strategy=strategy, questions=40, checks=2), []
    while question := next_question(study, "E1"):
        assert question not in asked
        asked.append(question)
        choice = str(rng.choice(["sure", "gamble", "same", "skip"])) if habit == "random" else habit
        study = study.with_answer("E1", question, choice)
    assert len(asked) <= 82
    assert not find_conflicts(study)
    assert solve(study).alternatives.sum() == pytest.approx(1)


def test_the_papers_draw_has_no_question_for_two_alternatives():
    assert next_question(one_curve(0, 2, strategy="paper"), "E1") is None
    assert next_question(one_curve(0, 2), "E1") == Question("C1", 0, 1, 2, 0.75)


def test_random_alternates_its_draws_whole_scale_first():
    _, answers = clicked(3, 10, questions=6)
    assert [answer.low == 0 for answer in answers] == [True, False] * 3


def proves_nothing(tableau, costs, polytopes):
    return np.zeros_like(costs), np.zeros(len(costs), dtype=bool)


@given(seeds)
def test_sets_of_unlike_sizes_share_one_batch_and_each_gets_its_own_optimum(seed):
    sets = [checked_set(clicked(seed + n, 8, questions=n)[0], "E1", "C1") for n in (5, 0, 9, 1)]
    rng = np.random.default_rng(seed)
    jobs = [(curves, rng.normal(size=(count, 9))) for curves, count in zip(sets, (3, 7, 1, 4), strict=True)]
    batches, minimise = [], Tableau.minimise
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Tableau, "minimise", lambda *given: batches.append(minimise(*given)) or batches[-1])
        fast = minimisers_of(jobs)
        patch.setattr(Tableau, "minimise", proves_nothing)
        slow = [curves.minimisers(objectives) for curves, objectives in jobs]
    assert [proved.tolist() for _, proved in batches] == [[True] * 15]
    for (_, objectives), one, other in zip(jobs, fast, slow, strict=True):
        np.testing.assert_allclose((one * objectives).sum(axis=1), (other * objectives).sum(axis=1), atol=1e-8)


def test_more_sets_than_fit_one_batch_keep_their_order():
    sets = [checked_set(clicked(n, 8, questions=n)[0], "E1", "C1") for n in range(5)]
    objectives = np.random.default_rng(0).normal(size=(200, 9))
    together = minimisers_of([(curves, objectives) for curves in sets])
    np.testing.assert_allclose(together, [curves.minimisers(objectives) for curves in sets], atol=1e-9)


@given(seeds)
def test_the_batched_simplex_agrees_with_highs(seed):
    curves = checked_set(clicked(seed, 12, questions=12)[0], "E1", "C1")
    objectives = np.random.default_rng(seed).normal(size=(20, 13))
    fast = curves.minimisers(objectives)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Tableau, "minimise", proves_nothing)
        slow = UtilitySet(curves.scale, curves.lipschitz, curves.items).minimisers(objectives)
    np.testing.assert_allclose((fast * objectives).sum(axis=1), (slow * objectives).sum(axis=1), atol=1e-8)


@pytest.mark.parametrize("fault", ["an infeasible start", "a spoiled inverse", "no pivots"])
def test_the_batched_simplex_calls_no_wrong_result_proved(fault, monkeypatch):
    rows = np.array([[1.0, -1.0, -0.2]])  # the first corner, which has the least cost, does not meet this row
    costs, start = np.array([[-1.0, 0.0, 0.0]]), np.array([3, 2])
    points, proved = Tableau([(rows, start)]).minimise(costs, np.array([0]))
    assert proved.all()
    np.testing.assert_allclose(points, [[0.5, 0.5, 0]])
    tableau = Tableau([(rows, np.array([3, 0]) if fault == "an infeasible start" else start)])
    if fault == "a spoiled inverse":
        tableau._inverses += 1e-6
        costs = np.array([[0.0, 0.0, -1.0]])  # the start is optimal, so no pivot washes the error out
    if fault == "no pivots":
        monkeypatch.setattr(batch_simplex, "range", lambda _: [], raising=False)
    assert not tableau.minimise(costs, np.array([0]))[1].any()


@pytest.mark.parametrize("lottery", [{1: 0.5}, {4: 1}, {1: 1.5, 2: -0.5}])
def test_a_bad_lottery_is_refused(lottery):
    with pytest.raises(StudyError, match="lottery"):
        utility(small_study(), "Finance", "Cost", lottery=lottery)
