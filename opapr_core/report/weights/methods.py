"""The ranking under other methods: the variants of OPA that the paper compares, and four from outside it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from opapr_core.analysis.comparison import Comparison, compare
from opapr_core.analysis.other_methods import OURS, CrossCheck, cross_check_of
from opapr_core.report import references, wording
from opapr_core.report.charts import Lines, Panels
from opapr_core.report.section import Block, Context, Finding, Heading, Note, section
from opapr_core.report.table import WEIGHT, Table
from opapr_core.report.weights.explanation import has_attributes
from opapr_core.report.weights.ranking import has_a_race
from opapr_core.report.weights.tables import TOP, of_each_curve, of_frame
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed

_MOST_RANK_ROWS = 50_000
"""How many rows of weights by rank a workbook holds. Many more would make it too large to import again."""
_ON_SPREAD = "Over all of an expert's weights. A larger one means that the method separates the ranks more sharply."


def can_be_compared(context: Context) -> bool:
    return has_a_race(context) and not context.study.has_grouped_items


def can_be_cross_checked(context: Context) -> bool:
    """Return True if there is a race on several attributes. On one, the four methods would all be the mean rank."""
    return has_a_race(context) and has_attributes(context)


def compared(context: Context) -> Comparison:
    return context.compute("comparison", "Solving each method", lambda p: compare(context.study, progress=p))


def cross_checked(context: Context) -> CrossCheck:
    return context.compute("cross-check", "Trying other methods", lambda _: cross_check_of(context.result))


def _firsts(rows: Sequence[Sequence[object]]) -> list[tuple[int, int]]:
    """Find the cells that hold first place, in a table whose rows start with a name."""
    return [(y, x) for y, row in enumerate(rows) for x, place in enumerate(row) if place == 1]


def variants_tables(comparison: Comparison, names: Sequence[str]) -> tuple[Table, Table]:
    """Tabulate the weights and the places of `names`, under each variant that gives a distinct result."""
    study, results = comparison.study, {name: comparison.results[name] for name in comparison.repeats}
    positions = {name: study.alternative_names.index(name) for name in names}
    weights = [(name, *(float(one.totals[k]) for one in results.values())) for name, k in positions.items()]
    places = [(name, *(int(one.places[k]) for one in results.values())) for name, k in positions.items()]
    headings = [wording.with_paper_name(comparison.label(name), one.study) for name, one in results.items()]
    notes = []
    if len(study.attributes) > 1:  # with one, no set can matter
        notes += [f"{name} gives the same as {' / '.join(same)}." for name, same in comparison.repeats.items() if same]
    if any(one.method.is_robust and not one.method.uses_answers for one in results.values()):
        notes.append("Centroid methods use rank order centroid utilities in place of answers.")

    def table(what: str, rows: Sequence[Sequence[object]], spec: str, note: str = "") -> Table:
        columns = [wording.name_column(study), *((heading, spec) for heading in headings)]
        return Table(f"{what} under each variant", columns, rows, note, f"{what} by variant", TOP, _firsts(places))

    return table("Weights", weights, WEIGHT, " ".join(notes)), table("Places", places, "d")


def comparison_blocks(comparison: Comparison, names: Sequence[str]) -> Iterator[Block]:
    """Yield the finding and the tables, with the rows in the order of `names`."""
    yield Finding(comparison.finding)
    yield f"These are the variants of {references.CLASSIC_OPA} and {references.ROBUST_OPA}."
    yield from (Note(f"{name}: {reason}") for name, reason in comparison.failed.items())
    if measured := comparison.study.measured_names:
        yield Note(f"Classic OPA and the centroid use only the order of the values on {listed(measured)}.")
    for table in variants_tables(comparison, names):
        yield from (Heading(table.title), table)


@section("If another variant of OPA were used", when=can_be_compared)
def variants(context: Context) -> Iterator[Block]:
    """Show the weights under each method of the paper's Section 4.4."""
    yield from comparison_blocks(compared(context), context.result.ranking)
    if context.result.method.uses_answers and not context.result.method.is_worst_case:
        yield Note("This comparison uses the worst-case curves, and not the likely ones.")


def _distinct(comparison: Comparison) -> dict[str, str]:
    """Label the variants that repeat no other."""
    shown = [name for name in comparison.results if name in comparison.repeats or name in comparison.failed]
    return {name: comparison.label(name) for name in shown}


@section("Weight by rank, for one expert", when=lambda context: can_be_compared(context) and not context.is_print)
def weight_by_rank(context: Context) -> Iterator[Block]:
    """Show how sharply each variant separates the ranks. A page shows one attribute, and a file shows them all."""
    study, comparison = context.study, compared(context)
    expert = context.pick("Expert", context.result.panel, "Their weights are scaled to add up to 1.")
    attributes = study.ranked_attributes(expert)
    if context.is_page:
        attributes = [context.pick("Attribute", attributes, "One that they ranked.")]
    labels, panels = _distinct(comparison), []
    for attribute in attributes:
        weights = comparison.by_rank(expert, attribute)[list(labels)].rename(columns=labels)
        table = of_frame("The list" if study.is_one_list else attribute, ("Rank", "d"), weights, WEIGHT)
        panels.append(Lines(table, "Weight", key="by-rank", markers=True))
    whose = "" if study.is_solo else f", for {isolated(expert)}"
    yield Panels(f"Weight by rank{whose}", panels, key="by-rank")
    deviations = comparison.deviation(expert)[list(labels)].rename(labels).to_frame("Standard deviation")
    table = of_frame(f"Spread of the weights{whose}", ("Method", ""), deviations, WEIGHT, _ON_SPREAD)
    yield replace(table, key="Spread of the weights")


@section(when=can_be_compared)
def everyones_weight_by_rank(context: Context) -> Iterator[Block]:
    """Tabulate for every expert what `weight_by_rank` shows for one."""
    comparison = compared(context)
    labels = _distinct(comparison)

    def rows_of(expert: str, attribute: str) -> Iterable[Sequence[object]]:
        return comparison.by_rank(expert, attribute)[list(labels)].itertuples(name=None)

    columns = [(label, WEIGHT) for label in labels.values()]
    empty = Table("Weight by rank", [("Rank", "d"), *columns], [], "Each expert's weights add up to 1.", "By rank")
    rest = "the Variants tab of Robustness, or compare(study).by_rank() in Python"
    yield of_each_curve(context, empty, rows_of, _MOST_RANK_ROWS, rest)
    rows = [(expert, *comparison.deviation(expert)[list(labels)]) for expert in context.result.panel]
    yield Table("Standard deviation of the weights", [("Of", ""), *columns], rows, _ON_SPREAD, "Spread of the weights")


def _ours(check: CrossCheck) -> dict[str, str]:
    """Rename our own column after the method that it holds."""
    method = check.result.method
    return {OURS: (wording.paper_name(check.result.study) or OURS) if method.is_robust else method.label}


def places_table(check: CrossCheck) -> Table:
    """Tabulate each alternative's place under each method, in our order."""
    places = check.places.loc[check.result.ranking].rename(columns=_ours(check))
    table = of_frame("Places under each method", wording.name_column(check.result.study), places, "d")
    return replace(table, key="Other methods", top=TOP, bold=_firsts(table.rows))


def places_chart(check: CrossCheck) -> Lines:
    """Chart each method's places against ours. Where a method agrees, its line lies on the diagonal."""
    table = places_table(check)
    rows = [(n, *row[1:]) for n, row in enumerate(table.rows, 1)]
    lines = replace(table, columns=[(table.headings[0], "d"), *table.columns[1:]], rows=rows)
    return Lines(lines, "Place", key="other-methods", ticks=dict(enumerate(table.names, 1)), markers=True)


def cross_check_blocks(check: CrossCheck) -> Iterator[Block]:
    """Yield the finding, the places and their correlations."""
    study = check.result.study
    values, ranks = bool(study.measured_names), not study.is_all_measured
    given = listed(["the attributes' weights", *["the measured values"] * values, *["the panel's mean ranks"] * ranks])
    yield Finding(check.finding)
    yield places_table(check)
    yield Note(
        f"These methods assume other things than OPA does, which is why {references.ROBUST_OPA} does not compare with "
        f"them. Each was given {given}. They are the weighted sum of {references.WEIGHTED_SUM} with min-max scaling, "
        f"the TOPSIS of {references.TOPSIS} with vector normalisation, the VIKOR of {references.VIKOR} with v = 0.5, "
        f"and the PROMETHEE II of {references.PROMETHEE} with the usual criterion, from the pymcdm of "
        f"{references.PYMCDM}."
    )
    correlations = check.correlations.rename(index=_ours(check), columns=_ours(check))
    note = "Spearman's correlation is 1 for the same order, and −1 for its reverse."
    table = of_frame("Rank correlations", ("Method", ""), correlations, ".3f", note)
    yield from (Heading(table.title), table)


@section("If a method from outside OPA were used", when=can_be_cross_checked)
def other_methods(context: Context) -> Iterator[Block]:
    """Show the places under the weighted sum, TOPSIS, VIKOR and PROMETHEE II."""
    yield from cross_check_blocks(cross_checked(context))
