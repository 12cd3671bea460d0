"""What surrounds every page: history, downloads, and a server or a database that goes away."""

import asyncio
import json
import re
import shutil
import signal
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import pytest
from playwright.sync_api import expect

from benchmarks.common import open_race, seated
from benchmarks.harness import ROOT, Server, settle, streamlit_run
from benchmarks.sessions import tab
from opapr_core import Study, next_question
from opapr_core.store.database import Database
from opapr_core.store.expert_access import ExpertAccess
from opapr_core.ui.kit.links import PAGES
from tests.browser.steps import answer, click, download, question, sees, stored

MENU = ["Home", "Help", "Set up", "Panel", "Your answers", "Recommendation", "Results", "Robustness"]
ENDLESS_PAGE = """
import time
import streamlit as st
from opapr_core.ui.kit import markup, progress

is_working, _ = st.button("Work"), st.button("Other")
markup.text("Working" if is_working else "Idle")
while is_working:
    progress.give_way()
    time.sleep(0.05)
"""


def answers_of(server, token):
    return len(ExpertAccess.by_token(Database(server.database_url), token).read().expert.history())


@contextmanager
def others_at_work(server, tokens):
    """They load their pages again and again until the block ends."""
    done = threading.Event()

    async def reload(token):
        async with tab(server, token) as page:
            while not done.is_set():
                await page.open()
                await asyncio.sleep(0.05)

    async def everyone():
        await asyncio.gather(*map(reload, tokens))

    with ThreadPoolExecutor(1) as thread:
        crowd = thread.submit(asyncio.run, everyone())
        try:
            yield
        finally:
            done.set()
        crowd.result()


def test_back_leaves_an_experts_link_and_steps_through_the_analysts_pages(server, visit):
    study = open_race("random", 2)
    token, page = seated(server, study)[0], visit(start := f"{server.url}/?study={stored(server, study).id}")
    for address in ("", "results"):
        page.goto(link := f"{server.url}/{address}?token={token}")
        settle(page)
        assert question(page)
        assert page.url == link
        page.go_back()
        settle(page)
        assert page.url == start
    for entry, name in (("Your answers", "Lotteries"), ("Panel", "Panel")):  # the first adds the expert to its address
        click(page, entry, "link")
        expect(page).to_have_title(f"{name} · OPA-PR")
    for name in ("Lotteries", "Home"):
        page.go_back()
        expect(page).to_have_title(f"{name} · OPA-PR")
        settle(page)


def test_the_menu_reads_as_steps_and_every_route_opens_from_a_deep_link(tmp_path, visit):
    with Server(tmp_path, streamlit_run(ROOT / "app.py")) as server:
        record = stored(server, open_race("random", 2).with_expert("E2", submitted=False))
        page = visit(f"{server.url}/rank?study={record.id}")  # the server is cold
        menu = page.locator(".st-key-menu")
        for route in ("rank", "lotteries", "setup", "panel", "recommendation", "results", "robustness", "help"):
            if route != "rank":
                page.goto(f"{server.url}/{route}?study={record.id}")
                settle(page)
            expect(page).to_have_title(f"{PAGES[route]} · OPA-PR")
            expect(menu.get_by_role("link")).to_have_text(MENU)
            expect(page.locator(".opa-error")).to_have_count(0)
        expect(menu).to_contain_text(re.compile("Set up.*collect.*Panel.*decide.*Recommendation", re.S))
        for expert, route in (("E1", "lotteries"), ("E2", "rank")):
            page.goto(f"{server.url}/help?study={record.id}&seat={record.seats[expert]}")
            click(page, "Your answers", "link")
            expect(page).to_have_url(re.compile(f"/{route}\\?"))
    assert "Traceback" not in server.log.read_text()


def test_home_leads_to_help_whose_guides_lead_to_each_other(server, visit):
    page = visit(server.url)
    expect(page.get_by_role("list", name="How it works").get_by_role("listitem")).to_have_count(3)
    click(page, "Help: how to run a study", "link")
    sees(page, "Analyst's guide")
    assert not page.locator('a[href*=".md"]').count()
    with page.expect_popup() as opened:
        page.locator('a[href^="help?guide=files"]').first.click()
    expect(opened.value.get_by_role("tab", name="Files")).to_have_attribute("aria-selected", "true")


@pytest.mark.parametrize(
    "change",
    [
        "app.removeAttribute('data-test-connection-state')",
        "app.setAttribute('data-test-connection-state', 'RENAMED')",
        "app.dataset.testConnectionState = 'CONNECTING'; await 0; app.removeAttribute('data-test-connection-state')",
    ],
)
def test_a_state_that_the_frame_does_not_know_blocks_nothing(server, visit, change):
    token = seated(server, open_race("random", 2))[0]
    page = visit(f"{server.url}/?token={token}")
    page.get_by_test_id("stApp").evaluate(f"async (app) => {{ {change} }}")
    settle(page)
    expect(page.locator(".opa-offline")).to_be_empty()
    answer(page)
    assert answers_of(server, token) == 1


def test_long_work_gives_way_to_the_next_click(tmp_path, visit):
    (script := tmp_path / "endless.py").write_text(ENDLESS_PAGE)
    shutil.copytree(ROOT / ".streamlit", tmp_path / ".streamlit")
    with Server(tmp_path, streamlit_run(script), PYTHONPATH=str(ROOT)) as server:
        page = visit(server.url)
        page.get_by_role("button", name="Work").click()
        sees(page, "Working")
        page.get_by_role("button", name="Other").click()
        sees(page, "Idle")


def test_an_answer_while_the_database_is_down_says_that_it_was_not_saved(server, visit):
    token = seated(server, open_race("random", 2))[0]
    page = visit(f"{server.url}/?token={token}")
    with closing(sqlite3.connect(server.folder / "studies.db", isolation_level=None)) as database:
        database.execute("ALTER TABLE experts RENAME TO gone")
        try:
            answer(page)
            sees(page, "not saved")
        finally:
            database.execute("ALTER TABLE gone RENAME TO experts")
    assert answers_of(server, token) == 0
    answer(page)
    assert answers_of(server, token) == 1


def test_a_plain_streamlit_server_from_cold_to_restart(tmp_path, visit):
    with Server(tmp_path, streamlit_run(ROOT / "app.py")) as server:
        record = stored(server, open_race("random", 2))
        token, *others = seated(server, open_race("random", 4))

        with others_at_work(server, others):
            page = visit(f"{server.url}/results?study={record.id}")
            expect(page.locator(".opa-verdict")).to_be_visible()
            page.get_by_text("Other downloads").click()
            for count in range(1, 4):  # each answer is given after the page was drawn
                seat = server.analyst().seat(record, "E1")
                seat.change(seat.read(), lambda own: own.with_answer("E1", next_question(own, "E1"), "sure"))
                exported = Study.from_dict(json.loads(download(page, "Download the study file")))
                assert len(exported.expert("E1").history()) == count
        page.close()

        page = visit(f"{server.url}/?token={token}")
        entries, banner = page.evaluate("history.length"), page.locator(".opa-offline")
        server.process.send_signal(signal.SIGSTOP)  # the next click is sent, and never heard
        page.get_by_role("button", name="Take A").click()
        server.stop()
        expect(banner).to_contain_text("nothing can be saved")
        server.start()
        expect(banner).to_contain_text("may not have been saved", timeout=90_000)
        answer(page)
        assert answers_of(server, token) == 1
        assert page.evaluate("history.length") == entries
    assert "Traceback" not in server.log.read_text()
