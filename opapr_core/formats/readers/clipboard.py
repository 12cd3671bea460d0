"""Text from the clipboard: a list with one entry on each line, or a block of cells from a spreadsheet."""

import csv
import io
import re

from opapr_core.formats.readers.sheets import NumberedRow, Sheet

Block = list[list[str]]
"""Rows of cells, all of one length."""


def rows_of(text: str, delimiter: str = "\t") -> Block:
    """Split text into rows of cells. Only a cell with a line break is quoted; other quotation marks are text."""
    try:
        return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True))
    except csv.Error:
        return [line.split(delimiter) for line in text.splitlines()]


def block_of(text: str, delimiter: str = "\t") -> Block:
    """Return the cells, with blank ones in their places."""
    rows = [[" ".join(cell.split()) for cell in row] for row in rows_of(text, delimiter)]
    while rows and not any(rows[-1]):
        rows.pop()
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def turned(block: Block) -> Block:
    return [list(column) for column in zip(*block, strict=True)]


def sheet_of(text: str) -> Sheet:
    """Return the cells of a whole table, from a spreadsheet, a CSV file or Markdown."""
    delimiter = "\t" if "\t" in text else max("|;,", key=text.strip("\r\n").partition("\n")[0].count)
    rows = [row for row in block_of(text, delimiter) if not re.fullmatch(r"(:?-{2,}:?)+", "".join(row))]
    lengths = [len(row) for row in rows_of(text, delimiter) if any(map(str.strip, row))]
    if delimiter == "," and len(set(lengths)) > 1:
        rows = []  # a comma inside a number has moved the cells after it
    lacks_its_corner = len(lengths) > 1 and set(lengths[1:]) == {lengths[0] + 1} and delimiter == "\t"
    if lacks_its_corner and rows[0][0] and any(row[-1] for row in rows):
        rows[0] = ["", *rows[0][:-1]]
    filled: list[NumberedRow] = [
        (number, {column: cell for column, cell in enumerate(row) if cell})
        for number, row in enumerate(rows, 1)
        if any(row)
    ]
    return Sheet(None, filled.__iter__, delimiter)
