"""Rank: an expert orders the attributes, then the alternatives under each."""

import streamlit as st

from opapr_core.ui import router
from opapr_core.ui.expert import ranking
from opapr_core.ui.kit import current, markup

router.enter()

with st.container(width=760):
    here = current.visit()
    markup.title("Your rankings", current.byline(here))
    if here.sitting.closed:
        markup.notice("info", current.CLOSED)
    name = ranking.open_list(here)
    if name is None:
        ranking.summary(here)
    elif not here.sitting.closed:
        ranking.rank_list(here, name)
