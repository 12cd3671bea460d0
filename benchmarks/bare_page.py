"""The yardstick: a Streamlit page with one control and one line of text, and Plotly charts if the address asks."""

import plotly.graph_objects as go
import streamlit as st

if st.query_params.get("control") == "slider":
    value, sizes = st.slider("δ (delta)", 0.0, 3.0, 0.5, 0.01), [30, 10, 20]
else:
    st.session_state["clicks"] = st.session_state.get("clicks", 0) + st.button("Take A")
    value, sizes = st.session_state["clicks"], [11]
st.html(f'<div class="opa opa-bare">{value}</div>')
if "charts" in st.query_params:
    for n, size in enumerate(sizes):
        st.plotly_chart(go.Figure(go.Bar(y=[k + value for k in range(size)])), key=f"chart {n}")
