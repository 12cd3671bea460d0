"""Reading a file that came back for a study whose names are known."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from opapr_core.formats.building import Imported, build
from opapr_core.formats.choices import ChoiceError, Choices
from opapr_core.formats.files import as_study_file
from opapr_core.formats.layouts import recognise
from opapr_core.formats.layouts.reading import Reading
from opapr_core.formats.readers.book import open_book
from opapr_core.formats.remarks import blank_warnings
from opapr_core.formats.writers.expert_workbook import FACTS_SHEET
from opapr_core.study import Study, StudyError
from opapr_core.study.editing.returned_rankings import returns_in


@dataclass(frozen=True)
class Returned:
    """A file as a study of its own, with notes on how it was read. Without a `source`, the notes say why not."""

    name: str
    source: Study | None
    notes: tuple[str, ...]
    unnamed: tuple[str, ...] = ()
    """The people who gave no name."""
    name_columns: tuple[str, ...] = ()
    """In a survey, the columns that could name them."""


def _read_with_our_names(data: bytes, name: str, study: Study, choices: Choices) -> tuple[Imported, Reading]:
    """A column called Total or a row called Average is no summary where the study has an entry of that name."""
    book = open_book(data, name, None)
    if found := as_study_file(book):
        return found, Reading(choices)
    if FACTS_SHEET in (sheet.name for sheet in book.worksheets):
        choices = replace(choices, ignore=(FACTS_SHEET,))
    ours = {*study.attribute_names, *study.alternative_names}
    reading = recognise(book, choices)
    left_out = (element for element in reading.elements.values() if not element.is_used)
    keep = tuple(element.name for element in left_out if element.name in ours and element.kind in ("row", "column"))
    if keep:
        reading = recognise(book, replace(choices, keep=keep))
    reading.orders_attributes = True  # where the file gives no order there is none, and not a tie
    return build(reading), reading


def read_return(data: bytes, name: str, study: Study, scores: bool | None = None, names: str | None = None) -> Returned:
    """What is blank is not noted here, since only the study can tell whether a blank matters.

    Someone who gave no name is named after the file too, since every survey has its own Respondent 1.
    """
    choices = Choices(scores=scores, names=names, measured=tuple(study.measured_names), groups=study.groups)
    try:
        found, reading = _read_with_our_names(data, name, study, choices)
    except ChoiceError as error:
        return Returned(name, None, error.plain)
    except StudyError as error:
        return Returned(name, None, tuple(error.lines))
    if not returns_in(study, found.study).people:
        return Returned(name, None, ("Nobody has ranked anything in it.",))
    stem = " ".join(re.findall(r"[\w-]+", Path(name).stem))[:60]
    unnamed = {person: f"{person} ({stem})" for person in reading.unnamed}
    experts = tuple(replace(expert, name=unnamed.get(expert.name, expert.name)) for expert in found.study.experts)
    blanks = set(blank_warnings(found.study))
    notes = tuple(text for text in found.warnings if text not in blanks)
    columns = tuple(reading.name_columns) if unnamed or names else ()
    return Returned(name, replace(found.study, experts=experts), notes, tuple(unnamed.values()), columns)
