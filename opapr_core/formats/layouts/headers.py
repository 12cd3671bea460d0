"""Finding a table's header, and the role that each heading states."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.numbers import read_numbers
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.sheet_table import SheetTable, is_numeric, table_at
from opapr_core.formats.readers.sheets import SAMPLE_ROWS, NumberedRow, Row, Sheet, as_text, heading

MEASURES = known.RANKS | known.WEIGHTS | known.IMPORTANCE | known.SCORES | known.VALUES
FIXED = {
    noun + ending: role
    for nouns, name, rank in (
        (("expert", "experts"), Role.EXPERT, Role.EXPERT_RANK),
        (("attribute", "attributes", "criterion", "criteria"), Role.ATTRIBUTE, Role.ATTRIBUTE_RANK),
    )
    for noun in nouns
    for ending, role in (("", name), ("rank", rank), ("ranking", rank))
}
"""The rank table's own headings, which mean the same wherever they stand."""
_NOUNS = (
    (known.EXPERTS, Role.EXPERT, Role.EXPERT_RANK, Role.EXPERT_WEIGHT),
    (known.ATTRIBUTES, Role.ATTRIBUTE, Role.ATTRIBUTE_RANK, Role.ATTRIBUTE_WEIGHT),
    (known.ALTERNATIVES, Role.ALTERNATIVE, Role.RANK, Role.SCORE),
    (known.GROUPS, Role.GROUP, Role.GROUP_RANK, None),
)
_BY_LABEL = (
    (known.DIRECTIONS, Role.BETTER),
    (known.WEIGHTS, Role.ATTRIBUTE_WEIGHT),
    (known.RANKS | known.IMPORTANCE, Role.ATTRIBUTE_RANK),
    (known.UNITS, Role.UNIT),
    (known.USELESS, Role.USELESS),
)
_JOINING = re.compile(r"^(?:s|n|en|a|[аяu])?(?:ofthe|of|dell?[ao]?|del|des|der|du|de|do|da|di|van)?$")
_NAMING = known.NAMES | {"id", "no"}


@lru_cache(maxsize=4096)
def _stated(word: str) -> Role | None:
    for nouns, name, rank, weight in _NOUNS:
        if word in nouns:
            return name
        rests = [word.removeprefix(noun) for noun in nouns if word.startswith(noun)]
        ends = [word.removesuffix(noun) for noun in nouns if word.endswith(noun)]
        for qualifiers, role in ((_NAMING, name), (known.RANKS | known.IMPORTANCE, rank), (known.WEIGHTS, weight)):
            joins = [rest.removesuffix(q) for rest in rests for q in qualifiers if rest.endswith(q)]
            joins += [end.removeprefix(q) for end in ends for q in qualifiers if end.startswith(q)]
            if any(map(_JOINING.match, joins)):
                return role
    return None


def stated_role(cell: object) -> Role | None:
    """Return the role that a heading such as "Criterion", "Rang de l'expert" or "Attribute weight" states."""
    return _stated(heading(cell)) if isinstance(cell, str) else None


def fixed_columns(header: Row) -> dict[Role, int]:
    """Return the column of each of the rank table's own headings that this header has."""
    columns: dict[Role, int] = {}
    for column, cell in header.items():
        if role := FIXED.get(heading(cell)):
            columns.setdefault(role, column)
    return columns


def labelled_role(label: object) -> Role | None:
    """Return the role of a row that says something of each attribute."""
    if (role := stated_role(label)) in (Role.ATTRIBUTE_RANK, Role.ATTRIBUTE_WEIGHT, Role.GROUP, Role.GROUP_RANK):
        return role
    word = heading(as_text(label).partition("(")[0])
    if word in known.WEIGHTS and known.marks_in(as_text(label))[1] not in ("", "%"):
        return None  # "Weight (kg)" is an attribute
    return next((role for labels, role in _BY_LABEL if word in labels), None)


def add_up_to_one(cells: Sequence[object], whole: int = 1) -> bool:
    """Return True if the cells are shares that make up a `whole`, or 100%."""
    read = read_numbers(cells, ".")
    shares = [(value or 0) / (100 if read.unit == "%" else whole) for value in read.values]
    return all(0 < share < 1 for share in shares) and abs(sum(shares) - 1) <= 0.011


def describes_attributes(row: Row) -> bool:
    """Return True if a row gives directions or weights, which a matrix may have above its header."""
    first, *others = cells = list(row.values())
    role = labelled_role(first) if isinstance(first, str) else None
    if role is Role.ATTRIBUTE_WEIGHT:
        return bool(others) and all(map(is_numeric, others))
    if role is Role.BETTER and known.are_directions(others, is_labelled=True):
        return True
    if len(cells) == 2 and max(row) - min(row) == 1 and known.are_directions(cells):
        return True
    return len(others) > 1 and known.are_directions(others) and len(set(map(heading, others))) <= 2


def is_caption(row: Row) -> bool:
    """Return True if a row is one piece of text, perhaps merged across several cells."""
    first, *others = row.values()
    is_one = all(cell == first for cell in others) and not (others and known.direction_in(first))
    return is_one and isinstance(first, str) and not is_numeric(first)


def is_row_of_groups(row: Row, header: Row) -> bool:
    """Return True if a row names groups over a header's attributes: each over all its columns, or the first."""
    corner = min(*row, *header)
    is_labelled = stated_role(row.get(corner)) in (Role.GROUP, Role.ATTRIBUTE) or row.get(corner) == header.get(corner)
    has_blank_corner = min(row) == min(header) > 0 and not is_labelled
    names = [cell for column, cell in row.items() if column != corner or has_blank_corner]
    if not all(isinstance(name, str) and not is_numeric(name) and not known.is_unit(name) for name in names):
        return False
    attributes = len(header) - (corner in header and not has_blank_corner)
    is_in_place = max(row) <= max(header) and (corner not in row or is_labelled or has_blank_corner)
    return is_in_place and 1 < len(set(names)) < attributes and not describes_attributes(row)


def _is_header(row: Row, usual_width: int) -> bool:
    first, *others = row.values()
    if len(set(map(as_text, row.values()))) < max(2, 0.6 * usual_width) or describes_attributes(row):
        return False
    if is_numeric(first) and 2 * sum(map(is_numeric, row.values())) >= len(row):
        return False
    return stated_role(first) is not None or not all(map(is_numeric, others))


def _is_about_attributes(row: Row) -> bool:
    return describes_attributes(row) or (len(row) > 1 and add_up_to_one(list(filter(is_numeric, row.values()))))


def lines_above(table: SheetTable) -> list[NumberedRow]:
    """Return the rows that stand over a table's header."""
    return [*table.sheet.above, *(entry for entry in table.sheet.head[:SAMPLE_ROWS] if entry[0] < table.number)]


def find_table(sheet: Sheet, *, is_certain: bool = False) -> SheetTable | None:
    """Return the start of the sheet's table. Its header has our own headings, or is the first full row of text.

    Where it `is_certain` that there is a table, the first full row will do, whatever it holds.
    """
    rows = sheet.head[:SAMPLE_ROWS]
    counts = {number: len(fixed_columns(row)) for number, row in rows}
    if counts and max(counts.values()) > 1:
        return table_at(sheet, max(counts, key=counts.__getitem__))
    widths = sorted(len(row) for _, row in rows)
    for position, (number, row) in enumerate(rows):
        headers = [below for _, below in rows[position + 1 : position + 2] if not any(map(is_numeric, below.values()))]
        is_over_a_header = any(is_row_of_groups(row, below) and not describes_attributes(below) for below in headers)
        has_numbers = (
            len(row) > 2 and sum(map(is_numeric, row.values())) >= len(row) - 1 and not _is_about_attributes(row)
        )
        if (_is_header(row, widths[len(widths) // 2]) and not is_over_a_header) or (is_certain and has_numbers):
            table = table_at(sheet, number)
            above = [entry for entry in lines_above(table) if _is_about_attributes(entry[1])]
            return replace(table, rows=[*(entry for entry in above if max(entry[1]) <= max(row)), *table.rows])
        if has_numbers:
            return None
    return table_at(sheet, rows[0][0]) if is_certain and rows else None


def texts_above(table: SheetTable) -> list[str]:
    """Return the first cell of each line over the header, apart from directions, weights and groups."""
    rows = [row for _, row in lines_above(table) if not _is_about_attributes(row)]
    return [as_text(row[min(row)]) for row in rows if not (table.header and is_row_of_groups(row, table.header))]


def caption_of(table: SheetTable) -> str:
    """Return the text nearest above the header."""
    return next(reversed(texts_above(table)), "")
