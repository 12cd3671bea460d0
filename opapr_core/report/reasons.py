"""Why the leader beats a rival, and whether its lead rests on what nobody knows."""

import numpy as np

from opapr_core.report.breakdown import Breakdown, heaviest_first
from opapr_core.study import Attribute, Study
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed

_NAMED = 3
"""How many attributes each half of the reason names."""


def difference(attribute: Attribute, leader: str, rival: str) -> str:
    """Compare the leader's value with the rival's: "€90 more". Return no text unless both are known and differ."""
    values = attribute.values
    if not attribute.measured or not {leader, rival} <= values.keys() or values[leader] == values[rival]:
        return ""
    size = attribute.amount(abs(values[leader] - values[rival]))
    if attribute.unit == "%":
        size = "1 percentage point" if size == "1%" else size.replace("%", " percentage points")
    return f"{isolated(size)} {'more' if values[leader] > values[rival] else 'less'}"


def _with_differences(attributes: list[Attribute], leader: str, rival: str) -> str:
    names = [f"{isolated(a.name)} ({gap})" if (gap := difference(a, leader, rival)) else a.name for a in attributes]
    if len(names) > _NAMED + 1:
        names[_NAMED:] = [f"{len(names) - _NAMED} other attributes"]
    return listed(names)


def _edge(study: Study, j: int, gain: float, leader: str, rival: str) -> float | None:
    """Return a number above 0 where the leader is the better on attribute j, and None where a gap leaves that open."""
    attribute, panel = study.attributes[j], panel_of(study)
    if attribute.measured:
        values = attribute.values
        return attribute.sign * (values[leader] - values[rival]) if {leader, rival} <= values.keys() else None
    pair = [study.alternative_names.index(name) for name in (leader, rival)]
    unknown = panel.unknown[panel.ranked[:, j], j][:, pair]
    return None if unknown.size and unknown.all(axis=0).any() else gain


def reason(breakdown: Breakdown, rival: str | None = None) -> str:
    """Say where the leader is better than the rival and where it is worse, weightiest first.

    The rival defaults to the alternative in second place. With one attribute or one contender, there is nothing to say.
    """
    study, names = breakdown.study, breakdown.study.alternative_names
    if len(study.attributes) == 1 or len(breakdown.order) == 1:
        return ""
    leader, rival = names[breakdown.leader], rival or names[breakdown.order[1]]
    gains = breakdown.gains_on(rival)
    gains[np.abs(gains) <= breakdown.least_gain] = 0
    edges = [(study.attributes[j], _edge(study, j, gains[j], leader, rival)) for j in heaviest_first(np.abs(gains))]
    better = _with_differences([attribute for attribute, edge in edges if edge and edge > 0], leader, rival)
    worse = _with_differences([attribute for attribute, edge in edges if edge and edge < 0], leader, rival)
    is_all_known = all(edge is not None for _, edge in edges)
    leader, rival = isolated(leader), isolated(rival)
    if better and worse:
        return f"Compared with {rival}, {leader} is better on {better}, but worse on {worse}."
    if better:
        return f"Compared with {rival}, {leader} is better on {better}{', and worse on nothing' * is_all_known}."
    if worse:
        return f"Compared with {rival}, {leader} is worse on {worse}."
    return f"{leader} and {rival} are level on every attribute{'' if is_all_known else ' that is known for both'}."


def _totals_if(breakdown: Breakdown, k: int, *, best: bool) -> Floats:
    """Return the weights if alternative k were as good as the best, or as bad as the worst, wherever it is unknown."""
    unknown, weights = panel_of(breakdown.study).unknown, breakdown.weights.copy()
    known = np.ma.masked_array(weights, unknown)
    stand_in = (known.max(axis=2) if best else known.min(axis=2)).filled(0)
    weights[:, :, k] = np.where(unknown[:, :, k], stand_in, weights[:, :, k])
    if breakdown.has_fixed_shares:
        weights *= (breakdown.weights.sum(axis=(1, 2)) / weights.sum(axis=(1, 2)))[:, None, None]
    totals: Floats = weights.sum(axis=(0, 1))
    return totals


def _rests_on(study: Study, k: int) -> str:
    name = isolated(study.alternative_names[k])
    if study.is_one_list:
        gap = f"{name} could not be judged{'' if study.is_solo else ' by everyone'}"
    else:
        columns = np.flatnonzero(panel_of(study).unknown[:, :, k].any(axis=0))
        gap = f"{name} is not fully known on {listed([study.attribute_names[j] for j in columns])}"
    return f"First place rests on a gap. {gap}, and counts as average there."


def gap_warning(breakdown: Breakdown) -> str | None:
    """Warn if first place rests on a missing value, or on something that an expert could not judge.

    This is for the weights, which take a gap as average. The recommendation's chances carry that doubt themselves.
    """
    study, first = breakdown.study, breakdown.leader
    names = [isolated(name) for name in study.alternative_names]
    has_gaps = np.asarray(panel_of(study).unknown.any(axis=(0, 1)))
    if has_gaps[first]:
        totals = _totals_if(breakdown, first, best=False)
        if totals[breakdown.order].max() > totals[first] + breakdown.tie:
            instead = names[breakdown.first_under(totals)]
            return f"{_rests_on(study, first)} If it were as poor as the worst there, {instead} would be first."
    for k in (int(k) for k in breakdown.order[1:] if has_gaps[k]):
        totals = _totals_if(breakdown, k, best=True)
        if totals[k] > totals[first] + breakdown.tie:
            return f"{_rests_on(study, k)} If it were as good as the best there, it would pass {names[first]}."
    return None
