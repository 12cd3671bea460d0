import pytest
from playwright.sync_api import expect

from benchmarks.harness import CHROMIUM, Server, app_in, chromium, settle

expect.set_options(timeout=20_000)


@pytest.fixture(scope="package")
def browser():
    if not CHROMIUM:
        pytest.skip("Chromium is not on the PATH")
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as server:
        yield server
    assert "Traceback" not in server.log.read_text()


@pytest.fixture
def visit(browser):
    """Opens a URL in a browser profile of its own. No page may ask another host for anything."""
    contexts, requests = [], []

    def visit(url, **options):
        contexts.append(context := browser.new_context(**{"viewport": {"width": 1280, "height": 1000}} | options))
        context.on("request", lambda request: requests.append(request.url))
        page = context.new_page()
        page.goto(url)
        settle(app_in(page))
        return page

    yield visit
    for context in contexts:
        context.close()
    assert [
        url for url in requests if not url.startswith(("http://127.0.0.1:", "https://127.0.0.1:", "data:", "blob:"))
    ] == []
