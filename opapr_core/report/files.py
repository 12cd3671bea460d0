"""The report as a file: a PDF, a Word document, a workbook, or a .zip for a paper."""

import os
from dataclasses import replace
from pathlib import Path

from opapr_core.bayes.recommendation import why_no_recommendation
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.formats.files import write_path
from opapr_core.report.anonymous import without_names
from opapr_core.report.assembly import OUTLINES, assemble, study_file_of
from opapr_core.report.section import Context, Lead
from opapr_core.study import Model, Study, StudyError
from opapr_core.words.language import ENGLISH, use_language

ENDINGS = ".pdf", ".docx", ".xlsx", ".zip"


def _render(ending: str, context: Context, has_appendix: bool, remark: str) -> bytes:
    """Build one form. Its renderer is imported late, since the libraries that write files are slow to load."""
    if ending == ".xlsx":
        from opapr_core.report.workbook import results_workbook

        return results_workbook(context, remark)
    if ending == ".zip":
        from opapr_core.report.paper import paper_files

        return paper_files(context, has_appendix, remark)
    report = assemble(context.during(0, 0.8), has_appendix, remark)
    if ending == ".docx":
        from opapr_core.report.renderers.word import to_word

        return to_word(report, context.during(0.8, 1).progress)
    from opapr_core.report.renderers.pdf import to_pdf

    return to_pdf(report, study_file_of(context.study))


def default_lead(study: Study) -> Lead:
    """Lead with the recommendation, unless it does not apply, or the model is not the default."""
    model, default = (replace(one, delta=one.effective_delta) for one in (study.model, Model()))
    return "recommendation" if model == default and not why_no_recommendation(study) else "weights"


def _only_rising(progress: Progress) -> Progress:
    """Hold the share still where a section starts a second piece of work."""
    most = 0.0

    def rise(share: float) -> None:
        nonlocal most
        most = max(most, share)
        progress(most)

    return rise


@use_language(ENGLISH)
def report_bytes(
    study: Study,
    ending: str = ".pdf",
    *,
    lead: Lead | None = None,
    anonymous: bool = False,
    appendix: bool = True,
    progress: Progress = no_progress,
    noise: tuple[float, int | None] = (1.0, None),
    remark: str = "",
) -> bytes:
    """Build the report in English, in the form that has this ending. `write_report` explains the other arguments.

    Args:
        noise: The radius and the seed of the test of rank noise. The seed is by default the study's.
        remark: A warning about what was exported, which every form prints beside its verdict.
    """
    if ending not in ENDINGS:
        raise StudyError("A report's name must end in .pdf, .docx, .xlsx or .zip.")
    if lead is not None and lead not in OUTLINES:
        raise StudyError(f'A report leads with "recommendation" or "weights", not {lead!r}.')
    study = without_names(study) if anonymous else study
    context = Context(study, lead or default_lead(study), _only_rising(progress), *noise)
    return _render(ending, context, appendix, remark)


def write_report(
    study: Study,
    path: str | os.PathLike[str],
    *,
    lead: Lead | None = None,
    anonymous: bool = False,
    appendix: bool = True,
) -> None:
    """Write the study's report as a PDF, a Word document, a workbook, or a .zip of tables and figures for a paper.

    Args:
        study: The study. The worst-case weights are those of its `model`.
        path: The file to write. Its ending chooses the form: `.pdf`, `.docx`, `.xlsx` or `.zip`.
        lead: The reading that the report is about: "recommendation" or "weights". By default it is the
            recommendation, unless that does not apply or the model differs from the defaults. A workbook holds both.
        anonymous: Whether to number the experts in place of naming them, also in the study file that a report carries.
        appendix: Whether to include the technical appendix. A workbook always has every table.

    Raises:
        StudyError: The ending or `lead` is not one of those, or the file cannot be written.
        NotApplicableError: The study does not have the leading reading.
        ConflictError: The weights lead, and an expert's answers conflict.
    """
    write_path(path, report_bytes(study, Path(path).suffix.lower(), lead=lead, anonymous=anonymous, appendix=appendix))
