"""The one way from a file's bytes to sheets of cells. Its contents decide how it is opened, not its name."""

import io
import os
import re
import zipfile
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, TypeAlias, cast

from opapr_core.cache import cached_property
from opapr_core.formats.readers import delimited
from opapr_core.formats.readers.encoding import CODE_PAGES, decode
from opapr_core.formats.readers.sheets import CellRange, Sheet, as_text
from opapr_core.study import StudyError, limits
from opapr_core.study.names import normalised
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import listed

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "str | os.PathLike[str] | IO[bytes] | IO[str] | pd.DataFrame"
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Book:
    """An opened file: a workbook with its `worksheets`, or `text`. `guess` is a code page that had to be guessed."""

    name: str
    worksheets: tuple[Sheet, ...] = ()
    title: str = ""
    text: str = ""
    guess: str | None = None

    @property
    def stem(self) -> str:
        return Path(self.name).stem

    @cached_property
    def sheets(self) -> tuple[Sheet, ...]:
        return (delimited.read(self.text),) if self.text else self.worksheets

    @property
    def sheet_names(self) -> list[str]:
        return [as_text(sheet.name) for sheet in self.sheets]

    def cells(self, text: str) -> CellRange:
        """Return the range "Sheet2!B3:F9", or "B3:F9" on the first sheet that shows anything. Raises `StudyError`."""
        name, _, cells = text.rpartition("!")
        names = [normalised(sheet) for sheet in self.sheet_names]
        name = re.sub("^'(.*)'$", lambda quoted_name: quoted_name[1].replace("''", "'"), name.strip())
        if name and normalised(name) not in names:
            has = f" It has {listed([quoted(sheet) for sheet in self.sheet_names], most=8)}." if any(names) else ""
            raise StudyError(f"The file has no sheet {quoted(name)}.{has}")
        shown = (position for position, sheet in enumerate(self.sheets) if sheet.head and not sheet.is_hidden)
        return CellRange.parse(cells, names.index(normalised(name)) if name else next(shown, 0))

    @property
    def notes(self) -> list[str]:
        if self.guess is None:
            return []
        return [
            f"The file is not in Unicode, and was read as {CODE_PAGES[self.guess]} ({self.guess}). If names look "
            "wrong, choose its encoding, or save it as UTF-8."
        ]


def unpacked_size(archive: zipfile.ZipFile) -> int:
    """Return the number of bytes in a workbook once it is unpacked."""
    return sum(entry.file_size for entry in archive.infolist())


def _zipped(data: bytes) -> tuple[list[Sheet], str]:
    """Return the sheets and the title of an .xlsx or .ods workbook."""
    from opapr_core.formats.readers import ods_xls, xlsx

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise StudyError("The file is damaged, or is not a workbook. Save it again from your spreadsheet.") from None
    if (size := unpacked_size(archive)) > limits.FILE_BYTES:
        raise StudyError(f"The workbook unpacks to {size / 2**20:,.1f} MB; the limit is 50 MB.")
    names = archive.namelist()
    if "content.xml" in names:
        return ods_xls.read_ods(data, archive), ""
    if "[Content_Types].xml" not in names:
        raise StudyError("This is a zip archive, not a workbook. Unpack it, and choose the table inside.")
    return xlsx.read(data, archive)


def open_book(data: bytes, name: str, encoding: str | None = None) -> Book:
    """Open a file's bytes as a workbook, or decode them as text."""
    if len(data) > limits.FILE_BYTES:
        raise StudyError("The file is too large; the limit is 50 MB.")
    if data.startswith(_ZIP):
        sheets, title = _zipped(data)
        return Book(name, tuple(sheets), title)
    if data.startswith(_OLD_OFFICE):
        from opapr_core.formats.readers import ods_xls

        return Book(name, tuple(ods_xls.read_xls(data)))
    text, guess = decode(data, encoding)
    if not text or text.isspace():
        raise StudyError("The file is empty.")
    return Book(name, text=text, guess=guess)


def open_source(source: Source, encoding: str | None = None) -> Book:
    """Open a path, a file that is already open, or a DataFrame."""
    if not isinstance(source, str | os.PathLike) and not callable(getattr(source, "read", None)):
        from opapr_core.formats.readers import frames  # pandas is slow to load

        return Book("", (frames.read(source),))
    name = str(source if isinstance(source, str | os.PathLike) else getattr(source, "name", ""))
    try:
        with (
            Path(source).open("rb")
            if isinstance(source, str | os.PathLike)
            else nullcontext(cast(IO[Any], source)) as file
        ):
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise StudyError(f"Cannot read {name or 'the file'}: {error.strerror or error}.") from None
    except ValueError as error:  # it is closed, or was opened as text in the wrong encoding
        raise StudyError(f"Cannot read {name or 'the file'}: {error}. Give its path, or open it with 'rb'.") from None
    if isinstance(data, str):
        data, encoding = data.encode(errors="replace"), None
    return open_book(data, Path(name).name, encoding)
