"""What a lottery and a trade-off look like."""

import json
import re

import pytest

from opapr_core import next_question
from opapr_core.study import Question, Study
from opapr_core.study.editing import edits
from opapr_core.ui.expert.question_html import question_html, spoken_question
from tests.cases import laptop_data, laptop_study, small_study
from tests.expert.studies import PRICE_OR_KEYBOARD, words


def cards(study, expert, question):
    html = question_html(study, expert, question).partition('<div class="opa-choices">')[0]
    return [words(card) for card in html.split('<div class="opa-card">')[1:]]


def test_a_measured_lottery_is_in_values():
    a, b = cards(laptop_study(), "Me", Question("Price", 1, 2, 4, 0.7))
    assert "You get Price: €1,240" in a
    assert b == "B · A gamble 70% chance of Price: €950 as with Cedar 30% chance of Price: €1,850 as with Damson"


def test_a_card_has_the_note_and_the_description():
    data = laptop_data()
    data["alternatives"][1]["description"] = "14 inch <i>"
    _, gamble = cards(Study.from_dict(data), "Me", Question("Keyboard", 0, 3, 4, 0.9))
    assert "Birch 1st in your ranking Backlit 14 inch <i>" in gamble


@pytest.mark.parametrize(
    ("attribute", "description", "shown"),
    [
        (2, "", "the worst imaginable Keyboard worse than Cedar"),
        (2, "keys that stick", "keys that stick worse than Cedar"),
        (0, "our whole budget", "Price: €2,150 our whole budget"),
    ],
)
def test_the_useless_end_can_be_pictured(attribute, description, shown):
    data = laptop_data() | {"format": 3}
    data["attributes"][attribute]["useless_description"] = description
    _, gamble = cards(Study.from_dict(data), "Me", Question(data["attributes"][attribute]["name"], 0, 3, 4, 0.9))
    assert f"10% chance of {shown}" in gamble


def test_the_topic_lights_up_only_when_it_changes():
    study, lit = small_study().with_elicitation(questions=2), []
    while question := next_question(study, "Finance"):
        lit.append((question.attribute, "opa-new" in question_html(study, "Finance", question)))
        study = study.with_answer("Finance", question, "sure")
    assert lit == [("Cost", True), ("Cost", False), ("Speed", True), ("Speed", False)]


@pytest.mark.parametrize("percent", [5, 20, 83, 99])
def test_the_dots_are_the_odds(percent):
    html = question_html(small_study(), "Finance", Question("Cost", 0, 2, 3, percent / 100))
    paths = dict(re.findall(r'<path class="opa-(sure|high|low)" d="(.*?)"', html))
    dots = {kind: sum(int(float(run)) + 1 for run in re.findall(r"h([\d.]+)", d)) for kind, d in paths.items()}
    assert dots == {"sure": 100, "high": percent, "low": 100 - percent}


def test_card_a_of_a_tradeoff_is_better_on_the_first_attribute():
    assert cards(laptop_study(), "Me", PRICE_OR_KEYBOARD) == [
        "A Better Price €950 Worse Keyboard like Damson's (your 3rd)",
        "B Worse Price €1,240 Better Keyboard like Birch's (your 1st) Backlit",
    ]
    assert "All else is equal" in question_html(laptop_study(), "Me", PRICE_OR_KEYBOARD)
    assert spoken_question(laptop_study(), "Me", PRICE_OR_KEYBOARD) == (
        "Next question. A: Price €950 with Keyboard like Damson's. B: Price €1,240 with Keyboard like Birch's."
    )


def test_both_kinds_of_question_have_the_same_buttons_and_keys():
    study = laptop_study().with_answer("Me", PRICE_OR_KEYBOARD, "first")
    for question in (PRICE_OR_KEYBOARD, Question("Price", 1, 2, 4, 0.7)):
        buttons = re.findall(r'aria-keyshortcuts="(.)">(.*?)<', question_html(study, "Me", question))
        assert dict(buttons) == {
            "1": "Take A",
            "2": "Take B",
            "3": "About the same",
            "4": "Skip",
            "U": "Undo last answer",
        }


def test_a_tradeoff_is_explained_once_and_a_request_for_more_is_named():
    first = laptop_study()
    later = first.with_answer("Me", PRICE_OR_KEYBOARD, "first")
    asked = edits.ask_for_tradeoffs(later, ["Me"])
    pages = [question_html(study, "Me", PRICE_OR_KEYBOARD) for study in (first, later, asked)]
    assert ["what matters more to you" in page for page in pages] == [True, False, False]
    assert ["a few more answers" in page for page in pages] == [False, False, True]


@pytest.mark.parametrize("question", [PRICE_OR_KEYBOARD, Question("Keyboard", 0, 3, 4, 0.9)])
def test_names_and_notes_stay_text(question):
    text = json.dumps(laptop_data()).replace("Birch", "<img>Birch").replace("Backlit", "<img>Backlit")
    html = question_html(Study.from_dict(json.loads(text)), "Me", question)
    assert "<img>" not in html
    assert html.count("&lt;img&gt;") == 2
