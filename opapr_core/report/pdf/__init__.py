"""The PDF reports. Each is about one reading: a few pages for the committee, then a technical appendix."""

from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.formats import study_file
from opapr_core.report.anonymous import without_names
from opapr_core.report.findings import Lead, default_lead, part, readings_of
from opapr_core.report.pdf.list_report import list_report
from opapr_core.report.pdf.recommendation_report import recommendation_report
from opapr_core.report.pdf.weights_report import weights_report
from opapr_core.study import Study
from opapr_core.words.language import ENGLISH, use_language


@use_language(ENGLISH)
def report(
    study: Study,
    *,
    lead: Lead | None = None,
    anonymous: bool = False,
    appendix: bool = True,
    progress: Progress = no_progress,
) -> bytes:
    """The study's report, in English, with its study file attached.

    Args:
        study: The weights are those of its `model`.
        lead: The reading that the report is about. The other gets one line, and a section of the appendix. By default
            it is the recommendation, unless that does not apply or the model differs from the defaults.
        anonymous: Whether to number the experts in place of naming them, in the attached file too.
        appendix: Whether to add the technical appendix.
        progress: Told the share of the work that is done.

    Raises:
        NotApplicableError: The study does not have the leading reading.
        ConflictError: The weights lead, and an expert's answers conflict.
    """
    study, lead = without_names(study) if anonymous else study, lead or default_lead(study)
    readings = readings_of(study, lead, part(progress, 0, 0.8 if lead == "recommendation" else 0.4))
    if lead == "recommendation":
        document = recommendation_report(readings, appendix)
    else:
        build = list_report if study.is_one_list else weights_report
        document = build(readings, appendix, part(progress, 0.4, 0.9))
    document.references()
    progress(0.9)
    return document.render(study_file.write(study))
