"""What experts and Panel are shown after the analyst changes a study. All the data is made up."""

from dataclasses import replace

import pytest

from opapr_core import Question, next_question
from opapr_core.store.records import Record
from opapr_core.study import Expert
from opapr_core.study.editing import edits
from opapr_core.study.editing.outline import Entry, outline_of
from opapr_core.study.editing.revision import revise
from opapr_core.ui.analyst.panel import invitations
from opapr_core.ui.analyst.panel.expert_progress import Stage, progress_by_expert
from opapr_core.ui.expert.lists import AlternativeList, Ranking, lists_left
from opapr_core.ui.expert.question_html import question_html
from tests.cases import grouped_list_study, grouped_study, laptop_study, small_study
from tests.expert.studies import buttons, page_text, press


def progress(study, name, *, closed=False):
    return progress_by_expert(Record("id", study, closed, {}, {}))[name]


def with_lists_saved(study, expert):
    """Save each list that is left, with whatever has no place yet put last. Also returns the names that were shown."""
    shown = set()
    while lists := lists_left(study, expert):
        listing, start = lists[0], lists[0].start()
        shown |= {
            *listing.names,
            *(word for name in listing.names for line in listing.facts(name) for word in line.split()),
        }
        tiers = [*start["tiers"], *([name] for name in start["waiting"])]
        ranks = {name: place for place, tier in enumerate(tiers, 1) for name in tier}
        study = listing.applied(study, Ranking(ranks, tuple(start["unknown"])))
    return study, shown


def with_all_answered(study, expert):
    while question := next_question(study, expert):
        study = study.with_answer(expert, question, question.CHOICES[0])
    return study


@pytest.mark.parametrize(
    ("make", "name"), [(small_study, "Metro"), (laptop_study, "Birch"), (grouped_list_study, "Tax")]
)
def test_whoever_has_yet_to_rank_is_not_shown_what_is_ruled_out_until_it_is_back(make, name):
    study = make().with_alternative(name, ruled_out="Late")
    study, shown = with_lists_saved(replace(study, experts=(*study.experts, Expert("New", 1, submitted=False))), "New")
    assert name not in shown
    study = edits.submit(study, "New").with_alternative(name, ruled_out="")
    assert {added for listing in lists_left(study, "New") for added in listing.added} == {name}
    assert with_lists_saved(study, "New")[0].expert("New").submitted


def test_whoever_has_placed_it_keeps_it_on_their_list_and_is_told():
    listing = AlternativeList(small_study().with_alternative("Metro", ruled_out="Late"), "Finance", "Cost")
    assert "Metro" in listing.saved.ranks
    assert listing.facts("Metro") == ["Ruled out, so it cannot be chosen"]


def test_a_lottery_in_values_does_not_name_what_is_ruled_out():
    html = question_html(
        laptop_study().with_alternative("Damson", ruled_out="Late"), "Me", Question("Price", 1, 2, 4, 0.7)
    )
    assert ("€1,850" in html, "Cedar" in html, "Damson" in html) == (True, True, False)


def test_a_new_alternative_is_placed_and_no_question_is_asked_again(page):
    before = with_all_answered(laptop_study().with_elicitation(questions=2, tradeoffs=3, confidence=0.9999), "Me")
    study = before.with_alternative("Elm", values={"Price": 1100, "Battery": 9})
    assert "Please give a place to what is new: Elm." in page_text(page(study, "Me"))
    assert progress(study, "Me").text == "Has yet to place Elm; the rest of their work counts"
    assert "place what is new" in invitations.reminder(study, study.expert("Me"), "link").text
    (listing,) = lists_left(study, "Me")
    assert (listing.start()["waiting"], listing.start()["unknown"]) == (["Elm"], [])
    study = with_lists_saved(study, "Me")[0]
    assert (study.counted, next_question(study, "Me")) == (before.counted, None)
    assert progress(study, "Me").stage is Stage.FINISHED


def test_a_new_attribute_is_placed_and_ranked_and_only_it_is_asked_about():
    before = with_all_answered(small_study().with_elicitation(questions=2), "Finance")
    outline = outline_of(before)
    study = revise(before, replace(outline, attributes=[*outline.attributes, Entry("Care")]))[0]
    study = with_lists_saved(study, "Finance")[0]
    assert (study.expert("Finance").submitted, study.counted) == (True, before.counted)
    later = with_all_answered(study, "Finance").responses("Finance")[len(before.responses("Finance")) :]
    assert {given.attributes for given in later} == {("Care",)}


def test_after_the_groups_are_removed_nobody_is_said_never_to_have_submitted_or_to_have_something_new(page):
    outline = outline_of(grouped_list_study())
    items = [replace(entry, group="") for entry in outline.alternatives]
    study = revise(grouped_list_study(), replace(outline, alternatives=items, groups=()))[0]
    assert progress(study, "Industry", closed=True).text.startswith("Has not submitted since the study changed")
    assert progress(study, "Industry").text == "Must submit again, because the study changed"
    shown = page_text(page(study, "Industry", "rank", as_analyst=True))
    assert ("This list has changed" in shown, "Added" in shown) == (True, False)


def test_an_answer_on_a_group_that_does_not_matter_is_not_shown_as_counting(page):
    study = grouped_study().with_elicitation(questions=0).with_answer("Fleet", Question("Price", 0, 2, 3, 0.8), "sure")
    assert "You chose: A" in page_text(page(study, "Fleet"))
    assert "You chose" not in page_text(page(edits.rank_groups(study, "Fleet", {"Use": 1, "Looks": 2}), "Fleet"))


def test_a_repair_keeps_the_answer_that_is_being_saved(page, analyst):
    study = small_study().with_elicitation(questions=0)
    for p, choice in ((0.9, "sure"), (0.85, "sure"), (0.8, "sure")):
        study = study.with_answer("Finance", Question("Cost", 0, 2, 3, p), choice)
    app = page(study, "Finance")
    press(press(app.selectbox[0].select(3).run(), "Change to: B"), "Save it, with that repair")
    responses = analyst.open(analyst.listing()[0].id).study.responses("Finance")
    assert [(given.choice, given.counts) for given in responses] == [("sure", False), ("sure", False), ("gamble", True)]


def test_an_answer_that_cannot_hold_even_alone_is_not_offered_for_saving(page):
    study = small_study().with_elicitation(questions=0).with_answer("Finance", Question("Cost", 0, 2, 3, 0.2), "sure")
    app = press(page(study, "Finance").selectbox[0].select(1).run(), "Change to: B")
    assert "Go back and change it" in buttons(app)
    assert "Save it, with that repair" not in buttons(app)


def test_panel_says_who_is_ruled_out_and_when_a_study_outgrows_the_cache(page, monkeypatch):
    study = small_study().with_alternative("Metro", ruled_out="Late")
    shown = page_text(page(study, "Finance", "panel", as_analyst=True))
    assert ("Metro is ruled out: Late" in shown, "cache" in shown) == (True, False)
    monkeypatch.setenv("OPAPR_CACHE_MB", "1")
    assert "may not fit the server's cache of 1 MB" in page_text(page(study, "Finance", "panel", as_analyst=True))
