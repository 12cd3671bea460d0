"""The preview of a file: what was read, the questions that it raises, and the button that saves it."""

from dataclasses import replace

import streamlit as st
from streamlit.typing import UploadedFile

from opapr_core.elicitation.conflicts import find_conflicts, repair
from opapr_core.formats.building import Imported
from opapr_core.formats.choices import ChoiceError, DirectionError, PickError, UnknownLayoutError
from opapr_core.formats.files import as_study_file
from opapr_core.formats.readers.book import Book, open_book
from opapr_core.study import Model, Study, StudyError
from opapr_core.ui.analyst.importing import column_roles, directions, options, picker, summary
from opapr_core.ui.analyst.importing.draft import ImportAttempt, ImportDraft, attempt_import
from opapr_core.ui.analyst.setup.plans import as_a_new_study
from opapr_core.ui.kit import access, links, markup, repair_offer
from opapr_core.ui.kit.progress import computed
from opapr_core.ui.kit.session import lines_of, messages, remembered
from opapr_core.words.phrases import listed

_WHAT_IS_READ = (
    "A table of ranks or of facts (.csv, .xlsx, .ods, .xls), the export of a survey tool, a PrefLib file, or a study "
    "file (.json). You see how it was read before anything is saved."
)


def _unsettled(study: Study, draft: ImportDraft) -> tuple[str, ...]:
    """Ask about each of the study's doubts. Returns those that the analyst has not confirmed."""
    if not study.doubts:
        return ()
    markup.heading("Please check")
    markup.note("Whatever you leave unticked stays with the study, and shows beside its results and in the PDF.")
    left = []
    for n, doubt in enumerate(study.doubts, 1):
        markup.notice("warning", doubt)
        label = "That is right" if len(study.doubts) == 1 else f"That is right ({n} of {len(study.doubts)})"
        if not st.checkbox(label, key=draft.key("doubt", doubt)):
            left.append(doubt)
    return tuple(left)


def _next_step(study: Study, *, lacks_attribute_order: bool) -> tuple[str, str]:
    """The page to open after importing, and a sentence that says so."""
    if study.is_solo and (study.outstanding or lacks_attribute_order):
        return "rank", "Next, you rank what the file leaves open."
    if len(study.outstanding) == len(study.experts):
        return "panel", "Next, Panel has the experts' links."
    if len(study.attributes) > 1 and study.model == Model():
        return "recommendation", "Next, you see the recommendation."
    return "results", "Next, you see the weights."


def _save(study: Study, *, lacks_attribute_order: bool = False) -> None:
    clashes = study.derived("conflicts", lambda: find_conflicts(study))
    repair_offer.explain(clashes)
    page, then = _next_step(study, lacks_attribute_order=lacks_attribute_order)
    with st.container(horizontal=True, vertical_alignment="center"):
        is_pressed = st.button("Import, with that repair" if clashes else "Import this study", type="primary")
        markup.note(then)
    created: list[str] = []
    if is_pressed and messages().attempt(lambda: created.append(access.analyst().create(repair(study)))):
        seat = access.analyst().open(created[0]).seats[study.expert_names[0]] if page == "rank" else None
        links.go(page, study=created[0], seat=seat)


def _notes(found: Imported) -> None:
    if found.notes:
        markup.notice("info", "How the file was read:", *found.notes)


def _study_file(found: Imported, book: Book, draft: ImportDraft) -> None:
    study = found.study
    summary.of_study_file(found)
    options.ask_encoding(book, draft)
    doubts = _unsettled(study, draft)
    _notes(found)
    summary.ranks(study)
    _save(study if doubts == study.doubts else replace(study, doubts=doubts))


def _show_error(error: StudyError, remedy: str = "Mend the file, and choose it again.") -> None:
    if isinstance(error, ChoiceError):
        markup.notice("warning", *error.plain)
        return
    markup.notice("error", *lines_of(error))
    markup.note(f"Nothing was saved. {remedy}")


def _ask_what_to_read(book: Book, draft: ImportDraft, attempt: ImportAttempt) -> None:
    """The grid opens by itself if the file cannot be read without it, and otherwise on request."""
    draft.parts = tuple(attempt.reading.found) or draft.parts
    draft.needs_picking |= isinstance(attempt.error, PickError | UnknownLayoutError)
    label = "Read another part of the file" if len(draft.parts) > 1 else "Choose the cells to read"
    if not (draft.needs_picking or st.toggle(label, key=f"show picker {draft.file_id}")):
        return
    picker.pick_part(book, draft, attempt.reading.picked)
    if st.toggle("Say what each column is", key=draft.key("columns"), help="For a layout that is not recognised."):
        column_roles.ask_columns(book, draft, attempt.reading.picked)
    else:
        draft.choose(columns=None)


def _headline(attempt: ImportAttempt) -> None:
    """What the file was read as; or the one reason why it has not been."""
    if attempt.scales:
        summary.of_reading(attempt.reading, is_one_list=attempt.scales[-1].is_alone)
    elif isinstance(attempt.error, PickError):
        markup.notice("info", "This file holds more than one thing. Pick the one to read.")
    elif attempt.error:
        _show_error(attempt.error, "Change what is read below, or mend the file and choose it again.")


def _table_file(book: Book, draft: ImportDraft) -> None:
    attempt = computed("import", (draft.file_id, draft.choices), "", lambda _: attempt_import(book, draft.choices))
    reading, study = attempt.reading, attempt.found.study if attempt.found else None
    # Each container is one element whatever it holds, so the controls below it keep their places.
    with st.container():
        _headline(attempt)
        options.ask_encoding(book, draft)
    with st.container():
        _ask_what_to_read(book, draft, attempt)
    with st.container():
        undecided = directions.ask_directions(attempt.scales, draft, study)
        study = None if undecided else study
        directions.read_back(attempt.scales, draft, study)
        options.ask_decimal(attempt, draft)
        doubts = _unsettled(study, draft) if study else ()
        if attempt.found and study:
            _notes(attempt.found)
        if attempt.scales and attempt.error and not isinstance(attempt.error, DirectionError):
            _show_error(attempt.error, "Change what is read, or mend the file and choose it again.")
    options.ask_names(reading, draft)
    if not draft.choices.columns:
        options.ask_left_out(reading, draft)
    options.ask_about_attributes(attempt, draft)
    if study:
        summary.ranks(study)
        lacks_order = not reading.orders_attributes and len(study.attributes) > 1
        _save(as_a_new_study(replace(study, doubts=doubts)), lacks_attribute_order=lacks_order)
    elif undecided or isinstance(attempt.error, DirectionError):
        markup.notice("warning", f"Before importing, say which way {listed(undecided) or 'each list'} should run.")


def _draft(file: UploadedFile) -> ImportDraft:
    kept = remembered("import", lambda: [ImportDraft(file.file_id)])
    if kept[0].file_id != file.file_id:
        kept[0] = ImportDraft(file.file_id)
    return kept[0]


def _opened(file: UploadedFile, encoding: str | None) -> tuple[Book, Imported | None]:
    book = open_book(file.getvalue(), file.name, encoding)
    return book, as_study_file(book)


def import_study() -> None:
    """Show the uploader and, once it holds a file, the preview."""
    file = st.file_uploader("Import a file", help=_WHAT_IS_READ, key="upload")
    if file is None:
        return
    draft = _draft(file)
    encoding = draft.choices.encoding
    with st.container(border=True, key="import-preview"):
        try:
            with st.spinner("Reading the file"):
                book, found = computed("upload", (file.file_id, encoding), "", lambda _: _opened(file, encoding))
            if found:
                _study_file(found, book, draft)
            else:
                _table_file(book, draft)
        except StudyError as error:
            _show_error(error)
            if encoding:
                options.ask_encoding(Book(file.name), draft)
