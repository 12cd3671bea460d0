"""The table of facts, the winner explained with it, and whether first place rests on what nobody knows."""

import numpy as np

from opapr_core.report import wording
from opapr_core.report.table import Table
from opapr_core.study import Attribute, Study
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of
from opapr_core.weights.result import Result
from opapr_core.weights.utilities import utility_source_of
from opapr_core.words.phrases import listed

_NAMED = 3
"""How many attributes each half of the explanation names."""


def _heading(attribute: Attribute) -> str:
    return f"{attribute.name} ({attribute.better} is better)" if attribute.measured else attribute.name


def _cell(attribute: Attribute, alternative: str) -> str:
    fact = attribute.fact(alternative)
    if attribute.measured and alternative not in attribute.values:
        return f"not known · {fact}" if fact else "not known"
    return fact


def facts_table(result: Result) -> Table | None:
    """Every value and note, with the alternatives best first. None if the study has neither."""
    study = result.study
    attributes = [attribute for attribute in study.attributes if attribute.values or attribute.notes]
    if not attributes:
        return None
    names = [study.alternative_names[k] for k in result.order]
    rows = [[name, *(_cell(attribute, name) for attribute in attributes)] for name in names]
    if study.is_one_list:
        return Table("The facts", [("Item", ""), ("Note", "")], rows)
    useless = [
        f"{a.name} {a.amount(a.effective_useless)}"
        for a in attributes
        if a.measured and len(set(a.values.values())) > 1
    ]
    note = (
        f"Counted as useless, and so worth nothing: {'; '.join(useless)}."
        if useless and result.method.uses_answers
        else ""
    )
    return Table("The facts", [("Alternative", ""), *((_heading(a), "") for a in attributes)], rows, note)


def _gap(attribute: Attribute, leader: str, rival: str) -> str:
    """€90 more; 5 h less."""
    difference = attribute.values[leader] - attribute.values[rival]
    size = attribute.amount(abs(difference))
    if attribute.unit == "%":
        size = "1 point" if size == "1%" else size.replace("%", " points")
    return f"{size} {'more' if difference > 0 else 'less'}"


def _half(attributes: list[Attribute], price: Attribute | None, way: str, leader: str, rival: str) -> str:
    """What the leader does better, or worse: costs €90 less and is better on Battery (5 h more)."""
    parts = [f"costs {_gap(price, leader, rival)}"] if price and price in attributes else []
    others = [attribute for attribute in attributes if attribute != price]
    names = [f"{a.name} ({_gap(a, leader, rival)})" if a.measured else a.name for a in others]
    if len(names) > _NAMED + 1:
        names[_NAMED:] = [f"{len(names) - _NAMED} other attributes"]
    if names:
        parts.append(f"is {way} on {listed(names)}")
    return " and ".join(parts)


def _the_price(study: Study) -> Attribute | None:
    """The one attribute that is money and better when lower. With several, "costs" would not say which."""
    prices = [a for a in study.attributes if a.measured and a.is_money and a.better == "lower"]
    return prices[0] if len(prices) == 1 else None


def trade_off(result: Result, leader: str | None = None, rival: str | None = None) -> str | None:
    """What choosing the leader over a rival gives up and gains, weightiest first. None if nothing is measured.

    `leader` defaults to the alternative with the greatest weight, and `rival` to the best of the others.
    """
    study, names = result.study, result.study.alternative_names
    if not study.measured_names or not result.can_rank:
        return None
    first = int(result.order[0]) if leader is None else names.index(leader)
    second = next(int(k) for k in result.order if k != first) if rival is None else names.index(rival)
    leader, rival = names[first], names[second]
    shifts = (result.weights[:, :, first] - result.weights[:, :, second]).sum(axis=0)
    better, worse = [], []
    for j in np.argsort(-np.abs(shifts).round(9), kind="stable"):
        attribute = study.attributes[j]
        if not attribute.measured:
            edge = round(float(shifts[j]), 7)
        elif {leader, rival} <= attribute.values.keys():
            edge = attribute.sign * (attribute.values[leader] - attribute.values[rival])
        else:
            continue
        if edge > 0:
            better.append(attribute)
        elif edge < 0:
            worse.append(attribute)
    price = _the_price(study)
    halves = [_half(worse, price, "worse", leader, rival), _half(better, price, "better", leader, rival)]
    return f"Compared with {rival}, {leader} {', but '.join(filter(None, halves))}." if any(halves) else None


def _totals_if(result: Result, k: int, *, best: bool) -> Floats:
    """The weights if alternative k were as good as the best, or as bad as the worst, wherever it is unknown."""
    unknown, weights = panel_of(result.study).unknown, result.weights.copy()
    known = np.ma.masked_array(weights, unknown)
    stand_in = (known.max(axis=2) if best else known.min(axis=2)).filled(0)
    weights[:, :, k] = np.where(unknown[:, :, k], stand_in, weights[:, :, k])
    if result.method.is_robust:  # there each expert's share is fixed
        weights *= (result.weights.sum(axis=(1, 2)) / weights.sum(axis=(1, 2)))[:, None, None]
    totals: Floats = weights.sum(axis=(0, 1))
    return totals


def _what_is_unknown(result: Result, k: int) -> str:
    study = result.study
    if study.is_one_list:
        return f"{study.alternative_names[k]} could not be judged by everyone"
    columns = np.flatnonzero(panel_of(study).unknown[:, :, k].any(axis=0))
    where = listed([study.attribute_names[j] for j in columns])
    return f"{study.alternative_names[k]} is not fully known on {where}"


def gap_warning(result: Result, leader: str | None = None) -> str | None:
    """A warning if first place rests on a missing value, or on something that an expert could not judge."""
    names = result.study.alternative_names
    has_gaps = np.asarray(panel_of(result.study).unknown.any(axis=(0, 1)))
    first = int(result.order[0]) if leader is None else names.index(leader)
    if not result.can_rank or result.places[first] != 1:
        return None
    by = "" if utility_source_of(result.study.model).is_worst_case else f" on {wording.weights(result.study)}"
    if has_gaps[first]:
        totals = _totals_if(result, first, best=False)
        if totals.max() > totals[first] + result.method.tie:
            return (
                f"First place rests on a gap. {_what_is_unknown(result, first)}, and counts as average there. "
                f"If it were as poor as the worst there, {names[totals.argmax()]} would be first{by}."
            )
    for k in (int(k) for k in result.order if has_gaps[k] and k != first):
        totals = _totals_if(result, k, best=True)
        if totals[k] > totals[first] + result.method.tie:
            return (
                f"First place rests on a gap. {_what_is_unknown(result, k)}, and counts as average there. "
                f"If it were as good as the best there, it would pass {names[first]}{by}."
            )
    return None
