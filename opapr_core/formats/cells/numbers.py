"""The number parser: "1.240,50", "€1,240", "12 %", "12½". What can be read two ways is never guessed."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from opapr_core.formats.readers.sheets import Formatted, in_percent, is_blank
from opapr_core.study import limits

Mark = Literal[".", ","]
"""The sign that comes before the decimals."""

_MISSING = frozenset({"-", "–", "—", "?", "n/a", "na", "n.a.", "#n/a", "unknown"})
_PLAIN_SIGNS = str.maketrans("−–－＋．，％٪٫٬’\xa0\u202f\u2009", "---+.,%%.''   ", "\u200e\u200f")
_PARTS = re.compile(
    r"(?P<sign>[+-]?) *(?P<before>[^\d+\-.,]*(?:(?<=[a-z])\. ?)?)(?P<inner_sign>[+-]?)"
    r"(?P<digits>[.,]?\d(?:[.,' ]?\d)*)(?P<power>[eE][+-]?\d{1,3})?(?:[.,]-?)? *"
    r"(?P<fraction>[¼-¾⅐-⅞])? *(?P<after>.*)"
)
_CURRENCY_CODES = re.compile(
    r"USD|EUR|GBP|CHF|JPY|CNY|RMB|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|TRY|TL|BRL|MXN|ZAR|AED|SAR|kr\.?|Rs\.?|Rp|RM"
)
_UNIT = re.compile(r"/ ?(5|10|100)|[^\d\s.,+\-()/][^\d\s]*( [^\d\s]+)?((?<=m)[23]|(?<=/)100 ?km)?|/ ?[^\d\s]+")
_MULTIPLIERS = frozenset({"k", "m", "M", "mn", "bn", "b", "thousand", "million", "Million", "billion"})
_DATA_SIZE = re.compile(r"(?i)([kmgtp]i?)(b)(ps|/s)?")
_CODES = {"€": "EUR", "$": "USD", "£": "GBP", "₹": "INR", "₺": "TRY", "TL": "TRY", "zł": "PLN"}
_NEVER_A_DECIMAL_COMMA = "£", "$", "US$", "¥", "₹"


@dataclass(frozen=True)
class Numbers:
    """A column as it was read. Cells are counted from 0, and a value is None where it is missing, bad or in doubt.

    `problems` ends a sentence that starts with the cell's text. `two_ways` has a cell's value under each mark.
    """

    values: list[float | None]
    unit: str
    problems: dict[int, str]
    two_ways: dict[int, dict[Mark, float]]


@dataclass(frozen=True)
class _Cell:
    """The cell's value under each mark that it can be read with."""

    readings: dict[Mark, float]
    unit: str = ""


def is_missing(cell: object) -> bool:
    """Return True if a cell is blank, or says that the value is not known."""
    return is_blank(cell) or (isinstance(cell, str) and cell.strip().casefold() in _MISSING)


def is_currency(unit: str) -> bool:
    """Return True for a currency's sign or code, such as "€" or "EUR"."""
    is_symbol = 0 < len(unit) <= 3 and unicodedata.category(unit[-1]) == "Sc"
    return is_symbol or bool(_CURRENCY_CODES.fullmatch(unit))


def _under(mark: Mark, digits: str) -> str | None:
    """Return the digits as Python writes them, if they fit this decimal mark. India groups them in twos."""
    whole, _, decimals = digits.partition(mark)
    is_grouped = re.fullmatch(r"(?!0)\d{1,3}([.,' ])(\d{3}\1)*\d{3}|(?!0)\d{1,2}(,\d{2})+,\d{3}", whole)
    if (is_grouped or re.fullmatch(r"\d*", whole)) and re.fullmatch(r"\d*", decimals):
        return re.sub(r"\D", "", whole) + "." + decimals
    return None


def _is_numeral(sign: str) -> bool:
    """Return True for a raised digit or a fraction, which is no unit."""
    return unicodedata.category(sign) == "No" or sign == "⁄"


@lru_cache(maxsize=4096)
def _read_text(text: str) -> _Cell | None:
    text = text.translate(_PLAIN_SIGNS).strip()
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = "-" + text[1:-1]
    parts = _PARTS.fullmatch(text) if len(text) <= limits.NAME else None
    if parts is None or (parts["sign"] and parts["inner_sign"]):
        return None
    before, after = parts["before"].strip(), parts["after"]
    is_unit_before = not before or before == "%" or is_currency(before)
    is_unit_after = not after or (len(after) <= limits.UNIT and _UNIT.fullmatch(after) and not _is_numeral(after[0]))
    if not (is_unit_before and is_unit_after) or (parts["fraction"] and not parts["digits"].isdecimal()):
        return None
    sign = -1 if "-" in (parts["sign"], parts["inner_sign"]) else 1
    fraction = unicodedata.numeric(parts["fraction"] or "0")
    marks: tuple[Mark, ...] = (".", ",")
    readings = {
        mark: sign * (float(digits + (parts["power"] or "")) + fraction)
        for mark in marks
        if (digits := _under(mark, parts["digits"]))
    }
    joint = " " if before and after[:1].isalpha() else ""
    return _Cell(readings, before + joint + after) if readings else None


def _read_cell(cell: object) -> _Cell | None:
    if isinstance(cell, str):
        return _read_text(cell)
    if isinstance(cell, bool) or not isinstance(cell, int | float) or not abs(cell) < 1e300:
        return None
    return _Cell({".": float(cell), ",": float(cell)})


def plain_number(cell: object) -> float | None:
    """Return the number in one cell that has no unit. A point is a decimal mark here, and "1,240" gives None."""
    read = _read_cell(cell)
    if read is None or read.unit or ("," in str(cell) and len(set(read.readings.values())) > 1):
        return None
    number = next(iter(read.readings.values()))
    return number if math.isfinite(number) else None


def _as_shown(cells: Sequence[object], unit: str) -> dict[int, _Cell]:
    """Return a workbook's numbers with the unit of their format. One that lacks the format is on its column's scale."""
    units = Counter(cell.unit for cell in cells if isinstance(cell, Formatted))
    shown = {}
    for n, cell in enumerate(cells):
        if units and not isinstance(cell, str) and (number := plain_number(cell)) is not None:
            own = cell.unit if isinstance(cell, Formatted) else units.most_common(1)[0][0]
            number = in_percent(number) if own == "%" else number
            shown[n] = _Cell({".": number, ",": number}, unit if unit and own != "%" else own)
    return shown


def _unit_key(unit: str) -> str:
    """Return one key for "GB" and "gb", "€" and "EUR", or "year" and "years", but two for "mW" and "MW"."""
    if size := _DATA_SIZE.fullmatch(unit):
        is_bits = size[2] == "b" and (not unit.islower() or size[3] is not None)
        return f"{size[1].lower()} {'bits' if is_bits else 'bytes'}{' a second' if size[3] else ''}"
    unit = _CODES.get(unit, unit)
    key = unit[:1] + unit[1:].casefold() if unit[:1] in "mM" else unit.casefold()
    return key.replace(" ", "").removesuffix("s") if len(key) > 2 else key


def _unit_problems(cells: dict[int, _Cell], unit: str, is_given: bool) -> Iterator[tuple[int, str]]:
    """Yield the cells in another unit. A bare number passes, unless it is easily wrong, as 950 beside 1.2k is."""
    bare = [n for n, cell in cells.items() if not cell.unit]
    is_usual = len(bare) <= len(cells) / 2 and _unit_key(unit) not in _MULTIPLIERS
    needs_no_saying = is_given or is_currency(unit) or is_usual
    for n, cell in cells.items():
        could_be_a_share = unit == "%" and not is_given and 0 < min(cell.readings.values()) < 1
        if cell.unit and _unit_key(cell.unit) != _unit_key(unit):
            yield n, f"is in {cell.unit}, but the unit here is {unit}"
        elif unit and not cell.unit and (could_be_a_share or not needs_no_saying):
            yield n, f"has no unit, but others here are in {unit}"


def decimal_mark(cells: Sequence[object]) -> Mark | None:
    """Return the mark that these cells show, if some can be read one way only and all of those agree."""
    read = (_read_text(cell) for cell in cells if isinstance(cell, str))
    shown = {mark for cell in read if cell and len(cell.readings) == 1 for mark in cell.readings}
    return shown.pop() if len(shown) == 1 else None


def _marks_thousands(cell: _Cell, plain: Sequence[float]) -> bool:
    """Return True if an amount that reads two ways is plainly in thousands: "£1,250", or "€1.240" beside "€950"."""
    larger = max(map(abs, cell.readings.values()))
    if abs(cell.readings["."]) == larger and cell.unit.startswith(_NEVER_A_DECIMAL_COMMA):
        return True
    return bool(cell.unit and plain) and all(other.is_integer() and abs(other) >= larger / 30 for other in plain)


def read_numbers(cells: Sequence[object], mark: Mark | None = None, unit: str = "") -> Numbers:
    """Read one column. "1,240" follows the column's other cells, or else `mark`; with neither, it reads two ways.

    `unit` is one that is known already, as from a header. A cell in another unit is a problem.
    """
    mark = decimal_mark(cells) or mark
    found = {n: _read_cell(cell) for n, cell in enumerate(cells) if not is_missing(cell)}
    found |= _as_shown(cells, unit)
    problems = {n: "is not a number" for n, cell in found.items() if cell is None}
    read = {n: cell for n, cell in found.items() if cell is not None}
    units = Counter(cell.unit for cell in read.values() if cell.unit)
    column_unit = unit or max(units, key=units.__getitem__, default="")
    problems |= dict(_unit_problems(read, column_unit, is_given=bool(unit)))
    values: list[float | None] = [None] * len(cells)
    two_ways = {}
    plain = [min(cell.readings.values()) for cell in read.values() if len(set(cell.readings.values())) == 1]
    for n, cell in ((n, cell) for n, cell in read.items() if n not in problems):
        possible = {cell.readings[mark]} if mark and mark in cell.readings else set(cell.readings.values())
        if max(map(abs, possible)) > limits.VALUE:
            problems[n] = f"is too large: the limit is {limits.VALUE:g}"
        elif len(possible) == 1:
            values[n] = possible.pop()
        elif _marks_thousands(cell, plain):
            values[n] = max(possible, key=abs)
        else:
            two_ways[n] = cell.readings
    return Numbers(values, column_unit, dict(sorted(problems.items())), two_ways)


def value_in(cell: object) -> float | None:
    """Return one cell's number without its unit, for a rough comparison. A point is taken for the decimal mark."""
    read = _read_cell(cell)
    return read.readings.get(".", read.readings.get(",")) if read else None


def is_number(cell: object) -> bool:
    """Return True if a cell holds a number, with or without a unit, however it is to be read."""
    return _read_cell(cell) is not None


def holds_numbers(cells: Sequence[object]) -> bool:
    """Return True if most of the cells that say anything are numbers, so that the others are slips."""
    given = [cell for cell in cells if not is_missing(cell)]
    return sum(map(is_number, given)) > len(given) / 2
