"""Experts in their own languages, and coming back by the open link."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from benchmarks.harness import Server, settle
from opapr_core import Study
from tests.browser.steps import accessible, at_work, click, fill, link, order, rank, saved, sees, stored, text_of
from tests.browser.test_ranking import PHONE
from tests.expert.studies import one_list

BLOCK_STORAGE = """for (const name of ["localStorage", "sessionStorage"]) {
  Object.defineProperty(window, name, { get() { throw new DOMException("Access is denied", "SecurityError"); } });
}"""
# Everything that is shown or read out, a chart's labels included.
ALL_TEXT = """main => [main.innerText, ...[...main.querySelectorAll("*")].filter(node => node.checkVisibility())
  .flatMap(node => ["aria-label", "placeholder", "title"].map(name => node.getAttribute(name) ?? ""))].join(" ")"""


def persian_room():
    """A made-up choice of a home, open to anyone, in which no name has a Latin letter."""
    homes = ["نارنج", "سرو 2", "بید"]
    return Study.from_dict(
        {
            "format": 3,
            "title": "انتخاب خانه",
            "brief": "کدام خانه را اجاره کنیم؟",
            "language": "auto",
            "attributes": [
                {
                    "name": name,
                    "group": "هزینه",
                    "unit": "€",
                    "better": "lower",
                    "values": dict(zip(homes, values, strict=True)),
                }
                for name, values in {"اجاره": (950, 1240, 1850), "ودیعه": (3000, 2000, 1500)}.items()
            ]
            + [{"name": "محله"}],
            "alternatives": [{"name": name} for name in homes],
            "experts": [],
            "elicitation": {"questions": 1, "tradeoffs": 2},
        }
    )


def open_link(server, record):
    return f"{server.url}/?join={record.open_link.secret}"


def press(page, selector):
    page.locator(selector).first.click()
    settle(page)


def screens_of_a_visit(page, name):
    """Goes from the open link to the last page in any language, and gives each screen's name while it shows."""
    main_button = "button[kind^=primary]"
    page.locator("input").fill(name)
    yield "joining"
    press(page, main_button)
    page.wait_for_selector(".opa-welcome")
    yield "welcome"
    press(page, main_button)
    for size in (2, 2, 3):
        expect(page.locator(".order .pick")).to_have_count(size)
        shown = page.locator(".order").get_attribute("data-id")
        press(page, ".order .main")
        press(page, ".order [aria-expanded]")
        yield "a list"
        press(page, ".order .doubt button")
        expect(page.locator(f'.order[data-id="{shown}"]')).to_have_count(0)
    yield "the last look"
    press(page, main_button)
    while page.wait_for_selector(".opa-question, .opa-ending") and page.locator(".opa-question").count():
        yield "a trade-off" if page.locator(".opa-tradeoff").count() else "a lottery"
        shown = page.locator(".opa-lottery").get_attribute("data-id")
        page.wait_for_timeout(600)  # an answer that comes sooner is ignored
        press(page, "[data-choice=a]")
        expect(page.locator(f'.opa-lottery[data-id="{shown}"]')).to_have_count(0)
    press(page, ".st-key-statements summary")
    yield "the last page"


def test_a_whole_visit_in_persian_on_a_phone_has_no_english_left(server, visit):
    record = stored(server, persian_room())
    page, seen = visit(open_link(server, record), locale="fa-IR", **PHONE), {}
    main = page.get_by_test_id("stMain")
    for screen in screens_of_a_visit(page, "مینا"):
        text = re.sub(r"keyboard_arrow_[a-z]+", "", main.evaluate(ALL_TEXT))  # the font draws these as icons
        assert " ".join(re.findall("[A-Za-zñüç]{2,}", text)) == "English Español Türkçe", screen
        assert not re.search("[A-Za-z]", page.get_by_test_id("stSkipToContent").text_content())
        assert page.evaluate("[document.documentElement.lang, document.dir]") == ["fa", "rtl"]
        expect(page.locator("h1")).to_have_css("direction", "rtl")
        assert main.evaluate("main => main.scrollWidth <= main.clientWidth"), screen
        if screen not in seen:
            accessible(page)
        seen[screen] = seen.get(screen, "") + text
    assert list(seen)[2:] == ["a list", "the last look", "a lottery", "a trade-off", "the last page"]
    assert "€1,850" in seen["a list"]
    assert saved(server, record).expert("مینا").tradeoffs


def test_two_experts_at_once_in_two_languages(server, visit):
    record = stored(server, replace(one_list(4, questions=3), language="es"))
    spanish, turkish = (visit(link(server, record, name), locale="zh-CN") for name in ("Finance", "Legal"))
    turkish.get_by_role("combobox", name="Idioma").select_option(label="Türkçe")
    sees(turkish, "Hoş geldiniz, Legal")
    for page, start, save in ((spanish, "Empezar", "Guardar este orden"), (turkish, "Başla", "Bu sırayı kaydet")):
        click(page, start)
        for name in record.study.alternative_names:
            page.locator(".order .name", has_text=name).click()
        click(page, save)  # which leads to another page
    for number in (1, 2):
        for page, text in ((spanish, f"Pregunta {number} de"), (turkish, f"Soru {number} (")):
            sees(page, text)
            page.wait_for_timeout(600)
            press(page, "[data-choice=a]")
    turkish.reload()
    sees(turkish, "Soru 3 (")
    sees(spanish, "% de probabilidad de")
    assert [page.locator("html").get_attribute("lang") for page in (spanish, turkish)] == ["es", "tr"]
    turkish.get_by_role("combobox", name="Dil").select_option(label="English")
    sees(turkish, "Question 3 of")

    analyst = visit(f"{server.url}/lotteries?study={record.id}&lang=fa", locale="fa-IR")
    sees(analyst, "Question 3 of")


def join(page, name):
    fill(page, "Your name", name)
    click(page, "Join")
    sees(page, f"Welcome, {name}")


def test_scanning_the_code_again_offers_the_same_seat_on_that_phone_only(server, visit):
    record = stored(server, replace(one_list(3), experts=()))
    address, analyst = open_link(server, record), server.analyst()
    page = visit(address, **PHONE)
    join(page, "*Ana*")
    click(page, "Start")
    page.locator(".order .name", has_text="Risk C").click()

    def scan():
        page.goto(address)
        settle(page)

    analyst.set_open_link(record.id, cap=1)  # a full panel still lets its own people back
    scan()
    sees(page, "Welcome back, *Ana*")
    accessible(page)
    click(page, "Continue under this name")
    sees(page, "2 still to tap")
    assert order(page)[0] == "Risk C"

    analyst.set_open_link(record.id, cap=5)
    stranger = visit(address)
    sees(stranger, "You are invited")
    assert "Ana" not in text_of(stranger)

    scan()
    click(page, "Join as someone else")
    join(page, "Ben")
    assert saved(server, record).expert_names == ("*Ana*", "Ben")
    scan()
    sees(page, "Ben")
    accessible(page)
    page.locator('[class*="st-key-seat-"]', has_text="*Ana*").get_by_role("button").click()
    sees(page, "2 still to tap")
    analyst.remove_seat(analyst.open(record.id), "*Ana*")
    scan()
    sees(page, "Welcome back, Ben")
    analyst.remove_seat(analyst.open(record.id), "Ben")
    scan()
    sees(page, "was removed")
    join(page, "Cai")


def test_a_phone_keeps_its_chosen_language_after_a_rescan_and_after_back(server, visit):
    record = stored(server, one_list(3, questions=3))
    page = at_work(server, visit, record, "Finance", "rank", **PHONE)
    rank(page, *record.study.alternative_names)
    expect(page).to_have_url(re.compile("/lotteries"))
    page.get_by_role("combobox", name="Language").select_option(label="Español")
    sees(page, "Pregunta 1")
    for come_again in (page.go_back, lambda: page.goto(link(server, record, "Finance"))):
        come_again()
        settle(page, 1)
        expect(page.locator("html")).to_have_attribute("lang", "es")
        expect(page.get_by_test_id("stSkipToContent")).to_have_text(re.compile("contenido"))


@pytest.mark.parametrize("code", ["en", "fa"])
def test_the_curve_on_a_phone_shows_each_label_whole(server, visit, code):
    names = ["Municipal Waterworks of the North", "北京市朝阳区人民医院第一分院", "Metro"]
    expert = {"name": "E", "rank": 1, "attribute_ranks": {"Fit": 1}}
    expert["alternative_ranks"] = {"Fit": {name: place for place, name in enumerate(names, 1)}}
    lists = {"attributes": [{"name": "Fit"}], "alternatives": [{"name": name} for name in names], "experts": [expert]}
    record = stored(server, Study.from_dict({"format": 3, "title": "Suppliers", "language": code} | lists))
    page = at_work(server, visit, record, "E", **PHONE)
    expect(page.locator(".xtick text:visible")).to_have_count(4)
    chart = page.locator(".js-plotly-plot").bounding_box()
    for label in page.locator(".xtick text").all():
        box = label.bounding_box()
        assert box["x"] + box["width"] <= chart["x"] + chart["width"]
        assert box["y"] + box["height"] <= chart["y"] + chart["height"]


def test_the_dialog_on_a_lost_connection_has_no_english_in_persian(tmp_path, visit):
    with Server(tmp_path) as server:
        page = visit(open_link(server, stored(server, persian_room())), locale="fa-IR", **PHONE)
    dialog = page.get_by_test_id("stDialog")
    expect(dialog.get_by_role("heading")).to_have_attribute("data-english", "Connection error", timeout=90_000)
    assert not re.search("[A-Za-z]", dialog.evaluate(ALL_TEXT))


def test_plotly_arrives_compressed_while_the_expert_ranks(server, visit):
    record = stored(server, one_list(3, questions=3))
    page = at_work(server, visit, record, "Finance", **PHONE)
    page.wait_for_function("window.Plotly")
    rank(page, *record.study.alternative_names)
    page.wait_for_selector(".js-plotly-plot .trace")
    fetched = page.evaluate("performance.getEntriesByType('resource').map((entry) => entry.name)")
    assert [name.rpartition(".")[2] for name in fetched if "/plotly-" in name] == ["gz"]


def test_with_browser_storage_blocked_an_expert_joins_and_ranks(server, visit):
    record = stored(server, replace(one_list(3), experts=()))
    page = visit(server.url)
    page.add_init_script(BLOCK_STORAGE)
    page.goto(open_link(server, record))
    join(page, "Ana")
    click(page, "Start")
    page.locator(".order .name", has_text="Risk C").click()
    for label, name, status in (("Language", "Español", "Faltan 2"), ("Idioma", "English", "2 still to tap")):
        page.get_by_role("combobox", name=label).select_option(label=name)  # which draws the list afresh
        sees(page, status)
    rank(page, "Risk A", "Risk B")
    sees(page, "That is all")
    assert saved(server, record).ranking("Ana", "Overall") == {"Risk C": 1, "Risk A": 2, "Risk B": 3}
    page.goto(open_link(server, record))
    sees(page, "You are invited")
    assert "Error" not in text_of(page)
