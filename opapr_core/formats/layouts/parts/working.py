"""Tables that are not data: the working that follows a table, and matrices of pairwise comparisons."""

from collections.abc import Iterable
from itertools import combinations

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.numbers import read_numbers
from opapr_core.formats.cells.typed_ranks import share_of_rankings
from opapr_core.formats.choices import Role
from opapr_core.formats.layouts.column_roles import Roles
from opapr_core.formats.layouts.headers import caption_of, describes_attributes
from opapr_core.formats.layouts.sheet_table import is_numeric
from opapr_core.formats.readers.sheets import as_text, heading

PAIRWISE = (
    "is a pairwise comparison matrix, as in AHP: the same names run down and across. Such a table cannot be read. "
    "Rank those names instead, with 1 for the first."
)
_RESULTS = known.SUMMARIES | known.RANKS | known.SCORES | known.WEIGHTS


def _words(cells: Iterable[object]) -> set[str]:
    return {heading(cell) for cell in cells} - {""}


def _row_names(roles: Roles) -> set[str]:
    columns = list(roles.counted) or [min(roles.table.header)]
    rows = (row for _, row in roles.table.rows if not describes_attributes(row))
    return _words(row.get(column) for row in rows for column in columns)


def _column_names(roles: Roles) -> set[str]:
    return _words(roles.table.header[column] for column in roles.items)


def is_pairwise(roles: Roles) -> bool:
    """Whether the same names run down and across. Experts may rank one another, though."""
    down, across = _row_names(roles), _column_names(roles)
    both = {name for name in down & across if not is_numeric(name)}
    are_experts = Role.EXPERT in roles and Role.EXPERT not in roles.guessed
    return len(both) > max(1, len(down) / 2) and not are_experts


def _values(roles: Roles) -> dict[str, dict[str, float]]:
    """The numbers by column and then by row, each under its name."""
    table, names = roles.table, max(roles.counted, default=min(roles.table.header))
    rows = [row for _, row in table.rows if not describes_attributes(row)]
    found: dict[str, dict[str, float]] = {}
    for column in sorted({*table.header} - {*roles.counted, names}):
        values = read_numbers([row.get(column) for row in rows], ".").values
        own = {heading(row.get(names)): value for row, value in zip(rows, values, strict=True) if value is not None}
        found |= {heading(table.header[column]): own} if own else {}
    return found


def _are_fractions(values: dict[str, dict[str, float]]) -> bool:
    numbers = [number for own in values.values() for number in own.values()]
    return all(abs(number) <= 1 for number in numbers) and any(number % 1 for number in numbers)


def _keeps_the_order(one: dict[str, float], other: dict[str, float]) -> bool:
    """Whether one column rises wherever the other does, or falls wherever it does."""
    pairs = combinations(one.keys() & other.keys(), 2)
    steps = [(one[a] - one[b]) * (other[a] - other[b]) for a, b in pairs]
    return min(steps, default=0) >= 0 or max(steps) <= 0


def is_working(later: Roles, first: Roles) -> bool:
    """Whether a table was worked out from an earlier one: it has that one's names, with derived numbers."""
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
    are_ranks = share_of_rankings(first.table.down(first.numeric)) > 0.8 or len(first.of) > 1
    if not _row_names(later) <= theirs or (are_ranks and not _are_fractions(values)):
        return False
    is_rescaled = all(values[name] != given[name] and _keeps_the_order(values[name], given[name]) for name in shared)
    return is_rescaled and (_are_fractions(values) or share_of_rankings(list(v.values()) for v in values.values()) == 1)
