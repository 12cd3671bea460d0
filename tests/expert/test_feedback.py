"""The curve beside a lottery, and the line about the last answer."""

import json

import numpy as np
import plotly.graph_objects as go
import pytest

from opapr_core import next_question, utility
from opapr_core.questions.feedback import feedback
from opapr_core.study import Question, Study
from opapr_core.ui.kit.curve_chart import curve_figure
from opapr_core.words.language import use_language
from tests.cases import laptop_study, small_data, small_study
from tests.panels import study_with_facts


def chart(study, expert, attribute):
    """An expert's curve as Plotly's own checks pass it, and its table for screen readers."""
    found = feedback(study, expert, attribute)
    traces, layout, table = curve_figure(found.now, found.before, found.ranked_scale)
    return json.loads(go.Figure(traces, layout).to_json()), table


@pytest.mark.parametrize("seed", range(2))
def test_the_curves_are_those_before_and_after_the_answer(seed):
    study, rng = study_with_facts(seed).with_elicitation(questions=2), np.random.default_rng(seed)
    while question := next_question(study, "E1"):
        before = utility(study, "E1", question.attribute)
        study = study.with_answer("E1", question, str(rng.choice(["sure", "gamble", "same"])))
        found, now = feedback(study, "E1", study.attribute_names[0]), utility(study, "E1", question.attribute)
        assert found.ranked_scale.attribute.name == question.attribute
        for shown, solved in ((found.before, before), (found.now, now)):
            assert np.array([*vars(shown).values()]) == pytest.approx(np.array([*vars(solved).values()]))
        assert found.line.endswith(f" {100 * now.upper[question.sure]:.0f}.")
    assert study.expert("E1").answers


def test_an_answer_is_read_back_in_the_numbers_of_the_chart():
    # A concave curve has u(2) from 2/3 to 1, and taking the sure option against 83% leaves the top part.
    line = feedback(small_study(), "Logistics", "Cost").line
    assert line == "By your answers, North scores 83 to 100."
    figure, table = chart(small_study(), "Logistics", "Cost")
    band, earlier, worst = figure["data"]
    assert worst["y"] == [0, 41.5, 83, 100]
    assert (band["x"], band["y"]) == ([0, 1, 2, 3, 3, 2, 1, 0], [0, 100, 100, 100, 100, 83, 41.5, 0])
    assert earlier["y"][4:] == [100, 66.7, 33.3, 0]
    assert worst["hovertext"][2] == "North<br>Most cautious (worst case): 83<br>Still possible: 83 to 100"
    assert table.cells == [
        ["River", "100", "100"],
        ["North", "83", "83 to 100"],
        ["Metro", "41.5", "41.5 to 100"],
    ]


@pytest.mark.parametrize(
    ("kind", "choice", "line"),
    [
        ({}, "skip", "You skipped the last question, so nothing changed."),
        ({"check": True}, "sure", "Your last answer is saved."),
        ({"soft": True}, "gamble", "Your last answer is saved."),  # no concave curve takes this gamble
    ],
)
def test_an_answer_that_is_not_in_the_curve_is_given_no_score(kind, choice, line):
    study = small_study().with_answer("Finance", Question("Cost", 0, 2, 3, 0.4, **kind), choice)
    found = feedback(study, "Finance", "Speed")
    assert (found.line, found.before) == (line, None)


def test_a_measured_curve_has_values_on_its_axis():
    axis = chart(laptop_study(), "Me", "Price")[0]["layout"]["xaxis"]
    # It runs from the useless €2,150 to €950, in four steps of €300.
    ticks = {"€950": 4, "€1,150": 10 / 3, "€1,240": 91 / 30, "€1,850": 1, "€2,150": 0}
    assert dict(zip(axis["ticktext"], axis["tickvals"], strict=True)) == pytest.approx(ticks)


def test_names_stay_text_in_the_chart():
    study = Study.from_dict(json.loads(json.dumps(small_data()).replace("North", "<a>%{y}")))
    figure, _ = chart(study, "Logistics", "Speed")
    assert figure["layout"]["xaxis"]["ticktext"][1] == "&lt;a&gt;%&#123;y}"
    assert figure["data"][2]["hovertext"][2].startswith("&lt;a&gt;%&#123;y}<br>")


def test_the_chart_has_local_numbers():
    with use_language("es"):
        figure, table = chart(small_study(), "Logistics", "Speed")
    assert table.cells[2][1] == "41,5"
    assert "." not in figure["data"][2]["hovertext"][1]
