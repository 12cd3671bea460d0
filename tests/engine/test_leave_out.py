"""Leaving one thing out, checked against studies that never had it."""

import numpy as np
import pytest
from hypothesis import given

from opapr_core import OpaprError, Study, solve
from opapr_core.analysis import reduced_study
from opapr_core.analysis.leave_out import leave_out
from tests.panels import answered, seeds, study_with_facts, without


@pytest.mark.parametrize(
    "model", [{}, {"set": "cvar", "alpha": 0.6}, {"utility": "roc"}, {"method": "classic"}], ids=str
)
@given(seeds)
def test_each_case_is_the_study_that_never_had_it(model, seed):
    study = study_with_facts(seed).with_model(**model)
    result = solve(study)
    for kind, names, shortcut in (
        ("experts", study.expert_names, reduced_study.without_expert),
        ("attributes", study.attribute_names, reduced_study.without_attribute),
        ("alternatives", study.alternative_names, reduced_study.without_alternative),
    ):
        position = seed % len(names)
        try:
            slow = solve(without(study, kind, names[position]))
        except OpaprError:  # what is left is no valid study
            continue
        np.testing.assert_allclose(shortcut(result, position).totals, slow.totals, atol=1e-10)


def test_answers_count_when_an_expert_or_an_attribute_is_left_out():
    study = answered(4)[0]
    for kind, name, shortcut in (
        ("experts", "E2", reduced_study.without_expert),
        ("attributes", "C2", reduced_study.without_attribute),
    ):
        np.testing.assert_allclose(shortcut(solve(study), 1).totals, solve(without(study, kind, name)).totals)


def two_camps():
    """Ash wins on ranks only while Cedar stands between it and Birch on Cost."""
    names = ["Ash", "Birch", "Cedar", "Damson"]
    orders = {"Speed": [2, 1, 3, 4], "Cost": [1, 3, 2, 4]}
    return Study.from_dict(
        {
            "format": 1,
            "title": "Made up",
            "attributes": [{"name": name} for name in orders],
            "alternatives": [{"name": name} for name in names],
            "experts": [
                {
                    "name": "Buying",
                    "rank": 1,
                    "attribute_ranks": {"Speed": 1, "Cost": 1},
                    "alternative_ranks": {name: dict(zip(names, row, strict=True)) for name, row in orders.items()},
                }
            ],
        }
    )


def test_a_step_goes_with_its_alternative_and_the_others_keep_their_proportions():
    bound = {"kind": "bound", "x": 2, "relation": ">=", "amount": 0.8}
    result = solve(two_camps().with_statement("Buying", "Cost", bound))  # steps of 0.4, 0.4, 0.1 and 0.1
    np.testing.assert_allclose(
        reduced_study.without_alternative(result, 2).curves[0, 1], np.array([0, 0.4, 0.8, 0.9]) / 0.9
    )


def test_the_findings_name_what_first_place_hangs_on():
    found = leave_out(two_camps())
    assert found.findings == {
        "attribute": "By the worst-case weights, Birch is first without Cost. "
        "Ash stays first if any other attribute is left out.",
        "alternative": "By the worst-case weights, Ash and Birch are joint first without Cedar. Ash stays first if any "
        "other alternative is left out. "
        "This is rank reversal: the weights depend on what else is on the list.",
    }
    assert found.finding == "By the worst-case weights, first place changes without Cost or Cedar."
