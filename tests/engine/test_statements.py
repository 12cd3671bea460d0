"""Statements, conflicts and their repair, and check questions."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given

from opapr_core import Question, Study, find_conflicts, moment, next_question, repair, restore, solve, utility
from opapr_core.elicitation.conflicts import ConflictError, restore_all
from opapr_core.elicitation.fitting import holds
from opapr_core.elicitation.utility_set import UtilitySet
from opapr_core.examples.simulation import random_study, true_choice, true_curves
from opapr_core.questions.checks import mismatches
from opapr_core.report.weights.verdict import weights_verdict
from opapr_core.study.descriptions import describe
from opapr_core.study.editing import edits
from opapr_core.study.ranked_scale import Scale
from tests.cases import small_study
from tests.panels import answer_all, seeds


def stated(*statements):
    """On Speed, Finance ranks River (level 3), Metro (2) and North (1)."""
    study = small_study()
    for statement in statements:
        study = study.with_statement("Finance", "Speed", statement)
    return study


def bound(x, relation, amount):
    return {"kind": "bound", "x": x, "relation": relation, "amount": amount}


@pytest.mark.parametrize(
    ("statement", "level", "span"),
    [
        ({"kind": "ratio", "x": 3, "y": 2, "relation": ">=", "factor": 1.25}, 2, (2 / 3, 0.8)),
        ({"kind": "difference", "x": 3, "y": 1, "relation": "<=", "amount": 0.4}, 1, (0.6, 1)),
        (bound(2, "=", 0.9), 1, (0.45, 0.8)),
        ({"kind": "between", "lottery": [[0, 0.3], [3, 0.7]], "low": 1, "high": 2}, 1, (0.35, 0.7)),
        ({"kind": "preference", "better": [[1, 1]], "worse": [[0, 0.5], [3, 0.5]]}, 1, (0.5, 1)),
        (moment(lambda x: float(x < 1), 0.6, 3), 1, (1 / 3, 0.6)),
    ],
)
def test_each_kind_of_statement(statement, level, span):
    """The spans are worked out on paper, from the statement and concavity."""
    study = stated(statement)
    found = utility(study, "Finance", "Speed")
    assert (found.lower[level], found.upper[level]) == pytest.approx(span)
    assert Study.from_dict(study.to_dict()) == study


def test_a_statement_in_words():
    study = stated({"kind": "ratio", "x": 3, "y": 1, "relation": ">=", "factor": 1.2})
    words = describe(study.expert("Finance").statements["Speed"][0], study.ranked_scale("Finance", "Speed"))
    assert words == "River is worth at least 1.2 times North on Speed"


@pytest.mark.parametrize(("amount", "words"), [(0.01, "1 point"), (0.015, "1.5 points"), (0.7, "70 points")])
def test_one_point_has_no_plural(amount, words):
    study = small_study().with_statement(
        "Finance", "Cost", {"kind": "bound", "x": 1, "relation": ">=", "amount": amount}
    )
    assert f"at least {words} out of 100" in study.responses("Finance")[0].text


def test_a_conflict_names_its_items_and_can_be_repaired_and_restored():
    study = stated(bound(1, ">=", 0.8), bound(2, "<=", 0.85), bound(1, "<=", 0.9), bound(1, "<=", 0.7))
    with pytest.raises(ConflictError, match="North is worth at least 80 points out of 100 on Speed"):
        solve(study)
    (found,) = find_conflicts(study)
    assert (len(found.clash), found.repair) == (2, (0,))
    mended = repair(study)
    assert not find_conflicts(mended)
    assert set(restore(mended, "Finance", "Speed", 0).expert("Finance").responses("Speed")) == set(
        study.expert("Finance").responses("Speed")
    )


def test_a_lowered_g_is_blamed():
    (found,) = find_conflicts(small_study().with_elicitation(lipschitz=0.35))
    assert found.expert == "Logistics"
    assert "(G) is that no step up the ranking is worth over 35 points" in found.headline


def test_an_answer_that_only_a_flat_curve_meets_is_a_conflict():
    study = small_study().with_answer("Finance", Question("Speed", 1, 2, 3, 0.3), "gamble")
    assert find_conflicts(study)[0].clash == (0,)


@given(seeds)
def test_the_clash_is_minimal_and_the_repair_smallest(seed):
    rng = np.random.default_rng(seed)
    study = random_study(rng, 1, 1, 5)
    for _ in range(6):
        triple = sorted(rng.choice(6, 3, replace=False).tolist())
        study = study.with_answer(
            "E1", Question("C1", *triple, rng.integers(30, 99) / 100), str(rng.choice(["sure", "gamble"]))
        )
    responses = study.experts[0].responses("C1")

    def fits(positions):
        return holds(UtilitySet(Scale.even(5), 1.0, tuple(responses[n] for n in sorted(positions))))

    most = max(size for size in range(7) for kept in combinations(range(6), size) if fits(kept))
    found = find_conflicts(study)
    assert bool(found) == (most < 6)
    for conflict in found:
        assert len(conflict.repair) == 6 - most
        assert fits(set(range(6)) - set(conflict.repair))
        assert not fits(conflict.clash)
        assert all(fits(set(conflict.clash) - {n}) for n in conflict.clash)


@pytest.mark.parametrize("seed", range(8))
def test_changing_an_early_answer_of_many_is_a_conflict_and_no_solver_failure(seed):
    rng = np.random.default_rng(seed)
    study = random_study(rng, 1, 1, 10).with_elicitation(questions=40, seed=seed)
    study = answer_all(study, true_curves(study, rng))
    other = "sure" if study.experts[0].answers["C1"][0].choice == "gamble" else "gamble"
    changed = edits.change_choice(study, study.responses("E1")[0], other)
    assert [found.repair for found in find_conflicts(changed)] == [(0,)]
    assert solve(repair(changed)).alternatives.sum() == pytest.approx(1)


def test_a_repair_that_may_not_be_smallest_says_so(monkeypatch):
    monkeypatch.setattr("opapr_core.elicitation.conflicts._MOST_CUTS", 0)
    study = stated(bound(1, ">=", 0.81), bound(1, "<=", 0.61), bound(1, "<=", 0.71))
    (found,) = find_conflicts(study)
    assert "may not be the smallest, sets aside 2 items" in str(found)
    assert not find_conflicts(repair(study))


def test_restoring_all_leaves_what_does_not_fit():
    study = stated(bound(1, ">=", 0.8), bound(1, "<=", 0.7), bound(1, "<=", 0.9))
    expert = restore_all(edits.set_aside_responses(study, study.responses("Finance"), "Test"), "Finance").expert(
        "Finance"
    )
    assert [item.amount for item in expert.responses("Speed")] == [0.8, 0.9]
    assert [entry.statement.amount for entry in expert.set_aside["Speed"]] == [0.7]


@given(seeds)
def test_a_truthful_expert_passes_checks_that_change_nothing(seed):
    rng = np.random.default_rng(seed)
    study = random_study(rng, 1, 2, 6).with_elicitation(questions=3)
    truth = true_curves(study, rng)
    plain = answer_all(study, truth)
    checked = answer_all(plain.with_elicitation(checks=3), truth)
    assert [answer.check for _, _, answer in checked.experts[0].history()] == [False] * 6 + [True] * 3
    assert mismatches(checked) == []
    assert solve(checked).to_dict() == solve(plain).to_dict()


@pytest.mark.parametrize("habit", ["sure", "gamble"])
def test_an_expert_who_stops_reading_is_noticed_and_can_revisit(habit):
    rng = np.random.default_rng(0)
    study = random_study(rng, 1, 3, 10)
    study = answer_all(study, true_curves(study, rng)).with_elicitation(checks=2)
    while question := next_question(study, "E1"):
        study = study.with_answer("E1", question, habit)
    found = mismatches(study)
    assert found
    assert "an unexpected answer to 1 check question on C1" in weights_verdict(solve(study)).cautions[0]
    for one in found:
        given = next(given for given in study.responses("E1") if given.current == one.answer)
        study = edits.change_choice(study, given, "sure" if habit == "gamble" else "gamble")
    assert mismatches(study) == []


def test_the_first_check_reveals_a_convex_curve():
    study = random_study(np.random.default_rng(0), 1, 1, 10).with_elicitation(questions=0, checks=1)
    question = next_question(study, "E1")
    study = study.with_answer("E1", question, true_choice(np.linspace(0, 1, 11) ** 2, question))
    assert mismatches(study)[0].against_concavity
