"""Set up."""

from playwright.sync_api import expect

from tests.browser.steps import choose, click, fill, saved, sees, stored
from tests.cases import small_study


def test_an_edit_that_costs_data_asks_first_and_renaming_costs_none(server, visit):
    record = stored(server, small_study())
    page = visit(f"{server.url}/setup?study={record.id}")
    fill(page, "Alternatives, one", "North\nRiver\nHarbour")
    click(page, "Save changes")
    expect(page.get_by_role("button", name="Yes, save it")).to_be_disabled()
    choose(page, "Renamed or new", "A new alternative")
    sees(page, "Removing Metro deletes its place in 4 rankings")
    choose(page, "Renamed or new", "Metro, renamed")
    sees(page, "No data is lost")
    assert saved(server, record) == record.study
    click(page, "Yes, save it")
    assert saved(server, record).experts[0].alternative_ranks["Speed"]["Harbour"] == 3
    fill(page, "Experts, one", "Finance | 2")
    click(page, "Save changes")
    sees(page, "Removing Logistics deletes their rankings and 1 answer")
    click(page, "Yes, save it")
    assert saved(server, record).expert_names == ("Finance",)


def test_a_stale_set_up_keeps_what_was_typed(server, visit):
    record = stored(server, small_study())
    one, two = (visit(f"{server.url}/setup?study={record.id}") for _ in range(2))
    fill(two, "Title", "Second")
    fill(one, "Title", "First")
    click(one, "Save changes")
    click(two, "Save changes")
    sees(two, "changed elsewhere")
    expect(two.get_by_role("textbox", name="Title")).to_have_value("Second")
    assert saved(server, record).title == "First"


def test_a_lowered_g_names_the_clash_and_offers_the_repair(server, visit):
    record = stored(server, small_study())
    page = visit(f"{server.url}/setup?study={record.id}")
    page.get_by_text("Advanced").click()
    page.get_by_role("spinbutton", name="G", exact=True).fill("0.35")
    click(page, "Save changes")
    sees(page, "Logistics on Speed: this cannot hold")
    click(page, "Make the repair")
    assert len(saved(server, record).experts[0].set_aside["Speed"]) == 1
