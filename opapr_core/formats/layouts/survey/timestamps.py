"""When each response was given."""

import datetime
import re
from collections.abc import Sequence

_TIMESTAMP = re.compile(
    r"(\d{1,4})[-/.] ?(\d{1,2})[-/.] ?(\d{1,4})\.?"
    r"(?:[T, ]+(\d{1,2})[:.](\d\d)(?:[:.](\d\d))?(?:\.\d+)?\s*(?:([ap])\.? ?m\.?)?.{0,12})?",
    re.IGNORECASE,
)


def _timestamp(cell: object, *, day_first: bool) -> datetime.datetime | None:
    if isinstance(cell, datetime.date):
        cell = cell.isoformat()
    found = _TIMESTAMP.fullmatch(cell.strip()) if isinstance(cell, str) else None
    if found is None:
        return None
    first, second, third, hour, minute, seconds = (int(part or 0) for part in found.groups()[:6])
    if len(found[1]) == 4:
        year, month, day = first, second, third
    else:
        year, month, day = (third, second, first) if day_first else (third, first, second)
    if found[7]:
        hour = hour % 12 + (12 if found[7].lower() == "p" else 0)
    try:
        return datetime.datetime(year, month, day, hour, minute, seconds)
    except ValueError:
        return None


def holds_timestamps(cells: Sequence[object]) -> bool:
    """Return True if the first cells are all dates or times."""
    return bool(cells) and all(_timestamp(c, day_first=True) or _timestamp(c, day_first=False) for c in cells[:20])


def orders_in_time(cells: Sequence[object]) -> list[list[int]]:
    """Return the cells' positions, earliest first: once for each way of reading 01/02/2026 that fits them all.

    Where one reading finds the rows already in order, forwards or backwards, only that one is given.
    """
    orders = []
    for day_first in (False, True):
        times = [time for cell in cells if (time := _timestamp(cell, day_first=day_first))]
        if len(times) == len(cells):
            order = sorted(range(len(cells)), key=times.__getitem__)
            if times in (sorted(times), sorted(times, reverse=True)):
                return [order]
            orders.append(order)
    return orders
