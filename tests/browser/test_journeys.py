"""The main job, from end to end."""

import json
import re

from playwright.sync_api import expect

from benchmarks.harness import ROOT, Server, settle, streamlit_run
from opapr_core import solve
from tests.browser.setting_up import box, paste
from tests.browser.steps import answer, click, download, fill, pdf_text, question, rank, sees, weights
from tests.cases import case_path


def newest(server):
    analyst = server.analyst()
    return analyst.open(analyst.listing()[0].id).study


def test_import_answer_reload_tune_and_export(server, visit):
    page, before = visit(server.url), len(server.analyst().listing())
    page.locator("input[type=file]").set_input_files(case_path("zhengzhou-5x6x10.csv"))
    sees(page, "a rank table, with 5 experts, 6 attributes and 10 alternatives")
    assert len(server.analyst().listing()) == before
    page.get_by_role("button", name="Import this study").dblclick()
    sees(page, "No lottery has been answered yet")
    assert len(server.analyst().listing()) == before + 1

    click(page, "Lotteries", "link")
    sees(page, "· E1")
    for button in ("Take A", "Take B", "About the same"):
        answer(page, button)
    midway = question(page)
    assert "Question 4 " in midway
    page.reload()
    settle(page)
    assert question(page) == midway
    sees(page, "Your last answer on")
    answer(page, "Skip")
    study = newest(server)
    assert [given.choice for *_, given in study.expert("E1").history()] == ["sure", "gamble", "same", "skip"]

    click(page, "Results", "link")
    for name, slider, key, press, value in (
        ("Norm", "δ (delta)", "delta", "End", 3),
        ("CVaR", "α (alpha)", "alpha", "Home", 0.05),
        ("Budget", "γ (gamma)", "gamma", "ArrowRight", 1.05),
        ("Budget", "Γ (budget)", "budget", "ArrowLeft", 0.85),
    ):
        page.get_by_role("radio", name=name).click()
        settle(page, 0.6)
        shown = weights(page)
        page.get_by_role("slider", name=re.compile(re.escape(slider))).press(press)
        sees(page, f"{slider[0]} = {value}")
        settle(page, 0.6)
        study = study.with_model(set=name.lower(), **{key: value})
        assert shown != weights(page) == {name: f"{w:.4f}" for name, w in solve(study).alternatives.items()}
    fill(page, "Γ (budget), typed", "0.333")
    assert "γ = 1.05, Γ = 0.333" in pdf_text(download(page, "Download the PDF report"))
    assert newest(server).model.set == "norm"
    click(page, "Save these settings")
    assert newest(server).model.budget == 0.333
    page.get_by_text("Show the three sets side by side").click()
    expect(page.get_by_role("slider")).to_have_count(4)
    sees(page, "CVaR: ")


def test_a_study_from_nothing(server, visit):
    page, before = visit(server.url), len(server.analyst().listing())
    click(page, "Start a study")
    box(page, "Title").fill("Lunch")
    paste(page, "Attribute 1", "Taste\nPrice")
    paste(page, "Alternative 1", "Soup\nPie\nSalad\nPie")
    click(page, "Create the study")
    sees(page, "more than once")
    expect(box(page, "Alternative 4")).to_have_value("Pie")
    box(page, "Alternative 4").fill("Stew")
    page.get_by_role("radio", name="Exactly as in the paper").check()
    page.locator("summary").click()
    box(page, "Questions per attribute").fill("1")
    settle(page)
    page.get_by_role("button", name="Create the study").dblclick()
    sees(page, "What matters most")
    assert len(server.analyst().listing()) == before + 1

    rank(page, "Taste", "Price")
    rank(page, "Salad", "Soup", "Pie", "Stew")
    rank(page, "Pie", "Soup", "Salad", "Stew")
    assert newest(server).outstanding
    click(page, "Submit my rankings")
    assert newest(server).experts[0].alternative_ranks == {
        "Taste": {"Salad": 1, "Soup": 2, "Pie": 3, "Stew": 4},
        "Price": {"Pie": 1, "Soup": 2, "Salad": 3, "Stew": 4},
    }

    for _ in range(2):
        answer(page)
    sees(page, "That is all")
    assert "Your answers" in pdf_text(download(page, "Download my answers"))
    click(page, "See the results", "link")
    sees(page, "No effect with one expert")
    assert "Lunch" in pdf_text(download(page, "Download the PDF report"))
    click(page, "Export", "tab")
    assert json.loads(download(page, "Download the study file")) == newest(server).to_dict()


def test_each_visitor_has_their_own_demo(server, visit):
    one, other = visit(server.url), visit(server.url)
    click(one, "Answer a demo lottery")
    sees(one, "made-up")
    answer(one)
    sees(one, "Question 2 ")
    click(other, "See the demo's results")
    sees(other, "more answers from Guest expert")
    click(other, "Lotteries", "link")
    sees(other, "Question 1 ")


def test_a_restart_resumes_at_the_same_question(visit, tmp_path):
    with Server(tmp_path, streamlit_run(ROOT / "app.py")) as server:
        page = visit(server.url)
        click(page, "Answer a demo lottery")
        answer(page)
        shown = question(page)
        server.stop()
        server.start()
        page.reload()
        settle(page)
        assert question(page) == shown
