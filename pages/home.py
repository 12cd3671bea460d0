"""Home: what this is, and the ways into a study."""

import streamlit as st

from opapr_core.ui import router
from opapr_core.ui.analyst import home, lifecycle
from opapr_core.ui.analyst.importing.preview import import_study
from opapr_core.ui.kit import links, markup

router.enter()

markup.title("Turn a panel's rankings into a decision it can defend")
markup.html(
    "You or your experts rank the options and make a few quick choices. You get a recommendation, how sure it is "
    "and why, and a report for the committee.",
    "opa-lead",
)
home.how_it_works()

demo, start = st.columns(2)
with demo, st.container(border=True, height="stretch"):
    markup.heading("Try the demo")
    markup.note("Ten made-up emergency suppliers. Four simulated experts have answered, and the fifth seat is yours.")
    with st.container(horizontal=True):
        if st.button("See the demo's recommendation", type="primary"):
            home.open_demo("recommendation")
        if st.button("Try it as an expert"):
            home.open_demo("lotteries")
        if st.button("Try the sliders"):
            home.open_demo("results")
with start, st.container(border=True, height="stretch"):
    markup.heading("Make your own")
    markup.note("Choose among options, from a table of facts or by judgement, or weigh one list. Alone or as a panel.")
    if st.button("Start a study", type="primary"):
        links.go("setup", study=None, seat=None)
    with st.container(key="help-link"):
        links.link("help", "Help: how to run a study")

markup.heading("Or bring what you have")
markup.note(
    "You can upload a table of facts, a sheet of ranks or scores, a survey's export, or a study file, as Excel, CSV "
    "or JSON. You see how it was read before anything is kept."
)
import_study()

markup.heading("Your studies")
home.saved_studies()
lifecycle.deleted_studies()
