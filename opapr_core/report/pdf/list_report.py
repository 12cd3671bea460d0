"""The report on one list, as a researcher would publish it. All of it is under the method shown."""

from opapr_core.analysis.leave_out import LeaveOut
from opapr_core.elicitation.curves import Progress
from opapr_core.report import facts, method, without_each_expert
from opapr_core.report.breakdown import Breakdown
from opapr_core.report.findings import Readings, part, robustness_of
from opapr_core.report.pdf import analyses, appendix, bar_charts, inputs, opening
from opapr_core.report.pdf.committee import add_how_it_was_made
from opapr_core.report.pdf.document import Document
from opapr_core.report.weights import tables
from opapr_core.report.weights.verdict import weights_verdict
from opapr_core.weights.methods import CANNOT_RANK
from opapr_core.weights.result import Result


def _add_weights(document: Document, result: Result) -> None:
    document.heading("The weights")
    if groups := tables.groups(result):
        bar_charts.add_groups(document, groups)
    else:
        bar_charts.add_ranking(document, tables.alternatives(result), Breakdown.of(result), {})
    document.note(f"The weights of all the items add up to 1. {weights_verdict(result).basis}")


def _add_leaving_out(document: Document, result: Result, left_out: LeaveOut | None) -> None:
    is_method_shown = left_out and left_out.result.study.model == result.study.model
    findings = left_out.findings if left_out and is_method_shown else {}
    if len(result.panel) > 1:
        document.heading("If an expert is left out")
        _add_without_each_expert(document, result, findings.pop("expert", ""))
    if findings:
        document.heading("If a group or an item is left out" if "group" in findings else "If an item is left out")
        document.bullets(list(findings.values()))


def _add_without_each_expert(document: Document, result: Result, finding: str) -> None:
    if finding:
        document.text(finding)
    table = without_each_expert.ranges(result)
    names, least, greatest = (table.column(heading) for heading in ("Item", "Least", "Greatest"))
    bar_charts.add_ranking(
        document, table, Breakdown.of(result), dict(zip(names, zip(least, greatest, strict=True), strict=True))
    )


def list_report(readings: Readings, has_appendix: bool, progress: Progress) -> Document:
    """The whole report, but for its references. Only what a paper would not print is left to the appendix."""
    study, result = readings.study, readings.result
    assert result, "a list has no other reading"
    verdict, tests = weights_verdict(result), robustness_of(result, part(progress, 0, 0.4))
    document = opening.open_report(study, "report", verdict, "Result")
    if result.can_rank:
        _add_weights(document, result)
    document.heading("The ranking" if study.is_solo else "The experts' rankings")
    inputs.add_priorities(document, study, result.panel, [study.alternative_names[k] for k in result.order])
    analyses.add_agreement(document, result)
    if result.can_rank:
        _add_leaving_out(document, result, tests.leave_out)
    add_how_it_was_made(document, method.weights_paragraph(result), [n for n in result.notes if n != CANNOT_RANK])
    opening.add_all_warnings(document, study, verdict)
    if not has_appendix:
        return document
    document.heading("Technical appendix")
    appendix.add_settings(document, study)
    analyses.add_analyses(document, result, tests, part(progress, 0.4, 1))
    if notes := facts.facts_table(study, result.order):
        document.heading("Notes on the items")
        document.table(notes)
    appendix.add_texts(document, study)
    inputs.add_each_expert(document, study, result.order.tolist())
    return document
