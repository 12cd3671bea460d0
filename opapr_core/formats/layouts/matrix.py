"""Decision matrices: a row for each alternative, and a column of values or grades for each attribute.

Rows of directions, weights, units, useless values and groups may stand before or after the alternatives.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from statistics import fmean

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.numbers import is_missing, read_numbers
from opapr_core.formats.cells.typed_ranks import is_ranking, ranks_in
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.attribute_facts import Facts, groups_row, key_of, special_rows, spread_groups
from opapr_core.formats.layouts.column_roles import Roles, numbers_the_rows
from opapr_core.formats.layouts.headers import labelled_role
from opapr_core.formats.layouts.non_rank_columns import named_columns, pass_over_headless
from opapr_core.formats.layouts.reading import EVERYONE, SOLE_EXPERT, Reading
from opapr_core.formats.layouts.rows import RowReader, stated_direction
from opapr_core.formats.layouts.sheet_table import Cell, SheetTable, is_numeric
from opapr_core.formats.problems import in_full
from opapr_core.formats.readers.sheets import NumberedRow, Row, as_text, heading
from opapr_core.study.validation.schema import quoted

_NOT_ALTERNATIVES = known.SUMMARIES | known.REMARKS | known.words("best worst ideal anti-ideal range")
_NOT_ATTRIBUTES = known.SUMMARIES | known.words("id no nr # row index rank ranking position place round")
_SUMMARIES_OF = sum, fmean, lambda values: math.hypot(*values), lambda values: math.hypot(*values) ** 2


def _values(cells: Sequence[object]) -> list[float | None]:
    return read_numbers(cells, ".").values


def _orders_the_rows(body: SheetTable, scores: int, ranks: int) -> bool:
    """Whether one column is the ranking that another gives."""
    pairs = [(a, b) for a, b in zip(*map(_values, body.down([scores, ranks])), strict=True) if None not in (a, b)]
    steps = [((a or 0) - (c or 0)) * ((b or 0) - (d or 0)) for (a, b), (c, d) in combinations(pairs, 2)]
    is_ranked = is_ranking(ranks_in(body.values(ranks)), len(body.rows))
    return is_ranked and bool(steps) and (max(steps) <= 0 or min(steps) >= 0)


def _why_not_an_attribute(roles: Roles, body: SheetTable, column: int, *, others_have_facts: bool) -> tuple[str, bool]:
    """For a column with no direction or weight: why it is left out, if it is, and whether that is sure."""
    label, later = body.label(column), [other for other in roles.items if other > column]
    if body.holds_text(column) or not body.values(column):
        is_judged = roles.is_pasted or known.are_grades(body.values(column))
        return "" if is_judged else "it holds text" if body.values(column) else "it is empty", True
    if roles.is_told:
        return "", True
    is_a_ranking = heading(label) in known.RANKS and is_ranking(ranks_in(body.values(column)), len(body.rows))
    if heading(label) in _NOT_ATTRIBUTES or (is_a_ranking and not later):
        return "its heading is not that of an attribute", True
    if column < roles.of[Role.ALTERNATIVE] and numbers_the_rows(body, column):
        return "it numbers the rows", True
    is_a_score = known.has_word(label, known.SCORES)
    is_ranked = any(heading(body.label(c)) in known.RANKS and _orders_the_rows(body, column, c) for c in later[:1])
    if known.names_a_result(label) or (is_a_score and others_have_facts and (is_ranked or not later)):
        return "it is a result worked out from the others", True
    if is_ranked and (is_a_score or all(0 <= (value or 0) <= 1 for value in _values(body.values(column)))):
        return "it seems to be the result that the ranks beside it follow", False
    return "", True


def _attributes(reading: Reading, roles: Roles, body: SheetTable, facts: dict[int, dict[Role, Cell]]) -> dict[int, str]:
    decisive = {Role.BETTER, Role.ATTRIBUTE_WEIGHT, Role.ATTRIBUTE_RANK}
    with_facts = {
        column
        for column, own in facts.items()
        for value in (own[role].value for role in own.keys() & decisive)
        if not body.holds_text(column) or is_numeric(value) or known.stated_direction_in(value)
    }
    used = []
    for column in roles.items:
        label, why, is_sure = body.label(column), "", True
        if roles.is_pasted and heading(label) in known.REMARKS and body.holds_text(column) and not reading.descriptions:
            names = roles.of[Role.ALTERNATIVE]
            reading.descriptions = {as_text(row.get(names)): as_text(row.get(column)) for _, row in body.rows}
            continue
        is_a_total = heading(label) in _NOT_ATTRIBUTES and Role.BETTER not in facts[column]
        if column not in with_facts or is_a_total:
            why, is_sure = _why_not_an_attribute(roles, body, column, others_have_facts=bool(with_facts))
        elif not body.values(column) and not roles.is_pasted:
            why, is_sure = "it is empty", False
        if reading.uses(label, body.kinds[0], why, is_sure=is_sure):
            used.append(column)
    return named_columns(reading, body, used, "attributes")


def _is_worked_out(row: Row, above: Sequence[NumberedRow], columns: Sequence[int]) -> bool:
    """Whether each number is its column's sum, mean or norm, or each is its least or greatest."""
    pairs = [(_values([row.get(c)])[0], _values([other.get(c) for _, other in above])) for c in columns]
    given = [(own, [value for value in values if value is not None]) for own, values in pairs if own is not None]
    if len(above) < 3 or len(given) < 2 or not all(values for _, values in given):
        return False
    return all(own in (min(values), max(values)) for own, values in given) or any(
        all(math.isclose(own, of(values), rel_tol=0.002) for own, values in given) for of in _SUMMARIES_OF
    )


def _alternative_rows(reading: Reading, roles: Roles, table: SheetTable, taken: set[int]) -> list[NumberedRow]:
    kept: list[NumberedRow] = []
    rows = [entry for entry in table.rows if entry[0] not in taken]
    filled = {number for number, _ in table.rows} | table.sheet.hidden_rows
    is_apart = False
    for number, row in rows:
        label, why, is_sure = as_text(row.get(roles.of[Role.ALTERNATIVE])), "", True
        is_apart |= len(kept) > 2 and number - 1 not in filled and kept[-1][0] - 1 in filled
        if not any(is_numeric(row.get(column)) for column in roles.items) and not (roles.is_pasted and label):
            why = "it holds no numbers"
        elif heading(label) in _NOT_ALTERNATIVES:
            why, is_sure = "its name is not that of an alternative", heading(label) != "total" or row is rows[-1][1]
        elif (is_apart or known.has_word(label, known.SUMMARIES)) and _is_worked_out(row, kept, roles.items):
            why = "it is worked out from the rows above"
        if not why or reading.uses(label or f"Row {number}", table.kinds[1], why, is_sure=is_sure):
            kept.append((number, row))
    return kept


def _describe(reading: Reading, attributes: dict[int, str], facts: dict[int, dict[Role, Cell]]) -> None:
    stated = known.directions_in(list(attributes.values()))
    for (column, name), direction in zip(attributes.items(), stated, strict=True):
        cells, is_told = facts[column], name in reading.choices.better
        lists, better, unit = reading.on(name), cells.get(Role.BETTER), cells.get(Role.UNIT)
        lists.are_values, lists.useless = True, cells.get(Role.USELESS)
        lists.better = stated_direction(reading, better) if better and not is_told else direction
        lists.unit = as_text(unit.value) if unit else known.marks_in(name)[1]
        if lists.unit == "min" and direction and not (unit or known.marks_in(name)[2]):
            lists.unit = ""
            if not better and not is_told:
                reading.doubts.append(f'In {quoted(name)}, "min" was read as "lower is better", and not as minutes.')
        reading.attribute_order.put(SOLE_EXPERT, name, cells.get(Role.ATTRIBUTE_WEIGHT, cells.get(Role.ATTRIBUTE_RANK)))
    reading.orders_attributes = bool(reading.attribute_order.cells)
    reading.attribute_order.better = "higher" if any(Role.ATTRIBUTE_WEIGHT in own for own in facts.values()) else None


def _special_rows(reading: Reading, roles: Roles) -> tuple[dict[Role, NumberedRow], set[int]]:
    """The rows about the attributes that are to be used, and the numbers of all such rows."""
    table, names = roles.table, roles.of[Role.ALTERNATIVE]
    special = special_rows(table, names, roles.items)
    if over := groups_row(table):
        special.setdefault(Role.GROUP, over)
    taken = {number for number, _ in special.values()}
    for role, (number, row) in list(special.items()):
        label = as_text(row.get(names)) or f"Row {number}"
        is_worded = role is Role.GROUP or not all(is_numeric(row[c]) for c in roles.items if c in row)
        if not reading.uses(label, table.kinds[1]):
            del special[role]
        elif labelled_role(label) is None and not is_worded:
            what = "directions, with 1 for higher is better" if role is Role.BETTER else "weights"
            if reading.takes_back(label):
                taken.remove(special.pop(role)[0])
            else:
                reading.doubts.append(f"The {table.kinds[1]} {in_full(label)} was read as the attributes' {what}.")
    return special, taken


def _read_groups(reading: Reading, roles: Roles, special: dict[Role, NumberedRow], attributes: dict[int, str]) -> None:
    """Weights that compare all the attributes say more than groups that nobody has ranked."""
    _, row = special[Role.GROUP]
    if reading.orders_attributes and Role.GROUP_RANK not in special and not roles.is_pasted:
        reading.notes.append("The groups were left out, because the file weighs the attributes and not the groups.")
        return
    groups = spread_groups(row, roles.items)
    for column, name in attributes.items():
        reading.groups[name] = groups[column] or name
        if Role.GROUP_RANK in special:
            reading.group_order.put(
                SOLE_EXPERT, reading.groups[name], roles.table.cell(*special[Role.GROUP_RANK], column)
            )


def read(reading: Reading, roles: Roles, nearby: Facts) -> None:
    """`nearby` has what another block says of the attributes. The table's own rows come first."""
    table = roles.table
    pass_over_headless(reading, table)
    special, taken = _special_rows(reading, roles)
    facts: dict[int, dict[Role, Cell]] = {}
    for column in roles.items:
        key = key_of(table.label(column))
        facts[column] = {role: cells[key] for role, cells in nearby.items() if key in cells and role not in special}
        facts[column] |= {role: cell for role, entry in special.items() if (cell := table.cell(*entry, column))}
    body = replace(table, rows=_alternative_rows(reading, roles, table, taken))
    attributes = _attributes(reading, roles, body, facts)
    _describe(reading, attributes, facts)
    if Role.ATTRIBUTE_RANK in special:
        label = special[Role.ATTRIBUTE_RANK][1].get(roles.of[Role.ALTERNATIVE])
        reading.attribute_order.may_be_weights = known.says_importance(label)
    if Role.GROUP in special:
        _read_groups(reading, roles, special, attributes)
    reading.experts[SOLE_EXPERT] = None
    rows = RowReader(reading, roles)
    graded = {column for column in attributes if body.holds_text(column)}
    for number, row in body.rows:
        rows.move_to(number, row)
        if (alternative := rows.name(Role.ALTERNATIVE)) and rows.is_new(Role.ALTERNATIVE, alternative):
            reading.alternatives[alternative] = None
            for column, name in attributes.items():
                if column not in graded:
                    reading.on(name).put(EVERYONE, alternative, rows.at(column))
                elif not is_missing(row.get(column)):
                    reading.on(name).grades[alternative] = " ".join(as_text(row[column]).split())
    for lists in (reading.on(attributes[column]) for column in graded):
        lists.are_values, lists.better = False, None


def read_transposed(reading: Reading, roles: Roles, nearby: Facts) -> None:
    """A matrix with a row for each attribute."""
    names = roles.of[Role.ATTRIBUTE]
    table = roles.table.transposed(names, [column for column in roles.table.header if column != names])
    items = [column for column in table.header if column != roles.table.number]
    upright = replace(roles, table=table, of={Role.ALTERNATIVE: roles.table.number}, items=items)
    read(reading, upright, nearby)
