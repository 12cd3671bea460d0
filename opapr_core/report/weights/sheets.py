"""The tables of the weights that only the workbook holds. Each takes the place of any other with its key.

Spreadsheets refer to sheets and columns by name, so those of a release stay even where no page shows them.
"""

from collections.abc import Iterator
from dataclasses import replace

from opapr_core.analysis.agreement import agreement
from opapr_core.report.section import Block, Context, section
from opapr_core.report.table import Table
from opapr_core.report.weights import methods, proof, tables
from opapr_core.report.weights.agreement import agreement_table


@section()
def weights(context: Context) -> Iterator[Block]:
    """Tabulate the weights and the agreement, which the pages leave out for one expert or show by group."""
    result, experts = context.result, tables.experts(context.result)
    if result.can_rank and context.study.has_grouped_items:
        yield tables.alternatives(result)
    if not context.study.is_one_list:
        yield tables.attributes(result)
    if result.method.is_robust:
        z = dict(zip(result.panel, result.z.tolist(), strict=True))
        rows = [(*row, z[name]) for name, row in zip(experts.names, experts.rows, strict=True)]
        experts = replace(experts, columns=[*experts.columns, ("z", "#.3g")], rows=rows)
    yield from (experts, agreement_table(agreement(result)))


@section(when=proof.can_be_proved)
def certainty(context: Context) -> Iterator[Block]:
    """Put each weight's range beside it, and give the proof a sheet."""
    certificate = proof.certified(context)
    yield replace(tables.alternatives(context.result, certificate), key=tables.alternatives(context.result).key)
    yield Table("Proof", [("The proof", "")], [[line] for line in proof.proof_lines(certificate)])


SHEETS = [weights, certainty, methods.everyones_weight_by_rank]
