"""The three-sheet workbook of the method's author: bare numbers, with no headers or names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from opapr_core.formats.cells.numbers import plain_number
from opapr_core.formats.layouts.reading import EVERYONE, Reading
from opapr_core.formats.layouts.sheet_table import Cell, SheetTable
from opapr_core.formats.readers.sheets import Row, Sheet, heading
from opapr_core.study import StudyError, limits
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import counted, listed

NAMES = "Expert Ranking", "Attribute Ranking", "Alternative Ranking"
_HEADINGS = {heading(name) + ending: name for name in NAMES for ending in ("", "s")} | {
    "criterionranking": NAMES[1],
    "criteriaranking": NAMES[1],
}


@dataclass(frozen=True)
class _Numbers:
    """The numbers on a sheet: its rows that hold any, and the columns that do."""

    sheet: Sheet
    rows: dict[int, Row]
    columns: list[int]

    def cells(self, number: int) -> list[Cell | None]:
        table = SheetTable(self.sheet, 0, {}, [])
        return [table.cell(number, self.rows[number], column) for column in self.columns]


def find(sheets: Sequence[Sheet]) -> dict[str, Sheet]:
    """Return those of the three sheets that the workbook has."""
    found: dict[str, Sheet] = {}
    for sheet in sheets:
        if (name := _HEADINGS.get(heading(sheet.name))) and found.setdefault(name, sheet) is not sheet:
            raise StudyError(f"Both {quoted(found[name].name)} and {quoted(sheet.name)} could be the sheet {name}.")
    return found


def _block(sheet: Sheet, most_rows: int, most_columns: int, limit: str) -> _Numbers:
    rows: dict[int, Row] = {}
    columns: set[int] = set()
    for number, row in sheet.rows():
        first = next(iter(row.values()))
        is_words = isinstance(first, str) and plain_number(first) is None and len(heading(first)) > 4  # and not "n/a"
        if not rows and is_words and set(row.values()) == {first}:
            continue  # a title
        rows[number] = row
        columns.update(row)
        if len(rows) > most_rows or len(columns) > most_columns:
            raise StudyError(f"{sheet.place(number)}: the sheet is too large; the limit is {limit}.")
    if not rows:
        raise StudyError(f"Sheet {quoted(sheet.name)} holds no ranks.")
    return _Numbers(sheet, rows, sorted(columns))


def _expert_ranks(block: _Numbers) -> list[Cell]:
    if len(block.rows) > 1 and len(block.columns) > 1:
        raise StudyError(
            f"{block.sheet.place(list(block.rows)[1])}: the experts' ranks must be a single row of numbers."
        )
    return [cell for number in block.rows for cell in block.cells(number) if cell]


def _alternative_rows(block: _Numbers, experts: int) -> list[list[int]]:
    """Return each expert's row numbers. An empty row is a spacer between blocks; inside one, it could be either."""
    numbers, sheet = list(block.rows), block.sheet
    size, left_over = divmod(len(numbers), experts)
    if left_over:
        raise StudyError(
            f"Sheet {quoted(sheet.name)} has {counted(len(numbers), 'row')} of ranks, from row {numbers[0]} to "
            f"{numbers[-1]}, which do not divide into equal blocks for {experts} experts."
        )
    if size > limits.ALTERNATIVES:
        raise StudyError(f"The workbook has {size:,} alternatives; the limit is {limits.ALTERNATIVES}.")
    blocks = [numbers[start : start + size] for start in range(0, len(numbers), size)]
    gaps = [number + 1 for rows in blocks for number in rows[:-1] if number + 1 not in block.rows]
    if gaps and (numbers[-1] - numbers[0] + 1) % experts == 0:
        raise StudyError(
            f"{sheet.place(gaps[0])} is empty inside an expert's block, so it could be a spacer or an alternative "
            "without ranks. Delete it if it is a spacer, or else use a rank table."
        )
    return blocks


def read(reading: Reading, sheets: Mapping[str, Sheet]) -> None:
    """Read the three sheets. The names become E1.., C1.. and A1.."""
    if missing := [quoted(name) for name in NAMES if name not in sheets]:
        raise StudyError(f"The workbook has no sheet {listed(missing, 'or')}.")
    most, width = limits.EXPERTS, limits.ATTRIBUTES
    ranks = _expert_ranks(_block(sheets[NAMES[0]], most, most, f"{most} experts"))
    upper = _block(sheets[NAMES[1]], most, width, f"{most} experts and {width} attributes")
    lower = _block(
        sheets[NAMES[2]],
        len(ranks) * limits.ALTERNATIVES,
        width,
        f"{limits.ALTERNATIVES} alternatives and {width} attributes",
    )
    for block, kind, count, source, wanted in (
        (upper, "row", len(upper.rows), f"{NAMES[0]} has {counted(len(ranks), 'expert')}", len(ranks)),
        (lower, "column", len(lower.columns), f"{NAMES[1]} has {len(upper.columns)}", len(upper.columns)),
    ):
        if count != wanted:
            where = block.sheet.place(next(iter(block.rows)), block.columns[0])
            raise StudyError(f"{where}: the block here has {counted(count, kind)} of ranks, but {source}.")
    blocks = _alternative_rows(lower, len(ranks))
    attributes = [f"C{j + 1}" for j in range(len(upper.columns))]
    reading.alternatives = dict.fromkeys(f"A{k + 1}" for k in range(len(blocks[0])))
    reading.kind, reading.orders_attributes = "three-sheet workbook", True
    for n, (rank, number, rows) in enumerate(zip(ranks, upper.rows, blocks, strict=True), 1):
        expert = f"E{n}"
        reading.experts[expert] = None
        reading.importance.put(EVERYONE, expert, rank)
        for attribute, cell in zip(attributes, upper.cells(number), strict=True):
            reading.attribute_order.put(expert, attribute, cell)
        for alternative, row in zip(reading.alternatives, rows, strict=True):
            for attribute, cell in zip(attributes, lower.cells(row), strict=True):
                reading.on(attribute).put(expert, alternative, cell)
