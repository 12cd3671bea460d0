"""Downloads. Each file is built when it is asked for, from what is stored then and the settings on screen."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from opapr_core.elicitation.curves import Progress
from opapr_core.formats.files import loss_warning, to_bytes
from opapr_core.report.anonymous import without_names
from opapr_core.report.files import report_bytes
from opapr_core.report.fonts import glyph_warning
from opapr_core.report.section import Lead
from opapr_core.store.records import Record
from opapr_core.study import Study
from opapr_core.ui.analyst.sections import page_context
from opapr_core.ui.kit import access, markup
from opapr_core.ui.kit.downloads import download
from opapr_core.ui.kit.progress import computed

_FORMS = {
    ".pdf": "Download the PDF report",
    ".docx": "Word report",
    ".xlsx": "Results workbook",
    ".zip": "Files for a paper",
}
_ABOUT_THE_FORMS = (
    "Word has the same report, to edit. The workbook has every table at full precision. The files for a paper are "
    "tables in CSV and LaTeX, figures in SVG and PDF, the methods paragraph and its references."
)
_UNSAVED = "The weights here use settings that are not saved in the study."


def _file_name(study: Study, ending: str) -> str:
    return ("-".join(re.findall(r"\w+", study.title.lower()))[:60] or "study") + ending


def _options(has_names: bool) -> tuple[bool, bool]:
    """Ask whether to leave out the names and the appendix. The answers hold on every page of this tab."""
    tip = (
        "Experts are numbered in every file from here, the study file too. Their names are blanked in your title, "
        "brief and notes, but a nickname or another spelling is not."
    )
    with st.container(horizontal=True):
        label = "Leave out the experts' names"
        anonymous = has_names and st.checkbox(label, key="anonymous", help=tip, persist_state="session")
        tip = "The report and the files for a paper then hold only the main part. The workbook stays whole."
        short = st.checkbox("Leave out the technical appendix", key="no appendix", help=tip, persist_state="session")
    return anonymous, short


def control(record: Record, shown: Study, lead: Lead) -> None:
    """Offer the report on this page's reading in every form, and the study's own files.

    Of the study that is `shown`, only the model is exported, so a what-if never is. An unsaved model is marked.
    """
    buttons = st.container(horizontal=True)
    anonymous, short = _options(has_names=not shown.is_solo or bool(record.joined))
    markup.note(_ABOUT_THE_FORMS)
    context = page_context(shown, lead)
    noise = context.noise_radius, context.noise_seed

    def stored() -> tuple[Study, str]:
        """Read the study as it is stored now, with the settings on screen, and a remark if those are not saved."""
        now = access.analyst().open(record.id)
        study = replace(now.study, closed=now.closed).with_model(**vars(shown.model))
        return without_names(study) if anonymous else study, "" if study.model == now.study.model else _UNSAVED

    def content(ending: str) -> bytes:
        study, remark = stored()

        def work(tick: Progress) -> bytes:
            return report_bytes(study, ending, lead=lead, appendix=not short, progress=tick, noise=noise, remark=remark)

        return computed("report", (study, ending, lead, short, noise, remark), "Building the report", work)

    named = record.study.derived("without names", lambda: without_names(record.study)) if anonymous else record.study
    mark = "" if shown.model == record.study.model else "-unsaved-settings"
    with buttons:
        for ending, label in _FORMS.items():
            name = _file_name(named, f"-{'results' if ending == '.xlsx' else lead}{mark}{ending}")
            download(label, name, partial(content, ending), main=ending == ".pdf")
    if warning := named.derived("glyph warning", lambda: glyph_warning(named)):
        markup.notice("warning", warning)
    if (fold := st.expander("Other downloads", key="other downloads", on_change="rerun")).open:
        with fold:
            _files(named, lambda: stored()[0], mark)


def study_files(record: Record) -> None:
    """Offer the study's own files, with its saved settings."""
    _files(record.study, lambda: access.analyst().open(record.id).study)


def _files(shown: Study, read: Callable[[], Study], mark: str = "") -> None:
    def content(suffix: str) -> bytes:
        return to_bytes(read(), suffix)

    download("Download the study file", _file_name(shown, f"{mark}.json"), partial(content, ".json"))
    markup.note("Everything in the study but its links. Import it to carry on elsewhere.")
    with st.container(horizontal=True):
        for suffix in (".xlsx", ".csv", ".tsv"):
            download(f"Rank table ({suffix})", _file_name(shown, f"-ranks{suffix}"), partial(content, suffix))
    markup.note(loss_warning(shown, ".csv") or "")
