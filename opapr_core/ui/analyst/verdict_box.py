"""The top of Results and of Recommendation: the study's title, doubts about its data, and the verdict."""

from dataclasses import replace
from functools import partial
from html import escape

import streamlit as st

from opapr_core.report import palette
from opapr_core.report.verdict import Verdict
from opapr_core.store.records import Record
from opapr_core.study import Study
from opapr_core.ui.kit import access, markup
from opapr_core.ui.kit.session import action


def title(text: str) -> None:
    """The page's heading. It is small, since the verdict is what should be read first."""
    markup.html(f'<h1 class="opa-note opa-above">{escape(text)}</h1>')


def _settle(record: Record, doubt: str) -> None:
    def without_it(study: Study) -> Study:
        return replace(study, doubts=tuple(other for other in study.doubts if other != doubt))

    access.analyst().change(record, without_it)


def doubts(record: Record) -> None:
    """How an imported file was read, until the analyst has checked it."""
    for n, doubt in enumerate(dict.fromkeys(record.study.doubts)):
        with st.container(horizontal=True, vertical_alignment="center", key=f"doubt {n}"):
            markup.notice("error", f"Check this before you trust the result. {doubt}")
            st.button(
                "Mark as settled",
                key=f"settle {doubt}",
                on_click=action(partial(_settle, record, doubt), "Marked as settled."),
                help="You have checked that the file was read as it was meant. The warning leaves the PDF too.",
            )


def show(verdict: Verdict) -> None:
    """All of the verdict but its doubts and its advice, which the pages show beside their buttons."""
    paragraphs = [
        *(("", line) for line in (*verdict.details, verdict.reason) if line),
        *(("opa-caution", line) for line in verdict.cautions),
        ("opa-note", verdict.basis),
    ]
    body = "".join(f'<p class="{kind}">{escape(text)}</p>' for kind, text in paragraphs)
    markup.html(
        f'<div class="opa-verdict" role="status" data-status="{verdict.status}" '
        f'style="border-color:{palette.STATUS[verdict.status]}"><h2>{escape(verdict.headline)}</h2>{body}</div>'
    )
