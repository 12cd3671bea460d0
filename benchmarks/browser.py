"""Response times in Chromium, against a bare Streamlit page on a server with the same settings."""

import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.common import answered_study, line
from benchmarks.harness import ROOT, Server, chromium, settle, streamlit_run
from opapr_core import Study
from opapr_core.examples.simulation import random_study

_SAMPLES = 30
# From the user's event until the text has changed, the first chart has been drawn again, and a frame is painted.
_WATCH = """(selector) => {
    const text = () => document.querySelector(selector).textContent;
    const chart = () => document.querySelector(".js-plotly-plot")?._fullLayout;
    const before = [text(), chart()];
    window.took = new Promise((resolve) => {
        const begin = ({ timeStamp }) => {
            const look = () => {
                const done = text() !== before[0] && chart() && chart() !== before[1];
                if (done) setTimeout(() => resolve(performance.now() - timeStamp));
                else if (performance.now() - timeStamp > 5000) resolve(null);
                else requestAnimationFrame(look);
            };
            look();
        };
        addEventListener("pointerup", begin, { once: true, capture: true });
    });
}"""


@contextmanager
def _servers() -> Iterator[tuple[Server, Server, Browser]]:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / ".streamlit", Path(folder) / ".streamlit")
        script = Path(shutil.copy(ROOT / "benchmarks" / "bare_page.py", folder))
        with Server(folder) as ours, Server(folder, streamlit_run(script)) as bare, chromium() as browser:
            yield ours, bare, browser


def _open(browser: Browser, url: str) -> Page:
    page = browser.new_page(viewport={"width": 1280, "height": 900})
    page.goto(url)
    page.wait_for_selector(".js-plotly-plot")
    settle(page, 1)
    return page


def _click(page: Page, n: int) -> float | None:
    page.evaluate(_WATCH, ".opa-question")
    buttons = page.get_by_role("button", name="Take ")
    buttons.nth(n * n // 3 % buttons.count()).click()
    return page.evaluate("window.took")  # type: ignore[no-any-return]


def _drag(page: Page, n: int) -> float | None:
    page.evaluate(_WATCH, ".opa-verdict")
    thumb = page.get_by_test_id("stSliderThumbValue").bounding_box()
    assert thumb
    x, y = thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] + 6
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + (-30 if n % 2 else 33), y)
    page.mouse.up()
    return page.evaluate("window.took")  # type: ignore[no-any-return]


def _race(work: str, ours: Page, bare: Page, *, slider: bool) -> None:
    """The two pages take turns, so that a busy moment on the machine slows both."""
    times: tuple[list[float], list[float]] = [], []
    for n in range(_SAMPLES):
        for page, found in zip((ours, bare), times, strict=True):
            if (took := (_drag if slider else _click)(page, n)) is not None:
                found.append(took)
            settle(page, 0.3)
    if min(map(len, times)) < 0.8 * _SAMPLES:
        raise RuntimeError(f"Too few responses were seen for: {work}")
    slow, fast = map(median, times)
    line(work, f"{slow / fast:.2f}× a bare page ({slow:.0f} ms against {fast:.0f} ms)", "within 2×", slow <= 2 * fast)
    ours.close()
    bare.close()


def open_race(strategy: str, experts: int = 5) -> Study:
    """A simulated study whose leader stays uncertain, so that `focused` keeps asking."""
    study = random_study(np.random.default_rng(4), experts, 6, 10)
    return study.with_elicitation(strategy=strategy, questions=20)


def clicks() -> None:
    with _servers() as (ours, bare, browser):
        for strategy in ("random", "focused"):
            token = (desk := ours.desk()).open(desk.create(open_race(strategy))).tokens["E1"]
            pages = _open(browser, f"{ours.url}/lotteries?token={token}"), _open(browser, bare.url)
            _race(f"click to next question, `{strategy}`, at 5×6×10", *pages, slider=False)


def sliders() -> None:
    with _servers() as (ours, bare, browser):
        study = ours.desk().create(answered_study(20, 10, 30))
        pages = _open(browser, f"{ours.url}/results?study={study}"), _open(browser, f"{bare.url}/?control=slider")
        _race("slider move to new weights at 20×10×30, three charts", *pages, slider=True)


def crowd() -> None:
    """One expert in Chromium, while 19 others answer every two seconds."""
    from benchmarks.sessions import answering

    with _servers() as (ours, _, browser):
        record = (desk := ours.desk()).open(desk.create(open_race("random", 20)))
        first, *others = (str(token) for token in record.tokens.values())
        page, times = _open(browser, f"{ours.url}/lotteries?token={first}"), []
        for company in ([], others):
            with answering(ours, company, pause=2):
                found = []
                for n in range(_SAMPLES):
                    time.sleep(0.8)
                    found.append(_click(page, n))
            times.append(median(filter(None, found)))
        total = sum(len(expert.history()) for expert in desk.open(record.id).study.experts[1:])
    alone, together = times
    text = f"{together / alone:.2f}× alone ({together:.0f} ms against {alone:.0f} ms; the others gave {total} answers)"
    line("click with 20 experts answering at once", text, "measured")
