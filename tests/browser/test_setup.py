"""Set up."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle
from opapr_core.study.editing import edits
from opapr_core.study.editing.outline import Entry, outline_of
from opapr_core.study.responses import Question
from tests.browser.setting_up import LAPTOPS, box, newest, order_by, paste, put_in_group, rule_out, save, set_limit
from tests.browser.steps import accessible, click, download, pdf_text, rank, saved, sees, stored, text_of
from tests.cases import grouped_list_study, laptop_study, small_study

BLOCK_STORAGE = """for (const name of ["localStorage", "sessionStorage"]) {
    Object.defineProperty(window, name, { get() { throw new DOMException("Access is denied.", "SecurityError"); } });
}"""


def reload(page):
    page.reload()
    settle(page)


def test_a_pasted_table_asks_what_it_cannot_know(server, visit):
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
    expect(box(page, "Useless value of Price")).to_have_attribute("placeholder", "€2,050")
    box(page, "Useless value of Price").fill("€2,500")
    sees(page, "at most 20")
    page.locator("summary").click()
    assert box(page, "Strategy").locator("option").all_inner_texts() == ["Random split", "The paper's draw"]
    box(page, "Useless, in words: Keyboard").fill("keys that stick")
    click(page, "Fastest to the winner", "radio")
    accessible(page)
    page.get_by_role("button", name="Create the study").dblclick()
    sees(page, "What matters most")
    assert len(server.analyst().listing()) == before + 1
    assert page.evaluate("sessionStorage.getItem('opapr draft new')") is None
    study = newest(server).study
    assert (study.attribute("Price").values["Aster"], study.attribute("Price").useless) == (1240, 2500)
    assert study.attribute("Keyboard").useless_description == "keys that stick"
    assert (study.elicitation.questions, study.elicitation.tradeoffs, study.language) == (0, 20, "auto")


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
    click(page, "See the results", "link")
    shown, report = text_of(page), pdf_text(download(page, "PDF"))
    assert "0.6111" in shown  # classic OPA: (1 + 1/2 + 1/3) / 3
    assert "Risks to the launch" in report
    assert "ttribute" not in shown + report.partition("Ataei")[0]  # the references have it in their titles


def test_renaming_keeps_the_data_and_an_edit_that_costs_some_asks_first(server, visit):
    record = stored(server, small_study().with_elicitation(strategy="focused", checks=3))
    page = visit(f"{server.url}/setup?study={record.id}")
    expect(page.get_by_role("radio", name="own settings")).to_be_checked()
    expect(box(page, "Strategy")).to_have_value("focused")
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


def test_a_new_value_costs_no_answer_and_a_change_of_kind_gives_its_costs_as_counts(server, visit):
    study = laptop_study()
    price, expert = study.attributes[0], study.expert_names[0]
    study = study.with_answer(expert, Question(price.name, 0, study.size - 1, study.size, 0.9), "sure")
    record = stored(server, edits.submit(study, expert))
    page = visit(f"{server.url}/setup?study={record.id}")
    box(page, "Price of Cedar").fill("99")
    assert (save(page), saved(server, record).counted) == ("", 1)
    click(page, "Weigh one list", "radio")
    click(page, "Save changes")
    expect(page.locator("#outcome")).to_contain_text("8 values")
    click(page, "Discard changes")
    order_by(page, price.name, "Experts judge")
    click(page, "Save changes")
    sees(page, f"{price.name} becomes judged")
    sees(page, "1 answer will stop counting")
    expect(page.get_by_text("for certain")).to_be_hidden()
    page.get_by_text("Show which").click()
    expect(page.get_by_text("for certain")).to_be_visible()
    assert saved(server, record).attributes[0].measured
    click(page, "Yes, save it")
    assert saved(server, record).attributes[0].judged


def test_lists_are_typed_and_pasted_by_keyboard_on_a_phone(server, visit):
    page = visit(f"{server.url}/setup", viewport={"width": 390, "height": 800}, color_scheme="dark")
    box(page, "Alternative 1").focus()
    page.keyboard.type("<b>Soup</b>\nPie\nPie\n")
    paste(page, "Attribute 1", "Taste | How good it is\nPrice")
    page.keyboard.type("Speed")
    paste(page, "Note on Price of <b>Soup</b>", "4\nsix\n5")
    click(page, "Named people", "radio")
    box(page, "Expert 1").fill("Ana")
    box(page, "Importance of expert 1").fill("first")
    reload(page)
    click(page, "Create the study")
    sees(page, 'Price, Pie: "six" is not a number')
    sees(page, 'Alternative "Pie" is listed more than once')
    sees(page, 'Expert "Ana": rank must be a number, not "first"')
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
    sees(page, "Logistics, Speed: The study's limit (G)")
    click(page, "Make the repair")
    assert len(saved(server, record).experts[0].set_aside["Speed"]) == 1


def test_groups_are_typed(server, visit):
    page = visit(f"{server.url}/setup")
    click(page, "Weigh one list", "radio")
    box(page, "Title").fill("Typed groups")
    expect(page.get_by_role("combobox", name="Group of")).to_have_count(0)
    click(page, "Put them in groups")
    page.keyboard.type("Cost\nPeople\nLaw")
    box(page, "Item 1").fill("Price")
    put_in_group(page, "item 1", "Cost")
    box(page, "Item 2").fill("Credit")  # it joins the group of the item above
    box(page, "Item 3").fill("Skills")
    put_in_group(page, "item 3", "People")
    sees(page, "A list in groups has no lotteries")
    expect(page.get_by_role("radio", name="lotteries")).to_have_count(0)
    reload(page)
    click(page, "Create the study")
    sees(page, 'The group "Law" has no members')
    accessible(page)
    click(page, "Remove Law")
    click(page, "Create the study")
    page.wait_for_url("**/rank?**")
    assert newest(server).study.groups == {"Cost": ("Price", "Credit"), "People": ("Skills",)}


def test_changing_the_groups_says_whose_rankings_reopen(server, visit):
    record = stored(server, grouped_list_study())
    page = visit(f"{server.url}/setup?study={record.id}")
    box(page, "Group 1").fill("Money")
    click(page, "Save changes")
    sees(page, "Saved.")
    renamed = saved(server, record)
    assert (renamed.expert("Academy").group_ranks["Money"], renamed.outstanding) == (2, ())

    click(page, "Remove People")
    expect(box(page, "Group of item 4")).to_have_value("")
    click(page, "Save changes")
    sees(page, "reopens the rankings of Industry, Academy and Ministry")
    click(page, "Discard changes")
    put_in_group(page, "item 3", "People")
    click(page, "Save changes")
    sees(page, "reopens the rankings of Industry, Academy and Ministry")
    assert saved(server, record) == renamed
    click(page, "Yes, save it")
    assert saved(server, record).groups["People"] == ("Tax", "Skills", "Habit", "Trust")


def test_it_works_with_the_browsers_storage_blocked(server, visit):
    page = visit(f"{server.url}/setup")
    page.add_init_script(BLOCK_STORAGE)
    reload(page)
    click(page, "Weigh one list", "radio")
    box(page, "Title").fill("No storage")
    paste(page, "Item 1", "Flood\nFire")
    sees(page, "Added 2 names.")
    sees(page, "a reload would lose it")
    click(page, "Create the study")
    page.wait_for_url("**/rank?**")
    assert newest(server).study.title == "No storage"


def test_one_of_a_large_panel_is_found_and_renamed(server, visit):
    study = small_study()
    crowd = tuple(replace(study.experts[1], name=f"Respondent {n}") for n in range(1, 2001))
    record = stored(server, replace(study, experts=crowd))
    page = visit(f"{server.url}/setup?study={record.id}")
    sees(page, "Showing 30 of 2,000.")
    box(page, "Find an expert").fill("dent 777")
    box(page, "Expert 777").fill("Ana")
    click(page, "Save changes")
    sees(page, "Saved.")
    assert saved(server, record).experts == (*crowd[:776], replace(crowd[776], name="Ana"), *crowd[777:])


def test_a_buyer_rules_out_by_a_must_have_a_limit_and_a_reason_on_a_phone(server, visit):
    page = visit(f"{server.url}/setup", viewport={"width": 390, "height": 800})
    box(page, "Title").fill("A tender")
    bids = "Vendor\tPrice\tCertified\tSupport\nAsh\t€420\tYes\tDaily\nBirch\t€300\tNo\tWeekly\n"
    paste(page, "Have a table of facts? Paste it", bids + "Cedar\t€350\tYes\t\nDelta\t€330\tYes\t\nElm\t€340\tYes\t")
    order_by(page, "Price", "Lower is better")
    click(page, "Make it a must-have: Certified")
    expect(box(page, "Why Birch is ruled out")).to_have_value("Certified: No")
    set_limit(page, "Price", "350")
    sees(page, "Price is €420, above the limit of €350")
    rule_out(page, "Cedar", "Late bid")
    reload(page)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    accessible(page)
    click(page, "Create the study")
    page.wait_for_url("**/rank?**")
    record = newest(server)
    assert (record.study.attribute_names, record.study.contenders) == (("Price", "Support"), ("Delta", "Elm"))
    page.goto(f"{server.url}/panel?study={record.id}")
    sees(page, "Cedar is ruled out: Late bid")
    page.goto(f"{server.url}/setup?study={record.id}")
    click(page, "Bring back Cedar")
    save(page)
    assert saved(server, record).contenders == ("Cedar", "Delta", "Elm")


@pytest.mark.parametrize("when", ["at once", "at saving"])
def test_removing_an_alternative_offers_to_rule_it_out_instead(server, visit, when):
    record = stored(server, laptop_study())
    page = visit(f"{server.url}/setup?study={record.id}")
    click(page, "Remove Birch")
    if when == "at saving":
        box(page, "Title").fill(record.study.title)
        click(page, "Save changes")
    click(page, "Rule it out instead")
    expect(box(page, "Why Birch is ruled out")).to_be_focused()
    page.keyboard.type("Sold out")
    assert save(page) == ""
    assert saved(server, record) == record.study.with_alternative("Birch", ruled_out="Sold out")


def test_how_firm_the_rankings_are_is_asked_and_outlasts_a_change_of_plan(server, visit):
    record = stored(server, laptop_study().with_elicitation(questions=3))
    page = visit(f"{server.url}/setup?study={record.id}")
    click(page, "Balanced", "radio")
    page.locator("summary").click()
    sees(page, "Facts are not affected")
    box(page, "How firm are the rankings?").select_option(label="Rough: a few places either way")
    click(page, "own settings", "radio")
    save(page)
    assert saved(server, record).elicitation == replace(record.study.elicitation, reliability=0.6)
