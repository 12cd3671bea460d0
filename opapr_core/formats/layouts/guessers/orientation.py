"""Which way round a table of attributes and alternatives is. Files and pasted tables are both judged here."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.numbers import holds_numbers, is_number, read_numbers, value_in
from opapr_core.formats.choices import Choices, Role
from opapr_core.formats.layouts.headers import labelled_role, stated_role
from opapr_core.formats.layouts.sheet_table import SheetTable
from opapr_core.formats.readers.sheets import as_text, heading

_Line = tuple[object, list[object]]
"""A row or a column: its label, and its other cells."""


def _gives_order(lines: Sequence[_Line]) -> bool:
    """Return True if a line is labelled like `Attribute rank` or `Criterion weight`."""
    return any(stated_role(label) in (Role.ATTRIBUTE_RANK, Role.ATTRIBUTE_WEIGHT) for label, _ in lines)


def _gives_directions(lines: Sequence[_Line]) -> bool:
    """Return True if a line holds directions. Words such as "high" and "low" do only under such a label."""
    return any(
        known.are_directions(cells, is_labelled=is_labelled) and (is_labelled or not known.are_grades(cells))
        for label, cells in lines
        for is_labelled in [labelled_role(label) is Role.BETTER]
    )


def _misfits(lines: Sequence[_Line]) -> int:
    """Count the cells that do not fit their line, as a word among numbers or a number in another unit."""
    return sum(
        len(read_numbers(cells).problems) if holds_numbers(cells) else sum(map(is_number, cells)) for _, cells in lines
    )


def _spread(lines: Sequence[_Line]) -> float:
    """Return by how many powers of ten the numbers in a line differ, on average."""
    sizes = ([math.log10(abs(v)) for cell in cells if (v := value_in(cell))] for _, cells in lines)
    return fmean([max(own) - min(own) for own in sizes if len(own) > 1] or [0])


def has_attributes_in_rows(table: SheetTable, names: int, columns: Sequence[int], choices: Choices) -> bool:
    """Guess whether the column of `names` holds attributes, as in `Price,€950,€1100` over `Weight,1.2 kg,1.4 kg`.

    Names that are known already tell best; then ranks or directions of the attributes; then the corner; then units.
    """
    down = [(table.header.get(column), table.values(column)) for column in columns]
    across = [(row.get(names), [row[column] for column in columns if column in row]) for _, row in table.rows]
    top, side = ([as_text(label) for label, _ in lines] for lines in (down, across))
    upright = choices.count_known(Role.ATTRIBUTE, top) + choices.count_known(Role.ALTERNATIVE, side)
    sideways = choices.count_known(Role.ATTRIBUTE, side) + choices.count_known(Role.ALTERNATIVE, top)
    if upright != sideways:
        return sideways > upright
    if _gives_order(down) or _gives_order(across) or _gives_directions(across):
        return _gives_order(down)
    if stated_role(table.header.get(names)) is Role.ATTRIBUTE or _gives_directions(down):
        return True
    if any(heading(label) in known.UNITS | known.USELESS | known.REMARKS for label in side):
        return False
    named = replace(table, rows=[entry for entry in table.rows if names in entry[1]])  # and not a row of units
    across, down = [line for line in across if line[0] is not None], [(None, named.values(c)) for c in columns]
    return 2 * _misfits(across) < _misfits(down) and _spread(across) <= _spread(down)
