"""Many experts in several processes, one of which is killed."""

import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from benchmarks.harness import ROOT
from opapr_core import Question
from opapr_core.examples.simulation import random_study
from opapr_core.store.errors import StaleError
from opapr_core.study.outline import outline_of
from tests.store.writer import EACH, nth_question


def start(url, groups):
    command = [sys.executable, "-m", "tests.store.writer", url]
    writers = [
        subprocess.Popen([*command, *tokens], cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        for tokens in groups
    ]
    assert [writer.stdout.readline() for writer in writers] == ["ready\n"] * len(groups)
    for writer in writers:
        writer.stdin.close()
    return writers


def finish(writer):
    with writer:
        return writer.stdout.read().split()


def test_fifty_experts_end_with_the_answers_that_were_acknowledged(url, desk):
    record = desk.open(desk.create(random_study(np.random.default_rng(0), 50, 1, 3)))
    groups = [list(record.tokens.values())[n::5] for n in range(5)]
    doomed, *others = start(url, groups)
    acknowledged = Counter(doomed.stdout.readline().strip() for _ in range(25))
    doomed.kill()
    outline = outline_of(record.study)
    desk.revise(record.id, outline, replace(outline, title="Edited meanwhile", experts=outline.experts[::-1]))
    for writer in (doomed, *others):
        acknowledged.update(finish(writer))
    assert [writer.returncode for writer in others] == [0] * 4

    study = desk.open(record.id).study
    assert study.title == "Edited meanwhile"
    for expert in study.experts:
        stored = [answer.p for answer in expert.answers.get("C1", ())]
        assert stored == [nth_question(n).p for n in range(len(stored))]
        # The kill can fall between a commit and its acknowledgement. That answer is whole, and is not asked again.
        in_flight = record.tokens[expert.name] in groups[0]
        assert 0 <= len(stored) - acknowledged[expert.name] <= in_flight
    assert acknowledged.total() < 50 * EACH

    finish(*start(url, groups[:1]))
    assert [len(expert.history()) for expert in desk.open(record.id).study.experts] == [EACH] * 50


def test_of_many_tabs_that_answer_one_question_exactly_one_is_heard(desk):
    record = desk.open(desk.create(random_study(np.random.default_rng(0), 1, 1, 3)))
    seen = (seat := desk.seat(record, "E1")).read()

    def click(_):
        try:
            return bool(seat.change(seen, lambda study: study.with_answer("E1", Question("C1", 0, 1, 3, 0.5), "sure")))
        except StaleError:
            return False

    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(click, range(8))) == len(seat.read().expert.history()) == 1


def test_processes_that_start_together_migrate_an_empty_database_once(url):
    writers = start(url, [[]] * 4)
    assert [(finish(writer), writer.returncode) for writer in writers] == [([], 0)] * 4
