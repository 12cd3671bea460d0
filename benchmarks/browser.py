"""Response times in Chromium, against a bare Streamlit page on a server with the same settings.

The pages take turns, so that a busy moment on the machine slows them all.
"""

import json
import operator
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import Browser, Page
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from benchmarks.common import PLANS, answered_study, line, open_race, seated
from benchmarks.harness import ROOT, Server, chromium, settle, streamlit_run

_SLIDER_MOVES = (33, -30) * 10
"""In pixels. Each leads to a value that is new."""
_ANSWERS = ("Take A", "Take B", "Take B", "About the same", "Take A", "Take B", "Take A", "Skip") * 2
_READING_SECONDS = 0.6
_CHART = ".js-plotly-plot"
_WINDOW: Any = {"width": 1280, "height": 900}
# The milliseconds from the pointer's release until a frame has been painted with the new text, and until one has been
# with the first chart redrawn and all at their full size. A response that never comes is an error.
_WATCH = """([selector, awaitsChart]) => {
    const text = () => document.querySelector(selector)?.textContent;
    const isDrawn = (chart) => chart.querySelector(".trace") && chart.style.visibility !== "hidden";
    const charts = () => [...document.querySelectorAll(".js-plotly-plot")].filter(isDrawn);
    const heights = () => charts().map((chart) => chart.querySelector("svg").getAttribute("height")).join();
    const picture = () => charts()[0]?.querySelector(".cartesianlayer").innerHTML;
    const [oldText, oldCharts, oldPicture, oldHeights] = [text(), charts(), picture(), heights()];
    const hasNewText = () => text() && text() !== oldText;
    const isRedrawn = () => charts()[0] !== oldCharts[0] || picture() !== oldPicture;
    const hasNewChart = () => (!oldHeights || heights() === oldHeights) && isRedrawn();
    const painted = (isShown, since) => new Promise((resolve, reject) => {
        const look = () => {
            if (isShown()) scheduler.postTask(() => resolve(performance.now() - since), { priority: "user-blocking" });
            else if (performance.now() - since > 60000) reject(new Error(`${selector} did not change`));
            else requestAnimationFrame(look);
        };
        requestAnimationFrame(look);
    });
    window.took = new Promise((resolve) => addEventListener("pointerup", resolve, { once: true, capture: true })).then(
        ({ timeStamp: at }) => Promise.all([painted(hasNewText, at), awaitsChart && painted(hasNewChart, at)]),
    );
}"""
# The milliseconds from the pointer's release until the frame with the page's last change, in `window.tookInAll`.
_WATCH_WHOLE_PAGE = """() => {
    let since;
    addEventListener("pointerup", ({ timeStamp }) => (since = timeStamp), { capture: true });
    const note = () => requestAnimationFrame(() => setTimeout(() => (window.tookInAll = performance.now() - since)));
    const changes = { childList: true, characterData: true, subtree: true };
    new MutationObserver(note).observe(document.querySelector('[data-testid="stMain"]'), changes);
}"""
# The middle of a slider's thumb. Streamlit hides its own input inside the thumb.
_THUMB = """(input) => {
    const isOurs = input.closest(".opa-inputs");
    const { x, y, width, height } = (isOurs ? input : input.parentElement.parentElement).getBoundingClientRect();
    const share = (input.value - input.min) / (input.max - input.min);
    return [isOurs ? x + 8 + share * (width - 16) : x + width / 2, y + height / 2];
}"""
_PHONE: Any = {"viewport": {"width": 390, "height": 844}, "is_mobile": True, "has_touch": True}
_LINE = {"offline": False, "latency": 40, "downloadThroughput": 9e6 / 8, "uploadThroughput": 3e6 / 8}
"""9 Mbit/s down and 3 up, with 40 ms for a round trip."""
_RANKING_SECONDS = 6
_ARRIVALS = 3

Action = Callable[[Page], None]


def _click(button: str) -> Action:
    return lambda page: page.get_by_role("button", name=button).click()


def _drag(pixels: int) -> Action:
    def drag(page: Page) -> None:
        slider = page.get_by_role("slider").first
        slider.scroll_into_view_if_needed()
        x, y = slider.evaluate(_THUMB)
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x + pixels, y)
        page.mouse.up()

    return drag


def _figure_in(message: ForwardMsg) -> dict[str, Any] | None:
    """Plotly's figure, if the message carries one of our charts."""
    component = message.delta.new_element.bidi_component
    if component.component_name != "opapr_live_chart":
        return None
    data = json.loads(component.json)
    return {"data": data["traces"], "layout": data["layout"]}


@dataclass
class _TimedPage:
    """A page with its response times in ms: until the element `text` has changed, and until its chart has."""

    page: Page
    text: str
    awaits_chart: bool
    text_times: list[float] = field(default_factory=list)
    chart_times: list[float] = field(default_factory=list)

    def time(self, action: Action) -> None:
        self.page.evaluate(_WATCH, [self.text, self.awaits_chart])
        action(self.page)
        text_time, chart_time = self.page.evaluate("window.took")
        self.text_times.append(text_time)
        if self.awaits_chart:
            self.chart_times.append(chart_time)
        settle(self.page, _READING_SECONDS / 3)


@dataclass(frozen=True)
class _Stage:
    """Our server, the bare page's, and a browser."""

    ours: Server
    bare: Server
    browser: Browser

    def open(self, url: str, text: str, *, awaits_chart: bool) -> _TimedPage:
        page = self.browser.new_page(viewport=_WINDOW)
        page.goto(url)
        page.wait_for_selector(_CHART if awaits_chart else text, timeout=120_000)
        settle(page, 1)
        return _TimedPage(page, text, awaits_chart)

    def open_bare(self, control: str, *, has_charts: bool) -> _TimedPage:
        url = f"{self.bare.url}/?control={control}{'&charts=1' if has_charts else ''}"
        return self.open(url, ".opa-bare", awaits_chart=has_charts)

    def record_charts(self, url: str, action: Action) -> None:
        """Give the bare page the charts that our page is sent after `action`, and note which of them that changed."""
        sent: dict[tuple[int, ...], Any] = {}

        def note(frame: bytes | str) -> None:
            message = ForwardMsg.FromString(frame)
            if figure := _figure_in(message):
                sent[tuple(message.metadata.delta_path)] = figure

        with self.browser.new_page(viewport=_WINDOW) as page:
            page.on("websocket", lambda socket: socket.on("framereceived", note))
            page.goto(url)
            page.wait_for_selector(_CHART, timeout=120_000)
            settle(page, 1)
            before = list(sent.values())
            action(page)
            settle(page, 1)
            sizes = page.locator(_CHART).evaluate_all("all => all.map(c => [c.offsetWidth, c.offsetHeight])")
        charts = [
            {"figure": sent[path], "size": {"width": width, "height": height}, "is_redrawn": sent[path] not in before}
            for path, (width, height) in zip(sorted(sent), sizes, strict=True)
        ]
        (self.bare.folder / "charts.json").write_text(json.dumps(charts))


@contextmanager
def _stage() -> Iterator[_Stage]:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / ".streamlit", Path(folder) / ".streamlit")
        script = Path(shutil.copy(ROOT / "benchmarks" / "bare_page.py", folder))
        with Server(folder) as ours, Server(folder, streamlit_run(script)) as bare, chromium() as browser:
            yield _Stage(ours, bare, browser)


def _report(work: str, ours: list[float], bare: list[float], yardstick: str, target: float | None) -> None:
    ratio = median(ours) / median(bare)
    times = f"{median(ours):.0f} ms against {median(bare):.0f} ms; slowest of {len(ours)}: {max(ours):.0f} ms"
    goal = (f"{target}×", ratio <= target) if target else ("none", None)
    line(work, f"{ratio:.2f}× a bare page {yardstick} ({times})", *goal)


def _clicks(stage: _Stage, plan: str) -> None:
    """The curve is timed under `random`, where every answer changes it."""
    study, times_curve = open_race(plan, 5), plan == "random"
    tokens = seated(stage.ours, study)
    ours = stage.open(f"{stage.ours.url}/?token={tokens[0]}", ".opa-question", awaits_chart=times_curve)
    bare = [stage.open_bare("button", has_charts=False)]
    if times_curve:
        other_study = seated(stage.ours, open_race(plan, 5, seed=5))
        stage.record_charts(f"{stage.ours.url}/?token={other_study[0]}", _click("Take A"))
        bare.append(stage.open_bare("button", has_charts=True))
    for button in _ANSWERS:
        ours.time(_click(button))
        ours.page.wait_for_timeout(1000 * _READING_SECONDS / 2)
        for page in bare:
            page.time(_click("Take A"))
    work, target = f"click to next question at 5×6×10, `{plan}`", 3 if study.elicitation.tradeoffs else 2.5
    _report(work, ours.text_times, bare[0].text_times, "without a chart", target)
    if times_curve:
        _report("the same click, to its curve", ours.chart_times, bare[1].chart_times, "with the same chart", 1.3)
    for page in (ours, *bare):
        page.page.close()


def clicks() -> None:
    """From an expert's answer to their next question, under each plan, and to its curve."""
    with _stage() as stage:
        for plan in PLANS:
            _clicks(stage, plan)


def sliders() -> None:
    """Time a move of the first slider on Results, to the new chart of weights and to the whole page."""
    with _stage() as stage:
        url = f"{stage.ours.url}/results?study={stage.ours.analyst().create(answered_study(20, 10, 30))}"
        stage.record_charts(url, _drag(-20))
        ours = stage.open(url, ".st-key-chart-weights table", awaits_chart=True)
        bare = stage.open_bare("slider", has_charts=True)
        whole_times: list[list[float]] = [[], []]
        for timed in (ours, bare):
            timed.page.evaluate(_WATCH_WHOLE_PAGE)
        for pixels in _SLIDER_MOVES:
            for timed, times in zip((ours, bare), whole_times, strict=True):
                timed.time(_drag(pixels))
                settle(timed.page)
                times.append(timed.page.evaluate("window.tookInAll"))
        yardstick = "with the same charts"
        _report("slider move to new weights at 20×10×30", ours.chart_times, bare.chart_times, yardstick, 1.3)
        _report("the same move, to the whole page", whole_times[0], whole_times[1], yardstick, None)


@contextmanager
def _new_phone(stage: _Stage, url: str) -> Iterator[Page]:
    """Open the address in a browser that has cached nothing, on a slow line."""
    with stage.browser.new_page(**_PHONE) as page:
        network = page.context.new_cdp_session(page)
        network.send("Network.enable")
        network.send("Network.emulateNetworkConditions", _LINE)
        page.goto(url, wait_until="commit")
        yield page


def _shown_after(page: Page, selector: str) -> float:
    """Return the milliseconds from the start of the visit until the page holds this element."""
    script = "selector => document.querySelector(selector) && performance.now()"
    return float(page.wait_for_function(script, arg=selector, timeout=120_000).json_value())


def _rank_and_answer(page: Page) -> _TimedPage:
    """Take a newcomer through their rankings, and time Submit and each answer after it."""
    _click("Start")(page)
    page.wait_for_timeout(1000 * _RANKING_SECONDS)
    timed = _TimedPage(page, ".opa-question", awaits_chart=True)
    for button in ("Submit my rankings", *_ANSWERS[:5]):
        timed.time(_click(button))
        page.wait_for_timeout(1000 * _READING_SECONDS)
    return timed


def _report_first_curve(since: str, visits: list[list[float]]) -> None:
    first, later = median(times[0] for times in visits), median(time for times in visits for time in times[1:])
    measured = f"{first / later:.2f}× a later curve ({first:.0f} ms against {later:.0f} ms)"
    line(f"that phone's first curve after ranking, {since}", measured, "2×", first <= 2 * later)


def phone() -> None:
    """Time a new phone's arrival at 9 Mbit/s: straight at a question, and at the first curve after ranking."""
    study = open_race("random", _ARRIVALS)
    with _stage() as stage:
        tokens, analyst = seated(stage.ours, study), stage.ours.analyst()
        stage.open(f"{stage.ours.url}/?token={tokens[0]}", ".opa-question", awaits_chart=True).page.close()  # warm up
        stage.open_bare("button", has_charts=False).page.close()
        bare, question, chart, visits = [], [], [], []
        for token, expert in zip(tokens, study.expert_names, strict=True):
            with _new_phone(stage, stage.bare.url) as page:
                bare.append(_shown_after(page, ".opa-bare"))
            with _new_phone(stage, f"{stage.ours.url}/?token={token}") as page:
                question.append(_shown_after(page, ".opa-question"))
                chart.append(_shown_after(page, f"{_CHART} .trace"))
            newcomer = analyst.open(analyst.create(study.with_expert(expert, submitted=False))).tokens[expert]
            with _new_phone(stage, f"{stage.ours.url}/?token={newcomer}") as page:
                visits.append(_rank_and_answer(page))
    _report("a new phone at 9 Mbit/s, to its question", question, bare, "without a chart", None)
    _report("the same arrival, to its chart", chart, bare, "without a chart", None)
    _report_first_curve("from the click", [visit.chart_times for visit in visits])
    waits = [list(map(operator.sub, visit.chart_times, visit.text_times)) for visit in visits]
    _report_first_curve("from its question", waits)
