"""The parsed studies share the one cache, and its budget."""

import gc
import tracemalloc

import numpy as np
import pytest

from opapr_core import cache
from opapr_core.examples.simulation import random_study
from opapr_core.store.expert_access import ExpertAccess
from opapr_core.store.parsed import parsed_bytes_needed
from opapr_core.study.panel import panel_of
from tests.panels import answered
from tests.store.steps import answer

pytestmark = pytest.mark.parametrize("url", ["sqlite"], indirect=True)


@pytest.fixture(autouse=True)
def empty_cache():
    cache.clear()
    yield
    cache.clear()


STUDIES = {
    "many experts": lambda: random_study(np.random.default_rng(0), 150, 1, 3),
    "many ranks": lambda: random_study(np.random.default_rng(0), 6, 10, 60),
    "many answers": lambda: answered(3)[0],
}


@pytest.mark.parametrize("kind", STUDIES)
def test_the_cache_is_charged_at_least_what_a_study_takes(database, analyst, kind):
    def use(study_id):
        record = analyst.open(study_id)
        panel_of(record.study)
        for token in record.tokens.values():
            ExpertAccess.by_token(database, token).read()

    study = STUDIES[kind]()
    use(analyst.create(study))  # whatever is made only once in a process is made now
    study_id = analyst.create(study)
    tracemalloc.start()
    use(study_id)
    gc.collect()
    taken, charged = tracemalloc.get_traced_memory()[0], database.parsed(study_id).nbytes
    tracemalloc.stop()
    assert taken <= charged <= cache.used_bytes()
    assert charged < 4 * taken


@pytest.mark.parametrize("kind", STUDIES)
def test_the_charge_is_known_before_anyone_has_ranked(database, analyst, kind):
    study = STUDIES[kind]()
    analyst.open(study_id := analyst.create(study))
    blank = analyst.open(analyst.duplicate(study_id, with_answers=False)).study
    charged = database.parsed(study_id).nbytes
    assert 0.9 * charged <= parsed_bytes_needed(blank) <= 3 * charged


def test_studies_past_the_budget_are_dropped_and_still_open(analyst, monkeypatch):
    monkeypatch.setenv("OPAPR_CACHE_MB", "1")
    studies = [random_study(np.random.default_rng(0), count, 1, 3) for count in (100, 100, 100, 300)]
    records = [analyst.open(analyst.create(study)) for study in studies[:3]]
    assert analyst.open(records[2].id).study is records[2].study
    assert analyst.open(records[0].id).study is not records[0].study
    too_large = analyst.open(analyst.create(studies[3]))
    assert len(answer(analyst.seat(too_large, "E1")).expert.history()) == 1
    assert cache.used_bytes() <= 2**20
