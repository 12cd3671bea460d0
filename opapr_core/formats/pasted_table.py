"""A pasted table of facts, with names down its side and along its top. Its cells stay as text, to be edited."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from opapr_core.formats.cells import vocabulary
from opapr_core.formats.cells.numbers import is_missing, is_number, read_numbers
from opapr_core.formats.cells.vocabulary import Direction
from opapr_core.formats.readers.clipboard import Block, turned
from opapr_core.formats.readers.sheets import heading
from opapr_core.study import StudyError
from opapr_core.words.phrases import listed

_SIGNS: dict[str, Direction] = {"1": "higher", "+1": "higher", "-1": "lower"}


@dataclass(frozen=True)
class PastedColumn:
    name: str
    cells: Sequence[str]
    unit: str = ""
    better: Direction | None = None
    useless: str = ""


@dataclass(frozen=True)
class PastedTable:
    """`notes` are sentences on what was left out."""

    alternatives: Sequence[str]
    columns: Sequence[PastedColumn]
    descriptions: Sequence[str] = ()
    notes: Sequence[str] = field(default_factory=list)


def holds_numbers(cells: Sequence[str]) -> bool:
    """Whether most of the cells that say anything are numbers, so that the others are slips."""
    given = [cell for cell in cells if not is_missing(cell)]
    return sum(map(is_number, given)) > len(given) / 2


def _direction(cell: str) -> Direction | None:
    return vocabulary.direction_in(cell) or _SIGNS.get(cell)


def _is_direction_row(row: Sequence[str]) -> bool:
    """It says so, or has no name. "High" and "low" in a row with another name are facts about an alternative."""
    filled = [cell for cell in row[1:] if cell]
    is_labelled = heading(row[0]) in vocabulary.DIRECTIONS
    return (
        bool(filled) and (is_labelled or not row[0]) and any(map(_direction, filled)) and not _has_other_numbers(filled)
    )


def _has_other_numbers(cells: Sequence[str]) -> bool:
    return any(is_number(cell) and cell not in _SIGNS for cell in cells)


def _misfits(block: Block) -> int:
    """How many cells do not fit their column, as a number among words or one in another unit."""
    count = 0
    for _, *cells in turned(block)[1:]:
        count += len(read_numbers(cells).problems) if holds_numbers(cells) else sum(map(is_number, cells))
    return count


def is_on_its_side(block: Block, alternatives: Collection[str], attributes: Collection[str]) -> bool:
    """Whether the alternatives run along the top. Names that the study has tell best; then the corner; then units."""
    top, side = block[0][1:], [row[0] for row in block[1:]]
    upright = sum(name in attributes for name in top) + sum(name in alternatives for name in side)
    sideways = sum(name in attributes for name in side) + sum(name in alternatives for name in top)
    if upright != sideways:
        return sideways > upright
    if any(map(_is_direction_row, block[1:])):
        return False
    if heading(block[0][0]) in vocabulary.ATTRIBUTES or any(map(_is_direction_row, turned(block)[1:])):
        return True
    return 2 * _misfits(turned(block)) < _misfits(block)


def table_of(block: Block) -> PastedTable:
    """Read a block whose rows are alternatives. Rows of directions, units and useless values may be among them."""
    if len(block) < 2 or len(block[0]) < 2:
        raise StudyError(
            "That is not a table that can be read. Copy the cells from a spreadsheet, with the attributes' names in "
            "the first row and the alternatives' names in the first column."
        )
    if block[0][0] and any(map(is_number, block[0][1:])) and holds_numbers(block[0][1:]):
        raise StudyError("The first row holds numbers, where names should be. Copy the table with its headers.")
    top, blank = block[0], [""] * len(block[0])
    directions, units, useless, rows, notes = blank, blank, blank, [], []
    for row in block[1:]:
        if _is_direction_row(row):
            directions = row
        elif heading(row[0]) in vocabulary.UNITS:
            units = row
        elif heading(row[0]) in vocabulary.USELESS:
            useless = row
        elif heading(row[0]) in vocabulary.WEIGHTS | vocabulary.IMPORTANCE:
            notes.append(f"The row {row[0]} was left out: the experts rank the attributes themselves.")
        elif heading(row[0]) in vocabulary.SUMMARIES:
            notes.append(f"The row {row[0]} was left out.")
        else:
            rows.append(row)
    columns, left_out = [], []
    descriptions: list[str] = []
    stated = [None, *vocabulary.directions_in(top[1:])]
    for n, text in list(enumerate(top))[1:]:
        cells = [row[n] for row in rows]
        name, unit, _ = vocabulary.marks_in(text) if holds_numbers(cells) else (text, "", None)
        if stated[n]:  # a "(min)" that is a direction is neither a unit nor part of the name
            name, unit, _ = vocabulary.marks_in(re.sub(r"(?i) *[(\[](min|max)\w*[)\]]$", "", text))
        if heading(text) in vocabulary.REMARKS and not descriptions and not holds_numbers(cells):
            descriptions = cells
        elif heading(text) in vocabulary.SUMMARIES:
            left_out.append(text)
        else:
            better = _direction(directions[n]) or stated[n]
            columns.append(PastedColumn(name, cells, units[n] or unit, better, useless[n]))
    if left_out:
        notes.append(f"Left out, as a summary of other columns: {listed(left_out)}.")
    return PastedTable([row[0] for row in rows], columns, descriptions, notes)
