"""Reading one column of the grid of facts: its numbers and fields, its problems, and whom it rules out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from opapr_core.formats.cells.numbers import Mark, Numbers, holds_numbers, is_missing, read_numbers
from opapr_core.formats.cells.vocabulary import yes_or_no
from opapr_core.formats.readers.sheets import as_text
from opapr_core.study import StudyError
from opapr_core.study.attribute import Attribute
from opapr_core.study.fields import FrozenDict
from opapr_core.study.validation.schema import quoted
from opapr_core.ui.analyst.setup.draft import PLAIN_FIELDS, Draft, DraftAttribute, DraftRow
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed

_NUMBER_FIELDS = [plain for plain in PLAIN_FIELDS if plain.is_number]


@dataclass
class ColumnReview:
    """How one column of facts was read, for the grid to show. A cell goes by its row's id, or its field's key.

    `bad` has the cells that cannot be read, and `waiting` those that wait for the user's answer, each with its problem.
    `defaults` has what counts where a field is left empty, and `over_limit` why the limit rules a row out.
    """

    defaults: dict[str, str] = field(default_factory=dict)
    summary: str = ""
    bad: dict[str, str] = field(default_factory=dict)
    waiting: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    two_ways: dict[str, Any] | None = None
    over_limit: dict[str, str] = field(default_factory=dict)
    is_yes_or_no: bool = False

    @property
    def problems(self) -> list[str]:
        return [*self.bad.values(), *self.waiting.values()]


@dataclass(frozen=True)
class _NumberCell:
    """A box that holds a number. `name` is what a message calls it, and `saved` is its number in the saved study."""

    key: str
    name: str
    text: str
    saved: float | None

    @property
    def content(self) -> float | str:
        """Return the saved number unless it was retyped, so that it is not parsed again."""
        return self.saved if self.saved is not None and self.text == as_text(self.saved) else self.text


def _number_cells(column: DraftAttribute, rows: Sequence[DraftRow], saved: Mapping[str, Any]) -> list[_NumberCell]:
    saved_values = saved.get("values", {})
    return [
        *(_NumberCell(row.id, row.name, column.values.get(row.id, ""), saved_values.get(row.was)) for row in rows),
        *(
            _NumberCell(plain.key, f"the {plain.title.lower()}", column.fields.get(plain.key, ""), saved.get(plain.key))
            for plain in _NUMBER_FIELDS
        ),
    ]


def _read(column: DraftAttribute, cells: Sequence[_NumberCell], mark: Mark | None) -> Numbers:
    return read_numbers([cell.content for cell in cells], mark, column.fields.get("unit", "").strip())


def _two_ways(numbers: Numbers, cells: Sequence[_NumberCell]) -> dict[str, Any] | None:
    """Return the column's first number that can be read two ways, such as 1,240, and a label for each reading."""
    if not numbers.two_ways:
        return None
    n, readings = next(iter(numbers.two_ways.items()))
    shown = {mark: as_text(value) for mark, value in readings.items()}
    larger = max(readings, key=lambda mark: abs(readings[mark]))
    answers = {mark: f"{text} ({'thousands' if mark == larger else 'decimals'})" for mark, text in shown.items()}
    return {"text": cells[n].text.strip(), "answers": answers}


def _review_of(column: DraftAttribute, cells: Sequence[_NumberCell], numbers: Numbers) -> ColumnReview:
    """Start a column's review with what stands in the way of reading it."""
    name = isolated(column.name)
    review = ColumnReview({"unit": numbers.unit}, two_ways=_two_ways(_read(column, cells, None), cells))

    def named(cell: _NumberCell) -> str:
        return f"{name}, {isolated(cell.name)}: {quoted(cell.text)}"

    for n, problem in numbers.problems.items():
        review.bad[cells[n].key] = f"{named(cells[n])} {problem}."
    for n, readings in numbers.two_ways.items():
        either = " or ".join(map(as_text, readings.values()))
        review.waiting[cells[n].key] = f"{named(cells[n])} could be {either}. Say which it is."
    if column.kind == "undecided":
        review.waiting["kind"] = f"{name} has values but no direction. Say whether higher or lower is better."
    return review


def _describe(review: ColumnReview, attribute: Attribute, rows: Sequence[DraftRow]) -> None:
    """Read a column with a direction back, so that a wrong direction, limit or number format is seen at once."""
    name, missing = isolated(attribute.name), [row.name for row in rows if row.name not in attribute.values]
    review.over_limit = {row.id: reason for row in rows if (reason := attribute.why_ruled_out(row.name))}
    if missing and attribute.limit is not None:
        review.remarks.append(f"The limit on {name} cannot rule out {listed(missing, 'or')}, for lack of a value.")
    if not attribute.measured:
        return
    review.defaults["useless"] = attribute.amount(attribute.default_useless)
    best = [name for name, value in attribute.values.items() if value == attribute.best]
    review.summary = f"{listed(best, most=2)}: {attribute.amount(attribute.best)}"
    if missing:
        review.remarks.append(
            f"{name} has no value for {listed(missing)}. A missing value counts as the average of the others."
        )
    worthless = [name for name in attribute.values if name not in attribute.ranking]
    if worthless and attribute.ranking:
        review.remarks.append(f"At or beyond the useless value on {name}: {listed(worthless)}.")


def _yes_or_no_by_row(column: DraftAttribute, rows: Sequence[DraftRow]) -> dict[str, bool]:
    """Return Yes or No for each row that says anything. A column that holds anything else gives nothing."""
    texts = {row.id: column.values.get(row.id) or column.notes.get(row.id, "") for row in rows}
    answers = {key: yes_or_no(text) for key, text in texts.items() if not is_missing(text)}
    return {} if None in answers.values() else {key: bool(answer) for key, answer in answers.items()}


def read_column(
    column: DraftAttribute, rows: Sequence[DraftRow], saved: Mapping[str, Any]
) -> tuple[dict[str, Any], ColumnReview]:
    """Return the attribute's keys as in the study file, and how they were read. `saved` has the keys that it had."""
    cells = _number_cells(column, rows, saved)
    numbers = _read(column, cells, column.mark)
    review = _review_of(column, cells, numbers)
    review.is_yes_or_no = bool(_yes_or_no_by_row(column, rows))

    amounts = {cell.key: value for cell, value in zip(cells, numbers.values, strict=True) if value is not None}
    values = FrozenDict({row.name: amounts[row.id] for row in rows if row.id in amounts})
    notes = {row.name: column.notes[row.id] for row in rows if column.notes.get(row.id, "").strip()}
    facts: dict[str, Any] = {"values": values, "notes": notes}
    for plain in PLAIN_FIELDS:
        facts[plain.key] = amounts.get(plain.key) if plain.is_number else column.fields.get(plain.key, "")
    facts["unit"] = numbers.unit
    if column.kind in ("higher", "lower"):
        facts["better"] = column.kind
    elif amounts:
        facts |= {"better": saved.get("better"), "judged": True}
    elif holds_numbers(list(notes.values())):
        review.remarks.append(
            f"The numbers under {isolated(column.name)} are only notes for the experts. "
            "To rank by them, say which is better."
        )
    if values and facts.get("better") and not review.problems:
        _describe(review, Attribute(column.name, **facts), rows)
    return {key: value for key, value in facts.items() if value not in (None, "", {})}, review


def make_must_have(draft: Draft, column_id: str) -> str:
    """Rule out each No in a Yes/No column of the draft, and remove the column. Return a sentence on what that did.

    Raises `StudyError` if the column holds anything else.
    """
    rows = draft.in_use("alternatives")
    column = next((column for column in draft.attributes if column.id == column_id), DraftAttribute())
    answers = _yes_or_no_by_row(column, rows)
    if not answers:
        raise StudyError("Only a column of Yes and No can be made a must-have.")
    failing = [row for row in rows if answers.get(row.id) is False]
    for row in failing:
        row.ruled_out = "; ".join(filter(None, [row.ruled_out, f"{column.name.strip()}: No"]))
    draft.attributes.remove(column)
    out, unsaid = listed([row.name for row in failing]), listed([row.name for row in rows if row.id not in answers])
    sentence = f"{isolated(column.name)} is no longer an attribute, and rules out {out or 'none of them'}."
    return sentence + (f" It said nothing of {unsaid}, so check that yourself." if unsaid else "")
