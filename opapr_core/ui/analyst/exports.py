"""Downloads. Each file is built when it is asked for, from what is stored then and the settings on screen."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from opapr_core.formats.files import loss_warning, to_bytes
from opapr_core.report.findings import Lead
from opapr_core.report.fonts import glyph_warning
from opapr_core.store.records import Record
from opapr_core.study import Study
from opapr_core.ui.kit import access, markup
from opapr_core.ui.kit.downloads import download
from opapr_core.ui.kit.progress import computed


def _file_name(study: Study, ending: str) -> str:
    return ("-".join(re.findall(r"\w+", study.title.lower()))[:60] or "study") + ending


def _stored(record: Record, shown: Study) -> Study:
    """The study as it is stored now, with the settings of the one on screen."""
    now = access.analyst().open(record.id)
    return replace(now.study, closed=now.closed).with_model(**vars(shown.model))


def report(record: Record, shown: Study, lead: Lead) -> None:
    """The button for the PDF that leads with this page's reading, and its options."""

    def content() -> bytes:
        from opapr_core.report import pdf  # matplotlib and typst are slow to load

        study = _stored(record, shown)
        build = partial(pdf.report, study, lead=lead, anonymous=anonymous, appendix=not short)
        inputs = study, lead, anonymous, short
        return computed("report", inputs, "Building the report", lambda progress: build(progress=progress))

    with st.container(horizontal=True, vertical_alignment="center"):
        button = st.container(width="content")
        with st.container(width="content", gap=None):
            tip = (
                "Experts are numbered, in the report and in the study file attached to it. Their names are blanked in "
                "your title, brief and notes, but a nickname or another spelling is not."
            )
            has_names = not shown.is_solo or bool(record.joined)
            anonymous = has_names and st.checkbox("Leave out the experts' names", key="anonymous", help=tip)
            tip = "The report then holds only its main part."
            short = st.checkbox("Leave out the technical appendix", key="no appendix", help=tip)
        with button:
            download("Download the PDF report", _file_name(shown, f"-{lead}.pdf"), content, main=True)
    if warning := shown.derived("glyph warning", lambda: glyph_warning(shown)):
        markup.notice("warning", warning)


def data(record: Record, shown: Study) -> None:
    """The results workbook, then the study's own files."""

    def content() -> bytes:
        from opapr_core.report.workbook import results_workbook

        study = _stored(record, shown)
        return computed("workbook", study, "Building the workbook", partial(results_workbook, study))

    download("Download the results workbook", _file_name(shown, "-results.xlsx"), content)
    markup.note("Every figure at full precision, with each expert's rankings and answers.")
    _files(shown, partial(_stored, record, shown))


def study_files(record: Record) -> None:
    """The study's own files, with its saved settings."""
    _files(record.study, lambda: access.analyst().open(record.id).study)


def _files(shown: Study, read: Callable[[], Study]) -> None:
    def content(suffix: str) -> bytes:
        return to_bytes(read(), suffix)

    download("Download the study file", _file_name(shown, ".json"), partial(content, ".json"))
    markup.note("Everything in the study but its links. Import it to carry on elsewhere.")
    with st.container(horizontal=True):
        for suffix in (".xlsx", ".csv", ".tsv"):
            download(f"Rank table ({suffix})", _file_name(shown, f"-ranks{suffix}"), partial(content, suffix))
    markup.note(loss_warning(shown, ".csv") or "")


def template(study: Study) -> None:
    """Empty rank tables for this study, to be filled in and imported."""
    with st.container(horizontal=True):
        for suffix in (".xlsx", ".csv"):
            content = partial(to_bytes, study, suffix, template=True)
            download(f"Template ({suffix})", _file_name(study, f"-template{suffix}"), content)


def control(record: Record, shown: Study, lead: Lead) -> None:
    """Offer the report in every form, and the study's own files."""
    report(record, shown, lead)
    if (fold := st.expander("Other downloads", key="other downloads", on_change="rerun")).open:
        with fold:
            data(record, shown)
