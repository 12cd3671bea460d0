"""An alternative that is ruled out changes no weight, and no analysis of the weights ranks it."""

import numpy as np
import pytest

import opapr_core as opa
from opapr_core.analysis.leave_out import leave_out
from opapr_core.analysis.sensitivity import disparity_test, top_picks_test
from tests.cases import laptop_study
from tests.panels import answered, ragged_study, study_with_facts, with_random_groups


def without_its_leader(study):
    leader = opa.solve(study).leaders[0]
    return study.with_alternative(leader, ruled_out="Too late"), leader


STUDIES = [answered(1)[0], study_with_facts(2), with_random_groups(study_with_facts(3), 3)]


@pytest.mark.parametrize("model", [{}, {"method": "classic"}, {"theta": 0.2}], ids=str)
@pytest.mark.parametrize("whole", STUDIES)
def test_the_other_weights_stay(whole, model):
    study, out = without_its_leader(whole.with_model(**model))
    before, after = opa.solve(whole.with_model(**model)), opa.solve(study)
    assert after.alternatives.to_dict() == after.to_dict()["alternatives"] == before.alternatives.drop(out).to_dict()
    assert after.ruled_out == after.to_dict()["ruled_out"] == {out: "Too late"}
    assert after.attributes.equals(before.attributes) and after.groups.equals(before.groups)
    assert after.contributions.equals(before.contributions.drop(out))
    assert after.ranking == [name for name in before.ranking if name != out] and after.leaders == after.ranking[:1]


@pytest.mark.parametrize("whole", STUDIES)
def test_no_analysis_names_it(whole):
    study, out = without_its_leader(whole)
    certificate, left_out, noise = opa.certify(study), leave_out(study), opa.rank_noise(study, 2, draws=200)
    sweeps = [opa.sweep(study, "delta"), opa.set_size(study), top_picks_test(study), disparity_test(study)]
    comparison, check = opa.compare(study), opa.cross_check(study)
    tables = [opa.dominance(study), noise.places, noise.spread, comparison.weights, check.places]
    assert all(tuple(table.index) == study.contenders for table in [*tables, *(one.weights.T for one in sweeps)])
    said = [one.finding for one in (left_out, noise, comparison, check, *sweeps)]
    said += [certificate.to_dict(), left_out.cases, opa.agreement(opa.solve(study)).disputes, opa.solve(study).notes]
    assert out not in str(said)
    np.testing.assert_allclose(noise.places.sum(), 1)
    ranges = opa.certify(whole).ranges
    np.testing.assert_allclose(list(certificate.ranges.values()), [ranges[name] for name in study.contenders])
    assert opa.dominance(study).equals(opa.dominance(whole).drop(index=out, columns=out))


def test_a_limit_holds_when_its_attribute_is_left_out():
    data = laptop_study().to_dict() | {"format": 4}
    price = next(attribute for attribute in data["attributes"] if attribute["name"] == "Price")
    [dearest] = next(case.leaders for case in leave_out(laptop_study()).of("attribute") if case.name == "Price")
    price["limit"] = price["values"][dearest] - 1
    study = opa.Study.from_dict(data)
    assert all(set(case.leaders) <= set(study.contenders) for case in leave_out(study).cases)


def only(study, *kept):
    for name in set(study.alternative_names) - set(kept):
        study = study.with_alternative(name, ruled_out="No certificate")
    return study


def test_the_one_that_is_left_wins():
    last = opa.solve(STUDIES[0]).ranking[-1]
    study = only(STUDIES[0], last)
    assert opa.solve(study).leaders == [last]
    assert opa.certify(study).certain and opa.certify(study).margins == {}
    assert opa.rank_noise(study, draws=60).places.loc[last, 1] == 1
    assert opa.cross_check(study).places.loc[last].tolist() == [1] * 5
    assert all(case.survives for case in leave_out(study).cases)


ANALYSES = [opa.solve, opa.certify, opa.dominance, opa.rank_noise, opa.set_size, opa.compare, opa.cross_check]


@pytest.mark.parametrize("analysis", [*ANALYSES, lambda s: opa.sweep(s, "delta"), lambda s: opa.error_bounds(s, [2])])
def test_with_none_left_there_is_no_result(analysis):
    with pytest.raises(opa.NotApplicableError, match="Every alternative is ruled out"):
        analysis(only(STUDIES[0]))


def test_something_new_is_not_called_unjudged_and_makes_the_certificate_provisional():
    study = laptop_study().with_alternative("Elm", values={"Price": 990, "Battery": 12})
    notes = " ".join(opa.solve(study).notes)
    assert "counted as the average of the others wherever not yet ranked: Elm." in notes and "judged" not in notes
    assert opa.certify(study).to_dict()["provisional"] and not opa.certify(laptop_study()).to_dict()["provisional"]
    assert "Elm" in opa.cross_check(study).places.index


def test_an_item_that_is_its_own_group_is_not_tested_or_disputed():
    study = with_random_groups(ragged_study(2, 3, 1, 6), 2).with_alternative("A3", ruled_out="Late")
    assert study.groups["A3"] == ("A3",)
    assert "A3" not in str([leave_out(study).cases, opa.agreement(opa.solve(study)).disputes])
