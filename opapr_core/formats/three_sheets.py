"""The three-sheet workbook of the method's author: bare numbers, with no headers or names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from opapr_core.formats.sheets import Problems, Row, Sheet, as_number, heading
from opapr_core.study import StudyError, limits
from opapr_core.study.errors import refuse
from opapr_core.study.shape import quoted
from opapr_core.study.versions import FORMAT
from opapr_core.study.words import counted, listed

NAMES = "Expert Ranking", "Attribute Ranking", "Alternative Ranking"
_HEADINGS = {heading(name) + ending: name for name in NAMES for ending in ("", "s")} | {
    "criterionranking": NAMES[1],
    "criteriaranking": NAMES[1],
}


@dataclass(frozen=True)
class _Block:
    """The numbers on a sheet: its rows that hold any, and the columns that do."""

    sheet: Sheet
    rows: dict[int, Row]
    columns: list[int]

    def ranks(self, number: int, names: Sequence[str], whose: str, problems: Problems) -> list[float | None]:
        row = self.rows.get(number, {})
        return [
            problems.rank(row.get(column), lambda: f"{self.sheet.place(number, column)}: {whose} {name}")  # noqa: B023
            for column, name in zip(self.columns, names, strict=True)
        ]


def find(sheets: Sequence[Sheet]) -> dict[str, Sheet]:
    """Those of the three sheets that the workbook has."""
    found: dict[str, Sheet] = {}
    for sheet in sheets:
        if (name := _HEADINGS.get(heading(sheet.name))) and found.setdefault(name, sheet) is not sheet:
            raise StudyError(f"Both {quoted(found[name].name)} and {quoted(sheet.name)} could be the sheet {name}.")
    return found


def _block(sheet: Sheet, most_rows: int, most_columns: int, limit: str) -> _Block:
    rows: dict[int, Row] = {}
    columns: set[int] = set()
    for number, row in sheet.rows():
        first = next(iter(row.values()))
        is_words = isinstance(first, str) and as_number(first) is None and len(heading(first)) > 4  # and not "n/a"
        if not rows and is_words and set(row.values()) == {first}:
            continue  # a title
        rows[number] = row
        columns.update(row)
        if len(rows) > most_rows or len(columns) > most_columns:
            raise StudyError(f"{sheet.place(number)}: the sheet is too large; the limit is {limit}.")
    if not rows:
        raise StudyError(f"Sheet {quoted(sheet.name)} holds no ranks.")
    return _Block(sheet, rows, sorted(columns))


def _expert_ranks(block: _Block, problems: Problems) -> list[float | None]:
    if len(block.rows) > 1 and len(block.columns) > 1:
        raise StudyError(
            f"{block.sheet.place(list(block.rows)[1])}: the experts' ranks must be a single row of numbers."
        )
    cells = [(number, column, value) for number, row in block.rows.items() for column, value in row.items()]
    return [
        problems.rank(value, lambda: f"{block.sheet.place(number, column)}: the rank of E{n}")  # noqa: B023
        for n, (number, column, value) in enumerate(cells, 1)
    ]


def _alternative_rows(block: _Block, experts: int) -> list[list[int]]:
    """Each expert's row numbers. An empty row is a spacer between blocks; inside one, it could be either."""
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
            "without ranks. Delete the row, or use a rank table."
        )
    return blocks


def _named(names: Sequence[str], ranks: Sequence[float | None]) -> dict[str, float]:
    return {name: rank for name, rank in zip(names, ranks, strict=True) if rank}


def read(sheets: Mapping[str, Sheet], title: str) -> dict[str, Any]:
    """A study file's data, with the names E1.., C1.. and A1.."""
    if missing := [quoted(name) for name in NAMES if name not in sheets]:
        raise StudyError(f"The workbook has no sheet {listed(missing, 'or')}.")
    problems, most, width = Problems(), limits.EXPERTS, limits.ATTRIBUTES
    ranks = _expert_ranks(_block(sheets[NAMES[0]], most, most, f"{most} experts"), problems)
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
            raise StudyError([*problems, f"{where}: the block here has {counted(count, kind)} of ranks, but {source}."])
    blocks = _alternative_rows(lower, len(ranks))
    attributes = [f"C{j + 1}" for j in range(len(upper.columns))]
    alternatives = [f"A{k + 1}" for k in range(len(blocks[0]))]
    experts = []
    for n, (rank, number, rows) in enumerate(zip(ranks, upper.rows, blocks, strict=True), 1):
        whose = f"the rank that E{n} gives"
        own = _named(attributes, upper.ranks(number, attributes, whose, problems))
        grid = [lower.ranks(row, attributes, f"{whose} A{k} on", problems) for k, row in enumerate(rows, 1)]
        rankings = {name: _named(alternatives, [line[j] for line in grid]) for j, name in enumerate(attributes)}
        rankings = {name: ranking for name, ranking in rankings.items() if ranking}
        experts.append({"name": f"E{n}", "rank": rank, "attribute_ranks": own, "alternative_ranks": rankings})
    refuse(problems)
    lists = {"attributes": [{"name": n} for n in attributes], "alternatives": [{"name": n} for n in alternatives]}
    return {"format": FORMAT, "title": title, **lists, "experts": experts}
