"""An expert's own conflicts: those that stand, and those that an edit would cause."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from opapr_core.elicitation.conflicts import find_conflicts, repair
from opapr_core.store.expert_access import ExpertSnapshot
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.current import Edit, Visit, byline
from opapr_core.ui.kit.repair_offer import REPAIRED, explain, offer
from opapr_core.ui.kit.session import action, remembered


def in_visit(here: Visit) -> bool:
    if found := find_conflicts(here.study, here.name):
        markup.title("Some of this does not fit together", byline(here))
    return offer(found, here.saving(lambda study: repair(study, here.name), REPAIRED))


@dataclass
class _Proposal:
    snapshot: ExpertSnapshot | None = None
    edit: Edit | None = None


def proposing(here: Visit, edit: Edit, done: str) -> Callable[[], None]:
    """A callback that saves the edit, or holds it for `pending` to ask about if it would cause a conflict."""
    proposal, save = remembered(f"proposal {here.key}", _Proposal), here.saving(edit, done)

    def attempt() -> None:
        if find_conflicts(edit(here.study), here.name):
            proposal.snapshot, proposal.edit = here.snapshot, edit
        else:
            save()

    return action(attempt)


def pending(here: Visit) -> None:
    """Ask about a held edit, over the page, so that the form behind keeps what was entered."""
    proposal = remembered(f"proposal {here.key}", _Proposal)
    edit = proposal.edit
    if edit is None or proposal.snapshot != here.snapshot:
        return

    def drop() -> None:
        proposal.edit = None

    @st.dialog("That does not fit with the rest", width="medium", on_dismiss=drop)
    def ask() -> None:
        explain(find_conflicts(edit(here.study), here.name))
        with st.container(horizontal=True):
            back = st.button("Go back and change it", type="primary")
            save = st.button("Save it, with that repair")
        if back or (save and here.save(lambda study: repair(edit(study), here.name), REPAIRED)):
            drop()
        if back or save:
            st.rerun()

    ask()
