"""Ranking in groups step by step, and what becomes of those ranks when the groups change."""

from dataclasses import replace

import pytest
from hypothesis import given

from opapr_core import Study, StudyError, solve
from opapr_core.report.weights.verdict import weights_verdict
from opapr_core.study.editing import edits
from opapr_core.study.editing.merge import take_rankings
from opapr_core.study.editing.outline import Entry, outline_of
from opapr_core.study.editing.ranking_steps import group_steps, must_rank_groups, unranked_groups, unranked_lists
from opapr_core.study.editing.revision import new_study, revise
from tests.cases import grouped_list_study, grouped_study, small_study
from tests.panels import ragged_study, relisted, seeds, with_random_groups


def regroup(study, renamed=(), **group_of):
    """The study with some members in other groups, and what that costs. `renamed` maps a new name to the old one."""
    outline, kind = outline_of(study), "alternatives" if study.is_one_list else "attributes"
    entries = [replace(entry, group=group_of.get(entry.name, entry.group)) for entry in getattr(outline, kind)]
    old = {entry.name: entry.name for entry in outline.groups} | dict(renamed)
    groups = [Entry(name, old.get(name)) for name in dict.fromkeys(entry.group for entry in entries) if name]
    return revise(study, replace(outline, groups=groups, **{kind: entries}))


@pytest.mark.parametrize("done", [grouped_study(), grouped_list_study()])
def test_ranking_step_by_step(done):
    study, expert = new_study(outline_of(done)), done.experts[0]
    name, ranks = expert.name, done.member_ranks(expert.name)
    assert must_rank_groups(study, name)
    study = edits.rank_groups(study, name, expert.group_ranks)
    assert unranked_groups(study, name) == group_steps(study, name) and len(group_steps(study, name)) == 2
    for group in group_steps(study, name):
        with pytest.raises(StudyError, match="first"):
            edits.submit(study, name)
        study = edits.rank_members(study, name, group, {member: ranks[member] for member in study.groups[group]})
    for attribute in unranked_lists(study, name):
        study = edits.rank_alternatives(study, name, attribute, expert.alternative_ranks[attribute])[0]
    assert edits.submit(study, name).expert(name) == expert


def test_a_skipped_group_takes_its_members_with_it():
    study = edits.rank_groups(grouped_study(), "Fleet", {"Use": 1, "Looks": 2})
    assert study.ranked_attributes("Fleet") == ["Range", "Load", "Looks"] and study.expert("Fleet").submitted
    again = edits.rank_groups(study, "Fleet", {"Use": 1, "Money": 2})
    assert unranked_groups(again, "Fleet") == ["Money"] and not again.expert("Fleet").submitted


def test_renaming_a_group_costs_nothing():
    study, costs = regroup(grouped_study(), {"Costs": "Money"}, Price="Costs", Upkeep="Costs")
    assert costs == [] and study.expert("Fleet").group_ranks == {"Costs": 2, "Use": 1, "Looks": 3}
    assert solve(study).alternatives.equals(solve(grouped_study()).alternatives)


def test_a_moved_member_must_be_placed_in_its_new_group():
    study, costs = regroup(grouped_study(), Upkeep="Use")
    assert "reopens the rankings of Fleet and Finance" in costs[0]
    assert study.outstanding == ("Fleet", "Finance")
    assert not must_rank_groups(study, "Fleet") and unranked_groups(study, "Fleet") == ["Use"]
    study = edits.rank_members(study, "Fleet", "Use", {"Range": 1, "Upkeep": 2, "Load": 3})
    assert edits.submit(study, "Fleet").ranked_attributes("Fleet") == ["Range", "Upkeep", "Load", "Price", "Looks"]


def test_first_groups_keep_the_order_within_each():
    study = regroup(small_study(), Speed="Service")[0]
    assert must_rank_groups(study, "Finance") and study.outstanding == study.expert_names


def test_a_member_that_moves_into_a_skipped_group_puts_that_group_again():
    skipping = edits.rank_groups(grouped_study(), "Fleet", {"Use": 1, "Looks": 2})
    assert regroup(skipping, Load="Money")[0].expert("Fleet").unseen_groups == ("Money",)


@pytest.mark.parametrize("shape", [{"attributes": 6}, {"attributes": 1, "size": 7}], ids=str)
@given(seeds)
def test_undoing_any_change_of_groups_loses_nothing(shape, seed):
    plain = ragged_study(seed, **shape).with_model(method="classic").with_elicitation(questions=0)
    first, second, third = (with_random_groups(plain, seed + n, skips=False) for n in range(3))
    for start, *detours in ((first, second, third), (first, plain), (plain, second)):
        study = start
        for target in (*detours, start):
            study = regroup(study, **{item.name: item.group for item in target.groupable})[0]
            assert Study.from_dict(study.to_dict()) == study
        assert study.outstanding == ()
        assert solve(study).to_dict() == solve(start).to_dict()


def test_a_groups_rank_goes_with_its_members_and_not_its_name():
    study = grouped_list_study()
    swap = {
        name: "People" if group == "Cost" else "Cost" for group in ("Cost", "People") for name in study.groups[group]
    }
    assert solve(regroup(study, **swap)[0]).alternatives.equals(solve(study).alternatives)
    outline = outline_of(study)
    kept = [replace(e, group="Cost") if e.name == "Habit" else e for e in outline.alternatives if e.group != "Cost"]
    later = revise(study, replace(outline, alternatives=kept))[0]
    assert later.outstanding == study.expert_names and later.expert("Industry").unseen_groups == ("Cost",)


def test_a_member_that_was_left_out_does_not_inherit_its_group():
    study = edits.rank_members(grouped_list_study(), "Industry", "Cost", {"Price": 1, "Credit": 2})
    later = relisted(study, alternatives=study.alternative_names[2:])[0]
    for each in (later, revise(later, replace(outline_of(later), title="Renamed"))[0]):
        assert "Tax" not in each.grouped_ranks("Industry").in_order() and must_rank_groups(each, "Industry")


@pytest.mark.parametrize("is_measured", [False, True])
def test_ranks_within_groups_never_become_one_ranking(is_measured):
    study = grouped_list_study()
    outline = outline_of(study)
    flat = replace(outline, groups=(), alternatives=[replace(entry, group="") for entry in outline.alternatives])
    measured = replace(outline.attributes[0], facts={"values": {"Price": 1, "Tax": 2}, "better": "lower"})
    later, costs = revise(
        study, replace(flat, attributes=[measured] if is_measured else [*flat.attributes, Entry("Ease")])
    )
    assert "This is no longer one list in groups, which deletes 3 rankings of it for good." in costs
    assert not any(expert.alternative_ranks or expert.kept_rankings for expert in later.experts)


def test_a_closed_study_tells_who_never_answered_from_who_did_not_rank_again():
    study = edits.rank_groups(regroup(small_study(), Speed="Service")[0], "Logistics", {"Service": 1, "Cost": 2})
    closed = replace(edits.submit(study, "Logistics"), closed=True)
    (final,) = weights_verdict(solve(closed)).details
    assert "Finance did not rank again" in final and "never" not in final


def test_a_group_with_no_members_is_named():
    outline = outline_of(grouped_study())
    with pytest.raises(StudyError, match='The group "Safety" has no members'):
        revise(grouped_study(), replace(outline, groups=[*outline.groups, Entry("Safety")]))


@pytest.mark.parametrize("done", [grouped_study(), grouped_list_study()])
def test_rankings_that_come_back_bring_their_groups(done):
    blank = new_study(outline_of(done))
    assert take_rankings(blank, done)[0].experts == done.experts
    flat = regroup(blank, **dict.fromkeys((item.name for item in done.groupable), ""))[0]
    with pytest.raises(StudyError, match="The file has groups, and the study has none"):
        take_rankings(flat, done)
    other = regroup(blank, **{done.groupable[0].name: done.groupable[3].group})[0]
    with pytest.raises(StudyError, match="other members"):
        take_rankings(other, done)
