"""Importing a file, with a preview before anything is saved."""

import streamlit as st

from opapr_core.elicitation.conflicts import find_conflicts, repair
from opapr_core.formats import rank_table
from opapr_core.formats.files import Imported, read_study
from opapr_core.formats.text import CODE_PAGES
from opapr_core.report.table import Table
from opapr_core.store.records import Record
from opapr_core.study import Study, StudyError, edits
from opapr_core.study.words import counted
from opapr_core.ui import access, conflicts, links, markup
from opapr_core.ui.progress import computed
from opapr_core.ui.session import action, lines_of

_ROWS, _COLUMNS = 12, 16


def _upload(label: str) -> Imported | None:
    tip = "A study file (.json), a rank table (.csv, .tsv, .xlsx) or a three-sheet workbook (.xlsx)."
    file = st.file_uploader(label, help=tip)
    if file is None:
        return None
    try:
        with st.spinner("Reading the file"):
            found = computed("upload", file.file_id, "", lambda _: read_study(file.getvalue(), file.name))
        if any("not in Unicode" in text for text in found.warnings):
            tip = "Choose another if the names below look wrong."
            page = st.selectbox(
                "Encoding", list(CODE_PAGES), None, CODE_PAGES.__getitem__, help=tip, placeholder="As guessed"
            )
            found = read_study(file.getvalue(), file.name, page) if page else found
    except StudyError as error:
        markup.notice("error", *lines_of(error))
        markup.note("Nothing was saved. Mend the file and choose it again.")
        return None
    return found


def _preview(found: Imported) -> None:
    study = found.study
    counts = (len(study.experts), "expert"), (len(study.attributes), "attribute"), (study.size, "alternative")
    answers = sum(len(expert.history()) for expert in study.experts)
    sizes = ", ".join(counted(*count) for count in (*counts, (answers, "lottery answer")))
    markup.html(f"{markup.name(study.title)}<br>A {found.kind} with {sizes}. Nothing is saved yet.")
    for text in found.warnings:
        markup.notice("warning", text)
    header, *rows = (row[:_COLUMNS] for _, row in zip(range(_ROWS + 1), rank_table.rows_of(study), strict=False))
    columns = [(str(heading), "" if n in (0, 2) else "g") for n, heading in enumerate(header)]
    cut = len(study.experts) * len(study.attributes) > _ROWS or study.size + 4 > _COLUMNS
    markup.table(
        Table("Preview", columns, rows, "The start of the table. Rank 1 is best." if cut else "Rank 1 is best.")
    )


def import_study() -> None:
    found = _upload("Import a file")
    if found is None:
        return
    _preview(found)
    study = found.study
    clashes = study.derived("conflicts", lambda: find_conflicts(study))
    conflicts.explain(clashes)
    if st.button("Import, with that repair" if clashes else "Import this study", type="primary"):
        created = access.desk().create(repair(study))
        links.go("panel" if len(study.outstanding) == len(study.experts) else "results", study=created, seat=None)


def import_rankings(record: Record) -> None:
    """Rankings from a filled template, into the open study."""
    found = _upload("Read rankings from a filled template")
    if found is None:
        return

    def take(study: Study) -> Study:
        return edits.take_rankings(study, found.study)[0]

    try:
        changes = edits.take_rankings(record.study, found.study)[1]
    except StudyError as error:
        markup.notice("error", *lines_of(error))
        return
    _preview(found)
    markup.notice("info", "Saving does this:" if changes else "The study already has these rankings.", *changes)
    save = action(lambda: access.desk().change(record, take), "The rankings were saved.")
    st.button("Save these rankings", type="primary", on_click=save, disabled=not changes)
