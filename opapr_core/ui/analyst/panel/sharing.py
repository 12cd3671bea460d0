"""Getting links to people: the open link with its QR code, and what to do where links reach nobody else."""

from functools import partial
from html import escape
from urllib.parse import urlsplit

import segno
import streamlit as st

from opapr_core.store.records import OpenLink, Record
from opapr_core.study import limits
from opapr_core.ui.analyst.panel import invitations
from opapr_core.ui.kit import access, links, markup
from opapr_core.ui.kit.exposure import is_loopback
from opapr_core.ui.kit.session import action

IMPORTANCE = "1 is the most important. Experts with the same number count the same."
_HOW_TO_SHARE = """<ul>
<li><b>In one room or office.</b> Stop the app, and start it again with a password of your own:
<pre>OPAPR_ANALYST_PASSWORD='a long passphrase' opapr serve --address 0.0.0.0</pre>
(In PowerShell, first run <code>$env:OPAPR_ANALYST_PASSWORD='a long passphrase'</code>, then the rest.) {reopen}
This is not encrypted, so use it only on a network that you trust.</li>
<li><b>Over the internet.</b> Run the app on a server behind HTTPS. Set <code>OPAPR_ANALYST_PASSWORD</code>, and set
<code>OPAPR_PUBLIC_URL</code> to the address that people will use.</li>
<li><b>With no server.</b> Collect the rankings by survey or spreadsheet, further down this page.</li></ul>"""
_REOPEN = (
    "Open this page by the computer's address on the network, as shown in its network settings, in place of {host}. "
    "The links then begin with that address, and work for everyone on the network."
)


def local_warning() -> None:
    """Nothing is shown where the links can reach other people."""
    host = urlsplit(links.personal_link("")).hostname or ""
    if not (is_loopback(host) or host == "0.0.0.0"):
        return
    reopen = _REOPEN.format(host=escape(host))
    is_listening = not is_loopback(st.get_option("server.address"))
    markup.html(
        "<details><summary>These links work on this computer only. <u>How to share them</u></summary>"
        f"{f'<p>{reopen}</p>' if is_listening else _HOW_TO_SHARE.format(reopen=reopen)}</details>",
        "opa-notice opa-info opa-share",
    )


def qr_code(link: str, classes: str = "") -> None:
    """Black on white with a quiet margin, in either theme, since not every camera reads an inverted code."""
    picture = segno.make_qr(link, error="m").png_data_uri(scale=8, border=4)
    markup.html(f'<img src="{picture}" alt="QR code of the link">', f"opa-qr {classes}")


def show_letter(letter: invitations.Letter) -> None:
    st.code(letter.text, language=None, wrap_lines=True)
    markup.html(
        f'<a class="opa-button" href="{escape(letter.mailto)}">Open in my mail program</a>'
        '<p class="opa-note">Or copy it with the button in its corner. The app sends nothing itself.</p>'
    )


@st.dialog("Scan to join", width="large")
def _for_a_room(title: str, link: str) -> None:
    qr_code(link, "opa-large")
    markup.html(f"{markup.name(title)}<br>{escape(link)}", "opa-centred")


@st.dialog("Invitation for a mailing list")
def _for_a_list(letter: invitations.Letter) -> None:
    show_letter(letter)


def _terms(record: Record, link: OpenLink) -> None:
    change = partial(access.analyst().set_open_link, record.id)
    cap_key, rank_key = f"cap {record.id} {link.cap}", f"joiners {record.id} {link.rank}"
    with st.container(horizontal=True):
        st.number_input(
            "Most seats",
            1,
            limits.EXPERTS,
            link.cap,
            key=cap_key,
            on_change=action(lambda: change(cap=st.session_state[cap_key]), "Saved."),
            help="How many people may join by this link. Experts whom you listed yourself do not count.",
            width=150,
        )
        st.number_input(
            "Their importance",
            value=float(link.rank),
            step=1.0,
            format="%g",
            key=rank_key,
            on_change=action(lambda: change(rank=st.session_state[rank_key]), "Saved, for those who join from now on."),
            help=f"{IMPORTANCE} You can change it for each seat later.",
            width=150,
        )


def _active(record: Record, link: OpenLink) -> None:
    change, address = partial(access.analyst().set_open_link, record.id), links.open_link(link.secret)
    with st.container(horizontal=True):
        with st.container(width=190):
            qr_code(address)
        with st.container(key="open-link"):
            st.code(address, language=None, wrap_lines=True)
            _terms(record, link)
            with st.container(horizontal=True):
                if st.button("Show to a room"):
                    _for_a_room(record.study.title, address)
                if st.button("Write to a list"):
                    _for_a_list(invitations.open_invitation(record.study, address))
                told = "The open link is closed. Those who joined keep their seats."
                st.button("Close the open link", on_click=action(partial(change, active=False), told))
                with st.popover("Replace it", key=f"replace {link.secret}"):
                    markup.note("This link and its QR code stop working for good. Those who joined keep their seats.")
                    told = "There is a new open link. The old one no longer works."
                    st.button("Replace the open link", on_click=action(partial(change, renew=True), told))


def open_link(record: Record) -> None:
    link, change = record.open_link, partial(access.analyst().set_open_link, record.id)
    with st.container(border=True):
        if link and link.active:
            markup.html("<h2>The open link</h2>Whoever opens it gives a name, and gets a seat and a link of their own.")
            _active(record, link)
            return
        with st.container(horizontal=True, vertical_alignment="center"):
            about = "Nobody can join by it." if link else "Whoever opens it gives a name, and gets a seat of their own."
            heading = "The open link is closed" if link else "One link for a room or a mailing list"
            markup.html(f'<b>{heading}</b><div class="opa-note">{about}</div>', "opa-roomy")
            st.button("Open it again" if link else "Make an open link", on_click=action(partial(change, active=True)))
            if link:
                st.button("Open a new one", on_click=action(partial(change, active=True, renew=True)))
