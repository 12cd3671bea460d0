"""What the analyst has chosen for an uploaded file so far, and the attempt to read it that way."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from opapr_core.formats.building import Imported, build
from opapr_core.formats.choices import Choices, Part
from opapr_core.formats.layouts.choosing import read_into
from opapr_core.formats.layouts.list_numbers import ListNumbers, scales_of
from opapr_core.formats.layouts.reading import Reading
from opapr_core.formats.readers.book import Book
from opapr_core.formats.readers.sheets import CellRange
from opapr_core.study import StudyError


@dataclass
class ImportDraft:
    """The preview's state for one upload."""

    file_id: str
    choices: Choices = field(default_factory=Choices)
    valued: tuple[str, ...] = ()
    """The attributes that the analyst says hold values."""
    parts: tuple[Part, ...] = ()
    """The tables or questions that the file holds."""
    needs_picking: bool = False
    """The file could not be read as it came, so its grid stays on show."""
    range_problem: str = ""
    edition: int = 0
    """It is in every control's key, so adding 1 resets them all."""

    def key(self, *parts: object) -> str:
        """A key for one of the preview's controls."""
        return " ".join(map(str, ("import", self.file_id, self.edition, *parts)))

    def read_only(self, pick: int | None, cells: CellRange | None) -> None:
        """Read this part, or these cells. What was chosen for another part is forgotten."""
        choices = Choices(self.choices.encoding, pick=pick, cells=cells)
        if (pick, cells) != (self.choices.pick, self.choices.cells):
            self.choices, self.valued, self.edition = choices, (), self.edition + 1
        self.range_problem = ""

    def choose(self, **changes: Any) -> None:
        """Change some of the choices. If that changes anything, the page runs again at once."""
        choices = replace(self.choices, **changes)
        if choices != self.choices:
            self.choices = choices
            st.rerun()


@dataclass(frozen=True)
class ImportAttempt:
    """How far a file could be read: `scales` is filled once its layout is known, then `found` or `error` is set."""

    reading: Reading
    scales: list[ListNumbers]
    found: Imported | None = None
    error: StudyError | None = None


def attempt_import(book: Book, choices: Choices) -> ImportAttempt:
    """Read the file with these choices. An error is returned, not raised, with all that was read before it."""
    reading, scales = Reading(choices), []
    try:
        read_into(reading, book)
        scales = scales_of(reading)
        return ImportAttempt(reading, scales, build(reading))
    except StudyError as error:
        return ImportAttempt(reading, scales, error=error)


def as_label(name: str) -> str:
    """A name without the signs that a control's label would read as Markdown."""
    return " ".join(re.findall(r"[^\W_]+", name))
