"""The answers, statements and trade-offs that no longer count, and restoring them."""

from functools import partial

import streamlit as st

from opapr_core.elicitation.conflicts import restore_all
from opapr_core.study.descriptions import describe_set_aside, describe_set_aside_tradeoff
from opapr_core.study.editing import edits, tradeoff_edits
from opapr_core.study.editing.set_aside import why_not_restorable
from opapr_core.ui.expert import conflict_warning, review
from opapr_core.ui.expert.statements import row_with_button
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.current import Edit, Visit
from opapr_core.words.language import _


def _has_any(here: Visit) -> bool:
    return bool(here.snapshot.expert.set_aside or here.snapshot.expert.set_aside_tradeoffs)


def _can_restore_any(here: Visit) -> bool:
    return restore_all(here.study, here.name) != here.study


def _restore_all_button(here: Visit, key: str) -> None:
    edit = partial(restore_all, expert=here.name)
    st.button(_("Restore all that still fit"), key=key, on_click=here.saving(edit, _("Restored.")))


def offer_to_restore(here: Visit) -> bool:
    """After a change to the study, spare the expert from answering everything again. Returns whether it is offered."""
    if review.has_answers(here) or not _has_any(here) or not _can_restore_any(here):
        return False
    markup.notice("info", _("Your earlier answers stopped counting after a change. Some of them still fit."))
    _restore_all_button(here, "restore first")
    return True


def _row(here: Visit, description: str, reason: str, obstacle: str | None, restore: Edit, key: str) -> None:
    # Translators: an answer that was set aside, and the reason for that. Each is a sentence without its full stop.
    sentence = _("{answer}. {reason}.", answer=description, reason=_(reason))
    if obstacle:
        markup.text(f"{sentence} {obstacle}")
    else:
        row_with_button(
            sentence, _("Restore"), key, conflict_warning.saving_unless_conflict(here, restore, _("Restored."))
        )


def _rows(here: Visit) -> None:
    study, person = here.study, here.snapshot.expert
    for j, (attribute, entries) in enumerate(person.set_aside.items()):
        ranked_scale = study.ranked_scale(here.name, attribute)
        for n, entry in enumerate(entries):
            restore = partial(edits.restore, expert=here.name, attribute=attribute, position=n)
            obstacle = why_not_restorable(entry, ranked_scale)
            _row(here, describe_set_aside(entry, ranked_scale), entry.reason, obstacle, restore, f"restore {j} {n}")
    for n, tradeoff in enumerate(person.set_aside_tradeoffs):
        restore = partial(tradeoff_edits.restore_tradeoff, expert=here.name, position=n)
        obstacle = tradeoff_edits.why_tradeoff_not_restorable(study, here.name, tradeoff)
        description = describe_set_aside_tradeoff(study, tradeoff)
        _row(here, description, tradeoff.reason, obstacle, restore, f"restore trade-off {n}")


def section(here: Visit) -> bool:
    """All that is set aside, in a section that folds. Returns whether it is open."""
    if not _has_any(here):
        return False
    box = st.expander(_("Set aside: kept, but not counted"), key="set aside", on_change="rerun")
    if box.open:
        with box:
            if _can_restore_any(here):
                _restore_all_button(here, "restore all")
            _rows(here)
    return bool(box.open)
