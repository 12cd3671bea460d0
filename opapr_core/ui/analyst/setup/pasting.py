"""Putting pasted text into a draft. A name is never pasted over another, since that would pass for a renaming."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from pydantic import BaseModel

from opapr_core.formats.cells.numbers import is_missing, is_number
from opapr_core.formats.pasted_table import holds_numbers, is_on_its_side, table_of
from opapr_core.formats.readers import clipboard
from opapr_core.study import StudyError, limits
from opapr_core.study.errors import raise_problems
from opapr_core.ui.analyst.setup.draft import LISTS, Column, Draft, Kind, ListName, Row
from opapr_core.words.phrases import counted, listed

_MOST = {"alternatives": limits.ALTERNATIVES, "attributes": limits.ATTRIBUTES, "experts": limits.EXPERTS}
_LONGEST_TEXT = 2_000_000


class Paste(BaseModel):
    """The text, and the cell that it was pasted into. `swap` reads a table the other way round."""

    text: str
    into: Literal["table", "name", "detail", "facts"]
    list: ListName = "alternatives"
    row: str = ""
    column: str = ""
    swap: bool = False


@dataclass(frozen=True)
class Pasted:
    """What happened, in sentences."""

    responses: list[str] = field(default_factory=list)
    was_table: bool = False


def _position(rows: Sequence[Row], row_id: str) -> int:
    return next((n for n, row in enumerate(rows) if row.id == row_id), len(rows))


def _rows_named(draft: Draft, name: ListName, names: Sequence[str], at: int | None = None) -> list[Any]:
    """A row for each name: the one that has it, or else a new one. A name pasted twice gets two, and shows as such."""
    if len(names) > _MOST[name]:
        raise StudyError(f"That is {len(names):,} names; the limit is {_MOST[name]}. Nothing was pasted.")
    rows = getattr(draft, name)
    free = {row.name.strip(): row for row in reversed(rows) if row.name.strip()}
    make = Column if name == "attributes" else Row
    found = [free.pop(text, None) or make(name=text) for text in names]
    known = {row.id for row in rows}
    at = len(rows) if at is None else at
    rows[at:at] = [row for row in found if row.id not in known]
    return found


def _fill(column: Column, rows: Sequence[Row], cells: Sequence[str]) -> None:
    """Numbers become values, whose direction is then asked for. Words become notes."""
    if column.kind == "judged" and not any(column.values.values()) and holds_numbers(cells):
        column.kind = "undecided"
    are_values = column.kind != "judged" or holds_numbers(cells)
    if are_values:
        column.mark = None  # the answer was about other numbers
    (column.values if are_values else column.notes).update(zip((row.id for row in rows), cells, strict=True))


def _names(draft: Draft, name: ListName) -> set[str]:
    return {row.name.strip() for row in draft.rows(name)} - {""}


def _table(draft: Draft, block: clipboard.Block, swap: bool) -> Pasted:
    sideways = bool(block) and is_on_its_side(block, _names(draft, "alternatives"), _names(draft, "attributes"))
    table = table_of(clipboard.turned(block) if sideways != swap else block)
    rows = _rows_named(draft, "alternatives", table.alternatives)
    for row, description in zip(rows, table.descriptions, strict=False):
        row.detail = description or row.detail
    columns = _rows_named(draft, "attributes", [found.name for found in table.columns])
    for column, found in zip(columns, table.columns, strict=True):
        column.kind = found.better if found.better and holds_numbers(found.cells) else column.kind
        column.unit, column.useless = found.unit or column.unit, found.useless or column.useless
        _fill(column, rows, found.cells)
    sizes = (
        f"{counted(len(found), noun)} ({listed([row.name for row in found], most=3)})" if found else f"no {noun}s"
        for found, noun in ((rows, "alternative"), (columns, "attribute"))
    )
    return Pasted([f"Read {' and '.join(sizes)}.", *table.notes], was_table=True)


def _has_headers(draft: Draft, block: clipboard.Block) -> bool:
    """Whether a block is a whole table: by names that the study has, or by words above columns of numbers."""
    if len(block) < 2 or len(block[0]) < 2:
        return False
    if _names(draft, "attributes") & set(block[0][1:]):
        return block[0][0] not in _names(draft, "attributes")
    side, *columns = clipboard.turned(block)
    tops = [top for top, *cells in columns if holds_numbers(cells)]
    return bool(tops) and not any(is_number(top) or is_missing(top) for top in tops) and not holds_numbers(side[1:])


def _facts(draft: Draft, paste: Paste, block: clipboard.Block) -> Pasted:
    """A block of cells. It lands by the names along one of its edges if it has them, and otherwise at the cursor."""
    rows = draft.alternatives[_position(draft.alternatives, paste.row) :]
    columns = draft.attributes[_position(draft.attributes, paste.column) :]
    if len(block) > 1 and set(block[0]) <= _names(draft, "attributes"):
        columns, block = _rows_named(draft, "attributes", block[0]), block[1:]
    elif len(block[0]) > 1 and {line[0] for line in block} <= _names(draft, "alternatives"):
        rows, block = _rows_named(draft, "alternatives", [line[0] for line in block]), [line[1:] for line in block]
    if len(block) > len(rows) or len(block[0]) > len(columns):
        raise StudyError(
            f"That block has {counted(len(block), 'row')} and {counted(len(block[0]), 'column')}, but from this cell "
            f"there is room for {len(rows)} and {len(columns)}. Nothing was pasted. To add names too, copy the table "
            "with its headers."
        )
    for column, cells in zip(columns, clipboard.turned(block), strict=False):
        _fill(column, rows[: len(cells)], cells)
    return Pasted([f"Pasted {counted(len(block) * len(block[0]), 'cell')}."])


def _list(draft: Draft, paste: Paste) -> Pasted:
    entries, before = clipboard.list_of(paste.text), len(draft.rows(paste.list))
    after_cursor = _position(draft.rows(paste.list), paste.row) + 1
    rows = _rows_named(draft, paste.list, [name for name, _ in entries], after_cursor)
    for row, (_, detail) in zip(rows, entries, strict=True):
        row.detail = detail or row.detail
    return Pasted([f"Added {counted(len(draft.rows(paste.list)) - before, 'name')}."])


def _details(draft: Draft, paste: Paste, block: clipboard.Block) -> Pasted:
    rows = draft.rows(paste.list)[_position(draft.rows(paste.list), paste.row) :]
    if len(block) > len(rows):
        raise StudyError(f"That is {counted(len(block), 'line')}, but from here there is room for {len(rows)}.")
    for row, cells in zip(rows, block, strict=False):
        row.detail = " ".join(filter(None, cells))
    return Pasted([f"Pasted {counted(len(block), 'line')}."])


def put(draft: Draft, paste: Paste) -> Pasted:
    """Change the draft. If this raises `StudyError`, the draft is to be thrown away."""
    if len(paste.text) > _LONGEST_TEXT:
        raise StudyError(f"That is more than {_LONGEST_TEXT:,} characters, which is too much to paste.")
    block = clipboard.block_of(paste.text)
    raise_problems([] if block else ["There was nothing to paste."])
    for name in LISTS:
        setattr(draft, name, draft.in_use(name))
    takes_tables = not draft.one_list and paste.list != "experts" and paste.into != "detail"
    if paste.into == "table" or (takes_tables and _has_headers(draft, block)):
        return _table(draft, clipboard.table_block(paste.text), paste.swap)
    if paste.into == "facts":
        return _facts(draft, paste, block)
    return _list(draft, paste) if paste.into == "name" else _details(draft, paste, block)


def settle_cells(column: Column, was: Kind) -> None:
    """After a change of kind, move what was typed to where it now belongs. Nothing is dropped."""
    if was == "judged" and not any(column.values.values()) and holds_numbers(list(column.notes.values())):
        column.values, column.notes = column.notes, {}
    if column.kind == "judged":
        for key in [key for key, text in column.values.items() if not is_number(text) and not column.notes.get(key)]:
            column.notes[key] = column.values.pop(key)
