"""What the appendices share: the method and the settings at the start, and all that went in at the end."""

from opapr_core.report import input_tables
from opapr_core.report.breakdown import Breakdown, heaviest_first
from opapr_core.report.facts import unknowns
from opapr_core.report.pdf import facts, inputs, opening
from opapr_core.report.pdf.document import Document
from opapr_core.report.table import Table
from opapr_core.study import Study
from opapr_core.study.panel import panel_of

_SETTINGS_PER_ROW = 3


def start(document: Document, method: str) -> None:
    """Begin the appendix on a new page, with a paragraph on the method."""
    document.page_break()
    document.heading("Technical appendix")
    document.heading("The method, for a paper", 2)
    document.text(method, sticky=False)


def add_settings(document: Document, study: Study) -> None:
    """Every setting with its value, several to a row."""
    width = 2 * _SETTINGS_PER_ROW
    cells = [cell for row in input_tables.settings(study).rows for cell in row]
    cells += [""] * (-len(cells) % width)
    rows = [cells[first : first + width] for first in range(0, len(cells), width)]
    note = "As the study file has them, whether or not they have an effect here."
    document.heading("Every setting", 2)
    document.table(Table("", [("Setting", ""), ("Value", "")] * _SETTINGS_PER_ROW, rows, note), compact=True)


def add_texts(document: Document, study: Study) -> None:
    """What the analyst wrote that the report has so far cut short or left out."""
    if not opening.has_whole_brief(study):
        document.heading("The brief")
        document.text(study.brief, sticky=False)
    if document.short.forms:
        rows = [(short, name) for name, short in document.short.forms.items()]
        document.heading("Long names in full")
        document.table(Table("", [("In this report", ""), ("In full", "")], rows), compact=True, in_full=True)
    if described := input_tables.descriptions(study):
        document.heading("Descriptions")
        document.table(described)


def add_inputs(document: Document, breakdown: Breakdown, all_facts: Table | None) -> None:
    """The texts, facts, rankings and answers of a decision, in the order of the leading reading."""
    study = breakdown.study
    add_texts(document, study)
    if all_facts:
        facts.add_all_facts(document, all_facts, breakdown)
    if gaps := unknowns(study):
        document.heading(gaps.title)
        document.table(gaps, compact=True)
    if len(study.attributes) > 1:
        heaviest = [study.attribute_names[j] for j in heaviest_first(breakdown.by_attribute.sum(axis=1))]
        document.heading("How the attributes were ranked")
        inputs.add_priorities(document, study, panel_of(study).names, heaviest)
    inputs.add_each_expert(document, study, breakdown.order.tolist())
