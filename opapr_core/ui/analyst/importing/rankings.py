"""Importing a file, with a preview before anything is saved."""

from dataclasses import replace

import streamlit as st

from opapr_core.formats.building import Imported
from opapr_core.formats.choices import Choices
from opapr_core.formats.files import read_study
from opapr_core.formats.readers.encoding import CODE_PAGES
from opapr_core.formats.remarks import blank_warnings
from opapr_core.formats.writers import rank_table
from opapr_core.report.table import Table
from opapr_core.store.records import Record
from opapr_core.study import StudyError
from opapr_core.study.editing.merge import take_rankings
from opapr_core.ui.kit import access, markup
from opapr_core.ui.kit.progress import computed
from opapr_core.ui.kit.session import action, lines_of, remembered
from opapr_core.words.phrases import counted

_ROWS, _COLUMNS = 12, 16


def _upload(label: str, key: str) -> Imported | None:
    tip = "A study file (.json), a rank table (.csv, .tsv, .xlsx) or a three-sheet workbook (.xlsx)."
    file = st.file_uploader(label, help=tip, key=key)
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
            if page:
                found = computed(
                    "recoded", (file.file_id, page), "", lambda _: read_study(file.getvalue(), file.name, Choices(page))
                )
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
    columns = [(str(heading), "" if n in (0, 2) else ".10g") for n, heading in enumerate(header)]
    cut = len(study.experts) * len(study.attributes) > _ROWS or study.size + 4 > _COLUMNS
    markup.table(
        Table("Preview", columns, rows, "The start of the table. Rank 1 is best." if cut else "Rank 1 is best.")
    )


def import_rankings(record: Record) -> None:
    """Rankings from a filled template, into the open study."""
    saves = remembered("rankings saved", lambda: [0])  # a new key empties the uploader
    found = _upload("Read rankings from a filled template", f"rankings {saves[0]}")
    if found is None:
        return
    source = found.study
    try:
        merged, changes = take_rankings(record.study, source)
    except StudyError as error:
        markup.notice("error", *lines_of(error))
        return

    def save() -> None:
        access.analyst().change(record, lambda study: take_rankings(study, source)[0])
        saves[0] += 1

    # What counts as blank depends on this study's lists, of which the file may have only some.
    taken = tuple(merged.expert(expert.name) for expert in source.experts if expert.submitted)
    blanks = set(blank_warnings(source))
    warnings = [text for text in found.notes if text not in blanks]
    _preview(replace(found, notes=(*warnings, *blank_warnings(replace(merged, experts=taken)))))
    markup.notice("info", "Saving does this:" if changes else "The study already has these rankings.", *changes)
    markup.note(
        "Only rankings are read, and only of experts who have some in the file. Their importance stays as in Set up, "
        "and answers in a study file are not read."
    )
    st.button(
        "Save these rankings", type="primary", on_click=action(save, "The rankings were saved."), disabled=not changes
    )
