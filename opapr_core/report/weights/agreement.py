"""How far the panel agrees. It is about the rankings, so both readings can show it."""

from collections.abc import Iterator

from opapr_core.analysis.agreement import Agreement, Concordance, agreement, grade
from opapr_core.report.references import CONFIDENCE_LEVELS
from opapr_core.report.section import Block, Bullets, Context, Finding, section
from opapr_core.report.table import Table
from opapr_core.report.weights.explanation import has_panel
from opapr_core.words.language import isolated
from opapr_core.words.phrases import capitalised

_CROWD = 40
"""In a larger panel someone gives every place to everything, so its disputes say nothing."""
_DISPUTES = 5


def agreement_table(levels: Agreement) -> Table:
    """Tabulate Kendall's W and its confidence level for each list that the experts ranked."""

    def row(name: str, one: Concordance) -> tuple[object, ...]:
        reading = one.note if one.confidence is None else f"it {grade(one.confidence)}"
        return name, one.experts, one.w, one.confidence, f"{capitalised(reading)}."

    if levels.groups:
        lists = [("The order of the groups", levels.groups)]
        lists += [(f"Within {isolated(group)}", one) for group, one in levels.within_groups.items()]
    elif levels.has_one_attribute:
        lists = [("The list", one) for one in levels.alternatives.values()]
    else:
        lists = [("The order of the attributes", levels.attributes)]
    if not levels.has_one_attribute:
        lists += [(f"Alternatives on {isolated(name)}", one) for name, one in levels.alternatives.items()]
    columns = [("Ranking", ""), ("Experts", "d"), ("Kendall's W", ".3f"), ("Confidence", ".3f"), ("Reading", "")]
    note = (
        f"W runs from 0 (no agreement) to 1 (the same ranking). The confidence level, after {CONFIDENCE_LEVELS}, "
        "is how sure one can be that the agreement is more than chance."
    )
    return Table("Agreement", columns, [row(*entry) for entry in lists], note)


def agreement_blocks(levels: Agreement, *, has_overall_level: bool = True) -> Iterator[Block]:
    """Yield the finding, the table and the widest disputes."""
    if has_overall_level or levels.groups:
        yield Finding(levels.finding)
    yield agreement_table(levels)
    if levels.disputes and levels.attributes.experts <= _CROWD:
        yield "The widest differences between two experts:"
        yield Bullets([str(dispute) for dispute in levels.disputes[:_DISPUTES]])


@section("Agreement", when=has_panel)
def panel_agreement(context: Context) -> Iterator[Block]:
    """Show the agreement on each list. The overall level rests on the attributes' weights, so only they show it."""
    yield from agreement_blocks(agreement(context.result), has_overall_level=context.lead == "weights")
