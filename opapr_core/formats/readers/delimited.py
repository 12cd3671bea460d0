"""CSV and TSV, read and written. A name that a spreadsheet would run as a formula is guarded by an apostrophe."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice

from opapr_core.formats.cells.vocabulary import ALTERNATIVES, ATTRIBUTES, EXPERTS
from opapr_core.formats.readers.sheets import Row, Sheet, heading
from opapr_core.study import StudyError, limits

_GUARDED = re.compile(r"'*\s*[=+\-@]")
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_LONGEST_LINE = 3_000_000
_MOST_SEPARATORS = 60_000
_NAME_HEADINGS = EXPERTS | ATTRIBUTES | ALTERNATIVES


def _lines(text: str) -> Iterator[str]:
    for line in _LINE.finditer(text):
        if line.end() - line.start() > _LONGEST_LINE or max(map(line[0].count, ",;\t|")) > _MOST_SEPARATORS:
            raise StudyError(
                f"A line of the file is too long for a table. The limits are {limits.ALTERNATIVES} alternatives, "
                f"and {limits.NAME} characters in a name."
            )
        yield line.group()


def guarded(text: str) -> str:
    """Return text with an apostrophe before it, if a spreadsheet would run it as a formula."""
    return "'" + text if _GUARDED.match(text) else text


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _GUARDED.match(cell) else cell


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, Row]]:
    number = 0
    try:
        for number, cells in enumerate(csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True), 1):
            if row := {column: _unguarded(cell) for column, cell in enumerate(cells) if cell.strip()}:
                yield number, dict(row)
    except csv.Error:
        raise StudyError(
            f"Row {number + 1} cannot be read: it has a quotation mark that is never closed, or a cell far past "
            f"the limit of {limits.NAME} characters in a name."
        ) from None


def _fit(text: str, delimiter: str) -> tuple[int, float, int]:
    """Rate how a delimiter splits the first rows: by known headings, by rows of one width, then by that width."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(islice(csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True), 50))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0, 0, 0
    headings = max(sum(heading(cell) in _NAME_HEADINGS for cell in row) for row in rows if len(row) > 1)
    width, count = widths.most_common(1)[0]
    return min(headings, 2), (count + widths.total()) / len(rows), width


def read(text: str) -> Sheet:
    """Return the text as a sheet, under the delimiter that it declares or that fits it best."""
    if declared := re.match(r'"?sep=([,;\t|])"?[,;]*(?=[\r\n])', text, re.IGNORECASE):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = max("\t;,|", key=partial(_fit, text))
    return Sheet(None, partial(_rows, text, delimiter), delimiter)


def _field(cell: object) -> str:
    """Return a cell as it is written. Text is quoted if it holds any separator, since a reader may split at another."""
    text = guarded(cell) if isinstance(cell, str) else "" if cell is None else str(cell)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[,;\t|"\r\n]', text) else text


def write(rows: Iterable[Sequence[object]], delimiter: str = ",") -> bytes:
    """Write rows as UTF-8 with a byte-order mark, without which Excel misreads names that are not ASCII."""
    return "".join(delimiter.join(map(_field, row)) + "\r\n" for row in rows).encode("utf-8-sig")
