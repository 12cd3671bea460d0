"""HTML for anything that holds users' text. Streamlit's own labels read Markdown, so names never go into them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from html import escape

import streamlit as st

from opapr_core.report.table import Table
from opapr_core.study import NotApplicableError
from opapr_core.ui.kit.session import Kind


def name(text: str) -> str:
    """A name in bold, isolated so that right-to-left letters do not reorder the sentence around it."""
    return f"<b><bdi>{escape(text)}</bdi></b>"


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


def bullets(items: Iterable[str]) -> str:
    entries = "".join(f"<li>{escape(item)}</li>" for item in items)
    return f"<ul>{entries}</ul>" if entries else ""


def notice_html(kind: Kind, lines: Sequence[str]) -> str:
    role = "alert" if kind == "error" else "status"
    return f'<div class="opa-notice opa-{kind}" role="{role}">{escape(lines[0])}{bullets(lines[1:])}</div>'


def notice(kind: Kind, *lines: str) -> None:
    """The first line, with the others listed under it."""
    html(notice_html(kind, lines))


def meter(share: float, label: str) -> str:
    bar = f'<div class="opa-meter" aria-hidden="true"><i style="width:{100 * share:.1f}%"></i></div>'
    return f'<div class="opa-note">{escape(label)}</div>{bar}'


def table(found: Table) -> None:
    def row(tag: str, cells: Sequence[str]) -> str:
        kinds = (' class="opa-number"' if numeric else "" for numeric in found.numeric)
        return "".join(f"<{tag}{kind}>{escape(cell)}</{tag}>" for cell, kind in zip(cells, kinds, strict=True))

    body = "".join(f"<tr>{row('td', cells)}</tr>" for cells in found.cells)
    html(
        f'<div class="opa-table" tabindex="0" role="region" aria-label="{escape(found.title)}"><table>'
        f"<thead><tr>{row('th', found.headings)}</tr></thead><tbody>{body}</tbody></table></div>"
        + (f'<p class="opa-note">{escape(found.note)}</p>' if found.note else "")
    )


def tabs(views: Mapping[str, Callable[[], None]], key: str) -> None:
    """Only the open tab's view runs. One that does not apply to the settings says why."""
    for tab, view in zip(st.tabs(list(views), key=key, on_change="rerun"), views.values(), strict=True):
        if tab.open:
            with tab:
                try:
                    view()
                except NotApplicableError as error:
                    notice("info", str(error))
