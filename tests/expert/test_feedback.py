"""What an expert is shown of their last answer, and the cards and chart around it."""

import re

import numpy as np
import pytest

from opapr_core import next_question, utility
from opapr_core.elicitation.conflicts import checked_set
from opapr_core.questions.feedback import last_feedback
from opapr_core.study import Question, Study
from opapr_core.ui.expert import cards
from opapr_core.ui.kit.curve_chart import curve_html
from tests.cases import laptop_data, laptop_study, small_study
from tests.panels import study_with_facts


def text(html):
    return " ".join(re.sub(r"</?(b|bdi)>", "", html).replace("<", " <").split())


def words(html):
    return " ".join(re.sub(r"<[^>]*>", "", text(html)).split())


@pytest.mark.parametrize("seed", range(3))
def test_the_range_after_an_answer_is_the_one_that_the_solver_finds(seed):
    study, rng = study_with_facts(seed).with_elicitation(questions=3), np.random.default_rng(seed)
    while question := next_question(study, "E1"):
        study = study.with_answer("E1", question, str(rng.choice(["sure", "gamble", "same"])))
        solved = checked_set(study, "E1", question.attribute).ratio_range(question.levels)
        assert last_feedback(study, "E1").spans[1] == pytest.approx(solved, abs=1e-5)
    assert study.expert("E1").answers


def test_an_answer_is_read_back_as_a_score():
    found = last_feedback(small_study(), "Logistics")
    # A concave curve has u(2) from 2/3 to 1, and the sure option at 83% leaves the top part.
    assert found.spans == (pytest.approx((2 / 3, 1), abs=1e-6), pytest.approx((0.83, 1), abs=1e-6))
    assert found.headline == "You chose North for certain, so its score went up."
    assert found.detail == (
        "If a useless option scores 0 and River scores 100, North now scores 83 to 100. The line in the chart moved."
    )


@pytest.mark.parametrize(("choice", "way", "words"), [("sure", 1, "went up"), ("gamble", -1, "went down")])
def test_the_range_answers_to_an_adaptive_choice_that_no_concave_curve_doubts(choice, way, words):
    study = small_study().with_answer("Finance", Question("Cost", 0, 2, 3, 0.6, soft=True), choice)
    found = last_feedback(study, "Finance")
    before, after = found.spans
    assert found.after.worst.tolist() == found.before.worst.tolist()
    assert way * (sum(after) - sum(before)) / 2 > 0.05
    assert words in found.headline
    assert ("cannot fit this answer" in found.detail) == (choice == "gamble")
    assert "opa-line" in cards.learned(study, "Finance", "Cost")


@pytest.mark.parametrize(("check", "choice", "words"), [(False, "skip", "skipped"), (True, "sure", "a check")])
def test_a_skip_or_a_check_shows_no_range(check, choice, words):
    study = small_study().with_answer("Finance", Question("Cost", 0, 2, 3, 0.4, check=check), choice)
    found = last_feedback(study, "Finance")
    assert found.spans is None
    assert words in found.headline


def test_a_measured_question_and_its_chart_are_in_values():
    study = laptop_study()
    shown = words(cards.question_html(study, "Me", Question("Price", 1, 2, 4, 0.7)))
    for line in ("You get Price: €1,240", "70% chance of Price: €950", "30% chance of Price: €1,850"):
        assert line in shown
    chart = curve_html(utility(study, "Me", "Price"), None, study.ranked_scale("Me", "Price"))
    ticks = {label: float(right) for right, label in re.findall(r'right:([\d.]+)%"><bdi>(.*?)<', chart)}
    # The axis runs from the useless €2,150 to €950.
    assert ticks == {"€950": 0, "€1,150": 16.7, "€1,240": 24.2, "€1,850": 75, "€2,150": 100}


def test_a_card_has_the_note_and_the_description():
    data = laptop_data()
    data["alternatives"][1]["description"] = "14 inch <i>"
    html = cards.question_html(Study.from_dict(data), "Me", Question("Keyboard", 0, 3, 4, 0.9))
    assert "Birch 1st in your ranking Backlit 14 inch &lt;i&gt;" in words(html)


def test_the_topic_lights_up_only_when_it_changes():
    study, lit = small_study().with_elicitation(questions=2), []
    while question := next_question(study, "Finance"):
        lit.append((question.attribute, "opa-new" in cards.question_html(study, "Finance", question)))
        study = study.with_answer("Finance", question, "sure")
    assert lit == [("Cost", True), ("Cost", False), ("Speed", True), ("Speed", False)]


@pytest.mark.parametrize("percent", [5, 20, 83, 99])
def test_the_dots_are_the_odds(percent):
    html = cards.question_html(small_study(), "Finance", Question("Cost", 0, 2, 3, percent / 100))
    paths = dict(re.findall(r'<path class="opa-(sure|high|low)" d="(.*?)"', html))
    dots = {kind: sum(int(float(run)) + 1 for run in re.findall(r"h([\d.]+)", d)) for kind, d in paths.items()}
    assert dots == {"sure": 100, "high": percent, "low": 100 - percent}
