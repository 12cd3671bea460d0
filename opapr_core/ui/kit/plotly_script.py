"""Serves the installed Plotly's script from our own address, so that a room without internet has its charts."""

import gzip
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock

import streamlit as st
from plotly.offline import get_plotlyjs, get_plotlyjs_version

from opapr_core.ui.kit.components import component

_FILE = f"plotly-{get_plotlyjs_version()}.min.js"
"""The name holds the version, so that a browser may keep the file for good."""
_writing = Lock()


@cache
def _served_folder() -> tuple[TemporaryDirectory[str], str]:
    """Return a folder that lasts as long as the process, and its address. Streamlit serves a component's folder."""
    folder = TemporaryDirectory(prefix="opapr-")
    return folder, f"component/{st.components.v1.declare_component('plotly', path=folder.name).name}"


def script_address() -> str:
    """Return where a browser finds the script, which also stands compressed at that address plus ".gz".

    Streamlit would compress it again for each visitor. Both are written again if the system clears its temporary files.
    """
    with _writing:
        folder, address = _served_folder()
        script, compressed = Path(folder.name, _FILE), Path(folder.name, f"{_FILE}.gz")
        if not (script.exists() and compressed.exists()):
            script.parent.mkdir(mode=0o700, exist_ok=True)
            script.write_text(get_plotlyjs(), encoding="utf-8")
            compressed.write_bytes(gzip.compress(script.read_bytes(), compresslevel=6))
    return f"{address}/{_FILE}"


def preload() -> None:
    """Have the browser fetch and try the script in the background, so that its first chart is as quick as the rest."""
    component("preload", scripts=("live_chart.js",))(key="preload", data={"script": script_address()})
