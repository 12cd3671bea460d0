"""How far each weight of one list moves when an expert is left out, under the method of the result."""

import numpy as np

from opapr_core.analysis.reduced_study import totals_without_each_expert
from opapr_core.report.table import WEIGHT, Table
from opapr_core.weights.result import Result, contenders_of, places_of


def weights(result: Result) -> Table:
    """Return a row for each expert, with the items' weights without them. The panel must have two or more."""
    contenders, cases = contenders_of(result.study), totals_without_each_expert(result)
    rows = [(name, *totals[contenders].tolist()) for name, totals in zip(result.panel, cases, strict=True)]
    columns = [("Without", ""), *((name, WEIGHT) for name in result.study.contenders)]
    return Table("The weights without each expert", columns, rows, key="Without each expert")


def ranges(result: Result) -> Table:
    """Return a row for each item, heaviest first, with the span of those weights and of the places that they give."""
    totals = np.array(list(totals_without_each_expert(result)))
    places = np.array([places_of(row, result.method.tie, result.order) for row in totals])
    rows = []
    for k in result.order:
        span = " to ".join(dict.fromkeys(map(str, (places[:, k].min(), places[:, k].max()))))
        least, greatest = float(totals[:, k].min()), float(totals[:, k].max())
        rows.append((result.study.alternative_names[k], float(result.totals[k]), least, greatest, span))
    columns = [("Item", ""), ("Weight", WEIGHT), ("Least", WEIGHT), ("Greatest", WEIGHT), ("Places", "s")]
    note = f"The weights were worked out again without each of the {len(result.panel):,} experts in turn."
    return Table("If one expert is left out", columns, rows, note, key="One expert left out")
