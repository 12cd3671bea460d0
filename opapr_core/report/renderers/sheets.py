"""Whole tables under names of their own, for the workbook's sheets and the .zip's files."""

from collections.abc import Callable, Collection, Iterable, Iterator

import numpy as np

from opapr_core.report.renderers.printing import with_marks
from opapr_core.report.section import Block, table_of
from opapr_core.report.table import Table, is_missing

_LONGEST_STEM = 28
"""Leaves room for a number within the 31 letters of a sheet's name."""


def unique_name(name: str, taken: Collection[str], separator: str) -> str:
    """Number a name if it is taken. Case does not count, as it does not in a workbook or on most disks."""
    lower, numbered = (
        {other.lower() for other in taken},
        (f"{name[:_LONGEST_STEM]}{separator}{n}" for n in range(2, len(taken) + 2)),
    )
    return next(option for option in (name, *numbered) if option.lower() not in lower)


def _is_same(table: Table, other: Table) -> bool:
    """Return True if two tables differ at most in the order of their rows, as the two readings' facts do."""
    return table.columns == other.columns and sorted(map(str, table.rows)) == sorted(map(str, other.rows))


def named_tables(blocks: Iterable[Block], name_of: Callable[[str], str], separator: str) -> dict[str, Table]:
    """Collect the tables, those of charts too, each once. `name_of` makes a legal name of a key or a title."""
    tables: dict[str, Table] = {}
    for table in filter(None, map(table_of, blocks)):
        if not any(_is_same(table, other) for other in tables.values()):
            tables[unique_name(name_of(table.key or table.title), tables, separator)] = table
    return tables


def _plain(value: object) -> object:
    if isinstance(value, str):
        return with_marks(value)
    return None if is_missing(value) else value.item() if isinstance(value, np.generic) else value


def plain_rows(table: Table) -> Iterator[list[object]]:
    """Yield the headings and then every row, with numbers as numbers at full precision."""
    for row in (table.headings, *table.rows):
        yield list(map(_plain, row))
