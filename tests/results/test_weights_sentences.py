"""Each sentence on the paper's weights is shown only where it is true."""

import re
from dataclasses import replace

import numpy as np
import pytest

from opapr_core import Study, certify, solve
from opapr_core.analysis.sensitivity import set_size
from opapr_core.report import facts, wording
from opapr_core.report.section import Context
from opapr_core.report.weights import effects, sentences, sweeps, tables
from opapr_core.report.weights.proof import conditions, proof_lines, proof_sentence
from opapr_core.report.weights.verdict import weights_verdict
from opapr_core.study.editing import edits
from opapr_core.weights.rank_sets import RANK_SETS
from tests.cases import grouped_list_study, grouped_study, laptop_data, laptop_study, small_data, small_study
from tests.results.studies import NAMES, one_list, open_race, panel


def verdict(study):
    return weights_verdict(solve(study))


def test_first_place_is_one_sentence():
    # On a straight line the three places are worth 3, 2 and 1 in 6.
    found = verdict(panel({"Speed": (1, 2, 3), "Cost": (1, 2, 3)}))
    assert found.headline == "River is first with a weight of 0.5000, ahead of North (0.3333)."
    assert found.reason == "Compared with North, River is better on Speed and Cost, and worse on nothing."
    twins = verdict(panel({"Speed": (1, 1, 2), "Cost": (1, 1, 2)}))
    assert twins.headline == "River and North are joint first, with a weight of 0.4286 each."


def test_no_leader_is_named_where_the_settings_cannot_rank():
    found = verdict(small_study().with_model(form="published", set="cvar"))
    assert found.leader is None
    assert not re.search("|".join(NAMES), " ".join(found.lines))


def test_a_reason_names_each_attribute_with_its_own_unit():
    data = laptop_data()
    values = [
        dict(zip(data["attributes"][0]["values"], row, strict=True))
        for row in ([900, 1160, 2000, 2100], [1020, 1250, 1500, 1600])
    ]
    data["attributes"][:2] = [
        {"name": "Deposit", "unit": "£", "better": "lower", "values": values[0]},
        {"name": "Rent", "unit": "£ pcm", "better": "lower", "values": values[1]},
    ]
    data["experts"][0]["attribute_ranks"] = {"Deposit": 1, "Rent": 2, "Keyboard": 3}
    assert verdict(Study.from_dict(data)).reason == (
        "Compared with Birch, Aster is better on Deposit (£260 less) and Rent (£230 pcm less), but worse on Keyboard."
    )


def test_a_leader_that_rests_on_what_nobody_could_judge_is_flagged():
    study = panel({"Cost": (4, 1, 2, 3), "Speed": (1, 4, 3, 2)}, names=[*NAMES, "Lake"])
    study, _ = edits.rank_alternatives(study, "E1", "Cost", {"North": 1, "Metro": 2, "Lake": 3}, unknown=["River"])
    assert any("rests on a gap" in caution for caution in verdict(study).cautions)
    assert facts.unknowns(Context(study)).rows == [("River", "Cost", "It has not been judged")]
    assert not facts.unknowns(Context(small_study())).rows


def test_doubts_and_missing_experts_are_carried():
    study = replace(small_study(), doubts=("Cost may hold scores.",)).with_expert("Finance", submitted=False)
    assert verdict(study).headline.startswith("Provisional: ")
    assert verdict(study).warnings == (
        "Not yet checked: Cost may hold scores.",
        "Rankings are still to come from Finance, and could change this.",
    )
    closed = replace(study, closed=True)
    assert verdict(closed).details == ("The study is closed, so this is final. Finance never finished ranking.",)
    assert not re.search("Provisional|to come", " ".join([*verdict(closed).lines, *proof_lines(certify(closed))]))


@pytest.mark.parametrize(
    ("study", "is_said"),
    [
        (small_study().with_model(delta=3), True),
        (small_study().with_model(delta=0.5), False),
        (laptop_study().with_model(set="budget", gamma=5), True),
        (laptop_study().with_model(set="budget", gamma=1.5), False),
        (laptop_study().with_expert("Me", attribute_ranks={"Price": 1, "Battery": 1, "Keyboard": 1}), False),
    ],
)
def test_it_says_so_when_every_rank_is_at_the_floor(study, is_said):
    assert any("reached the floor" in caution for caution in verdict(study).cautions) == is_said


@pytest.mark.parametrize("study", [small_study(), laptop_study(), small_study().with_expert("Finance", delta=1)])
def test_a_slider_is_called_idle_only_if_it_moves_no_rank(study):
    for name, rank_set in RANK_SETS.items():
        for slider in rank_set.sliders:
            low, high = (solve(study.with_model(set=name, **{slider.key: x})).worst_ranks for x in slider.exact[:2])
            assert effects.slider_acts(study, rank_set, slider) == (not np.allclose(low, high))
            alike = np.allclose(*(solve(study.with_model(set=name, **{slider.key: x})).totals for x in (0.3, 0.6)))
            assert alike or not effects.moves_all_alike(study, rank_set)
    assert effects.moves_all_alike(study, RANK_SETS["norm"]) == (not study.is_solo)
    assert np.allclose(solve(effects.without_idle_set(study)).weights, solve(study).weights)
    assert ("δ" in wording.settings(study)) == (not study.is_solo)


@pytest.mark.parametrize("study", [grouped_study(), grouped_list_study()])
def test_the_table_of_groups_multiplies_out(study):
    result = solve(study)
    members, table = result.alternatives if study.is_one_list else result.attributes, tables.groups(result)
    assert sorted(row[2] for row in table.rows) == sorted(members.index)
    for group, total, member, local, overall, place in table.rows:
        assert member in study.groups[group]
        assert (total, overall, total * local) == pytest.approx((result.groups[group], members[member], overall))
        assert place == 1 + (members > overall + 1e-7).sum()
    assert [name for name, *_ in table.named_once(2).cells if name] == list(dict.fromkeys(table.column("Group")))
    assert tables.groups(solve(small_study())) is None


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
    assert sweeps.nearby_tables(set_size(study), solve(study))[0].headings[-2:] == last


def with_answers(*choices):
    """One expert, who answers a whole-scale lottery on each attribute in turn."""
    data = small_data()
    data["experts"] = [data["experts"][0] | {"answers": {}}]
    for attribute, choice in zip(("Speed", "Cost"), choices, strict=False):
        data["experts"][0]["answers"][attribute] = [{"low": 0, "sure": 2, "high": 3, "p": 0.83, "choice": choice}]
    return Study.from_dict(data)


@pytest.mark.parametrize(
    ("choices", "moved", "rest"),
    [
        (("gamble", "gamble"), "none of the 2 worst-case curves", " More lotteries may move them."),
        (("sure", "gamble"), "1 of the 2 worst-case curves", " More lotteries may move the rest."),
        (("sure", "sure"), "every worst-case curve", ""),
    ],
)
def test_the_curves_that_the_answers_moved_are_counted(choices, moved, rest):
    study = with_answers(*choices)
    assert sentences.curves_moved(solve(study)) == f"The answers moved {moved} away from a straight line.{rest}"
    assert not sentences.curves_moved(solve(study.with_model(utility="roc")))
    assert not sentences.curves_moved(solve(with_answers()))


@pytest.mark.parametrize(
    ("model", "name"),
    [
        ({}, "OPA-PR(N)"),
        ({"set": "budget", "utility": "roc"}, "OPA-PR(B-ROC)"),
        ({"set": "cvar"}, "OPA-PR(C)"),
        ({"set": "none"}, "OPA-PR(DR)"),
        ({"utility": "likely"}, None),
        ({"method": "classic"}, None),
    ],
)
def test_a_variant_has_the_name_that_the_paper_gives_it(model, name):
    basis = verdict(small_study().with_model(**model)).basis
    assert name in basis if name else "is called" not in basis
