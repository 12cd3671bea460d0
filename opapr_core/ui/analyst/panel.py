"""The analyst's view of the panel: links, progress, agreement, and closing or deleting the study."""

from dataclasses import replace
from functools import partial

import streamlit as st

from opapr_core.analysis.agreement import agreement
from opapr_core.formats.delimited import guarded
from opapr_core.questions.sequence import answered, next_question
from opapr_core.report import robustness_tables
from opapr_core.report.verdict import check_cautions
from opapr_core.store.records import Record
from opapr_core.study import Expert, OpaprError, Study, edits
from opapr_core.study.words import counted
from opapr_core.ui.analyst import controls
from opapr_core.ui.kit import access, links, markup
from opapr_core.ui.kit.session import action, messages
from opapr_core.weights.solve import solve

_PAGE = 20


def _progress(study: Study, expert: Expert) -> tuple[float, str]:
    if not expert.attribute_ranks:
        return 0, "Not started"
    if not expert.submitted:
        lists = 1 + len(expert.attribute_ranks)
        done = lists - len(edits.unranked_lists(study, expert.name))
        return (
            0.4 * done / lists,
            f"Ranking: {done} of {lists} lists, not yet submitted" + " since the study changed" * bool(expert.reopened),
        )
    done, most = answered(study, expert.name)
    try:
        if next_question(study, expert.name) is None:
            return 1, f"Finished, with {counted(done, 'answer')}" + (" (told to stop)" if expert.finished else "")
    except OpaprError:
        return 0.5, "Held up by a conflict"
    return 0.5 + 0.5 * done / most, f"Rankings in; {done} of at most {most} questions answered"


def _row(record: Record, expert: Expert) -> None:
    token, seat, desk = record.tokens[expert.name], record.seats[expert.name], access.desk()
    with st.container(border=True, key=f"expert-{seat}"):
        who, what = st.columns([1, 2], vertical_alignment="center")
        what = what.container(gap=None)
        with who:
            markup.html(markup.name(expert.name) + markup.meter(*_progress(record.study, expert)))
        with what:
            if token:
                st.code(links.personal_link(token), language=None)
            else:
                markup.note("No link: it was revoked. What they gave is kept.")
        with what, st.container(horizontal=True, vertical_alignment="center"):
            with st.popover(
                "Replace or revoke" if token else "Make a link", type="tertiary", key=f"link {seat} {token}"
            ):
                if token:
                    st.caption("Either way the present link stops working, for good. What they gave is kept.")
                renew = action(
                    partial(desk.set_link, record, expert.name, active=True), f"{expert.name} has a new link."
                )
                st.button("Replace link" if token else "Make a new link", key=f"renew {seat}", on_click=renew)
                if token:
                    told = f"The link of {expert.name} no longer works."
                    revoke = action(partial(desk.set_link, record, expert.name, active=False), told)
                    st.button("Revoke link", key=f"revoke {seat}", on_click=revoke)
            links.link("lotteries" if expert.submitted else "rank", "Work as this expert", seat=seat)


def experts(record: Record) -> None:
    people, start = record.study.experts, 0
    if len(people) > _PAGE:
        starts = range(0, len(people), _PAGE)
        start = st.selectbox("Experts", starts, format_func=lambda n: f"{n + 1} to {min(n + _PAGE, len(people))}")
    for expert in people[start : start + _PAGE]:
        _row(record, expert)
    box = st.expander("All the links, to paste into a spreadsheet", key="all links", on_change="rerun")
    if box.open:
        lines = [f"{links.personal_link(token)}\t{guarded(name)}" for name, token in record.tokens.items() if token]
        box.code("\n".join(lines), language=None)


def cautions(study: Study) -> None:
    if found := check_cautions(study):
        markup.notice("warning", "Check questions. The expert can revisit these from their link.", *found)


def ask_for_more(record: Record) -> None:
    """The focused strategy's stop holds until the analyst lifts it."""
    if any(expert.finished for expert in record.study.experts):

        def lift(study: Study) -> Study:
            return replace(study, experts=tuple(replace(expert, finished=False) for expert in study.experts))

        told = "Experts who had stopped get more questions, if the leader is no longer certain."
        tip = "Experts who were told to stop stay finished, even if later changes make the leader uncertain."
        st.button("Ask for more answers", on_click=action(lambda: access.desk().change(record, lift), told), help=tip)


def how_far_they_agree(record: Record) -> None:
    try:
        found = agreement(solve(controls.tuned(record)))
    except OpaprError:
        found = agreement(solve(record.study.with_model(method="classic", disparity=0, theta=0)))
    markup.finding(found.finding)
    if found.attributes.experts > 1:
        markup.table(robustness_tables.agreement(found))
    if found.disputes:
        markup.html(f"<b>Where they differ most</b>{markup.bullets(map(str, found.disputes))}")


def own_settings(record: Record) -> None:
    study = record.study
    name = st.selectbox("Expert", study.expert_names, help="Leave a field empty to use the study's own setting.")
    expert, values = study.expert(name), {}
    with st.container(horizontal=True):
        for key, label, tip in (
            ("lipschitz", "Own G", "The steepest that this expert's curves may be."),
            ("delta", "Own δ", "The size of this expert's norm set. The slider then passes them by."),
            ("gamma", "Own γ", "How far ranks may move in this expert's budget set."),
        ):
            own = getattr(expert, key)
            each = own is not None and not isinstance(own, int | float)
            shown = None if own is None or each else float(own)
            hint = "Set per attribute" if each else "The study's"
            value = st.number_input(
                label, value=shown, format="%g", help=tip, placeholder=hint, key=f"{key} {name} {own}"
            )
            values[key] = own if each and value is None else value
    if st.button("Save for this expert"):
        messages().attempt(lambda: access.desk().change(record, lambda s: s.with_expert(name, **values)), "Saved.")
        st.rerun()


def close_or_delete(record: Record) -> None:
    told = "The study is open again." if record.closed else "The study is closed. Experts can look, but change nothing."
    with st.container(horizontal=True):
        st.button(
            "Reopen the study" if record.closed else "Close the study",
            on_click=action(lambda: access.desk().set_closed(record.id, not record.closed), told),
            help="While it is closed, experts cannot rank or answer. You can still tune, edit and export it.",
        )
        with st.popover("Delete the study"):
            answers = counted(sum(len(expert.history()) for expert in record.study.experts), "answer")
            markup.text(f"This deletes {record.study.title} for good, with its rankings, its {answers} and its links.")
            if st.button("Yes, delete it for good", type="primary"):
                access.desk().delete(record.id)
                messages().say("success", "The study was deleted.")
                links.go("home", study=None, seat=None)
