"""The rows and columns that seem to be no part of some rankings or scores: notes, rounds, totals and averages.

The guessers here look at a table whose lists run across its rows. Each returns extras by their position.
"""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import combinations
from statistics import fmean

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.numbers import value_in
from opapr_core.formats.cells.typed_ranks import is_ranking, is_unknown, rank_in, ranks_in, share_of_rankings
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.mapping import EXTRAS, Extra, TableMapping
from opapr_core.formats.layouts.sheet_table import SheetTable, is_numeric
from opapr_core.formats.layouts.survey.timestamps import holds_timestamps
from opapr_core.formats.readers.sheets import Row, as_text, heading

Extras = dict[int, Extra]
Summary = Callable[[list[float]], float]
EXTREMES = frozenset({"min", "max"})
"""These are also the names of people and of plans."""
_SUMS_UP = "it only sums up the others"
_NO_RANKS = "its name is not that of something to rank"
_MOST_SUSPECTS = 6


def _word(cell: object) -> str:
    """Return a heading without what it says in brackets."""
    return heading(re.sub(r"\(.*\)", "", as_text(cell)[:100]))


def sums_up(line: Iterable[object], others: Iterable[Sequence[object]], *summaries: Summary) -> bool:
    """Return True if each cell of a line is the sum of the others in its place, or each is their mean, to rounding.

    For example, `4, 3` sums up `(1, 3), (2, 1)`. Other `summaries` can take the place of the sum and the mean.
    """
    numbers = [
        [rank_in(cell) or value_in(cell) for cell in (own, *rest)] for own, rest in zip(line, others, strict=True)
    ]
    pairs = [(own, values) for own, *rest in numbers if own and len(values := [v for v in rest if v is not None]) > 1]
    return bool(pairs) and any(
        all(
            math.isclose(own, summary(values), rel_tol=0.002, abs_tol=0.051 * min(abs(own), 1)) for own, values in pairs
        )
        for summary in summaries or (sum, fmean)
    )


def _column_sums_up(table: SheetTable, column: int, others: Sequence[int], *summaries: Summary) -> bool:
    return sums_up(table.down([column])[0], table.across(others), *summaries)


def _is_prose(table: SheetTable, column: int) -> bool:
    """Return True for text with no rank in it, such as "by phone". A stray "x" is more likely a slip."""
    cells = [cell for cell in table.values(column) if not is_unknown(cell)]
    is_text = all(isinstance(cell, str | bool) and not is_numeric(cell) for cell in cells)
    return (holds_timestamps(cells) and len(cells) > 1) or (is_text and any(len(as_text(cell)) > 1 for cell in cells))


def _needed(table: SheetTable, suspects: Sequence[int], core: Sequence[int]) -> Sequence[int]:
    """Guess which suspect columns the rankings need. Under `Chat,Time,Post`, the row `1,2,3` ranks Time too.

    They are the most that make every row a ranking without ties, or else the fewest that make it a ranking at all.
    """
    numeric = list(filter(table.holds_numbers, suspects))[:_MOST_SUSPECTS]
    fewest_first = [chosen for count in range(len(numeric) + 1) for chosen in combinations(numeric, count)]
    for strict, choices in ((True, reversed(fewest_first)), (False, fewest_first)):
        for chosen in choices if numeric else ():
            if len(core) + len(chosen) > 1 and share_of_rankings(table.across([*core, *chosen]), strict=strict) == 1:
                return chosen
    return ()


def _is_ranked_among(table: SheetTable, column: int, core: Sequence[int]) -> bool:
    """Return True if a column such as `Time` stands between alternatives, and its ranks fit theirs and vary."""
    ranks, is_between = ranks_in(table.values(column)), min(core, default=column) < column < max(core, default=column)
    return is_between and ranks != sorted(ranks) and share_of_rankings(table.across([*core, column])) == 1


def _by_heading(table: SheetTable, column: int, core: Sequence[int]) -> Extra:
    """Say why a column that the rankings do not need is an extra, when it is headed `Total` or `Round`."""
    label = table.label(column)
    if not table.holds_numbers(column):
        return Extra(label, "it holds text" if table.values(column) else "it is empty")
    if _word(label) in known.SUMMARIES and _column_sums_up(table, column, core):
        return Extra(label, _SUMS_UP)
    fits, without = share_of_rankings(table.across([*core, column])) == 1, table.across(core)
    is_one_each = len(set(table.values(column))) == 1 or share_of_rankings(without, strict=True) == 1
    return Extra(label, _NO_RANKS, share_of_rankings(without) == 1 and (is_one_each or not fits))


def _by_cells(table: SheetTable, columns: list[int]) -> Extras:
    """Guess extras under any heading: those at either end that spoil whole rankings, as the 6 in `2,1,3,6` does."""
    if share_of_rankings(table.across(columns), strict=True) > 0:
        return {}
    for left, right in ((0, 1), (1, 0), (0, 2), (1, 1), (2, 0), (0, 3)):
        core = columns[left : len(columns) - right]
        if len(core) < 2 or share_of_rankings(table.across(core)) < 1:
            continue
        is_strict = len(core) > 2 and len(table.rows) >= 4 and share_of_rankings(table.across(core), strict=True) == 1
        extras = {}
        for column in (column for column in columns if column not in core):
            with_it, ranks = table.across([*core, column]), ranks_in(table.values(column))
            counts_rounds = len(ranks) == len(table.rows) and len(set(ranks)) <= 2 and ranks == sorted(ranks)
            if (
                _column_sums_up(table, column, core)
                and table.rows[1:]
                and (is_strict or share_of_rankings(with_it) < 1)
            ):
                extras[column] = Extra(table.label(column), _SUMS_UP)
            elif is_strict and counts_rounds and not share_of_rankings(with_it, strict=True):
                why = "the rankings are whole without it, and it hardly varies"
                extras[column] = Extra(table.label(column), why, is_sure=False)
        if len(extras) == len(columns) - len(core):
            return extras
    return {}


def _is_named_like_an_extra(mapping: TableMapping, column: int) -> bool:
    """Return True for a column headed `Notes` or `Total`. One headed `Max` must hold the greatest of each row too."""
    table, word = mapping.table, _word(mapping.table.header[column])
    if word in EXTREMES and table.holds_numbers(column):
        return _column_sums_up(table, column, mapping.numeric, min, max)
    return word in EXTRAS or as_text(table.header[column]) == "#"


def extra_alternatives(mapping: TableMapping, *, by_shape: bool) -> Extras:
    """Guess which columns name no alternative, such as `Notes`. Only `by_shape` is one left out for its numbers."""
    ranked = [entry for entry in mapping.table.rows if mapping.column_of(Role.BETTER) not in entry[1]]
    table, extras = replace(mapping.table, rows=ranked or mapping.table.rows), Extras()
    first, last = min(mapping.roles.values()), max(mapping.roles.values())
    stand_after = any(column > last and not table.holds_text(column) for column in mapping.columns)
    suspects = [column for column in mapping.columns if _is_named_like_an_extra(mapping, column)]
    for column in mapping.columns:
        if _is_prose(table, column):
            extras[column] = Extra(table.label(column), "it holds text")
        elif column < last and (stand_after or column > first) and not table.is_transposed:
            extras[column] = Extra(table.label(column), "it stands apart from the rankings", column in suspects)
    suspects = [column for column in suspects if column not in extras]
    core = [column for column in mapping.columns if column not in extras and column not in suspects]
    core += [column for column in suspects if mapping.is_rank_table and _is_ranked_among(table, column, core)]
    core += _needed(table, [column for column in suspects if column not in core], core)
    is_template = not any(map(table.values, core))
    for column in suspects:
        if column not in core and (_word(table.header[column]) in known.REMARKS or not is_template):
            extras[column] = _by_heading(table, column, core)
    return extras | (
        _by_cells(table, [column for column in mapping.columns if column not in extras]) if by_shape else {}
    )


def extra_experts(mapping: TableMapping) -> Extras:
    """Guess which columns are no expert's, such as `Mean` in `Risk,Ann,Bo,Mean`."""
    table = mapping.table
    columns = [c for c in mapping.columns if not table.holds_numbers(c) or _is_named_like_an_extra(mapping, c)]
    return {column: Extra(table.label(column), "it holds no expert's ranks") for column in columns}


def _is_footnote(row: Row, names: int) -> bool:
    """Return True for one piece of text, such as `Source: our own notes`."""
    texts = set(map(as_text, row.values()))
    return len(texts) == 1 and not is_numeric(text := texts.pop()) and (names not in row or ":" in text or len(row) > 1)


def _summary(above: SheetTable, row: Row, columns: Sequence[int], name: str, *, is_last: bool) -> Extra | None:
    """Guess whether a row sums up those above it, as `Average,1.5,2,2.5` does. One that is a ranking rarely does."""
    cells, down = [row.get(column) for column in columns], above.down(columns)
    ranks, is_named_so = ranks_in(cells), _word(name) in known.SUMMARIES
    could_rank = is_ranking(ranks, len(columns))
    if _word(name) in EXTREMES:
        return Extra(name, _SUMS_UP) if not could_rank and sums_up(cells, down, min, max) else None
    if sums_up(cells, down) and (is_named_so and is_last if could_rank else is_named_so or len(ranks) > 1):
        return Extra(name, _SUMS_UP, is_named_so)
    if is_named_so and not could_rank:
        return Extra(name, _NO_RANKS, share_of_rankings(above.across(columns)) > 0.5)
    return None


def extra_rows(mapping: TableMapping, *, by_shape: bool) -> Extras:
    """Guess which rows are totals, averages and footnotes. Only `by_shape` is one left out for its numbers alone."""
    table, names, extras = mapping.table, mapping.innermost, Extras()
    columns, name_columns = [c for c in mapping.columns if not table.holds_text(c)], mapping.name_columns
    last = next((n for n in reversed(range(len(table.rows))) if not _is_footnote(table.rows[n][1], names)), -1)
    for position, (number, row) in enumerate(table.rows):
        words = [as_text(row[c]) for c in name_columns if c in row and _word(row[c]) in known.SUMMARIES]
        name = words[0] if words else as_text(row.get(names)) or f"Row {number}"
        if position > last:
            extras[number] = Extra(table.row_label(number), "it is a remark under the table")
        elif words and names not in row and mapping.column_of(Role.BETTER) not in row:
            extras[number] = Extra(name, _NO_RANKS)
        elif (words or (by_shape and position == last > 1)) and mapping.column_of(Role.BETTER) not in row:
            above = replace(table, rows=table.rows[:position])
            if extra := _summary(above, row, columns, name, is_last=position == last):
                extras[number] = extra
    return extras
