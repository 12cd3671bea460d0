"""What the analyst does in Panel's table."""

from tests.browser.steps import click


def row(page, name):
    return page.get_by_role("table", name="Experts").get_by_role("row").filter(has=page.get_by_text(name, exact=True))


def link_of(page, name):
    return page.get_by_role("button", name=f"Copy link: {name}").get_attribute("data-link")


def manage(page, name, fold=None):
    """Open a seat's dialog, and one of its folds."""
    click(page, f"Manage: {name}")
    if fold:
        page.get_by_role("dialog").get_by_text(fold).click()
