"""Each sentence of the recommendation is shown only where it is true."""

import re
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from opapr_core import Study, chances, solve
from opapr_core.bayes.recommendation import recommend
from opapr_core.report import choices, other_reading, wording
from opapr_core.report.breakdown import Breakdown
from opapr_core.report.recommendation import sentences, tables
from opapr_core.report.recommendation.claim import claim_of
from opapr_core.report.recommendation.verdict import chances_verdict, recommendation_verdict
from tests.cases import grouped_data
from tests.panels import ragged_study, study_with_facts, without
from tests.results.studies import NAMES, open_race, panel, readings_differ, split_panel

FALSE_CHANCE = re.compile(r"(?<![\d.])(0|100)%")
AGREED = {"Speed": (1, 2, 3), "Cost": (1, 2, 3)}


def verdict(study):
    return recommendation_verdict(recommend(study))


def claim_for(best, near, settled=False):
    shares = {"best": dict(zip(NAMES, best, strict=True)), "near_best": dict(zip(NAMES, near, strict=True))}
    return claim_of(SimpleNamespace(leader="River", settled=settled, **shares))


@pytest.mark.parametrize(
    ("best", "near", "settled", "claim"),
    [
        ((0.97, 0.03, 0), (0.99, 0.1, 0), True, "River is very likely the best (97%)"),
        ((1, 0, 0), (1, 0, 0), True, "River is very likely the best (over 99%)"),
        ((0.55, 0.45, 0), (0.98, 0.96, 0), True, "River and North are too close to separate"),
        ((0.76, 0.24, 0), (0.96, 0.6, 0), True, "River is very likely the best or within 1% of it (96%)"),
        ((0.85, 0.15, 0), (0.96, 0.3, 0), True, "River is very likely the best or within 1% of it (96%)"),
        ((0.68, 0.24, 0.08), (0.8, 0.3, 0.1), False, "River leads (68%), but North may be best (24%)"),
        ((0.5, 0.2, 0.3), (0.6, 0.3, 0.4), False, "River leads (50%), but Metro (30%) or North (20%) may be best"),
        ((0.68, 0.24, 0.08), (0.7, 0.3, 0.1), True, "River leads (68%), but North may be best (24%)"),
        ((0.4, 0.4, 0.2), (0.8, 0.8, 0.3), False, "River (40%) and North (40%) are too close to separate"),
        ((0.3, 0.65, 0.05), (0.5, 0.7, 0.1), False, "River (30%) and North (65%) are too close to separate"),
    ],
)
def test_how_the_chances_read(best, near, settled, claim):
    assert claim_for(best, near, settled).text == claim


def test_what_the_headline_leaves_out_follows_it():
    assert "slim: North" in claim_for((0.95, 0.05, 0), (1, 0.9, 0), True).details[0]
    assert not claim_for((0.95, 0.05, 0), (1, 0.1, 0), True).details
    assert "Metro may be best (20%)" in claim_for((0.4, 0.4, 0.2), (0.8, 0.8, 0.3)).details[0]
    assert "North is likelier" in claim_for((0.3, 0.65, 0.05), (0.5, 0.7, 0.1)).details[0]


def test_a_sampled_chance_never_reads_as_none_or_all():
    words = {"under 1%", "over 99%", *(f"{n}%" for n in range(1, 100))}
    assert {wording.chance(n / 4000) for n in range(4001)} == words
    found = recommend(panel(AGREED))
    assert found.best["River"] == 1
    assert tables.alternatives(found).texts("Chance of being best") == ["over 99%", "under 1%", "under 1%"]


def test_twins_are_too_close_and_nobody_is_asked_for_more():
    found = recommend(panel({"Speed": (1, 1, 2), "Cost": (1, 1, 2)}))
    twins = recommendation_verdict(found)
    assert (twins.headline, twins.advice) == ("River and North are too close to separate.", "")
    assert sentences.what_would_change_it(found)[0].startswith("River and North are level")
    assert "agree" in other_reading.about_weights(found, solve(found.study))


def test_a_split_is_named_with_both_sides_and_only_where_there_is_one():
    found = verdict(split_panel())
    assert (found.status, found.headline.endswith("The panel is split.")) == ("split", True)
    sides = "On their own, 1 of the 2 experts, with 67% of the say, puts River first. E2 puts North first."
    assert found.details[0] == sides
    other = {"Speed": (2, 1, 3), "Cost": (2, 1, 3)}
    assert "split" not in verdict(panel(AGREED, AGREED, AGREED, other)).headline
    assert "split" in verdict(panel(AGREED, AGREED, other)).headline


def test_a_compromise_is_called_one():
    study = panel(
        *({"Speed": ranks, "Cost": ranks} for ranks in [(2, 1, 4, 3), (2, 4, 1, 3), (2, 4, 3, 1)]), names="ABCD"
    )
    found = Breakdown.of(solve(study))
    assert (
        choices.support(found) == "On their own, no expert puts A first: it is a compromise. They put B, C or D first."
    )


def test_a_large_panel_is_told_by_camps():
    found = Breakdown.of(solve(ragged_study(0, experts=60, attributes=2, size=14)))
    table = choices.choices_table(found)
    assert (len(table.rows), sum(table.column("Experts"))) == (8, 60)


def test_more_trade_offs_are_advised_only_while_they_could_help():
    assert verdict(open_race()).advice
    waiting = open_race(experts=2).with_expert("E2", submitted=False)
    assert verdict(waiting).headline.startswith("Provisional: ")
    assert not any(verdict(study).advice for study in (waiting, replace(waiting, closed=True), panel(AGREED)))


def test_the_basis_counts_what_was_answered():
    assert "the rankings and 9 trade-offs." in verdict(readings_differ()).basis
    assert "No trade-off has been answered" in verdict(open_race()).basis


def test_the_chances_point_to_the_recommendation():
    assert "opapr recommend" in chances_verdict(chances(open_race())).basis


def _leader_if(found, attribute, shift):
    """Read back from the sentence's own words."""
    number = float(re.match(r"[\d.]+", shift.replace("for next to nothing", "100% less"))[0])
    factor = number if "times" in shift else 1 + number / 100 * (1 if "more" in shift else -1)
    factors = np.where(np.array(found.study.attribute_names) == attribute, factor, 1)
    return dict(zip(found.study.alternative_names, factors @ found.parts.sum(axis=0), strict=True))


def test_every_claim_holds_on_simulated_panels():
    statuses, changes = set(), 0
    for seed in range(16):
        study = ragged_study(seed, experts=1 + seed % 3) if seed % 4 else study_with_facts(seed, experts=2)
        found, said = recommend(study), verdict(study)
        assert not FALSE_CHANCE.search(said.headline)
        assert said.headline.startswith(found.leader)
        assert ("very likely the best (" in said.headline) == (found.best[found.leader] >= 0.9)
        if " leads (" in said.headline:
            assert re.search(r"Compared with (\w+)", said.reason)[1] in said.headline
        for choice in choices.first_choices(Breakdown.of(found)):
            assert found.by_expert[choice.expert] in choice.firsts
        for line in sentences.what_would_change_it(found):
            if tipping := re.fullmatch(r"(\w+) would pass (\w+) if (\w+) counted (.*)\.", line):
                weights = _leader_if(found, tipping[3], tipping[4])
                assert weights[tipping[1]] > weights[tipping[2]], line
                changes += 1
        statuses.add(said.status)
    assert statuses >= {"clear", "open", "split"}
    assert changes > 8


def test_it_names_the_expert_without_whom_it_changes():
    assert sentences.what_would_change_it(recommend(split_panel()))[-1] == "Without E1, North would be first."
    agreed = sentences.what_would_change_it(recommend(panel(AGREED, AGREED)))
    assert agreed[-1] == "River stays first whichever one expert is left out."


def test_a_whole_group_is_left_out_of_the_recommendation():
    data = grouped_data()
    del data["experts"][0]
    study = Study.from_dict(data)
    without_money = recommend(without(study, "attributes", "Money", "Price", "Upkeep")).leader
    assert without_money != recommend(study).leader
    assert f"Without Money, {without_money} would be first." in sentences.what_would_change_it(recommend(study))
