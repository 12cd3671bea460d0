"""Showing items that cannot hold together, and offering the smallest repair."""

from collections.abc import Callable, Sequence

import streamlit as st

from opapr_core.elicitation.conflicts import Conflict
from opapr_core.ui.kit import markup
from opapr_core.words.phrases import counted

_SHOWN = 10
REPAIRED = "Repaired. What was set aside is kept, but no longer counts."


def explain(conflicts: Sequence[Conflict]) -> None:
    for found in conflicts[:_SHOWN]:
        markup.html(
            f'<div class="opa-notice opa-warning" role="alert">{markup.name(found.headline)}'
            f"{markup.bullets(found.clash_text)}<p>{found.offer}</p>"
            f"{markup.bullets(found.repair_text)}</div>"
        )
    if len(conflicts) > _SHOWN:
        markup.note(f"There are {counted(len(conflicts) - _SHOWN, 'more conflict')}, which the same repair covers.")


def offer(conflicts: Sequence[Conflict], fix: Callable[[], None]) -> bool:
    if conflicts:
        explain(conflicts)
        st.button("Make the repair", type="primary", on_click=fix, help="Nothing is deleted.")
    return bool(conflicts)
