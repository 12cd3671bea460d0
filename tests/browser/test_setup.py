"""Set up."""

from dataclasses import replace

from playwright.sync_api import expect

from benchmarks.harness import settle
from opapr_core.study.editing import edits
from opapr_core.study.editing.outline import Entry, outline_of
from opapr_core.study.responses import Question
from tests.browser.setting_up import LAPTOPS, box, order_by, paste
from tests.browser.steps import accessible, answer, click, download, pdf_text, rank, saved, sees, stored
from tests.cases import laptop_study, small_study


def reload(page):
    page.reload()
    settle(page)


def to_the_report(page):
    """Returns the text of Results, and of the PDF."""
    page.get_by_text("See the results").click()
    expect(page.locator(".opa-verdict")).not_to_have_attribute("data-status", "waiting", timeout=60_000)
    settle(page)
    shown = page.get_by_test_id("stMain").inner_text()
    click(page, "Export", "tab")
    return shown, pdf_text(download(page, "PDF"))


def test_a_laptop_is_chosen_from_a_pasted_table(server, visit):
    page, before = visit(f"{server.url}/setup"), len(server.analyst().listing())
    box(page, "Title").fill("A new laptop")
    paste(page, "Have a table of facts? Paste it", LAPTOPS)
    click(page, "Create the study")
    sees(page, 'Price, Aster: "€1,240" could be 1240 or 1.24')
    sees(page, "Weight has values but no direction")
    click(page, "1240 (thousands)")
    for attribute, way in (("Price", "Lower"), ("Battery", "Higher"), ("Weight", "Lower")):
        order_by(page, attribute, f"{way} is better")
    reload(page)
    expect(box(page, "Useless value of Price")).to_have_attribute("placeholder", "€2,083")
    box(page, "Useless value of Price").fill("€2,500")
    sees(page, "at most 20")
    page.locator("summary").click()
    box(page, "Questions per attribute").fill("0")
    box(page, "Adaptive questions").fill("1")
    settle(page)
    accessible(page)
    page.get_by_role("button", name="Create the study").dblclick()
    sees(page, "What matters most")
    assert len(server.analyst().listing()) == before + 1
    assert page.evaluate("sessionStorage.getItem('opapr setup new')") is None
    price = server.analyst().open(server.analyst().listing()[0].id).study.attribute("Price")
    assert (price.values["Aster"], price.useless) == (1240, 2500)

    rank(page, "Price", "Battery", "Keyboard", "Weight")
    sees(page, "Firm and quiet")
    rank(page, "Cedar", "Birch", "Aster", "Dahlia")
    click(page, "Submit my rankings")
    expect(page.get_by_text("See the results").or_(page.locator(".opa-question"))).to_be_visible()
    if page.locator(".opa-question").count():  # unless the facts alone settle it
        answer(page)
    _, report = to_the_report(page)
    assert all(text in report for text in ("A new laptop", "€1,330", "1.35 kg"))


def test_one_list_is_weighed_without_a_word_of_attributes(server, visit):
    page = visit(f"{server.url}/setup")
    click(page, "Weigh one list", "radio")
    box(page, "Title").fill("Risks to the launch")
    paste(page, "Item 1", "Flood\nFire\nFraud")
    expect(page.get_by_role("radio", name="No lotteries")).to_be_checked()
    assert "ttribute" not in page.locator(".setup").text_content()
    click(page, "Create the study")
    sees(page, "Which matters most?")
    rank(page, "Fire", "Fraud", "Flood")
    shown, report = to_the_report(page)
    assert "0.6111" in shown  # classic OPA: (1 + 1/2 + 1/3) / 3
    assert "Risks to the launch" in report
    assert "ttribute" not in shown + report


def test_renaming_keeps_the_data_and_an_edit_that_costs_some_asks_first(server, visit):
    record = stored(server, small_study().with_elicitation(strategy="focused", checks=3))
    page = visit(f"{server.url}/setup?study={record.id}")
    expect(page.get_by_role("radio", name="own settings")).to_be_checked()
    box(page, "Alternative 3").fill("Harbour")
    click(page, "Treat as new")
    click(page, "Save changes")
    sees(page, "Removing Metro deletes its place in 4 rankings")
    click(page, "Not now")
    click(page, "Undo")
    reload(page)
    expect(box(page, "Alternative 3")).to_have_value("Harbour")
    assert saved(server, record) == record.study
    click(page, "Save changes")
    sees(page, "Saved.")
    assert saved(server, record).experts[0].alternative_ranks["Speed"]["Harbour"] == 3
    assert saved(server, record).elicitation == record.study.elicitation

    click(page, "Remove Logistics")
    click(page, "Save changes")
    sees(page, "Removing Logistics deletes their rankings and 1 answer")
    accessible(page)
    click(page, "Yes, save it")
    assert saved(server, record).expert_names == ("Finance",)


def test_a_stale_save_keeps_what_was_typed_and_a_newcomer_makes_none_stale(server, visit):
    record, analyst = stored(server, small_study()), server.analyst()
    page = visit(f"{server.url}/setup?study={record.id}")
    box(page, "Title").fill("Mine")
    seen = outline_of(record.study)
    analyst.revise(record.id, seen, replace(seen, experts=[*seen.experts, Entry("Guest")]))
    click(page, "Save changes")
    assert (saved(server, record).title, saved(server, record).expert_names[-1]) == ("Mine", "Guest")

    box(page, "Title").fill("Mine again")
    seen = outline_of(saved(server, record))
    analyst.revise(record.id, seen, replace(seen, title="Theirs"))
    for step in (lambda: click(page, "Save changes"), lambda: reload(page), lambda: click(page, "Save changes")):
        step()
        sees(page, "changed elsewhere")
        expect(box(page, "Title")).to_have_value("Mine again")
    assert saved(server, record).title == "Theirs"
    click(page, "Keep my version")
    click(page, "Save changes")
    assert saved(server, record).title == "Mine again"


def test_changing_a_value_or_a_kind_says_what_it_sets_aside(server, visit):
    study = laptop_study()
    price, expert = study.attributes[0], study.expert_names[0]
    cheapest = min(price.values, key=price.values.get)
    study = study.with_answer(expert, Question(price.name, 0, study.size - 1, study.size, 0.9), "sure")
    record = stored(server, edits.submit(study, expert))
    page = visit(f"{server.url}/setup?study={record.id}")
    box(page, f"{price.name} of {cheapest}").fill("99")
    click(page, "Save changes")
    sees(page, "This sets aside 1 answer")
    click(page, "Discard changes")
    order_by(page, price.name, "Experts judge")
    click(page, "Save changes")
    sees(page, f"{price.name} becomes judged")
    assert saved(server, record) == record.study
    click(page, "Yes, save it")
    assert saved(server, record).attributes[0] == replace(price, judged=True)


def test_lists_are_typed_and_pasted_by_keyboard_on_a_phone(server, visit):
    page = visit(f"{server.url}/setup", viewport={"width": 390, "height": 800}, color_scheme="dark")
    box(page, "Alternative 1").focus()
    page.keyboard.type("<b>Soup</b>\nPie\nPie\n")
    paste(page, "Attribute 1", "Taste | How good it is\nPrice")
    page.keyboard.type("Speed")
    paste(page, "Note on Price of <b>Soup</b>", "4\nsix\n5")
    box(page, "Expert 1").fill("Me")
    box(page, "Importance of expert 1").fill("first")
    reload(page)
    click(page, "Create the study")
    sees(page, 'Price, Pie: "six" is not a number')
    sees(page, 'Alternative "Pie" is listed more than once')
    sees(page, 'Expert "Me": rank must be a number, not "first"')
    expect(page.locator("#outcome .notice")).to_be_focused()
    expect(box(page, "Attribute 3")).to_have_value("Speed")
    expect(box(page, "Description of attribute 1")).to_have_value("How good it is")
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    accessible(page)


def test_a_lowered_g_names_the_clash_and_offers_the_repair(server, visit):
    record = stored(server, small_study())
    page = visit(f"{server.url}/setup?study={record.id}")
    page.locator("summary").click()
    box(page, "G").fill("0.35")
    click(page, "Save changes")
    sees(page, "Logistics on Speed: this cannot hold")
    click(page, "Make the repair")
    assert len(saved(server, record).experts[0].set_aside["Speed"]) == 1
