"""The reports' own claims: the method paragraphs, the tipping point, and who agreed."""

import re
from dataclasses import replace

import numpy as np
import pytest

from opapr_core import Question, solve
from opapr_core.examples.simulation import random_study
from opapr_core.report.choices import choices_table
from opapr_core.report.method import recommendation_paragraph, weights_paragraph
from opapr_core.report.weights.sentences import each_alone, support, tipping_point, tipping_sentence
from opapr_core.words.phrases import listed
from tests.cases import laptop_study, small_study
from tests.files.pdfs import laptop_with_tradeoffs
from tests.panels import ragged_study, study_with_facts


def method(study):
    return weights_paragraph(solve(study))


@pytest.mark.parametrize(
    ("model", "words", "unsaid"),
    [
        ({}, ["norm set (δ = 0.5, centred on the mean", "worst case", "closed form", "1 choice"], ["extends", "Γ"]),
        ({"set": "budget", "gamma": [1, 2], "centre": "own"}, ["γ = 1 to 2, Γ = 0.875", "own ranks"], ["δ"]),
        ({"set": "cvar", "alpha": 0.6, "floor": 0.5}, ["(α = 0.6)", "floor of 0.5"], ["centred"]),
        ({"set": "none"}, ["taken as given"], ["δ", "floor"]),
        ({"form": "published"}, ["δ = 0.00795", "reformulation that the paper prints"], ["closed form", "floor"]),
        ({"method": "classic"}, ["classic Ordinal Priority Approach of Ataei"], ["gamble", "δ", "worst", "Robust"]),
        ({"utility": "roc"}, ["centroid"], ["gamble", "concave"]),
        ({"utility": "likely"}, ["extends the published method with posterior means"], ["concave"]),
        ({"theta": 0.4}, ["θ = 0.4"], ["disparity"]),
        ({"disparity": 2}, ["disparity budget of 2 z"], ["θ"]),
    ],
)
def test_the_method_paragraph_follows_the_settings(model, words, unsaid):
    text = method(small_study().with_model(**model))
    assert [phrase for phrase in words if phrase not in text] == []
    assert [phrase for phrase in unsaid if phrase in text] == []


def test_the_method_paragraph_counts_only_what_was_used():
    study = small_study().with_answer("Finance", Question("Cost", 0, 2, 3, 0.8, soft=True), "sure")
    study = study.with_answer("Logistics", Question("Cost", 0, 2, 3, 0.8), "skip").with_expert("Finance", delta=0.1)
    assert all(part in method(study) for part in ("2 experts", "2 choices", "(1 adaptive)", "settings of their own"))
    alone = method(study.with_expert("Finance", submitted=False))
    assert "One expert" in alone
    assert not re.search("adaptive|their own|importance rank", alone)
    assert "No lottery question was answered." in method(laptop_study())
    assert "extends the published method with measured values." in method(laptop_study())


def test_the_method_paragraph_names_no_set_that_cannot_act():
    assert "taken as given" in method(laptop_study())


def test_only_the_recommendations_paragraph_counts_trade_offs_and_only_those_that_stand():
    study = laptop_with_tradeoffs()
    assert "by 2 trade-offs" in recommendation_paragraph(study)
    assert "No trade-off was answered" in recommendation_paragraph(laptop_study())
    assert "trade-off" not in method(study.with_elicitation(tradeoffs=12))


def leader_at(result, j, share):
    parts = result.weights.sum(axis=0)
    others = np.delete(parts, j, axis=0).sum(axis=0)
    return result.study.alternative_names[
        np.argmax(share * parts[j] / parts[j].sum() + (1 - share) * others / others.sum())
    ]


@pytest.mark.parametrize("seed", range(8))
def test_the_tipping_point_is_the_least_rise_that_changes_the_leader(seed):
    result = solve(study_with_facts(seed))
    point, shares = tipping_point(result), result.attributes
    assert leader_at(result, result.study.attribute_names.index(point.attribute), point.needed + 1e-6) == point.rival
    for j, share in enumerate(shares):
        assert leader_at(result, j, min(share + point.needed - point.now - 1e-6, 1 - 1e-6)) == result.leaders[0]
    if stated := re.search(r"had (\d+)%", tipping_sentence(result)):
        assert point.needed < int(stated[1]) / 100 <= point.needed + 0.01


def test_nothing_tips_a_leader_that_is_best_on_everything():
    study = small_study()
    ranks = {name: {"North": 1, "River": 2, "Metro": 3} for name in study.attribute_names}
    study = replace(study, experts=study.experts[1:]).with_expert("Finance", alternative_ranks=ranks)
    assert tipping_sentence(solve(study)) == "No attribute that counts favours another alternative over North."


@pytest.mark.parametrize("model", [{"utility": "roc"}, {"method": "classic"}])
def test_an_experts_first_choice_is_what_a_study_of_them_alone_gives(model):
    for study in (ragged_study(3, experts=5), random_study(np.random.default_rng(1), 5, 4, 6)):
        study = study.with_model(**model)
        result = solve(study)
        alone = {expert.name: solve(replace(study, experts=(expert,))).leaders for expert in study.experts}
        assert {row[0]: row[2] for row in choices_table(each_alone(result)).rows} == {
            name: listed(first) for name, first in alone.items()
        }
        backers = sum(result.leaders[0] in leaders for leaders in alone.values())
        assert f"{backers} of the 5 experts" in support(result)
