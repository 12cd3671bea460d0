"""Measured values, what an expert cannot judge, and soft answers in the concave set."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from opapr_core import (
    NotApplicableError,
    Question,
    Study,
    StudyError,
    agreement,
    certify,
    error_bounds,
    find_conflicts,
    rank_noise,
    solve,
    utility,
)
from opapr_core.elicitation.conflicts import restore_all
from opapr_core.examples.simulation import random_study, true_curves
from opapr_core.report import facts, reasons
from opapr_core.report.breakdown import Breakdown
from opapr_core.report.section import Context
from opapr_core.study import Attribute
from opapr_core.study.editing import edits
from opapr_core.study.editing.outline import outline_of
from opapr_core.study.editing.revision import new_study, revise
from tests.cases import laptop_data, laptop_study, small_study
from tests.panels import answer_all, seeds, study_with_facts

STRATEGIES = st.sampled_from(["random", "paper", "focused"])


def same_results(one, other, seed, strategy):
    """Both are asked the same questions, and end with the same weights and ranges."""
    truth = true_curves(one, np.random.default_rng(seed))
    one, other = (answer_all(s.with_elicitation(strategy=strategy, questions=2, checks=1), truth) for s in (one, other))
    assert [expert.answers for expert in one.experts] == [expert.answers for expert in other.experts]
    for model in ({}, {"method": "classic"}, {"utility": "roc"}):
        np.testing.assert_allclose(*(solve(study.with_model(**model)).weights for study in (one, other)), atol=1e-9)
    np.testing.assert_allclose(*(list(certify(study).ranges.values()) for study in (one, other)), atol=1e-8)


@given(seeds, STRATEGIES)
def test_evenly_spaced_values_give_what_their_ranks_give(seed, strategy):
    ranked = random_study(np.random.default_rng(seed), 1, 2, 5)
    data = ranked.to_dict()
    ranks = data["experts"][0].pop("alternative_ranks")
    data["attributes"][0] |= {"better": "lower", "values": {name: 900 + 0.1 * r for name, r in ranks["C1"].items()}}
    data["attributes"][1] |= {"better": "higher", "values": {name: 40 - 3 * r for name, r in ranks["C2"].items()}}
    same_results(ranked, Study.from_dict(data), seed, strategy)


@given(seeds, STRATEGIES, st.sampled_from([1e-3, 0.45359237, 60, 1e9]))
def test_changing_the_unit_changes_nothing(seed, strategy, factor):
    study = study_with_facts(seed, experts=1, attributes=3, size=5)
    data = study.to_dict()
    for attribute in data["attributes"][:2]:
        attribute["values"] = {name: value * factor for name, value in attribute["values"].items()}
    same_results(study, Study.from_dict(data), seed, strategy)


def test_with_no_answers_the_worst_case_is_the_ordinary_weighted_sum():
    study = laptop_study()  # prices of 950, 1150, 1240 and 1850, so a mean step is 300 and 2150 is useless
    assert utility(study, "Me", "Price").worst == pytest.approx(np.array([0, 300, 910, 1000, 1200]) / 1200)
    limited = study.with_elicitation(lipschitz=0.3)
    assert utility(limited, "Me", "Price").upper[1] == pytest.approx(0.3 * 4 * 300 / 1200)  # G R t_1


def test_an_unknown_alternative_gets_the_mean_of_the_others():
    study, _ = edits.rank_alternatives(laptop_study(), "Me", "Keyboard", {"Aster": 1, "Birch": 2}, unknown=["Cedar"])
    for model in ({}, {"method": "classic"}, {"form": "published"}):
        aster, birch, cedar, damson = solve(study.with_model(**model)).weights[0, 2]
        assert cedar == pytest.approx((aster + birch + damson) / 3, abs=1e-7)
    assert "Could not be judged, and so counted as the average of the others: Cedar on Keyboard." in solve(study).notes
    assert "left unranked 1 time" in " ".join(solve(study).notes)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"values": {"Aster": "cheap"}}, 'Attribute "Price": the value of "Aster" must be a number, not "cheap"'),
        ({"values": {"Astor": 1}}, 'Did you mean "Aster"?'),
        ({"better": None}, 'Attribute "Price" has values but no direction'),
        ({"useless": 900}, 'the useless value, 900, is better than the best, which is 950 for "Cedar"'),
        ({"values": {"Aster": None}}, 'Attribute "Price" is measured, but no alternative has a value'),
    ],
)
def test_bad_facts_are_named(change, expected):
    data = laptop_data()
    data["attributes"][0] |= change
    with pytest.raises(StudyError) as caught:
        Study.from_dict(data)
    assert expected in str(caught.value)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"unknown": {"Keyboard": ["Aster"]}}, '"Aster" also has a rank'),
        ({"alternative_ranks": {}, "unknown": {"Keyboard": ["Aster", "Birch", "Cedar", "Damson"]}}, "can judge no"),
        ({"alternative_ranks": {"Price": {"Aster": 1}}}, "that is measured"),
    ],
)
def test_bad_judgements_are_named(change, expected):
    with pytest.raises(StudyError, match=expected):
        laptop_study().with_expert("Me", **change)


@pytest.mark.parametrize(
    ("values", "unit", "value", "expected"),
    [
        ([950, 1240], "€", 1240, "€1,240"),
        ([950, 1240.5], "€", 1240.5, "€1,240.50"),
        ([950, 1240], "€", 2133.333333, "€2,133"),
        ([9, 12], "%", 12, "12%"),
        ([1.24, 1.4], "kg", 1.4 - 1.24, "0.16 kg"),
        ([2019, 2024], "", 2019, "2019"),
        ([1 / 3, 2 / 3], "", 1 / 3, "0.33333"),
        ([0.00012, 0.00034], "mm", 0.00012, "0.00012 mm"),
        ([1, 3], "years", 1, "1 year"),
        ([1.5, 3], "years", 1.5, "1.5 years"),
        ([1, 3], "Days a week", 1, "1 Day a week"),
        ([1, 3], "inches", 1, "1 inch"),
        ([1, 3], "Mbps", 1, "1 Mbps"),
        ([3, 24], "h", 26.625, "26.6 h"),
    ],
)
def test_numbers_are_shown_as_typed_or_sensibly_rounded(values, unit, value, expected):
    assert Attribute("A", values=dict(enumerate(values)), better="lower", unit=unit).amount(value) == expected


def with_price_answers():
    study = laptop_study().with_answer("Me", Question("Price", 1, 2, 4, 0.7), "sure")
    return study.with_answer("Me", Question("Price", 1, 3, 4, 0.8), "sure")


def with_facts(study, position, **changes):
    outline = outline_of(study)
    entries = list(outline.attributes)
    entries[position] = replace(entries[position], facts={**entries[position].facts, **changes})
    return revise(study, replace(outline, attributes=entries))


def test_a_changed_value_keeps_the_answers_that_name_it():
    study = with_price_answers()
    changed, costs = with_facts(study, 0, values=laptop_data()["attributes"][0]["values"] | {"Aster": 1300})
    assert costs == [] and changed.counted == 2
    assert [given.text for given in changed.responses("Me")] == [given.text for given in study.responses("Me")]
    # The levels now hold 1,850, 1,300, 1,240 and 950, and 1,150 is 90 / 290 of the way from the third to the fourth.
    assert [answer.levels for answer in changed.counting("Me").answers["Price"]] == [(1, 3, 4), (1, 3 + 90 / 290, 4)]
    assert changed.with_alternative("Aster", values={"Price": 1150}) == study


def test_another_unit_keeps_the_answers():
    study, prices = with_price_answers(), laptop_data()["attributes"][0]["values"]
    changed, costs = with_facts(study, 0, unit="$", values={name: 1.1 * price for name, price in prices.items()})
    assert (costs, changed.experts) == ([], study.experts)


def test_turning_an_attribute_measured_and_back_loses_nothing():
    study = laptop_study().with_answer("Me", Question("Keyboard", 0, 2, 4, 0.7), "sure")
    measured, costs = with_facts(study, 2, better="higher", values={"Aster": 1, "Birch": 5, "Cedar": 2, "Damson": 3})
    assert "Keyboard becomes measured" in costs[0]
    assert "1 answer will stop counting" in costs[1] and costs[1].details[0].endswith("The attribute became measured.")
    assert restore_all(measured, "Me") == measured == Study.from_dict(measured.to_dict())
    judged, _ = with_facts(measured, 2, judged=True)
    assert judged.attributes[2].values == measured.attributes[2].values
    assert judged.experts == study.experts


def test_a_measured_attribute_that_becomes_judged_must_be_ranked():
    judged, _ = with_facts(laptop_study(), 0, judged=True)
    assert (judged.unplaced, edits.unranked_lists(judged, "Me")) == ({"Me": ("Price",)}, ["Price"])
    assert judged.ranked_attributes("Me") == ["Battery", "Keyboard"]
    assert with_facts(judged, 0, judged=False)[0] == laptop_study()


def all_measured():
    data = laptop_data()
    return Study.from_dict(
        data | {"attributes": data["attributes"][:2], "experts": [{"name": "Me", "rank": 1, "submitted": False}]}
    )


def test_a_study_of_facts_needs_one_ranking():
    study = edits.rank_attributes(all_measured(), "Me", {"Price": 1, "Battery": 2})
    assert edits.submit(study, "Me").outstanding == ()


def test_what_cannot_use_values_says_so():
    study = laptop_study()
    assert "use only the order of the values on Price and Battery" in solve(study.with_model(utility="roc")).notes[0]
    assert "Only the rankings on Keyboard were shaken" in rank_noise(study, draws=10).finding
    assert "leaves out" in agreement(solve(study_with_facts(1))).finding
    for refused in (lambda: error_bounds(study, [2]), lambda: rank_noise(all_measured())):
        with pytest.raises(NotApplicableError, match="measured"):
            refused()


def test_rank_noise_leaves_measured_values_alone():
    study = laptop_study().with_expert("Me", attribute_ranks={"Price": 1, "Battery": 2})
    np.testing.assert_allclose(rank_noise(study, draws=3).draws, [solve(study).totals] * 3)


def test_the_winner_is_explained_with_the_facts():
    result = solve(laptop_study())
    assert (
        reasons.reason(Breakdown.of(result))
        == "Compared with Aster, Birch is better on Battery (5 h more) and Keyboard, but worse on Price (€90 more)."
    )
    assert ("Birch", "€1,240", "15 h", "Backlit") in facts.facts_table(Context(result.study, is_print=True)).rows
    assert reasons.gap_warning(Breakdown.of(result)) is None
    assert not facts.main_facts.when(Context(small_study()))


@pytest.mark.parametrize(("value", "gap"), [(11, "1 percentage point more"), (15, "5 percentage points more")])
def test_a_gap_between_percentages_is_in_points(value, gap):
    study, _ = with_facts(laptop_study(), 1, unit="%", values={"Aster": 10, "Birch": value, "Cedar": 6, "Damson": 16})
    assert f"Battery ({gap})" in reasons.reason(
        Breakdown.of(solve(study)), "Birch" if solve(study).leaders == ["Aster"] else "Aster"
    )


def test_a_leader_that_rests_on_a_gap_is_warned_of():
    data = laptop_data()
    del data["attributes"][1]["values"]["Birch"]
    result = solve(Study.from_dict(data))
    assert result.leaders == ["Birch"]
    assert "Birch is not fully known on Battery" in reasons.gap_warning(Breakdown.of(result))
    assert "No value was given for Birch on Battery" in " ".join(result.notes)


def test_soft_answers_never_conflict_and_are_passed_over_in_order():
    study = small_study()
    for p, choice in ((0.3, "gamble"), (0.9, "sure"), (0.8, "gamble")):  # not concave; fits; against the one before
        study = study.with_answer("Finance", Question("Cost", 0, 2, 3, p, soft=True), choice)
    assert find_conflicts(study) == []
    assert utility(study, "Finance", "Cost").worst[2] == pytest.approx(0.9)
    assert "pass over 2 adaptive answers" in " ".join(solve(study).notes)
    firm = study.with_answer("Finance", Question("Cost", 0, 2, 3, 0.85), "gamble")
    assert utility(firm, "Finance", "Cost").upper[2] == pytest.approx(0.8)
    clash = firm.with_answer("Finance", Question("Cost", 0, 2, 3, 0.95), "sure")
    assert find_conflicts(clash)[0].clash == (3, 4)


def test_a_study_is_written_in_the_oldest_format_that_holds_it():
    study = small_study()
    newer = [
        laptop_study(),
        study.with_elicitation(adaptive=3),
        study.with_answer("Finance", Question("Cost", 0, 2, 3, 0.5, soft=True), "sure"),
        edits.ask_for_more(study, "Finance"),
        replace(study, brief="Read this."),
    ]
    assert [one.to_dict()["format"] for one in (study, *newer)] == [1, 2, 2, 2, 2, 2]
    assert [Study.from_dict(one.to_dict()) for one in newer] == newer


def test_a_useless_value_that_moves_costs_nothing():
    study = laptop_study().with_answer("Me", Question("Price", 0, 2, 4, 0.9), "sure")  # 2,150, 1,240 and 950
    changed, costs = with_facts(study, 0, useless=2000)
    assert costs == [] and changed.counting("Me").answers["Price"][0].levels == (-1, 2, 4)
    curve = utility(changed, "Me", "Price").worst  # level 1 is 1,850, so the line through it is at -u(1) at 2,150
    assert curve[2] == pytest.approx(0.1 * -curve[1] + 0.9)


def test_one_measured_attribute_leaves_someone_alone_nothing_to_submit():
    outline = outline_of(laptop_study())
    assert solve(new_study(replace(outline, attributes=outline.attributes[:1]))).leaders[0] == "Cedar"
