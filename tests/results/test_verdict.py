"""Each sentence of the verdict is shown only where it is true."""

import re
from dataclasses import replace
from types import SimpleNamespace

import pytest

from opapr_core import certify, next_question, solve
from opapr_core.analysis.sensitivity import set_size
from opapr_core.bayes.chances import chances
from opapr_core.report import robustness_tables, weight_tables, wording
from opapr_core.report.proof import conditions, proof_lines, proof_sentence
from opapr_core.report.race import race_of
from opapr_core.report.verdict import verdict_of
from opapr_core.study.editing import edits
from tests.cases import laptop_study, small_study
from tests.panels import answered, study_with_facts
from tests.results.studies import NAMES, one_list, open_race, panel

PROOF = re.compile(r"proof|prove|certain|whatever the remaining", re.IGNORECASE)
FALSE_CHANCE = re.compile(r"(?<![\d.])(0|100)%")


def verdict(study):
    result = solve(study)
    return verdict_of(result, None if result.method.why_no_chances else chances(study))


def race(best, near, settled=False):
    shares = {"best": dict(zip(NAMES, best, strict=True)), "near_best": dict(zip(NAMES, near, strict=True))}
    return race_of(SimpleNamespace(leader="River", settled=settled, **shares))


@pytest.mark.parametrize(
    ("best", "near", "settled", "claim"),
    [
        ((0.97, 0.03, 0), (0.99, 0.1, 0), True, "River is very likely the best (97%)"),
        ((1, 0, 0), (1, 0, 0), True, "River is very likely the best (over 99%)"),
        ((0.55, 0.45, 0), (0.98, 0.96, 0), True, "River and North are too close to separate"),
        ((0.85, 0.15, 0), (0.96, 0.3, 0), True, "River is very likely the best or within 1% of it (96%)"),
        ((0.68, 0.24, 0.08), (0.8, 0.3, 0.1), False, "River leads (68%), but North may be best (24%)"),
        ((0.5, 0.2, 0.3), (0.6, 0.3, 0.4), False, "River leads (50%), but Metro (30%) or North (20%) may be best"),
        ((0.68, 0.24, 0.08), (0.7, 0.3, 0.1), True, "River leads (68%), but North may be best (24%)"),
        ((0.4, 0.4, 0.2), (0.8, 0.8, 0.3), False, "River (40%) and North (40%) are too close to separate so far"),
        ((0.3, 0.65, 0.05), (0.5, 0.7, 0.1), False, "River (30%) and North (65%) are too close to separate so far"),
    ],
)
def test_how_the_chances_read(best, near, settled, claim):
    assert race(best, near, settled).claim == claim


def test_what_the_headline_leaves_out_follows_it():
    assert "slim: North" in race((0.95, 0.05, 0), (1, 0.9, 0), True).details[0]
    assert not race((0.95, 0.05, 0), (1, 0.1, 0), True).details
    assert "Metro may be best (20%)" in race((0.4, 0.4, 0.2), (0.8, 0.8, 0.3)).details[0]
    assert "North is likelier" in race((0.3, 0.65, 0.05), (0.5, 0.7, 0.1)).details[0]


def test_a_sampled_chance_never_reads_as_none_or_all():
    assert {wording.chance(n / 4000) for n in range(4001)} == {
        "under 1%",
        "over 99%",
        *(f"{n}%" for n in range(1, 100)),
    }
    study = panel({"Speed": (1, 2, 3), "Cost": (1, 2, 3)})
    found = chances(study)
    assert found.best["River"] == 1
    for table in (weight_tables.chances(study, found), weight_tables.with_chances(solve(study), found)):
        assert "over 99%" in str(table)
        assert not FALSE_CHANCE.search(str(table))


def test_twins_are_too_close_and_nobody_is_asked_for_more():
    found = verdict(panel({"Speed": (1, 1, 2), "Cost": (1, 1, 2)}))
    assert (found.headline, found.helpful) == ("River and North are too close to separate.", None)
    assert "worst-case" not in " ".join(found.details)


def test_more_answers_are_recommended_only_while_a_question_is_left():
    assert re.search(r"; more answers on (Speed|Cost) would help most\.$", verdict(open_race()).headline)
    spent = open_race(experts=2, questions=0)
    found = verdict(spent)
    assert not any(next_question(spent, name) for name in spent.expert_names)
    assert "more answers" not in " ".join(found.lines)
    assert "no question left" in found.advice
    reopened = edits.ask_for_more(spent, found.helpful.expert)
    assert next_question(reopened, found.helpful.expert)
    assert f"more answers from {found.helpful.expert} on {found.helpful.attribute} would" in verdict(reopened).headline


def test_outstanding_rankings_make_it_provisional_and_come_before_more_answers():
    lists = {"Speed": (1, 2, 3), "Cost": (3, 1, 2)}
    found = verdict(panel(lists, lists).with_expert("E2", submitted=False))
    assert (found.status, found.helpful) == ("provisional", None)
    assert found.headline.startswith("Provisional: ")
    assert "still to come from E2" in found.cautions[0]


@pytest.mark.parametrize(
    "changes", [{"form": "published"}, {"method": "classic"}, {"utility": "roc"}, {"theta": 0.4}, {"disparity": 1}]
)
def test_without_chances_it_names_the_leader_and_says_why(changes):
    study = small_study().with_model(**changes)
    found = verdict(study)
    assert found.headline in (f"{solve(study).leaders[0]} leads.", "North and River are joint first.")
    assert "Chances do not apply" in found.basis


def test_no_leader_is_named_where_the_settings_cannot_rank():
    found = verdict(small_study().with_model(form="published", set="cvar"))
    assert found.leader is None
    assert not re.search("|".join(NAMES), " ".join(found.lines))


def test_every_claim_holds_on_simulated_panels():
    statuses, disagreements = set(), 0
    for seed in range(30):
        study = answered(seed, seed % 3, experts=1 + seed % 2)[0] if seed % 5 else study_with_facts(seed, experts=2)
        worst, found = solve(study), chances(study)
        for shown in (study, study.with_model(utility="likely")):
            responses = verdict_of(solve(shown), found)
            text = " ".join(responses.lines)
            assert not PROOF.search(text)
            assert not FALSE_CHANCE.search(responses.headline)
            assert responses.headline.startswith(found.leader)
            assert ("very likely the best (" in responses.headline) == (found.best[found.leader] >= 0.9)
            if " leads (" in responses.headline:
                assert re.search(r"Compared with (\w+)", responses.reason)[1] in responses.headline
                assert found.best[found.leader] == max(found.best.values())
            if "more answers" in responses.headline:
                assert not found.settled
                assert next_question(study, responses.helpful.expert)
            differ = found.leader not in worst.leaders
            assert differ == (f"first, not {found.leader}." in text)
            if differ:
                assert responses.details[0].startswith(f"The worst-case weights put {worst.leaders[0]}")
        statuses.add(responses.status)
        disagreements += differ
    assert statuses >= {"clear", "open"}
    assert disagreements


def test_the_winner_is_explained_with_the_facts_and_doubts_are_carried():
    found = verdict(replace(laptop_study(), doubts=("Price was read as lower is better.",)))
    assert re.match(rf"Compared with \w+, {found.leader} .*€", found.reason)
    assert "Price was read as lower is better." in " ".join(found.lines)


def test_a_leader_that_rests_on_what_nobody_could_judge_is_flagged():
    study = panel({"Cost": (4, 1, 2, 3), "Speed": (1, 4, 3, 2)}, names=[*NAMES, "Lake"])
    study, _ = edits.rank_alternatives(study, "E1", "Cost", {"North": 1, "Metro": 2, "Lake": 3}, unknown=["River"])
    assert any("rests on a gap" in caution for caution in verdict(study).cautions)
    assert weight_tables.unknowns(solve(study)).rows == [("River", "Cost", "E1 could not judge it")]
    assert weight_tables.unknowns(solve(small_study())) is None


@pytest.mark.parametrize(
    ("ranks", "headline"),
    [
        # Classic OPA's weights for four ranks are 25, 13, 7 and 3 in 48.
        ((1, 2, 3, 4), "Safety carries the most weight (52.1%), followed by Cost (27.1%) and Speed (14.6%)."),
        ((1, 2, 3, 3), "Safety carries the most weight (55.0%), followed by Cost (25.0%)."),
        ((1, 1, 2, 2), "Safety and Cost carry the most weight (37.5% each)."),
        ((1, 1, 1, 1), "Every item carries the same weight (25.0%)."),
    ],
)
def test_one_list_reads_as_weights(ranks, headline):
    assert verdict(one_list(ranks)).lines == [headline, "Settings: classic OPA."]


@pytest.mark.parametrize("rank_set", ["norm", "none"])
def test_one_list_with_lotteries_names_no_attribute_and_no_set(rank_set):
    study = one_list((1, 2, 3, 4), (3, 1, 2, 4), (1, 3, 2, 4), method="robust").with_model(set=rank_set)
    text = " ".join([*verdict(study).lines, *proof_lines(certify(study))])
    assert "carries the most weight" in text
    assert not re.search(r"attribute|alternative|Hidden name|\bset\b|δ", text, re.IGNORECASE)


@pytest.mark.parametrize(
    ("study", "claim"),
    [
        (panel({"Speed": (1, 2, 3), "Cost": (1, 2, 3)}), "then River is first, whatever the remaining answers."),
        (panel({"Speed": (1, 1, 2), "Cost": (1, 1, 2)}), "then River and North are joint first, whatever the"),
        (small_study(), "River or Metro could still overtake North."),
    ],
)
def test_the_proof_has_its_two_conditions_in_the_same_sentence(study, claim):
    sentence = proof_sentence(certify(study))
    assert f"{conditions(study)}, {claim}" in sentence
    assert sentence.count(".") == 1


@pytest.mark.parametrize(
    ("study", "favoured"),
    [
        (small_study(), "disagrees on"),
        (small_study().with_model(set="budget"), "near the top"),
        (small_study().with_model(form="published"), None),
        (small_study().with_model(set="none"), None),
        (small_study().with_model(method="classic"), None),
        (open_race(), None),
    ],
)
def test_what_a_larger_set_does_is_said_only_where_true(study, favoured):
    assert favoured in wording.larger_set(study) if favoured else not wording.larger_set(study)


@pytest.mark.parametrize(("alpha", "last"), [(0.95, ["+5%", "At its limit"]), (1, ["-5%", "As set"])])
def test_alpha_stops_at_one(alpha, last):
    study = small_study().with_model(set="cvar", alpha=alpha)
    assert robustness_tables.set_size(set_size(study), solve(study)).headings[-2:] == last
