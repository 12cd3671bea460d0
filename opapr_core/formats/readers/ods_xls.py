"""Workbooks in .ods and .xls, read by calamine."""

import io
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from xml.parsers import expat

from python_calamine import CalamineSheet, CalamineWorkbook

from opapr_core.formats.readers.sheets import MOST_CELLS, Row, Sheet, Unreadable, is_blank
from opapr_core.study import StudyError, limits

_Corner = tuple[int, int]
_Merge = tuple[_Corner, _Corner]
_TOO_MANY = f"The workbook has too many cells; the limit is {limits.RANKS:,} ranks."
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


class _Scan:
    """Finds what calamine does not show of an .ods: merged cells and errors. It also measures each sheet before
    calamine unpacks it, since a few bytes can ask for a cell to be repeated a billion times."""

    def __init__(self) -> None:
        self.merges: list[list[_Merge]] = []
        self.errors: list[list[_Corner]] = []
        self.row = self.next_row = self.column = self.width = self.area = self.earlier_area = 0

    def start(self, tag: str, given: dict[str, str]) -> None:
        def count(what: str) -> int:
            return int(given.get(f"table:number-{what}", 1))

        if tag == "table:table":
            self.merges.append([])
            self.errors.append([])
            self.next_row, self.width, self.earlier_area = 0, 0, self.area
        elif tag == "table:table-row":
            self.row, self.next_row, self.column = self.next_row, self.next_row + count("rows-repeated"), 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            corner = self.row, self.column
            self.column += count("columns-repeated")
            if "office:value-type" in given:
                self._fill(corner, count("rows-spanned"), count("columns-spanned"))
            if given.get("calcext:value-type") == "error":
                self.errors[-1].append(corner)

    def _fill(self, corner: _Corner, height: int, width: int) -> None:
        self.width = max(self.width, self.column + width - 1)
        self.area = self.earlier_area + self.width * (self.next_row + height - 1)
        if self.area > _MOST_AREA:
            raise StudyError(_TOO_MANY)
        if height * width > 1:
            self.merges[-1].append((corner, (corner[0] + height - 1, corner[1] + width - 1)))


def _rows(sheet: CalamineSheet, merges: Sequence[_Merge], errors: Sequence[_Corner]) -> Iterator[tuple[int, Row]]:
    if sheet.end and (sheet.end[0] + 1) * (sheet.end[1] + 1) > _MOST_AREA:
        raise StudyError(_TOO_MANY)
    rows: dict[int, Row] = {}
    for number, cells in enumerate(sheet.to_python(skip_empty_area=False)):
        if row := {column: value for column, value in enumerate(cells) if not is_blank(value)}:
            rows[number] = dict(row)
    for number, column in errors:
        rows.setdefault(number, {})[column] = Unreadable("an error")
    for (top, left), (bottom, right) in merges:
        if left in rows.get(top, {}):
            shared = dict.fromkeys(range(left, min(right, left + 2 * limits.ALTERNATIVES) + 1), rows[top][left])
            for number in filter(rows.__contains__, range(top, bottom + 1)):
                rows[number] |= shared
    return ((number + 1, dict(sorted(row.items()))) for number, row in sorted(rows.items()))


def _sheets(data: bytes) -> list[CalamineSheet]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return [book.get_sheet_by_index(n) for n in range(len(book.sheet_names))]


def read_ods(data: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    with _reading("The file is damaged, has a password, or is not an .ods workbook. Save it again without one."):
        scan, parser = _Scan(), expat.ParserCreate()
        parser.StartElementHandler = scan.start
        parser.Parse(archive.read("content.xml"), True)
        found = zip(_sheets(data), scan.merges, scan.errors, strict=True)
        return [Sheet(sheet.name, partial(_rows, sheet, merges, errors)) for sheet, merges, errors in found]


def read_xls(data: bytes) -> list[Sheet]:
    with _reading("The file is damaged, has a password, or is not an .xls workbook. Save it again without one."):
        return [Sheet(s.name, partial(_rows, s, s.merged_cell_ranges or [], [])) for s in _sheets(data)]
