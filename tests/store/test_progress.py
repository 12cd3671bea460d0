"""What Panel says of each expert, against the questions that they would really get."""

from dataclasses import replace

import pytest

from opapr_core import Study, next_question
from opapr_core.store.records import Record
from opapr_core.study import Expert
from opapr_core.study.editing import edits
from opapr_core.study.tradeoffs import TradeOff
from opapr_core.ui.analyst.panel import invitations
from opapr_core.ui.analyst.panel.expert_progress import Stage, progress_by_expert, with_more_questions
from tests.cases import grouped_list_study, laptop_study, small_study
from tests.panels import ragged_study


def progress(study, name):
    return progress_by_expert(Record("id", study, False, {}, {}))[name]


def one_list(ranks):
    expert = {"name": "Ann", "rank": 1, "attribute_ranks": {"Overall": 1}, "alternative_ranks": {"Overall": ranks}}
    items = [{"name": name} for name in "ABC"]
    data = {"format": 1, "title": "Risks", "attributes": [{"name": "Overall"}], "alternatives": items}
    return Study.from_dict(data | {"experts": [expert]})


STUDIES = {
    "an older study": lambda: small_study().with_elicitation(questions=2, checks=1),
    "adaptive": lambda: small_study().with_elicitation(questions=1, adaptive=3),
    "trade-offs": lambda: small_study().with_elicitation(questions=1, tradeoffs=3),
    "trade-offs until it is settled": lambda: laptop_study().with_elicitation(questions=0, tradeoffs=20),
    "one list in groups": grouped_list_study,
    "measured": lambda: laptop_study().with_elicitation(questions=0, adaptive=12),
    "ties and gaps": lambda: ragged_study(3, 2, 2, 4).with_elicitation(questions=2),
    "nothing to ask about": lambda: one_list({"A": 1, "B": 1, "C": 1}).with_elicitation(adaptive=3),
    "one thing to ask about": lambda: one_list({"A": 1, "B": 2}).with_elicitation(questions=0, adaptive=3),
}


@pytest.mark.parametrize("choice", ["sure", "skip"])
@pytest.mark.parametrize("kind", STUDIES)
def test_finished_and_ask_for_more_are_shown_exactly_where_they_are_true(kind, choice):
    study = STUDIES[kind]()
    name = study.expert_names[0]
    while question := next_question(study, name):
        expert = study.expert(name)
        assert progress(study, name).stage is Stage.ANSWERING
        assert f"; {len(expert.history()) + len(expert.tradeoffs)} of at most" in progress(study, name).text
        study = study.with_answer(
            name, question, "first" if isinstance(question, TradeOff) and choice == "sure" else choice
        )
    found, asked = progress(study, name), with_more_questions(study, name)
    assert found.stage is Stage.FINISHED
    assert found.has_more_to_ask == bool(next_question(asked, name))
    assert (progress(asked, name).stage is Stage.ANSWERING) == found.has_more_to_ask


def test_no_more_is_offered_where_answers_do_not_count():
    study = one_list({"A": 1, "B": 2, "C": 3}).with_elicitation(questions=0)
    assert progress(study, "Ann").has_more_to_ask
    assert not progress(study.with_model(method="classic"), "Ann").has_more_to_ask


def test_only_the_lists_that_someone_ranks_are_counted():
    blank = Expert("Ann", 1.0, submitted=False)
    laptops = edits.rank_attributes(replace(laptop_study(), experts=(blank,)), "Ann", {"Price": 1, "Battery": 2})
    assert progress(laptops, "Ann").text == "Ranked, but not yet submitted"
    risks = replace(one_list({"A": 1}), experts=(blank,)).with_elicitation(questions=0)
    assert progress(risks, "Ann").stage is Stage.WAITING
    assert "You will put one list in order. " in invitations.invitation(risks, blank, "link").text


def test_the_groups_and_each_group_count_as_lists():
    study = replace(grouped_list_study(), experts=(Expert("Ann", 1.0, submitted=False),))
    study = edits.rank_groups(study, "Ann", {"Cost": 1, "People": 2, "Rules": 3})
    assert progress(study, "Ann").text == "Ranking: 1 of 3 lists"
    study = edits.rank_members(study, "Ann", "Cost", {"Price": 1, "Tax": 2})
    assert progress(study, "Ann").text == "Ranking: 2 of 3 lists"
    assert progress_by_expert(Record("id", study, True, {}, {}))["Ann"].text.startswith("Never submitted")
