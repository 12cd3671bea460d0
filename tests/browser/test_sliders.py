"""The last input wins on Results, however far behind the server is."""

import re
from functools import partial

import pytest
from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from benchmarks.harness import settle
from opapr_core import solve
from tests.browser.steps import choose, click, download, pdf_text, saved, sees, stored, weights
from tests.browser.test_ranking import PHONE
from tests.panels import ragged_study


class SlowLine:
    """Stands between a page and its server. While `is_held`, what the server sends waits here."""

    def __init__(self, page):
        self.page, self.is_held, self.waiting = page, False, []
        page.route_web_socket("**/_stcore/stream", self._connect)

    def _connect(self, browser_end):
        self.browser_end = browser_end
        browser_end.connect_to_server().on_message(self._pass_on)

    def _pass_on(self, message):
        self.waiting.append(message)
        if not self.is_held:
            self.deliver()

    def deliver(self, count=None):
        """Let through the oldest messages, or all."""
        for _ in self.waiting[:count]:
            self.browser_end.send(self.waiting.pop(0))

    def hold_a_whole_run(self, start):
        """Call `start`, and wait until the end of the run that it starts is held here."""

        def runs_held():
            ends = (ForwardMsg.FromString(message) for message in self.waiting)
            return sum(end.HasField("script_finished") for end in ends)

        before = runs_held()
        start()
        while runs_held() == before:
            self.page.wait_for_timeout(50)

    def release(self):
        self.is_held = False
        self.deliver()
        settle(self.page)


@pytest.fixture
def slowed(server, visit):
    """Opens Results on a slow line, with these saved settings."""

    def slowed(device=None, **model):
        record, page = stored(server, ragged_study(1).with_model(**model)), visit(server.url, **device or {})
        line = SlowLine(page)
        page.goto(f"{server.url}/results?study={record.id}")
        page.wait_for_selector(".opa-inputs")
        settle(page)
        return record, page, line

    return slowed


def thumb(page, label):
    return page.get_by_role("slider", name=re.compile(re.escape(label)))


def box(page, label):
    return page.get_by_label(re.compile(re.escape(f"{label}, typed")))


def printed(study):
    return {name: f"{weight:.4f}" for name, weight in solve(study).alternatives.items()}


@pytest.mark.parametrize(
    ("rank_set", "label", "key", "press", "expected"),
    [
        ("norm", "δ (delta)", "delta", "ArrowRight", 0.65),
        ("budget", "γ (gamma)", "gamma", "ArrowLeft", 0.25),
        ("budget", "Γ (budget)", "budget", "ArrowLeft", 0.5),
        ("cvar", "α (alpha)", "alpha", "ArrowLeft", 0.8),
    ],
)
def test_fifteen_quick_presses_reach_the_thumb_the_box_the_pdf_and_the_store(
    server, slowed, rank_set, label, key, press, expected
):
    record, page, line = slowed(set=rank_set)
    line.is_held = True
    for count in range(1, 16):
        thumb(page, label).press(press)
        page.wait_for_timeout(60)
        if count % 4 == 0:  # answers to earlier presses arrive between later ones
            line.deliver(len(line.waiting) * 3 // 4)
    with page.expect_download(timeout=90_000) as report:
        page.get_by_role("button", name="PDF").click()
        line.release()
    assert re.search(rf"{label[0]} = {expected}\b", pdf_text(report.value.path().read_bytes()))
    settle(page)
    expect(thumb(page, label)).to_have_value(str(expected))
    expect(box(page, label)).to_have_value(str(expected))
    assert weights(page) == printed(record.study.with_model(**{key: expected}))

    line.is_held = True
    thumb(page, label).press(press)
    last = float(thumb(page, label).input_value())
    page.get_by_role("button", name="Save these settings").click()
    line.release()
    sees(page, "The settings were saved")
    assert getattr(saved(server, record).model, key) == last != expected


def test_inputs_on_different_controls_count_in_their_order(server, slowed):
    record, page, line = slowed()
    delta = "δ (delta)"
    line.is_held = True
    thumb(page, delta).press("End")
    page.get_by_role("combobox", name="Preset").select_option(label="OPA-R")
    page.get_by_role("radio", name="CVaR").click()
    page.get_by_role("radio", name="Norm").click()
    box(page, delta).fill("0.3")
    box(page, delta).press("Enter")
    thumb(page, delta).press("ArrowRight")
    line.release()
    sees(page, "δ = 0.31")
    click(page, "Save these settings")
    assert saved(server, record).model == record.study.with_model(utility="roc", budget=1, delta=0.31).model


def test_a_late_answer_leaves_a_drag_and_half_a_number_alone(slowed):
    _record, page, line = slowed()
    delta = "δ (delta)"
    line.is_held = True
    thumb(page, delta).press("ArrowRight")
    track = thumb(page, delta).bounding_box()
    page.mouse.move(track["x"] + track["width"] / 2, track["y"] + track["height"] / 2)
    page.mouse.down()
    dragged = thumb(page, delta).input_value()
    line.release()
    sees(page, "δ = 0.51")
    page.mouse.up()
    sees(page, f"δ = {dragged}.")

    line.is_held = True
    thumb(page, delta).press("Home")
    box(page, delta).fill("1.23")
    line.release()
    sees(page, "δ = 0.")
    page.keyboard.type("4")
    assert "δ = 1.234" in pdf_text(download(page, "PDF"))  # the click itself ends the typing


def test_five_quick_taps_on_a_phone_end_where_the_last_one_landed(server, slowed):
    record, page, line = slowed(PHONE, set="budget")
    slider = thumb(page, "Γ (budget)")
    slider.scroll_into_view_if_needed()
    width = slider.bounding_box()["width"]
    line.is_held = True
    for share in (0.1, 0.7, 0.2, 0.8, 0.25):
        slider.tap(position={"x": 8 + share * (width - 16), "y": 20})
        line.deliver(len(line.waiting) // 2)
    line.release()
    sees(page, "Γ = 0.5.")
    expect(slider).to_have_value("0.5")
    click(page, "Save these settings")
    assert saved(server, record).model.budget == 0.5


def test_a_refused_number_gives_way_to_the_setting_in_force(slowed):
    _record, page, _line = slowed()
    for typed in ("-1", ""):
        box(page, "δ (delta)").fill(typed)
        box(page, "δ (delta)").blur()
        expect(box(page, "δ (delta)")).to_have_value("0.5")
    expect(page.locator(".opa-messages .opa-error")).to_contain_text("delta")
    choose(page, "Preset", "Classic OPA")
    expect(page.get_by_role("slider")).to_have_count(0)


def test_a_move_just_before_leaving_the_page_counts_on_the_next(slowed):
    _record, page, line = slowed()
    line.is_held = True
    for _ in range(3):
        thumb(page, "δ (delta)").press("ArrowRight")
    page.get_by_role("link", name="Robustness", exact=True).click()
    line.release()
    expect(page).to_have_title(re.compile("Robustness"))
    sees(page, "δ = 0.53")


def test_coming_back_to_an_earlier_value_while_runs_are_on_their_way_keeps_the_page_alive(slowed):
    """By default the browser forgets the first chart just after telling the server that it has it."""
    _record, page, line = slowed()
    slider = thumb(page, "δ (delta)")
    for value in ("0.51", "0.52"):
        slider.press("ArrowRight")
        sees(page, f"δ = {value}")
        settle(page)
    line.is_held = True
    for value in ("0.53", "0.54", "0.55", "0.51"):
        line.hold_a_whole_run(partial(slider.fill, value))
    line.release()
    sees(page, "δ = 0.51")
    expect(page.get_by_text("ForwardMsg")).to_have_count(0)
