"""The technical appendix: the method, the analyses, and all that went into the result."""

from opapr_core.elicitation.curves import Progress
from opapr_core.report import facts, input_tables, method, weight_tables
from opapr_core.report.findings import Findings, part
from opapr_core.report.pdf import committee, reasons, summary, technical
from opapr_core.report.pdf.curves import add_panel_curves
from opapr_core.report.pdf.document import Document
from opapr_core.report.pdf.inputs import add_inputs
from opapr_core.report.table import Table
from opapr_core.study import Study

_PAIRS = 3
"""How many settings stand side by side."""


def _method(document: Document, findings: Findings) -> None:
    document.heading("The method, for a paper", 2)
    document.text(method.paragraph(findings.result, has_chances=findings.chances is not None))
    document.text(f"[1] {method.citation(findings.study)}", sticky=False)


def _settings(document: Document, study: Study) -> None:
    cells = [cell for row in input_tables.settings(study).rows for cell in row]
    cells += [""] * (-len(cells) % (2 * _PAIRS))
    rows = [cells[start : start + 2 * _PAIRS] for start in range(0, len(cells), 2 * _PAIRS)]
    note = "As the study file has them, whether or not they have an effect here."
    document.heading("Every setting", 2)
    document.table(Table("", [("Setting", ""), ("Value", "")] * _PAIRS, rows, note), compact=True)


def _all_facts(document: Document, table: Table) -> None:
    document.heading("All the facts", anchor="facts")
    for start in range(1, len(table.columns), reasons.FACT_COLUMNS):
        kept = [0, *range(start, min(start + reasons.FACT_COLUMNS, len(table.columns)))]
        rows = [[row[x] for x in kept] for row in table.rows]
        document.table(Table("", [table.columns[x] for x in kept], rows), compact=True)
    document.note(table.note)


def _names(document: Document, study: Study) -> None:
    if document.short.forms:
        rows = [(short, name) for name, short in document.short.forms.items()]
        document.heading("Long names in full")
        document.table(Table("", [("In this report", ""), ("In full", "")], rows), compact=True, in_full=True)
    if described := input_tables.descriptions(study):
        document.heading("Descriptions")
        document.table(described)


def add_appendix(document: Document, findings: Findings, progress: Progress) -> None:
    result, study = findings.result, findings.study
    document.page_break()
    document.heading("Technical appendix")
    _method(document, findings)
    _settings(document, study)
    if committee.is_ranking_cut(findings) and not committee.reads_whole_ranking(study):
        committee.add_whole_ranking(document, findings)
    technical.add_proof(document, result, part(progress, 0, 0.7))
    technical.add_inner_weights(document, result)
    if result.method.uses_answers:
        add_panel_curves(document, result)
    technical.add_robustness(document, findings, part(progress, 0.7, 0.9))
    technical.add_agreement(document, result)
    if study.brief and not summary.has_whole_brief(study):
        document.heading("The brief")
        document.text(study.brief, sticky=False)
    _names(document, study)
    if (table := facts.facts_table(findings.explained)) and reasons.has_more_facts(findings.explained):
        _all_facts(document, table)
    if unknowns := weight_tables.unknowns(result):
        document.heading(unknowns.title)
        document.table(unknowns, compact=True)
    add_inputs(document, result)
