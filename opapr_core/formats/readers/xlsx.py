"""Excel workbooks, read as a stream and written with every name as text."""

import io
import math
import posixpath
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache, partial
from typing import Any
from xml.etree import ElementTree

from openpyxl import Workbook, load_workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.chart import BarChart
from openpyxl.styles import Font
from openpyxl.utils.cell import coordinate_to_tuple

from opapr_core.formats.cells.numbers import is_currency, plain_number
from opapr_core.formats.readers.sheets import (
    HEAD_ROWS,
    MOST_CELLS,
    Formatted,
    NumberedRow,
    Row,
    Sheet,
    Unreadable,
    column_letters,
    is_blank,
    lines_worked_out,
)
from opapr_core.study import StudyError, limits
from opapr_core.study.validation.schema import quoted

_WIDEST_MERGE = 2 * limits.ALTERNATIVES
# openpyxl's streaming reader does not show merged ranges, formulas that lack a saved value, or what is hidden.
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell\s+ref="([A-Z]+\d+):([A-Z]+\d+)"')
_UNSOLVED = re.compile(rb'<c r="([A-Z]+\d+)"(?![^>]*t="str")[^>]*><f[^>]*(?:/>|>[^<]*</f>)(?:<v\s*/>|<v></v>)?</c>')
_HIDDEN = re.compile(rb"""<(?:\w+:)?(row|col)\s(?=[^>]*\b(?:hidden=["'](?:1|true)|(?:ht|width)=["']0)["'])[^>]*>""")
_FORMULA = re.compile(rb'<c r="([A-Z]+\d+)"[^>]*><f[^>]*>([^<]{1,500})</f>')
_LAST_COLUMN = 16_384
_LITERAL = re.compile(r'\[\$([^\]-]*)[^\]]*\]|"([^"]*)"|\[[^\]]*\]|[_*].|\\?(.)')


@contextmanager
def _reading() -> Iterator[None]:
    """Report as a damaged workbook whatever openpyxl, zipfile or the XML parser raises."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # about styles and extensions that do not concern us
            yield
    except StudyError:
        raise
    except Exception as error:
        raise StudyError(
            "The file is damaged, or is not an .xlsx workbook. Save it again from your spreadsheet."
        ) from error


@lru_cache(maxsize=256)
def unit_of(number_format: str) -> str:
    """Return the percent sign or the currency that a format shows, if any. A quoted "%" does not scale the number."""
    parts = list(_LITERAL.finditer(number_format.split(";")[0]))
    if any(part[0] == "%" for part in parts):
        return "%"
    texts = ((part[1] or part[2] or part[3] or "").strip() for part in parts)
    return next(filter(is_currency, texts), "")


def _value(cell: Any) -> object:
    if cell.data_type == "e":
        return Unreadable(f"the error {cell.value}")
    if isinstance(cell.value, int) and re.fullmatch("00+", cell.number_format or ""):
        return str(cell.value).zfill(len(cell.number_format))  # 7 shown as 007
    is_number = cell.data_type == "n" and isinstance(cell.value, int | float)
    return Formatted(cell.value, unit) if is_number and (unit := unit_of(cell.number_format or "")) else cell.value


def _rows(archive: zipfile.ZipFile, path: str, sheet: Any) -> Iterator[NumberedRow]:
    with _reading():
        xml = archive.read(path)
        merges = sorted(
            (coordinate_to_tuple(a.decode()), coordinate_to_tuple(b.decode())) for a, b in _MERGED.findall(xml)
        )
        unsolved: dict[int, Row] = {}
        for top, left in (coordinate_to_tuple(ref.decode()) for ref in _UNSOLVED.findall(xml)):
            unsolved.setdefault(top, {})[left - 1] = Unreadable("a formula whose value was not saved")
        crowded = xml.count(b"<v>") + xml.count(b"<is>") > MOST_CELLS
        del xml
        sheet.reset_dimensions()
        merges.reverse()
        spreading: list[tuple[int, Row]] = []
        for number, cells in enumerate(sheet.iter_rows(), 1):
            row = {cell.column - 1: _value(cell) for cell in cells if not is_blank(cell.value)}
            row |= unsolved.get(number, {})
            has_own = bool(row)
            while merges and merges[-1][0][0] <= number:
                (_, left), (bottom, right) = merges.pop()
                if left - 1 in row:
                    columns = range(left - 1, min(right, left + _WIDEST_MERGE))
                    spreading.append((bottom, dict.fromkeys(columns, row[left - 1])))
            spreading = [(bottom, shared) for bottom, shared in spreading if bottom >= number]
            for _, shared in spreading:
                row |= shared
            # A row that only continues merged names is empty. One that continues merged ranks is a tie.
            if has_own or (row and all(plain_number(value) is not None for value in row.values())):
                yield number, dict(sorted(row.items()))
            if crowded and number > HEAD_ROWS + 100:
                raise StudyError(
                    f"Sheet {quoted(sheet.title)} has too many cells; the limit is {limits.RANKS:,} ranks."
                )


def _targets(archive: zipfile.ZipFile, path: str) -> dict[str, str]:
    """Return the files that a file in the archive refers to, by the id and by the type of each reference."""
    folder, name = posixpath.split(path)
    references = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    return {
        key: posixpath.normpath(posixpath.join("/", folder, reference.attrib["Target"])).lstrip("/")
        for reference in references
        for key in (reference.attrib["Id"], posixpath.basename(reference.attrib["Type"]))
    }


def _paths(archive: zipfile.ZipFile) -> dict[str, str]:
    """Return where each sheet is in the archive, by its name."""
    workbook = _targets(archive, "")["officeDocument"]
    targets = _targets(archive, workbook)
    return {
        sheet.attrib["name"]: targets[value]
        for sheet in ElementTree.fromstring(archive.read(workbook)).iterfind(".//{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id") and value in targets
    }


def _sheet(archive: zipfile.ZipFile, path: str, sheet: Any) -> Sheet:
    rows: set[int] = set()
    columns: set[int] = set()
    xml, formulas = archive.read(path), set()
    for address, formula in _FORMULA.findall(xml):
        row, column = coordinate_to_tuple(address.decode())
        formulas |= lines_worked_out(formula.decode(errors="replace"), row, column - 1)
    for tag in _HIDDEN.finditer(xml):
        given = {key: int(value) for key, value in re.findall(rb"""\s(r|min|max)=["'](\d+)""", tag[0])}
        if tag[1] == b"col":
            columns.update(range(given[b"min"] - 1, min(given[b"max"], _LAST_COLUMN)))
        elif b"r" in given:
            rows.add(given[b"r"])
    hidden = sheet.sheet_state != "visible", frozenset(rows), frozenset(columns)
    return Sheet(sheet.title, partial(_rows, archive, path, sheet), "", *hidden, frozenset(formulas))


def read(data: bytes, archive: zipfile.ZipFile) -> tuple[list[Sheet], str]:
    """Return the sheets, and the title in the workbook's properties."""
    with _reading():
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        paths = _paths(archive)
        return [_sheet(archive, paths[sheet.title], sheet) for sheet in book.worksheets], book.properties.title or ""


def _cell(sheet: Any, value: object, bold: bool) -> object:
    if not isinstance(value, str):
        return None if isinstance(value, float) and math.isnan(value) else value
    cell = WriteOnlyCell(sheet, value or None)
    cell.data_type = "s" if value else "n"  # or else "=1+1" would be written as a formula
    cell.quotePrefix = value.startswith(("=", "+", "-", "@", "'"))
    if bold:
        cell.font = Font(bold=True)
    return cell


def write(
    sheets: Mapping[str, Iterable[Sequence[object]]], title: str, charts: Mapping[str, BarChart] | None = None
) -> bytes:
    """A workbook in which the first row of each sheet is its header. `charts` go on the sheets of their names."""
    book = Workbook(write_only=True)
    book.properties.title, book.properties.creator = title, "OPA-PR"
    for name, entries in sheets.items():
        sheet, rows = book.create_sheet(name), list(entries)
        sheet.freeze_panes = "A2"
        if charts and name in charts:
            sheet.add_chart(charts[name])
        for column in range(len(rows[0])):
            longest = max(len(row[column]) if isinstance(row[column], str) else 8 for row in rows[:200])  # type: ignore[arg-type]
            sheet.column_dimensions[column_letters(column)].width = min(max(longest + 2, 10), 90)
        for n, row in enumerate(rows):
            sheet.append([_cell(sheet, value, n == 0) for value in row])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
