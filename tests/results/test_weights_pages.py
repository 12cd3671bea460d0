"""What Results and Robustness show, without a browser."""

import re
from dataclasses import replace

import numpy as np
import pytest

from opapr_core import Study, solve
from opapr_core.analysis import sensitivity
from opapr_core.elicitation.linear_program import Program
from opapr_core.examples.simulation import random_study
from opapr_core.report.weights import proof
from opapr_core.study import SolverError
from opapr_core.ui.analyst import readings
from tests.cases import grouped_list_study, grouped_study, laptop_data, laptop_study, small_study
from tests.panels import answered
from tests.results.studies import one_list
from tests.tuning import controls_on, labels_on, tune

PROOF = re.compile(r"proof|prove|certain|whatever the remaining", re.IGNORECASE)
FINDINGS = {
    "Leave one out": "Without each expert",
    "Rank noise": "How far each weight moves",
    "Set size": "As set",
    "Variants": "Classic OPA",
    "Other methods": "PROMETHEE II",
    "Stress tests": "the disparity budget goes",
}


def fail(*args, **options):
    raise SolverError("The solver gave up.")


def labels(widgets):
    return [widget.label for widget in widgets]


def test_results_charts_the_weights_and_has_no_chances(screen):
    page, result = screen(small_study()), solve(small_study())
    assert page.bars("weights") == pytest.approx(result.alternatives.to_dict())
    assert page.bars("attributes") == pytest.approx(result.attributes.to_dict())
    assert page.bars("experts") == pytest.approx(result.experts.to_dict())
    assert f"North {result.alternatives['North']:.4f}" in page.text  # the table for screen readers
    texts = dict.fromkeys(page.tabs(), page.text)
    assert list(texts) == ["Attributes and experts", "Why", "Agreement", "Curves", "Certainty"]
    assert not re.search(r"chance|likely", " ".join(texts.values()), re.IGNORECASE)


def test_only_its_own_tab_claims_the_proof_or_works_it_out(screen, monkeypatch):
    page, certify, calls = screen(laptop_study()), proof.certify, []
    monkeypatch.setattr(proof, "certify", lambda study, progress: calls.append(study) or certify(study))
    for label in page.tabs():
        assert len(calls) == (label == "Certainty"), label
        assert "every answer is right" in page.text if calls else not PROOF.search(page.text)
        assert not re.search(r"\bMe\b", page.text)


def test_a_slider_solves_no_curve_and_no_recommendation_again(screen, monkeypatch):
    study = answered(4)[0]
    page, expected = screen(study), solve(study.with_model(delta=1.4)).alternatives.to_dict()
    monkeypatch.setattr(Program, "__init__", fail)
    monkeypatch.setattr(readings, "recommend", fail)
    tune(page.app, ("delta", 1.4))
    assert page.bars("weights") == pytest.approx(expected)
    assert re.search(r"The recommendation\b[^.]* (puts|finds) ", page.text)


def test_the_whole_page_is_drawn_before_the_recommendation_is_begun(screen, monkeypatch):
    monkeypatch.setattr(readings, "recommend", lambda *args, **options: readings.st.stop())
    page = screen(small_study())
    assert "Checking whether the recommendation agrees" in page.text
    assert set(page.charts) == {"weights", "attributes", "experts"}
    assert labels_on(page.app, "slider") == ["δ (delta)"]


def test_the_weights_stay_when_the_recommendation_fails(screen, monkeypatch):
    monkeypatch.setattr(readings, "recommend", fail)
    text = screen(small_study()).text
    assert "North is first" in text
    assert "The recommendation could not be worked out. The solver gave up." in text


def test_one_expert_gets_no_control_that_cannot_act(screen):
    page = screen(laptop_study()).set(switches={"advanced": True, "side by side": False})
    assert not labels_on(page.app, "slider")
    assert not re.search(r"δ|α|No effect|side by side|Centre|Save these", page.text + str(controls_on(page.app)))
    assert list(controls_on(page.app, "segments")[0]["options"].values()) == ["Budget", "None"]
    tune(page.app, ("set", "budget"))
    assert labels_on(page.app, "slider") == ["γ (gamma)", "Γ (budget)"]
    tune(page.app, ("save", None))
    assert page.stored.model.set == "budget"


def test_classic_opa_shows_no_setting_of_the_robust_method(screen):
    page = screen(small_study().with_model(method="classic")).set(switches={"advanced": True, "side by side": False})
    assert labels_on(page.app, "radios", "number", "slider") == ["Method"]
    assert list(page.tabs()) == ["Attributes and experts", "Why", "Agreement"]


def test_a_doubt_shows_until_it_is_marked_as_settled(screen):
    page = screen(replace(small_study(), doubts=("Cost may hold scores.", "Row 4 was left out.")))
    assert "Cost may hold scores." in page.text
    page.press("Mark as settled")
    assert page.stored.doubts == ("Row 4 was left out.",)
    assert "Cost may hold scores." not in page.text


def test_every_robustness_tab_gives_its_finding(screen):
    page = screen(small_study(), "robustness")
    assert {label: FINDINGS[label] in page.text for label in page.tabs()} == dict.fromkeys(FINDINGS, True)


def test_rank_noise_is_drawn_around_the_weights_of_the_method_shown(screen):
    study = small_study().with_model(method="classic")
    page = screen(study, "robustness").set(**{"robustness tab": "Rank noise"})
    assert page.bars("spread") == pytest.approx(solve(study).alternatives.to_dict())
    ranges = page.charts["spread"]["data"][0]["error_x"]
    assert min(*ranges["array"], *ranges["arrayminus"]) >= 0
    page = screen(small_study().with_model(theta=0.4), "robustness").set(**{"robustness tab": "Rank noise"})
    assert "spread" not in page.charts


def test_a_test_that_cannot_move_the_weights_has_no_tab(screen):
    data = laptop_data()
    del data["attributes"][2]
    data["experts"][0] |= {"attribute_ranks": {"Price": 1, "Battery": 2}, "alternative_ranks": {}}
    page = screen(Study.from_dict(data), "robustness")
    assert labels(page.app.tabs) == ["Leave one out", "Variants", "Other methods", "Stress tests"]
    assert "every attribute is measured" in page.text


def test_a_tab_whose_solver_fails_says_so(screen, monkeypatch):
    monkeypatch.setattr(sensitivity, "set_size", fail)
    with pytest.raises(AssertionError, match="The solver gave up"):
        _ = screen(small_study(), "robustness").set(**{"robustness tab": "Set size"}).text


@pytest.mark.parametrize("method", ["classic", "robust"])
def test_one_list_has_no_attributes_and_no_idle_controls(screen, method):
    page = screen(one_list((1, 2, 3, 4), (2, 1, 4, 3), (1, 3, 2, 4), method=method))
    for name in ("results", "robustness"):
        for label in page.open(name).tabs():
            assert not re.search(
                r"attribute|alternative|Hidden name|No effect|not apply|recommend|TOPSIS", page.text, re.I
            )
            assert not labels_on(page.app, "slider"), label


@pytest.mark.parametrize("make", [grouped_study, grouped_list_study])
def test_groups_get_their_table_chart_agreement_and_test(screen, make):
    study = make()
    page, result = screen(study), solve(study)
    assert re.search(r"Group Group weight (Attribute|Item) Local weight Overall weight Place", page.text)
    drawn = page.bars("groups")
    assert {name: drawn[f"<b>{name}</b>"] for name in study.groups} == pytest.approx(result.groups.to_dict())
    assert ("cannot use groups" in page.text) == study.is_one_list
    assert "The order of the groups" in page.set(**{"results tab": "Agreement"}).text
    assert f"Within {next(iter(study.groups))}" in page.text
    assert "Without each group" in page.open("robustness").text
    assert ("cannot use a list in groups" in page.text) == study.is_one_list


def test_a_large_panel_does_not_make_the_pages_long(screen):
    page = screen(random_study(np.random.default_rng(0), 70, 2, 3))
    assert len(page.bars("experts")) == 30
    for name in ("recommendation", "robustness"):
        assert max(block.count("<tr>") for block in page.open(name).blocks) <= 31
    assert "The closest calls come first. The first 10 of 70 are shown." in page.text


def test_no_tab_ranks_an_alternative_that_is_ruled_out(screen):
    page = screen(laptop_study().with_alternative("Birch", ruled_out="Sold out"))
    for name in ("results", "robustness"):
        for label in page.open(name).tabs():
            assert "Birch is ruled out: Sold out." in page.text
            assert "Birch" not in re.sub(r"Birch (is |\()ruled out", "", page.text), label


def test_the_pages_say_why_the_last_one_wins_and_why_none_does(screen):
    study = small_study().with_alternative("North", ruled_out="Late").with_alternative("River", ruled_out="Late")
    page = screen(study)
    for _ in page.tabs():
        assert "Metro is first. It is the only alternative that is not ruled out." in page.text
    assert "there is no first place to test" in page.open("robustness").text and not page.app.tabs
    page = screen(study.with_alternative("Metro", ruled_out="Late"))
    for name in ("results", "robustness"):
        assert "Every alternative is ruled out" in page.open(name).text and "Metro are ruled out: Late" in page.text


def test_the_papers_plan_is_offered_the_papers_settings(screen):
    caution = "these weights use the exact form"
    assert caution not in screen(small_study()).text
    page = screen(small_study().with_elicitation(strategy="paper"))
    assert caution in page.text
    tune(page.app, ("preset", "paper"))
    assert caution not in page.text and "published form, budget set" in page.text


def test_results_says_how_many_curves_the_answers_moved(screen):
    assert re.search(r"The answers moved \d of the \d worst-case curves", screen(small_study()).text)
