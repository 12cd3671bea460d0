"""The analyst's pages."""

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle
from opapr_core import Question
from opapr_core.formats.files import to_bytes
from tests.browser.steps import choose, click, download, fill, saved, sees, stored, text_of, weights
from tests.cases import case_study, small_study
from tests.panels import HOSTILE, hostile_study

TABS = {
    "results": ["What drives it", "Certainty", "Curves", "Numbers", "Export"],
    "robustness": ["Set size", "Methods", "Stress tests"],
}


@pytest.mark.parametrize("name", ["", "setup", "rank", "lotteries", "panel", "results", "robustness"])
def test_names_stay_text_on_every_page(server, visit, name):
    record = stored(server, hostile_study().with_elicitation(questions=3))
    page = visit(f"{server.url}/{name}?study={record.id}")
    for tab in [None, *TABS.get(name, ())]:
        if tab:
            click(page, tab, "tab")
        sees(page, "<b>x</b> ![a](b)")
        assert "went wrong" not in text_of(page)
        assert page.get_by_test_id("stMain").locator("img, .katex").count() == 0
        assert page.locator("b, tspan").get_by_text("x", exact=True).count() == 0
    if name == "results":
        assert set(weights(page)) == set(HOSTILE)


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


def test_imports_that_are_broken_or_in_conflict(server, visit):
    page = visit(server.url)

    def upload(name, data):
        page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})

    upload("a.csv", b"Expert,Expert rank,Attribute,Attribute rank,A,B\nE,1,C,1,x,y\n")
    sees(page, "There are 2 problems")
    upload(
        "a.json", to_bytes(small_study().with_answer("Logistics", Question("Speed", 0, 2, 3, 0.7), "gamble"), ".json")
    )
    sees(page, "cannot hold together")
    click(page, "Import, with that repair")
    sees(page, "North leads")


def test_a_filled_template_is_read_into_the_study(server, visit):
    record = stored(
        server, small_study().with_expert("Finance", attribute_ranks={}, alternative_ranks={}, submitted=False)
    )
    page = visit(f"{server.url}/panel?study={record.id}")
    sees(page, "Not started")
    page.get_by_text("Collect rankings in a spreadsheet").click()
    filled = download(page, "Template (.csv)").replace(b"Finance,2,Cost,,,,", b"Finance,2,Cost,1,1,3,2")
    page.locator("input[type=file]").set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": filled})
    sees(page, "Finance: rankings added")
    click(page, "Save these rankings")
    assert saved(server, record).experts[0] == record.study.experts[0]
    assert saved(server, record).outstanding == ()


def test_the_published_forms_are_explained_where_they_cannot_rank(server, visit):
    record = stored(server, case_study("zhengzhou-5x6x10"))
    page = visit(f"{server.url}/results?study={record.id}")
    choose(page, "Preset", "Paper's settings")
    sees(page, "published form, budget set, γ = 1, Γ = 0.875")
    sees(page, "Certainty does not apply")
    click(page, "CVaR", "radio")
    sees(page, "cannot rank")
    assert not page.locator(".js-plotly-plot").get_by_text("A8").count()
    click(page, "Norm", "radio")
    sees(page, "δ = 0.00795")
    page.get_by_role("slider").press("End")
    sees(page, "too large")
    settle(page)
    assert not page.locator(".js-plotly-plot").count()
    click(page, "Robustness", "link")
    sees(page, "too large")
