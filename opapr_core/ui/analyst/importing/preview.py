"""The preview of a file: what was read, the questions that it raises, and the button that saves it."""

from dataclasses import replace
from itertools import islice

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from opapr_core.elicitation.conflicts import find_conflicts, repair
from opapr_core.formats.building import Imported
from opapr_core.formats.choices import ChoiceError, DirectionError, UnknownLayoutError
from opapr_core.formats.files import as_study_file
from opapr_core.formats.readers.book import Book, open_book
from opapr_core.formats.writers import rank_table
from opapr_core.report.table import Table
from opapr_core.study import Study, StudyError
from opapr_core.study.settings import QUESTION_PLANS
from opapr_core.ui.analyst.importing import directions, grid, options
from opapr_core.ui.analyst.importing.draft import Attempt, Draft, attempt
from opapr_core.ui.kit import access, links, markup, repair_offer
from opapr_core.ui.kit.progress import computed
from opapr_core.ui.kit.session import lines_of, messages, remembered
from opapr_core.words.phrases import counted, listed

_ROWS, _COLUMNS = 12, 16
_WHAT_IS_READ = (
    "A table of ranks or of facts (.csv, .xlsx, .ods, .xls), the export of a survey tool, a PrefLib file, or a study "
    "file (.json). You see how it was read before anything is saved."
)


def _summary(title: str, kind: str, sizes: list[str]) -> None:
    markup.html(f"{markup.name(title)}<br>Read as a {kind}, with {listed(sizes)}. Nothing is saved yet.")


def _sizes(experts: int, attributes: int, alternatives: int, *, is_one_list: bool) -> list[str]:
    if is_one_list:
        return [counted(experts, "expert"), counted(alternatives, "item")]
    return [counted(experts, "expert"), counted(attributes, "attribute"), counted(alternatives, "alternative")]


def _table(study: Study) -> None:
    """The start of the study as a rank table, with each value in its unit."""
    rows = []
    pairs = ((expert, attribute) for expert in study.experts for attribute in study.attributes)
    names = study.alternative_names[:_COLUMNS]
    for expert, attribute in islice(pairs, _ROWS):
        cells: dict[str, object] = dict(study.ranking(expert.name, attribute.name))
        cells |= dict.fromkeys(study.unknown(expert.name, attribute.name), rank_table.CANNOT_JUDGE)
        cells |= {name: attribute.amount(value) for name, value in attribute.values.items() if attribute.measured}
        about = [] if study.is_one_list else [attribute.name, expert.attribute_ranks.get(attribute.name)]
        rows.append([expert.name, expert.rank, *about, *map(cells.get, names)])
    fixed = list(zip(rank_table.COLUMNS, ("", "g", "", "g"), strict=True))[: 2 if study.is_one_list else 4]
    is_cut = len(study.experts) * len(study.attributes) > _ROWS or study.size > _COLUMNS
    note = "The start of what will be saved." if is_cut else "What will be saved."
    markup.table(Table("Preview", [*fixed, *((name, "g") for name in names)], rows, f"{note} Rank 1 is best."))


def _unsettled(study: Study, draft: Draft) -> tuple[str, ...]:
    if not study.doubts:
        return ()
    markup.heading("Please check")
    markup.note("Whatever you leave unticked stays with the study, and shows on Results and in the PDF.")
    left = []
    for n, doubt in enumerate(study.doubts, 1):
        markup.notice("warning", doubt)
        label = "That is right" if len(study.doubts) == 1 else f"That is right ({n} of {len(study.doubts)})"
        if not st.checkbox(label, key=draft.key("doubt", doubt)):
            left.append(doubt)
    return tuple(left)


def _save(study: Study, *, ranks_next: bool = False) -> None:
    """`ranks_next` leads a sole expert to the order of the attributes, which the file did not give."""
    clashes = study.derived("conflicts", lambda: find_conflicts(study))
    repair_offer.explain(clashes)
    if len(study.outstanding) == len(study.experts):
        page, then = "panel", "Next, Panel has a link for each expert."
    elif ranks_next:
        page, then = "rank", "Next, you put the attributes in order of importance."
    else:
        page, then = "results", "Next, you see the results."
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


def _study_file(found: Imported, book: Book, draft: Draft) -> None:
    study = found.study
    sizes = _sizes(len(study.experts), len(study.attributes), study.size, is_one_list=study.is_one_list)
    answers = sum(len(expert.history()) for expert in study.experts)
    _summary(study.title, found.kind, [*sizes, counted(answers, "lottery answer")])
    options.ask_encoding(book, draft)
    doubts = _unsettled(study, draft)
    _notes(found)
    _table(study)
    _save(study if doubts == study.doubts else replace(study, doubts=doubts))


def _complain(error: StudyError, *, can_be_told: bool = False) -> None:
    if isinstance(error, ChoiceError):
        markup.notice("warning", *error.plain)
        return
    markup.notice("error", *lines_of(error))
    remedy = "Change what is read, or mend the file" if can_be_told else "Mend the file"
    markup.note(f"Nothing was saved. {remedy} and choose it again.")


def _columns(book: Book, draft: Draft, tried: Attempt) -> None:
    """The grid opens by itself if no layout fits, and on request if the wrong one did."""
    if isinstance(tried.error, UnknownLayoutError) and not draft.choices.ignore:
        draft.is_unknown = True
    if draft.is_unknown:
        markup.notice("warning", "This layout was not recognised, but you can say how to read it.")
    elif not st.toggle("Say what each column is", key=f"grid {draft.file_id}", help="If the layout was misread."):
        draft.choose(columns=None)
        return
    grid.ask_columns(book, draft)


def _reading(book: Book, draft: Draft) -> None:
    tried = computed("import", (draft.file_id, draft.choices), "", lambda _: attempt(book, draft.choices))
    reading, study = tried.reading, tried.found.study if tried.found else None
    with st.container():  # so that the controls below keep their places as parts come and go
        if tried.scales:
            sizes = len(reading.experts), len(reading.lists), len(reading.alternatives)
            _summary(reading.title, reading.kind, _sizes(*sizes, is_one_list=tried.scales[-1].is_alone))
        options.ask_encoding(book, draft)
        _columns(book, draft, tried)
    with st.container():
        unsaid = directions.ask_directions(tried.scales, draft, study)
        study = None if unsaid else study
        directions.read_back(tried.scales, draft, study)
        options.ask_decimal(tried, draft)
        doubts = _unsettled(study, draft) if study else ()
        if tried.found and study:
            _notes(tried.found)
        if tried.error and not isinstance(tried.error, DirectionError):
            _complain(tried.error, can_be_told=True)
    options.ask_names(reading, draft)
    if not draft.choices.columns:
        options.ask_parts(reading, draft)
    options.ask_the_rest(tried, draft)
    if study:
        _table(study)
        is_unordered = not reading.orders_attributes and len(study.attributes) > 1 and len(study.experts) == 1
        _save(replace(study, doubts=doubts).with_elicitation(**QUESTION_PLANS["default"]), ranks_next=is_unordered)
    elif unsaid or isinstance(tried.error, DirectionError):
        markup.notice("warning", f"Before importing, say which way {listed(unsaid) or 'each list'} should run.")


def _draft(file: UploadedFile) -> Draft:
    kept = remembered("import", lambda: [Draft(file.file_id)])
    if kept[0].file_id != file.file_id:
        kept[0] = Draft(file.file_id)
    return kept[0]


def _opened(file: UploadedFile, encoding: str | None) -> tuple[Book, Imported | None]:
    book = open_book(file.getvalue(), file.name, encoding)
    return book, as_study_file(book)


def import_study() -> None:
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
                _reading(book, draft)
        except StudyError as error:
            _complain(error)
            if encoding:
                options.ask_encoding(Book(file.name), draft)
