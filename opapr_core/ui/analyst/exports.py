"""Downloads. Each file is built only when it is asked for, from the settings on screen."""

import re
from collections.abc import Callable
from functools import partial

import streamlit as st

from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.formats.files import loss_warning, to_bytes
from opapr_core.report.fonts import glyph_warning
from opapr_core.study import Study
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.progress import computed, ready
from opapr_core.weights.methods import method_of

_TYPES = {
    ".pdf": "application/pdf",
    ".json": "application/json",
    ".csv": "text/csv",
    ".tsv": "text/tab-separated-values",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_QUICK_RANKS = 8_000
"""A larger study's report takes long enough to need a progress bar. The published forms count for more."""


def _download(
    label: str, study: Study, ending: str, content: bytes | Callable[[], bytes], *, main: bool = False
) -> None:
    stem = "-".join(re.findall(r"\w+", study.title.lower()))[:60] or "study"
    kind = _TYPES[ending[ending.rindex(".") :]]
    st.download_button(label, content, stem + ending, kind, on_click="ignore", type="primary" if main else "secondary")


def _slow_download(what: str, study: Study, ending: str, build: Callable[[Progress], bytes], option: object) -> None:
    """A quick file downloads in one click. A slow one is built first, with progress."""
    ranks = len(study.experts) * len(study.attributes) * study.size * method_of(study.model).effort
    label, main = f"Download the {what}", ending == ".pdf"
    if ranks <= _QUICK_RANKS:
        _download(label, study, ending, partial(build, no_progress), main=main)
    elif ready(what, (study, option)) or st.button(f"Build the {what}"):
        _download(label, study, ending, computed(what, (study, option), f"Building the {what}", build), main=main)


def report(study: Study) -> None:
    anonymous = bool(st.session_state.get("anonymous"))

    def pdf(progress: Progress) -> bytes:
        from opapr_core.report import pdf  # matplotlib and typst are slow to load

        return pdf.report(study, anonymous=anonymous, progress=progress)

    with st.container(horizontal=True, vertical_alignment="center"):
        _slow_download("PDF report", study, ".pdf", pdf, anonymous)
        tip = "Experts are numbered, in the report and in the study file attached to it."
        st.checkbox("Leave out the experts' names", key="anonymous", help=tip)
    if warning := study.derived("glyph warning", lambda: glyph_warning(study)):
        markup.notice("warning", warning)


def data(study: Study) -> None:
    """The results workbook, then the study's own files."""

    def build(progress: Progress) -> bytes:
        from opapr_core.report.workbook import results_workbook

        return results_workbook(study, progress)

    _slow_download("results workbook", study, "-results.xlsx", build, None)
    markup.note("Every weight, range and curve at full precision, with the rankings and answers.")
    study_files(study)


def study_files(study: Study) -> None:
    _download("Download the study file", study, ".json", partial(to_bytes, study, ".json"))
    markup.note("Everything in the study but its links. Import it to carry on elsewhere.")
    with st.container(horizontal=True):
        for suffix in (".xlsx", ".csv", ".tsv"):
            _download(f"Rank table ({suffix})", study, f"-ranks{suffix}", partial(to_bytes, study, suffix))
    markup.note(loss_warning(study, ".csv") or "")


def template(study: Study) -> None:
    with st.container(horizontal=True):
        for suffix in (".xlsx", ".csv"):
            _download(
                f"Template ({suffix})", study, f"-template{suffix}", partial(to_bytes, study, suffix, template=True)
            )
