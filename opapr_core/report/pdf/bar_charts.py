"""Bar charts of either reading. Each is a table with a bar in every row, so that names wrap and pages can break."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import cycle

import numpy as np

from opapr_core.report import palette, wording
from opapr_core.report.breakdown import SLIGHT, Breakdown, heaviest_first, main_contributions
from opapr_core.report.pdf.document import Document, bar
from opapr_core.report.table import WEIGHT, Table
from opapr_core.study import Study

ATTRIBUTES = palette.NAMED + 1
"""How many rows the chart of the attributes has at most."""
_CONTRIBUTIONS = 5
_COMPACT_ROWS = 25

Ranges = Mapping[str, tuple[float, float]]


def add_ranking(
    document: Document, table: Table, breakdown: Breakdown, ranges: Ranges, most: int | None = None
) -> None:
    """The first `most` rows of a table of the alternatives, with their names in full. The leaders are in bold."""
    table, leaders = table.head(most or len(table.rows)), breakdown.leaders
    names, weights = table.column(wording.name_column(breakdown.study)[0]), table.column("Weight")
    scale = max([*weights, *(greatest for _, greatest in ranges.values())])
    bars = [
        bar([(weight, palette.BLUE if name in leaders else palette.SKY)], scale, ranges.get(name))
        for name, weight in zip(names, weights, strict=True)
    ]
    bold = {(y, x) for y, name in enumerate(names) if name in leaders for x in range(len(table.columns))}
    document.table(table, bars, bold=bold, in_full=True, compact=len(names) > _COMPACT_ROWS)


def add_attributes(document: Document, table: Table, ranges: Ranges) -> None:
    """A table of each attribute's name and share, the greatest first. Past `ATTRIBUTES` rows, the rest are summed."""
    rows, shares = list(table.rows), table.column(table.headings[1])
    if len(rows) > ATTRIBUTES:
        shares[palette.NAMED :] = [sum(shares[palette.NAMED :])]
        blanks = [""] * (len(table.columns) - 2)
        rows[palette.NAMED :] = [(f"{len(rows) - palette.NAMED} other attributes", shares[-1], *blanks)]
    scale = max([*shares, *(greatest for _, greatest in ranges.values())])
    bars = [
        bar([(share, palette.SKY)], scale, ranges.get(str(row[0]))) for row, share in zip(rows, shares, strict=True)
    ]
    document.table(replace(table, rows=rows), bars)


def add_groups(document: Document, table: Table) -> None:
    """The table of groups as papers print it, with each group named once. Its members' bars share a colour."""
    groups, weights = table.column("Group"), table.column("Overall weight")
    colours = dict(zip(dict.fromkeys(groups), cycle(palette.SERIES)))
    bars = [bar([(weight, colours[group])], max(weights)) for group, weight in zip(groups, weights, strict=True)]
    bold = {(groups.index(group), x) for group in colours for x in (0, 1)}
    document.table(table.named_once(2), bars, bold=bold, compact=len(groups) > _COMPACT_ROWS)


def add_contributions(document: Document, breakdown: Breakdown) -> None:
    """The leading alternatives' weights, each split by attribute."""
    study, shown = breakdown.study, breakdown.order[:_CONTRIBUTIONS]
    labels, parts = main_contributions(breakdown)
    rows = [(study.alternative_names[k], float(breakdown.totals[k])) for k in shown]
    scale = breakdown.totals.max()
    bars = [bar(zip(column, palette.SERIES, strict=False), scale) for column in parts.T[: len(shown)]]
    document.legend(labels)
    document.table(Table("", [wording.name_column(study), ("Weight", WEIGHT)], rows, first_of(study, len(shown))), bars)


def add_gains(document: Document, table: Table) -> None:
    """A table of what the leader gains on its rival on each attribute. Of many, those that differ most are kept."""
    gains = np.array(table.column(table.headings[1]))
    sizes = np.abs(gains)
    kept = sorted(heaviest_first(sizes)[:ATTRIBUTES])
    rows = [table.rows[y] for y in kept]
    note = f"These {len(rows)} of the {len(sizes)} attributes differ most." if len(rows) < len(sizes) else ""
    colours = [palette.BLUE if gain > 0 else palette.RED for gain in gains]
    bars = [bar([(sizes[y], colours[y])], max(*sizes, SLIGHT)) for y in kept]
    document.table(replace(table, rows=rows, note=note), bars)


def first_of(study: Study, shown: int) -> str:
    """A note for a table that has only the first so many alternatives. Empty if that is all of them."""
    return f"The first {shown} of the {study.size} {wording.noun(study)}s are shown." if shown < study.size else ""
