"""Sentences that explain the paper's weights."""

import math
from collections.abc import Sequence

import numpy as np

from opapr_core.report import choices
from opapr_core.report.breakdown import SLIGHT, Breakdown
from opapr_core.report.tipping import TippingPoint, tipping_points
from opapr_core.study.fields import Floats
from opapr_core.weights.methods import as_exact
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve
from opapr_core.words.phrases import listed


def _percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.02 else f"{100 * share:.2g}%"


def _heaviest(names: Sequence[str], weights: Floats, noun: str) -> str:
    heaviest = [names[j] for j in np.flatnonzero(weights > weights.max() - SLIGHT).tolist()]
    if len(heaviest) == len(names):
        return f"Every {noun} carries the same weight."
    if len(heaviest) > 1:
        return f"{listed(heaviest)} count most, with {_percent(weights.max())} of the weight each."
    return f"{heaviest[0]} counts most, with {_percent(weights.max())} of the weight."


def what_matters(result: Result) -> str:
    """Which attribute carries the most weight."""
    return _heaviest(result.study.attribute_names, result.weights.sum(axis=(0, 2)), "attribute")


def who_counts(result: Result) -> str:
    """Which expert carries the most weight."""
    return _heaviest(result.panel, result.weights.sum(axis=(1, 2)), "expert")


def z_sentence(result: Result) -> str:
    """The optimum of stage two, for a method that has one."""
    low, high = (f"{value:#.3g}" for value in (result.z.min(), result.z.max()))
    return f"Here z is {low}." if low == high else f"Here the experts' z runs from {low} to {high}."


def at_the_floor(result: Result) -> str | None:
    """A caution if the set has pushed every expert's rank for every attribute to the floor."""
    study = result.study
    if not result.method.at_floor(study) or np.nanmax(result.worst_ranks.to_numpy()) > study.model.floor + 1e-12:
        return None
    return (
        "Every attribute's rank has reached the floor, so the order of the attributes no longer counts, and a larger "
        "set changes nothing."
    )


def tipping_point(result: Result) -> TippingPoint | None:
    """The least rise in one attribute's share that ends a sole leader's lead. None if it is best on every one."""
    rises = [point for point in tipping_points(Breakdown.of(result)) if point.factor > 1]
    return min(rises, key=lambda point: point.needed - point.now, default=None)


def tipping_sentence(result: Result) -> str | None:
    """The tipping point in words. None where there is no sole leader, or only one attribute."""
    if len(result.leaders) > 1 or len(result.study.attributes) == 1:
        return None
    point = tipping_point(result)
    if point is None:
        return f"No attribute that counts favours another alternative over {result.leaders[0]}."
    enough = math.floor(100 * point.needed) + 1  # rounded up, so that the sentence is true
    if enough > 99 or f"{enough}%" == f"{point.now:.0%}":
        shift = "had nearly all the weight" if enough > 99 else "counted very slightly more"
    else:
        shift = f"had {enough}% of the weight, not {point.now:.0%}"
    return f"{point.rival} would pass {result.leaders[0]} if {point.attribute} {shift}."


def each_alone(result: Result) -> Breakdown:
    """The weights that each expert would give with no set, which would pool the panel's ranks for the attributes.

    The leader, and each expert's share, stay those of `result`.
    """
    if not result.method.is_robust:
        return Breakdown.of(result)
    alone = solve(as_exact(result.study).with_model(set="none", floor=1))
    return Breakdown(result.study, alone.weights, int(result.order[0]), alone.method.tie)


def support(result: Result) -> str:
    """Which experts put the leader first on their own."""
    return choices.support(each_alone(result))
