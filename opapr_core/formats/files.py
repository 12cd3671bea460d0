"""Any supported file to a study and back. A file's contents, not its name, decide how it is read."""

import os
import secrets
import shutil
import warnings
from dataclasses import dataclass
from pathlib import Path

from opapr_core.formats import delimited, rank_table, study_file, three_sheets
from opapr_core.formats.doubts import blank_warnings, score_warnings
from opapr_core.formats.text import decode
from opapr_core.study import Study, StudyError, limits
from opapr_core.study.shape import quoted
from opapr_core.study.words import listed

SUFFIXES = ".json", ".csv", ".tsv", ".xlsx"
_NO_HEADER = f"no header row with the columns {listed(rank_table.COLUMNS)}"


@dataclass(frozen=True)
class Imported:
    """`kind` names the format that was found. `warnings` should be read before the study is trusted."""

    study: Study
    kind: str
    warnings: tuple[str, ...]


def _title(*candidates: str) -> str:
    cleaned = (" ".join("".join(c if c.isprintable() else " " for c in text).split()) for text in candidates)
    return next(filter(None, cleaned), "Imported study")[: limits.NAME]


def _from_table(data: object, kind: str, notes: list[str]) -> Imported:
    study = Study.from_dict(data)
    return Imported(study, kind, (*notes, *score_warnings(study), *blank_warnings(study)))


def _read_workbook(data: bytes, stem: str) -> Imported:
    from opapr_core.formats import xlsx  # openpyxl is slow to load

    sheets, title = xlsx.read(data)
    three = three_sheets.find(sheets)
    others = [sheet for sheet in sheets if len(three) < 3 or sheet not in three.values()]
    headers = [header for sheet in others if (header := rank_table.find_header(sheet))]
    tables = [header for header in headers if len(header.keys) == len(rank_table.COLUMNS)]
    if len(tables) + (len(three) == 3) > 1:
        places = [header.sheet.place(header.number) for header in tables] + ["the three ranking sheets"] * (
            len(three) == 3
        )
        raise StudyError(f"The workbook holds more than one panel: {'; '.join(places)}. Keep only one.")
    if three and not tables:
        used, kind, body = list(three.values()), "three-sheet workbook", three_sheets.read(three, _title(title, stem))
    elif headers:
        header = (tables or headers)[0]
        used, kind, body = [header.sheet], "rank table", rank_table.read(header, _title(header.title, title, stem))
    else:
        raise StudyError(f"The workbook has {_NO_HEADER}, nor the sheets {listed(three_sheets.NAMES)}.")
    passed = [quoted(sheet.name) for sheet in sheets if sheet not in used]
    return _from_table(body, kind, [f"These sheets were passed over: {listed(passed, most=8)}."] if passed else [])


def read_study(data: bytes, name: str, encoding: str | None = None) -> Imported:
    """The study in a file's bytes. Raises `StudyError` with all that is wrong with it."""
    stem, suffix = Path(name).stem, Path(name).suffix.lower()
    if len(data) > limits.FILE_BYTES:
        raise StudyError("The file is too large; the limit is 50 MB.")
    if data.startswith(b"PK\x03\x04"):
        return _read_workbook(data, stem)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise StudyError("This is an old .xls workbook, or one with a password. Save it as a plain .xlsx file.")
    text, notes = decode(data, encoding)
    if not text or text.isspace():
        raise StudyError("The file is empty.")
    is_json = study_file.looks_like_json(text)
    if not (is_json and suffix == ".json"):
        headers = [header for sheet in delimited.readings(text) if (header := rank_table.find_header(sheet))]
        if headers and (header := max(headers, key=lambda found: len(found.keys))):
            return _from_table(rank_table.read(header, _title(header.title, stem)), "rank table", notes)
    if not is_json and suffix != ".json":
        raise StudyError(f"The file is not a study file or a workbook, and has {_NO_HEADER}.")
    study = study_file.read(text)
    return Imported(study, "study file", (*notes, *score_warnings(study)))


def read_path(path: str | os.PathLike[str], encoding: str | None = None) -> Imported:
    try:
        if Path(path).stat().st_size > limits.FILE_BYTES:
            raise StudyError("The file is too large; the limit is 50 MB.")
        with Path(path).open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise StudyError(f"Cannot read {os.fspath(path)}: {error.strerror}.") from None
    return read_study(data, Path(path).name, encoding)


def to_bytes(study: Study, suffix: str, *, template: bool = False) -> bytes:
    """The study file, or the rank table as .csv, .tsv or .xlsx. A template is the table with names and no ranks."""
    if suffix not in SUFFIXES[template:]:
        raise StudyError(f"The file's name must end in {listed(SUFFIXES[template:], 'or')}.")
    if suffix == ".json":
        return study_file.write(study)
    rows = rank_table.rows_of(study, blank=template)
    if suffix != ".xlsx":
        return delimited.write(rows, "," if suffix == ".csv" else "\t")
    from opapr_core.formats import xlsx

    return xlsx.write({"Ranks": rows}, study.title)


def loss_warning(study: Study, suffix: str) -> str | None:
    """What this format cannot hold of the study, if anything."""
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


def load_study(path: str | os.PathLike[str], *, encoding: str | None = None) -> Study:
    """Read a study file, a rank table or a three-sheet workbook. Doubts about it come as a `UserWarning` each."""
    imported = read_path(path, encoding)
    for text in imported.warnings:
        warnings.warn(text, stacklevel=2)
    return imported.study


def save_study(study: Study, path: str | os.PathLike[str]) -> None:
    """Write a study file (.json) or a rank table (.csv, .tsv, .xlsx). A `UserWarning` says what a table leaves out."""
    suffix = Path(path).suffix.lower()
    write_path(path, to_bytes(study, suffix))
    if text := loss_warning(study, suffix):
        warnings.warn(text, stacklevel=2)
