"""Results and Robustness."""

import json
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle
from opapr_core import next_question, solve
from tests.browser.steps import accessible, choose, click, download, pdf_text, saved, sees, stored, weights
from tests.cases import case_study, laptop_study, small_study


def printed(study):
    return {name: f"{weight:.4f}" for name, weight in solve(study).alternatives.items()}


def has_verdict(page):
    expect(page.locator(".opa-verdict:not([data-status=waiting])")).to_be_visible()
    settle(page)


def test_the_published_forms_are_explained_where_they_cannot_rank(server, visit):
    record = stored(server, case_study("zhengzhou-5x6x10"))
    page = visit(f"{server.url}/results?study={record.id}")
    chart = page.locator(".st-key-weights .opa-bars")
    choose(page, "Preset", "Paper's settings")
    sees(page, "published form, budget set, γ = 1, Γ = 0.875")
    sees(page, "Chances do not apply")
    expect(chart).to_have_count(1)
    click(page, "CVaR", "radio")
    sees(page, "cannot rank")
    expect(chart).to_have_count(0)
    click(page, "Norm", "radio")
    sees(page, "δ = 0.00795")
    page.get_by_role("slider").press("End")
    sees(page, "too large")
    expect(chart).to_have_count(0)
    click(page, "Robustness", "link")
    sees(page, "too large")


def test_the_chart_switches_and_exports_hold_the_latest_answers_with_the_settings_on_screen(server, visit):
    record = stored(server, small_study())
    page = visit(f"{server.url}/results?study={record.id}")
    page.get_by_role("slider").press("Home")
    sees(page, "δ = 0.")
    has_verdict(page)
    tuned = small_study().with_model(delta=0)
    assert weights(page) == printed(tuned)
    click(page, "Likely", "radio")
    sees(page, "changes the chart alone")
    assert weights(page) == printed(tuned.with_model(utility="likely"))

    whole = pdf_text(download(page, "Download the PDF report"))
    page.get_by_text("Leave out the technical appendix").click()
    settle(page)
    assert len(pdf_text(download(page, "Download the PDF report"))) < len(whole)

    click(page, "Export", "tab")
    question = next_question(record.study, "Finance")
    server.analyst().change(record, lambda study: study.with_answer("Finance", question, "sure"))
    assert json.loads(download(page, "Download the study file")) == saved(server, record).with_model(delta=0).to_dict()
    assert saved(server, record).model.delta is None


@pytest.mark.parametrize(("scheme", "width"), [("dark", 390), ("light", 1280)])
def test_every_tab_is_accessible_and_fits(server, visit, scheme, width):
    record = stored(server, replace(laptop_study(), doubts=("Price was read as lower is better.",)))
    options = {"color_scheme": scheme, "viewport": {"width": width, "height": 900}}
    page = visit(f"{server.url}/results?study={record.id}", **options)
    has_verdict(page)
    for name in ("Results", "Robustness"):
        click(page, name, "link")
        for tab in page.get_by_role("tab").all_inner_texts() if width < 640 else [None]:
            if tab:
                click(page, tab, "tab")
            accessible(page)
            assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth"), tab
