"""The top of Results and of Recommendation: the study's title, doubts about its data, and the verdict."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from html import escape

import streamlit as st

from opapr_core.report import palette
from opapr_core.report.ruled_out import limit_warnings, ruled_out_lines
from opapr_core.report.verdict import Verdict
from opapr_core.store.records import Record
from opapr_core.study import Study
from opapr_core.ui.kit import access, markup
from opapr_core.ui.kit.session import action

_UNFOLDED = 3
"""More reasons for ruling out than this are folded away."""


def title(text: str) -> None:
    """Show the page's heading. It is small, since the verdict is what should be read first."""
    markup.html(f'<h1 class="opa-note opa-above">{escape(text)}</h1>')


def _settle(record: Record, doubt: str) -> None:
    def without_it(study: Study) -> Study:
        return replace(study, doubts=tuple(other for other in study.doubts if other != doubt))

    access.analyst().change(record, without_it)


def doubts(record: Record) -> None:
    """Show how an imported file was read, until the analyst has checked it."""
    for n, doubt in enumerate(dict.fromkeys(record.study.doubts)):
        with st.container(horizontal=True, vertical_alignment="center", key=f"doubt {n}"):
            markup.notice("error", f"Check this before you trust the result. {doubt}")
            st.button(
                "Mark as settled",
                key=f"settle {doubt}",
                on_click=action(partial(_settle, record, doubt), "Marked as settled."),
                help="You have checked that the file was read as it was meant. The warning leaves the PDF too.",
            )


def _paragraphs(lines: Iterable[str], kind: str = "") -> str:
    return "".join(f'<p class="{kind}">{escape(line)}</p>' for line in lines if line)


def _ruled_out_html(lines: Sequence[str]) -> str:
    if len(lines) <= _UNFOLDED:
        return _paragraphs(lines, "opa-ruled-out")
    summary = "<summary>Who is ruled out, and why</summary>"
    return f'<details class="opa-ruled-out">{summary}{markup.bullets(lines)}</details>'


def ruled_out(study: Study) -> None:
    """Show who is ruled out and why, and any limit that cannot be checked, on a page that shows no verdict."""
    if body := _ruled_out_html(ruled_out_lines(study)) + _paragraphs(limit_warnings(study), "opa-caution"):
        markup.html(body)


def show(verdict: Verdict) -> None:
    """Show all of the verdict but its doubts and its advice, which the pages show beside their buttons."""
    body = (
        _paragraphs([*verdict.details, verdict.reason])
        + _ruled_out_html(verdict.ruled_out)
        + _paragraphs(verdict.cautions, "opa-caution")
        + _paragraphs([verdict.basis], "opa-note")
    )
    markup.html(
        f'<div class="opa-verdict" role="status" data-status="{verdict.status}" '
        f'style="border-color:{palette.STATUS[verdict.status]}"><h2>{escape(verdict.headline)}</h2>{body}</div>'
    )
