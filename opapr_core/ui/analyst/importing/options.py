"""The preview's smaller questions: who answered, what each question is about, and how the text is read."""

import streamlit as st

from opapr_core.formats.cells.numbers import Mark, read_numbers
from opapr_core.formats.layouts.list_numbers import two_way_cell
from opapr_core.formats.layouts.reading import Reading
from opapr_core.formats.readers.book import Book
from opapr_core.formats.readers.encoding import CODE_PAGES
from opapr_core.formats.readers.sheets import as_text
from opapr_core.ui.analyst.importing import directions
from opapr_core.ui.analyst.importing.draft import ImportAttempt, ImportDraft, as_label
from opapr_core.ui.kit import markup


def ask_encoding(book: Book, draft: ImportDraft) -> None:
    """Offer other encodings, where the file's was guessed."""
    if book.guess or draft.choices.encoding:
        page = st.selectbox(
            "Encoding",
            list(CODE_PAGES),
            None,
            CODE_PAGES.__getitem__,
            key=f"encoding {draft.file_id}",
            help="Choose another if the names look wrong.",
            placeholder="As guessed",
        )
        if page != draft.choices.encoding:
            draft.edition += 1  # every name may change
            draft.choose(encoding=page, ignore=(), keep=(), better={}, names=None, about={})


def ask_decimal(attempt: ImportAttempt, draft: ImportDraft) -> None:
    """Ask for the decimal mark, where a number such as 1,240 can be read two ways."""
    if (cell := two_way_cell(attempt.scales)) is None:
        return
    values: dict[Mark, float] = read_numbers([cell.value]).two_ways[0]
    markup.html(f"{markup.name(as_text(cell.value))} can be read two ways. Which is meant?")
    mark = st.radio(
        "The number is",
        list(values),
        list(values).index(draft.choices.decimal) if draft.choices.decimal else None,
        lambda mark: f"{values[mark]:.10g} ({'no decimals' if values[mark].is_integer() else 'with decimals'})",
        key=draft.key("decimal"),
        horizontal=True,
        label_visibility="collapsed",
    )
    draft.choose(decimal=mark)


def ask_names(reading: Reading, draft: ImportDraft) -> None:
    """Ask which of a survey's columns names the respondents."""
    if not reading.name_columns:
        return
    options = ["", *reading.name_columns]
    column = st.selectbox(
        "Name the experts by",
        options,
        options.index(reading.names),
        lambda label: label or "A number: Respondent 1, 2, …",
        key=draft.key("names", draft.choices.ignore, draft.choices.keep),
        help="Only this column is kept. Addresses, times and other details of the responses are not saved.",
    )
    if column != reading.names:
        draft.choose(names=column)


def _ask_about(reading: Reading, draft: ImportDraft) -> None:
    options = ["", *reading.lists]
    for text, attribute in reading.questions.items():
        others = {question: own for question, own in draft.choices.about.items() if question != text}
        chosen = st.selectbox(
            f"Attribute of the question: {as_label(text)}",
            options,
            options.index(attribute) if attribute in options else 0,
            lambda name: name or "None: leave it out",
            key=draft.key("about", text, others, draft.choices.ignore),
        )
        if chosen != attribute and attribute in options:
            others = {question: own for question, own in others.items() if own != chosen}
            draft.choose(about={**others, text: chosen})


def _ask_valued(attempt: ImportAttempt, draft: ImportDraft) -> None:
    names = [scale.name for scale in directions.judged(attempt.scales, draft) if not scale.is_alone]
    if not names and not draft.valued:
        return
    chosen = st.multiselect(
        "Attributes that hold measured values",
        [name for name in attempt.reading.lists if name in names or name in draft.valued],
        [name for name in draft.valued if name in attempt.reading.lists],
        key=draft.key("valued"),
        placeholder="None",
        help="Small values, such as a weight in kg, can look like ranks. You are then asked which way each runs.",
    )
    if changed := set(chosen) ^ set(draft.valued):
        draft.valued = tuple(chosen)
        draft.choose(better={name: way for name, way in draft.choices.better.items() if name not in changed})
        st.rerun()


def ask_about_attributes(attempt: ImportAttempt, draft: ImportDraft) -> None:
    """Ask which attribute each question of a survey is about, or which attributes of a table hold values."""
    if attempt.reading.questions:
        with st.expander("Which attribute each question is about", key=draft.key("questions")):
            _ask_about(attempt.reading, draft)
    elif not (attempt.reading.name_columns or draft.choices.is_returned):
        _ask_valued(attempt, draft)
