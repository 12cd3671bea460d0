"""Edits of rankings and lists never change what an answer means, and lose nothing."""

from dataclasses import replace

import pytest

from opapr_core import Question, Study, StudyError, find_conflicts, next_question, solve, utility
from opapr_core.elicitation.conflicts import restore_all
from opapr_core.study.editing import edits
from opapr_core.study.editing.merge import take_rankings
from opapr_core.study.editing.outline import outline_of
from opapr_core.study.editing.revision import revise
from tests.cases import small_data, small_study
from tests.panels import relisted, without


def reloaded(study):
    return Study.from_dict(study.to_dict())


@pytest.mark.parametrize(
    "steps",
    [
        [("River", "Metro"), ("River", "Metro>North")],
        [("River", "Metro>North")],
        [("River", "Metro"), ("River", "Metro>North (removed)")],
    ],
)
def test_an_answer_about_a_removed_alternative_never_counts_for_another(steps):
    study = small_study()
    for names in steps:
        study = reloaded(relisted(study, alternatives=names)[0])
    study = edits.save_ranking(study, "Logistics", "Speed", dict(zip(study.alternative_names, (1, 2), strict=True)))
    assert restore_all(study, "Logistics").counted == 0


def test_nor_does_one_that_was_set_aside_in_a_file_of_format_1():
    data = without(small_study().with_expert("Logistics", answers={}), "alternatives", "North").to_dict()
    (answer,) = small_data()["experts"][0]["answers"]["Speed"]
    entry = {"reason": "The list of alternatives changed", "holders": [[], ["North"], ["River"]], "answer": answer}
    data["experts"][0]["set_aside"] = {"Speed": [entry]}
    study, _ = relisted(Study.from_dict(data), alternatives=["River", "Metro>North"])
    assert not restore_all(study, "Logistics").expert("Logistics").answers


@pytest.mark.parametrize(("kept", "counts"), [(("North", "River"), True), (("River", "Metro"), False)])
def test_only_an_answer_about_a_removed_alternative_stops_counting(kept, counts):
    study, costs = relisted(small_study(), alternatives=kept)
    assert ("1 answer will stop counting" in " ".join(costs)) != counts
    assert study.counted == counts


@pytest.mark.parametrize(
    ("kind", "names"), [("attributes", ("Speed", "Cost")), ("alternatives", ("North", "River", "Metro"))]
)
def test_adding_an_entry_and_removing_it_again_gives_the_same_study(kind, names):
    study = small_study().with_expert("Finance", attribute_ranks={"Speed": 1})  # a skipped attribute is not a new one
    added = reloaded(relisted(study, **{kind: [*names, "New", "Newer"]})[0])
    one_left, _ = relisted(added, **{kind: [*names, "Newer>Newest"]})
    assert one_left.unplaced == {"Logistics": ("Newest",), "Finance": ("Newest",)}
    assert relisted(one_left, **{kind: names})[0] == study


def test_that_submits_nobody_who_had_not():
    study = small_study().with_expert("Finance", submitted=False)
    added, _ = relisted(study, attributes=["Speed", "Cost", "Trust"])
    assert relisted(added, attributes=["Speed", "Cost"])[0].outstanding == ("Finance",)


def answered_last_on_speed():
    study = small_study().with_expert("Logistics", answers={})
    study = study.with_answer("Logistics", Question("Cost", 0, 2, 3, 0.8), "sure")
    return study.with_answer("Logistics", Question("Speed", 0, 2, 3, 0.8), "sure")


@pytest.mark.parametrize(
    "change",
    [
        lambda study: edits.rank_alternatives(study, "Logistics", "Speed", {"North": 1, "River": 2, "Metro": 3})[0],
        lambda study: edits.rank_attributes(study, "Logistics", {"Cost": 1}),
    ],
    ids=["set aside", "skipped"],
)
def test_undo_takes_back_nothing_once_the_last_answer_has_stopped_counting(change):
    study = change(answered_last_on_speed())
    assert edits.undo(study, "Logistics") == study
    later = study.with_answer("Logistics", Question("Cost", 0, 2, 3, 0.9), "sure")
    assert edits.undo(later, "Logistics") == study


def other_ranks(study):
    return study.with_expert("Finance", alternative_ranks=study.experts[0].alternative_ranks)


@pytest.mark.parametrize(
    "change",
    [
        lambda study: study.with_elicitation(strategy="random"),
        lambda study: revise(study, replace(outline_of(study), elicitation={"strategy": "random"}))[0],
        lambda study: take_rankings(study, study.with_expert("Finance", attribute_ranks={"Speed": 1, "Cost": 2}))[0],
        lambda study: take_rankings(study, other_ranks(small_study()))[0],
        lambda study: relisted(study, attributes=["Speed"])[0],
        other_ranks,
    ],
    ids=["strategy", "strategy in Set up", "imported attributes", "imported alternatives", "fewer attributes", "ranks"],
)
def test_being_told_to_stop_ends_with_what_it_rested_on(change):
    study = small_study().with_elicitation(strategy="focused").with_expert("Finance", finished=True)
    assert not change(study).expert("Finance").finished


def test_being_told_to_stop_outlasts_a_renaming_and_the_same_ranks_again():
    study = small_study().with_elicitation(strategy="focused").with_expert("Finance", finished=True)
    assert relisted(study, alternatives=["Metro", "North>Lake", "River"])[0].expert("Finance").finished
    assert take_rankings(study, small_study())[0].expert("Finance").finished


def test_a_blanked_row_stops_its_answers_counting_until_it_comes_back():
    data = small_data()
    del data["experts"][0]["alternative_ranks"]["Speed"], data["experts"][0]["answers"]
    study, changes = take_rankings(small_study(), Study.from_dict(data))
    assert "stops counting: On Speed, chose North" in changes[1]
    assert take_rankings(study, small_study())[0] == small_study()


@pytest.mark.parametrize("miss", [10.0**-power / 3 for power in range(6, 13)])
@pytest.mark.parametrize("relation", ["=", "<="])
def test_a_bound_that_misses_by_rounding_is_a_conflict_or_works_everywhere(miss, relation):
    study = small_study().with_statement(
        "Finance", "Cost", {"kind": "bound", "x": 1, "relation": relation, "amount": 1 / 3 - miss}
    )
    assert bool(find_conflicts(study)) == (miss > 1e-8)
    if not find_conflicts(study):
        assert utility(study, "Finance", "Cost").upper == pytest.approx([0, 1 / 3, 2 / 3, 1], abs=1e-7)
        for strategy in ("random", "focused"):
            assert next_question(study.with_elicitation(strategy=strategy), "Finance").attribute == "Speed"


def test_one_list_needs_no_ranking_of_attributes():
    data = small_data() | {
        "attributes": [{"name": "Overall"}],
        "experts": [{"name": "Me", "rank": 1, "submitted": False}],
    }
    study = Study.from_dict(data)
    assert edits.unranked_lists(study, "Me") == ["Overall"]
    with pytest.raises(StudyError, match="Rank the list first"):
        edits.submit(study, "Me")
    study = edits.submit(edits.rank_alternatives(study, "Me", "Overall", {"North": 1, "River": 2, "Metro": 3})[0], "Me")
    assert solve(study.with_model(method="classic")).totals == pytest.approx([11 / 18, 5 / 18, 2 / 18])  # the centroid
