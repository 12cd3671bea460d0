"""How the tables of a file go together: a table with its block of weights, and a table for each expert."""

import re
from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.typed_ranks import share_of_rankings
from opapr_core.formats.choices import Choices, Role
from opapr_core.formats.layouts.attribute_facts import facts_in_block, special_rows, unlabelled_order
from opapr_core.formats.layouts.guessers.columns import MEASURES_OF
from opapr_core.formats.layouts.guessers.proposal import complete
from opapr_core.formats.layouts.headers import caption_of, lines_above, stated_role, texts_above
from opapr_core.formats.layouts.mapping import TableMapping
from opapr_core.formats.layouts.reading import EVERYONE, SOLE_EXPERT, Reading
from opapr_core.formats.layouts.sheet_table import Cell
from opapr_core.formats.layouts.table_reader import TableReader
from opapr_core.formats.readers.sheets import CellRange, Sheet, as_text, heading
from opapr_core.study.names import normalised
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import listed

_NAMELESS_SHEET = re.compile(r"(?i)(sheet|tabelle|feuille?|hoja|foglio|planilha|blad|arkusz|sayfa|лист|ranks) ?\d*")
_ORDERS = set(MEASURES_OF[Role.ATTRIBUTE])


class Confidence(IntEnum):
    """How plainly a part is the file's data."""

    FRAGMENT = 0
    """A few cells that could just be read."""
    SHAPE = 1
    """Only its shape suggests a mapping."""
    STATED = 2
    """Its headings state roles, or it has directions."""
    SURVEY = 3
    OUR_OWN = 4
    """The rank table's own headings, or the three-sheet workbook."""


def _is_upright_matrix(mapping: TableMapping) -> bool:
    return mapping.holds_values and mapping.headings is Role.ATTRIBUTE


def confidence_in(mapping: TableMapping) -> Confidence:
    """Return how plainly a table is the file's data."""
    is_plain = list(mapping.name_columns.values()) == [Role.ATTRIBUTE]  # whatever its heading, if others describe it
    stated = mapping.roles.keys() - (mapping.guessed - {Role.ATTRIBUTE} if is_plain else mapping.guessed)
    if mapping.is_rank_table or {Role.EXPERT_RANK, Role.GROUP_RANK} <= stated:
        return Confidence.OUR_OWN
    if _is_upright_matrix(mapping) and not mapping.nearby_facts:
        special = special_rows(mapping.table, mapping.innermost, mapping.columns)
        is_sizeable = len(mapping.numeric) > 1 and len(mapping.table.rows) > len(special) + 1
        return Confidence.STATED if Role.BETTER in special else Confidence(is_sizeable)
    is_stated = (Role.ATTRIBUTE in stated and len(stated) > 1) or {Role.EXPERT, Role.ALTERNATIVE} <= stated
    is_stated |= mapping.headings is Role.ATTRIBUTE and Role.EXPERT not in mapping
    return Confidence.STATED if is_stated or mapping.nearby_facts else Confidence.SHAPE


def with_nearby_facts(mapping: TableMapping, sheet: Sheet, cells: CellRange, choices: Choices) -> TableMapping | None:
    """Propose that another block gives the table its weights or directions, as one headed `Criterion,Weight` may.

    Return None unless the block names the table's attributes, and says something that the table does not.
    """
    if set(mapping.arrangement.axes) != {Role.ATTRIBUTE, Role.ALTERNATIVE} or not mapping.headings:
        return None
    names, facts = mapping.innermost, facts_in_block(sheet, mapping.names_of(Role.ATTRIBUTE))
    is_open = not (choices.is_arranged or mapping.nearby_facts or stated_role(mapping.table.header[names]))
    if not facts and is_open and _is_upright_matrix(mapping):  # the block may show that the attributes run down
        facts, corner = facts_in_block(sheet, mapping.names_of(Role.ALTERNATIVE)), next(iter(sheet.head[0][1].values()))
        facts = facts if Role.BETTER in facts or stated_role(corner) is Role.ATTRIBUTE else {}
        mapping = replace(mapping, roles={Role.ATTRIBUTE: names}, headings=Role.ALTERNATIVE)
    given = {*mapping.nearby_facts, *mapping.roles}
    given.update(special_rows(mapping.table, names, mapping.columns) if mapping.headings is Role.ATTRIBUTE else ())
    new = {role: own for role, own in facts.items() if role not in given and not (role in _ORDERS and given & _ORDERS)}
    if not new:
        return None
    return replace(
        mapping,
        nearby_facts={**mapping.nearby_facts, **new},
        ranges=(*mapping.ranges, cells),
        holds_values=mapping.holds_values or Role.BETTER in new,
    )


def as_one_experts(mapping: TableMapping, tables: Sequence[TableMapping]) -> TableMapping:
    """Propose that a matrix without directions holds one expert's ranks, where sheets Ann and Bo each have its like."""
    if not _is_upright_matrix(mapping) or confidence_in(mapping) > Confidence.SHAPE:
        return mapping
    table, columns = mapping.table, mapping.numeric
    holds_ranks = share_of_rankings(table.down(columns)) > 0.8 or unlabelled_order(table, columns)
    has_its_like = any(other is not mapping and _are_alike(mapping, other) for other in tables)
    return replace(mapping, holds_values=not (holds_ranks and has_its_like))


def _with_experts_across(mapping: TableMapping, choices: Choices) -> TableMapping:
    """Propose a column for each expert, where every column of a matrix is a ranking, as under `Risk,Ann,Bo`."""
    table = mapping.table
    is_told = choices.is_arranged or choices.scores or choices.better or choices.is_pasted or mapping.nearby_facts
    if is_told or not _is_upright_matrix(mapping) or len(table.rows) < 3:
        return mapping
    names_options = heading(table.header[mapping.innermost]) in known.ALTERNATIVES - {"item"}
    has_directions = any(known.directions_in(list(map(table.label, mapping.columns))))
    if names_options or has_directions or share_of_rankings(table.down(mapping.numeric), strict=True) < 1:
        return mapping
    return replace(mapping, headings=Role.EXPERT, holds_values=False)


def _are_alike(one: TableMapping, other: TableMapping) -> bool:
    """Return True if at least half of one table's headings are the other's too."""
    own, others = ({normalised(each.table.label(column)) for column in each.columns} for each in (one, other))
    return 2 * len(own & others) >= len(own)


def are_one_panel(tables: Sequence[TableMapping]) -> bool:
    """Return True if several tables are different experts' parts of one study."""
    people = [set(mapping.names_of(Role.EXPERT)) for mapping in tables]
    are_apart = sum(map(len, people)) == len(set().union(*people))
    are_ranks = not any(mapping.holds_values or mapping.headings is Role.EXPERT for mapping in tables)
    are_ranks &= len({mapping.kind == "table of one list" for mapping in tables}) == 1
    return are_apart and are_ranks and all(_are_alike(mapping, tables[0]) for mapping in tables)


def _owner(mapping: TableMapping, tables: Sequence[TableMapping], stem: str) -> str:
    """Return the expert whose table this is: named after its sheet, or after its caption if it shares the sheet."""
    name, sheet = as_text(mapping.table.sheet.name), mapping.ranges[0].sheet
    if sum(other.ranges[0].sheet == sheet for other in tables) > 1:
        captions, position = [caption_of(other.table) for other in tables], tables.index(mapping)
        return captions[position] if all(captions) and len(set(captions)) == len(captions) else f"Table {position + 1}"
    return stem if len(tables) == 1 and (not name or _NAMELESS_SHEET.fullmatch(name)) else name


def _read_importance(reading: Reading, role: Role | None, expert: str, cell: Cell | None) -> None:
    """Read an expert's rank or share from outside the table of their rankings."""
    reading.importance.put(EVERYONE, expert, cell)
    reading.importance.better = "higher" if role is Role.EXPERT_WEIGHT else None


def _read_one(reading: Reading, mapping: TableMapping, owner: str) -> None:
    """Read a table, with the expert's rank if it stands above the header."""
    table, reading.mapping = mapping.table, reading.mapping or mapping
    reading.doubts += filter(None, (reading.mapping.doubt, *mapping.doubts))
    for number, row in lines_above(table) if Role.EXPERT not in mapping else ():
        if len(row) == 2 and (role := stated_role(row[min(row)])) in MEASURES_OF[Role.EXPERT]:
            _read_importance(reading, role, owner, table.cell(number, row, max(row)))
    TableReader(reading, mapping, SOLE_EXPERT if mapping.holds_values else owner).read()
    if labels := [cells.label for cells in mapping.ranges[1:]]:
        reading.notes.append(f"What {listed(labels)} says of the attributes was read with the table.")
    order_labels = [row.get(mapping.innermost) for n, row in table.rows if mapping.fact_rows.get(n) in _ORDERS]
    order_labels.append(table.header.get(mapping.roles.get(Role.ATTRIBUTE_RANK, -1)))
    reading.attribute_order.may_be_weights |= (
        any(map(known.says_importance, order_labels)) and not reading.choices.roles
    )
    if mapping.holds_values:
        _finish_matrix(reading)


def _finish_matrix(reading: Reading) -> None:
    """Take units and directions from the attributes' names, as in `Price (€) [lower]`, where no cell gave them."""
    for lists, direction in zip(reading.lists.values(), known.directions_in(list(reading.lists)), strict=True):
        _, unit, plain_direction = known.marks_in(lists.name)
        is_min_a_direction = unit == "min" and direction and not plain_direction
        if is_min_a_direction and not (lists.unit or lists.better or lists.name in reading.choices.better):
            reading.doubts.append(f'In {quoted(lists.name)}, "min" was read as "lower is better", and not as minutes.')
        lists.unit, lists.better = lists.unit or ("" if is_min_a_direction else unit), lists.better or direction
        if lists.grades:
            lists.are_values, lists.better = False, None
    reading.orders_attributes = bool(reading.attribute_order.cells)
    if reading.groups and reading.orders_attributes and not (reading.orders_groups or reading.choices.is_pasted):
        reading.notes.append("The groups were left out, because the file weighs the attributes and not the groups.")
        reading.groups = {}


def read_tables(reading: Reading, tables: Sequence[TableMapping], others: Sequence[TableMapping], stem: str) -> None:
    """Read one table, or one for each expert. `others` are tables that cannot be read, and `stem` is the file's name.

    One of the others may give the experts' ranks.
    """
    choices, is_panel = reading.choices, len(tables) > 1
    if not is_panel:
        tables = [_with_experts_across(tables[0], choices)]
        reading.title = next(iter(texts_above(tables[0].table)), "")
    reading.kind = "workbook with a table for each expert" if is_panel else tables[0].kind
    reading.offer([name for mapping in tables if is_panel and (name := mapping.table.sheet.name)], "sheet")
    for mapping in tables:
        _read_one(reading, complete(mapping, choices, is_one_of_several=is_panel), _owner(mapping, tables, stem))
    for other in others:
        name, role = as_text(other.table.sheet.name), next(filter(other.__contains__, MEASURES_OF[Role.EXPERT]), None)
        if role and other.roles.keys() == {Role.EXPERT, role} and not (other.numeric or reading.importance.cells):
            reading.side_sheets.add(name)
            for number, row in other.table.whole({}).rows:
                if (expert := as_text(row.get(other.innermost))) in reading.experts:
                    _read_importance(reading, role, expert, other.table.cell(number, row, other.roles[role]))
        is_elsewhere = all(other.ranges[0].sheet != mapping.ranges[0].sheet for mapping in tables)
        if is_elsewhere and len(other.numeric) > 1 and _are_alike(other, tables[0]) and not choices.ignores(name):
            reading.doubts.append("A sheet was left out that is headed like the others, but is laid out differently.")
