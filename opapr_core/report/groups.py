"""The table that papers print for criteria in groups."""

from collections.abc import Mapping

import numpy as np

from opapr_core.report.breakdown import SLIGHT, heaviest_first
from opapr_core.report.table import WEIGHT, Table
from opapr_core.study import Study
from opapr_core.weights.result import places_of


def groups_table(study: Study, weights: Mapping[str, float], spec: str = WEIGHT) -> Table | None:
    """Tabulate the members, the heaviest group first. Return None for a study without groups.

    Args:
        study: An item of its one list that is ruled out has no row, and still counts in its group's weight.
        weights: Each member's overall weight.
        spec: The format of the weights.
    """
    if not study.groups:
        return None
    shown = study.contenders if study.is_one_list else tuple(weights)
    places = dict(zip(shown, places_of(np.array([weights[name] for name in shown]), SLIGHT).tolist(), strict=True))
    names = list(study.groups)
    totals = np.array([sum(weights[member] for member in study.groups[name]) for name in names])
    rows = []
    for n in heaviest_first(totals):
        total = float(totals[n])
        for member in sorted(filter(places.__contains__, study.groups[names[n]]), key=places.__getitem__):
            local = weights[member] / total if total > 0 else None
            rows.append((names[n], total, member, local, weights[member], places[member]))
    columns = [("Group", ""), ("Group weight", spec), ("Item" if study.is_one_list else "Attribute", "")]
    columns += [("Local weight", spec), ("Overall weight", spec), ("Place", "d")]
    note = "A group's weight is the sum of its members'. A local weight is a member's share of its group's."
    return Table("Groups", columns, rows, note)
