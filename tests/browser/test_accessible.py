"""axe-core finds nothing serious on any page or tab, with everything unfolded, in light and in dark."""

from dataclasses import replace

from playwright.sync_api import expect

from benchmarks.harness import settle
from opapr_core.examples.demo import demo_study
from opapr_core.study import Expert
from opapr_core.ui.kit.links import PAGES
from tests.browser.steps import axe_findings, click, link, rank_all, stored
from tests.cases import grouped_list_study, grouped_study


def unfold(page):
    folded = page.locator('[data-testid="stExpander"] details:not([open]) > summary:visible')
    for _ in range(folded.count()):
        folded.first.click()
        settle(page)


def screens(server, page):
    """Visits each screen in turn, and gives its name."""
    record = stored(server, demo_study())
    for name, title in PAGES.items():
        page.goto(f"{server.url}/{'' if name == 'home' else name}?study={record.id}")
        settle(page, 1)
        unfold(page)
        yield title
        for tab in page.get_by_role("tab").all_inner_texts()[1:]:
            click(page, tab, "tab")
            yield f"{title}, {tab}"

    for study, name in ((grouped_study(), "recommendation"), (grouped_list_study(), "results")):
        page.goto(f"{server.url}/{name}?study={stored(server, study).id}")
        settle(page, 1)
        yield f"{PAGES[name]}, with groups"

    newcomer = Expert("Newcomer", 1, submitted=False)
    record = stored(server, replace(demo_study(), experts=(newcomer,)).with_elicitation(questions=0))
    page.goto(link(server, record, newcomer.name))
    settle(page)
    yield "an expert's welcome"
    click(page, "Start")
    yield "an expert's first list"
    rank_all(page)
    page.wait_for_selector(".opa-tradeoff")
    yield "a trade-off"
    for title, query in {"a bad link": "token=wrong", "a bad open link": "join=wrong"}.items():
        page.goto(f"{server.url}/?{query}")
        settle(page)
        yield title


def switch_to(page, scheme):
    page.emulate_media(color_scheme=scheme)
    expect(page.get_by_test_id("stApp")).to_have_css("color-scheme", scheme)
    page.wait_for_function("document.getAnimations().every(running => !(running instanceof CSSTransition))")


def test_every_screen(server, visit):
    page, findings = visit(server.url), []
    for screen in screens(server, page):
        found = axe_findings(page)
        switch_to(page, "dark")
        found += [f"in the dark, {fault}" for fault in axe_findings(page, runOnly=["color-contrast"])]
        switch_to(page, "light")
        findings += [f"{screen}: {fault}" for fault in found]
        print(screen, *found, sep="\n  ", flush=True)
    assert not findings, "\n".join(findings)
