"""Experts at work through their links."""

import sqlite3
from dataclasses import replace

import numpy as np
from playwright.sync_api import expect

from benchmarks.harness import settle
from opapr_core.examples.simulation import random_study
from opapr_core.study.outline import Entry, outline_of
from opapr_core.study.revision import revise
from tests.browser.steps import answer, choose, click, fill, link, order, question, saved, sees, stored, text_of
from tests.cases import small_study

PHONE = {"viewport": {"width": 390, "height": 780}, "has_touch": True, "is_mobile": True}


def counts(server, record):
    return [len(expert.history()) for expert in saved(server, record).experts]


def test_two_experts_work_at_once_and_a_focused_question_stays_put(server, visit):
    record = stored(server, random_study(np.random.default_rng(4), 2, 6, 10).with_elicitation(strategy="focused"))
    one, two = (visit(link(server, record, name)) for name in ("E1", "E2"))
    waiting = question(two)
    for _ in range(3):
        answer(one)
    two.get_by_text("Your answers so far").click()
    sees(two, "There are no answers yet")
    assert question(two) == waiting
    for page in (two, one, two):
        answer(page, "Take B")
    assert counts(server, record) == [4, 2]
    assert "E2" not in text_of(one)


def test_a_double_click_or_a_held_key_gives_one_answer(server, visit):
    record = stored(server, random_study(np.random.default_rng(0), 1, 3, 8))
    page = visit(link(server, record, "E1"))
    for n, delay in enumerate((0, 120), 1):
        page.get_by_role("button", name="Take A").dblclick(delay=delay)
        settle(page, 0.8)
        assert counts(server, record) == [n]
    for _ in range(40):
        page.keyboard.down("2")
        page.wait_for_timeout(30)
    page.keyboard.up("2")
    settle(page, 0.8)
    assert counts(server, record) == [3]
    page.keyboard.press("u")
    sees(page, "Question 3 ")
    assert counts(server, record) == [2]


def test_a_stale_second_tab_is_told_and_refreshed(server, visit):
    record = stored(server, small_study())
    one, two = (visit(link(server, record, "Finance")) for _ in range(2))
    answer(one)
    answer(two, "Take B")
    sees(two, "out of date")
    assert question(two) == question(one)
    assert counts(server, record) == [1, 1]


def test_a_failed_write_is_shown_and_can_be_tried_again(server, visit):
    record = stored(server, small_study())
    page, database = (
        visit(link(server, record, "Finance")),
        sqlite3.connect(server.folder / "studies.db", isolation_level=None),
    )
    shown = question(page)
    database.execute("CREATE TRIGGER full BEFORE UPDATE ON experts BEGIN SELECT RAISE(FAIL, 'disk full'); END")
    try:
        answer(page)
    finally:
        database.execute("DROP TRIGGER full")
        database.close()
    sees(page, "That was not saved")
    assert question(page) == shown
    answer(page)
    assert counts(server, record) == [1, 1]
    assert "not saved" not in text_of(page)


def test_changing_a_ranking_says_what_it_sets_aside(server, visit):
    record = stored(server, small_study())
    page = visit(link(server, record, "Logistics", "rank"))
    page.get_by_role("button", name="Change").nth(1).click()
    click(page, "Move up: North")
    click(page, "Save this order")
    sees(page, "chose North for certain over an 83% chance of River")
    assert saved(server, record) == record.study
    click(page, "Save the new order")
    assert counts(server, record) == [0, 0]
    click(page, "Lotteries", "link")
    sees(page, "Set aside: kept, but not counted")


def test_arrows_keep_a_tie_whole_and_an_unsaved_order_survives_a_reload(server, visit):
    record = stored(server, unranked().with_expert("Finance", attribute_ranks={"Cost": 1}))
    page = visit(link(server, record, "Finance"))
    click(page, "Tie with the one above: River")
    click(page, "Move up: Metro")
    page.reload()
    settle(page, 0.7)
    click(page, "Save this order")
    assert saved(server, record).expert("Finance").alternative_ranks["Cost"] == {"Metro": 1, "North": 2, "River": 2}


def test_a_new_alternative_sends_the_expert_back_to_place_it(server, visit):
    record = stored(server, small_study())
    seen = outline_of(record.study)
    outline = replace(seen, alternatives=[*seen.alternatives, Entry("Lake", None)])
    server.desk().revise(record.id, seen, outline, revise(record.study, outline)[1])
    page = visit(link(server, record, "Logistics"))
    for _ in range(2):
        sees(page, "Not yet placed: Lake")
        click(page, "Skip or put in: Lake")
        click(page, "Save this order")
    click(page, "Submit my rankings")
    click(page, "Restore all that still fit")
    assert saved(server, record).expert("Logistics").answers["Speed"][0].levels == (0, 3, 4)


def test_statements_conflicts_and_restoring(server, visit):
    record = stored(server, small_study())
    page = visit(link(server, record, "Logistics"))
    page.get_by_text("Statements: say something").click()
    sees(page, "River is worth at least 1.2 times Metro on Speed")
    click(page, "Add this statement")
    assert len(saved(server, record).experts[0].statements["Speed"]) == 1
    choose(page, "Compared with", "North")
    fill(page, "This many times", "1.4")
    click(page, "Add this statement")
    expect(page.get_by_role("dialog")).to_contain_text("these 2 cannot hold together")
    click(page, "Go back and change it")
    expect(page.get_by_role("spinbutton", name="This many times")).to_have_value("1.40")
    click(page, "Add this statement")
    click(page, "Save it, with that repair")
    click(page, "Remove")
    expert = saved(server, record).experts[0]
    assert (expert.statements, len(expert.set_aside["Speed"])) == ({}, 1)
    answer(page, "Undo last answer")
    page.get_by_text("Set aside: kept").click()
    click(page, "Restore all that still fit")
    assert saved(server, record).experts[0].statements["Speed"][0].factor == 1.4


def test_a_mismatch_is_shown_to_all_and_can_be_revisited(server, visit):
    record = stored(server, small_study().with_elicitation(questions=0, checks=1))
    page = visit(link(server, record, "Finance"))
    answer(page, "Take B")
    for name in ("panel", "results"):
        sees(visit(f"{server.url}/{name}?study={record.id}"), "Finance gave an unexpected answer to 1 check question")
    click(page, "Change to: A")
    assert saved(server, record).experts[1].history()[0][2].choice == "sure"


def test_an_expert_is_told_when_they_can_stop(server, visit):
    best = {"River": 1, "North": 2, "Metro": 3}
    study = small_study().with_elicitation(strategy="focused")
    for name in study.expert_names:
        study = study.with_expert(name, alternative_ranks={"Speed": best, "Cost": best})
    record = stored(server, study)
    sees(visit(link(server, record, "Finance")), "You can stop here")
    click(visit(f"{server.url}/panel?study={record.id}"), "Ask for more answers")
    assert not saved(server, record).expert("Finance").finished


def tab_to(page, text):
    focused = "(document.activeElement.shadowRoot ?? document).activeElement.textContent"
    for _ in range(25):
        if page.evaluate(focused).startswith(text):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab does not reach {text}")


def unranked():
    return small_study().with_expert("Finance", attribute_ranks={}, alternative_ranks={}, submitted=False)


def test_by_keyboard_alone(server, visit):
    record = stored(server, unranked())
    page = visit(link(server, record, "Finance"))
    for first in ("1Speed", "1North", "1North"):
        tab_to(page, first)
        page.keyboard.press("ArrowDown")
        tab_to(page, "Save this order")
        page.keyboard.press("Enter")
        settle(page, 0.7)
    tab_to(page, "Submit my rankings")
    page.keyboard.press("Enter")
    sees(page, "Question 1 ")
    settle(page)
    page.keyboard.press("1")
    sees(page, "Question 2 ")
    assert saved(server, record).expert("Finance").attribute_ranks == {"Cost": 1, "Speed": 2}


def test_dragging_with_a_finger_on_a_phone(server, visit):
    page = visit(
        link(server, stored(server, unranked().with_expert("Finance", attribute_ranks={"Cost": 1})), "Finance"), **PHONE
    )
    grip, touch = page.locator(".grip").first.bounding_box(), page.context.new_cdp_session(page)
    for kind, down in (("touchStart", 0), *(("touchMove", y) for y in range(10, 130, 10))):
        touch.send(
            "Input.dispatchTouchEvent",
            {"type": kind, "touchPoints": [{"x": grip["x"] + 20, "y": grip["y"] + 15 + down}]},
        )
        page.wait_for_timeout(20)
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert order(page) == ["River", "Metro", "North"]
    click(page, "Save this order")
    click(page, "Submit my rankings")
    expect(page.get_by_role("button", name="Take B")).to_be_in_viewport()
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    assert not any(word in text_of(page).lower() for word in ("level", "ambiguity", "utility", "δ", "α", "γ"))
