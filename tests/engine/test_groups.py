"""Weights with groups, against the rule written out one expert at a time."""

import numpy as np
import pytest
from hypothesis import given

from opapr_core import NotApplicableError, Study, StudyError, agreement, compare, rank_noise, solve
from opapr_core.analysis.leave_out import leave_out
from opapr_core.study.ranks import dense
from tests.cases import grouped_data, grouped_list_data, grouped_list_study, grouped_study
from tests.panels import answered, ragged_study, seeds, with_random_groups, without


def shares(ranks, rule):
    places = dense(ranks)
    worth = {name: rule(place, max(places.values())) for name, place in places.items()}
    return {name: value / sum(worth.values()) for name, value in worth.items()}


def member_shares(study, expert, rule):
    given, within = study.member_ranks(expert.name), {}
    for group, members in study.groups.items():
        ranks = {members[0]: 1} if len(members) == 1 else {name: given[name] for name in members if name in given}
        if ranks and group in expert.group_ranks:
            within[group] = shares(ranks, rule)
    of_groups = shares({group: expert.group_ranks[group] for group in within}, rule)
    return {name: of_groups[group] * share for group, own in within.items() for name, share in own.items()}


def tail(place, last):
    return sum(1 / h for h in range(place, last + 1))


@given(seeds)
def test_one_list_is_the_product_of_classic_shares(seed):
    study = with_random_groups(ragged_study(seed, attributes=1, size=8), seed)
    importance = dense({expert.name: expert.rank for expert in study.experts})
    expected = dict.fromkeys(study.alternative_names, 0.0)
    for expert in study.experts:
        for name, share in member_shares(study, expert, tail).items():
            expected[name] += share / importance[expert.name] / sum(1 / t for t in importance.values())
    assert solve(study).to_dict()["alternatives"] == pytest.approx(expected)


@given(seeds)
def test_an_attributes_rank_is_the_greatest_share_over_its_own(seed):
    study = with_random_groups(ragged_study(seed, attributes=6), seed)
    found = solve(study.with_model(set="none")).to_dict()
    for expert in study.experts:
        own = member_shares(study, expert, lambda place, last: 1 / place)
        assert found["worst_ranks"][expert.name] == pytest.approx({n: max(own.values()) / v for n, v in own.items()})
    assert found["groups"] == pytest.approx(
        {g: sum(found["attributes"][n] for n in m) for g, m in study.groups.items()}
    )


@pytest.mark.parametrize("model", [{}, {"set": "budget"}, {"method": "classic"}], ids=str)
@pytest.mark.parametrize(("attributes", "kind"), [(3, "attributes"), (1, "alternatives")])
@given(seeds)
def test_one_group_gives_what_no_groups_give(model, attributes, kind, seed):
    plain = ragged_study(seed, attributes=attributes).with_model(**model)
    data = plain.to_dict()
    data[kind] = [entry | {"group": "All"} for entry in data[kind]]
    data["experts"][0]["group_ranks"] = {"All": 1}
    assert solve(Study.from_dict(data | {"format": 3})).to_dict() == solve(plain).to_dict()


@given(seeds)
def test_in_one_list_a_groups_weight_does_not_depend_on_its_size(seed):
    rng, data = np.random.default_rng(seed), grouped_list_data()
    for n in range(rng.integers(1, 6)):
        data["alternatives"].append({"name": f"More {n}", "group": str(rng.choice(["Cost", "People"]))})
        for expert in data["experts"]:
            expert["alternative_ranks"]["Overall"][f"More {n}"] = int(rng.integers(1, 6))
    assert solve(Study.from_dict(data)).groups.to_dict() == pytest.approx(solve(grouped_list_study()).groups.to_dict())


def test_a_member_that_cannot_be_judged_gets_the_mean_of_its_group():
    data = grouped_list_data()
    data["experts"] = data["experts"][:1]
    del data["experts"][0]["alternative_ranks"]["Overall"]["Tax"]
    data["experts"][0]["unknown"] = {"Overall": ["Tax"]}
    weights = solve(Study.from_dict(data)).alternatives
    assert weights["Tax"] == pytest.approx((weights["Price"] + weights["Credit"]) / 2)
    assert weights[["Price", "Credit", "Tax"]].sum() == pytest.approx(11 / 18)


def test_the_only_member_of_a_ranked_group_needs_no_rank():
    data = grouped_data()
    for expert in data["experts"]:
        del expert["attribute_ranks"]["Looks"]
    assert Study.from_dict(data) == grouped_study()


def test_one_list_in_groups_is_classic_and_says_what_it_cannot_do():
    study = grouped_list_study()
    assert study.model.method == "classic"
    for refused in (
        lambda: study.with_model(method="robust"),
        lambda: Study.from_dict(grouped_list_data() | {"model": {"method": "robust"}}),
    ):
        with pytest.raises(StudyError, match="weighed by classic OPA"):
            refused()
    for feature in (compare, rank_noise):
        with pytest.raises(NotApplicableError, match="groups"):
            feature(study)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (
            lambda d: d["attributes"].append({"name": "Price", "group": "Use"}),
            '"Price" is in two groups, "Money" and "Use"',
        ),
        (
            lambda d: d["experts"][0]["group_ranks"].update(Mony=4),
            '"Mony" is not one of the study\'s groups. Did you mean',
        ),
        (
            lambda d: d["attributes"][0].update(group="Looks"),
            'The group "Looks" has the name of an attribute that is not',
        ),
        (lambda d: d["alternatives"][0].update(group="Big"), 'Alternative "Kite" has a group'),
        (lambda d: d["experts"][1].pop("group_ranks"), 'Expert "Finance" has no group that is ranked'),
        (lambda d: d["experts"][1]["group_ranks"].update(Use=0), 'the rank of the group "Use" must be above 0'),
    ],
)
def test_bad_groups_are_named(change, words):
    data = grouped_data()
    change(data)
    with pytest.raises(StudyError, match=words):
        Study.from_dict(data)


@pytest.mark.parametrize("study", [grouped_study(), grouped_study().with_model(method="classic"), grouped_list_study()])
def test_leaving_out_gives_the_study_that_never_had_it(study):
    members, cases = "alternatives" if study.is_one_list else "attributes", leave_out(study).cases
    # "Whichever group is left out" covers one with a single member too.
    assert {"Looks", "Rules"} & {case.name for case in cases if case.kind == "group"}
    for case in cases:
        if case.kind == "group":
            slow = without(study, members, case.name, *study.groups[case.name])
        else:
            slow = without(study, f"{case.kind}s", case.name)
        np.testing.assert_allclose(case.weights, solve(slow).totals, atol=1e-12, err_msg=case.name)


@pytest.mark.parametrize(
    "model", [{}, {"set": "cvar", "alpha": 0.6}, {"set": "budget"}, {"method": "classic"}], ids=str
)
def test_the_weights_without_each_expert_are_those_of_the_smaller_studies(model):
    study = answered(7, 1, experts=5)[0].with_expert("E2", delta=2).with_model(**model)
    slow = [solve(without(study, "experts", name)).totals for name in study.expert_names]
    np.testing.assert_allclose([case.weights for case in leave_out(study).of("expert")], slow)


def test_agreement_is_on_the_groups_and_within_each():
    found = agreement(solve(grouped_list_study()))
    # Rank sums are 4, 6, 8 for the groups, 4, 6, 8 in Cost, and 4, 6.5, 7.5 in People, where one pair ties.
    assert found.groups.w == pytest.approx(12 * 8 / (9 * 24))
    assert {name: one.w for name, one in found.within_groups.items()} == pytest.approx(
        {"Cost": 12 * 8 / (9 * 24), "People": 12 * 6.5 / (9 * 24 - 3 * 6)}
    )
    assert found.overall is None and found.alternatives["Overall"].w is None
    assert "agrees on the order of the groups" in found.finding
