"""What it would take for a rival to draw level: its break-even value on each measured attribute."""

import math

from opapr_core.bayes.break_even import BreakEven, break_evens
from opapr_core.bayes.recommendation import Recommendation
from opapr_core.report.recommendation.verdict import points_behind
from opapr_core.report.table import Table
from opapr_core.study import Attribute, Study
from opapr_core.words.language import isolated

_RIVALS = 3
_BEYOND = "better than any value that the experts saw"
_VALUE = ",.12g"


def nearest_rivals(recommendation: Recommendation) -> list[str]:
    """List the few alternatives that score most after the leader."""
    scores = recommendation.scores
    return sorted((name for name in scores if name != recommendation.leader), key=lambda name: -scores[name])[:_RIVALS]


def _spread(attribute: Attribute) -> float:
    return max(attribute.values.values()) - min(attribute.values.values())


def _change(attribute: Attribute, point: BreakEven) -> float:
    """Return the change that is needed. Where the rival has no value, return the range of the others' values."""
    now = attribute.values.get(point.alternative)
    return _spread(attribute) if now is None else abs(point.value - now)


def _rounded(attribute: Attribute, point: BreakEven) -> BreakEven:
    """Round towards the better side, keeping two figures of both the value and the change."""
    decimals = 1 - math.floor(math.log10(min(_change(attribute, point), abs(point.value)) or 1))
    steps = math.ceil(attribute.sign * point.value * 10**decimals)
    value = round(attribute.sign * steps / 10**decimals, decimals) + 0.0
    return point._replace(value=value, is_beyond_seen=attribute.sign * (value - attribute.best) > 0)


def find(recommendation: Recommendation) -> list[BreakEven]:
    """List the nearest rivals' break-even values, rounded for a reader."""
    attribute = recommendation.study.attribute
    points = break_evens(recommendation, nearest_rivals(recommendation))
    return [_rounded(attribute(point.attribute), point) for point in points]


def _in_words(study: Study, point: BreakEven) -> str:
    attribute = study.attribute(point.attribute)
    now = attribute.values.get(point.alternative)
    present = "not known now" if now is None else f"now {isolated(attribute.amount(now))}"
    text = f"at {isolated(attribute.amount(point.value))} on {isolated(attribute.name)} ({present})"
    return f"{text}, which is {_BEYOND}" if point.is_beyond_seen else text


def sentences(recommendation: Recommendation, points: list[BreakEven]) -> list[str]:
    """Give each rival's easiest way to draw level: the least change, as a share of the range of the values."""
    study, lines = recommendation.study, []

    def effort(point: BreakEven) -> tuple[bool, float]:
        attribute = study.attribute(point.attribute)
        return point.is_beyond_seen, _change(attribute, point) / _spread(attribute)

    for rival in nearest_rivals(recommendation):
        who = f"{isolated(rival)}, {points_behind(recommendation, rival)},"
        if easiest := min((point for point in points if point.alternative == rival), key=effort, default=None):
            lines.append(f"{who} would draw level {_in_words(study, easiest)}.")
        else:
            lines.append(f"{who} has no break-even value within reach.")
    return lines


def table(study: Study, points: list[BreakEven]) -> Table:
    """Return a row for each break-even value."""
    rows = []
    for point in points:
        attribute = study.attribute(point.attribute)
        name = f"{isolated(attribute.name)} ({isolated(attribute.unit)})" if attribute.unit else attribute.name
        now = attribute.values.get(point.alternative)
        rows.append((point.alternative, name, now, point.value, point.is_beyond_seen))
    columns = [("Rival", ""), ("Attribute", ""), ("Now", _VALUE), ("Draws level at", _VALUE), ("New best", "s")]
    note = (
        "Each row changes one value, with all else as it is. Values were tried as far beyond the best as the worst "
        f"is behind it. A new best is {_BEYOND}, and so is less sure."
    )
    return Table("Break-even values", columns, rows, note).named_once(1)
