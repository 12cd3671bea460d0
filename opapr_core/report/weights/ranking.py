"""The alternatives' weights, and what they rest on."""

from collections.abc import Iterator
from dataclasses import replace

from opapr_core.report import method, wording
from opapr_core.report.charts import Bars, GroupBars, SideBySideBars
from opapr_core.report.section import Block, Bullets, Context, Note, section
from opapr_core.report.table import WEIGHT, Table
from opapr_core.report.weights import sentences, tables
from opapr_core.report.weights.verdict import weights_verdict
from opapr_core.study import NotApplicableError
from opapr_core.weights.methods import CANNOT_RANK
from opapr_core.weights.rank_sets import RANK_SETS
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve


def can_rank(context: Context) -> bool:
    return context.result.can_rank


def has_a_race(context: Context) -> bool:
    """Return True if the settings can rank, and more than one alternative is left to rank."""
    return can_rank(context) and len(context.study.contenders) > 1


def _how_to_read(result: Result) -> str:
    study = result.study
    if study.is_one_list and not study.ruled_out:
        return "Weights add up to 1."
    note = "A weight is a share of the total score, so larger is better."
    if study.ruled_out:
        note += " Whatever is ruled out keeps its share, so these add up to less than 1."
    if result.method.is_worst_case:
        note += " These are the worst case: they read the rankings and lottery answers cautiously."
    return note


def weights_chart(result: Result) -> Bars:
    """Chart each alternative's weight, best first. One list has no winner, so no bar of it stands out."""
    study = result.study
    if study.has_grouped_items and (groups := tables.groups(result)):
        return GroupBars(groups, key="groups")
    table = replace(tables.alternatives(result), note=_how_to_read(result))
    return Bars(table, "Weight", key="weights", highlight=() if study.is_one_list else result.leaders)


@section(lambda context: "The weights" if context.study.is_one_list else "The ranking", when=can_rank)
def ranking(context: Context) -> Iterator[Block]:
    """Show each alternative's weight."""
    yield weights_chart(context.result)
    if context.study.has_grouped_items:
        yield Note("Items in groups are weighed by classic OPA. The robust method and lotteries cannot use groups.")


def _under_each_set(context: Context) -> dict[str, Result | str]:
    """Solve under each rank set, the chosen one first. A set that gives no ranking has the reason instead."""
    study, outcomes = context.study, dict[str, Result | str]()
    for name in dict.fromkeys([study.model.set, *(name for name, one in RANK_SETS.items() if one.sliders)]):
        under_set = study.with_model(set=name)
        label = wording.with_paper_name(RANK_SETS[name].label, under_set)
        try:
            result = solve(under_set, progress=context.progress)
            outcomes[label] = result if result.can_rank else CANNOT_RANK
        except NotApplicableError as error:
            outcomes[label] = str(error)
    return outcomes


@section("The three sets", when=lambda context: wording.set_matters(context.study))
def three_sets(context: Context) -> Iterator[Block]:
    """Show the weights under each rank set, side by side."""
    outcomes = context.compute(
        "three sets", "Solving each set", lambda p: _under_each_set(replace(context, progress=p))
    )
    if results := {label: result for label, result in outcomes.items() if isinstance(result, Result)}:
        names, order = context.study.alternative_names, next(iter(results.values())).order
        rows = [(names[k], *(float(result.totals[k]) for result in results.values())) for k in order]
        columns = [wording.name_column(context.study), *((label, WEIGHT) for label in results)]
        firsts = " ".join(f"{label}: {wording.first(result.leaders)}." for label, result in results.items())
        yield SideBySideBars(Table("Weights under each set", columns, rows, firsts, "Three sets"), key="three-sets")
    yield from (Note(f"{label}: {reason}") for label, reason in outcomes.items() if isinstance(reason, str))


def assumptions(result: Result) -> list[str]:
    """List what the result assumed or left out, and how much the answers changed."""
    notes = [sentences.curves_moved(result), *(note for note in result.notes if note != CANNOT_RANK)]
    return list(filter(None, notes))


@section("What was assumed", when=lambda context: assumptions(context.result))
def assumed(context: Context) -> Iterator[Block]:
    """Show what the result assumed or left out, if anything."""
    yield Bullets(assumptions(context.result))


@section("How this was worked out")
def in_plain_words(context: Context) -> Iterator[Block]:
    """Describe the method for a committee. The report on one list is for a paper, and gets that paragraph."""
    result = context.result
    if context.study.is_one_list:
        yield method.weights_paragraph(result)
        return
    text = (
        f"{method.what_experts_did(result.study, lotteries=result.method.uses_answers)} The weights add up to 1"
        f"{', counting whatever is ruled out' if result.ruled_out else ''}, and come from {method.name_of(result)}."
    )
    if result.method.is_worst_case:
        text += " They are the worst case: where the answers leave room, they take the most cautious reading."
    yield text.strip()


@section(lambda context: f"The other reading: {wording.weights(context.study)}")
def other_reading(context: Context) -> Iterator[Block]:
    """Show the weights in the recommendation's report."""
    result, verdict = context.result, weights_verdict(context.result)
    yield (
        f"{verdict.headline} These weights come from {method.name_of(result)}. They take each attribute's importance "
        f"from its rank, and use no trade-offs. {verdict.basis}"
    )
    if result.can_rank:
        chart = weights_chart(result)
        yield replace(chart, table=replace(chart.table, top=tables.TOP))
