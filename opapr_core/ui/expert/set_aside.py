"""The responses that no longer count, and restoring those that were set aside."""

from functools import partial

import streamlit as st

from opapr_core.elicitation.conflicts import restore_all
from opapr_core.study import GivenResponse
from opapr_core.study.editing import edits
from opapr_core.ui.expert import conflict_warning
from opapr_core.ui.expert.statements import row_with_button
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.current import Visit
from opapr_core.words.language import _


def _can_restore_any(here: Visit) -> bool:
    return restore_all(here.study, here.name) != here.study


def _restore_all_button(here: Visit, key: str) -> None:
    edit = partial(restore_all, expert=here.name)
    st.button(_("Restore all that still fit"), key=key, on_click=here.saving(edit, _("Restored.")))


def offer_to_restore(here: Visit) -> bool:
    """Spare an expert whose answers were all set aside from giving them again. Returns whether that is offered."""
    has_answers = any(given.is_answer and given.counts for given in here.study.responses(here.name))
    if has_answers or not _can_restore_any(here):
        return False
    markup.notice("info", _("Your earlier answers stopped counting after a change. Some of them still fit."))
    _restore_all_button(here, "restore first")
    return True


def _row(here: Visit, given: GivenResponse, key: str) -> None:
    # Translators: an answer that was set aside, and the reason for that. Each is a sentence without its full stop.
    sentence = _("{answer}. {reason}.", answer=given.text, reason=given.reason)
    if not given.is_set_aside:
        markup.text(sentence)
    elif given.obstacle:
        markup.text(f"{sentence} {given.obstacle}")
    else:
        restore = conflict_warning.saving_unless_conflict(
            here, lambda study: edits.restore_response(study, given), _("Restored.")
        )
        row_with_button(sentence, _("Restore"), key, restore)


def section(here: Visit) -> bool:
    """Show all that does not count, in a section that folds. Returns whether it is open."""
    not_counted = [given for given in here.study.responses(here.name) if not given.counts]
    if not not_counted:
        return False
    box = st.expander(_("Set aside: kept, but not counted"), key="set aside", on_change="rerun")
    if box.open:
        with box:
            if _can_restore_any(here):
                _restore_all_button(here, "restore all")
            for n, given in enumerate(not_counted):
                _row(here, given, f"restore {given.text} {n}")  # so that a late second tap misses the next row
    return bool(box.open)
