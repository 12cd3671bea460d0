"""How far the panel agrees: Kendall's W and the confidence levels of Mahmoudi and Javed (2022)."""

from dataclasses import dataclass

import numpy as np

from opapr_core.study import Study, StudyError
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of
from opapr_core.weights.result import Result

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

    def __str__(self) -> str:
        subject = f"{self.item} on {self.attribute}" if self.attribute else f"The importance of {self.item}"
        return f"{subject}: {self.high[0]} gives it place {self.high[1]:g}, and {self.low[0]} place {self.low[1]:g}."


@dataclass(frozen=True)
class Agreement:
    """`alternatives` is by attribute. `overall` is the global confidence level, or None where it is undefined."""

    attributes: Concordance
    alternatives: dict[str, Concordance]
    overall: float | None
    disputes: tuple[Dispute, ...]

    @property
    def finding(self) -> str:
        if self.attributes.experts < 2:
            return "Agreement needs the rankings of at least two experts."
        if self.overall is None:
            return "The overall confidence level is undefined, because that of one of the lists is."
        return f"The confidence that the panel agrees is {self.overall:.3f}, which {grade(self.overall)}."


def grade(confidence: float) -> str:
    reached = next((threshold for threshold in THRESHOLDS if confidence >= threshold), None)
    return f"passes the {reached:.2f} threshold" if reached else "is below the usual 0.90"


def midranks(scores: Floats) -> Floats:
    """Each row's places, highest score first, where equals take the mean of theirs."""
    better = (scores[:, None, :] > scores[:, :, None]).sum(axis=2)
    places: Floats = better + ((scores[:, None, :] == scores[:, :, None]).sum(axis=2) + 1) / 2
    return places


def concordance(places: Floats) -> Concordance:
    """For midranks of shape (experts, items)."""
    from scipy.special import fdtr

    m, n = places.shape
    if m < 2:
        return Concordance(m, note="needs at least two experts")
    centred = places - (n + 1) / 2
    if not centred.any():
        return Concordance(m, note="needs at least two items" if n < 2 else "every expert ties all the items")
    w = min(float((centred.sum(axis=0) ** 2).sum() / (m * (centred**2).sum())), 1.0)  # W, corrected for ties
    if (v := n - 1 - 2 / m) <= 0:
        return Concordance(m, w, note="two experts and two items are too few for a confidence level")
    return Concordance(m, w, 1.0 if w == 1 else float(fdtr(v, (m - 1) * v, w * (m - 1) / (1 - w))))


def _disputes(places: Floats, experts: list[str], items: tuple[str, ...], attribute: str | None) -> list[Dispute]:
    if len(experts) < 2:
        return []
    spreads = (places.std(axis=0) / len(items)).round(12)
    return [
        Dispute(
            items[k],
            attribute,
            (experts[places[:, k].argmin()], float(places[:, k].min())),
            (experts[places[:, k].argmax()], float(places[:, k].max())),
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
        rows = np.flatnonzero(panel.ranked[:, j])
        places = midranks(panel.levels[rows, j].astype(float))
        by_attribute[name] = concordance(places)
        among_alternatives += _disputes(places, [panel.names[i] for i in rows], study.alternative_names, name)
    return attributes, by_attribute, (*disputes, *sorted(among_alternatives, key=lambda d: -d.spread)[:3])


def agreement(result: Result) -> Agreement:
    """The panel's agreement. The overall level weighs each attribute's by its weight in the result."""
    if not isinstance(result, Result):
        raise StudyError("agreement takes a result: call agreement(solve(study)).")
    attributes, alternatives, disputes = result.study.derived("agreement", lambda: _lists(result.study))
    weighed = [
        (weight, found.confidence)
        for weight, found in zip(result.weights.sum(axis=(0, 2)), alternatives.values(), strict=True)
        if weight > 0
    ]
    overall = None
    if attributes.confidence is not None and all(level is not None for _, level in weighed):
        overall = attributes.confidence * float(sum(weight * (level or 0) for weight, level in weighed))
    return Agreement(attributes, alternatives, overall, disputes)
