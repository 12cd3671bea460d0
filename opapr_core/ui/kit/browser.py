"""The way to assets/frame.js, which does in the browser what the server cannot."""

import json

import streamlit as st

from opapr_core.ui.kit.assets import asset, styles


def _script(code: str) -> None:
    st.html(f"<script>{code}</script>", unsafe_allow_javascript=True)


def equip() -> None:
    """Give the page its styles and its script. After the first run, Streamlit sends only a hash of each."""
    st.html(f"<style>{styles()}</style>")
    _script(asset("frame.js"))


def call(function: str, *arguments: str) -> None:
    """Call one of the script's functions. The arguments stay text, whatever they hold."""
    written = json.dumps(arguments).replace("<", "\\u003c")
    _script(f"opapr.{function}(...{written})")
