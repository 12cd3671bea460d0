"""The cross-check, against slow versions written from the methods' definitions."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from opapr_core import NotApplicableError, Study, compare, cross_check, solve
from opapr_core.analysis.other_methods import decision_matrix, scores
from opapr_core.examples.simulation import random_study
from tests.cases import small_data, small_study
from tests.panels import ragged_study, study_with_facts


def slow_levels(study, expert, attribute):
    ranks, unknown = study.ranking(expert, attribute), study.unknown(expert, attribute)
    known = {
        name: Fraction(study.size - sum(other < ranks[name] for other in ranks.values()) if name in ranks else 0)
        for name in study.alternative_names
        if name not in unknown
    }
    return {name: known.get(name, sum(known.values()) / len(known)) for name in study.alternative_names}


def slow_columns(study):
    """(weight, direction, the contenders' values as fractions) for each attribute that separates them."""
    weights, columns = solve(study).attributes, []
    ranks = sorted({expert.rank for expert in study.experts})
    for attribute in (a for a in study.attributes if weights[a.name] > 0):
        if attribute.measured:
            known = {name: Fraction(value) for name, value in attribute.values.items()}
            values = [known.get(name, sum(known.values()) / len(known)) for name in study.contenders]
        else:
            judges = [e for e in study.experts if attribute.name in e.attribute_ranks]
            say = {e.name: Fraction(1, ranks.index(e.rank) + 1) for e in judges}
            values = [
                sum(share * slow_levels(study, expert, attribute.name)[name] for expert, share in say.items())
                / sum(say.values())
                for name in study.contenders
            ]
        if len(set(values)) > 1:
            columns.append((weights[attribute.name], -1 if attribute.better == "lower" else 1, values))
    total = sum(weight for weight, _, _ in columns)
    return [(weight / total, sign, values) for weight, sign, values in columns]


def slow_scores(columns):
    size = len(columns[0][2])
    to_best, to_worst, regrets, flows = ([[] for _ in range(size)] for _ in range(4))
    for weight, sign, values in columns:
        best, worst = (max(values), min(values))[::sign]
        norm = math.sqrt(sum(value**2 for value in values))
        for k, value in enumerate(values):
            to_best[k].append(weight * (value - best) / norm)
            to_worst[k].append(weight * (value - worst) / norm)
            regrets[k].append(weight * (best - value) / (best - worst))
            flows[k].append(weight * sign * sum((value > x) - (value < x) for x in values) / (size - 1))
    s, r = [sum(row) for row in regrets], [max(row) for row in regrets]

    def term(values, k):
        return (values[k] - min(values)) / (max(values) - min(values)) if max(values) - min(values) > 1e-9 else 0

    return {
        "Weighted sum": [1 - total for total in s],
        "TOPSIS": [math.hypot(*w) / (math.hypot(*w) + math.hypot(*b)) for b, w in zip(to_best, to_worst, strict=True)],
        "VIKOR": [-(term(s, k) + term(r, k)) / 2 for k in range(size)],
        "PROMETHEE II": [sum(row) for row in flows],
    }


def with_a_constant_attribute(study):
    data = study.to_dict()
    data["attributes"][1]["values"] = dict.fromkeys(study.alternative_names[1:], 0.1)
    return Study.from_dict(data)


STUDIES = {
    "ties": ragged_study,
    "gaps": study_with_facts,
    "a constant attribute": lambda seed: with_a_constant_attribute(study_with_facts(seed)),
    "one ruled out": lambda seed: study_with_facts(seed).with_alternative("A2", ruled_out="Late"),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("make", STUDIES.values(), ids=STUDIES)
def test_the_methods_match_slow_versions(make):
    for seed in range(8):
        study = make(seed)
        expected, check = slow_scores(slow_columns(study)), cross_check(study)
        np.testing.assert_allclose(scores(*decision_matrix(solve(study))), list(expected.values()), atol=1e-12)
        for method, values in expected.items():
            assert check.places[method].tolist() == [1 + sum(x > value + 1e-9 for x in values) for value in values]
        np.testing.assert_allclose(check.correlations, stats.spearmanr(check.places).statistic)
        assert check.places.index[check.places["OPA-PR"] == 1].tolist() == solve(study).leaders


def two_alternatives(speed, cost):
    data = small_data()
    data["alternatives"] = data["alternatives"][:2]
    for expert in data["experts"]:
        expert.pop("answers", None)
        expert["attribute_ranks"] = {"Speed": 1, "Cost": 1}
        expert["alternative_ranks"] = {
            "Speed": dict(zip(("North", "River"), speed, strict=True)),
            "Cost": dict(zip(("North", "River"), cost, strict=True)),
        }
    return Study.from_dict(data)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("ranks", [((1, 2), (2, 1)), ((1, 1), (1, 1))], ids=["mirror images", "nothing separates"])
def test_a_full_tie_is_a_tie_under_every_method(ranks):
    check = cross_check(two_alternatives(*ranks))
    assert (check.places == 1).all(axis=None) and check.correlations.isna().all(axis=None)
    assert check.finding == "Weighted sum, TOPSIS, VIKOR and PROMETHEE II also put North and River joint first."


def test_settings_that_cannot_rank_have_no_cross_check():
    with pytest.raises(NotApplicableError, match="cannot rank"):
        cross_check(small_study().with_model(form="published", set="cvar"))


def test_the_comparison_counts_distinct_results():
    """With one expert, the norm and CVaR sets change nothing, and the centroid alone is classic OPA."""
    comparison = compare(random_study(np.random.default_rng(1), 1, 4, 5))
    assert comparison.repeats == {
        "Classic OPA": ["Norm, centroid"],
        "No set": ["Norm", "CVaR"],
        "Budget": [],
        "Budget, centroid": [],
    }
    assert "4 distinct results put" in comparison.finding and comparison.weights.shape == (5, 7)
    assert "7 methods put" in compare(random_study(np.random.default_rng(1), 4, 4, 5)).finding
