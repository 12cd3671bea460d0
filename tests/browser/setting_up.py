"""What an analyst does in Set up."""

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


def newest(server):
    """The record of the study that was created last."""
    analyst = server.analyst()
    return analyst.open(analyst.listing()[0].id)
