"""The top of the page: doubts about the data, the verdict, and what the analyst can do to settle it."""

from dataclasses import replace
from functools import partial
from html import escape

import streamlit as st

from opapr_core.report import palette, wording
from opapr_core.report.verdict import Helpful, Verdict
from opapr_core.store.records import Record
from opapr_core.study import Study
from opapr_core.study.editing import edits
from opapr_core.ui.kit import access, links, markup
from opapr_core.ui.kit.session import action, remembered
from opapr_core.weights.result import Result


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


def _paragraphs(verdict: Verdict) -> list[tuple[str, str, str]]:
    """The tag, class and text of each line."""
    return [
        ("h2", "", verdict.headline),
        *(("p", "", line) for line in (*verdict.details, verdict.reason) if line),
        *(("p", "opa-caution", line) for line in verdict.cautions),
        ("p", "opa-note", verdict.basis),
    ]


def _box(status: str, colour: str, body: str) -> None:
    markup.html(
        f'<div class="opa-verdict" role="status" data-status="{status}" style="border-color:{colour}">{body}</div>'
    )


def _found(verdict: Verdict) -> None:
    lines = "".join(f'<{tag} class="{kind}">{escape(text)}</{tag}>' for tag, kind, text in _paragraphs(verdict))
    _box(verdict.status, palette.STATUS[verdict.status], f"<div>{lines}</div>")


def _waiting(result: Result, last: Verdict | None) -> None:
    """It keeps the last verdict's height, though none of its words, so that the slider stays under the pointer."""
    lines = _paragraphs(last) if last else []
    room = "".join(f'<{tag} class="{kind}" data-room="{escape(text)}"></{tag}>' for tag, kind, text in lines)
    words = (
        "<h2>Working out the chances…</h2>"
        f"<p>On {wording.weights(result.study)}, {escape(wording.first(result.leaders))}.</p>"
        f'<p class="opa-note">Settings: {escape(wording.settings(result.study))}.</p>'
    )
    _box("waiting", palette.GREY, f'<div>{words}</div><div aria-hidden="true">{room}</div>')


def _ask(record: Record, expert: str) -> None:
    access.analyst().change(record, lambda study: edits.ask_for_more(study, expert))


def _next_step(record: Record, shown: Study, helpful: Helpful, advice: str) -> None:
    expert, alone = helpful.expert, len(record.study.experts) == 1
    if record.closed:
        links.link("panel", "The study is closed. Reopen it on Panel to get more answers →")
    elif shown.model != record.study.model:
        markup.note("Questions follow the saved settings. To get more answers on this race, save these first.")
    elif helpful.has_questions and (alone or st.query_params.get("seat") == record.seats[expert]):
        links.link(
            "lotteries", "Answer more questions →" if alone else "Answer in their seat →", seat=record.seats[expert]
        )
    elif helpful.has_questions:
        links.link("panel", "They have questions waiting. Send them their link, from Panel →")
    else:
        count = edits.MORE_QUESTIONS
        label = f"Ask me {count} more questions" if alone else f"Ask them {count} more questions"
        done = "The questions are ready." if alone else f"{expert} will find the questions at their usual link."
        st.html(f'<div class="opa">{escape(advice)}</div>', width="content")
        st.button(label, on_click=action(partial(_ask, record, expert), done))


def show(record: Record, result: Result, verdict: Verdict | None) -> None:
    """`verdict` is None while the chances are being worked out."""
    shown: dict[str, Verdict] = remembered("last verdicts", dict)
    if verdict:
        shown[record.id] = verdict
    last = shown.get(record.id)
    with st.container(gap="xsmall"):  # one element, so that what follows keeps its place, and is not drawn afresh
        if verdict:
            _found(verdict)
        else:
            _waiting(result, last)
        if last and last.helpful:
            with st.container(key="helpful", horizontal=True, vertical_alignment="center"):
                if verdict:
                    _next_step(record, result.study, last.helpful, last.advice)
                else:
                    markup.html("")
