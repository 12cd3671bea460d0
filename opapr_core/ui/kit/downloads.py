"""Download buttons. A file is built in the run that the click starts, so it holds what is stored at that moment.

It reaches the browser over the tab's own connection. Streamlit's download button leaves the file on the server to be
fetched, where any two runs of any visitor delete it.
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

_RESEND_SECONDS = 5
"""A quick second click can overtake the run that carries a file. The browser saves each file only once."""


@dataclass
class _Order:
    is_wanted: bool = False
    parcel: tuple[str, ...] = ()
    built_at: float = 0.0

    def place(self) -> None:
        self.is_wanted = True

    def fill(self, file_name: str, build: Callable[[], bytes]) -> None:
        """If a click elsewhere interrupts the building, the file is still wanted, and the next run builds it."""
        try:
            content = base64.b64encode(build()).decode()
        except Exception:
            self.is_wanted = False
            raise
        kind = mimetypes.guess_type(file_name)[0] or "application/octet-stream"
        self.parcel = secrets.token_hex(8), file_name, kind, content
        self.is_wanted, self.built_at = False, time.monotonic()


def download(label: str, file_name: str, build: Callable[[], bytes], *, main: bool = False) -> None:
    """`build` runs on the page's own thread, so it may show progress. An error in it is shown beside the button."""
    key = f"download {label} {file_name}"
    order = remembered(f"order for {key}", _Order)
    with st.container(width="content", gap=None):
        st.button(label, key=key, type="primary" if main else "secondary", on_click=order.place)
        if order.is_wanted:
            with guarded(), st.spinner("Making the file…"):
                order.fill(file_name, build)
        if time.monotonic() > order.built_at + _RESEND_SECONDS:
            order.parcel = ()
        if order.parcel:
            browser.call("save", *order.parcel)
