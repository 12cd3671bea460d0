"""How far the panel agrees: Kendall's W and the confidence levels of Mahmoudi and Javed (2022)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from opapr_core.display import Displayed
from opapr_core.study import Study, StudyError
from opapr_core.study.fields import Floats, Ints
from opapr_core.study.grouped_panel import GroupedPanel
from opapr_core.study.panel import panel_of
from opapr_core.weights.result import Result
from opapr_core.words.language import isolated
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
    group: str | None = None
    """The group within which the places are."""

    def __str__(self) -> str:
        item, high, low = isolated(self.item), isolated(self.high[0]), isolated(self.low[0])
        subject = f"{item} on {isolated(self.attribute)}" if self.attribute else f"The importance of {item}"
        subject = item if self.alone else subject
        subject += f", within {isolated(self.group)}" if self.group else ""
        return f"{subject}: {high} gives it place {self.high[1]:g}, and {low} place {self.low[1]:g}."


@dataclass(frozen=True)
class Agreement(Displayed):
    """`alternatives` is by judged attribute. `overall` is the global confidence level, or None where it is undefined.

    `measured` names the attributes that are left out, because nobody ranks the alternatives on them. A list in groups
    is never ranked whole, so it has `groups` and `within_groups` in place of its own figures, and `overall` is None.
    """

    attributes: Concordance
    alternatives: dict[str, Concordance]
    overall: float | None
    disputes: tuple[Dispute, ...]
    measured: tuple[str, ...] = ()
    groups: Concordance | None = None
    within_groups: dict[str, Concordance] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Agreement: {self.finding}>"

    @property
    def finding(self) -> str:
        if self.attributes.experts < 2:
            return "Agreement needs the rankings of at least two experts."
        if self.groups:
            return self._finding_for(self.groups)
        if self.overall is None:
            return f"The overall confidence level is undefined: {self._why_undefined}."
        text = f"The confidence that the panel agrees is {_level(self.overall)}, which {grade(self.overall)}."
        if self.measured:
            text += f" It leaves out what is measured: {listed(self.measured)}."
        return text

    def _finding_for(self, groups: Concordance) -> str:
        if groups.confidence is None:
            text = f"The confidence level for the order of the groups is undefined: {groups.note}."
        else:
            level, verdict = _level(groups.confidence), grade(groups.confidence)
            text = f"The confidence that the panel agrees on the order of the groups is {level}, which {verdict}."
        levels = {name: one.confidence for name, one in self.within_groups.items() if one.confidence is not None}
        if weak := [name for name, confidence in levels.items() if confidence < THRESHOLDS[-1]]:
            text += f" Within {listed(weak)} it is below {THRESHOLDS[-1]:.2f}."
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
        return f"for the alternatives on {isolated(name)}, {one.note}"


def _level(confidence: float) -> str:
    return "above 0.999" if confidence > 0.9994 else f"{confidence:.3f}"


def grade(confidence: float) -> str:
    reached = next((threshold for threshold in THRESHOLDS if confidence >= threshold), None)
    return f"passes the {reached:.2f} threshold" if reached else "is below the usual 0.90"


def midranks(scores: Floats) -> Floats:
    """Return each row's places, highest score first, where equals take the mean of theirs."""
    better = (scores[:, None, :] > scores[:, :, None]).sum(axis=2)
    places: Floats = better + ((scores[:, None, :] == scores[:, :, None]).sum(axis=2) + 1) / 2
    return places


def _places(levels: Ints, unknown: NDArray[np.bool_]) -> Floats:
    """Return midranks, with an unknown alternative in the middle, where it counts neither for agreement nor against."""
    among_known = midranks(np.where(unknown, -1.0, levels))
    places: Floats = np.where(unknown, (levels.shape[1] + 1) / 2, among_known + unknown.sum(axis=1, keepdims=True) / 2)
    return places


def concordance(places: Floats) -> Concordance:
    """Compute W and its confidence level from midranks of shape (experts, items)."""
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


def _disputes(
    places: Floats, experts: list[str], items: tuple[str, ...], attribute: str | None, ruled_out: Iterable[str] = ()
) -> list[Dispute]:
    """Find the two items that the experts differ on most. A place is NaN where the expert could not judge the item."""
    if len(experts) < 2:
        return []
    spreads = (np.ma.masked_invalid(places).std(axis=0).filled(0) / len(items)).round(12)
    spreads[np.isin(items, list(ruled_out))] = 0

    def view_of(i: np.intp, k: int) -> tuple[str, float]:
        """Name an expert, with the place that they give the item. Equals share the best of their places."""
        return experts[i], float(1 + (places[i] < places[i, k]).sum())

    found = []
    for k in np.argsort(-spreads, kind="stable")[:2]:
        if spreads[k] > 0:
            high, low = view_of(np.nanargmin(places[:, k]), k), view_of(np.nanargmax(places[:, k]), k)
            found.append(Dispute(items[k], attribute, high, low, float(spreads[k])))
    return [dispute for dispute in found if dispute.high[1] < dispute.low[1]]


def _places_of_ranks(ranks: Floats) -> Floats:
    """Return midranks, in which whatever is skipped ties last."""
    return midranks(np.where(np.isnan(ranks), -np.inf, -ranks))


def _of_lists(study: Study) -> Agreement:
    """Compute all but the overall level, which needs the attributes' weights."""
    panel, names = panel_of(study), study.attribute_names
    places = _places_of_ranks(panel.attribute_ranks)
    attributes, disputes = concordance(places), _disputes(places, list(panel.names), names, None)
    by_attribute, among_alternatives = {}, []
    for j, name in enumerate(names):
        if name not in study.measured_names:
            rows = np.flatnonzero(panel.ranked[:, j])
            places = _places(panel.levels[rows, j], panel.unknown[rows, j])
            by_attribute[name] = concordance(places)
            voiced = np.where(panel.unknown[rows, j], np.nan, places)
            found = _disputes(voiced, [panel.names[i] for i in rows], study.alternative_names, name, study.ruled_out)
            among_alternatives += [replace(dispute, alone=study.is_one_list) for dispute in found]
    disputes += _widest(among_alternatives)
    whole = Agreement(attributes, by_attribute, None, tuple(disputes), study.measured_names)
    return _with_groups(whole, study, panel.grouped) if panel.grouped else whole


def _widest(disputes: list[Dispute]) -> list[Dispute]:
    return sorted(disputes, key=lambda dispute: -dispute.spread)[:3]


def _with_groups(whole: Agreement, study: Study, grouped: GroupedPanel) -> Agreement:
    """Return the agreement with a list in groups taken as it was ranked: the groups, and then each one's members."""
    experts, ruled_out = panel_of(study).names, study.ruled_out if study.is_one_list else {}
    places = _places_of_ranks(grouped.group_ranks)
    groups, disputes = concordance(places), _disputes(places, list(experts), grouped.names, None, ruled_out)
    within, among_members = {}, []
    for g, (group, members) in enumerate(study.groups.items()):
        if len(members) > 1:
            rows = np.flatnonzero(~np.isnan(grouped.group_ranks[:, g]))
            cells = np.ix_(rows, grouped.columns(g))
            levels = np.nan_to_num(len(members) + 1 - grouped.member_ranks[cells]).astype(np.int64)
            places = _places(levels, grouped.unknown[cells])
            within[group] = concordance(places)
            voiced = np.where(grouped.unknown[cells], np.nan, places)
            found = _disputes(voiced, [experts[i] for i in rows], members, None, ruled_out)
            among_members += [replace(dispute, group=group, alone=study.is_one_list) for dispute in found]
    in_groups = Concordance(len(experts), note="it was ranked in groups")
    on_alternatives = [] if study.is_one_list else [dispute for dispute in whole.disputes if dispute.attribute]
    return replace(
        whole,
        attributes=in_groups,
        alternatives=dict.fromkeys(whole.alternatives, in_groups) if study.is_one_list else whole.alternatives,
        disputes=(*disputes, *_widest(among_members), *on_alternatives),
        groups=groups,
        within_groups=within,
    )


def _weighted_mean(lists: list[tuple[float, float | None]]) -> float | None:
    if any(level is None for _, level in lists):
        return None
    return sum(weight * (level or 0) for weight, level in lists) / sum(weight for weight, _ in lists)


def agreement(result: Result) -> Agreement:
    """Measure how far the panel agrees. The overall level weighs each attribute's by its weight in the result.

    Args:
        result: from `solve`.

    Returns:
        Kendall's W and its confidence level for each list, the overall level, and the widest disputes.

    Raises:
        StudyError: `result` is not a result.
    """
    if not isinstance(result, Result):
        raise StudyError("agreement takes a result: call agreement(solve(study)).")
    study = result.study
    found = study.derived("agreement", lambda: _of_lists(study))
    if found.groups:
        return found
    weights = dict(zip(study.attribute_names, result.weights.sum(axis=(0, 2)).tolist(), strict=True))
    lists = [(weights[name], one.confidence) for name, one in found.alternatives.items() if weights[name] > 0]
    levels = [] if len(study.attributes) == 1 else [found.attributes.confidence]
    if lists:
        levels.append(_weighted_mean(lists))
    return replace(found, overall=None if not levels or None in levels else math.prod(level or 0 for level in levels))
