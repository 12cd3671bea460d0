"""Columns and rows that are not part of the rankings: notes, rounds, totals and averages."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from statistics import fmean

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.typed_ranks import is_ranking, is_unknown, rank_in, ranks_in, share_of_rankings
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.column_roles import Roles
from opapr_core.formats.layouts.reading import Reading
from opapr_core.formats.layouts.sheet_table import Cell, SheetTable, is_numeric
from opapr_core.formats.layouts.survey.timestamps import holds_timestamps
from opapr_core.formats.readers.sheets import Row, as_text, column_letters, heading
from opapr_core.study.validation.schema import quoted

_Verdict = tuple[str, bool]
"""Why a column is an extra, and whether that is sure."""
_SUMS_UP = "it only sums up the others"
_NO_RANKS = "its heading is not that of something to rank"
_ROUNDING = 0.051
_MOST_SUSPECTS = 6
_EXTREMES = {"min", "max"}
"""Also people's names."""


def _word(cell: object) -> str:
    """A heading without what it says in brackets."""
    return heading(re.sub(r"\(.*\)", "", as_text(cell)[:100]))


def _sums_up(pairs: Sequence[tuple[object, Sequence[object]]]) -> bool:
    """Whether each first cell is the sum of the others, or each is their mean."""
    found = [(own, ranks) for cell, others in pairs if (own := rank_in(cell)) and len(ranks := ranks_in(others)) > 1]
    summaries = (sum, fmean)
    return bool(found) and any(
        all(abs(own - of(ranks)) <= _ROUNDING * min(abs(own), 1) for own, ranks in found) for of in summaries
    )


def _column_sums_up(table: SheetTable, column: int, core: Sequence[int]) -> bool:
    return _sums_up([(row.get(column), [row.get(other) for other in core]) for _, row in table.rows])


def _is_prose(table: SheetTable, column: int) -> bool:
    """Text with no rank in it. A stray "x" is more likely a slip, and gets an error that names its cell."""
    cells = [cell for cell in table.values(column) if not is_unknown(cell)]
    if holds_timestamps(cells) and len(cells) > 1:
        return True
    is_text = all(isinstance(cell, str | bool) and not is_numeric(cell) for cell in cells)
    return bool(cells) and is_text and any(len(as_text(cell)) > 1 for cell in cells)


def _needed(table: SheetTable, suspects: Sequence[int], core: Sequence[int]) -> Sequence[int]:
    """The suspects that the rankings need: "Max" and "Time" may be ranked like anything else.

    They are the most that make every row a ranking without ties, or else the fewest that make it a ranking at all.
    """
    numeric = [c for c in suspects if table.values(c) and not table.holds_text(c)][:_MOST_SUSPECTS]
    fewest_first = [chosen for count in range(len(numeric) + 1) for chosen in combinations(numeric, count)]
    for strict, choices in ((True, reversed(fewest_first)), (False, fewest_first)):
        for chosen in choices:
            if len(core) + len(chosen) > 1 and share_of_rankings(table.across([*core, *chosen]), strict=strict) == 1:
                return chosen
    return ()


def _by_heading(table: SheetTable, column: int, core: Sequence[int]) -> _Verdict:
    """For a column called "Total" or "Round", which the rankings do not need."""
    if not table.values(column):
        return "it is empty", True
    if table.holds_text(column):
        return "it holds text", True
    if _word(table.header[column]) in known.SUMMARIES and _column_sums_up(table, column, core):
        return _SUMS_UP, True
    with_it, without = table.across([*core, column]), table.across(core)
    fits, is_whole_without = share_of_rankings(with_it) == 1, share_of_rankings(without) == 1
    is_one_each = len(set(table.values(column))) == 1 or share_of_rankings(without, strict=True) == 1
    return _NO_RANKS, is_whole_without and (is_one_each or not fits)


def _counts_rounds(table: SheetTable, column: int) -> bool:
    """Whether a column has one number throughout, or a first and then a second."""
    ranks = ranks_in(table.values(column))
    return len(ranks) == len(table.rows) and len(set(ranks)) <= 2 and ranks == sorted(ranks)


def _by_cells(table: SheetTable, columns: list[int]) -> dict[int, _Verdict]:
    """Under any heading: columns at either end that spoil rankings which are whole without them."""
    if share_of_rankings(table.across(columns), strict=True) > 0:
        return {}
    ends = [(0, 1), (1, 0), (0, 2), (1, 1), (2, 0), (0, 3)]
    for core in (columns[left : len(columns) - right] for left, right in ends):
        if len(core) < 2 or share_of_rankings(table.across(core)) < 1:
            continue
        is_strict = len(core) > 2 and len(table.rows) >= 4 and share_of_rankings(table.across(core), strict=True) == 1
        found: dict[int, _Verdict] = {}
        for column in (column for column in columns if column not in core):
            fits = share_of_rankings(table.across([*core, column])) == 1
            is_steady = _counts_rounds(table, column)
            if _column_sums_up(table, column, core) and len(table.rows) > 1 and (is_strict or not fits):
                found[column] = _SUMS_UP, True
            elif is_strict and is_steady and not share_of_rankings(table.across([*core, column]), strict=True):
                found[column] = "the rankings are whole without it, and it hardly varies", False
        if len(found) == len(columns) - len(core):
            return found
    return {}


def _verdicts(roles: Roles, table: SheetTable) -> dict[int, _Verdict]:
    words = known.REMARKS | known.BOOKKEEPING | known.SUMMARIES
    found: dict[int, _Verdict] = {}
    first, last = min(roles.of.values()), max(roles.of.values())
    stand_after = any(column > last and not table.holds_text(column) for column in roles.items)
    for column in roles.items:
        is_a_word = _word(table.header[column]) in words or as_text(table.header[column]) == "#"
        if _is_prose(table, column):
            found[column] = "it holds text", True
        elif roles.are_together and column < last and (stand_after or column > first):
            found[column] = "it stands apart from the rankings", is_a_word
    suspects = [c for c in roles.items if c not in found and _word(table.header[c]) in words]
    core = [column for column in roles.items if column not in found and column not in suspects]
    needed = _needed(table, suspects, core)
    is_template = not any(map(table.values, [*core, *needed]))
    for column in (column for column in suspects if column not in needed):
        if _word(table.header[column]) in known.REMARKS or not is_template:
            found[column] = _by_heading(table, column, [*core, *needed])
    return found | _by_cells(table, [column for column in roles.items if column not in found])


def named_columns(reading: Reading, table: SheetTable, columns: Sequence[int], kind: str) -> dict[int, str]:
    """The names in the header over these columns. `kind` is "alternatives", "attributes" or "experts"."""
    found: dict[int, str] = {}
    seen: dict[str, int] = {}
    for column in columns:
        cell = Cell(table.header[column], table, table.number, column)
        found[column] = name = reading.name(kind, cell)
        if (twin := seen.setdefault(name, column)) != column:
            where = f"row {twin}" if table.is_transposed else f"column {column_letters(twin)}"
            reading.problems.add(f"{cell.place()}: {quoted(name)} already heads {where}.", "twin", cell.address())
    return found


def pass_over_headless(reading: Reading, table: SheetTable) -> None:
    """A column with no heading may hold remarks or number the rows. Other numbers there have slipped sideways."""
    for column in (column for column in table.columns if column not in table.header):
        ranks = ranks_in(table.values(column))
        counts_rows = column < min(table.header) and ranks == sorted(set(ranks))
        if not ranks or counts_rows or reading.ignores(table.label(column)):
            reading.passes_over([table.label(column)], table.kinds[0])
            continue
        for number, row in ((number, row) for number, row in table.rows if column in row):
            cell = Cell(row[column], table, number, column)
            message = f"{cell.place()} holds {quoted(as_text(cell.value))}, but its {table.kinds[0]} has no header."
            reading.problems.add(message, "no header", cell.address())


def ranked_columns(reading: Reading, roles: Roles, table: SheetTable) -> dict[int, str]:
    """The columns that name what is ranked across each row."""
    pass_over_headless(reading, table)
    verdicts = {} if roles.is_told else _verdicts(roles, table)
    used = []
    for column in roles.items:
        why, is_sure = verdicts.get(column, ("", True))
        if reading.uses(table.label(column), table.kinds[0], why, is_sure=is_sure):
            used.append(column)
    return named_columns(reading, table, used, "alternatives")


def _is_footnote(row: Row, names: int) -> bool:
    """One piece of text, such as a source under the table."""
    texts = set(map(as_text, row.values()))
    return len(texts) == 1 and not is_numeric(text := texts.pop()) and (names not in row or ":" in text or len(row) > 1)


def _is_the_extreme(table: SheetTable, row: Row, items: Sequence[int]) -> bool:
    """Whether the row holds the least of each column, or the greatest."""
    pairs = [(rank_in(row.get(column)), ranks) for column in items if (ranks := ranks_in(table.values(column)))]
    return len(table.rows) > 1 and any(all(own == of(ranks) for own, ranks in pairs) for of in (min, max))


def _row_verdict(table: SheetTable, position: int, labels: Sequence[object], items: Sequence[int]) -> _Verdict | None:
    row, words = table.rows[position][1], {_word(label) for label in labels} & known.SUMMARIES
    if not words and position < max(len(table.rows) - 1, 2):
        return None
    ranks = ranks_in(row.get(column) for column in items)
    above = replace(table, rows=table.rows[:position])
    if words and words <= _EXTREMES:
        return (_SUMS_UP, True) if _is_the_extreme(above, row, items) and not is_ranking(ranks, len(items)) else None
    sums_up = _sums_up(list(zip(map(row.get, items), above.down(items), strict=True)))
    if is_ranking(ranks, len(items)):
        return (_SUMS_UP, True) if words and sums_up and position == len(table.rows) - 1 else None
    if sums_up and (words or len(ranks) > 1):
        return _SUMS_UP, bool(words)
    return (_NO_RANKS, share_of_rankings(above.across(items)) > 0.5) if words else None


def without_extra_rows(reading: Reading, roles: Roles, names: int) -> SheetTable:
    """The table without totals, averages and footnotes. `names` is the column that tells its rows apart."""
    table, kept = roles.table, []
    items = [column for column in roles.items if not table.holds_text(column)]
    last = max((n for n, (_, row) in enumerate(table.rows) if not _is_footnote(row, names)), default=-1)
    body = replace(table, rows=table.rows[: last + 1])
    for position, (number, row) in enumerate(table.rows):
        labels = [row[column] for column in roles.counted if column in row]
        words = [as_text(label) for label in labels if _word(label) in known.SUMMARIES]
        if position > last:
            verdict: _Verdict | None = "it is a remark under the table", True
        elif roles.of.get(Role.BETTER) in row:  # only an attribute has a direction
            verdict = None
        elif words and names not in row:
            verdict = _NO_RANKS, True
        else:
            verdict = _row_verdict(body, position, labels, items)
        name = (words or [as_text(row.get(names))])[0] if position <= last else ""
        if verdict is None or reading.uses(name or f"Row {number}", table.kinds[1], verdict[0], is_sure=verdict[1]):
            kept.append((number, row))
    return replace(table, rows=kept)
