"""PrefLib's orders (.soc, .soi, .toc, .toi): `count: 3,{1,2},4`, with braces for ties. Items left out are unranked."""

import re

from opapr_core.formats.layouts.reading import ONE_LIST, Reading
from opapr_core.formats.layouts.sheet_table import Cell, SheetTable
from opapr_core.formats.readers.sheets import Sheet
from opapr_core.study import StudyError, limits
from opapr_core.study.validation.schema import quoted

_KINDS = "soc", "soi", "toc", "toi"
_GROUP = r"(?:\d{1,9}|\{(?:\d{1,9}(?:,\d{1,9})*)?\})"
_ORDER = re.compile(rf"(\d{{1,12}}):((?:{_GROUP}(?:,{_GROUP})*)?)")


def is_preflib(text: str) -> bool:
    """Return True if the text starts with PrefLib's comments."""
    return bool(re.search(r"(?im)^# *(DATA TYPE|NUMBER ALTERNATIVES|ALTERNATIVE NAME \d+) *:", text[:20_000]))


def _orders(text: str) -> list[tuple[int, int, list[list[int]]]]:
    """Return each order's line, its count, and its groups of items, best first."""
    orders, voters = [], 0
    for number, line in enumerate(text.splitlines(), 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        found = _ORDER.fullmatch("".join(line.split()))
        if found is None:
            raise StudyError(f"Line {number}, {quoted(line)}, is not an order such as 2: 3,{{1,2}},4.")
        if (voters := voters + int(found[1])) > limits.EXPERTS:
            raise StudyError(f"Line {number}: the file has too many voters; the limit is {limits.EXPERTS} experts.")
        groups = [[int(item) for item in re.findall(r"\d+", group)] for group in re.findall(_GROUP, found[2])]
        orders.append((number, int(found[1]), groups))
    return orders


def read(reading: Reading, text: str) -> None:
    """Read the orders as one list, with an expert for each voter."""
    head = {" ".join(key.upper().split()): value.strip() for key, value in re.findall(r"(?m)^#([^:\n\r]+):(.*)", text)}
    if (kind := head.get("DATA TYPE", "soc").lower()) not in _KINDS:
        raise StudyError(f"This PrefLib file is of type {quoted(kind)}. Only orders are read: soc, soi, toc and toi.")
    named = ((re.fullmatch(r"ALTERNATIVE NAME (\d{1,9})", key), name) for key, name in head.items())
    names, orders = {int(found[1]): name for found, name in named if found}, _orders(text)
    names = names or {item: f"A{item}" for item in sorted({i for *_, groups in orders for g in groups for i in g})}
    if len(set(names.values())) < len(names):
        raise StudyError("Two alternatives in the file have the same name.")
    reading.kind = "PrefLib file"
    reading.title, reading.alternatives = head.get("TITLE", ""), dict.fromkeys(names.values())
    lists, table = reading.on(ONE_LIST), SheetTable(Sheet(None, lambda: iter(())), 0, {}, [])
    lists.are_places = True
    for number, count, groups in orders:
        places = {item: place for place, group in enumerate(filter(None, groups), 1) for item in group}
        if len(places) < sum(map(len, groups)) or not places.keys() <= names.keys():
            raise StudyError(f"Line {number} names an alternative twice, or one that the file does not list.")
        for _ in range(count if places else 0):
            voter = f"Voter {len(reading.experts) + 1}"
            reading.experts[voter] = None
            lists.cells[voter] = {names[item]: Cell(place, table, number, 0) for item, place in places.items()}
    voters = sum(count for _, count, _ in orders)
    if voters > len(reading.experts):
        reading.notes.append(f"Voters who ranked nothing were left out: {voters - len(reading.experts)}.")
    if head.get("NUMBER VOTERS", str(voters)) != str(voters):
        reading.doubts.append(f"The file promises {quoted(head['NUMBER VOTERS'])} voters, but holds {voters}.")
