"""What a user does on the pages."""

import io

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pypdf import PdfReader

from benchmarks.harness import settle


def stored(server, study):
    analyst = server.analyst()
    return analyst.open(analyst.create(study))


def saved(server, record):
    return server.analyst().open(record.id).study


def link(server, record, expert, page=""):
    return f"{server.url}/{page}?token={record.tokens[expert]}"


def at_work(server, visit, record, expert, page="", **options):
    """The expert's link, once they are past the welcome."""
    server.analyst().seat(record, expert).start()
    return visit(link(server, record, expert, page), **options)


def click(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()
    settle(page)


def fill(page, label, text):
    field = page.get_by_label(label).and_(page.locator("input, textarea")).first
    field.fill(text)
    field.blur()
    settle(page)


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label)
    if box.evaluate("box => box.tagName") == "SELECT":
        box.select_option(label=option)
        return settle(page)
    box.scroll_into_view_if_needed()
    settle(page)  # scrolling closes an open list
    box.click()
    return click(page, option, "option")


def sees(page, text):
    expect(page.get_by_test_id("stMain")).to_contain_text(text)


def text_of(page):
    return page.get_by_test_id("stMain").inner_text()


def _wait_for(page, *selectors):
    """The first of these that the page shows, once it shows any."""
    page.wait_for_selector(", ".join(selectors))
    return next(selector for selector in selectors if page.locator(selector).count())


def question(page):
    return page.locator(".opa-question").inner_text()


def answer(page, button="Take A"):
    """Waits as a reader would, since an answer within 0.6 s of the last is ignored."""
    page.wait_for_timeout(400)
    click(page, button)


def answer_all(page, pick=lambda page: "Take A"):
    """Answers until the last page, with the button that `pick` names. Returns "lottery" or "trade-off" for each."""
    kinds = []
    while _wait_for(page, ".opa-question", ".opa-ending") == ".opa-question":
        kinds.append("trade-off" if page.locator(".opa-tradeoff").count() else "lottery")
        shown = page.locator(".opa-lottery").get_attribute("data-id")
        answer(page, pick(page))
        expect(page.locator(f'.opa-lottery[data-id="{shown}"]')).to_have_count(0)
    return kinds


def rank(page, *names):
    for name in names:
        page.locator(".order .name", has_text=name).first.click()
    click(page, "Save this order")


def rank_all(page, key=None):
    """Puts every list in the order of `sorted` with `key`, groups and their members included, and submits them."""
    submit = "button:has-text('Submit my rankings')"
    while (found := _wait_for(page, ".order", submit, ".opa-question", ".opa-ending")) == ".order":
        names = page.locator(".order .name")
        shown = names.all_inner_texts()
        for name in sorted(shown, key=key):
            names.get_by_text(name, exact=True).first.click()
        click(page, "Save this order")
    if found == submit:
        click(page, "Submit my rankings")


def take_part(page, key=None, pick=lambda page: "Take A"):
    """A whole visit in English, from the welcome, if there is one, to the last page. Returns as `answer_all`."""
    start = ".st-key-welcome button"
    if _wait_for(page, start, ".order", ".opa-question", ".opa-ending") == start:
        click(page, "Start")
    rank_all(page, key)
    return answer_all(page, pick)


def order(page):
    return page.locator(".order ol .name").all_inner_texts()


def download(page, name):
    with page.expect_download(timeout=90_000) as event:
        page.get_by_role("button", name=name).click()
    return event.value.path().read_bytes()


def pdf_text(data):
    return " ".join(word for page in PdfReader(io.BytesIO(data)).pages for word in page.extract_text().split())


def weights(page):
    """The alternatives' weights, from the table that screen readers get for the chart on Results."""
    rows = page.locator(".st-key-chart-weights table tbody tr").all()
    return dict(row.locator("td").all_text_contents()[:2] for row in rows)


def axe_findings(page, **options):
    """What axe-core rates serious or critical on the page as it stands, a line for each element."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    run = "options => axe.run({ resultTypes: ['violations'], ...options }).then(found => found.violations)"
    return [
        f"{found['id']}: {node['html'][:160]} ({' '.join(node['failureSummary'].split())[:240]})"
        for found in page.evaluate(run, options)
        if found["impact"] in ("serious", "critical")
        for node in found["nodes"]
    ]


def accessible(page):
    findings = axe_findings(page)
    assert not findings, "\n".join(findings)
