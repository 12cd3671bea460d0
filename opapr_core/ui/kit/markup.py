"""HTML for anything that holds users' text. Streamlit's own labels read Markdown, so names never go into them."""

from collections.abc import Callable, Mapping, Sequence
from html import escape

import streamlit as st

from opapr_core.report.renderers.html import bullets as bullets
from opapr_core.report.renderers.html import table_html
from opapr_core.report.table import Table
from opapr_core.study import NotApplicableError
from opapr_core.ui.kit.session import Kind
from opapr_core.words.language import isolated


def inline(text: str) -> str:
    """Return a user's text as HTML that can stand in a sentence: escaped and isolated."""
    return escape(isolated(text))


def name(text: str) -> str:
    """Return a name in bold, as HTML that can stand in a sentence."""
    return f"<b>{inline(text)}</b>"


def html(body: str, classes: str = "") -> None:
    st.html(f'<div class="opa {classes}">{body}</div>')


def title(text: str, above: str = "") -> None:
    html((f'<div class="opa-note">{escape(above)}</div>' if above else "") + f"<h1>{escape(text)}</h1>")


def heading(text: str) -> None:
    html(f"<h2>{escape(text)}</h2>")


def text(body: str) -> None:
    html(escape(body))


def note(body: str) -> None:
    html(escape(body), "opa-note")


def finding(sentence: str) -> None:
    html(escape(sentence), "opa-finding")


def notice_html(kind: Kind, lines: Sequence[str]) -> str:
    role = "alert" if kind == "error" else "status"
    return f'<div class="opa-notice opa-{kind}" role="{role}">{escape(lines[0])}{bullets(lines[1:])}</div>'


def notice(kind: Kind, *lines: str) -> None:
    """Show the first line, with the others listed under it."""
    html(notice_html(kind, lines))


def meter(share: float, label: str) -> str:
    bar = f'<div class="opa-meter" aria-hidden="true"><i style="width:{100 * share:.1f}%"></i></div>'
    return f'<div class="opa-note">{escape(label)}</div>{bar}'


def table(shown: Table) -> None:
    region = f'class="opa-table" tabindex="0" role="region" aria-label="{escape(shown.title)}"'
    footnote = f'<p class="opa-note">{escape(shown.note)}</p>' if shown.note else ""
    html(f"<div {region}>{table_html(shown, caption=False)}</div>{footnote}")


def tabs(views: Mapping[str, Callable[[], None]], key: str) -> None:
    """Draw tabs, and run only the open one's view. One that does not apply to the settings says why."""
    for tab, view in zip(st.tabs(list(views), key=key, on_change="rerun"), views.values(), strict=True):
        if tab.open:
            with tab:
                try:
                    view()
                except NotApplicableError as error:
                    notice("info", str(error))
