"""Response times in Chromium, against a bare Streamlit page on a server with the same settings."""

import shutil
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page

from benchmarks.common import PLANS, answered_study, line, open_race, seated
from benchmarks.harness import ROOT, SERVE, Server, chromium, settle, streamlit_run

_MOVES = 24
_ANSWERS = ("Take A", "Take B", "Take B", "About the same", "Take A", "Take B", "Take A", "Skip") * 2
_UNPREPARED = sys.executable, str(ROOT / "benchmarks" / "unprepared.py"), *SERVE[SERVE.index("serve") :]
# From the pointer's release until the text has changed, the chart (if one is named) is drawn again, and a frame is
# painted. A response that never comes is an error, so no sample can be left out.
_WATCH = """([selector, withChart]) => {
    const text = () => document.querySelector(selector)?.textContent;
    const chart = () => document.querySelector(".js-plotly-plot")?._fullLayout;
    const before = [text(), chart()];
    const hasChanged = (now, old) => now && now !== old;
    window.took = new Promise((resolve, reject) => {
        const begin = ({ timeStamp }) => {
            const look = () => {
                const done = hasChanged(text(), before[0]) && (!withChart || hasChanged(chart(), before[1]));
                if (done) setTimeout(() => resolve(performance.now() - timeStamp));
                else if (performance.now() - timeStamp > 60000) reject(new Error(`${selector} did not change`));
                else requestAnimationFrame(look);
            };
            look();
        };
        addEventListener("pointerup", begin, { once: true, capture: true });
    });
}"""


@dataclass(frozen=True)
class _Timed:
    """A page, and what must change on it before a response counts as shown."""

    page: Page
    text: str
    with_chart: bool = False

    def click(self, button: str) -> float:
        self.page.evaluate(_WATCH, [self.text, self.with_chart])
        self.page.get_by_role("button", name=button).click()
        return float(self.page.evaluate("window.took"))

    def drag(self, pixels: int) -> float:
        self.page.evaluate(_WATCH, [self.text, self.with_chart])
        thumb, mouse = self.page.get_by_test_id("stSliderThumbValue").first, self.page.mouse
        thumb.scroll_into_view_if_needed()
        box = thumb.bounding_box()
        assert box
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] + 6
        mouse.move(x, y)
        mouse.down()
        mouse.move(x + pixels, y)
        mouse.up()
        return float(self.page.evaluate("window.took"))


def _open(browser: Browser, url: str, text: str, *, with_chart: bool = False) -> _Timed:
    page = browser.new_page(viewport={"width": 1280, "height": 900})
    page.goto(url)
    page.wait_for_selector(".js-plotly-plot" if with_chart else text, timeout=120_000)
    settle(page, 1)
    return _Timed(page, text, with_chart)


@contextmanager
def _stage(control: str) -> Iterator[tuple[Server, Browser, dict[str, _Timed]]]:
    """Our server, and the bare page with and without charts."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / ".streamlit", Path(folder) / ".streamlit")
        script = Path(shutil.copy(ROOT / "benchmarks" / "bare_page.py", folder))
        with Server(folder) as ours, Server(folder, streamlit_run(script)) as bare, chromium() as browser:
            url = f"{bare.url}/?control={control}"
            charts = _open(browser, f"{url}&charts=1", ".opa-bare", with_chart=True)
            yield ours, browser, {"charts": charts, "plain": _open(browser, url, ".opa-bare")}


def _report(work: str, ours: list[float], times: dict[str, list[float]], target: float) -> None:
    typical, charts, plain = median(ours), median(times["charts"]), median(times["plain"])
    text = (
        f"{typical / charts:.2f}× a bare page, {typical / plain:.2f}× one without charts "
        f"({typical:.0f} ms against {charts:.0f} and {plain:.0f} ms; slowest of {len(ours)}: {max(ours):.0f} ms)"
    )
    line(work, text, f"{target}×", typical <= target * charts)


def clicks() -> None:
    """The same answers go to the same study on a server that thinks ahead, and on one that does not.

    The pages take turns, so that a busy moment on the machine slows them all.
    """
    with _stage("button") as (usual, browser, bare), Server(usual.folder, _UNPREPARED) as unprepared:
        servers = {"worked out ahead": usual, "not worked out ahead": unprepared}
        for plan in PLANS:
            study, times = open_race(plan, 5), defaultdict(list)
            ours = {
                kind: _open(browser, f"{server.url}/?token={seated(server, study)[0]}", ".opa-question")
                for kind, server in servers.items()
            }
            for button in _ANSWERS:
                for name, page in {**bare, **ours}.items():
                    times[name].append(page.click(button if name in ours else "Take A"))
                    settle(page.page, 0.05)
                    if name == "worked out ahead":
                        page.page.wait_for_timeout(900)  # the expert reads, and the server thinks
            for kind, page in ours.items():
                page.page.close()
                target = 1.5 if plan == "adaptive" else 1.25
                _report(f"click to next question at 5×6×10, `{plan}`, {kind}", times[kind], times, target)


def sliders() -> None:
    """Each move goes to a value that is new. Every other one comes while the last one's chances are still awaited."""
    with _stage("slider") as (server, browser, bare):
        study = server.analyst().create(answered_study(20, 10, 30))
        ours = _open(browser, f"{server.url}/results?study={study}", ".st-key-weights .opa-bars")
        times: dict[str, list[float]] = defaultdict(list)
        for _ in range(_MOVES // 2):
            for name, page in {"ours": ours, **bare}.items():
                times[name].append(page.drag(33))
                page.page.wait_for_timeout(150)
                times[name].append(page.drag(-30))
                settle(page.page, 0.3)
        _report("slider move to new weights at 20×10×30", times["ours"], times, 1.3)
