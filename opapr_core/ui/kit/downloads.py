"""Download buttons. A file is built in the run that the click starts, so it holds what is stored at that moment.

It reaches the browser over the tab's own connection. `st.download_button` leaves such a file on the server to be
fetched, where any two runs of any visitor delete it, so downloads fail while experts are answering.
"""

import base64
import mimetypes
import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from opapr_core.ui.kit import browser
from opapr_core.ui.kit.frame import guarded
from opapr_core.ui.kit.session import remembered
from opapr_core.words.language import _

_RESEND_SECONDS = 5
"""A quick second click can overtake the run that carries a file. The browser saves each file only once."""


@dataclass
class _Download:
    is_requested: bool = False
    file_id: str = ""
    base64: str = ""
    built_at: float = 0.0

    def request(self) -> None:
        self.is_requested = True

    def build(self, make: Callable[[], bytes]) -> None:
        """Build the file. If a click elsewhere interrupts this, it is still requested, and the next run builds it."""
        try:
            self.base64 = base64.b64encode(make()).decode()
        except Exception:
            self.is_requested = False
            raise
        self.is_requested, self.file_id, self.built_at = False, secrets.token_hex(8), time.monotonic()


def download(label: str, file_name: str, build: Callable[[], bytes], *, main: bool = False) -> None:
    """Draw a button that saves what `build` returns. Its label is unique on the page. `main` makes it the main one.

    `build` runs on the page's own thread, so it may show progress. An error in it is shown beside the button.
    """
    key = f"download {label}"  # not the file's name, which may follow a setting that was changed just before the click
    state = remembered(f"state of {key}", _Download)
    with st.container(width="content", gap=None):
        st.button(label, key=key, type="primary" if main else "secondary", on_click=state.request)
        if state.is_requested:
            with guarded(), st.spinner(_("Making the file…")):
                state.build(build)
        if time.monotonic() > state.built_at + _RESEND_SECONDS:
            state.base64 = ""
        if state.base64:
            mime_type = mimetypes.guess_type(file_name)[0] or "application/octet-stream"
            browser.save_file(state.file_id, file_name, mime_type, state.base64)
