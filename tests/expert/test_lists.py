"""The lists that an expert ranks, and the one bar that covers their visit."""

from collections import Counter
from dataclasses import replace

import pytest

from opapr_core import Question, next_question
from opapr_core.study.editing import edits
from opapr_core.study.editing.outline import Entry, Outline
from opapr_core.study.editing.revision import new_study
from opapr_core.ui.expert import journey, welcome
from opapr_core.ui.expert.lists import AlternativeList, AttributeList, Ranking, lists_left, lists_to_rank
from opapr_core.ui.expert.question_html import question_html
from tests.cases import laptop_study, small_study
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
