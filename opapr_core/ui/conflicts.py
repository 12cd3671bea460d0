"""Showing items that cannot hold together, and offering the smallest repair."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import streamlit as st

from opapr_core.elicitation.conflicts import Conflict, find_conflicts, repair
from opapr_core.store.records import Record
from opapr_core.store.seat import Sitting
from opapr_core.study.words import counted
from opapr_core.ui import access, markup
from opapr_core.ui.current import Edit, Visit, byline
from opapr_core.ui.session import action, remembered

_SHOWN = 10
_REPAIRED = "Repaired. What was set aside is kept, and can be restored on the Lotteries page."


def explain(conflicts: Sequence[Conflict]) -> None:
    for found in conflicts[:_SHOWN]:
        markup.html(
            f'<div class="opa-notice opa-warning" role="alert">{markup.name(found.headline)}'
            f"{markup.bullets(found.clash_text)}<p>{found.offer}</p>"
            f"{markup.bullets(found.repair_text)}</div>"
        )
    if len(conflicts) > _SHOWN:
        markup.note(f"There are {counted(len(conflicts) - _SHOWN, 'more conflict')}, which the same repair covers.")


def _offer(conflicts: Sequence[Conflict], fix: Callable[[], None]) -> bool:
    if conflicts:
        explain(conflicts)
        st.button("Make the repair", type="primary", on_click=fix, help="Nothing is deleted, and it can be restored.")
    return bool(conflicts)


def in_study(record: Record) -> bool:
    """Show the panel's conflicts to the analyst. True if there are any."""
    found = record.study.derived("conflicts", lambda: find_conflicts(record.study))
    return _offer(found, action(lambda: access.desk().change(record, repair), _REPAIRED))


def in_visit(here: Visit) -> bool:
    if found := find_conflicts(here.study, here.name):
        markup.title("Some of this does not fit together", byline(here))
    return _offer(found, here.saving(lambda study: repair(study, here.name), _REPAIRED))


@dataclass
class _Proposal:
    sitting: Sitting | None = None
    edit: Edit | None = None


def proposing(here: Visit, edit: Edit, done: str) -> Callable[[], None]:
    """A callback that saves the edit, or holds it for `pending` to ask about if it would cause a conflict."""
    proposal, save = remembered(f"proposal {here.key}", _Proposal), here.saving(edit, done)

    def attempt() -> None:
        if find_conflicts(edit(here.study), here.name):
            proposal.sitting, proposal.edit = here.sitting, edit
        else:
            save()

    return action(attempt)


def pending(here: Visit) -> None:
    """Ask about a held edit, over the page, so that the form behind keeps what was entered."""
    proposal = remembered(f"proposal {here.key}", _Proposal)
    edit = proposal.edit
    if edit is None or proposal.sitting != here.sitting:
        return

    def drop() -> None:
        proposal.edit = None

    @st.dialog("That does not fit with the rest", width="medium", on_dismiss=drop)
    def ask() -> None:
        explain(find_conflicts(edit(here.study), here.name))
        with st.container(horizontal=True):
            back = st.button("Go back and change it", type="primary")
            save = st.button("Save it, with that repair")
        if back or (save and here.save(lambda study: repair(edit(study), here.name), _REPAIRED)):
            drop()
        if back or save:
            st.rerun()

    ask()
