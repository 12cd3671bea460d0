"""The PDF report: a few pages for the committee, then a technical appendix."""

from typing import Literal

from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.formats import study_file
from opapr_core.report import wording
from opapr_core.report.anonymous import without_names
from opapr_core.report.findings import findings_of, part
from opapr_core.report.pdf.appendix import add_appendix
from opapr_core.report.pdf.committee import add_committee_part
from opapr_core.report.pdf.document import Document, today
from opapr_core.study import Study
from opapr_core.weights.result import Result
from opapr_core.words.phrases import counted

Lead = Literal["recommendation", "weights"]


def _size(result: Result) -> str:
    study = result.study
    sizes = [counted(len(result.panel), "expert"), counted(study.size, wording.noun(study))]
    return ", ".join(sizes if study.is_one_list else [*sizes, counted(len(study.attributes), "attribute")])


def report(
    study: Study,
    *,
    lead: Lead | None = None,
    anonymous: bool = False,
    appendix: bool = True,
    progress: Progress = no_progress,
) -> bytes:
    """The PDF for `study.model`, with the study attached. `anonymous` numbers the experts, in that file too."""
    study = without_names(study) if anonymous else study
    halfway = 0.5 if appendix else 0.9
    findings = findings_of(study, part(progress, 0, halfway))
    kicker = "REPORT" if study.is_one_list else "DECISION REPORT"
    document = Document(study, kicker, f"{today()}  ·  {_size(findings.result)}")
    add_committee_part(document, findings, has_appendix=appendix)
    if appendix:
        add_appendix(document, findings, part(progress, halfway, 0.9))
    progress(0.9)
    return document.render(study_file.write(study))
