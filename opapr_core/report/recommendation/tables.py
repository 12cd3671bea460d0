"""Tables of the recommendation."""

from dataclasses import replace

from opapr_core.bayes.chances import Chances
from opapr_core.bayes.recommendation import Recommendation
from opapr_core.report import wording
from opapr_core.report.breakdown import Breakdown, heaviest_first
from opapr_core.report.groups import groups_table
from opapr_core.report.reasons import difference
from opapr_core.report.table import CHANCE, SHARE, WEIGHT, Table
from opapr_core.study.panel import panel_of
from opapr_core.words.language import isolated

POINTS = ".1f"
_MOST_CHANCES = 7
"""The chart of chances names at most so many alternatives."""


def _best_first(chances: Chances) -> list[str]:
    return sorted(chances.weights, key=lambda name: (name != chances.leader, -chances.weights[name]))


def scores(recommendation: Recommendation) -> Table:
    """List each alternative's score with its range, the leader first."""
    points, ranges = recommendation.scores, recommendation.score_ranges
    rows = [(name, points[name], *ranges[name]) for name in _best_first(recommendation)]
    columns = [("Alternative", ""), ("Score", POINTS), ("From", POINTS), ("To", POINTS)]
    note = (
        "An option that is best on everything would score 100. A score has a 90% chance of lying in its range. "
        "Scores move together, so ranges can overlap where the order is clear."
    )
    return Table("Scores out of 100", columns, rows, note, key="Scores", top=10)


def chances_of_best(chances: Chances) -> Table:
    """List the chances of being the best, the greatest first. Those under 1% are folded into one row."""
    names = sorted(_best_first(chances), key=lambda name: -chances.best[name])
    named = [name for name in names if chances.best[name] >= 0.01 or name == chances.leader][:_MOST_CHANCES]
    if len(named) == len(names) - 1:
        named = names
    rows = [(name, chances.best[name]) for name in named]
    if others := [chances.best[name] for name in names if name not in named]:
        rows.append((f"The other {len(others):,} together", sum(others)))
    return Table("The chance of being the best", [("Alternative", ""), ("Chance", CHANCE)], rows, key="Chances")


def alternatives(chances: Chances) -> Table:
    """List each alternative's mean weight, its range and its chances, the leader first."""
    rows = [
        (name, chances.weights[name], *chances.ranges[name], chances.best[name], chances.near_best[name])
        for name in _best_first(chances)
    ]
    columns = [wording.name_column(chances.study), ("Weight", WEIGHT), ("From", WEIGHT), ("To", WEIGHT)]
    columns += [("Chance of being best", CHANCE), ("Or within 1%", CHANCE)]
    note = "A weight is a share of all the scores together, and has a 90% chance of lying in its range."
    return Table("Weights and chances", columns, rows, note, key="Recommendation")


def places(chances: Chances) -> Table:
    """List each alternative's chance of each place, the leader first."""
    columns = [("Alternative", ""), *((f"Place {n}", WEIGHT) for n in range(1, len(chances.places) + 1))]
    rows = [(name, *chances.places[name]) for name in _best_first(chances)]
    return Table("The chance of each place", columns, rows, key="Places")


def importance(recommendation: Recommendation) -> Table:
    """List how much each attribute matters to the panel, with its range, the most important first."""
    shares, ranges = recommendation.importance, recommendation.importance_ranges
    rows = [(name, shares[name], *ranges[name]) for name in sorted(shares, key=lambda name: -round(shares[name], 7))]
    note = "Importance is an attribute's share of the score of an option that is best on everything."
    columns = [("Attribute", ""), ("Importance", SHARE), ("From", SHARE), ("To", SHARE)]
    return Table("How much each attribute matters", columns, rows, note, key="Importance")


def groups(recommendation: Recommendation) -> Table | None:
    """List the attributes' importance by group. Return None if there are no groups."""
    table = groups_table(recommendation.study, recommendation.importance, SHARE)
    return table and replace(table, key="Importance by group")


def against(recommendation: Recommendation, rival: str) -> Table:
    """List the points that the leader gains on a rival on each attribute, the greatest first. They sum to its lead."""
    study, leader = recommendation.study, recommendation.leader
    gains = recommendation.points_per_weight * Breakdown.of(recommendation).gains_on(rival)
    rows = [
        (study.attribute_names[j], float(gains[j]), difference(study.attributes[j], leader, rival))
        for j in heaviest_first(gains)
    ]
    columns = [("Attribute", ""), ("Points", "+z.1f"), ("Difference", "")]
    note = f"Points above zero favour {isolated(leader)}, and points below zero {isolated(rival)}."
    if panel_of(study).unknown[:, :, [study.alternative_names.index(name) for name in (leader, rival)]].any():
        note += " What is not known of either is estimated."
    table = Table(f"{isolated(leader)} against {isolated(rival)}", columns, rows, note, key="Against the main rival")
    return table if study.measured_names else table.without("Difference")
