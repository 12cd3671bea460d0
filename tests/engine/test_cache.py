"""The one budget of the caches, and the solver's threads."""

import threading

import highspy
import numpy as np
import pytest

from opapr_core import cache, solve
from opapr_core.elicitation.linear_program import Program
from tests.panels import answered


@pytest.fixture
def one_megabyte(monkeypatch):
    monkeypatch.setenv("OPAPR_CACHE_MB", "1")
    cache.clear()
    yield 2**20
    cache.clear()


def test_all_kinds_share_the_budget_and_the_least_used_goes_first(one_megabyte):
    for n in range(8):
        cache.remember((f"kind {n}", n), lambda: np.zeros(25_000))
        cache.peek(("kind 0", 0))
        assert 0 < cache.used_bytes() <= one_megabyte
    assert [n for n in range(8) if cache.peek((f"kind {n}", n)) is not None] == [0, 4, 5, 6, 7]


def test_a_value_beyond_the_budget_is_returned_and_not_kept(one_megabyte):
    assert cache.remember("large", lambda: np.ones(200_000)).sum() == 200_000
    assert cache.used_bytes() == 0


def test_results_do_not_depend_on_the_budget(monkeypatch, one_megabyte):
    small = solve(answered(3, 8, experts=4, attributes=4, size=8)[0]).to_dict()
    assert cache.used_bytes() > 0.9 * one_megabyte
    monkeypatch.delenv("OPAPR_CACHE_MB")
    cache.clear()
    assert solve(answered(3, 8, experts=4, attributes=4, size=8)[0]).to_dict() == small


@pytest.mark.parametrize("text", ["0", "-5", "1.5", "1 GB"])
def test_a_bad_budget_is_named(monkeypatch, text):
    monkeypatch.setenv("OPAPR_CACHE_MB", text)
    with pytest.raises(ValueError, match="OPAPR_CACHE_MB must be a whole number"):
        cache.budget_in_bytes()


def test_a_thread_that_has_solved_ends_with_no_scheduler():
    """On Windows a thread can deadlock as it ends, if it still has one."""
    threads = []

    def work():
        Program(np.array([[1.0, -1.0]]), np.ones(2)).minimise(np.array([0.0, 1.0]))
        threads.append(highspy.Highs.getThreadSchedulerNumThreads())

    worker = threading.Thread(target=work)
    worker.start()
    worker.join()
    assert threads == [0]


def test_one_slow_property_holds_up_no_other_instance():
    class Slow:
        def __init__(self, compute):
            self.compute = compute

        @cache.cached_property
        def value(self):
            return self.compute()

    has_started, may_end = threading.Event(), threading.Event()
    slow = Slow(lambda: has_started.set() or may_end.wait(5))
    thread = threading.Thread(target=lambda: slow.value)
    thread.start()
    has_started.wait()
    assert Slow(lambda: "quick").value == "quick"
    may_end.set()
    thread.join()
    assert slow.value is True  # False if it had to give up waiting before the other could go on
