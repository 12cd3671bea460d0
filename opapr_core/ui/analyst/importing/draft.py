"""What the analyst has said about the file so far, and how far that gets it."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from opapr_core.formats.building import Imported, build
from opapr_core.formats.choices import Choices
from opapr_core.formats.layouts.choosing import read_into
from opapr_core.formats.layouts.reading import Reading
from opapr_core.formats.layouts.scales import Scale, scales_of
from opapr_core.formats.readers.book import Book
from opapr_core.study import StudyError


@dataclass
class Draft:
    """`valued` names the attributes that the analyst says hold values. `edition` renews the controls."""

    file_id: str
    choices: Choices = field(default_factory=Choices)
    valued: tuple[str, ...] = ()
    edition: int = 0
    is_unknown: bool = False
    """No layout fitted the file as it came."""

    def key(self, *parts: object) -> str:
        return " ".join(map(str, ("import", self.file_id, self.edition, *parts)))

    def choose(self, **changes: Any) -> None:
        """Read the file again, if this changes anything."""
        choices = replace(self.choices, **changes)
        if choices != self.choices:
            self.choices = choices
            st.rerun()


@dataclass(frozen=True)
class Attempt:
    """A reading has `scales` once its layout is read, and then gives a study or an error."""

    reading: Reading
    scales: list[Scale]
    found: Imported | None = None
    error: StudyError | None = None


def attempt(book: Book, choices: Choices) -> Attempt:
    reading, scales = Reading(choices), []
    try:
        read_into(reading, book)
        scales = scales_of(reading)
        return Attempt(reading, scales, build(reading))
    except StudyError as error:
        return Attempt(reading, scales, error=error)


def as_label(name: str) -> str:
    """A name without the signs that a control's label would read as Markdown."""
    return " ".join(re.findall(r"[^\W_]+", name))
