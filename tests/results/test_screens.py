"""What Results and Robustness show, without a browser."""

import re
from dataclasses import replace
from html import unescape

import pytest
from streamlit.testing.v1 import AppTest

from benchmarks.harness import ROOT
from opapr_core import next_question, solve
from opapr_core.analysis import sensitivity
from opapr_core.bayes import sampler
from opapr_core.elicitation.linear_program import Program
from opapr_core.store.analyst_access import AnalystAccess
from opapr_core.store.database import Database
from opapr_core.study import SolverError, Study
from opapr_core.ui.analyst.results import proof, solving
from opapr_core.ui.kit import access
from tests.cases import laptop_data, laptop_study, small_study
from tests.panels import answered
from tests.results.studies import one_list, open_race
from tests.results.test_verdict import PROOF

FINDINGS = {
    "Leave one out": "Without each expert",
    "Rank noise": "of draws",
    "Set size": "As set",
    "Methods": "methods put",
    "Stress tests": "the disparity budget goes",
}


class Screen:
    def __init__(self, analyst, study, page):
        self.analyst, self.id, self.page = analyst, analyst.create(study), page
        self.app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120).run().switch_page(f"pages/{page}.py")
        self.app.query_params["study"] = self.id
        self.app.run()

    @property
    def html(self):
        assert not self.app.exception
        return " ".join(e.proto.body for e in self.app.get("html") if e.proto.body.startswith('<div class="opa'))

    @property
    def text(self):
        """What a reader sees, controls included."""
        kinds = "button", "radio", "checkbox", "toggle", "selectbox", "number_input"
        labels = [f"{widget.label} {widget.help}" for kind in kinds for widget in getattr(self.app, kind)]
        return " ".join([unescape(re.sub(r"<[^>]*>", " ", self.html)), *labels])

    @property
    def stored(self):
        return self.analyst.open(self.id).study

    def tabs(self):
        """Opens each in turn. An error that the page catches fails the test too."""
        assert self.app.tabs, self.text
        for label in [tab.label for tab in self.app.tabs]:
            self.app.session_state[f"{self.page} tab"] = label
            self.app.run()
            assert "opa-error" not in self.html, self.text
            yield label

    def press(self, label):
        next(button for button in self.app.button if button.label.startswith(label)).click().run()


@pytest.fixture
def screen(tmp_path, monkeypatch):
    monkeypatch.setenv("OPAPR_DATABASE_URL", url := f"sqlite:///{tmp_path / 'studies.db'}")
    monkeypatch.setattr(access, "shared_because", lambda: None)
    monkeypatch.setattr(solving, "PAUSE_SECONDS", 0)
    return lambda study, page="results": Screen(AnalystAccess(Database(url), lambda: True), study, page)


def likely(study):
    return study.with_model(utility="likely")


def fail(*args, **options):
    raise SolverError("The solver gave up.")


def test_every_robustness_tab_gives_its_finding(screen):
    page = screen(small_study(), "robustness")
    assert {label: FINDINGS[label] in page.text for label in page.tabs()} == dict.fromkeys(FINDINGS, True)


def test_rank_noise_offers_no_controls_where_nobody_ranks_the_alternatives(screen):
    data = laptop_data()
    del data["attributes"][2]
    data["experts"][0] |= {"attribute_ranks": {"Price": 1, "Battery": 2}, "alternative_ranks": {}}
    page = screen(Study.from_dict(data), "robustness")
    text = next(page.text for label in page.tabs() if label == "Rank noise")
    assert "every attribute is measured" in text
    assert "Seed" not in text


def test_a_tab_whose_solver_fails_says_so_and_is_noticed(screen, monkeypatch):
    monkeypatch.setattr(sensitivity, "set_size", fail)
    with pytest.raises(AssertionError, match="The solver gave up"):
        list(screen(small_study(), "robustness").tabs())


def test_only_its_own_tab_claims_the_proof_or_works_it_out(screen, monkeypatch):
    page, certify, calls = screen(laptop_study()), proof.certify, []
    monkeypatch.setattr(proof, "certify", lambda study, progress: calls.append(study) or certify(study))
    for label in page.tabs():
        assert len(calls) == (label == "Certainty"), label
        assert "every answer is right" in page.text if calls else not PROOF.search(page.text)
        calls.clear()


def test_new_weights_come_before_their_chances_and_never_with_old_ones(screen, monkeypatch):
    page = screen(small_study())
    assert re.search(r"\d%", page.text)
    monkeypatch.setattr(solving, "find_outlook", lambda *_: None)
    page.app.slider[0].set_value(0.1).run()
    assert 'data-status="waiting"' in page.html
    assert not re.search(r"\d%", page.text)
    for name, weight in solve(small_study().with_model(delta=0.1)).alternatives.items():
        assert re.search(rf"{name}\s+{weight:.4f}\s+…", page.text)


@pytest.mark.parametrize("utility", ["elicited", "likely"])
def test_a_slider_solves_and_samples_no_curve_again(screen, monkeypatch, utility):
    page = screen(answered(4)[0].with_model(utility=utility))
    monkeypatch.setattr(Program, "__init__", fail)
    monkeypatch.setattr(sampler, "_posterior", fail)
    for delta in (0.2, 1.4):
        page.app.slider[0].set_value(delta).run()
        assert f"missing or mistaken. Settings: exact form, norm set, δ = {delta}" in page.text
        assert "gave up" not in page.text


def test_robustness_can_follow_the_likely_weights(screen):
    study = next(s for s in (answered(n, 1)[0] for n in range(50)) if solve(s).leaders != solve(likely(s)).leaders)
    page = screen(study, "robustness")
    assert f"Lead of {solve(study).leaders[0]}" in page.text
    page.app.session_state["view of elicited"] = "likely"
    page.app.run()
    assert f"Lead of {solve(likely(study)).leaders[0]}" in page.text
    assert list(page.tabs()) == list(FINDINGS)


def test_the_weights_stay_when_the_chances_fail(screen, monkeypatch):
    monkeypatch.setattr(solving, "chances", fail)
    text = screen(small_study()).text
    assert "North leads." in text
    assert "The chances could not be worked out. The solver gave up." in text


def test_the_analyst_asks_for_more_when_no_question_is_left(screen):
    page = screen(open_race(questions=0))
    assert "would help most" not in page.text
    page.press("Ask me 6 more")
    assert next_question(page.stored, "E1")
    assert "would help most" in page.text


def test_a_doubt_shows_until_it_is_marked_as_settled(screen):
    page = screen(replace(small_study(), doubts=("Cost may hold scores.", "Row 4 was left out.")))
    assert "Cost may hold scores." in page.text
    page.press("Mark as settled")
    assert page.stored.doubts == ("Row 4 was left out.",)
    assert "Cost may hold scores." not in page.text


@pytest.mark.parametrize("method", ["classic", "robust"])
@pytest.mark.parametrize("name", ["results", "robustness"])
def test_one_list_has_no_attributes_and_no_idle_controls(screen, method, name):
    page = screen(one_list((1, 2, 3, 4), (2, 1, 4, 3), (1, 3, 2, 4), method=method), name)
    for label in page.tabs():
        assert not re.search(r"attribute|alternative|Hidden name|No effect|not apply", page.text, re.I), label
        assert not page.app.slider
