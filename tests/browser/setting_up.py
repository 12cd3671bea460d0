"""What an analyst does in Set up."""

from playwright.sync_api import expect

from benchmarks.harness import settle

LAPTOPS = """Laptop\tPrice\tBattery (h)\tWeight\tKeyboard
Aster\t€1,240\t11\t1,35 kg\tShallow keys
Birch\t€1,330\t16\t1,2 kg\tFirm and quiet
Cedar\t€1,050\t8,5\t1,9 kg\tFlexes
Dahlia\t€1,800\t14\tn/a\t
"""


def box(page, label):
    return page.get_by_label(label, exact=True)


def paste(page, label, text):
    """Through the browser's real clipboard."""
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    box(page, label).focus()
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+V")
    settle(page)


def order_by(page, attribute, words):
    box(page, f"Order on {attribute}").select_option(label=words)
    settle(page)


def put_in_group(page, member, group):
    box(page, f"Group of {member}").select_option(label=group)
    settle(page)


def set_limit(page, attribute, text):
    box(page, f"Limit of {attribute}").fill(text)
    settle(page)


def set_value(page, alternative, attribute, text):
    box(page, f"{attribute} of {alternative}").fill(text)
    settle(page)


def add_alternative(page, name, values=None):
    """Type a name into the empty row, and then its value on each attribute in `values`."""
    page.get_by_role("table", name="Alternatives").locator("tr:last-child input").fill(name)
    for attribute, text in (values or {}).items():
        set_value(page, name, attribute, text)


def rule_out(page, alternative, reason):
    box(page, "Rule one out").select_option(label=alternative)
    page.get_by_role("button", name="Rule it out", exact=True).click()
    box(page, f"Why {alternative} is ruled out").fill(reason)
    settle(page)


def save(page):
    """Save the changes, and agree to what they cost. Returns the text of the costs, or "" if there were none."""
    page.get_by_role("button", name="Save changes").click()
    done, outcome = page.locator("#said .success"), page.locator("#outcome .notice")
    expect(done.or_(outcome).first).to_be_visible()
    costs = outcome.inner_text() if outcome.count() else ""
    if costs:
        page.get_by_role("button", name="Yes, save it").click()
    expect(done).to_be_visible()
    settle(page)
    return costs


def newest(server):
    """The record of the study that was created last."""
    analyst = server.analyst()
    return analyst.open(analyst.listing()[0].id)
