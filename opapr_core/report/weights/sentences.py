"""Sentences that explain the worst-case weights."""

import math
from collections.abc import Sequence

import numpy as np

from opapr_core.report import choices
from opapr_core.report.breakdown import SLIGHT, Breakdown
from opapr_core.report.tipping import TippingPoint, tipping_points
from opapr_core.study import Study
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of
from opapr_core.weights.methods import as_exact, method_of
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed


def _percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.02 else f"{100 * share:.2g}%"


def _heaviest(names: Sequence[str], weights: Floats, noun: str) -> str:
    heaviest = [names[j] for j in np.flatnonzero(weights > weights.max() - SLIGHT).tolist()]
    if len(heaviest) == len(names):
        return f"Every {noun} carries the same weight."
    if len(heaviest) > 1:
        return f"{listed(heaviest)} count most, with {_percent(weights.max())} of the weight each."
    return f"{isolated(heaviest[0])} counts most, with {_percent(weights.max())} of the weight."


def what_matters(result: Result) -> str:
    """Say which attribute carries the most weight."""
    return _heaviest(result.study.attribute_names, result.weights.sum(axis=(0, 2)), "attribute")


def who_counts(result: Result) -> str:
    """Say which expert carries the most weight."""
    return _heaviest(result.panel, result.weights.sum(axis=(1, 2)), "expert")


def z_sentence(result: Result) -> str:
    """Give the optimum of stage two, for a method that has one."""
    low, high = (f"{value:#.3g}" for value in (result.z.min(), result.z.max()))
    return f"Here z is {low}." if low == high else f"Here the experts' z runs from {low} to {high}."


def at_the_floor(result: Result) -> str | None:
    """Give a caution if the set has pushed every expert's rank for every attribute to the floor."""
    study = result.study
    if not result.method.at_floor(study) or np.nanmax(result.worst_ranks.to_numpy()) > study.model.floor + 1e-12:
        return None
    return (
        "Every attribute's rank has reached the floor, so the order of the attributes no longer counts, and a larger "
        "set changes nothing."
    )


def has_answers(study: Study) -> bool:
    """Return True if any curve has a lottery answer or a statement."""
    return any(expert.responses(name) for expert in panel_of(study).experts for name in study.attribute_names)


def curves_moved(result: Result) -> str:
    """Say how many worst-case curves the answers bent away from a straight line. Say nothing before any answer."""
    study = result.study
    if not result.method.is_worst_case or not study.derived("has answers", lambda: has_answers(study)):
        return ""
    straight = np.array([study.scale(name).marks for name in study.attribute_names]) / study.size
    is_moved = (np.abs(result.curves - straight) > SLIGHT).any(axis=2)[panel_of(study).ranked]
    moved, total = int(is_moved.sum()), is_moved.size
    if moved == total:
        return f"The answers moved {'the' if total == 1 else 'every'} worst-case curve away from a straight line."
    if total == 1:
        return "The answers left the worst-case curve a straight line. More lotteries may move it."
    count, rest = (f"{moved:,}", "the rest") if moved else ("none", "them")
    return (
        f"The answers moved {count} of the {total:,} worst-case curves away from a straight line. "
        f"More lotteries may move {rest}."
    )


def not_the_papers_numbers(study: Study) -> str:
    """Give a caution if the questions were asked as in the paper, but the weights use the exact form."""
    if study.elicitation.strategy != "paper" or not method_of(study.model).has_worst_ranks:
        return ""
    return (
        "The questions were asked as in the paper, but these weights use the exact form. The paper's own numbers come "
        "from its published form."
    )


def tests_not_offered(study: Study) -> str:
    """Say which tests of robustness this study cannot have, and why."""
    if len(study.contenders) == 1:
        return "Everything else is ruled out, so there is no first place to test."
    if study.has_grouped_items:
        return "Rank noise and the variants of OPA cannot use a list in groups, so they are not offered."
    if study.is_all_measured:
        return "There is no test of rank noise: every attribute is measured, so nobody ranks the alternatives."
    return ""


def tipping_point(result: Result) -> TippingPoint | None:
    """Find the least rise in one attribute's share that ends a sole leader's lead. None if it is best on all."""
    rises = [point for point in tipping_points(Breakdown.of(result)) if point.factor > 1]
    return min(rises, key=lambda point: point.needed - point.now, default=None)


def tipping_sentence(result: Result) -> str | None:
    """Word the tipping point. None where there is no sole leader, no rival, or only one attribute."""
    if len(result.leaders) > 1 or len(result.order) == 1 or len(result.study.attributes) == 1:
        return None
    point = tipping_point(result)
    if point is None:
        return f"No attribute that counts favours another alternative over {isolated(result.leaders[0])}."
    enough = math.floor(100 * point.needed) + 1  # rounded up, so that the sentence is true
    if enough > 99 or f"{enough}%" == f"{point.now:.0%}":
        shift = "had nearly all the weight" if enough > 99 else "counted very slightly more"
    else:
        shift = f"had {enough}% of the weight, not {point.now:.0%}"
    rival, leader, attribute = map(isolated, (point.rival, result.leaders[0], point.attribute))
    return f"{rival} would pass {leader} if {attribute} {shift}."


def each_alone(result: Result) -> Breakdown:
    """Compute each expert's weights with no set, since a set pools the panel's ranks of the attributes.

    The leader, and each expert's share, stay those of `result`.
    """
    if not result.method.is_robust:
        return Breakdown.of(result)
    alone = solve(as_exact(result.study).with_model(set="none", floor=1))
    return Breakdown(result.study, alone.weights, int(result.order[0]), alone.method.tie)


def support(result: Result) -> str:
    """Say which experts put the leader first on their own."""
    return choices.support(each_alone(result))
