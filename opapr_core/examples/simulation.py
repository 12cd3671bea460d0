"""Simulated experts with known true curves and importance, for the demo, the tests and the benchmarks."""

from collections.abc import Callable, Mapping

import numpy as np

from opapr_core.elicitation.constraints import basis
from opapr_core.study import Choice, Question, Study
from opapr_core.study.fields import Floats
from opapr_core.study.ranked_scale import Scale
from opapr_core.study.tradeoffs import TradeOff, TradeOffChoice

Truth = Mapping[str, Mapping[str, Floats]]
"""Expert → attribute → the true u(0..R)."""


def cara_curve(risk_aversion: float, size: int) -> Floats:
    curve: Floats = np.expm1(-risk_aversion * np.arange(size + 1) / size) / np.expm1(-risk_aversion)
    return curve


def concave_curve(rng: np.random.Generator, size: int) -> Floats:
    """In equal parts: CARA, a power, or a Dirichlet(0.5) mixture of the basis curves."""
    family = rng.integers(3)
    if family == 0:
        return cara_curve(rng.uniform(0.5, 6), size)
    if family == 1:
        return np.power(np.arange(size + 1) / size, rng.uniform(0.3, 0.9))
    return basis(Scale.even(size)) @ rng.dirichlet(np.full(size, 0.5))


def rising_curve(rng: np.random.Generator, size: int) -> Floats:
    """Sorted uniform draws: rising, and almost never concave."""
    return np.concatenate([[0.0], np.sort(rng.random(size - 1)), [1.0]])


def true_choice(curve: Floats, question: Question) -> Choice:
    gamble = (1 - question.p) * curve[question.low] + question.p * curve[question.high]
    return "sure" if curve[question.sure] >= gamble else "gamble"


def true_gains(curves: Mapping[str, Floats], importance: Mapping[str, float], question: TradeOff) -> list[float]:
    """What each of a trade-off's two swings is worth to an expert with these curves and this importance."""
    return [
        importance[swing.attribute] * float(curves[swing.attribute][swing.high] - curves[swing.attribute][swing.low])
        for swing in question.swings
    ]


def true_answer(
    curves: Mapping[str, Floats], importance: Mapping[str, float], question: Question | TradeOff
) -> Choice | TradeOffChoice:
    """The answer to a question of either kind, from an expert who never slips. Both mappings go by attribute."""
    if isinstance(question, Question):
        return true_choice(curves[question.attribute], question)
    first, second = true_gains(curves, importance, question)
    return "first" if first >= second else "second"


def true_importance(study: Study, expert: str, rng: np.random.Generator) -> dict[str, float]:
    """A made-up importance for each attribute that the expert ranked: random shares, in the order of their ranks."""
    names = study.ranked_attributes(expert)
    return dict(zip(names, np.sort(rng.dirichlet(np.full(len(names), 2.0)))[::-1].tolist(), strict=True))


def true_curves(
    study: Study, rng: np.random.Generator, draw: Callable[[np.random.Generator, int], Floats] = concave_curve
) -> Truth:
    return {expert: {name: draw(rng, study.size) for name in study.attribute_names} for expert in study.expert_names}


def ranks_by(names: list[str], scores: Floats) -> dict[str, int]:
    """Rank 1 goes to the lowest score."""
    return dict(zip(names, (scores.argsort().argsort() + 1).tolist(), strict=True))


def random_study(rng: np.random.Generator, experts: int, attributes: int, alternatives: int) -> Study:
    """Experts rank alternatives by q_jk + 0.6 g_k + 0.7 e_ijk and attributes by j + 1.5 e_ij, all standard normal."""
    criteria, options = [f"C{j + 1}" for j in range(attributes)], [f"A{k + 1}" for k in range(alternatives)]
    quality = rng.normal(size=(attributes, alternatives)) + 0.6 * rng.normal(size=alternatives)
    panel = [
        {
            "name": f"E{i + 1}",
            "rank": i + 1,
            "attribute_ranks": ranks_by(criteria, np.arange(attributes) + 1.5 * rng.normal(size=attributes)),
            "alternative_ranks": {
                name: ranks_by(options, -(row + 0.7 * rng.normal(size=alternatives)))
                for name, row in zip(criteria, quality, strict=True)
            },
        }
        for i in range(experts)
    ]
    lists = {"attributes": [{"name": n} for n in criteria], "alternatives": [{"name": n} for n in options]}
    return Study.from_dict({"format": 1, "title": "Simulated study", **lists, "experts": panel})
