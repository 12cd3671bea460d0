"""Recommendation, Results and Robustness."""

import json
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle
from opapr_core import cross_check, next_question, rank_noise, solve
from tests.browser.steps import accessible, choose, click, download, pdf_text, saved, sees, stored, weights
from tests.cases import case_study, grouped_study, laptop_study, small_study
from tests.panels import ragged_study
from tests.results.studies import readings_differ


def printed(study):
    return {name: f"{weight:.4f}" for name, weight in solve(study).alternatives.items()}


def unfold(page, label):
    page.get_by_text(label, exact=True).click()
    settle(page)


def chart(page, key):
    return page.locator(f".st-key-chart-{key} .js-plotly-plot")


def image_of(page, key, kind):
    with page.expect_download() as event:
        page.locator(f".st-key-chart-{key}").get_by_role("button", name=f"Download this chart as {kind}").click()
    return event.value.suggested_filename, event.value.path().read_bytes()


def test_the_published_forms_are_explained_where_they_cannot_rank(server, visit):
    record = stored(server, case_study("zhengzhou-5x6x10"))
    page = visit(f"{server.url}/results?study={record.id}")
    choose(page, "Preset", "Paper's settings")
    sees(page, "published form, budget set, γ = 1, Γ = 0.875")
    expect(chart(page, "weights")).to_have_count(1)
    click(page, "CVaR", "radio")
    sees(page, "cannot rank")
    expect(chart(page, "weights")).to_have_count(0)
    click(page, "Norm", "radio")
    sees(page, "δ = 0.00795")
    page.get_by_role("slider").press("End")
    sees(page, "too large")
    expect(chart(page, "weights")).to_have_count(0)
    click(page, "Robustness", "link")
    sees(page, "too large")


def test_a_chart_follows_the_slider_gives_exact_values_and_saves_as_png_or_svg(server, visit):
    study = ragged_study(1)
    page = visit(f"{server.url}/results?study={stored(server, study).id}")
    page.get_by_role("slider").press("Home")
    sees(page, "δ = 0.")
    settle(page)
    tuned = study.with_model(delta=0)
    assert weights(page) == printed(tuned) != printed(study)
    best = solve(tuned).alternatives.max()
    expect(chart(page, "weights").locator(".textpoint").first).to_contain_text(f"{best:.4f}")
    chart(page, "weights").locator(".bars .point").first.hover(force=True)
    expect(chart(page, "weights").locator(".hovertext")).to_contain_text(f"Weight: {best:.6f}")

    name, data = image_of(page, "weights", "PNG")
    assert (name, data[:4]) == ("weights.png", b"\x89PNG")
    name, data = image_of(page, "weights", "SVG")
    assert name == "weights.svg"
    assert f"{best:.4f}" in data.decode()


def test_exports_hold_the_latest_answers_with_the_settings_on_screen(server, visit):
    record = stored(server, small_study())
    page = visit(f"{server.url}/results?study={record.id}")
    page.get_by_role("slider").press("Home")
    sees(page, "δ = 0.")
    whole = pdf_text(download(page, "Download the PDF report"))
    unfold(page, "Leave out the technical appendix")
    assert len(pdf_text(download(page, "Download the PDF report"))) < len(whole)

    unfold(page, "Other downloads")
    question = next_question(record.study, "Finance")
    server.analyst().change(record, lambda study: study.with_answer("Finance", question, "sure"))
    assert json.loads(download(page, "Download the study file")) == saved(server, record).with_model(delta=0).to_dict()
    assert saved(server, record).model.delta is None


def test_robustness_exports_the_noise_that_is_on_screen_and_the_other_methods(server, visit):
    study = ragged_study(1)
    page = visit(f"{server.url}/robustness?study={stored(server, study).id}")
    click(page, "Rank noise", "tab")
    page.get_by_role("radiogroup").get_by_text("2", exact=True).click()
    shaken = rank_noise(study, 2).first_place
    assert shaken != rank_noise(study, 1).first_place
    sees(page, shaken)
    click(page, "Other methods", "tab")
    sees(page, cross_check(study).finding)
    printed_text = " ".join(pdf_text(download(page, "Download the PDF report")).split())
    assert shaken in printed_text and cross_check(study).finding in printed_text


def test_the_papers_plan_is_one_click_from_the_papers_settings(server, visit):
    page = visit(f"{server.url}/results?study={stored(server, small_study().with_elicitation(strategy='paper')).id}")
    click(page, "Use the paper's settings")
    sees(page, "published form, budget set")
    expect(page.get_by_text("these weights use the exact form")).to_have_count(0)


def test_each_reading_links_to_the_other_and_one_button_leads_to_trade_offs(server, visit):
    record = stored(server, readings_differ().with_elicitation(questions=0))
    page = visit(f"{server.url}/results?study={record.id}")
    expect(page.locator(".opa-verdict h2")).to_contain_text("River is first")
    expect(page.locator(".st-key-other-reading")).to_contain_text("puts North first instead")
    click(page, "Open Recommendation", "link")
    expect(page.locator(".opa-verdict h2")).to_contain_text("North ")
    expect(page.locator(".st-key-other-reading")).to_contain_text("put River first instead")

    page = visit(f"{server.url}/recommendation?study={stored(server, laptop_study().with_elicitation(questions=0)).id}")
    click(page, "Ask for 6 trade-offs")
    page.reload()
    click(page, "You have questions waiting", "link")
    expect(page.locator(".opa-tradeoff")).to_be_visible()


@pytest.mark.parametrize(("scheme", "width", "make"), [("dark", 390, laptop_study), ("light", 1280, grouped_study)])
def test_every_tab_is_accessible_and_fits(server, visit, scheme, width, make):
    record = stored(server, replace(make(), doubts=("Price was read as lower is better.",)))
    options = {"color_scheme": scheme, "viewport": {"width": width, "height": 900}}
    page = visit(f"{server.url}/results?study={record.id}", **options)
    for name in ("Recommendation", "Results", "Robustness"):
        click(page, name, "link")
        tabs = page.get_by_role("tab").all_inner_texts()[1:] if width < 640 else []
        for tab in [None, *tabs]:
            if tab:
                click(page, tab, "tab")
            accessible(page)
            assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth"), tab
