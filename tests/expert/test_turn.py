"""The question on an expert's screen, as they and others answer."""

import threading
import time
from dataclasses import replace

import numpy as np
import pytest

from opapr_core import next_question
from opapr_core.examples.simulation import random_study, true_choice, true_curves
from opapr_core.store.errors import StoreError
from opapr_core.study.editing import edits
from opapr_core.study.editing.outline import outline_of
from opapr_core.ui.expert import ahead
from opapr_core.ui.expert.question_state import QuestionState
from tests.cases import small_study

WHEN_IDLE = ahead.when_idle


@pytest.fixture(autouse=True)
def no_thinking_ahead(monkeypatch):
    monkeypatch.setattr(ahead, "when_idle", lambda steps: None)


def opened(analyst, study_id, expert):
    seat = analyst.seat(analyst.open(study_id), expert)
    turn = QuestionState(seat, seat.read())
    turn.resume(turn.snapshot)
    return turn


def press(turn, choice):
    assert turn.save(choice)
    turn.move_on()


@pytest.mark.parametrize("settings", [{"strategy": "focused", "questions": 30}, {"questions": 0, "adaptive": 30}])
def test_an_expert_told_to_stop_stays_finished_until_asked_for_more(analyst, settings):
    rng = np.random.default_rng(2)
    study = random_study(rng, 2, 3, 5).with_elicitation(**settings)
    best = {name: n for n, name in enumerate(study.alternative_names, 1)}
    same = dict.fromkeys(study.attribute_names, best)
    study_id = analyst.create(study.with_expert("E1", alternative_ranks=same).with_expert("E2", alternative_ranks=same))
    assert opened(analyst, study_id, "E2").question is None

    worst = {name: 6 - n for name, n in best.items()}
    mixed = {"alternative_ranks": dict.fromkeys(study.attribute_names, worst)}
    analyst.change(analyst.open(study_id), lambda now: now.with_expert("E1", rank=now.expert("E2").rank, **mixed))
    assert next_question(analyst.open(study_id).study.with_expert("E2", finished=False), "E2"), "the race is open again"
    assert opened(analyst, study_id, "E2").question is None

    analyst.change(analyst.open(study_id), lambda now: edits.ask_for_more(now, "E2"))
    assert "asked you for a few more" in opened(analyst, study_id, "E2").view["html"]


def test_a_question_stays_while_someone_else_changes_the_race(analyst):
    rng = np.random.default_rng(4)
    study = random_study(rng, 2, 4, 6).with_elicitation(questions=0, adaptive=12, confidence=0.999)
    study_id, truth = analyst.create(study), true_curves(study, rng)
    waiting, other = opened(analyst, study_id, "E2"), opened(analyst, study_id, "E1")
    shown, view = waiting.question, waiting.view
    while next_question(analyst.open(study_id).study, "E2") == shown:
        press(other, true_choice(truth["E1"][other.question.attribute], other.question))
    analyst.change(analyst.open(study_id), lambda now: now.with_model(delta=0.4))
    waiting.resume(waiting.seat.read())
    assert (waiting.question, waiting.view) == (shown, view)
    press(waiting, "sure")
    [(attribute, _, answer)] = analyst.open(study_id).study.expert("E2").history()
    assert (attribute, answer.levels, answer.p) == (shown.attribute, shown.levels, shown.p)


def test_a_question_follows_its_attribute_through_a_renaming(analyst):
    study_id = analyst.create(small_study())
    turn, seen = opened(analyst, study_id, "Finance"), outline_of(small_study())
    shown = turn.question
    attributes = [replace(entry, name=f"New {entry.name}") for entry in seen.attributes]
    analyst.revise(study_id, seen, replace(seen, attributes=attributes))
    turn.resume(turn.seat.read())
    assert turn.question == replace(shown, attribute="New Cost")


def test_an_answer_that_was_not_saved_says_so_without_the_database(analyst, monkeypatch):
    turn = opened(analyst, analyst.create(small_study()), "Finance")
    shown, ids = turn.question, {turn.view["id"]}

    def down(*_):
        raise StoreError("The database could not be read.")

    for method in ("read", "change", "whole_study"):
        monkeypatch.setattr(turn.seat, method, down)
    for _ in range(2):
        assert not turn.save("sure")
        ids.add(turn.view["id"])
    assert "Your answer was not saved" in turn.view["html"]
    assert (turn.question, len(ids)) == (shown, 3)


def test_undo_is_offered_only_for_an_answer_that_still_counts(analyst):
    study = small_study().with_elicitation(questions=1)
    study_id = analyst.create(study)
    turn = opened(analyst, study_id, "Finance")
    assert "Undo" not in turn.view["html"]
    press(turn, "sure")
    assert "Undo" in turn.view["html"]
    press(turn, "sure")
    upside_down = {"North": 1, "River": 3, "Metro": 3}
    turn.seat.change(turn.snapshot, lambda own: edits.rank_alternatives(own, "Finance", "Speed", upside_down)[0])
    turn.seat.change(turn.seat.read(), lambda own: edits.ask_for_more(own, "Finance"))
    turn.resume(turn.seat.read())
    assert turn.snapshot.expert.history()
    assert "Undo" not in turn.view["html"]


@pytest.mark.parametrize(("cpu_per_look", "runs"), [(0, True), (1, False)])
def test_thinking_ahead_happens_only_on_an_idle_server(monkeypatch, cpu_per_look, runs):
    ahead._thread.submit(int).result()
    clock, ran = iter(range(100)), threading.Event()
    monkeypatch.setattr(time, "process_time", lambda: cpu_per_look * next(clock))
    WHEN_IDLE([ran.set])
    ahead._thread.submit(int).result()
    assert ran.is_set() == runs
