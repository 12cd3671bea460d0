"""The one export control, as a user meets it on three pages."""

import re

from playwright.sync_api import expect

from tests.browser.steps import click, download, stored
from tests.cases import small_study
from tests.files.forms import members, word_text

NO_NAMES = "Leave out the experts' names"


def test_the_names_stay_out_from_page_to_page_until_the_box_is_cleared(server, visit):
    page = visit(f"{server.url}/recommendation?study={stored(server, small_study()).id}")
    page.get_by_text(NO_NAMES).click()
    assert b"Logistics" not in members(download(page, "Files for a paper"))["study.json"]
    for name in ("Panel", "Robustness"):
        click(page, re.compile(f"{name}$"), "link")
    expect(page.get_by_role("checkbox", name=NO_NAMES)).to_be_checked()
    text = word_text(download(page, "Word report"))
    assert ("Expert 1" in text, "Logistics" in text) == (True, False)
    page.get_by_text(NO_NAMES).click()
    assert "Logistics" in word_text(download(page, "Word report"))
