"""Workbooks in .ods and .xls, read by calamine. What it does not show comes from a scan of our own, or from xlrd."""

import io
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any
from xml.parsers import expat

import xlrd
from python_calamine import CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from opapr_core.formats.readers.sheets import (
    MOST_CELLS,
    Formatted,
    NumberedRow,
    Row,
    Sheet,
    Unreadable,
    is_blank,
    lines_worked_out,
)
from opapr_core.formats.readers.xlsx import unit_of
from opapr_core.study import StudyError, limits

_Corner = tuple[int, int]
_Merge = tuple[_Corner, _Corner]
_TOO_MANY = f"The workbook has too many cells; the limit is {limits.RANKS:,} ranks."
_LAST_COLUMN = 16_384
_SYMBOLS = {"EUR": "€", "USD": "$", "GBP": "£"}
_MOST_AREA = 4 * MOST_CELLS
"""Calamine holds a sheet's whole rectangle, blank cells too."""


@contextmanager
def _reading(complaint: str) -> Iterator[None]:
    try:
        yield
    except (StudyError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in calamine's Rust is not an Exception
        raise StudyError(complaint) from error


@dataclass
class _Extras:
    """What calamine's values do not show of a sheet. Rows count from 0 here. `units` are by row, then by column."""

    merges: list[_Merge] = field(default_factory=list)
    errors: list[_Corner] = field(default_factory=list)
    units: dict[int, dict[int, str]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    formulas: set[tuple[str, int]] = field(default_factory=set)


class _Scan:
    """Finds the extras of an .ods. It also measures each sheet before calamine unpacks it, since a few bytes can ask
    for a cell to be repeated a billion times."""

    def __init__(self) -> None:
        self.sheets: list[_Extras] = []
        self.row = self.next_row = self.column = self.width = self.area = self.earlier_area = 0
        self.is_row_hidden = False

    def start(self, tag: str, given: dict[str, str]) -> None:
        def count(what: str) -> int:
            return int(given.get(f"table:number-{what}", 1))

        is_hidden, left = given.get("table:visibility", "visible") != "visible", self.column
        if tag == "table:table":
            self.sheets.append(_Extras())
            self.next_row, self.column, self.width, self.earlier_area = 0, 0, 0, self.area
        elif tag == "table:table-column":
            self.column += count("columns-repeated")
            self.sheets[-1].hidden_columns.update(range(left, min(self.column, _LAST_COLUMN)) if is_hidden else ())
        elif tag == "table:table-row":
            self.row, self.next_row, self.column = self.next_row, self.next_row + count("rows-repeated"), 0
            self.is_row_hidden = is_hidden
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self.column += count("columns-repeated")
            if "office:value-type" in given:
                self._fill(left, count("rows-spanned"), count("columns-spanned"), given)

    def _fill(self, left: int, height: int, width: int, given: dict[str, str]) -> None:
        self.width = max(self.width, self.column + width - 1)
        self.area = self.earlier_area + self.width * (self.next_row + height - 1)
        if self.area > _MOST_AREA:
            raise StudyError(_TOO_MANY)
        extras, rows = self.sheets[-1], range(self.row, self.next_row)
        if height * width > 1:
            extras.merges.append(((self.row, left), (self.row + height - 1, left + width - 1)))
        if given.get("calcext:value-type") == "error":
            extras.errors.append((self.row, left))
        if self.is_row_hidden:
            extras.hidden_rows.update(rows)
        if "table:formula" in given:
            extras.formulas |= lines_worked_out(given["table:formula"][:500], self.row + 1, left)
        code = given.get("office:currency", "")
        if unit := "%" if given["office:value-type"] == "percentage" else _SYMBOLS.get(code, code):
            for row in rows:
                extras.units.setdefault(row, {}).update(dict.fromkeys(range(left, self.column), unit))


def _xls_extras(book: Any, sheet: Any) -> _Extras:
    """Return what is hidden, and the units, in an .xls sheet that xlrd has opened."""
    extras = _Extras(
        hidden_rows={row for row, about in sheet.rowinfo_map.items() if about.hidden},
        hidden_columns={column for column, about in sheet.colinfo_map.items() if about.hidden},
    )
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype == xlrd.XL_CELL_NUMBER:
                number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
                if unit := unit_of(number_format or ""):
                    extras.units.setdefault(row, {})[column] = unit
    return extras


def _scan_xls(data: bytes) -> dict[str, _Extras]:
    """Return each sheet's extras by its name. A file that the stricter xlrd refuses is read by its values alone."""
    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
        return {sheet.name: _xls_extras(book, sheet) for sheet in book.sheets()}
    except Exception:
        return {}


def _rows(sheet: CalamineSheet, extras: _Extras) -> Iterator[NumberedRow]:
    if sheet.end and (sheet.end[0] + 1) * (sheet.end[1] + 1) > _MOST_AREA:
        raise StudyError(_TOO_MANY)
    rows: dict[int, Row] = {}
    for number, cells in enumerate(sheet.to_python(skip_empty_area=False)):
        units = extras.units.get(number, {})
        for column, value in ((column, value) for column, value in enumerate(cells) if not is_blank(value)):
            shown = Formatted(value, units[column]) if column in units and isinstance(value, int | float) else value
            rows.setdefault(number, {})[column] = shown
    for number, column in extras.errors:
        rows.setdefault(number, {})[column] = Unreadable("an error")
    for (top, left), (bottom, right) in extras.merges:
        if left in rows.get(top, {}):
            shared = dict.fromkeys(range(left, min(right, left + 2 * limits.ALTERNATIVES) + 1), rows[top][left])
            for number in filter(rows.__contains__, range(top, bottom + 1)):
                rows[number] |= shared
    return ((number + 1, dict(sorted(row.items()))) for number, row in sorted(rows.items()))


def _sheets(data: bytes, extras_of: Callable[[int, CalamineSheet], _Extras]) -> list[Sheet]:
    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(data)), []
    for position, about in enumerate(book.sheets_metadata):
        sheet = book.get_sheet_by_index(position)
        extras = extras_of(position, sheet)
        is_hidden = about.visible != SheetVisibleEnum.Visible
        rows, columns = frozenset(row + 1 for row in extras.hidden_rows), frozenset(extras.hidden_columns)
        sheets.append(
            Sheet(sheet.name, partial(_rows, sheet, extras), "", is_hidden, rows, columns, frozenset(extras.formulas))
        )
    return sheets


def read_ods(data: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    """Return the sheets of an .ods workbook."""
    with _reading("The file is damaged, has a password, or is not an .ods workbook. Save it again without one."):
        scan, parser = _Scan(), expat.ParserCreate()
        parser.StartElementHandler = scan.start
        parser.Parse(archive.read("content.xml"), True)
        return _sheets(data, lambda position, _: scan.sheets[position])


def read_xls(data: bytes) -> list[Sheet]:
    """Return the sheets of an .xls workbook."""
    scanned = _scan_xls(data)

    def extras_of(_: int, sheet: CalamineSheet) -> _Extras:
        return replace(scanned.get(sheet.name, _Extras()), merges=sheet.merged_cell_ranges or [])

    with _reading("The file is damaged, has a password, or is not an .xls workbook. Save it again without one."):
        return _sheets(data, extras_of)
