"""Experts answering questions through their links."""

import sqlite3
from contextlib import closing, contextmanager
from dataclasses import replace

import numpy as np
from playwright.sync_api import expect

from benchmarks.harness import ROOT, Server, settle, streamlit_run
from opapr_core import next_question
from opapr_core.examples.simulation import random_study
from opapr_core.study.editing import edits
from opapr_core.study.editing.outline import outline_of
from tests.browser.steps import (
    accessible,
    answer,
    at_work,
    choose,
    click,
    fill,
    link,
    question,
    saved,
    sees,
    stored,
    take_part,
    text_of,
)
from tests.cases import grouped_study, laptop_study, small_study

PHONE = {"viewport": {"width": 390, "height": 664}, "has_touch": True, "is_mobile": True}
"""What a phone's browser leaves of its screen."""
BLOCK_STORAGE = """for (const name of ["localStorage", "sessionStorage"]) {
    Object.defineProperty(window, name, { get() { throw new DOMException("Access is denied", "SecurityError"); } });
}"""
NOTE_QUESTION_AT_EACH_DRAW = """() => {
    let painted;
    const watch = () => (painted = document.querySelector(".opa-question").innerText, requestAnimationFrame(watch));
    const react = Plotly.react;
    Plotly.react = (...figure) => (window.paintedAtDraw = painted, react(...figure));
    watch();
}"""


def counts(server, record):
    return [len(expert.history()) for expert in saved(server, record).experts]


@contextmanager
def full_disk(server):
    with closing(sqlite3.connect(server.folder / "studies.db", isolation_level=None)) as database:
        database.execute("CREATE TRIGGER full BEFORE UPDATE ON experts BEGIN SELECT RAISE(FAIL, 'disk full'); END")
        try:
            yield
        finally:
            database.execute("DROP TRIGGER full")


def test_two_experts_work_at_once_and_a_question_stays_put(server, visit):
    study = random_study(np.random.default_rng(4), 2, 6, 10).with_elicitation(questions=0, adaptive=12)
    record = stored(server, study)
    one, two = (at_work(server, visit, record, name) for name in ("E1", "E2"))
    waiting = question(two)
    for _ in range(3):
        answer(one)
    two.get_by_text("Your answers so far").click()
    sees(two, "There are no answers yet")
    assert question(two) == waiting
    for page in (two, one, two):
        answer(page, "Take B")
    expect(two.locator(".opa-answers > div")).to_have_count(2)
    assert counts(server, record) == [4, 2]
    assert "E2" not in text_of(one)
    expect(one.locator(".st-key-curve .js-plotly-plot")).to_be_visible()
    accessible(one)


def test_a_double_click_or_a_held_key_gives_one_answer(server, visit):
    record = stored(server, random_study(np.random.default_rng(0), 1, 3, 8))
    page = at_work(server, visit, record, "E1")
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
    one, two = (at_work(server, visit, record, "Finance") for _ in range(2))
    answer(one)
    answer(two, "Take B")
    sees(two, "out of date")
    assert question(two) == question(one)
    assert counts(server, record) == [1, 1]


def test_a_failed_write_is_shown_and_can_be_tried_again(server, visit):
    record = stored(server, small_study())
    page = at_work(server, visit, record, "Finance")
    shown = question(page)
    with full_disk(server):
        answer(page)
        sees(page, "That was not saved")
    assert question(page) == shown
    answer(page)
    sees(page, "Question 2 ")
    assert counts(server, record) == [1, 1]
    assert "not saved" not in text_of(page)


def test_statements_conflicts_and_restoring(server, visit):
    record = stored(server, small_study())
    page = visit(link(server, record, "Logistics"))
    page.get_by_text("Add something that you already know").click()
    sees(page, "River is worth at least 1.2 times Metro on Speed")
    click(page, "Add this")
    expect(page.get_by_role("button", name="Remove")).to_be_visible()
    assert len(saved(server, record).experts[0].statements["Speed"]) == 1
    choose(page, "Compared with", "North")
    fill(page, "This many times", "1.4")
    click(page, "Add this")
    expect(page.get_by_role("dialog")).to_contain_text("cannot all hold")
    click(page, "Go back and change it")
    expect(page.get_by_role("textbox", name="This many times")).to_have_value("1.4")
    click(page, "Add this")
    click(page, "Save it, with that repair")
    expect(page.get_by_role("button", name="Remove")).to_have_count(2)
    expert = saved(server, record).experts[0]
    assert [statement.factor for statement in expert.statements["Speed"]] == [1.2, 1.4]
    assert expert.set_aside["Speed"][0].answer
    page.get_by_role("button", name="Remove").last.click()
    expect(page.get_by_role("button", name="Remove")).to_have_count(1)
    page.get_by_text("Set aside: kept").click()
    expect(page.get_by_role("button", name="Restore", exact=True)).to_be_visible()
    click(page, "Restore all that still fit")
    expect(page.get_by_text("Set aside: kept")).to_have_count(0)
    assert saved(server, record).experts[0].answers == record.study.experts[0].answers


def test_an_expert_on_a_phone_places_a_new_bid_and_is_asked_nothing_again(server, visit):
    study = laptop_study().with_elicitation(questions=1)
    while asked := next_question(study, "Me"):
        study = study.with_answer("Me", asked, "sure")
    record = stored(server, study)
    page = at_work(server, visit, record, "Me", **PHONE)
    sees(page, "That is all")
    later = study.with_alternative("Elm", values={"Price": 1100, "Battery": 9})
    seen, outline = outline_of(study), outline_of(later)
    *others, elm = outline.alternatives
    server.analyst().revise(record.id, seen, replace(outline, alternatives=[*others, replace(elm, was=None)]))
    sees(page, "Please give a place to what is new: Elm")
    click(page, "Go to my rankings", "link")
    page.locator(".order .pick", has_text="Elm").press("ArrowUp")
    page.reload()
    expect(page.locator(".order ol .name").nth(3)).to_have_text("Elm")
    page.get_by_role("button", name="Save this order").dblclick()
    sees(page, "That is all")
    assert "not saved" not in text_of(page)
    assert (saved(server, record).counted, saved(server, record).unplaced) == (study.counted, {})


def test_a_mismatch_is_shown_to_all_and_can_be_revisited(server, visit):
    record = stored(server, small_study().with_elicitation(questions=0, checks=1))
    page = at_work(server, visit, record, "Finance")
    answer(page, "Take B")
    sees(page, "This answer takes a gamble at poor odds")
    for name in ("panel", "results"):
        sees(visit(f"{server.url}/{name}?study={record.id}"), "Finance gave an unexpected answer to 1 check question")
    click(page, "Change to: A")
    assert saved(server, record).experts[1].history()[0][2].choice == "sure"


def test_a_request_for_more_reaches_an_expert_who_was_told_to_stop(server, visit):
    best = {"River": 1, "North": 2, "Metro": 3}
    study = small_study().with_elicitation(strategy="focused")
    for name in study.expert_names:
        study = study.with_expert(name, alternative_ranks={"Speed": best, "Cost": best})
    record = stored(server, study)
    page = at_work(server, visit, record, "Finance")
    sees(page, "Everything is saved")
    server.analyst().change(server.analyst().open(record.id), lambda now: edits.ask_for_more(now, "Finance"))
    sees(page, "has asked you for a few more answers")
    answer(page)
    assert saved(server, record).expert("Finance").soft_answers == 1


def test_the_questions_go_on_while_plotly_is_held_back_and_the_chart_then_follows(server, visit):
    record = stored(server, small_study())
    server.analyst().seat(record, "Logistics").start()
    page, held = visit(f"{server.url}/?token=none"), []
    page.route("**/plotly-*.min.js*", lambda route: held.append(route))
    page.goto(link(server, record, "Logistics"))
    for number in (2, 3):
        sees(page, f"Question {number} ")
        answer(page, "Skip")
    sees(page, "Question 4 ")
    assert held
    assert not page.locator(".js-plotly-plot").count()
    for route in held:
        route.continue_()
    page.locator(".js-plotly-plot .point").nth(2).hover(force=True)
    expect(page.locator(".hovertext")).to_contain_text("NorthMost cautious (worst case): 83Still possible: 83 to 100")
    expect(page.get_by_role("row", name="North")).to_have_text("North8383 to 100")
    page.evaluate(NOTE_QUESTION_AT_EACH_DRAW)
    answer(page)
    page.wait_for_function("window.paintedAtDraw")
    assert "Question 5 " in page.evaluate("window.paintedAtDraw")


def test_a_whole_visit_with_groups_and_both_kinds_of_question_needs_no_browser_storage(server, visit):
    study = grouped_study().with_elicitation(questions=1, tradeoffs=2, confidence=0.9999)
    name = study.expert_names[0]
    empty = {"group_ranks": {}, "attribute_ranks": {}, "alternative_ranks": {}, "submitted": False}
    record = stored(server, study.with_expert(name, **empty))
    page = visit(f"{server.url}/?token=none")
    page.add_init_script(BLOCK_STORAGE)
    page.goto(link(server, record, name))
    assert take_part(page) == ["lottery"] * 5 + ["trade-off"] * 2
    person = saved(server, record).expert(name)
    assert dict(person.group_ranks) == {"Looks": 1, "Money": 2, "Use": 3}
    assert [tradeoff.choice for tradeoff in person.tradeoffs] == ["first", "first"]
    sees(page, "counted most")
    expect(page.locator(".st-key-priorities .bartext")).to_have_count(5)
    accessible(page)


def test_a_tradeoff_fits_a_phone_and_takes_the_same_keys(server, visit):
    record = stored(server, laptop_study().with_elicitation(questions=0, tradeoffs=2, confidence=0.9999))
    page = at_work(server, visit, record, "Me", **PHONE)
    for part in (page.get_by_text("All else is equal"), page.get_by_role("button", name="Skip")):
        expect(part).to_be_in_viewport(ratio=1)
    assert not page.locator(".js-plotly-plot").count()
    accessible(page)
    for key, then in (("2", "Question 2 "), ("u", "Question 1 "), ("3", "Question 2 "), ("1", "That is all")):
        settle(page, 0.7)
        page.keyboard.press(key)
        sees(page, then)
    assert [tradeoff.choice for tradeoff in saved(server, record).tradeoffs("Me")] == ["same", "first"]
    analyst = server.analyst()
    analyst.change(analyst.open(record.id), lambda now: edits.ask_for_tradeoffs(now, ["Me"]))
    sees(page, "has asked you for a few more answers")


def test_with_fast_reruns_an_answer_is_saved_once_even_if_its_own_run_is_abandoned(visit, tmp_path):
    *command, port_flag = streamlit_run(ROOT / "app.py")
    with Server(tmp_path, [*command, "--runner.fastReruns=true", port_flag]) as server:
        record = stored(server, small_study())
        page, dropped = at_work(server, visit, record, "Finance"), []

        def drop_the_first_press(socket):
            to_server = socket.connect_to_server()
            socket.on_message(lambda m: dropped.append(m) if b'"press"' in m and not dropped else to_server.send(m))

        page.route_web_socket("**/_stcore/stream", drop_the_first_press)
        page.reload()
        for number in range(1, 5):
            sees(page, f"Question {number} ")
            settle(page, 0.7)
            page.keyboard.press("2")
            page.get_by_text("Your answers so far").click()  # it runs the whole page, which stops any other run
        sees(page, "Question 5 ")
        settle(page)
        assert (len(dropped), counts(server, record)) == (1, [1, 4])
        assert "out of date" not in text_of(page)
