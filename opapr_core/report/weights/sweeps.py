"""How the weights follow the size of the rank set, and the two stress tests."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from opapr_core.analysis import sensitivity
from opapr_core.analysis.sensitivity import Sweep
from opapr_core.elicitation.curves import Progress
from opapr_core.report import wording
from opapr_core.report.charts import Lines, Panels, Rule
from opapr_core.report.section import Block, Context, Finding, Note, section
from opapr_core.report.table import WEIGHT, Table
from opapr_core.report.weights import tables
from opapr_core.report.weights.effects import acting_sliders
from opapr_core.report.weights.explanation import has_attributes
from opapr_core.report.weights.ranking import has_a_race
from opapr_core.report.weights.tables import TOP
from opapr_core.weights.result import Result
from opapr_core.words.phrases import capitalised, listed

if TYPE_CHECKING:
    import pandas as pd

_ABOUT_THE_RULES = {
    "setting": "The dashed line is the present setting.",
    "leader": "A red line marks a change of first place.",
    "order": "A tick at the foot marks a change lower down.",
}


def _lines(sweep: Sweep, title: str, weights: "pd.DataFrame", key: str) -> Lines:
    across = capitalised(sweep.setting) if len(sweep.setting) > 1 else sweep.setting  # a Greek letter keeps its case
    table = tables.of_frame(title, (across + (f", change in {sweep.unit}" if sweep.unit else ""), "g"), weights, WEIGHT)
    return Lines(replace(table, key=key.replace("-", " ").capitalize()), "Weight", key=key)


def sweep_chart(sweep: Sweep, names: Sequence[str], key: str, now: float | None = None) -> Lines:
    """Chart the weights of `names` along a sweep, with each change of order. `now` is the setting's present value."""
    chart = _lines(sweep, f"The weights as {sweep.setting} changes", sweep.weights[list(names)], key)
    rules = [Rule(change.at, "leader" if change.leaders else "order") for change in sweep.changes]
    rules += [] if now is None else [Rule(now, "setting")]
    note = " ".join(text for kind, text in _ABOUT_THE_RULES.items() if any(rule.kind == kind for rule in rules))
    return replace(chart, table=replace(chart.table, note=note), rules=rules)


def _run(context: Context, name: str, test: Callable[..., Sweep], *arguments: str) -> Sweep:
    def work(progress: Progress) -> Sweep:
        return test(context.study, *arguments, progress=progress)

    return context.compute(name, "Solving at each value", work)


def _has_a_set(context: Context) -> bool:
    """Return True if a slider can move a weight. With one attribute there is nothing to share out."""
    return has_attributes(context) and has_a_race(context) and bool(acting_sliders(context.study))


def _can_be_swept(context: Context) -> bool:
    """Return True if there is a set, unless a printed report would have to wait for a slow form."""
    return _has_a_set(context) and not (context.is_print and context.result.method.effort > 1)


@section("If the set were larger or smaller", when=_can_be_swept)
def whole_range(context: Context) -> Iterator[Block]:
    """Show the weights over each slider's whole range."""
    for slider in acting_sliders(context.study):
        sweep = _run(context, f"sweep {slider.key}", sensitivity.sweep, slider.key)
        yield Finding(sweep.finding)
        yield sweep_chart(sweep, context.result.ranking, f"sweep-{slider.key}", slider.value(context.study.model))
    yield Note(wording.larger_set(context.study))


def nearby_tables(sweep: Sweep, result: Result) -> tuple[Table, Table]:
    """Tabulate the weights, and each expert's z, at each change of size. Any past the setting's limit is left out."""
    past_the_limit = sum(step >= sweep.stop[0] for step in sweep.values) - 1 if sweep.stop else 0
    steps = list(sweep.values[: len(sweep.values) - past_the_limit])
    headings = [f"{step:+g}%" if step else "As set" for step in steps]
    if sweep.stop and steps[-1]:
        headings[-1] = "At its limit"
    dash = " A dash marks a set that is too large to solve." if None in sweep.points else ""
    weights = [(name, *sweep.weights.loc[steps, name].tolist()) for name in result.ranking]
    z = [(name, *(own[step] / (own[0] if step else 1) for step in steps)) for name, own in sweep.z.to_dict().items()]
    weight_columns = [wording.name_column(result.study), *((heading, WEIGHT) for heading in headings)]
    z_columns = [
        ("Expert", ""),
        *((text, ".0%" if step else "#.3g") for step, text in zip(steps, headings, strict=True)),
    ]
    z_note = f"Each percentage is z at that size, as a share of z as set. {tables.Z_NOTE}"
    z_table = Table("z at each size", z_columns, z, z_note, "Set size z", TOP)
    return (
        Table("The weights at each size", weight_columns, weights, dash.strip(), "Set size", TOP),
        z_table.without("Expert") if result.study.is_solo else z_table,
    )


@section("Within 20% of the present size", when=_has_a_set)
def nearby_sizes(context: Context) -> Iterator[Block]:
    """Show the weights and z as in the paper's Table 2."""
    sweep = _run(context, "set size", sensitivity.set_size)
    yield Finding(sweep.finding)
    yield from nearby_tables(sweep, context.result)


@section("The weights near the present size", when=_has_a_set)
def set_size_figure(context: Context) -> Iterator[Block]:
    """Show the attributes' and the alternatives' weights within 20% of the present size, as one figure."""
    sweep = _run(context, "set size", sensitivity.set_size)
    parts = {"Attributes": sweep.attributes, "Alternatives": sweep.weights[context.result.ranking]}
    panels = [_lines(sweep, title, weights, "set-size") for title, weights in parts.items()]
    yield Panels("Weights near the present size of the set", panels, key="set-size-figure")


def _stress_table(sweep: Sweep, heading: str, every: int = 1) -> Table:
    """Tabulate who is first at every so many steps of a stress test, whose setting `heading` names."""
    rows = [
        (value, listed(point.leaders), float(point.weights.max()), float(point.z.mean()))
        if point
        else (value, *[None] * 3)
        for value, point in list(zip(sweep.values, sweep.points, strict=True))[::every]
    ]
    return Table(heading, [(heading, "g"), ("First", ""), ("Its weight", WEIGHT), ("Mean z", "#.3g")], rows)


def _can_be_stressed(context: Context) -> bool:
    return context.result.method.is_robust and has_a_race(context)


def _has_disparity(context: Context) -> bool:
    return has_attributes(context) and _can_be_stressed(context)


@section("If the top picks were wrong", when=_can_be_stressed)
def top_picks(context: Context) -> Iterator[Block]:
    """Show who is first as the best of each ranking are dropped (Eq. A-2)."""
    sweep = _run(context, "top picks", sensitivity.top_picks_test)
    yield Finding(sweep.finding)
    yield Note(
        f"The best {wording.noun(context.study)}s of each ranking get nothing there. This is harsh on whatever is "
        f"often ranked first, so a change of first place is common. {wording.tested_with(context.study, sweep.study)}"
    )
    yield _stress_table(sweep, "Top picks dropped")
    if not context.is_print:
        yield sweep_chart(sweep, context.result.ranking, "top-picks")
    if context.is_page:
        yield Note("To apply a stress test to the weights, see Advanced on Results.")


@section("If the weights need not follow the rankings in full", when=_has_disparity)
def disparity(context: Context) -> Iterator[Block]:
    """Show who is first as the disparity budget grows (Eq. A-1)."""
    sweep = _run(context, "disparity", sensitivity.disparity_test)
    yield Finding(sweep.finding)
    yield Note(
        "The budget, a multiple of the plain z, lets the weights fall short of what the rankings ask, on the most "
        f"important attributes first. {wording.tested_with(context.study, sweep.study)}"
    )
    yield _stress_table(sweep, "Disparity budget", 20)
    if not context.is_print:
        yield sweep_chart(sweep, context.result.ranking, "disparity")
