"""Tables that are not data: the working that follows a table, pairwise comparisons and Pugh matrices."""

from collections.abc import Iterable

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.numbers import read_numbers
from opapr_core.formats.cells.typed_ranks import keeps_the_order, share_of_rankings
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.headers import caption_of, describes_attributes
from opapr_core.formats.layouts.mapping import TableMapping
from opapr_core.formats.layouts.sheet_table import is_numeric
from opapr_core.formats.readers.sheets import as_text, heading

_PAIRWISE = (
    "is a pairwise comparison matrix, as in AHP: the same names run down and across. Such a table cannot be read. "
    "Rank those names instead, with 1 for the first."
)
_PUGH = (
    "is a Pugh matrix, which compares by +, S and -. Write 1, 0 and -1 in their place, and read them as scores, for "
    "which higher is better."
)
_SIGNS = {"+", "++", "-", "--", "−", "–", "s", "=", "0"}
_RESULTS = known.SUMMARIES | known.RANKS | known.SCORES | known.WEIGHTS


def _words(cells: Iterable[object]) -> set[str]:
    return {heading(cell) for cell in cells} - {""}


def _row_names(mapping: TableMapping) -> set[str]:
    columns = list(mapping.name_columns) or [min(mapping.table.header)]
    rows = (row for _, row in mapping.table.rows if not describes_attributes(row))
    return _words(row.get(column) for row in rows for column in columns)


def _column_names(mapping: TableMapping) -> set[str]:
    return _words(mapping.table.header[column] for column in mapping.columns)


def why_unreadable(mapping: TableMapping) -> str:
    """Return the end of a sentence on a pairwise matrix or a Pugh matrix, and "" for any other table."""
    down, across = _row_names(mapping), _column_names(mapping)
    both = {name for name in down & across if not is_numeric(name)}
    are_experts = Role.EXPERT in mapping and Role.EXPERT not in mapping.guessed  # who may rank one another
    if len(both) > max(1, len(down) / 2) and not are_experts:
        return _PAIRWISE
    columns = [[as_text(cell).lower() for cell in mapping.table.values(column)] for column in mapping.table.columns[1:]]
    signed = [cells for cells in columns if 2 * sum(cell in _SIGNS for cell in cells) > len(cells)]
    return _PUGH if 2 * len(signed) > len(columns) and sum("+" in cells for cells in signed) else ""


def _values(mapping: TableMapping) -> dict[str, dict[str, float]]:
    """Return the numbers by column and then by row, each under its name."""
    table, names = mapping.table, max(mapping.name_columns, default=min(mapping.table.header))
    rows = [row for _, row in table.rows if not describes_attributes(row)]
    found: dict[str, dict[str, float]] = {}
    for column in sorted({*table.header} - {*mapping.name_columns, names}):
        values = read_numbers([row.get(column) for row in rows], ".").values
        own = {heading(row.get(names)): value for row, value in zip(rows, values, strict=True) if value is not None}
        found |= {heading(table.header[column]): own} if own else {}
    return found


def _are_fractions(values: dict[str, dict[str, float]]) -> bool:
    numbers = [number for own in values.values() for number in own.values()]
    return all(abs(number) <= 1 for number in numbers) and any(number % 1 for number in numbers)


def is_derived_table(later: TableMapping, first: TableMapping) -> bool:
    """Return True if a table was worked out from an earlier one: it has that one's names, with derived numbers."""
    theirs = _row_names(first) | _column_names(first)
    if not any(2 * len(own & theirs) > len(own) for own in (_row_names(later), _column_names(later))):
        return False
    values, given = _values(later), _values(first)
    if known.names_working(caption_of(later.table)) or known.names_working(as_text(later.table.sheet.name)):
        return True
    is_about_them = bool(_row_names(later) & theirs) or len(later.table.rows) < 3
    if is_about_them and _are_fractions(values) and not _are_fractions(given):
        return True
    shared = values.keys() & given.keys()
    if not shared:
        names = [later.table.label(column) for column in later.table.header]
        return Role.EXPERT not in later and any(
            heading(name) in _RESULTS or known.names_a_result(name) for name in names
        )
    are_ranks = share_of_rankings(first.table.down(first.numeric)) > 0.8 or len(first.roles) > 1
    if not _row_names(later) <= theirs or (are_ranks and not _are_fractions(values)):
        return False
    pairs = {
        name: [(values[name][row], given[name][row]) for row in values[name].keys() & given[name]] for name in shared
    }
    is_rescaled = all(values[name] != given[name] and keeps_the_order(pairs[name]) for name in shared)
    return is_rescaled and (_are_fractions(values) or share_of_rankings(list(v.values()) for v in values.values()) == 1)
