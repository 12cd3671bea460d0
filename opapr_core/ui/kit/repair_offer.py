"""Showing items that cannot hold together, and offering the smallest repair."""

from collections.abc import Callable, Sequence
from html import escape

import streamlit as st

from opapr_core.elicitation.conflicts import Conflict
from opapr_core.ui.kit import markup
from opapr_core.words.language import N_, _, ngettext

_SHOWN = 10
REPAIRED = N_("Repaired. What was set aside is kept, but no longer counts.")


def explain(conflicts: Sequence[Conflict], *, with_repairs: bool = True) -> None:
    """Show what clashes in each conflict, and what its repair would set aside."""
    for conflict in conflicts[:_SHOWN]:
        clash = f"<b>{escape(conflict.headline)}</b>{markup.bullets(conflict.clash_text)}"
        repair = f"<p>{escape(conflict.offer)}</p>{markup.bullets(conflict.repair_text)}" if with_repairs else ""
        markup.html(f'<div class="opa-notice opa-warning" role="alert">{clash}{repair}</div>')
    if (more := len(conflicts) - _SHOWN) > 0:
        markup.note(
            ngettext("The repair covers {count} more conflict.", "The repair covers {count} more conflicts.", more)
        )


def offer(conflicts: Sequence[Conflict], repair: Callable[[], None]) -> bool:
    """Explain the conflicts, with a button whose callback is `repair`. Returns whether there are any."""
    if conflicts:
        explain(conflicts)
        st.button(_("Make the repair"), type="primary", on_click=repair, help=_("Nothing is deleted."))
    return bool(conflicts)
