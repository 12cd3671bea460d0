"""The way to assets/frame.js, which does in the browser what the server cannot."""

import json

import streamlit as st

from opapr_core.ui.kit.assets import asset, styles
from opapr_core.words.language import _


def _script(code: str) -> None:
    st.html(f"<script>{code}</script>", unsafe_allow_javascript=True)


def _call(function: str, *arguments: object) -> str:
    """Write a call of one of the script's functions. Texts among the arguments stay text, whatever they hold."""
    written = json.dumps(arguments).replace("<", "\\u003c")
    return f"opapr.{function}(...{written})"


def load_styles_and_script() -> None:
    """Put the styles and frame.js on the page. After the first run, Streamlit sends only a hash of each."""
    texts = {
        "offline": _(
            "The server cannot be reached, so nothing can be saved just now. This page will carry on when it is back."
        ),
        "inDoubt": _("The server is back. Your last click may not have been saved: please check it."),
    }
    st.html(f"<style>{styles()}</style>")
    _script(asset("frame.js") + _call("setTexts", texts))


def save_file(file_id: str, name: str, mime_type: str, base64: str) -> None:
    """Have the browser save a file. It saves each `file_id` only once, however often that is sent."""
    _script(_call("save", file_id, name, mime_type, base64))
