"""Set up: the title, the lists, the facts and the questions, for a new study or the open one."""

import streamlit as st

from opapr_core.ui import router
from opapr_core.ui.analyst import conflict_notices
from opapr_core.ui.analyst.setup.form import setup_form
from opapr_core.ui.kit import current, markup

router.enter()

record = current.record() if "study" in st.query_params else None
markup.title("Set up" if record else "Start a study", record.study.title if record else "")
with st.container():  # one element whatever it holds, so that the form below keeps its place
    if record:
        markup.note("Renaming keeps the data, and any edit that would cost data asks first.")
        conflict_notices.in_study(record)
setup_form(record)
