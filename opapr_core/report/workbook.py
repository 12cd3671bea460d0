"""The results workbook: every figure at full precision, with the rankings and answers behind it."""

from collections.abc import Sequence

from opapr_core.analysis.agreement import agreement
from opapr_core.analysis.certainty import certify_if_possible
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.formats import rank_table, xlsx
from opapr_core.report import input_tables, robustness_tables, weight_tables
from opapr_core.report.table import Table
from opapr_core.report.verdict import verdict_of
from opapr_core.study import Study
from opapr_core.weights.solve import solve


def results_workbook(study: Study, progress: Progress = no_progress) -> bytes:
    result, certificate = solve(study), certify_if_possible(study, progress)
    summary = [study.title, *verdict_of(result, certificate).lines, *result.notes]
    tables: dict[str, Table | None] = {
        "Alternatives": weight_tables.alternatives(result, certificate) if result.can_rank else None,
        "Attributes": weight_tables.attributes(result),
        "Experts": weight_tables.experts(result),
        "Margins": weight_tables.margins(certificate) if certificate else None,
        "Contributions": weight_tables.contributions(result) if result.can_rank else None,
        "Worst-case ranks": weight_tables.worst_ranks(result) if result.has_worst_ranks else None,
        "Agreement": robustness_tables.agreement(agreement(result)),
        "Settings": input_tables.settings(study),
    }
    sheets: dict[str, list[Sequence[object]]] = {"Summary": [[line] for line in summary]}
    sheets |= {name: [table.headings, *table.rows] for name, table in tables.items() if table}
    if curves := result.to_dict().get("utilities"):
        sheets["Utilities"] = [["Curve of", "On", *(f"u({level})" for level in range(study.size + 1))]]
        sheets["Utilities"] += [[expert, name, *curve] for expert, own in curves.items() for name, curve in own.items()]
    sheets["Answers"] = [["Given by", "Answer or statement"]]
    sheets["Answers"] += [[expert, text] for expert in result.panel for text in input_tables.said(study, expert)]
    sheets["Ranks"] = list(rank_table.rows_of(study))
    return xlsx.write(sheets, study.title)
