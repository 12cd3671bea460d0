"""The committee's part of the report, in plain words."""

from opapr_core.report import method, wording
from opapr_core.report.findings import Findings
from opapr_core.report.pdf import panel, reasons, sensitivity, summary
from opapr_core.report.pdf.document import Document
from opapr_core.report.pdf.short_names import breadth
from opapr_core.study import Study
from opapr_core.weights.methods import CANNOT_RANK
from opapr_core.weights.result import Result

_FEW, _FEW_LETTERS = 30, 1200


def is_ranking_cut(findings: Findings) -> bool:
    """Whether page one leaves some alternatives out."""
    return findings.result.can_rank and len(summary.shown_on_page_one(findings)) < findings.study.size


def reads_whole_ranking(study: Study) -> bool:
    """A long ranking belongs in the appendix, unless the weights of the whole list are the very result."""
    return study.is_one_list or (study.size <= _FEW and sum(map(breadth, study.alternative_names)) <= _FEW_LETTERS)


def add_whole_ranking(document: Document, findings: Findings) -> None:
    document.heading(f"All the {wording.noun(findings.study)}s", anchor="ranking")
    summary.add_weights(document, findings, findings.result.order.tolist())


def _how_it_was_made(result: Result) -> str:
    study = result.study
    judged = len(study.attributes) - len(study.measured_names)
    steps = ["ranked the items"] if study.is_one_list else []
    if len(study.attributes) > 1:
        steps.append("ranked the attributes by importance")
    if judged and not study.is_one_list:
        where = "each one that is not measured" if study.measured_names else "each"
        steps.append(f"the alternatives on {where}")
    text = f"{'Each' if len(result.panel) > 1 else 'The'} expert {', and then '.join(steps)}. " if steps else ""
    if result.method.uses_answers and method.counts(study)["answers"]:
        text += "Choices between a sure option and a gamble showed how large the gaps are. "
    name = "Preference Robust Ordinal Priority Approach" if result.method.is_robust else "Ordinal Priority Approach"
    return f"{text}The {name} turned this into weights."


def _about(document: Document, findings: Findings) -> None:
    document.heading("How this was worked out")
    document.text(_how_it_was_made(findings.result))
    document.bullets([note for note in findings.result.notes if note != CANNOT_RANK])
    document.note(
        f"The method is set out in {method.citation(findings.study)} All the rankings and answers are attached to "
        "this PDF as study.json, with these settings. Import that file to work it all out again."
    )


def add_committee_part(document: Document, findings: Findings, *, has_appendix: bool) -> None:
    study, result = findings.study, findings.result
    summary.add_summary(document, findings, has_full_ranking=has_appendix or reads_whole_ranking(study))
    if result.can_rank:  # else there is too little for a page of its own
        document.end_first_page()
    if is_ranking_cut(findings) and reads_whole_ranking(study):
        add_whole_ranking(document, findings)
    with_attributes = not summary.has_room_for_attributes(findings)
    reasons.add_reasons(document, findings, has_appendix=has_appendix, with_attributes=with_attributes)
    if result.can_rank:
        sensitivity.add_sureness(document, findings)
        sensitivity.add_changes(document, findings)
    if len(result.panel) > 1:
        panel.add_panel(document, findings)
    _about(document, findings)
    if summary.has_more_warnings(document, findings):
        document.heading("All the warnings", anchor="warnings")
        document.bullets(summary.warnings_of(findings))
