"""Getting links to people: the open link with its QR code, and what to do where links reach nobody else."""

from collections.abc import Callable
from functools import partial
from html import escape
from urllib.parse import urlsplit

import segno
import streamlit as st

from opapr_core.store.records import OpenLink, Record
from opapr_core.study import Study, limits
from opapr_core.ui.analyst.panel import invitations
from opapr_core.ui.kit import access, inputs, links, markup
from opapr_core.ui.kit.current import OWN_SEATS
from opapr_core.ui.kit.hosting import is_loopback
from opapr_core.ui.kit.session import action
from opapr_core.words.language import use_language

IMPORTANCE = "1 is the most important. Experts with the same number count the same."


def local_warning(record: Record) -> None:
    """Say how to share the links, if they reach nobody else and there is someone else to reach."""
    host = urlsplit(links.personal_link("")).hostname or ""
    has_others = record.seats.keys() - OWN_SEATS or (record.open_link and record.open_link.active)
    if has_others and (is_loopback(host) or host == "0.0.0.0"):
        markup.html(
            "<b>These links work on this computer only.</b> To reach a room on your network, stop the app and run "
            "<code>opapr share</code> (or <code>make share</code>). Your studies stay as they are.",
            "opa-notice opa-info opa-share",
        )


def qr_code(link: str, classes: str = "") -> None:
    """Draw it black on white with a margin, in either theme, since not every camera reads an inverted code."""
    picture = segno.make_qr(link, error="m").png_data_uri(scale=8, border=4)
    markup.html(f'<img src="{picture}" alt="QR code of the link">', f"opa-qr {classes}")


def show_letter(study: Study, key: str, write: Callable[[], invitations.Letter]) -> None:
    """Show the letter that `write` gives, in a language that the analyst chooses."""
    with use_language(invitations.language_menu(study, f"language of {key}")):
        letter = write()
    with st.container(key=f"letter-{key}"):
        st.code(letter.text, language=None, wrap_lines=True)
    markup.html(
        f'<a class="opa-button" href="{escape(letter.mailto)}">Open in my mail program</a>'
        '<p class="opa-note">Or copy it with the button in its corner. The app sends nothing itself.</p>'
    )


@st.dialog("Scan to join", width="large")
def _room_dialog(title: str, link: str) -> None:
    qr_code(link, "opa-large")
    markup.html(f"{markup.name(title)}<br>{escape(link)}", "opa-centred")


@st.dialog("Invitation for a mailing list")
def _mailing_list_dialog(study: Study, link: str) -> None:
    show_letter(study, "open", partial(invitations.open_invitation, study, link))


def _terms(record: Record, link: OpenLink) -> None:
    """Draw the link's boxes, which save each change."""
    change = partial(access.analyst().set_open_link, record.id)
    cap_key = inputs.widget_key(f"cap {record.id}", link.cap)
    rank_key = inputs.widget_key(f"joiners {record.id}", float(link.rank))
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


def _active_link(record: Record, link: OpenLink) -> None:
    change, address = partial(access.analyst().set_open_link, record.id), links.open_link(link.secret)
    with st.container(horizontal=True):
        with st.container(width=190 if record.seats else 260):
            qr_code(address)
        with st.container(key="open-link"):
            st.code(address, language=None, wrap_lines=True)
            _terms(record, link)
            with st.container(horizontal=True):
                if st.button("Show to a room", type="secondary" if record.seats else "primary"):
                    _room_dialog(record.study.title, address)
                if st.button("Write to a list"):
                    _mailing_list_dialog(record.study, address)
                done = "The open link is closed. Those who joined keep their seats."
                st.button("Close the open link", on_click=action(partial(change, active=False), done))
                with st.popover("Replace it", key=f"replace {link.secret}"):
                    markup.note("This link and its QR code stop working for good. Those who joined keep their seats.")
                    done = "There is a new open link. The old one no longer works."
                    st.button("Replace the open link", on_click=action(partial(change, renew=True), done))


def open_link(record: Record) -> None:
    """Show the open link with its QR code and its terms, or the button that makes one."""
    link, change = record.open_link, partial(access.analyst().set_open_link, record.id)
    with st.container(border=True):
        if link and link.active:
            markup.html("<h2>The open link</h2>Whoever opens it gives a name, and gets a seat and a link of their own.")
            _active_link(record, link)
            return
        with st.container(horizontal=True, vertical_alignment="center"):
            about = "Nobody can join by it." if link else "Whoever opens it gives a name, and gets a seat of their own."
            heading = "The open link is closed" if link else "One link for a room or a mailing list"
            markup.html(f'<b>{heading}</b><div class="opa-note">{about}</div>', "opa-roomy")
            st.button("Open it again" if link else "Make an open link", on_click=action(partial(change, active=True)))
            if link:
                st.button("Open a new one", on_click=action(partial(change, active=True, renew=True)))
