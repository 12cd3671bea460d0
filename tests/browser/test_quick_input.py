"""Double taps and quick changes on Set up, Panel and an expert's pages: each counts once, and the last one wins."""

import time

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle
from opapr_core import next_question
from tests.browser.setting_up import box
from tests.browser.steps import click, link, saved, sees, stored, text_of
from tests.cases import laptop_study, small_study

PHONE = {"viewport": {"width": 390, "height": 664}, "has_touch": True, "is_mobile": True}
DELAY_REPLIES = """const listen = WebSocket.prototype.addEventListener;
WebSocket.prototype.addEventListener = function (type, heard, ...options) {
    const late = (event) => setTimeout(() => heard(event), window.delay ?? 0);
    listen.call(this, type, type === "message" ? late : heard, ...options);
};"""


def slowed(visit, url, delay, **options):
    """A page on which each of the server's replies is so many milliseconds late."""
    page = visit(url, **options)
    page.add_init_script(DELAY_REPLIES)
    page.reload()
    settle(page)
    page.evaluate("delay => window.delay = delay", delay)
    return page


def tap_twice(page, name, gap):
    """The taps carry their own times, so they are `gap` milliseconds apart for the page however busy the machine is."""
    button = page.get_by_role("button", name=name).first
    button.scroll_into_view_if_needed()
    settle(page, 0.7)
    button.tap(trial=True)  # waits until the button has stopped moving
    place, screen, start = button.bounding_box(), page.context.new_cdp_session(page), time.time()
    middle = {"x": place["x"] + place["width"] / 2, "y": place["y"] + place["height"] / 2}
    for moment in (start, start + gap / 1000):
        time.sleep(max(moment - time.time(), 0))
        for kind, fingers in (("touchStart", [middle]), ("touchEnd", [])):
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers, "timestamp": moment})
    settle(page, page.evaluate("window.delay") / 1000 + 0.5)
    assert "not saved" not in text_of(page)


@pytest.mark.parametrize(("gap", "delay"), [(200, 0), (800, 2000)])
def test_a_double_tap_on_add_remove_or_undo_counts_once(server, visit, gap, delay):
    study = small_study().with_elicitation(questions=1)
    study = study.with_answer("Logistics", next_question(study, "Logistics"), "skip")
    for amount in (0.1, 0.2):
        study = study.with_statement(
            "Logistics", "Speed", {"kind": "bound", "x": 1, "relation": ">=", "amount": amount}
        )
    record = stored(server, study)
    page = slowed(visit, link(server, record, "Logistics"), delay, **PHONE)
    page.get_by_text("Add something that you already know").click()
    for name, statements, answers in (("Add this", 3, 2), ("Remove", 2, 2), ("Undo last answer", 2, 1)):
        tap_twice(page, name, gap)
        responses = saved(server, record).expert("Logistics")
        assert (len(responses.statements["Speed"]), len(responses.history())) == (statements, answers)


def test_a_double_click_in_set_up_removes_one_row(server, visit):
    record = stored(server, laptop_study())
    page = visit(f"{server.url}/setup?study={record.id}")
    page.get_by_role("button", name="Remove Aster").dblclick(delay=60)
    sees(page, "Removed Aster.")
    expect(box(page, "Alternative 1")).to_have_value("Birch")


def test_the_last_number_of_seats_wins(server, visit):
    record = stored(server, small_study())
    page = slowed(visit, f"{server.url}/panel?study={record.id}", 400)
    click(page, "Make an open link")
    seats = page.get_by_role("spinbutton", name="Most seats")
    seats.focus()
    for _ in range(12):
        page.keyboard.press("ArrowUp")
        page.wait_for_timeout(120)
    settle(page, 1)
    expect(seats).to_have_value("112")
    assert server.analyst().open(record.id).open_link.cap == 112
