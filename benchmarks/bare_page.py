"""The yardstick: a Streamlit page with one control and one line of text.

If the address asks, `st.plotly_chart` also draws the figures in charts.json, recorded from one of our own pages.
"""

import json
from pathlib import Path
from typing import Any

import streamlit as st

_NO_TOOLBAR = {"displayModeBar": False}


@st.cache_resource
def _recorded_charts() -> Any:
    return json.loads(Path("charts.json").read_text())


st.set_page_config(layout="wide")
if st.query_params.get("control") == "slider":
    value = st.slider("δ (delta)", 0.0, 3.0, 0.5, 0.01, width=500)
else:
    value = st.session_state["clicks"] = st.session_state.get("clicks", 0) + st.button("Take A")
st.html(f'<div class="opa opa-bare">{value}</div>')
for n, chart in enumerate(_recorded_charts() if "charts" in st.query_params else []):
    # Any change to a figure makes Streamlit draw it afresh, as new numbers would.
    layout = chart["figure"]["layout"] | {"meta": value if chart["is_redrawn"] else 0}
    st.plotly_chart(chart["figure"] | {"layout": layout}, key=f"chart {n}", config=_NO_TOOLBAR, **chart["size"])
