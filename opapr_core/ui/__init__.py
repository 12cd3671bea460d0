"""Shared widgets, Plotly figures and access. Only this package and the command line import Streamlit."""
