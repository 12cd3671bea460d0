"""All that an uploaded file may have to be asked about, in order. Home's import and Panel's returned files share it."""

import re
from dataclasses import replace

import streamlit as st

from opapr_core.formats.choices import ChoiceError, DirectionError, PickError, UnknownLayoutError
from opapr_core.formats.readers.book import Book
from opapr_core.study import Study, StudyError
from opapr_core.ui.analyst.importing import column_roles, directions, options, picker, summary
from opapr_core.ui.analyst.importing.draft import ImportAttempt, ImportDraft
from opapr_core.ui.analyst.importing.table_preview import Correction, preview_of
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.components import component
from opapr_core.ui.kit.session import lines_of
from opapr_core.words.phrases import listed


def without_flags(sentence: str) -> str:
    """Return a note or a doubt without the flag that it offers to the command, since the app has a control for that."""
    return re.sub(r' \(--ignore ".*"\)', "", sentence)


def show_error(error: StudyError, remedy: str = "Mend the file, and choose it again.") -> None:
    """Say why a file cannot be read, and what to do about it."""
    if isinstance(error, ChoiceError):
        markup.notice("warning", *error.plain)
        return
    markup.notice("error", *lines_of(error))
    markup.note(f"Nothing was saved. {remedy}")


def _with_unsettled_doubts(attempt: ImportAttempt, study: Study, draft: ImportDraft) -> Study:
    """Ask about each of the study's doubts, and return the study with those that the analyst has not confirmed."""
    asked_already = attempt.reading.mapping.doubt if attempt.reading.mapping else ""
    doubts, left = [without_flags(doubt) for doubt in study.doubts if doubt != asked_already], []
    if doubts:
        markup.heading("Please check")
        markup.note("Whatever you leave unticked stays with the study, and shows beside its results and in the PDF.")
    for n, doubt in enumerate(doubts, 1):
        markup.notice("warning", doubt)
        label = "That is right" if len(doubts) == 1 else f"That is right ({n} of {len(doubts)})"
        if not st.checkbox(label, key=draft.key("doubt", doubt)):
            left.append(doubt)
    return study if tuple(left) == study.doubts else replace(study, doubts=tuple(left))


def _ask_what_to_read(book: Book, draft: ImportDraft, attempt: ImportAttempt) -> None:
    """Show the file's grid. It opens by itself if the file cannot be read without it, and otherwise on request."""
    draft.parts = tuple(attempt.reading.found) or draft.parts
    draft.needs_picking |= isinstance(attempt.error, PickError | UnknownLayoutError)
    label = "Read another part of the file" if len(draft.parts) > 1 else "Choose the cells to read"
    if not (draft.needs_picking or st.toggle(label, key=f"show picker {draft.file_id}")):
        return
    picker.pick_part(book, draft, attempt.reading.picked)
    tip = "For a table that has no headings, or whose names do not stand first."
    if st.toggle("Say what each column is", key=draft.key("columns"), help=tip):
        column_roles.ask_columns(book, draft, attempt.reading.picked)
    else:
        draft.choose(roles=None)


def _show_what_was_found(attempt: ImportAttempt, draft: ImportDraft, *, asks: bool) -> None:
    """Show the preview of the table, after what it was read as or the one reason why it has not been."""
    if attempt.scales:
        summary.of_reading(attempt.reading)
    elif isinstance(attempt.error, PickError):
        markup.notice("info", "This file holds more than one thing. Pick the one to read.")
    elif attempt.error:
        show_error(attempt.error, "Change what is read below, or mend the file and choose it again.")
    key = f"table preview {draft.file_id}"

    def receive() -> None:
        if change := st.session_state[key].get("change"):
            draft.correct(Correction.model_validate(change))

    is_unrecognised = isinstance(attempt.error, UnknownLayoutError) or draft.choices.is_arranged
    data = preview_of(attempt.reading, asks=asks, is_unrecognised=is_unrecognised)
    scripts = "table_preview.js", "table_preview_component.js"
    component("table_preview", scripts=scripts, sheet="table_preview.css")(key=key, data=data, on_change_change=receive)


def is_a_guess(attempt: ImportAttempt, draft: ImportDraft) -> bool:
    """Return True if the rows and columns were guessed from their shape, and the analyst has yet to agree."""
    return bool(attempt.reading.mapping and attempt.reading.mapping.rivals) and not draft.is_confirmed


def ask_about_file(book: Book, draft: ImportDraft) -> Study | None:
    """Show how a file is read, with every control that changes that. Return its study once no question is open."""
    attempt = draft.attempt(book)
    study, asks = attempt.imported.study if attempt.imported else None, is_a_guess(attempt, draft)
    # Each container is one element whatever it holds, so the controls below it keep their places.
    with st.container():
        if attempt.imported and attempt.is_study_file:
            summary.of_study_file(attempt.imported)
        else:
            _show_what_was_found(attempt, draft, asks=asks)
        options.ask_encoding(book, draft)
    with st.container():
        if not attempt.is_study_file:
            _ask_what_to_read(book, draft, attempt)
    if asks:
        return None
    with st.container():
        undecided = directions.ask_directions(attempt.scales, draft, study)
        study = None if undecided else study
        directions.read_back(attempt.scales, draft, None if attempt.is_study_file else study)
        options.ask_decimal(attempt, draft)
        study = _with_unsettled_doubts(attempt, study, draft) if study else None
        if notes := attempt.imported.notes if attempt.imported else attempt.reading.notes:
            markup.notice("info", "How the file was read:", *map(without_flags, notes))
        if attempt.scales and attempt.error and not isinstance(attempt.error, DirectionError):
            show_error(attempt.error, "Change what is read, or mend the file and choose it again.")
    options.ask_names(attempt.reading, draft)
    options.ask_about_attributes(attempt, draft)
    if undecided or isinstance(attempt.error, DirectionError):
        markup.notice("warning", f"Before going on, say which way {listed(undecided) or 'each list'} should run.")
    return study
