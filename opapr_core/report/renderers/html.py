"""Blocks as HTML, for the pages and for notebooks. Users' text is escaped here."""

from collections.abc import Iterable, Sequence
from html import escape

from opapr_core.report.charts import MOST_ROWS, Chart, Panels
from opapr_core.report.section import Block, Bullets, Digest, Finding, Heading, Note
from opapr_core.report.table import Table
from opapr_core.words.language import isolated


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
    match block:
        case str():
            return f"<p>{escape(block)}</p>"
        case Heading(text):
            return f"<h4>{escape(text)}</h4>"
        case Finding(text):
            return f"<p><b>{escape(text)}</b></p>"
        case Note(text):
            return f"<p><small>{escape(text)}</small></p>" if text else ""
        case Bullets(items):
            return bullets(items)
        case Digest(rows):
            return "".join(f"<p><b>{escape(question)}:</b> {escape(answer)}</p>" for question, answer, _ in rows)
        case Chart() | Panels():
            return _html(block.table)
    shown = block.abridged(MOST_ROWS)
    return table_html(shown) + _html(Note(shown.note))


def to_html(blocks: Iterable[Block]) -> str:
    """Write the blocks for a notebook. A chart appears as its table, and a long table is cut short."""
    # Jupyter would read the text between two dollar signs as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(map(_html, blocks))}</div>'
