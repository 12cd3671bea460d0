"""CSV and TSV, read and written. A name that a spreadsheet would run as a formula is guarded by an apostrophe."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from opapr_core.formats.sheets import Row, Sheet
from opapr_core.study import StudyError, limits

_GUARDED = re.compile(r"'*\s*[=+\-@]")
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_LONGEST_LINE = 200_000


def _lines(text: str) -> Iterator[str]:
    for line in _LINE.finditer(text):
        if line.end() - line.start() > _LONGEST_LINE:
            raise StudyError(
                f"A line of the file is too long for a rank table. The limits are {limits.ALTERNATIVES} alternatives, "
                f"and {limits.NAME} characters in a name."
            )
        yield line.group()


def guarded(text: str) -> str:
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


def readings(text: str) -> list[Sheet]:
    """The text as a sheet under each delimiter that it might use. The one that shows a header is the right one."""
    return [Sheet(None, partial(_rows, text, delimiter)) for delimiter in ",;\t|" if delimiter in text]


def write(rows: Iterable[Sequence[object]], delimiter: str) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel misreads names that are not ASCII."""
    out = io.StringIO()
    writer = csv.writer(out, delimiter=delimiter)
    for row in rows:
        writer.writerow(guarded(cell) if isinstance(cell, str) else cell for cell in row)
    return out.getvalue().encode("utf-8-sig")
