"""One study's questions are worked out one at a time, and hold up no other study's."""

import threading
from contextlib import contextmanager

from opapr_core.ui.expert import queue
from opapr_core.words.language import current_language, use_language


@contextmanager
def slow_work_in(study_id):
    """The work goes on until the block ends."""
    started, done = threading.Event(), threading.Event()
    threading.Thread(target=queue.in_turn, args=[study_id, lambda: (started.set(), done.wait(60))]).start()
    assert started.wait(30)
    try:
        yield
    finally:
        done.set()


def test_the_second_expert_of_a_study_waits_for_the_first():
    arrived = threading.Event()
    with slow_work_in("one"):
        threading.Thread(target=queue.in_turn, args=["one", arrived.set]).start()
        assert not arrived.wait(0.1)
    assert arrived.wait(30)


def test_another_study_has_a_queue_of_its_own():
    with slow_work_in("one"):
        assert queue.in_turn("another", threading.current_thread).name.startswith("questions another")


def test_the_work_is_done_in_the_visitors_language():
    with use_language("es"):
        assert queue.in_turn("one", current_language) == "es"
    assert queue.in_turn("one", current_language) == "en"
