"""A made-up tender that changes after its simulated panel has answered."""

import re

import numpy as np
from playwright.sync_api import expect

from benchmarks.harness import settle
from opapr_core import Study, next_question, recommend
from opapr_core.examples.simulation import ranks_by, true_answer, true_curves, true_importance
from tests.browser.setting_up import add_alternative, rule_out, save, set_limit, set_value
from tests.browser.steps import accessible, choose, click, download, pdf_text, saved, sees, stored
from tests.results.studies import tender

BIDS = {
    "Acme": (310_000, 40, 3),
    "Birch": (345_000, 25, 8),
    "Cirrus": (420_000, 10, 10),
    "Delta": (365_000, 20, 7),
    "Ember": (330_000, 15, 9),
    "Fjord": (375_000, 35, 5),
    "Gale": (355_000, 45, 2),
}
"""Each vendor's price, days to deliver, and the true quality of its support."""


def answered_tender():
    """Five seats have ranked, and answered their lotteries and trade-offs."""
    rng = np.random.default_rng(3)
    prices, days, support = np.array(list(BIDS.values())).T
    measured = [("Price", "€", prices), ("Delivery", "days", days)]
    attributes = [
        {"name": name, "unit": unit, "better": "lower", "values": dict(zip(BIDS, values.tolist(), strict=True))}
        for name, unit, values in measured
    ]
    experts = [
        {
            "name": name,
            "rank": 1,
            "attribute_ranks": {"Price": 1, "Support": 2, "Delivery": 3},
            "alternative_ranks": {"Support": ranks_by(list(BIDS), rng.normal(-support))},
        }
        for name in ("Buying", "Finance", "IT", "Legal", "Users")
    ]
    study = Study.from_dict(
        {
            "format": 3,
            "title": "A made-up tender",
            "attributes": [*attributes, {"name": "Support"}],
            "alternatives": [{"name": name} for name in BIDS],
            "experts": experts,
            "elicitation": {"questions": 2, "tradeoffs": 6, "confidence": 0.99},
        }
    )
    curves = true_curves(study, rng)
    for expert in study.expert_names:
        importance = true_importance(study, expert, rng)
        while question := next_question(study, expert):
            study = study.with_answer(expert, question, true_answer(curves[expert], importance, question))
    return study


def test_a_tender_changes_and_keeps_every_answer_and_a_recommendation(server, visit):
    record = stored(server, answered_tender())
    given = recommend(record.study).counted
    assert given > 40
    page = visit(f"{server.url}/recommendation?study={record.id}")
    verdict = page.locator(".opa-verdict")

    def change(edit, *arguments):
        click(page, "Set up", "link")
        edit(page, *arguments)
        assert save(page) == "", "no edit here costs anything"
        click(page, "Recommendation", "link")
        now = recommend(saved(server, record))
        assert now.counted == given
        expect(verdict.locator("h2")).to_contain_text(re.compile(f"[Cc]hoose {now.leader}"))
        return now

    expect(verdict).to_contain_text("Choose Ember.")
    assert change(rule_out, "Ember", "No certificate").leader != "Ember"
    expect(verdict).to_contain_text("Ember is ruled out: No certificate.")
    assert change(set_limit, "Price", "400000").leader == "Birch"
    expect(verdict).to_contain_text("Cirrus is ruled out: Price is €420,000, above the limit of €400,000.")
    change(set_value, "Delta", "Price", "358000")
    now = change(add_alternative, "Hazel", {"Price": "380000", "Delivery": "30"})
    assert "Hazel" in now.scores
    expect(verdict).to_contain_text(re.compile("Provisional: .*Hazel"))

    row = page.get_by_role("region", name="Break-even values").locator("tr", has_text="Delta")
    expect(row).to_contain_text("Price (€)")
    price = row.locator("td").nth(3).inner_text()
    level = change(set_value, "Delta", "Price", price.replace(",", ""))
    assert abs(level.scores["Birch"] - level.scores["Delta"]) < (now.scores["Birch"] - now.scores["Delta"]) / 4

    report = pdf_text(download(page, "Download the PDF report"))
    for words in ("Provisional", "No certificate", "above the limit of €400,000", "Hazel", f"€{price}"):
        assert words in report


def test_the_last_value_tried_wins_and_reaches_neither_the_study_nor_its_report(server, visit):
    record = stored(server, tender())
    page = visit(f"{server.url}/recommendation?study={record.id}")
    page.get_by_text("What if? Try other values").click()
    settle(page)
    value = page.get_by_role("spinbutton", name="Value to try")
    for _ in range(15):
        value.press("ArrowDown")
    sees(page, "Price for Delta: €325,000 instead of €340,000")
    for typed in ("310000", "290000", "301234"):
        value.fill(typed)
        value.press("Enter")
    choose(page, "Attribute", "Delivery")
    expect(value).to_have_value("24")
    sees(page, "Price for Delta: €301,234 instead of €340,000")
    sees(page, "What if (not saved): Choose Delta.")
    accessible(page)

    report = pdf_text(download(page, "Download the PDF report"))
    assert "Choose Birch." in report
    assert "301,234" not in report
    assert saved(server, record) == tender()
    choose(page, "Attribute", "Price")
    expect(value).to_have_value("301234")
