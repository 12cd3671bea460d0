"""What the command says of a table that it refuses: flags that do read it, each of which has been tried."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from opapr_core.formats.building import build
from opapr_core.formats.choices import USUAL_ARRANGEMENTS, Choices, DirectionError, PickError, Role, UnknownLayoutError
from opapr_core.formats.layouts import recognise
from opapr_core.formats.layouts.list_numbers import scales_of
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


def _ranges_under_headings(book: Book) -> list[CellRange]:
    """Return, for the widest rows of text on the first sheet, the cells from there to the end."""
    cells = book.cells("A1:A1")
    head = book.sheets[cells.sheet].head
    rows = sorted((entry for entry in head[1:-1] if is_heading_row(entry[1])), key=lambda e: -len(set(e[1].values())))
    return [CellRange(cells.sheet, top, max(min(row) - 1, 0), head[-1][0], max(row)) for top, row in rows[:2]]


def _other_choices(book: Book, reading: Reading, error: StudyError) -> Iterator[Choices]:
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
    for cells in () if choices.cells else _ranges_under_headings(book):
        yield replace(choices, cells=cells, rows=(Role.ALTERNATIVE,), columns=Role.ATTRIBUTE)
    yield from (replace(choices, rows=rows, columns=columns) for rows, columns in USUAL_ARRANGEMENTS)


def _command(book: Book, choices: Choices) -> str:
    """Return the command for these choices, after what it finds. Return "" if it would not read the file sensibly."""
    try:
        reading = recognise(book, choices)
        is_odd = any(
            scale.looks_odd or scale.way is None for scale in scales_of(reading) if scale.kind == "alternatives"
        )
        if is_odd and choices.scores is None and any(not lists.better for lists in reading.lists.values()):
            return _command(book, replace(choices, scores=True))
        imported, mapping = build(reading), reading.mapping
    except StudyError:
        return ""
    if mapping and any(map(mapping.table.holds_numbers, list(mapping.name_columns)[1:])):
        return ""
    name = book.name if re.fullmatch(r"[\w.-]*", book.name) else in_full(book.name)
    return f"This command finds {imported.found}\n    opapr solve {name or 'FILE'} {choices.flags(book.sheet_names)}"


def advice_on(error: StudyError, book: Book, reading: Reading) -> str:
    """Return what to add to a refusal, for the command and the library. The app has controls for that instead."""
    if isinstance(error, PickError):
        return ""
    lines, mapping = [], reading.mapping
    if mapping and (mapping.rivals or isinstance(error, UnknownLayoutError)):
        labels = [in_full(mapping.table.label(column)) for column, cell in mapping.table.header.items() if cell != ""]
        lines += [f"The table's first headings are {listed(labels, most=6)}.", mapping.doubt]
    is_quick = not isinstance(error, DirectionError) and not any(sheet.goes_on for sheet in book.sheets)
    tried = (_command(book, choices) for choices in _other_choices(book, reading, error)) if is_quick else ()
    if commands := list(islice(filter(None, tried), _MOST)):
        lines += [*commands, "In Python, the flags are arguments of load_study."]
    elif isinstance(error, UnknownLayoutError):
        lines.append(_SAY_IT)
    return "\n".join(filter(None, lines))
