"""Panel: inviting the experts, their progress, how far they agree, and the study as a whole."""

import streamlit as st

from opapr_core.ui import router
from opapr_core.ui.analyst import cache_warning, collecting, exports, lifecycle, verdict_box
from opapr_core.ui.analyst.panel import findings, own_settings, seat, sharing, table
from opapr_core.ui.kit import current, markup

router.enter()

record = current.record()

markup.title("Panel", record.study.title)
with st.container():  # one element whatever it holds, so that the table below keeps its place
    cache_warning.warn_if_too_large(record.study)
    if record.closed:
        lifecycle.close_or_reopen(record)
    else:
        sharing.local_warning(record)
        sharing.open_link(record)
table.experts(record)
seat.open_if_asked(record)
table.all_links(record)
verdict_box.ruled_out(record.study)
if not record.closed:
    lifecycle.close_or_reopen(record)
findings.so_far(record)

markup.heading("Manage")
elsewhere = st.expander("Collect rankings without a server", key="collect", on_change="rerun")
if elsewhere.open:
    with elsewhere:
        collecting.collect(record)
with st.expander("Export the study"):
    exports.study_files(record)
own_settings.own_settings(record)
lifecycle.duplicate_and_delete(record)
