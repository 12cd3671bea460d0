"""Importing a file on Home: the uploader, the questions about the file, and the button that saves its study."""

from dataclasses import replace

import streamlit as st

from opapr_core.elicitation.conflicts import find_conflicts, repair
from opapr_core.formats.readers.book import Book, open_book
from opapr_core.study import Model, Study, StudyError
from opapr_core.study.settings import PRESETS
from opapr_core.ui.analyst.importing import options, summary
from opapr_core.ui.analyst.importing.draft import ImportDraft
from opapr_core.ui.analyst.importing.questions import ask_about_file, show_error
from opapr_core.ui.analyst.setup.draft import BROWSERS_LANGUAGE
from opapr_core.ui.analyst.setup.plans import FOR_A_CHOICE, FOR_ONE_LIST
from opapr_core.ui.kit import access, links, markup, repair_offer
from opapr_core.ui.kit.session import messages, remembered

_WHAT_IS_READ = (
    "A table of ranks or of facts (.csv, .xlsx, .ods, .xls), the export of a survey tool, a PrefLib file, or a study "
    "file (.json). You see how it was read before anything is saved."
)


def as_a_new_study(study: Study) -> Study:
    """Return a study that was read from a table with the plan, the method and the language that Set up starts on."""
    plan = (FOR_ONE_LIST if study.is_one_list else FOR_A_CHOICE)[0]
    study = replace(study.with_elicitation(**plan.settings), language=BROWSERS_LANGUAGE)
    return study.with_model(**PRESETS["classic"]) if study.is_one_list else study


def _next_step(study: Study, *, lacks_attribute_order: bool) -> tuple[str, str]:
    """Return the page to open after importing, and a sentence that says so."""
    if study.is_solo and (study.outstanding or lacks_attribute_order):
        return "rank", "Next, you rank what the file leaves open."
    if len(study.outstanding) == len(study.experts):
        return "panel", "Next, Panel has the experts' links."
    if len(study.attributes) > 1 and study.model == Model():
        return "recommendation", "Next, you see the recommendation."
    return "results", "Next, you see the weights."


def _save(study: Study, *, lacks_attribute_order: bool = False) -> None:
    """Show the button that saves the study, and go on to its next page once that is pressed."""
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


def _preview(book: Book, draft: ImportDraft) -> None:
    """Ask about the file, and offer to save its study once nothing is open."""
    if (study := ask_about_file(book, draft)) is None:
        return
    attempt = draft.attempt(book)
    summary.ranks(study)
    if attempt.is_study_file:
        _save(study)
    else:
        lacks_order = not attempt.reading.orders_attributes and len(study.attributes) > 1
        _save(as_a_new_study(study), lacks_attribute_order=lacks_order)


def import_study() -> None:
    """Show the uploader and, once it holds a file, the preview."""
    file = st.file_uploader("Import a file", help=_WHAT_IS_READ, key="upload")
    if file is None:
        return
    drafts = remembered("import", lambda: [ImportDraft(file.file_id)])
    if drafts[0].file_id != file.file_id:
        drafts[0] = ImportDraft(file.file_id)
    draft, encoding = drafts[0], drafts[0].choices.encoding
    with st.container(border=True, key="import-preview"):
        try:
            _preview(draft.kept("book", encoding, lambda: open_book(file.getvalue(), file.name, encoding)), draft)
        except StudyError as error:
            show_error(error)
            if encoding:
                options.ask_encoding(Book(file.name), draft)
