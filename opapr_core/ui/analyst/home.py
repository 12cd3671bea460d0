"""How it works, the demo, and the list of saved studies, on Home."""

import datetime

import streamlit as st

from opapr_core.examples.demo import VISITOR, demo_study
from opapr_core.store.analyst_access import Listing
from opapr_core.ui.analyst import lifecycle
from opapr_core.ui.kit import access, assets, links, markup
from opapr_core.ui.kit.session import remembered
from opapr_core.words.phrases import counted

_SHOWN = 8
_STEPS = (
    ("set_up", "1. Set up", "List the options and what matters, with any facts."),
    ("collect", "2. Collect", "Each expert ranks, and makes quick either-or choices."),
    ("decide", "3. Decide", "See what to choose, how sure that is, and why."),
)


def how_it_works() -> None:
    """Show the three steps of a study, each with its picture."""
    steps = "".join(
        f'<li><i style="background-image:url({assets.image(f"steps/{picture}.svg")})"></i>'
        f'<div><b>{title}</b><div class="opa-note">{text}</div></div></li>'
        for picture, title, text in _STEPS
    )
    markup.html(f'<ol class="opa-steps" aria-label="How it works">{steps}</ol>')


def open_demo(page: str) -> None:
    """Go to a page of the demo. Each visitor gets a copy of their own, and comes back to it."""
    analyst, mine = access.analyst(), remembered("demo", lambda: [""])
    if mine[0] not in {entry.id for entry in analyst.listing()}:
        mine[0] = analyst.create(demo_study())
    links.go(page, study=mine[0], seat=analyst.open(mine[0]).seats.get(VISITOR))


def _row(entry: Listing) -> None:
    started = datetime.datetime.fromtimestamp(entry.created).strftime("%d %b %Y, %H:%M")
    facts = f"{counted(entry.experts, 'expert')} · started {started}{' · closed' if entry.closed else ''}"
    with st.container(horizontal=True, vertical_alignment="center", border=True):
        markup.html(f'{markup.name(entry.title)}<div class="opa-note">{facts}</div>', "opa-roomy")
        links.link("panel", "Panel", study=entry.id, seat=None)
        if entry.attributes > 1:
            links.link("recommendation", "Recommendation", study=entry.id, seat=None)
        links.link("results", "Results", study=entry.id, seat=None)
        more = st.popover("Copy or delete", type="tertiary", key=f"more {entry.id}", on_change="rerun")
        if more.open:
            with more:
                lifecycle.duplicate(entry.id)
                lifecycle.delete(entry.id)


def saved_studies() -> None:
    """List the stored studies, the newest first, with a search box once there are many."""
    entries = access.analyst().listing()
    if not entries:
        markup.note("None yet. Studies that you start or import are kept, and listed here.")
    if len(entries) > _SHOWN:
        words = st.text_input("Find a study", placeholder=f"Part of a title, among {len(entries):,}").casefold()
        entries = [entry for entry in entries if words in entry.title.casefold()]
        entries = entries if words or st.toggle("Show all") else entries[:_SHOWN]
    for entry in entries:
        _row(entry)
