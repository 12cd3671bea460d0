"""Rank: an expert orders the attributes or their groups, then the alternatives under each."""

import streamlit as st

from opapr_core.ui import router
from opapr_core.ui.expert import journey, ranking, welcome
from opapr_core.ui.kit import current, markup
from opapr_core.words.language import _

router.enter()

with st.container(width=760):
    here = current.visit()
    if welcome.is_due(here):
        welcome.show(here)
    else:
        journey.header(here)
        if here.snapshot.closed:
            markup.notice("info", _(current.CLOSED))
        listing = ranking.open_list(here)
        if listing is None:
            ranking.summary(here)
        elif not here.snapshot.closed:
            ranking.rank_list(here, listing)
