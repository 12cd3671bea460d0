"""The value on a measured attribute at which a rival would draw level with the leader.

It is read from a recommendation's mean parts, so it samples nothing.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from opapr_core.bayes.recommendation import Recommendation, recommend
from opapr_core.study import NotApplicableError, Study
from opapr_core.study.attribute import Attribute
from opapr_core.study.fields import Floats, FrozenDict
from opapr_core.study.panel import panel_of, with_means
from opapr_core.study.validation.schema import quoted

_STEPS = 24
"""So many values are tried, and the lead is taken as straight between them."""


class BreakEven(NamedTuple):
    """The value at which an alternative would draw level. It `is_beyond_seen` if it beats all that experts saw."""

    alternative: str
    attribute: str
    value: float
    is_beyond_seen: bool


def _values_to_try(attribute: Attribute, rival: str) -> Floats:
    """Go from the rival's value to one range beyond the best. Values that are all positive, or percentages, stay so."""
    least, most = min(attribute.values.values()), max(attribute.values.values())
    end = attribute.best + attribute.sign * (most - least)
    end = np.clip(end, 0 if least >= 0 else -np.inf, 100 if attribute.unit == "%" and most <= 100 else np.inf)
    return np.linspace(attribute.values.get(rival, attribute.effective_useless), end, _STEPS)


def _read(marks: Floats, curves: Floats, at: Floats) -> Floats:
    """Read curves, a row each, by straight lines between their marks. They go on beyond the last."""
    upper = marks.searchsorted(at).clip(1, len(marks) - 1)
    along = (at - marks[upper - 1]) / (marks[upper] - marks[upper - 1])
    heights: Floats = curves[:, upper - 1] * (1 - along) + curves[:, upper] * along
    return heights


def _leads(recommendation: Recommendation, rival: str, attribute: Attribute, tried: Floats) -> Floats:
    """Estimate the leader's lead over the rival at each of the values that are tried."""
    study, parts = recommendation.study, recommendation.parts
    j, names = study.attribute_names.index(attribute.name), study.alternative_names
    k, leader = names.index(rival), names.index(recommendation.leader)
    values = np.tile([attribute.values.get(name, np.nan) for name in names], (len(tried), 1))
    nothing, span = attribute.effective_useless, attribute.best - attribute.effective_useless
    marks, holders = np.unique(np.append(0, np.nan_to_num((values[0] - nothing) / span).clip(0)), return_index=True)
    curves = np.insert(parts[:, j], 0, 0, axis=1)[:, holders]

    values[:, k] = tried
    edited = [replace(attribute, values=FrozenDict({**attribute.values, rival: value})) for value in tried.tolist()]
    new_nothing, new_best = np.array([[one.effective_useless, one.best] for one in edited]).T[:, :, None]
    on_list = _read(marks, curves, np.nan_to_num((values - new_nothing) / (new_best - new_nothing)).clip(0))
    on_list = with_means(on_list, np.isnan(values))

    weights = (parts.sum(axis=1) - parts[:, j])[:, None] + on_list
    leads: Floats = panel_of(study).shares @ ((weights[..., leader] - weights[..., k]) / weights.sum(axis=2))
    return leads


def _break_even(recommendation: Recommendation, rival: str, attribute: Attribute) -> BreakEven | None:
    if rival in recommendation.tied or rival in recommendation.ruled_out or len(set(attribute.values.values())) < 2:
        return None
    tried = _values_to_try(attribute, rival)
    leads = _leads(recommendation, rival, attribute, tried)
    first = int((leads <= 0).argmax())
    if not first:
        return None
    value = float(np.interp(0, leads[[first, first - 1]], tried[[first, first - 1]]))
    return BreakEven(rival, attribute.name, value, attribute.sign * (value - attribute.best) > 0)


def break_evens(recommendation: Recommendation, rivals: Iterable[str]) -> list[BreakEven]:
    """Find each rival's break-even value on every measured attribute on which it has one."""
    measured = [attribute for attribute in recommendation.study.attributes if attribute.measured]
    return [one for rival in rivals for attribute in measured if (one := _break_even(recommendation, rival, attribute))]


def break_even(study: Study, alternative: str, attribute: str) -> float | None:
    """Estimate the value at which an alternative would draw level with the recommendation's leader, all else equal.

    Args:
        study: the study as it stands.
        alternative: the rival's name.
        attribute: the name of a measured attribute.

    Returns:
        The value, or None if none within one range of the values beyond the best would do. The leader has none, nor
        has an alternative that ties with it or is ruled out.

    Raises:
        StudyError: a name is not the study's.
        NotApplicableError: the attribute is not measured, or the study has no recommendation.
    """
    rival, measure = study.alternative(alternative).name, study.attribute(attribute)
    if not measure.measured:
        raise NotApplicableError(f"{quoted(attribute)} is judged by the experts, so it has no break-even value.")
    point = _break_even(recommend(study), rival, measure)
    return point.value if point else None
