"""Panel: each expert's link and progress, and how far the panel agrees."""

import streamlit as st

from opapr_core.study.words import counted
from opapr_core.ui import router
from opapr_core.ui.analyst import conflicts, exports, importing, panel
from opapr_core.ui.kit import access, current, markup

router.enter()

record = current.record()
study = record.study
submitted = len(study.experts) - len(study.outstanding)

markup.title("Panel", study.title)
with st.container(horizontal=True, vertical_alignment="center"):
    markup.text(
        f"Rankings are in from {submitted:,} of {counted(len(study.experts), 'expert')}. "
        "Send each expert their own link. It leads to their steps, and to nothing else."
    )
    st.button("Refresh", help="Show the latest progress.")
with st.container():
    if record.closed:
        markup.notice("info", "The study is closed. Links still open, but nothing can be changed through them.")
    if access.shared_because() is None:
        markup.note("These links work on this computer only. To invite others, see docs/deployment.md in the project.")
    conflicts.in_study(record)
    panel.cautions(study)
    panel.ask_for_more(record)
with st.container():
    panel.experts(record)

markup.heading("Agreement")
with st.container():
    if submitted:
        panel.how_far_they_agree(record)
    else:
        markup.note("It shows here once two experts have submitted their rankings.")

markup.heading("Manage")
with st.expander("Collect rankings in a spreadsheet"):
    markup.note("The template has this study's names. Fill in ranks, with 1 for the best, and read it back here.")
    exports.template(study)
    importing.import_rankings(record)
with st.expander("Export the study"):
    exports.study_files(study)
with st.expander("Advanced: an expert's own G, δ and γ"):
    panel.own_settings(record)
panel.close_or_delete(record)
