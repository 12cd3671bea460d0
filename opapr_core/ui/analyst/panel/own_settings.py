"""Settings that one expert has in place of the study's."""

import streamlit as st

from opapr_core.store.records import Record
from opapr_core.ui.kit import access, markup
from opapr_core.ui.kit.session import messages
from opapr_core.weights.methods import method_of

_STEEPNESS = "lipschitz", "Own G", "The steepest that this expert's curves may be."
_SETS = (
    ("delta", "Own δ", "The size of this expert's norm set. The slider then passes them by."),
    ("gamma", "Own γ", "How far ranks may move in this expert's budget set."),
)


def _form(record: Record) -> None:
    study = record.study
    if not study.experts:
        markup.note("Nobody has joined yet.")
        return
    name = st.selectbox(
        "Expert",
        study.expert_names,
        key=f"own settings of {record.id}",
        help="Leave a field empty to use the study's own setting.",
    )
    expert, values = study.expert(name), {}
    with st.form("own", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        for key, label, tip in (_STEEPNESS,) if len(study.attributes) == 1 else (_STEEPNESS, *_SETS):
            own = getattr(expert, key)
            each = own is not None and not isinstance(own, int | float)
            shown = None if own is None or each else float(own)
            hint = "Set per attribute" if each else "The study's"
            value = st.number_input(
                label, value=shown, format="%g", help=tip, placeholder=hint, key=f"own {key} {record.seats[name]}"
            )
            values[key] = own if each and value is None else value
        is_saved = st.form_submit_button("Save for this expert")
    if is_saved:
        messages().attempt(lambda: access.analyst().change(record, lambda s: s.with_expert(name, **values)), "Saved.")
        st.rerun()


def own_settings(record: Record) -> None:
    """Offer the settings that have an effect. With one attribute the sets have none, nor has G in classic OPA."""
    has_sets = len(record.study.attributes) > 1
    if has_sets or method_of(record.study.model).is_robust:
        label = "Advanced: an expert's own G, δ and γ" if has_sets else "Advanced: an expert's own G"
        if (box := st.expander(label, key="own settings", on_change="rerun")).open:
            with box:
                _form(record)
