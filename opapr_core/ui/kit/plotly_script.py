"""Serves the installed Plotly's script from our own address, so that a room without internet has its charts."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock

import streamlit as st
from plotly.offline import get_plotlyjs

_FILE = "plotly.min.js"
_writing = Lock()


@cache
def _served_folder() -> tuple[TemporaryDirectory[str], str]:
    """A folder that lasts as long as the process, and its address. Streamlit serves a declared component's folder."""
    folder = TemporaryDirectory(prefix="opapr-")
    return folder, f"component/{st.components.v1.declare_component('plotly', path=folder.name).name}"


def script_address() -> str:
    """Where a browser finds the script. It is written again if the system has since cleared its temporary files."""
    with _writing:
        folder, address = _served_folder()
        script = Path(folder.name, _FILE)
        if not script.exists():
            script.parent.mkdir(mode=0o700, exist_ok=True)
            script.write_text(get_plotlyjs(), encoding="utf-8")
    return f"{address}/{_FILE}"
