"""Blocks as HTML, for the pages and for notebooks. Users' text is escaped here."""

from collections.abc import Iterable, Sequence
from html import escape

from opapr_core.report.charts import MOST_ROWS
from opapr_core.report.section import Block, Bullets, Finding, Heading, Note, table_of, texts_of
from opapr_core.report.table import Table
from opapr_core.words.language import isolated

_TEMPLATES: dict[type, str] = {Heading: "<h4>{}</h4>", Finding: "<p><b>{}</b></p>", Note: "<p><small>{}</small></p>"}


def bullets(items: Iterable[str]) -> str:
    entries = "".join(f"<li>{escape(item)}</li>" for item in items)
    return f"<ul>{entries}</ul>" if entries else ""


def table_html(table: Table, *, caption: bool = True) -> str:
    """Write a table without its note. With a caption, its first cells also head their rows for screen readers."""
    classes = [' class="opa-number"' if is_number else "" for is_number in table.numeric]

    def row(y: int, texts: Sequence[str], tags: Sequence[str]) -> str:
        cells = (escape(isolated(text)) for text in texts)
        contents = (f"<b>{cell}</b>" if table.is_bold(y, x) else cell for x, cell in enumerate(cells))
        parts = zip(contents, tags, classes, strict=True)
        return f"<tr>{''.join(f'<{tag}{kind}>{content}</{tag[:2]}>' for content, tag, kind in parts)}</tr>"

    tags = ['th scope="row"' if caption else "td", *["td"] * (len(classes) - 1)]
    head = row(-1, table.headings, ['th scope="col"'] * len(classes))
    body = "".join(row(y, texts, tags) for y, texts in enumerate(table.cells))
    title = f"<caption>{escape(table.title)}</caption>" if caption else ""
    return f"<table>{title}<thead>{head}</thead><tbody>{body}</tbody></table>"


def _html(block: Block) -> str:
    if table := table_of(block):
        shown = table.abridged(MOST_ROWS)
        return table_html(shown) + _html(Note(shown.note))
    if isinstance(block, Bullets):
        return bullets(block.items)
    return "".join(_TEMPLATES.get(type(block), "<p>{}</p>").format(escape(text)) for text in texts_of(block) if text)


def to_html(blocks: Iterable[Block]) -> str:
    """Write the blocks for a notebook. A chart appears as its table, and a long table is cut short."""
    # Jupyter would read the text between two dollar signs as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(map(_html, blocks))}</div>'
