"""Who can open what. Every server here listens on loopback only."""

import pytest

from benchmarks.harness import Server, settle
from tests.browser.managing import link_of, manage
from tests.browser.steps import answer, at_work, click, fill, link, saved, sees, stored, text_of
from tests.cases import small_study

ANALYST_PAGES = ["", "setup", "rank", "lotteries", "panel", "recommendation", "results", "robustness"]
PUBLIC = "https://panel.example.org"


def shows_no_data(page):
    return not any(word in text_of(page) for word in ("Emergency supplier", "Logistics", "River"))


def test_a_link_reaches_nothing_else(server, visit):
    record, other = stored(server, small_study()), stored(server, small_study())
    server.analyst().seat(record, "Finance").start()
    for name in ANALYST_PAGES:
        page = visit(f"{link(server, record, 'Finance', name)}&study={other.id}&seat={record.seats['Logistics']}")
        sees(page, "· Finance")
        assert "Logistics" not in text_of(page)
        leads_to = page.eval_on_selector_all("a[href]", "links => links.map((link) => link.href)")
        assert [url for url in leads_to if f"token={record.tokens['Finance']}" not in url] == []
        assert page.locator(".st-key-menu").count() == 0
        page.close()


def test_wrong_replaced_and_revoked_links_get_a_polite_page(server, visit):
    record = stored(server, small_study())
    for token in ("wrong", ""):
        sees(visit(f"{server.url}/results?token={token}&study={record.id}"), "This link is not valid")
    expert, panel = visit(link(server, record, "Logistics")), visit(f"{server.url}/panel?study={record.id}")
    assert link_of(panel, "Logistics") == link(server, record, "Logistics")
    manage(panel, "Logistics", "Replace or revoke the link")
    click(panel, "Replace link")
    answer(expert)
    sees(expert, "This link is not valid")
    assert shows_no_data(expert)
    assert saved(server, record) == record.study
    renewed = visit(link_of(panel, "Logistics"))
    sees(renewed, "Question 2 ")
    manage(panel, "Logistics", "Replace or revoke the link")
    click(panel, "Revoke link")
    renewed.reload()
    sees(renewed, "This link is not valid")


def test_closing_deleting_copying_and_purging(server, visit):
    record = stored(server, small_study())
    expert, panel = at_work(server, visit, record, "Finance"), visit(f"{server.url}/panel?study={record.id}")
    click(panel, "Close the study")
    answer(expert)
    sees(expert, "closed, so that was not saved")
    click(panel, "Reopen the study")
    expert.reload()
    sees(expert, "Question 1 ")
    click(panel, "Delete the study")
    assert saved(server, record) == record.study
    click(panel, "Yes, delete it")
    sees(panel, "The study was deleted")
    expert.reload()
    sees(expert, "This link is not valid")
    panel.get_by_text("Deleted studies", exact=True).click()
    click(panel, "Bring back")
    assert saved(server, record) == record.study

    click(panel, "Copy or delete")
    click(panel, "Copy it for a fresh round")
    sees(panel, "Emergency supplier (copy)")
    sees(panel, "Rankings are in from 0 of 2 experts")
    click(panel, "Delete the study")
    click(panel, "Yes, delete it")
    panel.get_by_text("Deleted studies", exact=True).click()
    click(panel, "Purge now")
    click(panel, "Yes, erase it for good")
    sees(panel, "The study was purged")
    assert server.analyst().listing(deleted=True) == []


@pytest.mark.parametrize("name", ["results", "lotteries"])
def test_a_deep_link_on_a_cold_server_is_shut_without_a_password(visit, tmp_path, name):
    with Server(tmp_path, OPAPR_PUBLIC_URL=PUBLIC) as server:
        record = stored(server, small_study())
        page = visit(f"{server.url}/{name}?study={record.id}")
        sees(page, "set OPAPR_ANALYST_PASSWORD")
        assert shows_no_data(page)
        sees(visit(link(server, record, "Finance")), "Welcome, Finance")


def test_the_password(visit, tmp_path):
    with Server(tmp_path, OPAPR_PUBLIC_URL=PUBLIC, OPAPR_ANALYST_PASSWORD="open sésame") as server:
        record = stored(server, small_study())
        for name in reversed(ANALYST_PAGES):
            page = visit(f"{server.url}/{name}?study={record.id}")
            sees(page, "Analyst sign-in")
            assert shows_no_data(page)
        for _ in range(3):
            fill(page, "Password", "guess")
            click(page, "Sign in")
        sees(page, "Try again in 2 seconds")
        # Someone else, through a proxy, which adds the address that it sees to whatever they claimed.
        page = visit(server.url, extra_http_headers={"X-Forwarded-For": "127.0.0.1, 192.0.2.7"})
        fill(page, "Password", "guess")
        click(page, "Sign in")
        sees(page, "That is not the password.")
        assert "Try again" not in text_of(page)
        fill(page, "Password", "open sésame")
        click(page, "Sign in")
        click(page, "Panel", "link")
        page.reload()
        assert link_of(page, "Finance") == f"{PUBLIC}/?token={record.tokens['Finance']}"
        assert "this computer only" not in text_of(page)
        settle(page)
        click(page, "Sign out")
        page.reload()
        sees(page, "Analyst sign-in")


def test_a_request_through_a_proxy_needs_the_password(server, visit):
    record = stored(server, small_study())
    page = visit(f"{server.url}/panel?study={record.id}", extra_http_headers={"X-Forwarded-For": "127.0.0.1"})
    sees(page, "came through a proxy")
    assert shows_no_data(page)
