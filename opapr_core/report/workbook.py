"""The results workbook: every figure at full precision, with the facts, rankings and answers behind it."""

from collections.abc import Sequence

from opapr_core.analysis.agreement import agreement
from opapr_core.analysis.certainty import Certificate, certify_if_possible
from opapr_core.bayes.chances import Chances, chances
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.formats.readers import xlsx
from opapr_core.formats.writers import rank_table
from opapr_core.report import input_tables, proof, robustness_tables, weight_tables, wording
from opapr_core.report.findings import part
from opapr_core.report.table import WEIGHT, Table
from opapr_core.report.verdict import verdict_of
from opapr_core.study import Study
from opapr_core.weights.result import Result
from opapr_core.weights.solve import solve
from opapr_core.words.phrases import listed

Sheets = dict[str, Table | None]
"""By name. None stands for a sheet that this study has no use for."""


def _lines(heading: str, lines: Sequence[str]) -> Table:
    return Table(heading, [(heading, "")], [[line] for line in lines if line])


def _on_importing(study: Study) -> str:
    text = "Importing this workbook reads its Ranks sheet alone."
    if lost := rank_table.losses(study, titled=True):
        text += f" That sheet cannot hold {listed(lost, 'or', most=len(lost))}. The study file holds everything."
    return text


def _summary(result: Result, found: Chances | None) -> Table:
    study = result.study
    sampled = "Chances are shares of sampled draws, so 0 means rare and 1 means nearly always." if found else ""
    lines = [*verdict_of(result, found).lines, *result.notes, sampled, study.brief, _on_importing(study)]
    return _lines(study.title, list(dict.fromkeys(lines)))


def _chances(study: Study, found: Chances) -> Sheets:
    table, likely = weight_tables.chances(study, found), solve(study.with_model(utility="likely")).alternatives
    rows = [[*row, float(likely[str(row[0])])] for row in table.rows]
    places = [[row[0], *found.places[str(row[0])]] for row in table.rows]
    return {
        "Chances": Table("", [*table.columns, ("Likely weight", WEIGHT)], rows),
        "Places": Table("", [table.columns[0], *((f"Place {n}", WEIGHT) for n in range(1, study.size + 1))], places),
    }


def _weights(result: Result, certificate: Certificate | None) -> Sheets:
    study, is_split = result.study, not result.study.is_one_list
    ranking = weight_tables.alternatives(result, certificate) if result.can_rank else None
    return {
        f"{wording.noun(study).capitalize()}s": ranking,
        "Attributes": weight_tables.attributes(result) if is_split else None,
        "Experts": weight_tables.experts(result),
        "Contributions": weight_tables.contributions(result) if is_split and result.can_rank else None,
        "Worst-case ranks": weight_tables.worst_ranks(result) if is_split and result.has_worst_ranks else None,
    }


def _proof(certificate: Certificate) -> Sheets:
    lines = [*proof.proof_lines(certificate), "Least, Greatest and the margins rest on the same two conditions."]
    return {"Proof": _lines("The proof", lines), "Margins": weight_tables.margins(certificate)}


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


def _said(study: Study) -> Sheets:
    own = {expert: input_tables.answers(study, expert) for expert in study.expert_names}
    columns = [("Given by", ""), *own[study.expert_names[0]].columns]
    answers = [[expert, *row] for expert, table in own.items() for row in table.rows]
    others = [[expert, text] for expert in own for text in input_tables.other_items(study, expert)]
    return {
        "Answers": Table("", columns, answers),
        "Statements": Table("", [("Given by", ""), ("Stated or set aside", "")], others) if others else None,
    }


def results_workbook(study: Study, progress: Progress = no_progress) -> bytes:
    result = solve(study, progress=part(progress, 0, 0.1))
    found = None if result.method.why_no_chances else chances(study, progress=part(progress, 0.1, 0.5))
    certificate = certify_if_possible(study, part(progress, 0.5, 0.9))
    tables: Sheets = {"Summary": _summary(result, found), **_weights(result, certificate)}
    tables |= _chances(study, found) if found else {}
    tables |= _proof(certificate) if certificate else {}
    tables |= {
        "Agreement": robustness_tables.agreement(agreement(result)),
        "Settings": input_tables.settings(study),
        "Utilities": _utilities(result),
        "Facts": input_tables.values_and_notes(study),
        "Not judged": input_tables.unjudged(study),
        "Descriptions": input_tables.descriptions(study),
        **_said(study),
    }
    sheets = {name: [table.headings, *table.rows] for name, table in tables.items() if table}
    return xlsx.write({**sheets, "Ranks": list(rank_table.rows_of(study))}, study.title)
