"""Duplicating, closing and deleting a study, and the deleted studies that can still be brought back."""

import math
import time
from functools import partial

import streamlit as st

from opapr_core.bayes.recommendation import why_no_recommendation
from opapr_core.store.analyst_access import DAY, KEPT_DAYS, Listing
from opapr_core.store.records import Record
from opapr_core.ui.kit import access, links, markup
from opapr_core.ui.kit.session import action, messages
from opapr_core.words.language import isolated
from opapr_core.words.phrases import counted


def duplicate(study_id: str) -> None:
    markup.note("The copy has the same lists, facts, experts and settings, and new links. This study stays as it is.")
    afresh = st.button("Copy it for a fresh round", key=f"afresh {study_id}")
    whole = st.button("Copy it with all rankings and answers", key=f"whole {study_id}")
    if afresh or whole:
        copy = access.analyst().duplicate(study_id, with_answers=whole)
        messages().say("success", "This is the copy. Send its experts their new links.")
        links.go("panel", study=copy, seat=None)


def delete(study_id: str) -> None:
    markup.note(f"Deleting it stops its links at once. For {KEPT_DAYS} days you can bring it back, from Home.")
    if st.button("Yes, delete it", key=f"delete {study_id}"):
        access.analyst().delete(study_id)
        messages().say("success", "The study was deleted. It is under Deleted studies.")
        links.go("home", study=None, seat=None)


def close_or_reopen(record: Record) -> None:
    """Say what closing does, or has done, beside the button that changes it."""
    if record.closed:
        about = "<b>The study is closed.</b> Nobody can join or answer, and the results wait for nobody."
        label, done = "Reopen the study", "The study is open again."
    else:
        about = (
            "<b>Closing the study</b> stops all joining and answering, and ends the wait: results use the "
            "rankings that were submitted, and the report says who never answered. You can reopen it."
        )
        label, done = "Close the study", "The study is closed."
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        markup.html(about, "opa-roomy")
        st.button(label, on_click=action(partial(access.analyst().set_closed, record.id, not record.closed), done))
        if record.closed and len(record.study.outstanding) < len(record.seats):
            page = "results" if why_no_recommendation(record.study) else "recommendation"
            links.next_step(page, f"See the {page}")


def duplicate_and_delete(record: Record) -> None:
    with st.container(horizontal=True):
        with st.popover("Duplicate the study", key=f"duplicate {record.id}"):
            duplicate(record.id)
        with st.popover("Delete the study"):
            delete(record.id)


def _deleted_row(entry: Listing) -> None:
    analyst, days = access.analyst(), math.ceil(KEPT_DAYS - (time.time() - (entry.deleted or 0)) / DAY)
    with st.container(horizontal=True, vertical_alignment="center"):
        facts = f"{counted(entry.experts, 'expert')} · can be brought back for {counted(days, 'more day')}"
        markup.html(f'{markup.name(entry.title)}<div class="opa-note">{facts}</div>', "opa-roomy")
        done = "The study is back, with its links."
        st.button("Bring back", key=f"back {entry.id}", on_click=action(partial(analyst.bring_back, entry.id), done))
        with st.popover("Purge now", key=f"purging {entry.id}"):
            markup.text(f"This erases {isolated(entry.title)} for good, with all its rankings and answers.")
            purge = action(partial(analyst.purge, entry.id), "The study was purged.")
            st.button("Yes, erase it for good", type="primary", key=f"purge {entry.id}", on_click=purge)


def deleted_studies() -> None:
    if entries := access.analyst().listing(deleted=True):
        with st.expander("Deleted studies"):
            for entry in entries:
                _deleted_row(entry)
