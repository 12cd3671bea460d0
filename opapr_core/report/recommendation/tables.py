"""Tables of the recommendation."""

from opapr_core.bayes.chances import Chances
from opapr_core.bayes.recommendation import Recommendation
from opapr_core.report import wording
from opapr_core.report.breakdown import Breakdown, heaviest_first
from opapr_core.report.choices import choices_table
from opapr_core.report.groups import groups_table
from opapr_core.report.reasons import difference
from opapr_core.report.recommendation.claim import likeliest_rival
from opapr_core.report.table import CHANCE, SHARE, WEIGHT, Table


def alternatives(found: Chances) -> Table:
    """Each alternative's mean weight, its range and its chances, the leader first."""
    names = sorted(found.weights, key=lambda name: (name != found.leader, -found.weights[name]))
    rows = [(name, found.weights[name], *found.ranges[name], found.best[name], found.near_best[name]) for name in names]
    columns = [wording.name_column(found.study), ("Weight", WEIGHT), ("From", WEIGHT), ("To", WEIGHT)]
    columns += [("Chance of being best", CHANCE), ("Or within 1%", CHANCE)]
    note = (
        "A weight is a share of the total score, and has a 90% chance of lying in its range. Weights move together, "
        "so ranges can overlap where the order is clear."
    )
    return Table(f"{wording.noun(found.study).capitalize()}s", columns, rows, note)


def importance(found: Recommendation) -> Table:
    """How much each attribute matters to the panel, with its range, the most important first."""
    names = sorted(found.importance, key=lambda name: -round(found.importance[name], 7))
    rows = [(name, found.importance[name], *found.importance_ranges[name]) for name in names]
    note = "Importance is an attribute's share of the score of an option that is best on everything."
    columns = [("Attribute", ""), ("Importance", SHARE), ("From", SHARE), ("To", SHARE)]
    return Table("How much each attribute matters", columns, rows, note)


def groups(found: Recommendation) -> Table | None:
    """The attributes' importance, by group. None without groups."""
    return groups_table(found.study, found.importance, SHARE)


def against_rival(found: Recommendation) -> Table:
    """What the leader gains on its likeliest rival on each attribute, the greatest gain first. They sum to its lead."""
    study, rival, breakdown = found.study, likeliest_rival(found), Breakdown.of(found)
    parts = breakdown.by_attribute
    gains = parts[:, breakdown.leader] - parts[:, study.alternative_names.index(rival)]
    rows = [
        (study.attribute_names[j], float(gains[j]), difference(study.attributes[j], found.leader, rival))
        for j in heaviest_first(gains)
    ]
    columns = [("Attribute", ""), ("Gain in weight", "+.4f"), ("Difference", "")]
    table = Table(f"{found.leader} against {rival}", columns, rows)
    return table if study.measured_names else table.without("Difference")


def choices(found: Recommendation) -> Table:
    """What the experts would choose on their own."""
    return choices_table(Breakdown.of(found))
