"""Users' text stays text on every page."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import click, sees, stored, text_of, weights
from tests.panels import HOSTILE, hostile_study

PAGES = ["", "setup", "rank", "lotteries", "panel", "recommendation", "results", "robustness"]
TABS = {"results": ["Why", "Certainty", "Curves"], "robustness": ["Rank noise", "Set size", "Methods", "Stress tests"]}


@pytest.mark.parametrize("name", PAGES)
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
        ticks = page.locator(".st-key-chart-weights .ytick text")
        expect(ticks).to_have_count(len(HOSTILE))
        assert {"".join(tick.split()) for tick in ticks.all_text_contents()} == {"".join(n.split()) for n in HOSTILE}
