"""Collecting rankings without a server."""

from tests.browser.steps import click, download, saved, sees, stored
from tests.cases import small_study


def test_a_filled_template_is_read_into_the_study(server, visit):
    record = stored(
        server, small_study().with_expert("Finance", attribute_ranks={}, alternative_ranks={}, submitted=False)
    )
    page = visit(f"{server.url}/panel?study={record.id}")
    sees(page, "Not started")
    page.get_by_text("Collect rankings in a spreadsheet").click()
    filled = download(page, "Template (.csv)").replace(b"Finance,2,Cost,,,,", b"Finance,2,Cost,1,1,3,2")
    page.locator("input[type=file]").set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": filled})
    sees(page, "Finance: rankings added")
    click(page, "Save these rankings")
    assert saved(server, record).experts[0] == record.study.experts[0]
    assert saved(server, record).outstanding == ()
