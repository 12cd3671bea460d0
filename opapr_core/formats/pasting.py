"""Pasted text. A table of facts is read by the same code as one in a file, and its cells stay text, to be edited."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.numbers import holds_numbers, is_missing, is_number
from opapr_core.formats.choices import Choices, Role
from opapr_core.formats.layouts.attribute_facts import facts_in_block
from opapr_core.formats.layouts.guessers.orientation import has_attributes_in_rows
from opapr_core.formats.layouts.guessers.proposal import blank_mapping
from opapr_core.formats.layouts.guessers.told import leading_columns
from opapr_core.formats.layouts.mapping import TableMapping
from opapr_core.formats.layouts.parts.blocks import Block
from opapr_core.formats.layouts.parts.splitting import blocks_of
from opapr_core.formats.layouts.parts.working import why_unreadable
from opapr_core.formats.layouts.reading import EVERYONE, Reading
from opapr_core.formats.layouts.tables import read_tables, with_nearby_facts
from opapr_core.formats.readers import clipboard
from opapr_core.formats.readers.sheets import as_text, heading
from opapr_core.study import StudyError
from opapr_core.study.errors import raise_problems
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import listed


@dataclass(frozen=True)
class PastedColumn:
    name: str
    cells: Sequence[str]
    unit: str = ""
    better: known.Direction | None = None
    useless: str = ""
    group: str = ""


@dataclass(frozen=True)
class PastedTable:
    """The attributes' `columns` and the alternatives' `descriptions`, with the `reading` that they came from."""

    reading: Reading
    columns: Sequence[PastedColumn]
    descriptions: Sequence[str]


def _main_block(blocks: Sequence[Block]) -> Block | None:
    """Return the first table that is not the weights of another."""
    tables = [block for block in blocks if block.table.rows and len(block.table.columns) > 1]

    def is_about(block: Block, other: Block) -> bool:
        return block is not other and bool(facts_in_block(block.sheet, _headings(other)))

    tables = [block for block in tables if not any(is_about(block, other) for other in tables[:10])] or tables
    return next((block for block in tables if block.numeric), tables[0] if tables else None)


def _headings(block: Block) -> list[str]:
    return [block.table.label(column) for column in block.table.header if column != block.table.columns[0]]


def is_table(text: str, attributes: Collection[str] = ()) -> bool:
    """Return True if pasted cells are a whole table: by the study's `attributes`, or by words over numbers."""
    block = _main_block(blocks_of(clipboard.sheet_of(text), 0)) if "\t" in text else None
    if block is None:
        return False
    table, side = block.table, block.table.columns[0]
    if set(attributes) & set(_headings(block)):
        return table.header.get(side) not in attributes
    tops = [table.header.get(column) for column in block.numeric - {side}]
    has_names = side not in block.numeric or len(tops) > 1
    return bool(tops) and has_names and not any(is_number(top) or is_missing(top) for top in tops)


def _mapping(block: Block, choices: Choices) -> TableMapping:
    """Propose a decision matrix, either way round. Its names are in the first column, or after a column of groups."""
    first, second, *others = block.table.columns
    top = [block.table.header.get(column) for column in (second, *others)]
    if first in block.table.header and any(map(is_number, top)) and holds_numbers(top):
        raise StudyError("The first row holds numbers, where names should be. Copy the table with its headers.")
    table = replace(block.table, header={first: "", **block.table.header})
    blank, has_groups = blank_mapping(table, block.cells, Choices()), heading(table.header[first]) in known.GROUPS
    names = second if has_groups and table.holds_text(second) else leading_columns(blank, 1)[0]
    columns = [column for column in blank.columns if column > names]
    is_sideways = (has_groups and names == second) or has_attributes_in_rows(table, names, columns, choices)
    is_sideways = choices.rows == (Role.ATTRIBUTE,) if choices.rows else is_sideways
    rows, headings = (Role.ATTRIBUTE, Role.ALTERNATIVE) if is_sideways else (Role.ALTERNATIVE, Role.ATTRIBUTE)
    return replace(blank.with_roles({rows: names}), headings=headings, holds_values=True)


def _column(reading: Reading, heading_text: str) -> PastedColumn:
    """Return an attribute's cells as text. A unit or a direction in brackets is no part of its name here."""
    lists, name = reading.lists[heading_text], heading_text
    given = {name: as_text(cell.value) for name, cell in lists.cells.get(EVERYONE, {}).items()} or lists.grades
    if lists.better and lists.unit != "min":
        name = re.sub(r"(?i) *[(\[](min|max)\w*[)\]]$", "", name)
    group = reading.groups.get(heading_text, heading_text)
    is_alone = group == heading_text and list(reading.groups.values()).count(group) < 2
    return PastedColumn(
        known.marks_in(name)[0] if lists.are_values else name,
        [" ".join(given.get(alternative, "").split()) for alternative in reading.alternatives],
        lists.unit if lists.are_values else "",
        lists.better,
        as_text(lists.useless.value) if lists.useless else "",
        "" if is_alone else group,
    )


def read_table(text: str, choices: Choices | None = None) -> PastedTable:
    """Read the table of facts in text from a spreadsheet, a CSV file or Markdown, whichever way round it is.

    Raises `StudyError` if there is no table, or a name is missing or repeated.
    """
    blocks, choices = blocks_of(clipboard.sheet_of(text), 0), replace(choices or Choices(), is_pasted=True)
    if (block := _main_block(blocks)) is None:
        raise StudyError(
            "That is not a table that can be read. Copy the cells from a spreadsheet, with the attributes' names in "
            "the first row and the alternatives' names in the first column."
        )
    reading, mapping = Reading(choices), _mapping(block, choices)
    raise_problems(f"That {why}" for why in [why_unreadable(mapping)] if why)
    for other in (other for other in blocks if other is not block):
        mapping = with_nearby_facts(mapping, other.sheet, other.cells, choices) or mapping
    read_tables(reading, [mapping], [], "")
    reading.apply_choices()
    raise_problems(reading.problems)
    if reading.orders_attributes:
        reading.notes.append("The weights were left out: the experts rank the attributes themselves.")
    if rest := [
        quoted(other.first_text) for other in blocks if other.cells not in mapping.ranges and not other.is_loose
    ]:
        reading.notes.append(f"The cells that start with {listed(rest)} were passed over.")
    remarks = next(
        (name for name, lists in reading.lists.items() if lists.grades and heading(name) in known.REMARKS), ""
    )
    descriptions = _column(reading, remarks).cells if remarks else ()
    reading.lists.pop(remarks, None)
    return PastedTable(reading, [_column(reading, name) for name in reading.lists], descriptions)
