"""The recommendation and the questions after an analyst's edit, when answers are about values that no level holds."""

import numpy as np
import pytest

from opapr_core import Study, cache, next_question, recommend
from opapr_core.bayes.weight_draws import PanelDraws
from opapr_core.examples.simulation import true_answer, true_curves, true_importance
from opapr_core.questions.checks import mismatches
from opapr_core.questions.feedback import feedback
from opapr_core.questions.sequence import answered
from opapr_core.study.descriptions import options_of
from tests.bayes.draws import column, tradeoff
from tests.cases import laptop_data

PLANS = {
    "split and checks": {"questions": 2, "checks": 2, "tradeoffs": 3},
    "adaptive": {"questions": 0, "adaptive": 6, "tradeoffs": 6},
    "focused": {"strategy": "focused", "questions": 2},
}
EDITS = {
    "a price between two others": ("Damson", {"Price": 1200}),
    "a price beyond the best": ("Aster", {"Price": 600}),
    "the best price rises": ("Cedar", {"Price": 2400}),
    "a new bid": ("Elder", {"Price": 1000, "Battery": 12}),
}


def laptops(**plan):
    return Study.from_dict(laptop_data()).with_elicitation(confidence=0.9999, **plan)


def answer(study, count):
    """Returns the study with up to `count` more answers, and those questions in words."""
    rng, asked = np.random.default_rng(1), []
    curves, importance = true_curves(study, rng)["Me"], true_importance(study, "Me", rng)
    while len(asked) < count and (question := next_question(study, "Me")):
        asked.append(frozenset(options_of(study, "Me", question)))
        study = study.with_answer("Me", question, true_answer(curves, importance, question))
    return study, asked


@pytest.mark.parametrize("edit", EDITS)
@pytest.mark.parametrize("plan", PLANS)
def test_questions_go_on_after_an_edit_and_undoing_it_restores_all(plan, edit):
    study, earlier = answer(laptops(**PLANS[plan]), 8 if plan != "focused" else 3)
    name, values = EDITS[edit]
    edited = study.with_alternative(name, values=values)
    assert recommend(edited).counted == answered(edited, "Me")[0] == len(earlier)
    assert feedback(edited, "Me", "Price").line and not mismatches(edited)
    finished, later = answer(edited, 100)
    assert set(earlier).isdisjoint(later) and finished.counted <= answered(study, "Me")[1]

    expected = recommend(study).to_dict(), next_question(study, "Me")
    if name in study.alternative_names:
        undone = edited.with_alternative(name, values={"Price": study.attribute("Price").values[name]})
    else:
        undone = edited.without_alternative(name)
    cache.clear()
    assert (recommend(undone).to_dict(), next_question(undone, "Me")) == expected


def importance_by_weighting(unasked, dear):
    """Weights the prior's draws by the answer that `dear` to €950 is worth less than 6 h to 10 h."""
    lists = PanelDraws(unasked).expert(0).lists

    def gain(j, worse, better):
        """Reads each draw of the curve by straight lines in the values, beyond its ends too."""
        attribute, one = unasked.attributes[j], lists[j]
        values = np.sort(attribute.sign * np.array([attribute.effective_useless, *attribute.values.values()]))
        slopes = np.diff(one.heights, axis=0) / np.diff(values)[:, None]
        edges = np.array([-np.inf, *values[1:-1], np.inf]).clip(attribute.sign * worse, attribute.sign * better)
        return one.importance * (np.diff(edges) @ slopes)

    g, h = gain(1, 6, 10), gain(0, dear, 950)
    weights = 0.05 + 0.9 / (1 + np.exp(-(g - h) / (g + h) / 0.15))
    return [np.average(lists[j].importance, weights=weights) for j in range(3)]


@pytest.mark.parametrize(("name", "price"), [("Aster", 1700), ("Cedar", 1200), ("Damson", 1300)])
def test_a_trade_off_on_values_that_are_gone_matches_plain_weighting(name, price):
    level, dear = (1, 1850) if name == "Damson" else (3, 1150)
    ours, expected = [], []
    for seed in range(8):
        asked = laptops(seed=seed).with_answer("Me", tradeoff("Price", level, 4, "Battery", 1, 2), "second")
        study, unasked = (one.with_alternative(name, values={"Price": price}) for one in (asked, laptops(seed=seed)))
        ours.append(column(recommend(study).importance))
        expected.append(importance_by_weighting(unasked, dear))
    assert np.mean(ours, axis=0) == pytest.approx(np.mean(expected, axis=0), abs=0.006)
    assert recommend(unasked).importance["Price"] > expected[0][0] + 0.03
