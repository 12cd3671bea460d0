"""The guessers together, in two steps: a sketch from a table's first rows, and the full mapping of the one to read."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from opapr_core.formats.cells.typed_ranks import share_of_rankings
from opapr_core.formats.choices import Choices, Role
from opapr_core.formats.layouts.attribute_facts import groups_row, special_rows, unlabelled_order
from opapr_core.formats.layouts.guessers import extras, matrix, told
from opapr_core.formats.layouts.guessers.columns import guess_columns, holds_values, numbers_the_rows
from opapr_core.formats.layouts.guessers.extras import Extras, sums_up
from opapr_core.formats.layouts.guessers.rivals import rivals_of
from opapr_core.formats.layouts.headers import MEASURES, find_table, labelled_role, stated_role
from opapr_core.formats.layouts.mapping import Extra, TableMapping
from opapr_core.formats.layouts.sheet_table import SheetTable, check_width, is_numeric, table_at
from opapr_core.formats.problems import in_full
from opapr_core.formats.readers.sheets import CellRange, Sheet, as_text, heading
from opapr_core.study import StudyError
from opapr_core.study.validation.schema import quoted

_SAMPLE = 200
"""As many rows as are turned round, to see whether a column sums up the others."""


def blank_mapping(table: SheetTable, cells: CellRange, choices: Choices) -> TableMapping:
    """Return a mapping in which no column has a role yet. Those that the user leaves out are no part of it."""
    corner = min(table.columns)
    if corner not in table.header and (table.holds_text(corner) or choices.rows):
        table = replace(table, header={corner: "", **table.header})  # a matrix's corner is often blank
    columns = tuple(column for column in sorted(table.header) if not choices.ignores(table.label(column)))
    return TableMapping(table, (cells,), columns=columns)


def sketch(sheet: Sheet, cells: CellRange, choices: Choices) -> TableMapping | None:
    """Propose the roles of the columns in these cells, from their first rows. Return None if they hold no table."""
    if by_hand := choices.roles:
        table = table_at(sheet, by_hand.header)
        table = replace(table, header={column: table.label(column) for column in by_hand.roles})
        mapping = told.with_roles_by_hand(TableMapping(table, (cells,)), by_hand)
    elif (found := find_table(sheet, is_certain=choices.is_arranged)) is None:
        return None
    else:
        blank = blank_mapping(found, cells, choices)
        mapping = guess_columns(blank, choices)
        if choices.is_arranged:
            mapping = told.with_arrangement(blank, mapping, choices)
            mapping = replace(mapping, doubts=tuple(told.misfits(mapping)))
    return replace(mapping, holds_values=holds_values(mapping))


def _body(table: SheetTable, extras: Mapping[int, Extra], fact_rows: Collection[int] = ()) -> SheetTable:
    """Return the table without the rows that are left out, and without those that describe attributes."""
    numbers = {number for number, extra in extras.items() if not extra.is_kept_by_user}.union(fact_rows)
    return replace(table, rows=[entry for entry in table.rows if entry[0] not in numbers])


def _corrected(proposed: Extras, choices: Choices) -> Extras:
    """Return the extras as the user has corrected them. A name that the study already has is never one."""
    if choices.roles:
        return {}
    return {
        position: extra._replace(is_kept_by_user=choices.keeps(extra.name))
        for position, extra in proposed.items()
        if not choices.knows(extra.name)
    }


def _turned(mapping: TableMapping) -> TableMapping:
    """Return a mapping of the same cells with rows and columns swapped, for a guesser that looks at them that way."""
    names, table = mapping.innermost, mapping.table
    turned = table.transposed(names, mapping.columns)
    columns = tuple(number for number in turned.header if number != table.number)
    roles = {mapping.headings or Role.ATTRIBUTE: table.number}
    return TableMapping(turned, mapping.ranges, roles, columns, mapping.name_columns[names], mapping.holds_values)


def _with_fact_rows(mapping: TableMapping, choices: Choices) -> TableMapping:
    """Propose which rows describe the attributes in the headings, such as `Direction,min,max`, for each expert."""
    table, names, fact_rows, doubts = mapping.table, mapping.innermost, {}, list(mapping.doubts)
    ignored = {n: Extra(as_text(row[names]), "") for n, row in table.rows if choices.ignores(as_text(row.get(names)))}
    for part in (_body(part, ignored) for part in table.split_by(mapping.column_of(Role.EXPERT)).values()):
        special = special_rows(part, names, mapping.columns)
        if not (special or mapping.holds_values or choices.is_arranged):
            special = unlabelled_order(part, mapping.numeric)
        for role, (number, row) in special.items():
            label = as_text(row.get(names)) or table.row_label(number)
            is_guess = labelled_role(label) is None and all(is_numeric(row.get(c, 1)) for c in mapping.columns)
            if choices.knows(label) or (is_guess and choices.keeps(label)):
                continue
            fact_rows[number] = role
            if is_guess:
                doubts.append(f"The {table.kinds[1]} {in_full(label)} was read as {role.value.lower()}.")
    if mapping.holds_values and Role.GROUP not in fact_rows.values() and (over := groups_row(table)):
        table, fact_rows = replace(table, rows=[over, *table.rows]), fact_rows | {over[0]: Role.GROUP}
    extra_rows = {} if Role.EXPERT in mapping else ignored
    return replace(mapping, table=table, fact_rows=fact_rows, extra_rows=extra_rows, doubts=tuple(doubts))


def _matrix(mapping: TableMapping, choices: Choices) -> TableMapping:
    """Propose the rest for values with a row for each alternative: the facts, the extras, and which are in words."""
    mapping = _with_fact_rows(mapping, choices)
    rows = _corrected(matrix.extra_alternatives(mapping, is_pasted=choices.is_pasted), choices) | {**mapping.extra_rows}
    body = _body(mapping.table, rows, mapping.fact_rows)
    columns = _corrected(matrix.extra_attributes(mapping, body, is_pasted=choices.is_pasted), choices)
    unnumbered = [as_text(row[min(row)]) for _, row in body.rows]
    doubts = [
        f"{in_full(name)} was read as an alternative. If it only gives limits, leave it out (--ignore {in_full(name)})."
        for name in unnumbered
        if heading(name) in extras.EXTREMES and not (choices.keeps(name) or choices.knows(name))
    ]
    graded = frozenset(filter(body.holds_text, mapping.columns))
    return replace(mapping, extra_rows=rows, extra_columns=columns, graded=graded, doubts=(*mapping.doubts, *doubts))


def _matrix_on_its_side(mapping: TableMapping, choices: Choices) -> TableMapping:
    """Propose the same for values with a row for each attribute, by looking at the table turned round."""
    table, names = mapping.table, mapping.innermost
    numbering = {
        c: Extra(table.label(c), "it numbers the rows")
        for c in mapping.columns
        if c < names and numbers_the_rows(table, c)
    }
    others = sorted({*mapping.columns, *mapping.roles.values()} - {names})
    mapping = replace(mapping, roles={Role.ATTRIBUTE: names}, columns=tuple(others))
    turned = _matrix(replace(_turned(mapping), nearby_facts=mapping.nearby_facts), choices)
    mapping = mapping.with_roles({role: column for column, role in turned.fact_rows.items()})
    nameless = {n: row for n, row in table.rows if names not in row and not any(map(is_numeric, row.values()))}
    rows = {number: Extra(table.row_label(number), "it holds no numbers") for number in nameless}
    return replace(
        mapping,
        extra_rows=rows | {**turned.extra_columns},
        extra_columns=_corrected(numbering, choices) | {**turned.extra_rows},
        graded=turned.graded,
        doubts=(*mapping.doubts, *turned.doubts),
    )


def _lists_down(mapping: TableMapping, choices: Choices) -> TableMapping:
    """Propose the rest for lists that run down, under attributes: the rows of facts, and each expert's extras."""
    mapping, by_shape = _with_fact_rows(mapping, choices), not choices.is_arranged
    body, rows = _body(mapping.table, {}, mapping.fact_rows), {**mapping.extra_rows}
    columns = {c: Extra(body.label(c), "it holds text") for c in mapping.columns if body.holds_text(c)}
    numeric = replace(mapping, table=body, columns=tuple(c for c in mapping.columns if c not in columns))
    sample = replace(numeric, table=replace(body, rows=body.rows[:_SAMPLE]))
    columns |= extras.extra_rows(_turned(sample), by_shape=by_shape)
    named = {number for number, row in body.rows if mapping.innermost in row and len(row) > 1}
    for part in mapping.table.split_by(mapping.column_of(Role.EXPERT)).values():
        turned = _turned(replace(numeric, table=_body(part, {}, mapping.fact_rows)))
        rows |= _corrected(extras.extra_alternatives(turned, by_shape=by_shape), choices)
    rows |= {n: extra for n, extra in extras.extra_rows(numeric, by_shape=False).items() if n not in named}
    return replace(mapping, extra_rows=rows, extra_columns=_corrected(columns, choices))


def _lists_across(mapping: TableMapping, choices: Choices) -> TableMapping:
    """Propose the extras of any other table: one with alternatives or experts in its headings, or a long table."""
    rows = _corrected(extras.extra_rows(mapping, by_shape=not choices.is_arranged), choices)
    body, columns = replace(mapping, table=_body(mapping.table, rows)), Extras()
    if mapping.headings is Role.ALTERNATIVE:
        columns = extras.extra_alternatives(body, by_shape=not choices.is_arranged)
    elif mapping.headings is Role.EXPERT:
        columns = extras.extra_experts(body)
    return replace(mapping, extra_rows=rows, extra_columns=_corrected(columns, choices))


def _with_last_line_checked(mapping: TableMapping, choices: Choices) -> TableMapping:
    """Check the last alternative, which may be the mean of the others under any name, as in `AVx,7,8,6`.

    It is left out if it is a formula over the others too. Otherwise it stays, since it may be real, and is in doubt.
    """
    runs_down = Role.ALTERNATIVE in mapping
    owners = mapping.column_of(Role.EXPERT, Role.ATTRIBUTE) if runs_down else None
    *_, last_list = mapping.table.split_by(owners).values()
    body, names = _body(last_list, mapping.extra_rows, mapping.fact_rows), mapping.innermost
    columns = [c for c in mapping.columns if c not in mapping.extra_columns or mapping.extra_columns[c].is_kept_by_user]
    if not runs_down:
        body, names = replace(body, rows=body.rows[:_SAMPLE]).transposed(mapping.innermost, columns), body.number
        columns = [number for number in body.columns if number != names]
    if len(body.rows) < 3 or len(columns) < 2 or (mapping.is_rank_table and Role.BETTER in mapping):
        return mapping
    (number, row), above = body.rows[-1], replace(body, rows=body.rows[:-1])
    name, kind = as_text(row.get(names)), body.kinds[1]
    is_formula = (kind, number) in body.sheet.formulas
    is_summary = sums_up(map(row.get, columns), above.down(columns)) and share_of_rankings(body.down(columns)) < 1
    if is_formula and is_summary:
        extra = _corrected({number: Extra(name, "it is a formula that sums up the others")}, choices)
        if runs_down:
            return replace(mapping, extra_rows={**mapping.extra_rows, **extra})
        return replace(mapping, extra_columns={**mapping.extra_columns, **extra})
    if not (is_formula or is_summary) or choices.keeps(name) or choices.ignores(name) or choices.knows(name):
        return mapping
    what = "is a formula over the others" if is_formula else "equals the mean or the sum of the others"
    doubt = (
        f"The last {kind}, {in_full(name)}, {what}. If it is no alternative, leave it out (--ignore {in_full(name)})."
    )
    return replace(mapping, doubts=(*mapping.doubts, doubt))


def _guessed_numbers(mapping: TableMapping, choices: Choices) -> tuple[str, ...]:
    """Return a doubt on the columns of ranks whose headings do not say what they are, if there are any."""
    labels = {role: mapping.table.label(column) for role, column in mapping.roles.items()}
    guessed = [role for role in labels if role in mapping.guessed and role not in mapping.arrangement.rows]
    is_unknown = (
        Role.RANK in labels and heading(labels[Role.RANK]) not in MEASURES and not stated_role(labels[Role.RANK])
    )
    guessed += [Role.RANK] if is_unknown and choices.scores is None and not choices.roles else []
    read = "; ".join(f"{quoted(labels[role])} as {role.value.lower()}" for role in guessed)
    return (f"Some headings were not known, so these were read from their cells: {read}.",) if read else ()


def complete(mapping: TableMapping, choices: Choices, *, is_one_of_several: bool = False) -> TableMapping:
    """Return the full mapping of a sketch: over all the table's rows, with its extras, its doubts and its rivals."""
    mapping = mapping.as_one_list()
    if mapping.headings:
        check_width(f"{mapping.headings.word}s", len(mapping.columns))
    counted = {column: f"{role.word}s" for column, role in mapping.name_columns.items()}
    table = mapping.table.whole(counted, is_long=not mapping.headings)
    if not table.rows:
        raise StudyError(f"{table.sheet.place(table.number)} is the header, but there are no rows under it.")
    mapping = replace(mapping, table=table, doubts=(*mapping.doubts, *_guessed_numbers(mapping, choices)))
    is_under_attributes = mapping.headings is Role.ATTRIBUTE
    if mapping.holds_values:
        mapping = (_matrix if is_under_attributes else _matrix_on_its_side)(mapping, choices)
    else:
        mapping = (_lists_down if is_under_attributes else _lists_across)(mapping, choices)
    if mapping.holds_values != is_under_attributes:  # in these two, numbers have not slipped sideways out of a list
        headless = {c: Extra(table.label(c), "it has no heading") for c in table.columns if c not in table.header}
        mapping = replace(mapping, extra_columns={**mapping.extra_columns, **headless})
    mapping = _with_last_line_checked(mapping, choices)
    rivals = () if choices.roles else rivals_of(mapping, choices, is_one_of_several=is_one_of_several)
    return replace(mapping, rivals=rivals)
