"""The engine's findings are shown only where they are true."""

import numpy as np
import pytest

from opapr_core import Study, agreement, set_size, solve
from opapr_core.examples.simulation import random_study
from opapr_core.report.weights.agreement import agreement_table
from tests.cases import small_data, small_study


def test_alpha_is_not_said_to_go_past_its_limit():
    assert "goes from -20% to its limit of 1" in set_size(small_study().with_model(set="cvar")).finding
    assert "goes from -20% to +20%" in set_size(small_study().with_model(set="cvar", alpha=0.8)).finding


def test_with_one_attribute_the_confidence_is_that_of_the_list():
    found = agreement(solve(random_study(np.random.default_rng(0), 4, 1, 6)))
    assert found.overall == pytest.approx(found.alternatives["C1"].confidence)
    assert "undefined" not in found.finding


def disputed():
    """Everyone puts C1 second. C2 is disputed, and lower on average."""
    data = random_study(np.random.default_rng(0), 3, 4, 3).to_dict()
    for expert, ranks in zip(data["experts"], ([2, 3, 1, 4], [2, 4, 1, 3], [2, 1, 4, 3]), strict=True):
        expert["attribute_ranks"] = dict(zip(expert["attribute_ranks"], ranks, strict=True))
    return Study.from_dict(data)


@pytest.mark.parametrize(
    ("smaller", "larger", "claim"),
    [
        ({"set": "norm", "delta": 0}, {"delta": 0.4}, "disagrees on"),
        ({"set": "cvar", "alpha": 1}, {"alpha": 0.6}, "disagrees on"),
        ({"set": "budget", "gamma": 0}, {"gamma": 0.5}, "near the top"),
    ],
)
def test_what_a_larger_set_is_said_to_favour(smaller, larger, claim):
    study = disputed().with_model(**smaller)
    growth = solve(study.with_model(**larger)).attributes / solve(study).attributes
    assert claim in solve(study).method.larger_set
    assert (growth["C2"] > growth["C1"]) == (claim == "disagrees on")


def test_an_attribute_on_which_all_tie_is_pointed_out():
    data = small_data()
    assert "tie" not in " ".join(solve(Study.from_dict(data)).notes)
    for expert in data["experts"]:
        expert["alternative_ranks"]["Cost"] = dict.fromkeys(("North", "River", "Metro"), 1)
    assert "All the alternatives tie on Cost. Ties raise" in " ".join(solve(Study.from_dict(data)).notes)


def test_the_agreement_table_reads_in_whole_sentences():
    def readings(*sizes):
        return agreement_table(agreement(solve(random_study(np.random.default_rng(0), *sizes)))).column("Reading")

    assert readings(2, 2, 3)[0] == "Two experts and two items are too few for a confidence level."
    assert readings(9, 1, 9) == ["It passes the 0.99 threshold."]
