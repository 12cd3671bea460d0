"""Help: the manual's guides, as they stand in docs/."""

import re
from pathlib import Path

import streamlit as st

from opapr_core.ui import router

router.enter()

DOCS = Path(__file__).parents[1] / "docs"
GUIDES = {"analyst": "Running a study", "expert": "For experts", "files": "Files", "chances": "The recommendation"}


def as_app_link(link: re.Match[str]) -> str:
    """Point a link between guides at this page. A link to any other file of the manual keeps its words alone."""
    words, name = link["words"], link["file"].removesuffix(".md")
    if not name:
        return link[0]
    return f"[{words}](help?guide={name}{link['anchor']})" if name in GUIDES else f"{words} (`docs/{link['file']}`)"


asked = st.query_params.get("guide")
tabs = st.container(key="help", width=860).tabs(list(GUIDES.values()), default=GUIDES.get(asked or ""))
for tab, guide in zip(tabs, GUIDES, strict=True):
    text = (DOCS / f"{guide}.md").read_text(encoding="utf-8")
    tab.markdown(re.sub(r"\[(?P<words>[^]]+)]\((?P<file>[\w./]*)(?P<anchor>(#[\w-]+)?)\)", as_app_link, text))
