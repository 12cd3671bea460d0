"""Which layout a file has. The surest sign wins: the rank table's own headings, then a survey's questions, then the
shape of a table."""

from collections.abc import Sequence
from dataclasses import replace

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.typed_ranks import share_of_rankings
from opapr_core.formats.choices import ChoiceError, Choices, Role, UnknownLayoutError
from opapr_core.formats.layouts import preflib, tables, three_sheets
from opapr_core.formats.layouts.headers import fixed_columns, title_above
from opapr_core.formats.layouts.matrix import special_rows
from opapr_core.formats.layouts.reading import SOLE_EXPERT, Reading
from opapr_core.formats.layouts.roles import Roles
from opapr_core.formats.layouts.survey import responses
from opapr_core.formats.layouts.survey.questions import Form, find_form
from opapr_core.formats.layouts.transposed_table import unlabelled_order
from opapr_core.formats.readers.book import Book
from opapr_core.formats.readers.sheets import Sheet, as_text, heading
from opapr_core.study import StudyError, limits
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import counted, listed

_Found = tuple[Roles, str]
"""A table and its layout."""
_SUMMARY_SHEETS = known.SUMMARIES - known.words("min max")
_NEEDS = "A table needs a header, a column that names experts, attributes or alternatives, and columns of numbers."


def _title(*candidates: str) -> str:
    cleaned = (" ".join("".join(c if c.isprintable() else " " for c in text).split()) for text in candidates)
    return next(filter(None, cleaned), "Imported study")[: limits.NAME]


def _unknown(sheets: Sequence[Sheet]) -> UnknownLayoutError:
    sheet = next((sheet for sheet in sheets if sheet.head), None)
    saw = "It has no cells."
    if sheet:
        number, row = max(sheet.head[:10], key=lambda entry: len(entry[1]))
        cells = listed([quoted(as_text(cell)) for cell in row.values()], most=7)
        saw = f"{sheet.place(number)} has {counted(len(row), 'cell')}: {cells}."
    return UnknownLayoutError(
        [f"The file's layout was not recognised. {saw} {_NEEDS}"],
        "Import it in the app, where you can say what each column is. Or fill in a template: a table headed "
        "Expert, Expert rank, Attribute, Attribute rank and then the alternatives, which Panel offers for a study "
        "and `opapr convert STUDY.json template.xlsx --template` writes.",
    )


def _several(places: Sequence[str]) -> ChoiceError:
    return ChoiceError(
        [
            f"The workbook holds more than one panel: {'; '.join(places)}. If they are all parts of one study, put "
            "them in one table headed Expert, Attribute, Attribute rank and then the alternatives. Leave out only a "
            "sheet that is no part of it."
        ],
        "To do that, add --ignore SHEET.",
    )


def _sureness(roles: Roles, layout: str) -> int:
    """3 for the rank table's own headings, 2 for other stated roles, 1 for a table that only its shape suggests."""
    if len(fixed_columns(roles.table.header)) == 4:
        return 3
    stated = roles.of.keys() - set(roles.guessed)
    if layout == tables.MATRIX:
        special = special_rows(roles.table, roles.of[Role.ALTERNATIVE], roles.items)
        return 2 if Role.BETTER in special else 1
    is_stated = Role.ATTRIBUTE in stated and len(stated) > 1
    return 2 if is_stated or (layout == tables.TURNED and not roles.guessed) else 1


def _as_experts_sheets(found: list[_Found]) -> list[_Found]:
    """Several sheets of one shape, which alone would each be a matrix without directions, are the experts' ranks."""

    def holds_ranks(roles: Roles) -> bool:
        ranks_down = share_of_rankings(roles.table.down(roles.numeric)) > 0.8
        return ranks_down or unlabelled_order(roles.table, roles.numeric) is not None

    def layout_now(roles: Roles, layout: str) -> str:
        is_unsure = layout == tables.MATRIX and _sureness(roles, layout) == 1
        return tables.TURNED if is_unsure and holds_ranks(roles) else layout

    return [(roles, layout_now(roles, layout)) for roles, layout in found] if len(found) > 1 else found


def _as_one_list(reading: Reading, roles: Roles, layout: str) -> _Found:
    """What would be a matrix without directions, but whose every column is a ranking, has a column for each expert."""
    table, choices = roles.table, reading.choices
    if layout != tables.MATRIX or roles.is_told or choices.scores or choices.better or len(table.rows) < 3:
        return roles, layout
    corner = heading(table.header[roles.of[Role.ALTERNATIVE]])
    names_options = corner in known.ALTERNATIVES - {"item"} or any(
        known.directions_in(list(map(table.label, roles.items)))
    )
    if names_options or share_of_rankings(table.down(roles.numeric), strict=True) < 1:
        return roles, layout
    reading.doubts.append("Each column was read as one expert's ranking of the list, with 1 for the first.")
    return replace(roles, are_experts=True), tables.LONG


def _without_summaries(reading: Reading, found: list[_Found]) -> list[_Found]:
    """Among the experts' sheets, one may hold their average."""

    def is_used(name: str) -> bool:
        return reading.uses(name, "sheet", "it is named like a summary" if heading(name) in _SUMMARY_SHEETS else "")

    if len(found) < 2:
        return found
    return [entry for entry in found if is_used(as_text(entry[0].table.sheet.name))] or found


def _read_tables(reading: Reading, book: Book, found: list[_Found], others: list[Roles]) -> list[Sheet]:
    if len(found) == 1:
        found = [_as_one_list(reading, *found[0])]
    else:
        are_matrices = any(layout in (tables.MATRIX, tables.TURNED_MATRIX) for _, layout in found)
        if are_matrices or not tables.are_one_panel([roles for roles, _ in found]):
            raise _several([roles.table.sheet.place(roles.table.number) for roles, _ in found])
    for roles, layout in found:
        owner = tables.owner_of(roles.table.sheet, _title(book.stem, SOLE_EXPERT), is_alone=len(found) == 1)
        tables.read(reading, roles, layout, owner)
    reading.kind = found[0][1] if len(found) == 1 else "workbook with a sheet for each expert"
    reading.title = title_above(found[0][0].table) if len(found) == 1 else ""
    used = [roles.table.sheet for roles, _ in found]
    for roles in filter(tables.lists_the_experts, others):
        if not reading.importance.cells:
            tables.read_experts(reading, roles)
            used.append(roles.table.sheet)
    return used


def _doubt_the_like(reading: Reading, read: Roles, unread: list[Roles]) -> None:
    """A sheet that is headed like one that was read may be an expert's, whose loss would change the result."""
    if any(len(roles.numeric) > 1 and tables.are_alike(roles, read) for roles in unread):
        reading.doubts.append("A sheet was left out that is headed like the others, but is laid out differently.")


def _is_surer_than(form: Form, found: Sequence[_Found]) -> bool:
    """Headings such as "Cost - fixed" and "Range [km]" look like a survey's, so a table that ranks as a whole wins."""
    if form.is_plain_to_see or not found:
        return True
    roles, layout = found[0]
    is_one_ranking = layout == tables.ONE_LIST and share_of_rankings(roles.table.across(roles.numeric), strict=True) > 0
    is_one_question = layout == tables.ONE_LIST and len(form.questions) == 1
    covers = sum(len(question.columns) for question in form.questions) >= len(roles.numeric) / 2
    return covers and not is_one_ranking and not (is_one_question and Role.EXPERT not in roles.guessed)


def _read_sheets(reading: Reading, book: Book, sheets: Sequence[Sheet]) -> list[Sheet]:
    """Reads the layout that fits best, and returns the sheets that it used."""
    three = three_sheets.find(sheets)
    rest = [sheet for sheet in sheets if len(three) < 3 or sheet not in three.values()]
    seen = [roles for sheet in rest if (roles := tables.guessed_roles(reading, sheet))]
    found = _as_experts_sheets([(roles, layout) for roles in seen if (layout := tables.layout_of(roles))])
    sureness = [_sureness(*entry) for entry in found]
    surest = max(sureness, default=0)
    found = [entry for entry, own in zip(found, sureness, strict=True) if own == surest]
    if len(three) == 3 and surest == 3:
        reading.offer([as_text(sheet.name) for sheet in sheets], "sheet")
        raise _several([found[0][0].table.sheet.place(found[0][0].table.number), "the three ranking sheets"])
    if three and (len(three) == 3 or surest < 2):
        three_sheets.read(reading, three)
        reading.kind = "three-sheet workbook"
        return list(three.values())
    forms = [form for sheet in rest if surest < 3 and (form := find_form(sheet))]
    forms = [form for form in forms if form.is_plain_to_see or (surest < 2 and _is_surer_than(form, found))]
    if len(forms) > 1:
        reading.offer([as_text(form.table.sheet.name) for form in forms], "sheet")
        raise _several([form.table.sheet.place(form.table.number) for form in forms])
    if forms:
        responses.read(reading, forms[0])
        reading.kind = "survey export"
        return [forms[0].table.sheet]
    if not found:
        raise _unknown(sheets)
    sheets_found = [roles.table.sheet for roles, _ in found]
    used = [*_read_tables(reading, book, _without_summaries(reading, found), seen), *sheets_found]
    _doubt_the_like(reading, found[0][0], [roles for roles in seen if roles.table.sheet not in used])
    return used


def _read_as_told(reading: Reading, book: Book) -> None:
    told = reading.choices.columns
    assert told is not None
    roles = tables.told_roles(book.sheets[told.sheet], told)
    if (layout := tables.layout_of(roles)) is None:
        raise StudyError(f"That is not yet a table that can be read. {_NEEDS}")
    _read_tables(reading, book, [(roles, layout)], [])


def read_into(reading: Reading, book: Book) -> None:
    """Fills the reading. If that fails, its `parts` still say what could be left out."""
    reading.notes += book.notes
    if reading.choices.columns:
        _read_as_told(reading, book)
    elif preflib.is_preflib(book.text):
        preflib.read(reading, book.text)
        reading.kind = "PrefLib file"
    else:
        named = [sheet for sheet in book.sheets if sheet.name is not None and len(book.sheets) > 1]
        ignored = [sheet for sheet in named if reading.ignores(as_text(sheet.name))]
        reading.passes_over([as_text(sheet.name) for sheet in ignored], "sheet")
        used = _read_sheets(reading, book, [sheet for sheet in book.sheets if sheet not in ignored])
        unused = [sheet for sheet in named if sheet not in used and sheet not in ignored and sheet.head]
        reading.passes_over([as_text(sheet.name) for sheet in unused], "sheet")
    reading.drop_ignored()
    if not reading.problems:
        reading.check_spellings()
    reading.title = _title(reading.title, book.title, book.stem)


def recognise(book: Book, choices: Choices) -> Reading:
    reading = Reading(choices)
    read_into(reading, book)
    return reading
