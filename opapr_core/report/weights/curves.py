"""The utility curves that the weights use. A page shows one at a time, and a file shows them all."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from opapr_core.elicitation.conflicts import ConflictError
from opapr_core.elicitation.curves import Utility, utility
from opapr_core.elicitation.fitting import passed_over
from opapr_core.report import palette, wording
from opapr_core.report.charts import Lines, Panels
from opapr_core.report.section import Block, Context, Note, section
from opapr_core.report.table import WEIGHT, Table
from opapr_core.report.weights import sentences
from opapr_core.report.weights.tables import attribute_order, of_each_curve
from opapr_core.study import Study
from opapr_core.study.fields import Floats
from opapr_core.study.panel import panel_of
from opapr_core.study.ranked_scale import RankedScale
from opapr_core.weights.result import Result
from opapr_core.words.language import isolated
from opapr_core.words.phrases import counted

_BAND = "Least", "Greatest"
_MOST_NAMES = 12
"""How many alternatives an axis has room to name."""
_MOST_BAND_ROWS = 10_000
"""How many rows of bands a file holds. Each costs two linear programs."""
_ABOUT_THE_BAND = "The band holds every curve that fits the answers and never gets steeper towards the best."


def _chart(title: str, across: str, positions: object, curves: Mapping[str, Floats], band: tuple[Floats, ...]) -> Lines:
    """Chart some curves in points out of 100. `band` has its lower and upper edges, or is empty."""
    columns = [(across, "g"), *((name, ".1f") for name in (*curves, *_BAND[: len(band)]))]
    rows = np.column_stack([np.asarray(positions), 100 * np.transpose([*curves.values(), *band])]).tolist()
    return Lines(Table(title, columns, rows), "Worth, out of 100", key="curve", band=_BAND if band else None)


def utility_chart(curve: Utility) -> Lines:
    """Chart a worst-case curve in its band, over its levels."""
    levels, band = range(len(curve.worst)), (curve.lower, curve.upper)
    return _chart("The worst-case curve", "Level (0 is useless)", levels, {"Worst case": curve.worst}, band)


def _on_scale(ranked_scale: RankedScale, curves: Mapping[str, Floats], band: tuple[Floats, ...] = ()) -> Lines:
    """Chart curves over an attribute's values, or over the steps of its ranking."""
    attribute, size = ranked_scale.attribute, ranked_scale.scale.size
    title = "The list" if ranked_scale.alone else attribute.name
    if attribute.measured and len(set(attribute.values.values())) > 1:
        unit = f" ({isolated(attribute.unit)})" if attribute.unit else ""
        return _chart(title, f"Value{unit}", ranked_scale.values, curves, band)
    chart = _chart(title, "Steps up the ranking", range(size + 1), curves, band)
    return replace(chart, ticks={0: "nothing" if ranked_scale.alone else "useless", size: "first"})


def _own_curve(study: Study, expert: str, attribute: str) -> Lines:
    curve = utility(study, expert, attribute)
    return _on_scale(study.ranked_scale(expert, attribute), {"Worst case": curve.worst}, (curve.lower, curve.upper))


def _panels_curves(result: Result, j: int) -> Lines:
    """Chart each expert's curve on attribute j, or for a large panel their median and their spread."""
    rows = np.flatnonzero(panel_of(result.study).ranked[:, j])
    ranked_scale = result.study.ranked_scale(result.panel[rows[0]], result.study.attribute_names[j])
    curves = result.curves[rows, j]
    if len(result.panel) <= palette.NAMED:
        return _on_scale(ranked_scale, {result.panel[i]: curve for i, curve in zip(rows, curves, strict=True)})
    return _on_scale(ranked_scale, {"Median": np.median(curves, axis=0)}, (curves.min(axis=0), curves.max(axis=0)))


def _picked_curve(context: Context) -> Lines:
    study = context.study
    expert = context.pick("Expert", context.result.panel, "Whose curve to show.")
    attribute = context.pick("Attribute", study.ranked_attributes(expert), "One that they ranked.")
    chart, holders = _own_curve(study, expert, attribute), study.ranked_scale(expert, attribute).holders
    if chart.ticks and study.size <= _MOST_NAMES:
        names = {
            float(level): isolated(first) + f" +{len(rest)}" * bool(rest) for level, (first, *rest) in holders.items()
        }
        chart = replace(chart, ticks={**names, 0: chart.ticks[0]})
    if context.result.method.is_worst_case:
        use = "The line is the curve that the weights use."
    else:
        use = "The line is the worst case. These settings use the likely curve, which need not lie inside the band."
    return replace(chart, table=replace(chart.table, note=f"{use} {_ABOUT_THE_BAND}"))


def _title(context: Context) -> str:
    return "Worst-case curves" if context.result.method.is_worst_case else "Likely curves"


def own_curves(study: Study, expert: str) -> Iterator[Block]:
    """Yield one expert's worst-case curves in their bands, with a note for any that their answers do not allow."""
    charts, passed = [], 0
    for attribute in study.ranked_attributes(expert):
        try:
            charts.append(_own_curve(study, expert, attribute))
        except ConflictError:
            yield Note(
                f"There is no curve{wording.on(study, attribute)}, since what was said there does not fit together."
            )
        else:
            passed += len(passed_over(study, expert, attribute))
    note = f"{_ABOUT_THE_BAND} The line is the most cautious of them."
    if passed:
        note += f" The charts pass over {counted(passed, 'answer')} that no such curve gives along with the rest."
    if charts:
        yield Panels("Worst-case curves", charts, key="curves", note=note)


def _all_curves(context: Context) -> Panels:
    study, result = context.study, context.result
    ranked = [j for j in attribute_order(result) if panel_of(study).ranked[:, j].any()]
    kind = "most cautious one that fits" if result.method.is_worst_case else "mean of those that are plausible after"
    note = f"Each curve is the {kind} one expert's answers."
    if len(result.panel) > palette.NAMED:
        note += " The line is the experts' median, and the band runs from their least to their greatest."
    return Panels(_title(context), [_panels_curves(result, j) for j in ranked], key="curves", note=note)


@section(_title, when=lambda context: context.result.method.uses_answers)
def curves(context: Context) -> Iterator[Block]:
    """Show what each value, or each place in a ranking, is worth. With no answers a file leaves them out."""
    result = context.result
    if context.is_page:
        yield _picked_curve(context)
    elif not sentences.has_answers(context.study):
        return
    elif result.method.is_worst_case and len(result.panel) == 1:
        yield from own_curves(context.study, result.panel[0])
    else:
        yield _all_curves(context)


@section("Utilities", when=lambda context: context.result.method.is_robust)
def utilities(context: Context) -> Iterator[Block]:
    """Tabulate every curve. A measured attribute also gets a row with the value at each level."""
    study, result = context.study, context.result
    rows = [
        [result.panel[i], study.attribute_names[j], *result.curves[i, j].tolist()]
        for i, j in np.argwhere(panel_of(study).ranked)
    ]
    rows += [["(the values)", name, *study.ranked_scale(result.panel[0], name).values] for name in study.measured_names]
    columns = [("Curve of", ""), ("On", ""), *((f"u({level})", WEIGHT) for level in range(study.size + 1))]
    table = Table("Utilities", columns, rows)
    yield table.without("On") if study.is_one_list else table


@section("Bands", when=lambda context: context.result.method.uses_answers)
def bands(context: Context) -> Iterator[Block]:
    """Tabulate each worst-case curve in its band, as the page shows it."""

    def rows_of(expert: str, attribute: str) -> Sequence[Sequence[object]]:
        try:
            return _own_curve(context.study, expert, attribute).table.rows
        except ConflictError:  # the likely curves allow for such answers, so the weights still stand
            return [["No curve fits the answers.", None, None, None]]

    columns = [("Value or step", "g"), *((name, ".1f") for name in ("Worst case", *_BAND))]
    empty = Table("The curves in their bands, out of 100", columns, [], _ABOUT_THE_BAND, "Bands")
    yield of_each_curve(context, empty, rows_of, _MOST_BAND_ROWS, "the Curves tab of Results, or utility() in Python")
