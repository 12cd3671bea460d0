"""Tables of a result: weights, what drives them, and how sure they are."""

import numpy as np

from opapr_core.analysis.certainty import Certificate
from opapr_core.bayes.chances import Chances
from opapr_core.report import wording
from opapr_core.report.palette import NAMED
from opapr_core.report.table import CHANCE, WEIGHT, Table
from opapr_core.study import Study
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of
from opapr_core.weights.methods import TIE
from opapr_core.weights.result import Result
from opapr_core.words.phrases import listed

Z_NOTE = "z is a technical figure: the weight that the method can guarantee for each unit of an expert's utility."
RANGES = (
    "A range runs from the least to the greatest weight that the answers still allow. Weights move together, so "
    "ranges can overlap even where the order cannot change."
)
_TIES = (
    "An attribute's weight is not its importance alone. It rises when many alternatives tie or come close to the best "
    "on it, so one that separates nobody can outweigh a more important one."
)


def _column(study: Study) -> str:
    return wording.noun(study).capitalize()


def alternatives(result: Result, certificate: Certificate | None = None) -> Table:
    """Best first."""
    names, heading = result.study.alternative_names, _column(result.study)
    columns = [("Place", "d"), (heading, ""), ("Weight", WEIGHT)]
    rows: list[list[object]] = [[int(result.places[k]), names[k], float(result.totals[k])] for k in result.order]
    if certificate is None:
        return Table(f"{heading}s", columns, rows)
    rows = [[*row, *certificate.ranges[str(row[1])]] for row in rows]
    return Table(f"{heading}s", [*columns, ("Least", WEIGHT), ("Greatest", WEIGHT)], rows, RANGES)


def chance_heading(study: Study) -> str:
    return "Chance of weighing most" if study.is_one_list else "Chance of being best"


def with_chances(result: Result, found: Chances) -> Table:
    """The weights, best first, each with its chance of being best."""
    table = alternatives(result)
    rows = [[*row, found.best[str(row[1])]] for row in table.rows]
    return Table(table.title, [*table.columns, (chance_heading(result.study), CHANCE)], rows)


def chances(study: Study, found: Chances) -> Table:
    """All that the chances say of each alternative, the greatest mean weight first."""
    names = sorted(found.weights, key=lambda name: (name != found.leader, -found.weights[name]))
    rows = [(name, found.best[name], found.near_best[name], found.weights[name], *found.ranges[name]) for name in names]
    columns = [(_column(study), ""), (chance_heading(study), CHANCE), ("Or within 1%", CHANCE)]
    columns += [("Mean weight", WEIGHT), ("From", WEIGHT), ("To", WEIGHT)]
    note = (
        "Found by sampling curves of any rising shape, allowing for mistaken answers. Nine sampled weights in ten lie "
        "between From and To."
    )
    return Table("Chances", columns, rows, note)


def attributes(result: Result) -> Table:
    weights = result.weights.sum(axis=(0, 2))
    rows = [(result.study.attribute_names[j], float(weights[j])) for j in attribute_order(result)]
    note = _TIES if result.method.is_robust and len(rows) > 1 else ""
    return Table("Attributes", [("Attribute", ""), ("Weight", WEIGHT)], rows, note)


def attribute_order(result: Result) -> list[int]:
    """Heaviest first."""
    return [int(j) for j in np.argsort(-result.weights.sum(axis=(0, 2)).round(7), kind="stable")]


def experts(result: Result) -> Table:
    columns = [("Expert", ""), ("Importance rank", ".0f"), ("Weight", WEIGHT)]
    values = [result.panel, panel_of(result.study).expert_ranks.tolist(), result.weights.sum(axis=(1, 2)).tolist()]
    if not result.method.is_robust:
        return Table("Experts", columns, list(zip(*values, strict=True)))
    return Table("Experts", [*columns, ("z", "#.3g")], list(zip(*values, result.z.tolist(), strict=True)), Z_NOTE)


def unknowns(result: Result) -> Table | None:
    """Every missing value, and all that an expert could not judge. None if there is neither."""
    study, panel, rows = result.study, panel_of(result.study), []
    for j, k in np.argwhere(panel.unknown.any(axis=0)):
        attribute, who = study.attributes[j], [panel.names[i] for i in np.flatnonzero(panel.unknown[:, j, k])]
        why = "No value was given" if attribute.measured else f"{listed(who, most=8)} could not judge it"
        rows.append((study.alternative_names[k], attribute.name, why))
    columns = [(_column(study), ""), ("Attribute", ""), ("Why", "")]
    table = Table("What is not known", columns, rows, "There it counts as the average of the others.")
    if not rows:
        return None
    return table.without("Attribute") if study.is_one_list else table


def margins(certificate: Certificate) -> Table:
    rows = [
        (rival, margin if abs(margin) > TIE else 0.0, "Could still overtake" if margin < -TIE else "Cannot overtake")
        for rival, margin in sorted(certificate.margins.items(), key=lambda entry: entry[1])
    ]
    note = (
        f"A margin is the least that {certificate.leader}'s weight exceeds the rival's, over every concave curve that "
        "fits the answers."
    )
    return Table(f"Margins of {certificate.leader}", [("Rival", ""), ("Margin", "+.5f"), ("Outlook", "")], rows, note)


def contributions(result: Result) -> Table:
    """Each alternative's weight, split by attribute."""
    study, parts = result.study, result.weights.sum(axis=0).T
    rows = [(study.alternative_names[k], *parts[k].tolist()) for k in result.order]
    return Table("Contributions", [("Alternative", ""), *((name, WEIGHT) for name in study.attribute_names)], rows)


def main_contributions(result: Result) -> tuple[list[str], Floats]:
    """For a chart: the heaviest attributes and the rest as one, by alternatives in their order of merit."""
    order, names = attribute_order(result), result.study.attribute_names
    parts = result.weights.sum(axis=0)[order][:, result.order]
    if len(order) <= NAMED + 1:
        return [names[j] for j in order], parts
    labels = [*(names[j] for j in order[:NAMED]), f"{len(order) - NAMED} other attributes"]
    return labels, np.vstack([parts[:NAMED], parts[NAMED:].sum(axis=0)])


def driver(result: Result, leader: str | None = None, rival: str | None = None) -> str:
    """Where the leader gains on the rival, and where it loses. They default to the two with the greatest weights."""
    study = result.study
    first = result.order[0] if leader is None else study.alternative_names.index(leader)
    second = next(k for k in result.order if k != first) if rival is None else study.alternative_names.index(rival)
    gaps = (result.weights[:, :, first] - result.weights[:, :, second]).sum(axis=0)
    order = np.argsort(-gaps.round(9), kind="stable")
    gains = [study.attribute_names[j] for j in order[:2] if gaps[j] > 1e-7]
    losses = [study.attribute_names[j] for j in order[::-1][:2] if gaps[j] < -1e-7]
    leader, rival = study.alternative_names[first], study.alternative_names[second]
    if not gains and not losses:
        return f"{leader} and {rival} are level on every attribute."
    if not gains:
        return f"Compared with {rival}, {leader} gains on no attribute."
    text = f"Compared with {rival}, {leader} gains most on {listed(gains)}"
    return text + (f", but loses most on {listed(losses)}." if losses else ", and loses on no attribute.")


def worst_ranks(result: Result) -> Table:
    """By attribute. Where experts' worst-case ranks differ, the cell gives their span."""
    study, panel, floored = result.study, panel_of(result.study), result.method.at_floor(result.study)
    ranks, factors = result.worst_ranks.to_numpy(), panel.shares @ result.rank_factors.to_numpy()
    rows = []
    for j in attribute_order(result):
        name, own = study.attribute_names[j], ranks[panel.ranked[:, j], j]
        span = " to ".join(dict.fromkeys(f"{edge:.3f}" for edge in (own.min(), own.max()))) if own.size else None
        mark = "at the floor" if name in floored else ""
        rows.append((name, float(panel.mean[j]), float(panel.spread[j]), span, float(factors[j]), mark))
    columns = [("Mean rank", ".2f"), ("Spread", ".2f"), ("Worst-case rank", ".3f"), ("Rank factor", WEIGHT), ("", "")]
    note = (
        "The worst-case rank is the most important that an attribute could be within the set. The rank factor is "
        "the share of weight that these ranks alone would give it, counting 0 for an expert who skipped it."
    )
    return Table("Worst-case ranks", [("Attribute", ""), *columns], rows, note)
