"""The lists that an expert ranks, and the one bar that covers their visit."""

from collections import Counter
from dataclasses import replace

import pytest

from opapr_core import Question, next_question
from opapr_core.study import Expert
from opapr_core.study.editing import edits
from opapr_core.study.editing.outline import Entry, Outline, outline_of
from opapr_core.study.editing.revision import new_study, revise
from opapr_core.study.tradeoffs import Swing, TradeOff
from opapr_core.ui.expert import journey, welcome
from opapr_core.ui.expert.lists import (
    AlternativeList,
    AttributeList,
    GroupList,
    MemberList,
    Ranking,
    lists_left,
    lists_to_rank,
)
from opapr_core.ui.expert.question_html import question_html
from tests.cases import grouped_list_study, grouped_study, laptop_study, small_study
from tests.expert.studies import all_measured, one_list, unranked
from tests.panels import relisted


def in_order(listing):
    return Ranking({name: n for n, name in enumerate(listing.names, 1)})


def test_each_expert_starts_from_a_seeded_order_of_their_own():
    study = one_list(5)
    study = replace(study, experts=tuple(replace(study.experts[0], name=f"E{n}") for n in range(200)))

    def starts(study):
        return [AlternativeList(study, name, "Overall").start()["waiting"] for name in study.expert_names]

    firsts = Counter(order[0] for order in starts(study))
    assert len(firsts) == 5
    assert max(firsts.values()) < 60  # 40 each, with a standard deviation of 5.7
    assert starts(study) == starts(study) != starts(study.with_elicitation(seed=1))


def test_cannot_judge_useless_and_new_are_kept_apart():
    study = AlternativeList(small_study(), "Finance", "Cost").applied(small_study(), Ranking({"River": 1}, ("North",)))
    study = relisted(study, alternatives=["North", "River", "Metro", "Lake"])[0]
    assert AlternativeList(study, "Finance", "Cost").start() == {
        "tiers": [["River"]],
        "waiting": ["Lake"],
        "unknown": ["North"],
        "useless": ["Metro"],
    }


def test_the_facts_come_with_the_items():
    study = laptop_study()
    assert {name: AttributeList(study, "Me").facts(name) for name in study.attribute_names} == {
        "Price": ["From €1,850 at worst to €950 at best"],
        "Battery": ["From 6 h at worst to 16 h at best"],
        "Keyboard": [],
    }
    assert AlternativeList(study, "Me", "Keyboard").facts("Birch") == ["Backlit"]


def test_an_only_list_is_submitted_by_saving_it():
    for study, expert, is_only in (
        (all_measured(), "Me", True),
        (one_list(), "Finance", True),
        (unranked(), "Finance", False),
    ):
        listing = lists_left(study, expert)[0]
        assert listing.applied(study, in_order(listing)).expert(expert).submitted == is_only


def test_one_bar_rises_through_the_lists_and_the_questions():
    study = unranked().with_elicitation(questions=2)
    shares = [journey.share_done(study, "Finance")]
    for listing in lists_to_rank(study, "Finance"):
        study = listing.applied(study, in_order(listing))
        shares.append(journey.share_done(study, "Finance"))
    study = edits.submit(study, "Finance")
    while question := next_question(study, "Finance"):
        study = study.with_answer("Finance", question, "sure")
        shares.append(journey.share_done(study, "Finance"))
    assert shares == sorted(set(shares))
    assert (shares[0], shares[-1], len(shares)) == (0, 1, 8)


@pytest.mark.parametrize(("name", "asked"), [("Overall", "You can take care of only one"), ("Taste", "Taste")])
def test_one_list_says_what_it_goes_by(name, asked):
    outline = Outline("Made up", [Entry(name)], [Entry(item) for item in ("Soup", "Pie", "Salad")], [Entry("Me")])
    study = edits.submit(edits.rank_alternatives(new_study(outline), "Me", name, {"Soup": 1, "Pie": 2})[0], "Me")
    html = question_html(study, "Me", Question(name, 0, 2, 3, 0.7))
    assert asked in html
    assert ("rather have" in html) == (name == "Taste")


def newcomer(study):
    """The study with one more expert, who has ranked nothing."""
    return replace(study, experts=(*study.experts, Expert("New", 1, submitted=False)))


def save_next(study, ranking=None):
    listing = lists_left(study, "New")[0]
    return listing.applied(study, ranking or in_order(listing))


def test_the_groups_come_first_and_then_each_group_of_several_in_the_experts_order():
    study = newcomer(grouped_list_study())
    groups = lists_left(study, "New")[0]
    assert {name: groups.facts(name) for name in groups.names} == {
        "Cost": ["Price · Credit · Tax"],
        "People": ["Skills · Habit · Trust"],
        "Rules": [],
    }
    assert not groups.allows_unknown
    study = save_next(study, Ranking({"People": 1, "Rules": 2, "Cost": 3}))
    assert [listing.group for listing in lists_left(study, "New")] == ["People", "Cost"]
    study = save_next(save_next(study, Ranking({"Trust": 1}, ("Habit",))))
    assert lists_left(study, "New") == []
    assert MemberList(study, "New", "People").start() == {
        "tiers": [["Trust"]],
        "waiting": [],
        "unknown": ["Habit"],
        "useless": ["Skills"],
    }
    assert edits.submit(study, "New").grouped_ranks("New").members == {
        "Cost": {"Price": 1, "Credit": 2, "Tax": 3},
        "People": {"Trust": 1},
        "Rules": {"Rules": 1},
    }


def test_a_skipped_group_takes_its_lists_with_it_and_says_what_that_costs():
    study = save_next(newcomer(grouped_study()), Ranking({"Use": 1, "Looks": 2}))
    on_each = [AlternativeList(study, "New", name) for name in ("Range", "Load", "Looks")]
    assert lists_left(study, "New") == [MemberList(study, "New", "Use"), *on_each]

    study = grouped_study().with_elicitation(tradeoffs=1).with_answer("Fleet", Question("Price", 0, 2, 3, 0.8), "sure")
    study = study.with_answer("Fleet", TradeOff(Swing("Price", 1, 3), Swing("Range", 1, 3)), "first")
    lottery, tradeoff = GroupList(study, "Fleet").costs(Ranking({"Use": 1, "Looks": 2}))
    assert lottery.startswith("On Price, chose Kite for certain")
    assert tradeoff.startswith("Chose Price like Wren's with Range like Wren's")
    assert GroupList(study, "Fleet").costs(Ranking({"Looks": 1, "Use": 2, "Money": 3})) == []


@pytest.mark.parametrize("skips_people", [False, True])
@pytest.mark.parametrize("group", ["People", "Rules", "Place", ""])
def test_an_expert_can_always_place_a_new_member_and_submit_again(group, skips_people):
    study = grouped_list_study()
    if skips_people:
        study = edits.rank_groups(study, "Industry", {"Cost": 1, "Rules": 2})
    outline = outline_of(study)
    entries = [replace(entry, group=group) if entry.name == group else entry for entry in outline.alternatives]
    study = revise(study, replace(outline, alternatives=[*entries, Entry("Distance", group=group)]))[0]
    shown_as_new = []
    for _step in range(3):
        for listing in lists_left(study, "Industry")[:1]:
            shown_as_new += listing.added
            names = [*listing.saved.ranks, *listing.added] or listing.names
            study = listing.applied(study, Ranking({name: n for n, name in enumerate(names, 1)}))
    study = edits.submit(study, "Industry")
    assert "Distance" in study.grouped_ranks("Industry").in_order()
    assert {"Distance", group} & set(shown_as_new)


def test_the_welcome_and_the_bar_count_what_a_group_really_gets():
    study = newcomer(grouped_study().with_elicitation(questions=1, tradeoffs=2))
    study = replace(study, experts=(*study.experts, Expert("Late", 1, submitted=False)))
    assert welcome.tasks(study, "New", *welcome.question_counts(study, "New")) == [
        "Put 3 groups in order.",
        "Put what is in each of 2 groups in order.",
        "Put the options in order on each of 5 things that matter.",
        "Choose between a sure thing and a gamble, up to 5 times.",
        "Choose between two options, each better in one way, up to 2 times.",
    ]
    shares, kinds = [journey.share_done(study, "New")], []
    while lists_left(study, "New"):
        study = save_next(study)
        shares.append(journey.share_done(study, "New"))
    study = edits.submit(study, "New")
    while question := next_question(study, "New"):
        kinds.append(type(question))
        study = study.with_answer("New", question, "skip")
        shares.append(journey.share_done(study, "New"))
    assert kinds == [Question] * 5 + [TradeOff] * 2
    assert shares == sorted(set(shares))
    assert (shares[0], shares[-1], len(shares)) == (0, 1, 1 + 8 + 7)
