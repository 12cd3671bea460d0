"""How far the panel agrees: Kendall's W and the confidence levels of Mahmoudi and Javed (2022)."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from opapr_core.study import Study, StudyError
from opapr_core.study.fields import Floats, Ints
from opapr_core.study.panel import panel_of
from opapr_core.weights.result import Result
from opapr_core.words.phrases import listed

THRESHOLDS = (0.99, 0.95, 0.90)


@dataclass(frozen=True)
class Concordance:
    """Agreement on one list. `w` and `confidence` are None where undefined, and `note` says why."""

    experts: int
    w: float | None = None
    confidence: float | None = None
    note: str = ""


@dataclass(frozen=True)
class Dispute:
    """An item that two experts place far apart. `attribute` is None if the item is itself an attribute."""

    item: str
    attribute: str | None
    high: tuple[str, float]
    low: tuple[str, float]
    spread: float
    alone: bool = False
    """The study is of one list, whose attribute goes unnamed."""

    def __str__(self) -> str:
        subject = f"{self.item} on {self.attribute}" if self.attribute else f"The importance of {self.item}"
        subject = self.item if self.alone else subject
        return f"{subject}: {self.high[0]} gives it place {self.high[1]:g}, and {self.low[0]} place {self.low[1]:g}."


@dataclass(frozen=True)
class Agreement:
    """`alternatives` is by judged attribute. `overall` is the global confidence level, or None where it is undefined.

    `measured` names the attributes that are left out, because nobody ranks the alternatives on them.
    """

    attributes: Concordance
    alternatives: dict[str, Concordance]
    overall: float | None
    disputes: tuple[Dispute, ...]
    measured: tuple[str, ...] = ()

    @property
    def finding(self) -> str:
        if self.attributes.experts < 2:
            return "Agreement needs the rankings of at least two experts."
        if self.overall is None:
            return f"The overall confidence level is undefined: {self._why_undefined}."
        level = "above 0.999" if self.overall > 0.9994 else f"{self.overall:.3f}"
        text = f"The confidence that the panel agrees is {level}, which {grade(self.overall)}."
        if self.measured:
            text += f" It leaves out the order of the alternatives on {listed(self.measured)}, which is measured."
        return text

    @property
    def has_one_attribute(self) -> bool:
        """Then nobody ranks attributes, and the overall level is that of the only list."""
        return len(self.alternatives) + len(self.measured) == 1

    @property
    def _why_undefined(self) -> str:
        if self.has_one_attribute:
            return next((one.note for one in self.alternatives.values()), "the experts rank nothing")
        if self.attributes.confidence is None:
            return f"for the order of the attributes, {self.attributes.note}"
        name, one = next(
            (name, one) for name, one in self.alternatives.items() if one.confidence is None and one.experts
        )
        return f"for the alternatives on {name}, {one.note}"


def grade(confidence: float) -> str:
    reached = next((threshold for threshold in THRESHOLDS if confidence >= threshold), None)
    return f"passes the {reached:.2f} threshold" if reached else "is below the usual 0.90"


def midranks(scores: Floats) -> Floats:
    """Each row's places, highest score first, where equals take the mean of theirs."""
    better = (scores[:, None, :] > scores[:, :, None]).sum(axis=2)
    places: Floats = better + ((scores[:, None, :] == scores[:, :, None]).sum(axis=2) + 1) / 2
    return places


def _places(levels: Ints, unknown: NDArray[np.bool_]) -> Floats:
    """Midranks, with an unknown alternative in the very middle, so that it counts neither for agreement nor against."""
    among_known = midranks(np.where(unknown, -1.0, levels))
    places: Floats = np.where(unknown, (levels.shape[1] + 1) / 2, among_known + unknown.sum(axis=1, keepdims=True) / 2)
    return places


def concordance(places: Floats) -> Concordance:
    """For midranks of shape (experts, items)."""
    from scipy.special import fdtr

    m, n = places.shape
    if m < 2:
        return Concordance(m, note="it needs at least two experts")
    centred = places - (n + 1) / 2
    if not centred.any():
        return Concordance(m, note="it needs at least two items" if n < 2 else "every expert ties all the items")
    w = min(float((centred.sum(axis=0) ** 2).sum() / (m * (centred**2).sum())), 1.0)  # W, corrected for ties
    if (v := n - 1 - 2 / m) <= 0:
        return Concordance(m, w, note="two experts and two items are too few for a confidence level")
    return Concordance(m, w, 1.0 if w == 1 else float(fdtr(v, (m - 1) * v, w * (m - 1) / (1 - w))))


def _disputes(places: Floats, experts: list[str], items: tuple[str, ...], attribute: str | None) -> list[Dispute]:
    """A place is NaN where the expert could not judge the item."""
    if len(experts) < 2:
        return []
    spreads = (np.ma.masked_invalid(places).std(axis=0).filled(0) / len(items)).round(12)
    return [
        Dispute(
            items[k],
            attribute,
            (experts[np.nanargmin(places[:, k])], float(np.nanmin(places[:, k]))),
            (experts[np.nanargmax(places[:, k])], float(np.nanmax(places[:, k]))),
            float(spreads[k]),
        )
        for k in np.argsort(-spreads, kind="stable")[:2]
        if spreads[k] > 0
    ]


def _lists(study: Study) -> tuple[Concordance, dict[str, Concordance], tuple[Dispute, ...]]:
    panel, names = panel_of(study), study.attribute_names
    places = midranks(np.where(panel.ranked, -panel.attribute_ranks, -np.inf))  # skipped attributes tie last
    attributes, disputes = concordance(places), _disputes(places, list(panel.names), names, None)
    by_attribute, among_alternatives = {}, []
    for j, name in enumerate(names):
        if name not in study.measured_names:
            rows = np.flatnonzero(panel.ranked[:, j])
            places = _places(panel.levels[rows, j], panel.unknown[rows, j])
            by_attribute[name] = concordance(places)
            voiced = np.where(panel.unknown[rows, j], np.nan, places)
            found = _disputes(voiced, [panel.names[i] for i in rows], study.alternative_names, name)
            among_alternatives += [replace(dispute, alone=study.is_one_list) for dispute in found]
    return attributes, by_attribute, (*disputes, *sorted(among_alternatives, key=lambda d: -d.spread)[:3])


def _weighted_mean(lists: list[tuple[float, float | None]]) -> float | None:
    if any(level is None for _, level in lists):
        return None
    return sum(weight * (level or 0) for weight, level in lists) / sum(weight for weight, _ in lists)


def agreement(result: Result) -> Agreement:
    """The panel's agreement. The overall level weighs each attribute's by its weight in the result."""
    if not isinstance(result, Result):
        raise StudyError("agreement takes a result: call agreement(solve(study)).")
    attributes, alternatives, disputes = result.study.derived("agreement", lambda: _lists(result.study))
    study = result.study
    weights = dict(zip(study.attribute_names, result.weights.sum(axis=(0, 2)).tolist(), strict=True))
    lists = [(weights[name], found.confidence) for name, found in alternatives.items() if weights[name] > 0]
    levels = [] if len(study.attributes) == 1 else [attributes.confidence]
    if lists:
        levels.append(_weighted_mean(lists))
    overall = None if not levels or None in levels else math.prod(level or 0 for level in levels)
    return Agreement(attributes, alternatives, overall, disputes, study.measured_names)
