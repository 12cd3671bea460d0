"""The results workbook: both readings at full precision, with the facts, rankings and answers behind them."""

from collections.abc import Callable, Iterable, Sequence

from openpyxl.chart import BarChart, Reference
from openpyxl.utils import quote_sheetname

from opapr_core.analysis.agreement import agreement
from opapr_core.analysis.certainty import Certificate, certify_if_possible
from opapr_core.bayes.recommendation import Recommendation
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.formats.readers import xlsx
from opapr_core.formats.writers import rank_table
from opapr_core.report import input_tables, method, palette, references, without_each_expert, wording
from opapr_core.report.breakdown import Breakdown, contributions
from opapr_core.report.findings import Readings, default_lead, part, readings_of
from opapr_core.report.recommendation import tables as recommendation_tables
from opapr_core.report.recommendation.verdict import recommendation_verdict
from opapr_core.report.table import WEIGHT, Table
from opapr_core.report.weights import proof, robustness
from opapr_core.report.weights import tables as weight_tables
from opapr_core.report.weights.verdict import weights_verdict
from opapr_core.study import Study
from opapr_core.weights.result import Result
from opapr_core.words.language import ENGLISH, use_language
from opapr_core.words.phrases import listed

Sheets = dict[str, Table | None]
"""By name. None stands for a sheet that this study has no use for."""

_GROUPS, _IMPORTANCE_BY_GROUP = "Groups", "Importance by group"


def _on_importing(study: Study) -> str:
    text = "Importing this workbook reads its Ranks sheet alone."
    if lost := rank_table.losses(study, titled=True):
        text += f" That sheet cannot hold {listed(lost, 'or', most=len(lost))}. The study file holds everything."
    return text


def _summary(readings: Readings, recommendation_sheets: Sheets) -> Table:
    """Each reading's verdict and method under its own name, and the works that they cite."""
    study, result, found = readings.study, readings.result, readings.recommendation
    sections = {"The brief": [study.brief]}
    if found:
        sheets = listed([name for name, table in recommendation_sheets.items() if table], most=10)
        sections["The recommendation"] = [
            *recommendation_verdict(found).lines,
            f"Its sheets are {sheets}. Chances are shares of sampled draws, so 0 means rare and 1 nearly always.",
            method.recommendation_paragraph(study),
        ]
    sections["The weights" if study.is_one_list else "The paper's weights"] = (
        [*weights_verdict(result).lines, *result.notes, method.weights_paragraph(result)]
        if result
        else [readings.why_no_weights]
    )
    sections["References"] = references.cited_in(line for lines in sections.values() for line in lines)
    sections["This workbook"] = [_on_importing(study)]
    rows = [(name, line) for name, lines in sections.items() for line in dict.fromkeys(lines) if line]
    return Table("", [("About", ""), (study.title, "")], rows).named_once(1)


def _recommendation(found: Recommendation) -> Sheets:
    study, table = found.study, recommendation_tables.alternatives(found)
    places = [(name, *found.places[name]) for name in table.column("Alternative")]
    return {
        "Recommendation": table,
        "Places": Table("", [table.columns[0], *((f"Place {n}", WEIGHT) for n in range(1, study.size + 1))], places),
        "Importance": recommendation_tables.importance(found),
        _IMPORTANCE_BY_GROUP: recommendation_tables.groups(found),
        "Own choices": None
        if study.is_solo
        else Table("", [("Expert", ""), ("Own first choice", "")], list(found.by_expert.items())),
    }


def _utilities(result: Result) -> Table | None:
    """A measured attribute also gets a row with the value at each level."""
    study, curves = result.study, result.to_dict().get("utilities")
    if not curves:
        return None
    rows = [[expert, name, *curve] for expert, own in curves.items() for name, curve in own.items()]
    rows += [["(the values)", name, *study.ranked_scale(result.panel[0], name).values] for name in study.measured_names]
    columns = [("Curve of", ""), ("On", ""), *((f"u({level})", WEIGHT) for level in range(study.size + 1))]
    table = Table("Utilities", columns, rows)
    return table.without("On") if study.is_one_list else table


def _proof(certificate: Certificate) -> Table:
    lines = [*proof.proof_lines(certificate), "Least, Greatest and the margins rest on the same two conditions."]
    return Table("", [("The proof", "")], [[line] for line in lines])


def _weights(result: Result, progress: Progress) -> Sheets:
    study, certificate = result.study, certify_if_possible(result.study, progress)
    ranking = weight_tables.alternatives(result, certificate) if result.can_rank else None
    sheets: Sheets = {f"{wording.noun(study).capitalize()}s": ranking, _GROUPS: weight_tables.groups(result)}
    if not study.is_one_list:
        sheets |= {
            "Attributes": weight_tables.attributes(result),
            "Contributions": contributions(Breakdown.of(result)) if result.can_rank else None,
            "Worst-case ranks": weight_tables.worst_ranks(result) if result.has_worst_ranks else None,
        }
    elif result.can_rank and len(result.panel) > 1:
        sheets["Without each expert"] = without_each_expert.weights(result)
    return sheets | {
        "Experts": weight_tables.experts(result),
        "Proof": _proof(certificate) if certificate else None,
        "Margins": weight_tables.margins(certificate) if certificate else None,
        "Agreement": robustness.agreement(agreement(result)),
        "Utilities": _utilities(result),
    }


def _of_everyone(study: Study, table_of: Callable[[Study, str], Table]) -> Table | None:
    """Each expert's table, one under the other."""
    tables = {expert: table_of(study, expert) for expert in study.expert_names}
    rows = [(expert, *row) for expert, table in tables.items() for row in table.rows]
    return Table("", [("Given by", ""), *tables[study.expert_names[0]].columns], rows) if rows else None


def _other_items(study: Study, expert: str) -> Table:
    return Table("", [("Stated or set aside", "")], [[text] for text in input_tables.other_items(study, expert)])


def _inputs(study: Study) -> Sheets:
    return {
        "Settings": input_tables.settings(study),
        "Facts": input_tables.values_and_notes(study),
        "Not judged": input_tables.unjudged(study),
        "Descriptions": input_tables.descriptions(study),
        "Answers": _of_everyone(study, input_tables.lotteries),
        "Trade-offs": _of_everyone(study, input_tables.tradeoffs),
        "Stated or set aside": _of_everyone(study, _other_items),
    }


def _groups_chart(sheet: str, table: Table) -> BarChart:
    """Each member's overall weight, beside the table on that sheet."""
    last, chart = len(table.rows) + 1, BarChart(barDir="bar", gapWidth=40, varyColors=False)
    chart.add_data(Reference(range_string=f"{quote_sheetname(sheet)}!E1:E{last}"), titles_from_data=True)
    chart.set_categories(Reference(range_string=f"{quote_sheetname(sheet)}!C2:C{last}"))
    chart.series[0].graphicalProperties.solidFill = palette.BLUE.lstrip("#")
    chart.x_axis.scaling.orientation = "maxMin"  # the first row at the top, as in the table
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.legend, chart.anchor, chart.height = None, "H1", 3 + 0.55 * last
    return chart


@use_language(ENGLISH)
def results_workbook(study: Study, progress: Progress = no_progress) -> bytes:
    """An .xlsx file, in English. Its weights are those of `study.model`, and its last sheet is the rank table.

    Raises `NotApplicableError` or `ConflictError` if the study does not have the reading that its report leads with.
    """
    readings = readings_of(study, default_lead(study), part(progress, 0, 0.5))
    recommended = _recommendation(readings.recommendation) if readings.recommendation else {}
    weights = _weights(readings.result, part(progress, 0.5, 0.9)) if readings.result else {}
    everything = {"Summary": _summary(readings, recommended), **recommended, **weights, **_inputs(study)}
    tables = {name: table for name, table in everything.items() if table}
    sheets: dict[str, Iterable[Sequence[object]]] = {name: [t.headings, *t.rows] for name, t in tables.items()}
    charts = {name: _groups_chart(name, tables[name]) for name in (_GROUPS, _IMPORTANCE_BY_GROUP) if name in tables}
    return xlsx.write(sheets | {"Ranks": rank_table.rows_of(study)}, study.title, charts)
