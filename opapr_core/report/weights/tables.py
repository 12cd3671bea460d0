"""Tables of the paper's weights, and of the certificate's ranges and margins."""

from opapr_core.analysis.certainty import Certificate
from opapr_core.report import wording
from opapr_core.report.breakdown import heaviest_first
from opapr_core.report.choices import choices_table
from opapr_core.report.groups import groups_table
from opapr_core.report.table import WEIGHT, Table
from opapr_core.report.weights.sentences import each_alone
from opapr_core.study.panel import panel_of
from opapr_core.weights.methods import TIE
from opapr_core.weights.result import Result

Z_NOTE = "z is a technical figure: the weight that the method can guarantee for each unit of an expert's utility."
RANGES = (
    "A range runs from the least to the greatest weight that the answers still allow. Weights move together, so "
    "ranges can overlap even where the order cannot change."
)
_TIES = (
    "An attribute's weight is not its importance alone. It rises when many alternatives tie or come close to the best "
    "on it, so one that separates nobody can outweigh a more important one."
)


def alternatives(result: Result, certificate: Certificate | None = None) -> Table:
    """Each alternative's place and weight, best first. A certificate adds how far the weight could move."""
    names, heading = result.study.alternative_names, wording.noun(result.study).capitalize()
    columns = [("Place", "d"), (heading, ""), ("Weight", WEIGHT)]
    rows: list[list[object]] = [[int(result.places[k]), names[k], float(result.totals[k])] for k in result.order]
    if certificate is None:
        return Table(f"{heading}s", columns, rows)
    rows = [[*row, *certificate.ranges[str(row[1])]] for row in rows]
    return Table(f"{heading}s", [*columns, ("Least", WEIGHT), ("Greatest", WEIGHT)], rows, RANGES)


def attributes(result: Result) -> Table:
    """Each attribute's weight, heaviest first."""
    weights = result.weights.sum(axis=(0, 2))
    rows = [(result.study.attribute_names[j], float(weights[j])) for j in attribute_order(result)]
    note = _TIES if result.method.is_robust and len(rows) > 1 else ""
    return Table("Attributes", [("Attribute", ""), ("Weight", WEIGHT)], rows, note)


def attribute_order(result: Result) -> list[int]:
    """The attributes' positions, heaviest first."""
    return heaviest_first(result.weights.sum(axis=(0, 2)))


def groups(result: Result) -> Table | None:
    """The groups and their members: the attributes, or the items of one list. None without groups."""
    members = result.alternatives if result.study.is_one_list else result.attributes
    return groups_table(result.study, dict(zip(members.index, members.tolist(), strict=True)))


def experts(result: Result) -> Table:
    """Each expert's importance and weight, and their z where the method has one."""
    columns = [("Expert", ""), ("Importance rank", ".0f"), ("Weight", WEIGHT)]
    values = [result.panel, panel_of(result.study).expert_ranks.tolist(), result.weights.sum(axis=(1, 2)).tolist()]
    if not result.method.is_robust:
        return Table("Experts", columns, list(zip(*values, strict=True)))
    return Table("Experts", [*columns, ("z", "#.3g")], list(zip(*values, result.z.tolist(), strict=True)), Z_NOTE)


def choices(result: Result) -> Table:
    """What the experts would put first on their own."""
    return choices_table(each_alone(result))


def margins(certificate: Certificate) -> Table:
    """The leader's least lead over each rival, the smallest first."""
    rows = [
        (rival, margin if abs(margin) > TIE else 0.0, "Could still overtake" if margin < -TIE else "Cannot overtake")
        for rival, margin in sorted(certificate.margins.items(), key=lambda entry: entry[1])
    ]
    note = (
        f"A margin is the least that {certificate.leader}'s weight exceeds the rival's, over every concave curve that "
        "fits the answers."
    )
    return Table(f"Margins of {certificate.leader}", [("Rival", ""), ("Margin", "+.5f"), ("Outlook", "")], rows, note)


def worst_ranks(result: Result) -> Table:
    """Each attribute's mean and worst-case rank. Where experts' differ, the cell gives their span."""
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
