"""Questions are worked out one at a time, but nobody waits for ever."""

import threading

from opapr_core.ui.expert import queue


def second_expert():
    arrived = threading.Event()

    def work():
        with queue.one_at_a_time():
            arrived.set()

    threading.Thread(target=work).start()
    return arrived


def test_the_second_waits_for_the_first(monkeypatch):
    monkeypatch.setattr(queue, "_LONGEST_WAIT_SECONDS", 60)
    with queue.one_at_a_time():
        arrived = second_expert()
        assert not arrived.wait(0.1)
    assert arrived.wait(30)


def test_a_slow_study_holds_nobody_up_for_long(monkeypatch):
    monkeypatch.setattr(queue, "_LONGEST_WAIT_SECONDS", 0.01)
    with queue.one_at_a_time():
        assert second_expert().wait(30)
        assert queue._working.locked()
