"""Running a panel: the open link, the table that updates by itself, and what can be done to a seat."""

import json
from urllib.parse import parse_qs, urlsplit

import numpy as np
import segno
from playwright.sync_api import expect

from benchmarks.harness import settle
from opapr_core import next_question
from opapr_core.examples.simulation import random_study
from tests.browser.managing import link_of, manage, row
from tests.browser.steps import accessible, click, download, fill, link, saved, sees, stored, text_of
from tests.cases import small_study
from tests.store.steps import answer

PHONE = {"viewport": {"width": 390, "height": 800}, "color_scheme": "dark"}


def join(page, name):
    fill(page, "Your name", name)
    page.get_by_role("button", name="Join").dblclick()
    settle(page)


def test_two_people_join_until_the_link_is_full_then_closed_then_replaced(server, visit):
    record = stored(server, small_study())
    panel = visit(f"{server.url}/panel?study={record.id}")
    sees(panel, "stop the app and run opapr share")
    click(panel, "Make an open link")
    fill(panel, "Most seats", "2")
    address = panel.locator(".st-key-open-link code").inner_text()
    picture = panel.get_by_alt_text("QR code").get_attribute("src")
    assert picture == segno.make_qr(address, error="m").png_data_uri(scale=8, border=4)
    accessible(panel)

    ann, bo = visit(address, **PHONE), visit(address)
    assert not any(name in text_of(ann) for name in record.seats)
    join(ann, "Ann")
    ann.reload()
    sees(ann, "Ann")
    join(bo, "ann")
    sees(bo, "Please give a fuller name")
    assert bo.url == address
    accessible(bo)
    join(bo, "Bo <b>*B*</b>")
    assert saved(server, record).expert_names == ("Logistics", "Finance", "Ann", "Bo <b>*B*</b>")
    assert [ann.url, bo.url] == [link_of(panel, "Ann"), link_of(panel, "Bo <b>*B*</b>")]
    sees(panel, "The open link is full")

    bo.goto(address)
    sees(bo, "Welcome back, Bo")
    click(bo, "Join as someone else")
    sees(bo, "This panel is full")
    manage(panel, "Bo <b>*B*</b>", "Remove this seat")
    click(panel, "Yes, remove the seat")
    sees(panel, "The open link has 1 seat left")
    bo.reload()
    settle(bo)
    click(panel, "Close the open link")
    join(bo, "Cy")
    sees(bo, "This link has been closed")
    click(panel, "Open it again")
    click(panel, "Replace it")
    click(panel, "Replace the open link")
    bo.reload()
    sees(bo, "has been replaced")
    ann.reload()
    sees(ann, "Ann")
    assert saved(server, record).expert_names == ("Logistics", "Finance", "Ann")


def test_the_table_follows_the_experts_and_disturbs_nothing(server, visit):
    record = stored(server, small_study().with_elicitation(questions=1))
    finance = server.analyst().seat(record, "Finance")
    panel = visit(f"{server.url}/panel?study={record.id}", permissions=["clipboard-read", "clipboard-write"])
    click(panel, "Copy link: Finance")
    assert panel.evaluate("navigator.clipboard.readText()") == link(server, record, "Finance")

    click(panel, "Remind: Finance")
    mail = panel.get_by_role("link", name="Open in my mail program").get_attribute("href")
    letter = parse_qs(urlsplit(mail).query)
    assert letter["subject"] == ["Reminder: Emergency supplier"]
    assert f"\r\n{link(server, record, 'Finance')}\r\n" in letter["body"][0]
    click(panel, "Seat", "tab")
    field = panel.get_by_role("dialog").get_by_role("spinbutton")
    field.fill("7")
    answer(finance)
    expect(panel.locator("tr", has_text="Finance").first).to_contain_text("1 of at most 2")
    expect(field).to_be_focused()
    click(panel, "Save the importance")
    assert saved(server, record).expert("Finance").rank == 7

    panel.get_by_text("Export the study").click()
    answer(finance)
    exported = json.loads(download(panel, "Download the study file"))
    assert exported == saved(server, record).to_dict()
    expect(row(panel, "Finance")).to_contain_text("Finished, with 2 answers")
    click(panel, "Ask for more: Finance")
    assert next_question(saved(server, record), "Finance").soft
    expect(row(panel, "Finance")).to_contain_text("2 of at most 8")


def test_two_thousand_experts_on_a_phone(server, visit):
    record = stored(server, random_study(np.random.default_rng(0), 2000, 1, 4))
    panel = visit(f"{server.url}/panel?study={record.id}", **PHONE)
    table, search = panel.get_by_role("table", name="Experts"), panel.get_by_label("Find a name")
    expect(table.locator("tbody tr")).to_have_count(200)
    assert table.evaluate("table => table.parentElement.scrollWidth <= table.parentElement.clientWidth")
    panel.get_by_text("Show more").click()
    expect(panel.get_by_text("400 of 2,000")).to_be_visible()
    search.fill("e199")
    answer(server.analyst().seat(record, "E1999"))
    expect(row(panel, "E1999")).to_contain_text("1 of at most", timeout=90_000)
    expect(table.locator("tbody tr")).to_have_count(11)
    expect(search).to_be_focused()
    accessible(panel)
