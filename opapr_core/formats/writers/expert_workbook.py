"""A workbook for one expert to fill in without help. What they have ranked already is in it."""

import io
import re
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from opapr_core.formats.layouts.reading import FACTS_SHEET
from opapr_core.formats.readers.sheets import column_letters
from opapr_core.formats.writers.questionnaire import as_shown_to, attribute_facts
from opapr_core.formats.writers.rank_table import GROUP_COLUMNS
from opapr_core.study import Expert, Study
from opapr_core.study.ranks import dense

CANNOT_JUDGE = "?"

_YELLOW, _GREY = (PatternFill("solid", fgColor=colour) for colour in ("FFF6CC", "E8E8E8"))
_LINE = Side("thin", "999999")
_BOX = Border(left=_LINE, right=_LINE, top=_LINE, bottom=_LINE)
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_CENTRED = Alignment(wrap_text=True, vertical="top", horizontal="center")
_WIDTH = 16
_TEXT_COLUMNS = 5


@dataclass(frozen=True)
class _Blank:
    """A cell to fill in, on a list with this many places."""

    places: int
    value: int | str | None
    may_be_unknown: bool = False


def _blanks(names: Sequence[str], ranks: Mapping[str, float], unknown: Sequence[str] | None = None) -> list[_Blank]:
    given: dict[str, int | str] = {**dense(ranks), **dict.fromkeys(unknown or (), CANNOT_JUDGE)}
    return [_Blank(len(names), given.get(name), unknown is not None) for name in names]


def _judgements(study: Study, expert: Expert, attribute: str) -> list[_Blank]:
    ranks, unknown = expert.alternative_ranks.get(attribute, {}), expert.unknown.get(attribute, ())
    return _blanks(study.alternative_names, ranks, unknown)


def _importance_cells(study: Study, expert: Expert) -> dict[str, list[object]]:
    """Return the name and the rank of each attribute, or each item of one list, after those of its group.

    A group's rank is asked for on its first row, and an only member's is not asked for.
    """
    ranks = study.member_ranks(expert.name)
    unknown = expert.unknown.get(study.attribute_names[0], ()) if study.is_one_list else None
    if not study.groups:
        names = [item.name for item in study.groupable]
        return {name: [name, blank] for name, blank in zip(names, _blanks(names, ranks, unknown), strict=True)}
    cells: dict[str, list[object]] = {}
    group_blanks = _blanks(list(study.groups), expert.group_ranks)
    for (group, members), group_blank in zip(study.groups.items(), group_blanks, strict=True):
        own = _blanks(members, {name: ranks[name] for name in members if name in ranks}, unknown)
        for name, blank in zip(members, own, strict=True):
            cells[name] = [
                group,
                group_blank if name == members[0] else None,
                name,
                blank if len(members) > 1 else None,
            ]
    return cells


def _importance_steps(study: Study, column: str) -> list[str]:
    order = "Type 1 for what matters most, 2 for the next, and so on."
    if not study.groups:
        return [f"Go down the column {column}. {order}"]
    return [
        f"Go down the column Group rank. {order}",
        f"Do the same in the column {column}, starting again at 1 in each group.",
    ]


def _one_list(study: Study, expert: Expert) -> tuple[list[str], list[Sequence[object]]]:
    """Return the steps and the table for one list: a one-list study's, or that of the measured attributes."""
    steps = [*_importance_steps(study, "Rank"), "Ties are fine."]
    if study.is_one_list:
        steps.append(f"Type {CANNOT_JUDGE} for one that you cannot judge.")
    steps.append("Leave a yellow cell empty only if that one does not matter at all.")
    header = "Expert", *(GROUP_COLUMNS if study.groups else ()), "Item", "Rank"
    return steps, [header, *((expert.name, *cells) for cells in _importance_cells(study, expert).values())]


def _several_lists(study: Study, expert: Expert) -> tuple[list[str], list[Sequence[object]]]:
    steps = [
        *_importance_steps(study, "Attribute rank"),
        "Then go along each yellow row, and think of that row alone. Type 1 for the best, 2 for the next, and so on.",
        f"Ties are fine. Type {CANNOT_JUDGE} where you cannot judge. An empty cell means “worth nothing”.",
    ]
    if study.measured_names:
        steps.append("Leave the grey cells alone: measured values give those orders.")
    groups = GROUP_COLUMNS if study.groups else ()
    rows: list[Sequence[object]] = [("Expert", *groups, "Attribute", "Attribute rank", *study.alternative_names)]
    for name, importance in _importance_cells(study, expert).items():
        cells = [None] * study.size if study.attribute(name).measured else _judgements(study, expert, name)
        rows.append((expert.name, *importance, *cells))
    return steps, rows


def _facts(study: Study) -> list[list[str]]:
    """Return all that the analyst has told the experts, laid out like the table to fill in."""
    header = ["", "About it", *study.alternative_names]
    rows = [["Description", "", *(item.description for item in study.alternatives)]]
    for item in study.attributes:
        about = " · ".join(filter(None, [item.description, attribute_facts(item)]))
        rows.append(["Note" if study.is_one_list else item.name, about, *map(item.fact, study.alternative_names)])
    rows = [row for row in rows if any(row[1:])]
    if not rows:
        return []
    columns = [list(column) for column in zip(header, *rows, strict=True)]
    columns = columns if any(columns[1][1:]) else [columns[0], *columns[2:]]
    return columns if study.is_one_list else [list(row) for row in zip(*columns, strict=True)]


def _put(sheet: Worksheet, row: int, column: int, text: str, *, bold: bool = False) -> None:
    cell = sheet.cell(row, column, text)
    cell.data_type = "s"  # never a formula
    cell.font, cell.alignment = Font(bold=bold), _WRAPPED


def _paragraph(sheet: Worksheet, row: int, text: str, *, bold: bool = False) -> None:
    """Write text across merged cells. They do not grow to fit it, so the height is worked out."""
    _put(sheet, row, 1, text, bold=bold)
    sheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=_TEXT_COLUMNS)
    lines = sum(max(ceil(len(line) / (_WIDTH * _TEXT_COLUMNS)), 1) for line in text.splitlines())
    sheet.row_dimensions[row].height = min(15 * lines + 3, 400)


def _rule(blank: _Blank) -> DataValidation:
    allowed = [*map(str, range(1, blank.places + 1)), *([CANNOT_JUDGE] if blank.may_be_unknown else [])]
    words = f"Type a place from 1 to {blank.places}" + (f", or {CANNOT_JUDGE}." if blank.may_be_unknown else ".")
    listed = f'"{",".join(allowed)}"'
    if len(listed) > 255:  # the longest list that a spreadsheet takes
        return DataValidation(showInputMessage=True, prompt=words)
    return DataValidation("list", listed, allow_blank=True, showErrorMessage=True, error=words)


def _table(sheet: Worksheet, top: int, rows: Sequence[Sequence[object]]) -> None:
    names = [column for column, value in enumerate(rows[1], 1) if column > 1 and isinstance(value, str)]
    rules: dict[tuple[int, bool], DataValidation] = {}
    for row, values in enumerate(rows, top):
        for column, value in enumerate(values, 1):
            cell = sheet.cell(row, column)
            if isinstance(value, str):
                _put(sheet, row, column, value, bold=row == top or column > 1)
            elif isinstance(value, _Blank):
                cell.value, cell.fill = value.value, _YELLOW
                if (kind := (value.places, value.may_be_unknown)) not in rules:
                    rules[kind] = _rule(value)
                    sheet.add_data_validation(rules[kind])
                rules[kind].add(cell.coordinate)
            else:
                cell.fill = _GREY
            cell.border, cell.alignment = _BOX, _WRAPPED if column in names or column == 1 else _CENTRED
    for column in range(max(len(rows[0]), _TEXT_COLUMNS)):
        sheet.column_dimensions[column_letters(column)].width = 2 * _WIDTH if column + 1 in names else _WIDTH


def _fill_facts(sheet: Worksheet, facts: Sequence[Sequence[str]]) -> None:
    for row, texts in enumerate(facts, 1):
        for column, text in enumerate(texts, 1):
            _put(sheet, row, column, text, bold=1 in (row, column))
    for column, texts in enumerate(zip(*facts, strict=True)):
        sheet.column_dimensions[column_letters(column)].width = min(max(*map(len, texts), 10) + 2, 40)
    sheet.freeze_panes = "B2"


def workbook_for(study: Study, expert: str) -> bytes:
    """Return an expert's workbook. It lacks the alternatives that were ruled out before the expert saw them."""
    study = as_shown_to(study, [expert])
    has_one_list = study.is_one_list or study.is_all_measured
    steps, rows = (_one_list if has_one_list else _several_lists)(study, study.expert(expert))
    facts = _facts(study)
    steps += [f"Look at the second sheet, {FACTS_SHEET}, as you rank."] if facts else []
    book = Workbook()
    book.properties.title, book.properties.creator = study.title, "OPA-PR"
    sheet = book.worksheets[0]
    sheet.title, sheet.sheet_view.showGridLines = "Your rankings", False
    paragraphs = list(filter(str.strip, [study.title, study.brief, *steps, "Then save this file, and send it back."]))
    for row, text in enumerate(paragraphs, 1):
        _paragraph(sheet, row, text, bold=row == 1)
    _table(sheet, len(paragraphs) + 2, rows)
    if facts:
        _fill_facts(book.create_sheet(FACTS_SHEET), facts)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def file_names(study: Study) -> dict[str, str]:
    """Return a file name for each expert, which any system takes, and which is unique even without capitals."""
    found: dict[str, str] = {}
    taken: set[str] = set()
    for number, name in enumerate(study.expert_names, 1):
        stem = "-".join(["rankings", *re.findall(r"\w+", name)])[:60]
        while stem.casefold() in taken:
            stem += f"-{number}"
        taken.add(stem.casefold())
        found[name] = f"{stem}.xlsx"
    return found


def all_workbooks(study: Study) -> bytes:
    """Return a .zip file with a workbook for each expert."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for expert, name in file_names(study).items():
            archive.writestr(name, workbook_for(study, expert))
    return out.getvalue()
