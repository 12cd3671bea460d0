"""What the command says of a table that it refuses: flags that do read it, each of which has been tried."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from opapr_core.formats.building import build
from opapr_core.formats.choices import USUAL_ARRANGEMENTS, Choices, DirectionError, PickError, Role, UnknownLayoutError
from opapr_core.formats.layouts import recognise
from opapr_core.formats.layouts.mapping import TableMapping
from opapr_core.formats.layouts.parts.joining import is_heading_row
from opapr_core.formats.layouts.reading import Reading
from opapr_core.formats.problems import in_full
from opapr_core.formats.readers.book import Book
from opapr_core.formats.readers.sheets import CellRange
from opapr_core.study import StudyError
from opapr_core.words.phrases import listed

_MOST = 3
_SAY_IT = (
    "Say what its leading columns of names and its headings are, as in --rows expert,alternative --columns attribute. "
    "If the table is only part of the sheet, add its range, as in --cells B3:F9. "
    "`opapr convert STUDY.json template.xlsx --template` writes a table to fill in."
)


def _table_proper(mapping: TableMapping) -> CellRange:
    """Return the table's range without the working that may touch it: columns with no heading, and a second header."""
    table, cells = mapping.table, mapping.ranges[0]
    rows = [entry for entry in table.rows if entry[0] > table.number and entry[0] not in mapping.fact_rows]
    bottom = next((number - 1 for number, row in rows[2:] if is_heading_row(row)), cells.bottom)
    is_working = 2 * len(table.values(max(table.header) + 1)) > len(rows)  # and not a cell that has slipped
    return replace(cells, bottom=bottom, right=max(table.header) if is_working else cells.right)


def _other_choices(reading: Reading, error: StudyError) -> Iterator[Choices]:
    """Yield what the user might say next, the likeliest first."""
    choices, mapping = reading.choices, reading.mapping
    if mapping and (cells := _table_proper(mapping)) != mapping.ranges[0]:
        yield replace(choices, cells=cells)
    if not isinstance(error, UnknownLayoutError):
        return
    if mapping and mapping.headings is Role.ALTERNATIVE and len(reading.alternatives) == 1:
        scores = Role.ATTRIBUTE_WEIGHT in mapping or choices.scores
        yield replace(choices, ignore=(*choices.ignore, *reading.alternatives), scores=scores)
    if left_out := [element.name for element in reading.elements.values() if element.why and not element.is_used]:
        yield replace(choices, keep=(*choices.keep, *left_out))
    yield from (replace(choices, rows=rows, columns=columns) for rows, columns in USUAL_ARRANGEMENTS)


def _commands(book: Book, reading: Reading, error: StudyError) -> Iterator[str]:
    """Yield commands that read the file, each with what it would take the rows and columns for."""
    for choices in _other_choices(reading, error):
        for attempt in (choices, replace(choices, scores=True))[: 1 + (choices.scores is None)]:
            with suppress(StudyError):
                build(other := recognise(book, attempt))
                how = f" ({other.mapping.arrangement.words})" if other.mapping else ""
                name = book.name if book.name.replace(".", "").replace("-", "").isalnum() else in_full(book.name)
                yield f"opapr solve {name if book.name else 'FILE'} {attempt.flags(book.sheet_names)}{how}"
                break


def advice_on(error: StudyError, book: Book, reading: Reading) -> str:
    """Return what to add to a refusal, for the command and the library. The app has controls for that instead."""
    if isinstance(error, PickError):
        return ""
    lines, mapping = [], reading.mapping
    if mapping and (mapping.rivals or isinstance(error, UnknownLayoutError)):
        labels = [in_full(mapping.table.label(column)) for column in mapping.table.header]
        lines += [f"The table's first headings are {listed(labels, most=6)}.", mapping.doubt]
    is_quick = not isinstance(error, DirectionError) and not any(sheet.goes_on for sheet in book.sheets)
    if commands := list(islice(_commands(book, reading, error), _MOST if is_quick else 0)):
        lines += [f"{'This command reads' if len(commands) == 1 else 'These commands read'} it:", *commands]
        lines.append("In Python, the flags are arguments of load_study.")
    elif isinstance(error, UnknownLayoutError):
        lines.append(_SAY_IT)
    return "\n".join(filter(None, lines))
