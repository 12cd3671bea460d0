"""An uploaded file, what the analyst has chosen for it so far, and the attempt to read it that way."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from opapr_core.formats.building import Imported, build
from opapr_core.formats.choices import Choices, Part
from opapr_core.formats.files import as_study_file
from opapr_core.formats.layouts.choosing import read_into
from opapr_core.formats.layouts.list_numbers import ListNumbers, scales_of
from opapr_core.formats.layouts.reading import Reading
from opapr_core.formats.readers.book import Book
from opapr_core.formats.readers.sheets import CellRange
from opapr_core.study import StudyError
from opapr_core.ui.analyst.importing.table_preview import Correction


@dataclass(frozen=True)
class ImportAttempt:
    """How far a file could be read: `scales` is filled once its table is read, then `imported` or `error` is set."""

    reading: Reading
    scales: list[ListNumbers]
    imported: Imported | None = None
    error: StudyError | None = None

    @property
    def is_study_file(self) -> bool:
        return self.imported is not None and not self.scales


def attempt_import(book: Book, choices: Choices) -> ImportAttempt:
    """Read the file with these choices. An error is returned, not raised, with all that was read before it."""
    reading, scales = Reading(choices), list[ListNumbers]()
    try:
        if imported := as_study_file(book):
            return ImportAttempt(reading, scales, imported)
        read_into(reading, book)
        scales = scales_of(reading)
        return ImportAttempt(reading, scales, build(reading))
    except StudyError as error:
        return ImportAttempt(reading, scales, error=error)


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
    is_confirmed: bool = False
    """The analyst has agreed with a guess at what the rows and columns are."""
    range_problem: str = ""
    edition: int = 0
    """It is in every control's key, so adding 1 resets them all."""
    _kept: dict[str, tuple[object, Any]] = field(default_factory=dict)

    def kept(self, name: str, inputs: object, compute: Callable[[], Any]) -> Any:
        """Return a slow result about this file, which is computed again only when its inputs change."""
        if name not in self._kept or self._kept[name][0] != inputs:
            with st.spinner("Reading the file"):
                self._kept[name] = inputs, compute()
        return self._kept[name][1]

    def attempt(self, book: Book) -> ImportAttempt:
        """Return the attempt to read the file as has been chosen so far."""
        attempt: ImportAttempt = self.kept("attempt", self.choices, lambda: attempt_import(book, self.choices))
        return attempt

    def key(self, *parts: object) -> str:
        """Return a key for one of the preview's controls."""
        return " ".join(map(str, ("import", self.file_id, self.edition, *parts)))

    def _start_afresh(self, **changes: Any) -> None:
        """Change what is read, and forget what was said of the attributes that were read until now."""
        self.choices = replace(self.choices, better={}, about={}, **changes)
        self.valued, self.is_confirmed, self.edition = (), False, self.edition + 1

    def read_only(self, pick: int | None, cells: CellRange | None) -> None:
        """Read this part, or these cells. What was chosen for another part is forgotten."""
        if (pick, cells) != (self.choices.pick, self.choices.cells):
            forgotten = {"scores": None, "decimal": None, "names": None, "columns": None, "roles": None}
            self._start_afresh(pick=pick, cells=cells, ignore=(), keep=(), rows=(), **forgotten)
        self.range_problem = ""

    def correct(self, correction: Correction) -> None:
        """Follow a click in the preview of the table."""
        before, self.choices = self.choices, correction.applied_to(self.choices)
        self.is_confirmed |= correction.is_confirmed
        if (before.rows, before.columns) != (self.choices.rows, self.choices.columns):
            self._start_afresh()

    def choose(self, **changes: Any) -> None:
        """Change some of the choices. If that changes anything, the page runs again at once."""
        choices = replace(self.choices, **changes)
        if choices != self.choices:
            self.choices = choices
            st.rerun()


def as_label(name: str) -> str:
    """Return a name without the signs that a control's label would read as Markdown."""
    return " ".join(re.findall(r"[^\W_]+", name))
