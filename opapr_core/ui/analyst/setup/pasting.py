"""Putting pasted text into a draft. A name is never pasted over another, since that would pass for a renaming."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from opapr_core.formats.cells.numbers import holds_numbers, is_number, read_numbers
from opapr_core.formats.choices import Choices, Role
from opapr_core.formats.pasted_list import PastedList, read_list
from opapr_core.formats.pasting import is_table, read_table
from opapr_core.formats.readers import clipboard
from opapr_core.study import StudyError, limits
from opapr_core.study.names import normalised
from opapr_core.ui.analyst.importing.questions import without_flags
from opapr_core.ui.analyst.importing.table_preview import Correction, preview_of
from opapr_core.ui.analyst.setup.draft import LISTS, AttributeKind, Draft, DraftAttribute, DraftRow, ListName
from opapr_core.words.phrases import counted

_MOST = {"alternatives": limits.ALTERNATIVES, "attributes": limits.ATTRIBUTES, "experts": limits.EXPERTS}
_MOST |= {"item_groups": limits.ALTERNATIVES, "attribute_groups": limits.ATTRIBUTES}
_LONGEST_TEXT = 2_000_000
_NO_GROUPS_HERE = (
    "That list is in groups, which alternatives cannot be. To weigh its items, choose “Weigh one list” and paste it "
    "there. If they are what the choice depends on, paste it under Attributes."
)


class Paste(Correction):
    """The text, and the cell that it was pasted into. `swap` asks for the other reading of a list."""

    text: str
    into: Literal["table", "name", "detail", "facts"]
    list: ListName = "alternatives"
    row: str = ""
    column: str = ""
    swap: bool = False


@dataclass(frozen=True)
class PasteReport:
    """What a paste did, in sentences. A table has a `preview`, and a list may offer an `other_way`, with `swap`."""

    lines: list[str] = field(default_factory=list)
    was_table: bool = False
    other_way: str = ""
    preview: dict[str, Any] | None = None


def _position(rows: Sequence[DraftRow], row_id: str) -> int:
    return next((n for n, row in enumerate(rows) if row.id == row_id), len(rows))


def _rows_named(draft: Draft, name: ListName, names: Sequence[str], at: int | None = None) -> list[Any]:
    """Return the row that has each name, or else a new one. A name pasted twice gets two, and shows as such."""
    if len(names) > _MOST[name]:
        raise StudyError(f"That is {len(names):,} names; the limit is {_MOST[name]:,}. Nothing was pasted.")
    rows = getattr(draft, name)
    as_typed = {row.name.strip(): row for row in reversed(rows) if row.name.strip()}
    exact = [as_typed.pop(text, None) for text in names]
    loosely = {normalised(text): row for text, row in as_typed.items()}
    make = DraftAttribute if name == "attributes" else DraftRow
    found = [
        row or loosely.pop(normalised(text), None) or make(name=text) for text, row in zip(names, exact, strict=True)
    ]
    known = {row.id for row in rows}
    at = len(rows) if at is None else at
    rows[at:at] = [row for row in found if row.id not in known]
    return found


def _fill(column: DraftAttribute, rows: Sequence[DraftRow], cells: Sequence[str]) -> None:
    """Put cells in a column. Numbers become values, whose direction is then asked for, and words become notes."""
    if column.kind == "judged" and not any(column.values.values()) and holds_numbers(cells):
        column.kind = "undecided"
    are_values = column.kind != "judged" or holds_numbers(cells)
    if are_values:
        column.mark = None  # the answer was about other numbers
    (column.values if are_values else column.notes).update(zip((row.id for row in rows), cells, strict=True))


def _names(draft: Draft, name: ListName) -> set[str]:
    return {row.name.strip() for row in draft.rows(name)} - {""}


def _put_in_groups(draft: Draft, members: Sequence[DraftRow], groups: Sequence[str]) -> str:
    """Give each member the group that was pasted with it, if any. Returns "in 3 groups", or "" for none."""
    names = [name for name in dict.fromkeys(groups) if name]
    rows = dict(zip(names, _rows_named(draft, draft.group_list, names), strict=True))
    for member, name in zip(members, groups, strict=True):
        member.group = rows[name].id if name else member.group
    return f" in {counted(len(names), 'group')}" if names else ""


def _is_list_in_groups(text: str) -> bool:
    try:
        return any(entry.group for entry in read_list(text).entries)
    except StudyError:
        return False


def _table(draft: Draft, paste: Paste) -> PasteReport:
    """Put a whole table of facts into the draft: its alternatives, its attributes and their cells."""
    known = {Role.ALTERNATIVE: _names(draft, "alternatives"), Role.ATTRIBUTE: _names(draft, "attributes")}
    try:
        table = read_table(paste.text, paste.applied_to(Choices(known=known)))
    except StudyError:
        if not is_table(paste.text) and _is_list_in_groups(paste.text):
            raise StudyError(_NO_GROUPS_HERE) from None
        raise
    rows = _rows_named(draft, "alternatives", list(table.reading.alternatives))
    for row, description in zip(rows, table.descriptions, strict=False):
        row.detail = description or row.detail
    columns = _rows_named(draft, "attributes", [found.name for found in table.columns])
    for column, found in zip(columns, table.columns, strict=True):
        column.kind = found.better if found.better and holds_numbers(found.cells) else column.kind
        column.fields |= {key: text for key, text in (("unit", found.unit), ("useless", found.useless)) if text}
        _fill(column, rows, found.cells)
    in_groups = _put_in_groups(draft, columns, [found.group for found in table.columns])
    notes = [without_flags(text) for text in (*table.reading.notes, *table.reading.doubts)]
    preview = preview_of(table.reading) | {"notes": notes}
    return PasteReport([f"The table was read{in_groups}. It has:"], was_table=True, preview=preview)


def _is_table(draft: Draft, paste: Paste) -> bool:
    """Return True if a whole table of facts was pasted into an ordinary cell."""
    if draft.one_list or paste.list == "experts" or paste.into == "detail":
        return False
    # In the attributes' own lists, an attribute in the second column is a group's member, not a header.
    attributes = _names(draft, "attributes") if paste.list == "alternatives" else ()
    return is_table(paste.text, attributes)


def _facts(draft: Draft, paste: Paste, block: clipboard.Block) -> PasteReport:
    """Paste a block of cells: by the names along one of its edges if it has them, and otherwise at the cursor."""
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
    return PasteReport([f"Pasted {counted(len(block) * len(block[0]), 'cell')}."])


def _entries(draft: Draft, paste: Paste) -> PastedList:
    if paste.list == "experts":
        return read_list(paste.text, groups=False)
    found = read_list(paste.text)
    is_grouped = any(entry.group for entry in found.entries)
    if is_grouped and paste.list not in (draft.member_list, draft.group_list):
        raise StudyError(_NO_GROUPS_HERE)
    return read_list(paste.text, groups=not is_grouped) if paste.swap else found


def _list(draft: Draft, paste: Paste) -> PasteReport:
    """Paste names, with their descriptions and groups. A list in groups fills both lists, wherever it is pasted."""
    found = _entries(draft, paste)
    groups = [entry.group for entry in found.entries]
    name = draft.member_list if any(groups) else paste.list
    before, after_cursor = len(draft.rows(name)), _position(draft.rows(name), paste.row) + 1
    rows = _rows_named(draft, name, [entry.name for entry in found.entries], after_cursor)
    for row, entry in zip(rows, found.entries, strict=True):
        row.detail = entry.description or row.detail
    added = len(draft.rows(name)) - before
    if in_groups := _put_in_groups(draft, rows, groups):
        noun = "item" if draft.one_list else "attribute"
        return PasteReport(
            [f"Read {counted(len(rows), noun)}{in_groups}.", *found.notes], other_way="Read it without groups"
        )
    could_be_groups = name == draft.member_list and all(entry.description for entry in found.entries)
    other_way = "Read the first column as groups" if could_be_groups else ""
    return PasteReport([f"Added {counted(added, 'name')}.", *found.notes], other_way=other_way)


def _details(draft: Draft, paste: Paste, block: clipboard.Block) -> PasteReport:
    rows = draft.rows(paste.list)[_position(draft.rows(paste.list), paste.row) :]
    if len(block) > len(rows):
        raise StudyError(f"That is {counted(len(block), 'line')}, but from here there is room for {len(rows)}.")
    for row, cells in zip(rows, block, strict=False):
        row.detail = " ".join(filter(None, cells))
    return PasteReport([f"Pasted {counted(len(block), 'line')}."])


def apply_paste(draft: Draft, paste: Paste) -> PasteReport:
    """Put the pasted text into the draft, in place, and report what that did.

    Raises `StudyError` if the text cannot be read or does not fit. The draft may then be half changed: discard it.
    """
    if len(paste.text) > _LONGEST_TEXT:
        raise StudyError(f"That is more than {_LONGEST_TEXT:,} characters, which is too much to paste.")
    block = clipboard.block_of(paste.text)
    if not block:
        raise StudyError("There was nothing to paste.")
    for name in LISTS:
        setattr(draft, name, draft.in_use(name))
    if paste.into == "table" or _is_table(draft, paste):
        return _table(draft, paste)
    if paste.into == "facts":
        return _facts(draft, paste, block)
    return _list(draft, paste) if paste.into == "name" else _details(draft, paste, block)


def move_cells(column: DraftAttribute, was: AttributeKind) -> None:
    """Move what was typed to where it belongs after a change of kind. Nothing is dropped."""
    if was == "judged" and not any(column.values.values()) and holds_numbers(list(column.notes.values())):
        column.values, column.notes = column.notes, {}
    if column.kind == "judged":  # "5 banks" beside "3 lenders" are notes, and would not pass as values
        numbers = read_numbers(
            list(filter(is_number, column.values.values())), column.mark, column.fields.get("unit", "")
        )
        are_values = not (numbers.problems or numbers.two_ways)
        for key, text in list(column.values.items()):
            if not (are_values and is_number(text)):
                del column.values[key]
                column.notes[key] = "; ".join(filter(None, (text, column.notes.get(key))))
