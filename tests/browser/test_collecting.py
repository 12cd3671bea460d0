"""Collecting rankings without a server."""

import io
import zipfile

from openpyxl import load_workbook

from benchmarks.harness import settle
from opapr_core.formats.writers.questionnaire import questionnaire
from tests.browser.steps import accessible, choose, click, download, saved, sees, stored
from tests.cases import small_study
from tests.files.test_collecting import unranked
from tests.files.test_reading import workbook


def filled(data, ranks):
    """As a person would: by typing into the yellow cells."""
    book, out = load_workbook(io.BytesIO(data)), io.BytesIO()
    yellow = [cell for row in book.active.iter_rows() for cell in row if cell.fill.fgColor.rgb.endswith("FFF6CC")]
    for cell, rank in zip(yellow, ranks, strict=True):
        cell.value = rank
    book.save(out)
    return out.getvalue()


def test_a_workbook_and_a_survey_come_back_together(server, visit):
    record = stored(server, unranked(small_study()))
    page = visit(f"{server.url}/panel?study={record.id}")
    page.get_by_text("Collect rankings without a server").click()
    workbooks = zipfile.ZipFile(io.BytesIO(download(page, "All workbooks")))
    click(page, "Questions for a survey", "tab")
    sees(page, "Cost: rank these, best first")
    name, order, speed, cost = (question.text for question in questionnaire(record.study))
    export = f'"{name}","{order}","{speed}","{cost}"\nFinanse,Cost;Speed,Metro;North;River,River;Metro;North\n'
    files = {
        "logistics.xlsx": filled(workbooks.read("rankings-Logistics.xlsx"), [1, 2, 1, "?", 2, 1, 1, None]),
        "survey.csv": export.encode(),
        "photo.xlsx": b"PK\x03\x04 broken",
    }
    page.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "application/octet-stream", "buffer": data} for name, data in files.items()]
    )
    sees(page, "photo.xlsx cannot be used")
    sees(page, "Who is Finanse, in survey.csv?")
    choose(page, "Match this name", "Finance (a near match)")
    sees(page, "Finance: rankings added")
    sees(page, "River, then North; cannot judge Metro")
    settle(page)
    accessible(page)
    assert saved(server, record) == record.study
    click(page, "Save these rankings")
    sees(page, "The rankings in 2 files were saved")
    logistics, finance = saved(server, record).experts
    assert logistics.alternative_ranks == {"Speed": {"North": 2, "River": 1}, "Cost": {"North": 1, "River": 1}}
    assert finance.alternative_ranks["Cost"] == {"River": 1, "Metro": 2, "North": 3}
    assert saved(server, record).outstanding == ()


def test_the_table_to_read_is_picked_in_a_returned_file(server, visit):
    record = stored(server, unranked(small_study()))
    page = visit(f"{server.url}/panel?study={record.id}")
    page.get_by_text("Collect rankings without a server").click()
    table = "Expert,Attribute,Attribute rank,North,River,Metro\nFinance,Speed,1,{}\nFinance,Cost,2,1,2,3"
    rounds = {name: [line.split(",") for line in table.format(name).splitlines()] for name in ("1,2,3", "3,2,1")}
    file = {"name": "rounds.xlsx", "mimeType": "application/octet-stream", "buffer": workbook(rounds)}
    page.locator("input[type=file]").set_input_files(file)
    sees(page, "Pick the one to read")
    click(page, 'sheet "3,2,1"', "radio")
    sees(page, "3 alternatives: North, River and Metro.")
    click(page, "Save these rankings")
    sees(page, "The rankings in 1 file were saved")
    assert saved(server, record).ranking("Finance", "Speed") == {"Metro": 1, "River": 2, "North": 3}
