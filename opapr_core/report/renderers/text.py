"""Blocks as plain text, for the command."""

from collections.abc import Iterable
from itertools import pairwise

from opapr_core.report.renderers.short_names import breadth
from opapr_core.report.section import Block, Bullets, table_of, texts_of
from opapr_core.report.table import Table
from opapr_core.words.language import isolated


def _table(table: Table) -> str:
    lines = [list(map(isolated, line)) for line in (table.headings, *table.cells)]
    widths = [max(map(breadth, column)) for column in zip(*lines, strict=True)]

    def padded(text: str, width: int, is_number: bool) -> str:
        gap = " " * (width - breadth(text))
        return gap + text if is_number else text + gap

    return "\n".join([table.title, *("  ".join(map(padded, line, widths, table.numeric)).rstrip() for line in lines)])


def _text(block: Block) -> str:
    if table := table_of(block):
        return _table(table)
    return "\n".join(f"- {text}" if isinstance(block, Bullets) else text for text in texts_of(block))


def to_text(blocks: Iterable[Block]) -> str:
    """Write the blocks with a blank line between them. A chart appears as its table, and a table has all its rows.

    A heading is left out where the table under it has the same title.
    """
    texts = list(filter(None, map(_text, blocks)))
    return "\n\n".join(text for text, after in pairwise([*texts, ""]) if not after.startswith(f"{text}\n"))
