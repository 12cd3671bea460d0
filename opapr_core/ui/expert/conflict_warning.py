"""An expert's own conflicts: those that stand, and those that an edit would cause."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from opapr_core.elicitation.conflicts import apply_repairs, conflicts_of_edit, find_conflicts, repair
from opapr_core.store.expert_access import ExpertSnapshot
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.current import Edit, Visit, byline
from opapr_core.ui.kit.repair_offer import REPAIRED, explain, offer
from opapr_core.ui.kit.session import action, remembered, tab
from opapr_core.words.language import _


def offer_repair(here: Visit) -> bool:
    """Show the expert's conflicts with a button that repairs them. Returns whether they have any."""
    if found := find_conflicts(here.study, here.name):
        markup.title(_("Some of this does not fit together"), byline(here))
    return offer(found, here.saving(lambda study: repair(study, here.name), _(REPAIRED)))


@dataclass
class _HeldEdit:
    """An edit that would cause a conflict, and the snapshot that it was made from."""

    snapshot: ExpertSnapshot | None = None
    edit: Edit | None = None


def _held_edit(here: Visit) -> _HeldEdit:
    return remembered(f"held edit {here.key}", _HeldEdit)


def saving_unless_conflict(here: Visit, edit: Edit, done: str) -> Callable[[], None]:
    """Return a callback that saves the edit and says `done`, or on a conflict holds it for `confirm_held_edit`."""
    held, save = _held_edit(here), here.saving(edit, done)

    def attempt() -> None:
        if find_conflicts(edit(here.study), here.name):
            held.snapshot, held.edit = here.snapshot, edit
        else:
            save()

    return action(attempt)


def confirm_held_edit(here: Visit) -> None:
    """Ask about a held edit in a dialog, so that the form behind it keeps what was entered.

    The repair on offer spares the edit itself. Where none can, the only way is back.
    """
    held = _held_edit(here)
    edit = held.edit
    if edit is None or held.snapshot != here.snapshot:
        return

    def drop() -> None:
        held.edit = None

    @st.dialog(_("Some of this does not fit together"), width="medium", on_dismiss=drop)
    @tab().running()  # a dialog can run by itself, without the router
    def ask() -> None:
        conflicts = conflicts_of_edit(here.study, edit(here.study), here.name)
        can_be_kept = not any(conflict.loses_new for conflict in conflicts)
        explain(conflicts, with_repairs=can_be_kept)
        with st.container(horizontal=True):
            back = st.button(_("Go back and change it"), type="primary")
            save = can_be_kept and st.button(_("Save it, with that repair"))
        if back or (save and here.save(lambda study: apply_repairs(edit(study), conflicts), _(REPAIRED))):
            drop()
        if back or save:
            st.rerun()

    ask()
