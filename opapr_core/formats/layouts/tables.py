"""Which layout a table has, given the roles of its columns, and how several experts' tables go together."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from itertools import product

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.typed_ranks import share_of_rankings
from opapr_core.formats.choices import Columns, Role
from opapr_core.formats.layouts import long_table, matrix, one_list, transposed_table, wide_table
from opapr_core.formats.layouts.attribute_facts import Facts, facts_in_block, key_of, special_rows
from opapr_core.formats.layouts.column_roles import Roles
from opapr_core.formats.layouts.headers import caption_of, find_table, lines_above, stated_role, texts_above
from opapr_core.formats.layouts.reading import EVERYONE, Reading
from opapr_core.formats.layouts.roles import find_roles
from opapr_core.formats.layouts.sheet_table import Cell, SheetTable, check_width, table_at
from opapr_core.formats.readers.sheets import CellRange, Sheet, as_text, heading
from opapr_core.study import StudyError
from opapr_core.study.names import normalised
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import listed

WIDE, LONG, ONE_LIST = "rank table", "long table", "table of one list"
TRANSPOSED, MATRIX, TRANSPOSED_MATRIX = "table of ranks", "decision matrix", "decision matrix with attributes in rows"
_NAMELESS_SHEET = re.compile(r"(?i)(sheet|tabelle|feuille?|hoja|foglio|planilha|blad|arkusz|sayfa|лист|ranks) ?\d*")
_ORDERS = {Role.ATTRIBUTE_RANK, Role.ATTRIBUTE_WEIGHT}
_WEIGHTS = Role.EXPERT_RANK, Role.EXPERT_WEIGHT


def _is_one_experts(roles: Roles) -> bool:
    """Whether alternatives in rows have ranks, with a row that ranks the attributes, and no directions."""
    table = roles.table
    special = special_rows(table, roles.of[Role.ALTERNATIVE], roles.items)
    totals = {n for n, row in table.rows if heading(row.get(roles.of[Role.ALTERNATIVE])) in known.SUMMARIES}
    numbers = totals | {number for number, _ in special.values()}
    body = replace(table, rows=[entry for entry in table.rows if entry[0] not in numbers])
    return set(special) == {Role.ATTRIBUTE_RANK} and share_of_rankings(body.down(roles.numeric)) >= 0.5


def _layout_of(roles: Roles) -> str | None:
    has_expert, has_attribute = Role.EXPERT in roles, Role.ATTRIBUTE in roles
    has_ranks = roles.any_of(Role.ATTRIBUTE_RANK, Role.ATTRIBUTE_WEIGHT) is not None
    if Role.ALTERNATIVE in roles:
        if roles.are_experts or roles.any_of(Role.RANK, Role.SCORE) is not None:
            return LONG
        if has_attribute or not (roles.numeric or (roles.items and has_expert)):
            return None
        return TRANSPOSED if has_expert or _is_one_experts(roles) else MATRIX
    if not has_attribute:
        return ONE_LIST if has_expert and len(roles.items) > 1 else None
    is_rank_table = roles.is_complete and len(roles.named) > 1
    ranks_only_attributes = has_ranks and not is_rank_table and all(map(roles.table.holds_text, roles.items))
    if roles.are_experts or ranks_only_attributes:
        return LONG
    if has_expert or Role.ATTRIBUTE_RANK in roles:
        return WIDE if roles.items else None
    ranks_across = Role.BETTER not in roles and share_of_rankings(roles.table.across(roles.numeric)) > 0.8
    return WIDE if ranks_across else TRANSPOSED_MATRIX if roles.numeric else None


def guessed_roles(reading: Reading, sheet: Sheet) -> Roles | None:
    """The roles in the sheet's table, if it has one."""
    if (table := find_table(sheet)) is None:
        return None
    return find_roles(table, {column for column in table.header if reading.ignores(table.label(column))})


def told_roles(sheet: Sheet, told: Columns) -> Roles:
    table = table_at(sheet, told.header)
    table.header.update({column: table.label(column) for column in told.roles if column not in table.header})
    roles = Roles(table, is_told=True, are_experts=Role.ONE_EXPERT in told.roles.values())
    for column, role in told.roles.items():
        if role in (Role.ITEM, Role.ONE_EXPERT):
            roles.items.append(column)
        elif role is not Role.NOTHING and roles.of.setdefault(role, column) != column:
            both = " and ".join(quoted(table.label(own)) for own in (roles.of[role], column))
            raise StudyError(f"{both} are both marked {quoted(role.value)}, which only one column can be.")
    return roles


class Sureness(IntEnum):
    """How plainly a part is the file's data."""

    SCRAP = 0
    """A few cells that could just be read."""
    SHAPE = 1
    """Only its shape suggests a layout."""
    STATED = 2
    """Its headings state roles, or it has directions."""
    SURVEY = 3
    OUR_OWN = 4
    """The rank table's own headings, or the three-sheet workbook."""


@dataclass(eq=False)
class FoundTable:
    """A table with its layout. The first of its `ranges` is its own, and the others gave the `facts`."""

    roles: Roles
    layout: str
    ranges: tuple[CellRange, ...]
    facts: Facts = field(default_factory=dict)

    @property
    def sureness(self) -> Sureness:
        roles = self.roles
        stated = roles.of.keys() - set(roles.guessed)
        if roles.is_complete or {Role.EXPERT_RANK, Role.GROUP_RANK} <= stated:
            return Sureness.OUR_OWN
        if self.layout == MATRIX:
            special = special_rows(roles.table, roles.of[Role.ALTERNATIVE], roles.items)
            if Role.BETTER in special or self.facts:
                return Sureness.STATED
            return Sureness(len(roles.numeric) > 1 and len(roles.table.rows) > len(special) + 1)
        is_stated = (Role.ATTRIBUTE in stated and len(stated) > 1) or {Role.EXPERT, Role.ALTERNATIVE} <= stated
        is_stated |= self.layout == TRANSPOSED and not roles.guessed
        return Sureness.STATED if is_stated or self.facts else Sureness.SHAPE

    def take_facts(self, sheet: Sheet, cells: CellRange) -> bool:
        """Take the weights or directions in another block, if it names this table's attributes and they lack them."""
        roles, table = self.roles, self.roles.table
        if len(roles.counted) > 1 or Role.EXPERT in roles or self.layout == LONG:
            return False
        (names,) = roles.counted
        down = [as_text(row[names]) for _, row in table.rows if names in row]
        is_upright = Role.ALTERNATIVE in roles
        facts = facts_in_block(sheet, [table.label(column) for column in roles.named] if is_upright else down)
        corner = next(iter(sheet.head[0][1].values()))
        if not facts and self.layout == MATRIX and not self.facts and stated_role(table.header[names]) is None:
            facts = facts_in_block(sheet, down)
            if Role.BETTER not in facts and stated_role(corner) is not Role.ATTRIBUTE:
                return False
            if facts:  # the block shows that the attributes run down
                roles.of[Role.ATTRIBUTE], self.layout = roles.of.pop(Role.ALTERNATIVE), TRANSPOSED_MATRIX
        own = {*self.facts, *roles.of, *(special_rows(table, names, roles.items) if is_upright else ())}
        own |= _ORDERS if own & _ORDERS else set()
        if not (facts := {role: own_cells for role, own_cells in facts.items() if role not in own}):
            return False
        self.facts, self.ranges = self.facts | facts, (*self.ranges, cells)
        self.layout = TRANSPOSED_MATRIX if self.layout == WIDE and Role.BETTER in facts else self.layout
        return True


def found_table(roles: Roles, cells: CellRange) -> FoundTable | None:
    layout = _layout_of(roles)
    return FoundTable(roles, layout, (cells,)) if layout else None


def see_experts_tables(found: Sequence[FoundTable]) -> None:
    """Several tables of one shape, which alone would each be a matrix without directions, are the experts' ranks."""
    for table in (table for table in found if table.layout == MATRIX and table.sureness <= Sureness.SHAPE):
        roles = table.roles
        ranks_down = share_of_rankings(roles.table.down(roles.numeric)) > 0.8
        holds_ranks = ranks_down or transposed_table.unlabelled_order(roles.table, roles.numeric) is not None
        if holds_ranks and any(other is not table and _are_alike(roles, other.roles) for other in found):
            table.layout = TRANSPOSED


def _see_one_list(reading: Reading, found: FoundTable) -> None:
    """What would be a matrix without directions, but whose every column is a ranking, has a column for each expert."""
    roles, table, choices = found.roles, found.roles.table, reading.choices
    if (
        found.layout != MATRIX
        or found.facts
        or roles.is_told
        or choices.scores
        or choices.better
        or len(table.rows) < 3
    ):
        return
    names_options = heading(table.header[roles.of[Role.ALTERNATIVE]]) in known.ALTERNATIVES - {"item"}
    has_directions = any(known.directions_in(list(map(table.label, roles.items))))
    if not (names_options or has_directions) and share_of_rankings(table.down(roles.numeric), strict=True) == 1:
        reading.doubts.append("Each column was read as one expert's ranking of the list, with 1 for the first.")
        roles.are_experts, found.layout = True, LONG


def _owner(table: FoundTable, found: Sequence[FoundTable], stem: str) -> str:
    """The expert whose table this is: by its sheet, or by its caption if it shares the sheet."""
    name, sheet = as_text(table.roles.table.sheet.name), table.ranges[0].sheet
    if sum(other.ranges[0].sheet == sheet for other in found) > 1:
        captions = [caption_of(other.roles.table) for other in found]
        is_named = all(captions) and len(set(captions)) == len(captions)
        return captions[found.index(table)] if is_named else f"Table {found.index(table) + 1}"
    return stem if len(found) == 1 and (not name or _NAMELESS_SHEET.fullmatch(name)) else name


def _rank_above(reading: Reading, table: SheetTable, owner: str) -> None:
    """An expert's own sheet may give their rank above the header."""
    for number, row in (entry for entry in lines_above(table) if len(entry[1]) == 2):
        (_, label), (column, value) = row.items()
        if (role := stated_role(label)) in _WEIGHTS:
            reading.importance.put(EVERYONE, owner, Cell(value, table, number, column))
            reading.importance.better = "higher" if role is Role.EXPERT_WEIGHT else None


def _lists_the_experts(roles: Roles) -> bool:
    """Whether a table only gives the experts' ranks, beside the sheets that hold their rankings."""
    return Role.EXPERT in roles and len(roles.of) == 2 and roles.any_of(*_WEIGHTS) is not None and not roles.numeric


def _read_experts(reading: Reading, roles: Roles) -> None:
    table = roles.table.whole(roles.counted)
    reading.side_sheets.add(as_text(table.sheet.name))
    for number, row in table.rows:
        if (name := as_text(row.get(roles.of[Role.EXPERT]))) in reading.experts:
            reading.importance.put(EVERYONE, name, table.cell(number, row, roles.any_of(*_WEIGHTS)))
    reading.importance.better = "higher" if Role.EXPERT_WEIGHT in roles else None


def _read(reading: Reading, found: FoundTable, owner: str) -> None:
    roles, layout = found.roles, found.layout
    kind = "attributes" if layout in (MATRIX, TRANSPOSED) else "experts" if roles.are_experts else "alternatives"
    check_width(kind, len(roles.items))
    roles.table = table = roles.table.whole(roles.counted)
    if not table.rows:
        raise StudyError(f"{table.sheet.place(table.number)} is the header, but there are no rows under it.")
    for column in (column for column in table.header if column not in roles.items):
        reading.uses(table.label(column), "column")
    reading.doubts += roles.doubt()
    if Role.EXPERT not in roles:
        _rank_above(reading, table, owner)
    if layout in (MATRIX, TRANSPOSED_MATRIX):
        (matrix.read if layout == MATRIX else matrix.read_transposed)(reading, roles, found.facts)
    elif layout == ONE_LIST:
        one_list.read(reading, roles)
    else:
        {WIDE: wide_table.read, LONG: long_table.read, TRANSPOSED: transposed_table.read}[layout](reading, roles, owner)
        for role in _ORDERS & found.facts.keys():
            reading.orders_attributes = True
            reading.attribute_order.better = "higher" if role is Role.ATTRIBUTE_WEIGHT else None
            for expert, name in product(reading.experts, reading.lists):
                reading.attribute_order.put(expert, name, found.facts[role].get(key_of(name)))
    if labels := [cells.label for cells in found.ranges[1:]]:
        reading.notes.append(f"What {listed(labels)} says of the attributes was read with the table.")


def read_all(reading: Reading, found: Sequence[FoundTable], others: Sequence[Roles], stem: str) -> None:
    """Read one table, or one for each expert. `others` are the tables with no layout, and `stem` the file's name."""
    if len(found) == 1:
        _see_one_list(reading, found[0])
        reading.title = next(iter(texts_above(found[0].roles.table)), "")
    reading.kind = found[0].layout if len(found) == 1 else "workbook with a table for each expert"
    for table in found:
        if len(found) > 1 and table.roles.table.sheet.name:
            reading.uses(table.roles.table.sheet.name, "sheet")
        _read(reading, table, _owner(table, found, stem))
    for roles in filter(_lists_the_experts, others):
        if not reading.importance.cells:
            _read_experts(reading, roles)
    sheets = {table.roles.table.sheet.name for table in found}
    unread = [roles for roles in others if roles.table.sheet.name not in sheets and len(roles.numeric) > 1]
    if any(
        _are_alike(roles, found[0].roles) and not reading.ignores(as_text(roles.table.sheet.name)) for roles in unread
    ):
        reading.doubts.append("A sheet was left out that is headed like the others, but is laid out differently.")


def _experts_in(roles: Roles) -> set[str]:
    return set(roles.table.continued(roles.of[Role.EXPERT])) if Role.EXPERT in roles else set()


def _are_alike(one: Roles, other: Roles) -> bool:
    """Whether at least half of one table's items are the other's too."""
    own, others = ({normalised(roles.table.label(column)) for column in roles.items} for roles in (one, other))
    return 2 * len(own & others) >= len(own)


def are_one_panel(found: Sequence[FoundTable]) -> bool:
    """Whether several tables are different experts' parts of one study."""
    people = [_experts_in(table.roles) for table in found]
    are_apart = sum(map(len, people)) == len(set().union(*people))
    are_ranks = not any(table.layout in (MATRIX, TRANSPOSED_MATRIX) or table.roles.are_experts for table in found)
    return are_apart and are_ranks and all(_are_alike(table.roles, found[0].roles) for table in found)
