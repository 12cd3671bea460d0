"""Questions are worked out one at a time, but nobody waits for ever."""

import threading
from contextlib import contextmanager

from opapr_core.ui.expert import queue
from opapr_core.words.language import current_language, use_language


@contextmanager
def first_expert():
    """Their work goes on until the block ends."""
    started, done = threading.Event(), threading.Event()
    threading.Thread(target=queue.in_turn, args=["study", lambda: (started.set(), done.wait(60))]).start()
    assert started.wait(30)
    try:
        yield
    finally:
        done.set()


def second_expert():
    arrived = threading.Event()
    threading.Thread(target=queue.in_turn, args=["study", arrived.set]).start()
    return arrived


def test_the_second_waits_for_the_first(monkeypatch):
    monkeypatch.setattr(queue, "_LONGEST_WAIT_SECONDS", 60)
    with first_expert():
        arrived = second_expert()
        assert not arrived.wait(0.1)
    assert arrived.wait(30)


def test_a_slow_study_holds_nobody_up_for_long(monkeypatch):
    with first_expert():
        monkeypatch.setattr(queue, "_LONGEST_WAIT_SECONDS", 0.01)
        assert second_expert().wait(30)


def test_the_work_is_done_in_the_visitors_language():
    with use_language("es"):
        assert queue.in_turn("study", current_language) == "es"
    assert queue.in_turn("study", current_language) == "en"
