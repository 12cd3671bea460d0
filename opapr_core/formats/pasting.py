"""Pasted text. A table of facts is read by the same code as one in a file, and its cells stay text, to be edited."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.numbers import holds_numbers, is_missing, is_number
from opapr_core.formats.choices import Choices, Role
from opapr_core.formats.layouts import matrix
from opapr_core.formats.layouts.attribute_facts import facts_in_block
from opapr_core.formats.layouts.column_roles import Roles
from opapr_core.formats.layouts.orientation import has_attributes_in_rows
from opapr_core.formats.layouts.parts.blocks import Block
from opapr_core.formats.layouts.parts.splitting import blocks_of
from opapr_core.formats.layouts.parts.working import PAIRWISE, is_pairwise
from opapr_core.formats.layouts.reading import EVERYONE, Reading
from opapr_core.formats.pasted_list import PastedList, read_list
from opapr_core.formats.readers import clipboard
from opapr_core.formats.readers.sheets import as_text, heading
from opapr_core.study import StudyError
from opapr_core.study.errors import raise_problems
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import listed

__all__ = ["PastedList", "PastedTable", "is_table", "read_list", "read_table"]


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
    """`notes` are sentences on what was left out."""

    alternatives: Sequence[str]
    columns: Sequence[PastedColumn]
    descriptions: Sequence[str] = ()
    notes: Sequence[str] = ()


def _main_block(blocks: Sequence[Block]) -> Block | None:
    """The first table that is not the weights of another."""
    tables = [block for block in blocks if block.table.rows and len(block.table.columns) > 1]

    def is_about(block: Block, other: Block) -> bool:
        return block is not other and bool(facts_in_block(block.sheet, _headings(other)))

    tables = [block for block in tables if not any(is_about(block, other) for other in tables[:10])] or tables
    return next((block for block in tables if block.numeric), tables[0] if tables else None)


def _headings(block: Block) -> list[str]:
    return [block.table.label(column) for column in block.table.header if column != block.table.columns[0]]


def is_table(text: str, attributes: Collection[str] = ()) -> bool:
    """Whether cells from a spreadsheet are a whole table: by the study's `attributes`, or by words over numbers."""
    block = _main_block(blocks_of(clipboard.sheet_of(text), 0)) if "\t" in text else None
    if block is None:
        return False
    table, side = block.table, block.table.columns[0]
    if set(attributes) & set(_headings(block)):
        return table.header.get(side) not in attributes
    tops = [table.header.get(column) for column in block.numeric - {side}]
    has_names = side not in block.numeric or len(tops) > 1
    return bool(tops) and has_names and not any(is_number(top) or is_missing(top) for top in tops)


def _roles(block: Block) -> Roles:
    """The names are in the first column, or in the second after one of groups."""
    table = block.table.whole({})
    first, second, *_ = table.columns
    top = [table.header.get(column) for column in table.columns[1:]]
    if first in table.header and any(map(is_number, top)) and holds_numbers(top):
        raise StudyError("The first row holds numbers, where names should be. Copy the table with its headers.")
    names = second if heading(table.header.get(first)) in known.GROUPS and table.holds_text(second) else first
    header = {column: table.header.get(column, "") for column in sorted({names, *table.header})}
    items = [column for column in header if column != names]
    return Roles(replace(table, header=header), {Role.ALTERNATIVE: names}, items, is_pasted=True)


def _column(reading: Reading, heading_text: str) -> PastedColumn:
    """Here a unit or a direction in brackets is no part of the name."""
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


def read_table(
    text: str, alternatives: Collection[str] = (), attributes: Collection[str] = (), swap: bool = False
) -> PastedTable:
    """The table of facts in text from a spreadsheet, a CSV file or Markdown, whichever way round it is.

    `alternatives` and `attributes` are names that the study has, which help to tell that. `swap` reads it the other
    way round. Raises `StudyError` if there is no table, or a name is missing or repeated.
    """
    blocks = blocks_of(clipboard.sheet_of(text), 0)
    if (block := _main_block(blocks)) is None:
        raise StudyError(
            "That is not a table that can be read. Copy the cells from a spreadsheet, with the attributes' names in "
            "the first row and the alternatives' names in the first column."
        )
    reading, roles = Reading(Choices()), _roles(block)
    raise_problems([f"That {PAIRWISE}"] if is_pairwise(roles) else [])
    names = roles.of[Role.ALTERNATIVE]
    has_groups_beside = names != roles.table.columns[0]
    is_sideways = has_groups_beside or has_attributes_in_rows(roles.table, names, roles.items, alternatives, attributes)
    others = {other: facts_in_block(other.sheet, _headings(block)) for other in blocks if other is not block}
    nearby = {role: cells for facts in others.values() for role, cells in facts.items()}
    if is_sideways != swap:
        matrix.read_transposed(reading, replace(roles, of={Role.ATTRIBUTE: names}), nearby)
    else:
        matrix.read(reading, roles, nearby)
    raise_problems(reading.problems)
    notes = [*reading.notes, *reading.doubts]
    if reading.orders_attributes:
        notes.append("The weights were left out: the experts rank the attributes themselves.")
    if rest := [quoted(other.first_text) for other, facts in others.items() if not facts and not other.is_loose]:
        notes.append(f"The cells that start with {listed(rest)} were passed over.")
    descriptions = [reading.descriptions.get(name, "") for name in reading.alternatives if reading.descriptions]
    columns = [_column(reading, name) for name in reading.lists]
    return PastedTable(list(reading.alternatives), columns, descriptions, notes)
