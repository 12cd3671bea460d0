"""What seems to be no attribute or no alternative in a table of values: results, totals and ideal points.

The guessers here look at a table with a row for each alternative. Each returns extras by their position.
"""

import math
from dataclasses import replace
from statistics import fmean

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.numbers import value_in
from opapr_core.formats.cells.typed_ranks import is_ranking, keeps_the_order, ranks_in
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.attribute_facts import DECISIVE, key_of
from opapr_core.formats.layouts.guessers.columns import numbers_the_rows
from opapr_core.formats.layouts.guessers.extras import EXTREMES, Extras, sums_up
from opapr_core.formats.layouts.mapping import Extra, TableMapping
from opapr_core.formats.layouts.sheet_table import SheetTable, is_numeric
from opapr_core.formats.readers.sheets import NumberedRow, as_text, heading

_NOT_ALTERNATIVES = known.SUMMARIES | known.REMARKS | known.words("best worst ideal anti-ideal range")
_NOT_ATTRIBUTES = known.SUMMARIES | known.words("id no nr # row index rank ranking position place round")
_SUMMARIES = sum, fmean, lambda values: math.hypot(*values), lambda values: math.hypot(*values) ** 2


def _is_worked_out(above: SheetTable, cells: list[object], columns: tuple[int, ...]) -> bool:
    """Return True if each number is the sum, the mean or the norm of its column, or each is its least or greatest."""
    down = above.down(columns)
    pairs = [(cell, others) for cell, others in zip(cells, down, strict=True) if is_numeric(cell)]
    is_extreme = all(sums_up([cell], [others], min, max) or value_in(cell) == 0 for cell, others in pairs)
    return len(pairs) > 1 and (is_extreme or sums_up(cells, down, *_SUMMARIES))


def extra_alternatives(mapping: TableMapping, *, is_pasted: bool) -> Extras:
    """Guess which rows are no alternatives, such as `Total` or `Ideal`. A plan may be called Max, though."""
    table, names, columns, extras = mapping.table, mapping.innermost, mapping.columns, Extras()
    rows = [entry for entry in table.rows if entry[0] not in mapping.fact_rows]
    filled = {number for number, _ in table.rows} | table.sheet.hidden_rows
    has_both_extremes = {heading(row.get(names)) for _, row in rows} >= EXTREMES
    has_weights = Role.ATTRIBUTE_WEIGHT in mapping.fact_rows.values()
    kept: list[NumberedRow] = []
    is_apart = False
    for number, row in rows:
        label, cells = as_text(row.get(names)), [row.get(column) for column in columns]
        name, word, above = label or table.row_label(number), heading(label), replace(table, rows=kept)
        is_apart |= len(kept) > 2 and number - 1 not in filled and kept[-1][0] - 1 in filled
        is_suspect = word in EXTREMES or (len(kept) > 2 and (is_apart or known.has_word(label, known.SUMMARIES)))
        is_named_so = word in _NOT_ALTERNATIVES or (
            has_weights and known.has_word(label, known.WEIGHTS - {"w", "share"})
        )
        if not any(map(is_numeric, cells)) and not (is_pasted and label):
            extras[number] = Extra(name, "it holds no numbers")
        elif is_named_so and (word not in EXTREMES or has_both_extremes or len(set(cells)) == 1):
            extras[number] = Extra(
                name, "its name is not that of an alternative", word != "total" or row is rows[-1][1]
            )
        elif is_suspect and _is_worked_out(above, cells, columns):
            extras[number] = Extra(name, "it is worked out from the others")
        else:
            kept.append((number, row))
    return extras


def _is_ranked_by(body: SheetTable, scores: int, ranks: int) -> bool:
    """Return True if one column is headed `Rank`, and is the ranking that another gives."""
    pairs = [(value_in(score), value_in(rank)) for score, rank in body.across([scores, ranks])]
    given = [(score, rank) for score, rank in pairs if score is not None and rank is not None]
    is_ranking_column = heading(body.label(ranks)) in known.RANKS and is_ranking(
        ranks_in(body.values(ranks)), len(pairs)
    )
    return is_ranking_column and len(given) > 1 and keeps_the_order(given)


def _result(mapping: TableMapping, column: int, *, others_are_described: bool) -> Extra | None:
    """Guess whether a column of numbers with no direction or weight is a result, as `TOPSIS score` and `Rank` are."""
    body, later = mapping.table, [other for other in mapping.columns if other > column]
    label, values = body.label(column), body.values(column)
    is_a_ranking = heading(label) in known.RANKS and is_ranking(ranks_in(values), len(body.rows))
    is_a_score, is_ranked = known.has_word(label, known.SCORES), bool(later) and _is_ranked_by(body, column, later[0])
    if heading(label) in _NOT_ATTRIBUTES or (is_a_ranking and not later):
        return Extra(label, "its name is not that of an attribute")
    if column < mapping.innermost and numbers_the_rows(body, column):
        return Extra(label, "it numbers the rows")
    if known.names_a_result(label) or (is_a_score and others_are_described and (is_ranked or not later)):
        return Extra(label, "it seems to be a result, worked out from the others")
    if is_ranked and (is_a_score or all(0 <= (value_in(cell) or 0) <= 1 for cell in values)):
        return Extra(label, "it seems to be the result that the ranks beside it follow", is_sure=False)
    return None


def extra_attributes(mapping: TableMapping, body: SheetTable, *, is_pasted: bool) -> Extras:
    """Guess which columns are no attributes, such as `Colour` or `Total`. `body` has the alternatives' rows alone."""
    facts = {column: _decisive_facts(mapping, column) for column in mapping.columns}
    described = {
        column
        for column, cells in facts.items()
        if any(not body.holds_text(column) or is_numeric(c) or known.stated_direction_in(c) for c in cells.values())
    }
    extras = Extras()
    for column in mapping.columns:
        label, cells = body.label(column), body.values(column)
        is_described = column in described and (heading(label) not in _NOT_ATTRIBUTES or Role.BETTER in facts[column])
        if body.holds_numbers(column):
            extra = _result(replace(mapping, table=body), column, others_are_described=bool(described))
            extras |= {column: extra} if extra and not is_described else {}
        elif not is_pasted and not (cells and (is_described or known.are_grades(cells))):
            extras[column] = Extra(label, "it holds text" if cells else "it is empty", not is_described)
    return extras


def _decisive_facts(mapping: TableMapping, column: int) -> dict[Role, object]:
    """Return the direction and the importance that a column's attribute is given."""
    key, rows = key_of(mapping.table.label(column)), dict(mapping.table.rows)
    nearby = {
        role: cells[key].value for role, cells in mapping.nearby_facts.items() if key in cells and role in DECISIVE
    }
    return nearby | {
        role: rows[n][column] for n, role in mapping.fact_rows.items() if role in DECISIVE and column in rows[n]
    }
