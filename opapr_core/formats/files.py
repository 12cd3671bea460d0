"""Any supported file to a study and back. A file's contents, not its name, decide how it is read."""

import io
import os
import secrets
import shutil
import warnings
import zipfile
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from opapr_core.formats import remedies, study_file
from opapr_core.formats.building import Imported, build
from opapr_core.formats.choices import Arrangement, ChoiceError, Choices, Way
from opapr_core.formats.layouts.choosing import read_into
from opapr_core.formats.layouts.reading import Reading
from opapr_core.formats.readers import delimited
from opapr_core.formats.readers.book import Book, Source, open_book, open_source, unpacked_size
from opapr_core.formats.remarks import score_warnings
from opapr_core.formats.writers import rank_table
from opapr_core.study import Study, StudyError, limits
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import listed

SUFFIXES = ".json", ".csv", ".tsv", ".xlsx"
_STUDY_FILE = "study file"
Names = str | Iterable[str]


def as_study_file(book: Book) -> Imported | None:
    """Return the study, if the file is a study file. A table whose first cell starts with a bracket is not one."""
    is_named_so = Path(book.name).suffix.lower() == ".json"
    if study_file.looks_like_json(book.text):
        is_study_file = is_named_so or not rank_table.has_its_headings(book.text)
    else:
        is_study_file = is_named_so and bool(book.text) and not rank_table.has_its_headings(book.text)
    if not is_study_file:
        return None
    study = study_file.read(book.text)
    return Imported(study, _STUDY_FILE, (*book.notes, *score_warnings(study)))


def _read_table(book: Book, choices: Choices) -> Imported:
    """Read a file that is no study file. A refusal gains the flags that would read it, if any are found."""
    reading = Reading(choices)
    try:
        read_into(reading, book)
        return build(reading)
    except StudyError as error:
        advice = remedies.advice_on(error, book, reading)
        if isinstance(error, ChoiceError):
            raise type(error)(error.plain, f"{error.advice}\n{advice}".strip()) from None
        raise (ChoiceError(error.lines, advice) if advice else error) from None


def _read_book(book: Book, choices: Choices) -> Imported:
    """Read an opened file of any kind."""
    imported = as_study_file(book) or _read_table(book, choices)
    if imported.kind != _STUDY_FILE or choices == Choices(encoding=choices.encoding):
        return imported
    unused = "A study file is read as it stands, so what was said about its parts, rows and columns was not used."
    return replace(imported, notes=(*imported.notes, unused))


def read_study(data: bytes, name: str, choices: Choices | None = None) -> Imported:
    """Read the study in a file's bytes. Raises `StudyError` with all that is wrong with it."""
    choices = choices or Choices()
    return _read_book(open_book(data, name, choices.encoding), choices)


def _names(given: Names) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(map(str, given))


def read_path(
    path: Source,
    encoding: str | None = None,
    *,
    ignore: Names = (),
    keep: Names = (),
    scores: bool = False,
    ranks: bool = False,
    higher: Names = (),
    lower: Names = (),
    pick: int | None = None,
    rows: Names = (),
    columns: str | None = None,
    cells: str | None = None,
) -> Imported:
    """Read a study as `load_study` does, and return it with the notes on how it was read."""
    better: dict[str, Way] = dict.fromkeys(_names(higher), "higher")
    for name in _names(lower):
        if better.setdefault(name, "lower") == "higher":
            raise StudyError(f"On {quoted(name)}, higher and lower cannot both be better.")
    if scores and ranks:
        raise StudyError("The numbers are scores or ranks, not both.")
    arrangement, book = Arrangement.parse(rows, columns), open_source(path, encoding)
    choices = Choices(encoding, _names(ignore), _names(keep), scores if scores or ranks else None, better, pick=pick)
    imported = _read_book(book, replace(choices, cells=book.cells(cells) if cells else None, **arrangement._asdict()))
    return replace(imported, notes=(*imported.notes, *imported.advice))


def to_bytes(study: Study, suffix: str, *, template: bool = False) -> bytes:
    """Return the study file, or the rank table as .csv, .tsv or .xlsx. A template has names and no ranks."""
    allowed = SUFFIXES[1:] if template else SUFFIXES
    if suffix not in allowed:
        raise StudyError(f"The file's name must end in {listed(allowed, 'or')}.")
    if suffix == ".json":
        return study_file.write(study)
    rows = rank_table.rows_of(study, blank=template)
    if suffix == ".xlsx":
        from opapr_core.formats.readers import xlsx

        data = xlsx.write({"Ranks": rows}, study.title)
    else:
        data = delimited.write(rows, "," if suffix == ".csv" else "\t")
    size = unpacked_size(zipfile.ZipFile(io.BytesIO(data))) if suffix == ".xlsx" else len(data)
    if size > limits.FILE_BYTES:
        raise StudyError(
            f"As a {suffix} table, this study takes {size / 2**20:,.1f} MB, which could not be read back: the limit is "
            "50 MB. Save it as .json."
        )
    return data


def loss_warning(study: Study, suffix: str) -> str | None:
    """Return what this format cannot hold of the study, if anything."""
    lost = [] if suffix == ".json" else rank_table.losses(study, titled=suffix == ".xlsx")
    return f"A rank table cannot hold {listed(lost, 'or', most=20)}. The study file holds everything." if lost else None


def write_path(path: str | os.PathLike[str], data: bytes) -> None:
    """Write beside the target and then swap, so that a failed write leaves an earlier file whole."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".opapr-{secrets.token_hex(4)}"
    try:
        if target.exists() and not target.is_file():
            target.write_bytes(data)
            return
        try:
            draft.write_bytes(data)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise StudyError(f"Cannot write {os.fspath(path)}: {error.strerror}.") from None


def load_study(
    path: Source,
    *,
    encoding: str | None = None,
    ignore: Names = (),
    scores: bool = False,
    keep: Names = (),
    ranks: bool = False,
    higher: Names = (),
    lower: Names = (),
    pick: int | None = None,
    rows: Names = (),
    columns: str | None = None,
    cells: str | None = None,
) -> Study:
    """Read a study file, a table or a survey's export. Each note or doubt is a `UserWarning`.

    Args:
        path: A path, an open file or a DataFrame, whose index is its first column unless it only numbers the rows.
        encoding: A text file's code page, where the guess is wrong.
        ignore: The columns, rows, sheets or questions to leave out.
        scores: Whether higher numbers are better in the lists of alternatives.
        keep: What to take back, of all that would be left out. "hidden" takes back all that a workbook hides.
        ranks: Whether the numbers are ranks, with 1 for the best, however large they are.
        higher: The attributes on which a higher value is better.
        lower: The attributes on which a lower value is better.
        pick: The number of the table or question to read, in a file that has several.
        rows: What the leading columns of names are, as in `("expert", "alternative")`. The words are expert, group,
            attribute and alternative.
        columns: What the headings are, as in `"attribute"`.
        cells: The range to read, as in `"B3:F9"` or `"Sheet2!B3:F9"`.

    Returns:
        The study.

    Raises:
        StudyError: The file cannot be read, or needs one of these arguments.
    """
    imported = read_path(
        path,
        encoding,
        ignore=ignore,
        keep=keep,
        scores=scores,
        ranks=ranks,
        higher=higher,
        lower=lower,
        pick=pick,
        rows=rows,
        columns=columns,
        cells=cells,
    )
    for text in imported.warnings:
        warnings.warn(text, stacklevel=2)
    return imported.study


def save_study(study: Study, path: str | os.PathLike[str]) -> None:
    """Write a study file (.json) or a rank table (.csv, .tsv, .xlsx). A `UserWarning` says what a table leaves out.

    Args:
        study: The study to write.
        path: Where to write it. Its ending decides the form.

    Raises:
        StudyError: The file cannot be written, or would be too large to read back.
    """
    suffix = Path(path).suffix.lower()
    write_path(path, to_bytes(study, suffix))
    if text := loss_warning(study, suffix):
        warnings.warn(text, stacklevel=2)
