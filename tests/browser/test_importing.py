"""Importing a file on Home."""

from opapr_core import Question
from opapr_core.formats.files import to_bytes
from tests.browser.steps import click, sees
from tests.cases import small_study


def test_imports_that_are_broken_or_in_conflict(server, visit):
    page = visit(server.url)

    def upload(name, data):
        page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": data})

    upload("a.csv", b"Expert,Expert rank,Attribute,Attribute rank,A,B\nE,1,C,1,x,y\n")
    sees(page, "There are 2 problems")
    upload(
        "a.json", to_bytes(small_study().with_answer("Logistics", Question("Speed", 0, 2, 3, 0.7), "gamble"), ".json")
    )
    sees(page, "cannot hold together")
    click(page, "Import, with that repair")
    sees(page, "North leads")
