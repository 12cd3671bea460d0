"""Tables of sensitivity, comparison and agreement."""

import numpy as np

from opapr_core.analysis.agreement import Agreement, Concordance, grade
from opapr_core.analysis.comparison import Comparison
from opapr_core.analysis.leave_out import Kind, LeaveOut
from opapr_core.analysis.noise import DRAWS, RankNoise
from opapr_core.analysis.sensitivity import Sweep
from opapr_core.report import wording
from opapr_core.report.table import WEIGHT, Table
from opapr_core.report.weights.tables import Z_NOTE
from opapr_core.weights.result import Result
from opapr_core.words.phrases import capitalised, listed

_NOISE_NUMBERS = 200_000_000


def noise_draws(result: Result) -> int:
    """How many draws of rank noise a page or a PDF makes. A large study gets fewer, to keep the wait short."""
    return min(DRAWS, max(1000, _NOISE_NUMBERS // result.weights.size))


def leave_out(found: LeaveOut, kind: Kind, most: int | None = None) -> Table:
    """Who is first without each one of a kind, the closest calls first. `most` limits the rows."""
    result = found.result
    cases = sorted(found.of(kind), key=lambda case: (case.survives, case.lead or 0))
    rows = [
        (case.name, listed(case.leaders) or "No ranking", "No" if case.survives else "Yes", case.lead) for case in cases
    ]
    columns = [("Without", ""), ("First", ""), ("A change?", ""), (f"Lead of {result.leaders[0]}", "+.4f")]
    what = f"other {wording.noun(result.study)}" if kind == "alternative" else kind
    note = f"These are the {most} closest calls of {len(rows):,}." if most and len(rows) > most else ""
    return Table(f"Without each {what}", columns, rows[:most], note)


def spread(found: RankNoise) -> Table:
    """Each weight, and how far it moves under rank noise, best first."""
    result, study, marks = found.result, found.result.study, found.spread[[5, 95]].to_numpy()
    rows = [(study.alternative_names[k], float(result.totals[k]), *marks[k].tolist()) for k in result.order]
    columns = [wording.name_column(study), ("Weight", WEIGHT), ("From", WEIGHT), ("To", WEIGHT)]
    return Table("How far each weight moves", columns, rows, "The range holds nine draws in ten.")


def set_size(found: Sweep, result: Result, most: int | None = None) -> Table:
    """z and the weights (rows) at each change of size. `most` limits the experts and the alternatives shown."""
    past_the_limit = sum(step >= found.stop[0] for step in found.values) - 1 if found.stop else 0
    steps = found.values[: len(found.values) - past_the_limit]
    z, weights = (table.to_numpy().T[:, : len(steps)] for table in (found.z, found.weights))
    order = result.order[: most if result.can_rank else 0]
    rows: list[list[object]] = [[result.study.alternative_names[k], *weights[k].tolist()] for k in order]
    labels = ["z"] if result.study.is_solo else [f"z of {name}" for name in result.panel]
    for label, row in list(zip(labels, z, strict=True))[:most]:
        rows.append([label, *(None if np.isnan(value) else f"{value:#.3g}" for value in row)])
    relative = z[0] / z[0, found.values.index(0)]
    rows.append([f"{labels[0]}, in %", *(None if np.isnan(x) else f"{x:.0%}" for x in relative)])
    columns = [(f"{step:+g}%" if step else "As set", WEIGHT) for step in steps]
    if found.stop and steps[-1]:
        columns[-1] = "At its limit", WEIGHT
    note = f"{Z_NOTE} A dash marks a set that is too large to solve." if None in found.points else Z_NOTE
    return Table(f"Change in {found.setting}", [("Weight of", ""), *columns], rows, note)


def methods(found: Comparison, result: Result, most: int | None = None) -> Table:
    """Each alternative's weight and place under each method, in the order of `result`. `most` limits the rows."""
    names, ranking = result.study.alternative_names, found.ranking
    rows = [
        [names[k], *(f"{other.totals[k]:.4f} ({other.places[k]})" for other in ranking.values())]
        for k in result.order[:most]
    ]
    note = "Weight, with the place in brackets."
    if any(other.method.is_robust and not other.method.uses_answers for other in ranking.values()):
        note += " Centroid methods use rank order centroid utilities in place of answers."
    columns = [wording.name_column(result.study), *((name, WEIGHT) for name in ranking)]
    return Table("Methods compared", columns, rows, note)


def stress(found: Sweep, heading: str, every: int = 1) -> Table:
    """Who is first at every so many steps of a stress test, whose setting `heading` names."""
    rows = []
    for value, point in list(zip(found.values, found.points, strict=True))[::every]:
        z = float(point.z.mean()) if point else None
        rows.append(
            (f"{value:g}", listed(point.leaders) if point else None, float(point.weights.max()) if point else None, z)
        )
    return Table(heading, [(heading, ""), ("First", ""), ("Its weight", WEIGHT), ("Mean z", "#.3g")], rows)


def agreement(found: Agreement) -> Table:
    """Kendall's W and its confidence level for each list that the experts ranked."""

    def row(name: str, one: Concordance) -> tuple[object, ...]:
        reading = one.note if one.confidence is None else f"it {grade(one.confidence)}"
        return name, one.experts, one.w, one.confidence, f"{capitalised(reading)}."

    if found.groups:
        lists = [("The order of the groups", found.groups)]
        lists += [(f"Within {group}", one) for group, one in found.within_groups.items()]
    elif found.has_one_attribute:
        lists = [("The list", one) for one in found.alternatives.values()]
    else:
        lists = [("The order of the attributes", found.attributes)]
    if not found.has_one_attribute:
        lists += [(f"Alternatives on {name}", one) for name, one in found.alternatives.items()]
    columns = [("Ranking", ""), ("Experts", "d"), ("Kendall's W", ".3f"), ("Confidence", ".3f"), ("Reading", "")]
    note = (
        "W runs from 0 (no agreement) to 1 (the same ranking). The confidence level, after Mahmoudi and Javed (2022), "
        "is how sure one can be that the agreement is more than chance."
    )
    return Table("Agreement", columns, [row(*entry) for entry in lists], note)
