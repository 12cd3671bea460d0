"""Many experts in several processes, one of which is killed."""

import subprocess
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from sqlalchemy import select, text

from benchmarks.harness import ROOT
from opapr_core.examples.simulation import random_study
from opapr_core.store import tables
from opapr_core.store.database import Database
from opapr_core.store.errors import StaleError, StoreError
from opapr_core.store.expert_access import ExpertAccess
from opapr_core.study.editing.outline import outline_of
from tests.cases import small_study
from tests.store.steps import answer
from tests.store.writer import EACH, nth_question


def spawn(module, *arguments):
    command = [sys.executable, "-m", f"tests.store.{module}", *arguments]
    return subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def start(url, groups):
    writers = [spawn("writer", url, *tokens) for tokens in groups]
    assert [writer.stdout.readline() for writer in writers] == ["ready\n"] * len(groups)
    for writer in writers:
        writer.stdin.close()
    return writers


def finish(writer):
    with writer:
        return writer.stdout.read().split()


@pytest.mark.parametrize("url", ["sqlite", "pooled"], indirect=True)
def test_fifty_experts_end_with_the_answers_that_were_acknowledged(url, analyst):
    record = analyst.open(analyst.create(random_study(np.random.default_rng(0), 50, 1, 3)))
    groups = [list(record.tokens.values())[n::3] for n in range(3)]
    doomed, *others = start(url, groups)
    acknowledged = Counter(doomed.stdout.readline().strip() for _ in range(25))
    doomed.kill()
    outline = outline_of(record.study)
    analyst.revise(record.id, outline, replace(outline, title="Edited meanwhile", experts=outline.experts[::-1]))
    for writer in (doomed, *others):
        acknowledged.update(finish(writer))
    assert [writer.returncode for writer in others] == [0] * 2

    study = analyst.open(record.id).study
    assert study.title == "Edited meanwhile"
    for expert in study.experts:
        stored = [answer.p for answer in expert.answers.get("C1", ())]
        assert stored == [nth_question(n).p for n in range(len(stored))]
        # The kill can fall between a commit and its acknowledgement. That answer is whole, and is not asked again.
        in_flight = record.tokens[expert.name] in groups[0]
        assert 0 <= len(stored) - acknowledged[expert.name] <= in_flight
    assert acknowledged.total() < 50 * EACH

    finish(*start(url, groups[:1]))
    assert [len(expert.history()) for expert in analyst.open(record.id).study.experts] == [EACH] * 50


@pytest.mark.parametrize("url", ["sqlite", "postgresql", "serializable", "pooled"], indirect=True)
def test_of_many_tabs_that_give_different_answers_exactly_one_is_heard(analyst):
    record = analyst.open(analyst.create(random_study(np.random.default_rng(0), 1, 1, 3)))
    seen = (seat := analyst.seat(record, "E1")).read()

    def click(tab):
        try:
            return bool(seat.change(seen, lambda study: study.with_answer("E1", nth_question(tab), "sure")))
        except StaleError:
            return False

    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(click, range(8))) == len(seat.read().expert.history()) == 1


@pytest.mark.parametrize("url", ["sqlite", "repeatable read", "pooled"], indirect=True)
def test_processes_that_start_together_migrate_an_empty_database_once(url):
    starters = [spawn("starter", url) for _ in range(2)]
    for barrier in ("imported\n", "found it empty\n"):
        assert [starter.stdout.readline() for starter in starters] == [barrier] * 2
        for starter in starters:
            print(file=starter.stdin, flush=True)
    assert [(finish(starter), starter.returncode) for starter in starters] == [(["0", "studies"], 0)] * 2


@pytest.mark.parametrize("url", ["postgresql"], indirect=True)
def test_a_held_row_holds_up_no_other_study(url, database, analyst):
    stuck = analyst.open(analyst.create(random_study(np.random.default_rng(0), 30, 1, 3)))
    other = analyst.open(analyst.create(small_study()))
    seats = [ExpertAccess.by_token(database, token) for token in stuck.tokens.values()]
    snapshots, arrived = [seat.read() for seat in seats], threading.Barrier(len(seats) + 1)

    def wait_to_answer(seat, seen):
        def edit(study):
            arrived.wait()
            return study.with_answer(seen.name, nth_question(0), "sure")

        return seat.change(seen, edit)

    with ThreadPoolExecutor(len(seats)) as pool:
        with Database(url).writing() as holder:
            holder.execute(select(tables.experts).where(tables.experts.c.study_id == stuck.id).with_for_update())
            waiting = list(map(partial(pool.submit, wait_to_answer), seats, snapshots))
            arrived.wait()
            while not holder.scalar(text("SELECT count(*) FROM pg_locks WHERE NOT granted")):
                time.sleep(0.01)
            time.sleep(0.3)  # for the rest to queue
            assert len(answer(ExpertAccess.by_token(database, other.tokens["Finance"])).expert.history()) == 1
            assert analyst.open(stuck.id).study == stuck.study
            assert not any(future.done() for future in waiting)
        assert [len(future.result().expert.history()) for future in waiting] == [1] * len(seats)


@pytest.mark.parametrize("url", ["postgresql", "pooled"], indirect=True)
def test_a_wait_for_a_held_row_ends_in_words(url, database, record, monkeypatch):
    monkeypatch.setattr("opapr_core.store.database.LOCK_SECONDS", 0.05)
    with database.writing() as holder:
        holder.execute(select(tables.experts).with_for_update())
        with pytest.raises(StoreError, match=r"not saved\. The database is busy"):
            answer(ExpertAccess.by_token(Database(url), record.tokens["Finance"]))
