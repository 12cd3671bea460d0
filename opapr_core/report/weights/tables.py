"""Tables of the worst-case weights, and of the certificate's ranges and margins."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from opapr_core.analysis.certainty import Certificate
from opapr_core.report import wording
from opapr_core.report.breakdown import heaviest_first
from opapr_core.report.groups import groups_table
from opapr_core.report.section import Context
from opapr_core.report.table import WEIGHT, Table
from opapr_core.study.panel import panel_of
from opapr_core.weights.methods import TIE
from opapr_core.weights.result import Result
from opapr_core.words.language import isolated
from opapr_core.words.phrases import capitalised

if TYPE_CHECKING:
    import pandas as pd

TOP = 10
"""How many rows a long table shows on a page or in print."""
Z_NOTE = "z is a technical figure: the weight that the method can guarantee for each unit of an expert's utility."
RANGES = (
    "A range runs from the least to the greatest weight that the answers still allow. Weights move together, so "
    "ranges can overlap even where the order cannot change."
)
_TIES = (
    "An attribute's weight is not its importance alone. It rises when many alternatives tie or come close to the best "
    "on it, so one that separates nobody can outweigh a more important one."
)


def of_frame(title: str, first: tuple[str, str], frame: "pd.DataFrame", spec: str, note: str = "") -> Table:
    """Make a table of a DataFrame. Its index is the column `first`, and `spec` formats all the others."""
    columns = [first, *((str(heading), spec) for heading in frame.columns)]
    return Table(title, columns, list(frame.itertuples(name=None)), note)


def of_each_curve(
    context: Context, empty: Table, rows_of: Callable[[str, str], Iterable[Sequence[object]]], most: int, rest: str
) -> Table:
    """Fill a table with the rows of each expert on each attribute, one under the other.

    It takes only as many whole curves as fit in `most` rows. A last row then says so, and that `rest` gives the others.
    """
    study, columns = context.study, [("Of", ""), ("On", ""), *empty.columns]
    curves = [(expert, on) for expert in context.result.panel for on in study.ranked_attributes(expert)]
    kept = curves[: most // (study.size + 1)]
    rows: list[Sequence[object]] = []
    for n, (expert, attribute) in enumerate(kept):
        context.progress(n / len(kept))
        rows += [(expert, attribute, *row) for row in rows_of(expert, attribute)]
    if kept != curves:
        cut = f"Only the first {len(kept):,} of {len(curves):,} curves are here. For any other, use {rest}."
        rows.append([cut, *[None] * (len(columns) - 1)])
    table = replace(empty, columns=columns, rows=rows)
    return table.without("On") if study.is_one_list else table


def alternatives(result: Result, certificate: Certificate | None = None) -> Table:
    """Tabulate each alternative's place and weight, best first. A certificate adds how far the weight could move."""
    names, heading = result.study.alternative_names, wording.noun(result.study).capitalize()
    columns = [("Place", "d"), (heading, ""), ("Weight", WEIGHT)]
    rows: list[list[object]] = [[int(result.places[k]), names[k], float(result.totals[k])] for k in result.order]
    if certificate is None:
        return Table(capitalised(result.method.weights_name), columns, rows, key=f"{heading}s")
    rows = [[*row, *certificate.ranges[str(row[1])]] for row in rows]
    columns += [("Least", WEIGHT), ("Greatest", WEIGHT)]
    return Table("How far each weight could move", columns, rows, RANGES, "Ranges", TOP)


def attributes(result: Result) -> Table:
    """Tabulate each attribute's weight, heaviest first."""
    weights = result.weights.sum(axis=(0, 2))
    rows = [(result.study.attribute_names[j], float(weights[j])) for j in attribute_order(result)]
    note = _TIES if result.method.is_robust and len(rows) > 1 else ""
    return Table("The attributes' weights", [("Attribute", ""), ("Weight", WEIGHT)], rows, note, "Attributes")


def attribute_order(result: Result) -> list[int]:
    """Return the attributes' positions, heaviest first."""
    return heaviest_first(result.weights.sum(axis=(0, 2)))


def groups(result: Result) -> Table | None:
    """Tabulate the groups and their members: the attributes, or the items of one list. None without groups."""
    study = result.study
    weights = result.totals if study.is_one_list else result.weights.sum(axis=(0, 2))
    return groups_table(
        study, {item.name: float(weight) for item, weight in zip(study.groupable, weights, strict=True)}
    )


def experts(result: Result) -> Table:
    """Tabulate each expert's importance and weight, heaviest first."""
    ranks, weights = panel_of(result.study).expert_ranks, result.weights.sum(axis=(1, 2))
    rows = [(result.panel[i], int(ranks[i]), float(weights[i])) for i in heaviest_first(weights)]
    columns = [("Expert", ""), ("Importance rank", "d"), ("Weight", WEIGHT)]
    return Table("The experts' weights", columns, rows, key="Experts", top=3 * TOP)


def optima(result: Result) -> Table:
    """Tabulate each expert's z, for a method that has one."""
    rows = list(zip(result.panel, result.z.tolist(), strict=True))
    return Table("Each expert's z", [("Expert", ""), ("z", "#.3g")], rows, key="z", top=TOP)


def margins(certificate: Certificate) -> Table:
    """Tabulate the leader's least lead over each rival, the smallest first."""
    rows = [
        (rival, margin if abs(margin) > TIE else 0.0, "Could still overtake" if margin < -TIE else "Cannot overtake")
        for rival, margin in sorted(certificate.margins.items(), key=lambda entry: entry[1])
    ]
    note = (
        f"A margin is the least that {isolated(certificate.leader)}'s weight exceeds the rival's, over every concave "
        "curve that fits the answers."
    )
    columns = [("Rival", ""), ("Margin", "+.5f"), ("Outlook", "")]
    return Table(f"Margins of {isolated(certificate.leader)}", columns, rows, note, "Margins", TOP)


def worst_ranks(result: Result) -> Table:
    """Tabulate each attribute's mean and worst-case rank. Where the experts' differ, two columns give their span."""
    study, panel, floored = result.study, panel_of(result.study), result.method.at_floor(result.study)
    ranks, factors = result.worst_ranks.to_numpy(), panel.shares @ result.rank_factors.to_numpy()
    rows = []
    for j in attribute_order(result):
        name, own = study.attribute_names[j], ranks[panel.ranked[:, j], j]
        span = (float(own.min()), float(own.max())) if own.size else (None, None)
        rows.append((name, float(panel.mean[j]), float(panel.spread[j]), *span, float(factors[j]), name in floored))
    columns = [("Attribute", ""), ("Mean rank", ".2f"), ("Spread", ".2f"), ("Worst-case rank", ".3f"), ("Up to", ".3f")]
    columns += [("Rank factor", WEIGHT), ("At the floor", "")]
    note = (
        "The worst-case rank is the most important that an attribute could be within the set. The rank factor is "
        "the share of weight that these ranks alone would give it, counting 0 for an expert who skipped it."
    )
    table = Table("Worst-case ranks", columns, rows, note)
    return table.without("Up to") if table.texts("Worst-case rank") == table.texts("Up to") else table
