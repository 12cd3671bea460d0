"""Importing a file on Home. All the data is made up."""

from io import BytesIO

from openpyxl import Workbook
from playwright.sync_api import expect

from benchmarks.harness import settle
from opapr_core import Question
from opapr_core.formats.files import to_bytes
from opapr_core.study.settings import QUESTION_PLANS
from tests.browser.setting_up import paste
from tests.browser.steps import accessible, choose, click, sees, text_of
from tests.cases import small_study

SURVEY = """Timestamp,Email Address,Team,What matters? [Speed],What matters? [Cost],Speed: rank them [North],\
Speed: rank them [River],Cost: rank them [North],Cost: rank them [River]
2026-03-01 09:10:00,ana@example.org,Logistics,1st,2nd,2nd,1st,2nd,1st
2026-03-02 09:10:00,bo@example.org,Finance,2nd,1st,2nd,1st,1st,2nd
"""
MATRIX = 'Laptop,Price,Battery\nAster,"€1,150.50",10\nBirch,€950,15\nCedar,€1850,6\n'
RATINGS = """Expert,Expert rank,Attribute,Attribute rank,Aster,Birch,Cedar,Dahlia,Elm,Fir,Round
Buying,1,Quality,1,5,4,4,3,2,1,1
Buying,1,Service,2,5,3,4,2,2,1,1
"""
WORKING = """Vans,,,,,,,
,,,,,,,
Van,Price,Range,,Site,Rent,Area,
Kite,21000,300,,Mill,900,70,
Lark,24000,420,,Quay,1200,95,
Wren,19000,250,,Yard,800,60,
"""
MIXED_SURVEY = """Timestamp,Which do you use? (tick all that apply),Rank the trips,Rank the lunches
2026-03-01 09:10:00,Bus;Bike,Coast;Ridge;Lake,Pie;Soup;Salad;Stew
2026-03-01 09:20:00,Bike,Ridge;Coast;Lake,Pie;Stew;Soup;Salad
2026-03-01 09:30:00,Bus;Car,Coast;Lake;Ridge,Soup;Pie;Salad;Stew
"""


def upload(page, name, data):
    data = data.encode() if isinstance(data, str) else data
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})
    settle(page)


def pick(page, group, option):
    page.get_by_role("radiogroup", name=group).get_by_text(option).click()
    settle(page)


def imported(server, page, title):
    click(page, "Import this study")
    page.wait_for_url("**study=**")
    analyst = server.analyst()
    return analyst.open(next(entry.id for entry in analyst.listing() if entry.title == title)).study


def test_imports_that_are_broken_or_in_conflict(server, visit):
    page = visit(server.url)
    upload(page, "a.csv", "Expert,Expert rank,Attribute,Attribute rank,A,B\nE,1,C,1,x,y\n")
    sees(page, "There are 2 problems")
    clashing = small_study().with_answer("Logistics", Question("Speed", 0, 2, 3, 0.7), "gamble")
    upload(page, "a.json", to_bytes(clashing, ".json"))
    sees(page, "The smallest repair sets aside 1 item")
    click(page, "Import, with that repair")
    page.wait_for_url("**/recommendation?**")


def test_a_survey_keeps_only_the_column_of_names(server, visit):
    page = visit(server.url)
    upload(page, "survey.csv", SURVEY)
    sees(page, "Respondent 1 puts River first and North last on Speed.")
    choose(page, "Name the experts by", "Team")
    sees(page, "Logistics puts River first")
    accessible(page)
    study = imported(server, page, "survey")
    assert study.expert_names == ("Logistics", "Finance")
    assert b"example.org" not in to_bytes(study, ".json")
    assert study == study.with_elicitation(**QUESTION_PLANS["default"])


def test_a_matrix_waits_for_its_directions(server, visit):
    page = visit(server.url, viewport={"width": 390, "height": 900})
    upload(page, "laptops.csv", MATRIX)
    sees(page, "say which way Price and Battery should run")
    expect(page.get_by_role("button", name="Import this study")).to_have_count(0)
    pick(page, "Price", "Lower is better")
    pick(page, "Battery", "Higher is better")
    sees(page, "The best is Birch (€950) and the worst is Cedar (€1,850).")
    accessible(page)
    study = imported(server, page, "laptops")
    assert [attribute.better for attribute in study.attributes] == ["lower", "higher"]
    assert "/rank" in page.url


def test_ratings_are_read_back_and_turned_round(server, visit):
    page = visit(server.url)
    upload(page, "ratings.csv", RATINGS)
    sees(page, "Buying puts Fir first and Aster last on Quality.")
    pick(page, "The numbers in the lists are", "Scores")
    sees(page, "Buying puts Aster first and Fir last on Quality.")
    click(page, "Take back “Round”")
    sees(page, "7 alternatives")
    choose(page, "Leave out", "Round (column)")
    sees(page, "6 alternatives")
    assert imported(server, page, "ratings").ranking("Buying", "Service")["Aster"] == 1


def test_an_unknown_layout_is_described_and_a_doubt_stays(server, visit):
    page = visit(server.url)
    upload(page, "bare.csv", "101,9,4,7\n102,8,3,9\n")
    expect(page.locator(".st-key-import-preview .opa-notice")).to_have_count(1)
    page.get_by_text("Say what each column is").click()
    choose(page, "Column A", "Names of experts")
    sees(page, "101 puts Column C first and Column B last.")
    assert "attribute" not in text_of(page).partition("Is this what")[2].partition("Your studies")[0].lower()
    accessible(page)
    (doubt,) = imported(server, page, "bare").doubts
    sees(page, doubt)


def cell(page, text):
    return page.get_by_role("region", name="The cells of the file").get_by_role("cell", name=text, exact=True)


def test_a_table_is_picked_in_a_working_spreadsheet(server, visit):
    page = visit(server.url)
    upload(page, "working.csv", WORKING)
    sees(page, "Pick the one to read")
    expect(page.get_by_role("radiogroup", name="The parts of the file").get_by_role("radio")).to_have_count(2)
    cell(page, "Quay").click()
    click(page, "Yes, that is right")
    sees(page, "say which way Rent and Area should run")
    expect(page.get_by_label("Cells to read")).to_have_value("E3:G6")
    accessible(page)

    page.get_by_label("Cells to read").fill("somewhere")
    click(page, "Read these cells")
    expect(page.locator(".picker").get_by_role("alert")).to_contain_text("somewhere")
    page.locator(".picker td", has_text="Van").last.drag_to(cell(page, "420"))
    expect(page.get_by_label("Cells to read")).to_have_value("A3:C5")
    sees(page, "2 alternatives: Kite and Lark.")
    click(page, "Yes, that is right")
    sees(page, "say which way Price and Range should run")
    pick(page, "Price", "Lower is better")
    pick(page, "Range", "Higher is better")
    assert dict(imported(server, page, "working").attribute("Range").values) == {"Kite": 300, "Lark": 420}


def test_a_question_is_picked_in_a_mixed_survey(server, visit):
    page = visit(server.url, viewport={"width": 390, "height": 900})
    upload(page, "mixed.csv", MIXED_SURVEY)
    parts = page.get_by_role("radiogroup", name="The parts of the file")
    expect(parts.get_by_role("radio")).to_have_count(2)  # tick boxes are no ranking
    click(page, "Rank the lunches", "radio")
    sees(page, "Respondent 1 puts Pie first and Stew last.")
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    study = imported(server, page, "mixed")
    assert (set(study.alternative_names), len(study.experts)) == ({"Pie", "Soup", "Salad", "Stew"}, 3)


def test_a_hidden_row_is_left_out_and_taken_back(server, visit):
    book, data = Workbook(), BytesIO()
    for row in (("Van", "Price (lower)", "Range (higher)"), ("Kite", 210, 300), ("Yew", 90, 500), ("Lark", 240, 420)):
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    book.save(data)
    page = visit(server.url)
    upload(page, "hidden.xlsx", data.getvalue())
    sees(page, "2 alternatives")
    click(page, "Take back what is hidden")
    sees(page, "3 alternatives")
    assert imported(server, page, "hidden").alternative_names == ("Kite", "Yew", "Lark")


JUDGES = "Judge,Team,Novelty,Finish,Pitch\nJ1,Ash,9,8,7\nJ1,Birch,6,7,5\nJ2,Ash,8,9,8\nJ2,Birch,7,5,6\n"


def test_a_sideways_judges_sheet_is_corrected_before_it_is_imported(server, visit):
    page = visit(server.url, viewport={"width": 390, "height": 900})
    upload(page, "judges.csv", JUDGES)
    sees(page, "3 alternatives: Novelty, Finish and Pitch.")
    sees(page, "Is that right?")
    expect(page.get_by_role("button", name="Import this study")).to_have_count(0)
    accessible(page)
    click(page, "Swap alternatives and attributes")
    sees(page, "2 alternatives: Ash and Birch.")
    pick(page, "The numbers in the lists are", "Scores")
    sees(page, "J1 puts Ash first and Birch last on Novelty.")
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    study = imported(server, page, "judges")
    assert (study.attribute_names, study.doubts) == (("Novelty", "Finish", "Pitch"), ())


def test_a_row_that_a_paste_dropped_is_taken_back(server, visit):
    page = visit(f"{server.url}/setup")
    paste(page, "Have a table of facts? Paste it", "Plan\tPrice\tSeats\nStarter\t5\t2\nPro\t12\t8\nIdeal\t25\t20")
    sees(page, "2 alternatives: Starter and Pro.")
    click(page, "Take back “Ideal”")
    sees(page, "3 alternatives: Starter, Pro and Ideal.")
    expect(page.get_by_label("Seats of Ideal", exact=True)).to_have_value("20")
    accessible(page)
