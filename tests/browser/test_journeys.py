"""The main jobs, from end to end. All the data is made up."""

import json
import re

from playwright.sync_api import expect

from benchmarks.harness import ROOT, Server, settle, streamlit_run
from opapr_core import recommend, solve
from tests.browser.managing import link_of
from tests.browser.setting_up import box, newest, order_by, paste
from tests.browser.steps import (
    answer,
    click,
    download,
    fill,
    pdf_text,
    question,
    rank,
    sees,
    take_part,
    text_of,
    weights,
)
from tests.cases import case_path

FLATS = """Flat\tRent\tCommute (min)\tArea (m²)\tLight
Mill Lane\t£950\t35\t62\tFaces north
Orchard Court\t£1,250\t15\t58\tSun until noon
Quay House\t£1,100\t25\t71\tBright all day
Rose Yard\t£875\t50\t49\tBasement
"""
BARRIERS = {
    "Cost": ("Purchase price", "Dear credit", "Slow payback", "Upkeep"),
    "People": ("Few skills", "Old habits", "Low trust", "No champion"),
    "Rules": ("Slow permits", "Unclear standards", "Changing subsidies"),
    "Technology": ("Weak grid", "Scarce parts", "Poor data"),
}
VANS = """\tMoney\t\tUse\t
Van\tPrice (€)\tUpkeep (€)\tRange (km)\tComfort
Kite\t31000\t900\t300\tHard seats
Lark\t36000\t700\t420\tQuiet
Wren\t28000\t1100\t250\tRoomy
"""


def backwards(name):
    """A second expert's opinion: the names in the order of their last letters."""
    return name[::-1]


def pdf_of(page):
    return pdf_text(download(page, "Download the PDF report"))


def through_two_experts(page, visit):
    """From a filled Set up: name two people, and let each take part by the link that Panel gives them."""
    click(page, "Named people", "radio")
    paste(page, "Expert 1", "Ana\nBo")
    click(page, "Create the study")
    page.wait_for_url("**/panel?**")
    return [take_part(visit(link_of(page, name)), key) for name, key in (("Ana", None), ("Bo", backwards))]


def test_a_pasted_table_goes_through_lotteries_and_tradeoffs_to_both_pdfs(server, visit):
    page = visit(server.url)
    click(page, "Start a study")
    box(page, "Title").fill("A flat")
    paste(page, "Have a table of facts? Paste it", FLATS)
    for attribute, way in (("Rent", "Lower"), ("Commute", "Lower"), ("Area", "Higher")):
        order_by(page, attribute, f"{way} is better")
    click(page, "Create the study")
    kinds = take_part(page)
    assert kinds[:8] == ["lottery"] * 8
    assert set(kinds[8:]) == {"trade-off"}

    study = newest(server).study
    result = solve(study).alternatives
    click(page, "See the recommendation", "link")
    expect(page.locator(".opa-verdict")).to_contain_text(recommend(study).leader)
    shown, recommendation = text_of(page), pdf_of(page)
    click(page, "Results", "link")
    expect(page.locator(".opa-verdict")).to_contain_text(f"{result.max():.4f}")
    shown, of_weights = shown + text_of(page), pdf_of(page)
    assert f"{result.max():.4f}" in of_weights[:1500]
    assert recommend(study).leader in recommendation[:1500]
    assert f"{result.max():.4f}" not in recommendation[:1500]
    for report in (recommendation, of_weights):
        assert all(text in report for text in ("A flat", "£1,250", "Bright all day"))
    assert not re.search(r"\bMe\b", shown + recommendation + of_weights)


def test_a_pasted_list_in_groups_goes_through_two_experts_to_a_pdf(server, visit):
    page = visit(f"{server.url}/setup")
    click(page, "Weigh one list", "radio")
    box(page, "Title").fill("Barriers to heat pumps")
    paste(page, "Item 1", "".join(f"{group}\t" + "\n\t".join(items) + "\n" for group, items in BARRIERS.items()))
    sees(page, "Read 14 items in 4 groups.")
    assert through_two_experts(page, visit) == [[], []]

    study = newest(server).study
    assert study.groups == BARRIERS
    assert study.expert("Bo").group_ranks == {"People": 1, "Rules": 2, "Cost": 3, "Technology": 4}
    click(page, "Results", "link")
    # Classic OPA gives four places 25, 13, 7 and 3 parts in 48. Ana puts People second, and Bo first.
    people = f"{(13 + 25) / 96:.4f}"
    sees(page, people)
    report = pdf_of(page)
    assert all(text in report for text in (people, "Changing subsidies", "Kendall", "Ataei"))


def test_a_pasted_table_in_groups_goes_through_two_experts_to_a_pdf(server, visit):
    page = visit(f"{server.url}/setup")
    box(page, "Title").fill("A van")
    paste(page, "Have a table of facts? Paste it", VANS)
    sees(page, "in 2 groups")
    for attribute, way in (("Price", "Lower"), ("Upkeep", "Lower"), ("Range", "Higher")):
        order_by(page, attribute, f"{way} is better")
    page.locator("summary").click()
    box(page, "Lotteries per attribute").fill("1")
    box(page, "Trade-offs").fill("2")
    assert through_two_experts(page, visit)[0] == ["lottery"] * 4 + ["trade-off"] * 2

    study = newest(server).study
    assert study.groups == {"Money": ("Price", "Upkeep"), "Use": ("Range", "Comfort")}
    click(page, "Recommendation", "link")
    expect(page.locator(".opa-verdict")).to_contain_text(recommend(study).leader)
    sees(page, "Money")
    report = pdf_of(page)
    assert all(text in report for text in (recommend(study).leader, "Money", "Local", "€36,000"))


def test_a_room_goes_from_set_up_to_a_final_report(server, visit):
    page = visit(f"{server.url}/setup")
    box(page, "Title").fill("Lunch for the room")
    paste(page, "Alternative 1", "Soup\nPie\nSalad")
    paste(page, "Attribute 1", "Taste\nPrice")
    click(page, "Whoever has the link", "radio")
    click(page, "No questions", "radio")
    click(page, "Create the study")
    expect(page.get_by_role("img", name="QR code")).to_be_visible()
    address = page.locator(".st-key-open-link code", has_text="join=").inner_text()
    for name in ("Ana", "Bo", "Cy"):
        phone = visit(address, viewport={"width": 390, "height": 800})
        fill(phone, "Your name", name)
        click(phone, "Join")
        if name != "Cy":  # who walks away
            take_part(phone)
    assert newest(server).study.expert_names == ("Ana", "Bo", "Cy")

    click(page, "Recommendation", "link")
    sees(page, "Provisional")
    click(page, "Panel", "link")
    click(page, "Close the study")
    click(page, "Recommendation", "link")
    expect(page.locator(".opa-verdict")).to_contain_text("Pie")
    shown, report = text_of(page), pdf_of(page)
    assert "Cy never answered" in report
    assert not re.search(r"\bMe\b|Provisional", shown + report)


def test_import_answer_reload_tune_and_export(server, visit):
    page, before = visit(server.url), len(server.analyst().listing())
    page.locator("input[type=file]").set_input_files(case_path("zhengzhou-5x6x10.csv"))
    for found in ("5 experts: E1, E2", "6 attributes: ", "10 alternatives: "):
        sees(page, found)
    assert len(server.analyst().listing()) == before
    page.get_by_role("button", name="Import this study").dblclick()
    page.wait_for_url("**/recommendation?**")
    assert len(server.analyst().listing()) == before + 1

    click(page, "Your answers", "link")
    sees(page, "· E1")
    for button in ("Take A", "Take B", "About the same"):
        answer(page, button)
    midway = question(page)
    assert "Question 4 " in midway
    page.reload()
    settle(page)
    assert question(page) == midway
    sees(page, "By your answers")
    answer(page, "Skip")
    study = newest(server).study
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
    assert "γ = 1.05, Γ = 0.333" in pdf_of(page)
    assert newest(server).study.model.set == "norm"
    click(page, "Save these settings")
    assert newest(server).study.model.budget == 0.333
    page.get_by_text("Show the three sets side by side").click()
    expect(page.get_by_role("slider")).to_have_count(4)
    sees(page, "CVaR · OPA-PR(C): ")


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
    page.get_by_role("radio", name="As in the paper").check()
    page.locator("summary").click()
    box(page, "Lotteries per attribute").fill("1")
    settle(page)
    page.get_by_role("button", name="Create the study").dblclick()
    sees(page, "What matters most")
    assert len(server.analyst().listing()) == before + 1

    rank(page, "Taste", "Price")
    rank(page, "Salad", "Soup", "Pie", "Stew")
    rank(page, "Pie", "Soup", "Salad", "Stew")
    assert newest(server).study.outstanding
    click(page, "Submit my rankings")
    assert newest(server).study.experts[0].alternative_ranks == {
        "Taste": {"Salad": 1, "Soup": 2, "Pie": 3, "Stew": 4},
        "Price": {"Pie": 1, "Soup": 2, "Salad": 3, "Stew": 4},
    }

    for _ in range(2):
        answer(page)
    sees(page, "Thank you")
    assert "Your answers" in pdf_text(download(page, "Download my answers"))
    click(page, "See the recommendation", "link")
    page.get_by_text("Other downloads").click()
    assert json.loads(download(page, "Download the study file")) == newest(server).study.to_dict()


def test_each_visitor_has_their_own_demo(server, visit):
    one, other = visit(server.url), visit(server.url)
    click(one, "Try it as an expert")
    sees(one, "made-up")
    answer(one)
    sees(one, "Question 2 ")
    click(other, "See the demo's recommendation")
    expect(other.locator(".opa-verdict")).to_contain_text("%")
    click(other, "Your answers", "link")
    sees(other, "Question 1 ")


def test_a_restart_resumes_at_the_same_question(visit, tmp_path):
    with Server(tmp_path, streamlit_run(ROOT / "app.py")) as server:
        page = visit(server.url)
        click(page, "Try it as an expert")
        answer(page)
        shown = question(page)
        server.stop()
        server.start()
        page.reload()
        settle(page)
        assert question(page) == shown
