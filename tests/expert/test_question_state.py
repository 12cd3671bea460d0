"""The question on an expert's screen, as they and others answer."""

from dataclasses import replace

import numpy as np
import pytest

from opapr_core import next_question
from opapr_core.examples.simulation import random_study
from opapr_core.store.errors import StaleError, UnreadError
from opapr_core.study.editing import edits
from opapr_core.study.editing.outline import outline_of
from opapr_core.ui.expert.question_state import QuestionState
from tests.cases import laptop_study, small_study


def opened(analyst, study_id, expert):
    seat = analyst.seat(analyst.open(study_id), expert)
    return reloaded(QuestionState(seat, seat.read()))


def reloaded(state):
    state.catch_up(state.seat, state.seat.read())
    return state


def press(state, button):
    state.receive({"id": state.shown.id, "choice": button})


@pytest.mark.parametrize("settings", [{"strategy": "focused", "questions": 30}, {"questions": 0, "adaptive": 30}])
def test_an_expert_told_to_stop_stays_finished_until_asked_for_more(analyst, settings):
    rng = np.random.default_rng(2)
    study = random_study(rng, 2, 3, 5).with_elicitation(**settings)
    best = {name: n for n, name in enumerate(study.alternative_names, 1)}
    same = dict.fromkeys(study.attribute_names, best)
    study_id = analyst.create(study.with_expert("E1", alternative_ranks=same).with_expert("E2", alternative_ranks=same))
    assert opened(analyst, study_id, "E2").shown is None

    worst = {name: 6 - n for name, n in best.items()}
    mixed = {"alternative_ranks": dict.fromkeys(study.attribute_names, worst)}
    analyst.change(analyst.open(study_id), lambda now: now.with_expert("E1", rank=now.expert("E2").rank, **mixed))
    assert next_question(analyst.open(study_id).study.with_expert("E2", finished=False), "E2"), "the race is open again"
    assert opened(analyst, study_id, "E2").shown is None

    analyst.change(analyst.open(study_id), lambda now: edits.ask_for_more(now, "E2"))
    assert "asked you for a few more" in opened(analyst, study_id, "E2").shown.html


def test_a_question_stays_while_someone_else_changes_the_race(analyst):
    study = random_study(np.random.default_rng(4), 2, 4, 6).with_elicitation(questions=0, adaptive=12, confidence=0.999)
    study_id = analyst.create(study)
    waiting = opened(analyst, study_id, "E2")
    before, shown = waiting.shown, waiting.shown.question
    ranks = study.expert("E1").alternative_ranks
    upside_down = {attribute: {name: 7 - rank for name, rank in ranks[attribute].items()} for attribute in ranks}
    analyst.change(analyst.open(study_id), lambda now: now.with_expert("E1", alternative_ranks=upside_down))
    assert next_question(analyst.open(study_id).study, "E2") != shown
    analyst.change(analyst.open(study_id), lambda now: now.with_model(delta=0.4))
    assert reloaded(waiting).shown == before
    press(waiting, "a")
    [(attribute, _, answer)] = analyst.open(study_id).study.expert("E2").history()
    assert (attribute, answer.levels, answer.p) == (shown.attribute, shown.levels, shown.p)


def test_a_question_follows_its_attribute_through_a_renaming(analyst):
    study_id = analyst.create(small_study())
    state, seen = opened(analyst, study_id, "Finance"), outline_of(small_study())
    shown = state.shown.question
    attributes = [replace(entry, name=f"New {entry.name}") for entry in seen.attributes]
    analyst.revise(study_id, seen, replace(seen, attributes=attributes))
    reloaded(state)
    assert state.shown.question == replace(shown, attribute="New Cost")


def test_an_answer_that_was_not_saved_says_so_without_the_database(analyst, monkeypatch):
    state = opened(analyst, analyst.create(small_study()), "Finance")
    shown, ids = state.shown.question, {state.shown.id}

    def down(*_):
        raise UnreadError("The database could not be read.")

    for method in ("read", "change", "whole_study"):
        monkeypatch.setattr(state.seat, method, down)
    for _ in range(2):
        press(state, "a")
        ids.add(state.shown.id)
    assert "That was not saved" in state.shown.html
    assert (state.shown.question, len(ids)) == (shown, 3)


def test_undo_is_offered_only_for_an_answer_that_still_counts(analyst):
    study = small_study().with_elicitation(questions=1)
    study_id = analyst.create(study)
    state = opened(analyst, study_id, "Finance")
    assert "Undo" not in state.shown.html
    press(state, "a")
    assert "Undo" in state.shown.html
    press(state, "a")
    upside_down = {"North": 1, "River": 3, "Metro": 3}
    state.seat.change(state.snapshot, lambda own: edits.rank_alternatives(own, "Finance", "Speed", upside_down)[0])
    state.seat.change(state.seat.read(), lambda own: edits.ask_for_more(own, "Finance"))
    reloaded(state)
    assert state.snapshot.expert.history()
    assert "Undo" not in state.shown.html


def test_a_press_that_arrives_again_is_saved_once(analyst):
    study_id = analyst.create(small_study())
    state, other_tab = (opened(analyst, study_id, "Finance") for _ in range(2))
    sent = {"id": state.shown.id, "choice": "b"}
    for again in (sent, sent, None, "b", {"id": "another", "choice": "a"}):
        state.receive(again)
        reloaded(state)
    state.receive({"id": state.shown.id, "choice": ["a"]})
    with pytest.raises(StaleError):
        press(other_tab, "a")
    assert [answer.choice for *_, answer in analyst.open(study_id).study.expert("Finance").history()] == ["gamble"]


@pytest.mark.parametrize(("button", "choice"), [("a", "first"), ("b", "second"), ("same", "same"), ("skip", "skip")])
def test_a_tradeoff_is_saved_and_undone(analyst, button, choice):
    study_id = analyst.create(laptop_study().with_elicitation(questions=0, tradeoffs=5, confidence=0.9999))
    state = opened(analyst, study_id, "Me")
    asked = state.shown.question
    press(state, button)
    [answer] = analyst.open(study_id).study.tradeoffs("Me")
    assert (answer.swings, answer.choice) == (asked.swings, choice)
    press(state, "undo")
    assert (state.shown.question, analyst.open(study_id).study.tradeoffs("Me")) == (asked, ())


def test_a_tradeoff_follows_its_attributes_through_a_renaming(analyst):
    study = laptop_study().with_elicitation(questions=0, tradeoffs=5, confidence=0.9999)
    study_id, seen = analyst.create(study), outline_of(study)
    state = opened(analyst, study_id, "Me")
    asked = state.shown.question
    attributes = [replace(entry, name=f"New {entry.name}") for entry in seen.attributes]
    analyst.revise(study_id, seen, replace(seen, attributes=attributes))
    renamed = tuple(replace(swing, attribute=f"New {swing.attribute}") for swing in asked.swings)
    assert reloaded(state).shown.question.swings == renamed
