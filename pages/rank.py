"""Rank: an expert orders the attributes, then the alternatives under each."""

import streamlit as st

from opapr_core.ui import router
from opapr_core.ui.expert import journey, ranking, welcome
from opapr_core.ui.kit import current, markup

router.enter()

with st.container(width=760):
    here = current.visit()
    if welcome.is_due(here):
        welcome.show(here)
    else:
        journey.header(here)
        if here.snapshot.closed:
            markup.notice("info", current.CLOSED)
        name = ranking.open_list(here)
        if name is None:
            ranking.summary(here)
        elif not here.snapshot.closed:
            ranking.rank_list(here, name)
