"""The ranking questions of a survey, found by what their columns hold."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.typed_ranks import is_unknown, rank_in, share_of_rankings
from opapr_core.formats.layouts.survey.headings import Group, Headings, read_headings
from opapr_core.formats.layouts.survey.timestamps import holds_moments
from opapr_core.formats.layouts.table import Cell, Table, is_numeric, table_at
from opapr_core.formats.readers.sheets import Row, Sheet, as_text
from opapr_core.study.validation.schema import quoted

Answer = dict[str, Cell]
_SEPARATORS = ";", ">", ","
_ONE_NUMBER = re.compile(r"\D*(\d{1,3})\D*")
_HEADER_WITHIN = 6


@dataclass(frozen=True, eq=False)
class Question:
    """`answers` has each row's cells by item. With `are_places`, the file gave an order and not numbers."""

    text: str
    columns: Sequence[int]
    items: Sequence[str]
    answers: Sequence[Answer]
    are_places: bool = False
    seems_upward: bool = False
    doubts: list[str] = field(default_factory=list)

    @cached_property
    def is_ranking(self) -> bool:
        """As opposed to a rating, in which many items get the same number."""
        rows = ([answer[i].value if i in answer else None for i in self.items] for answer in self.answers)
        return self.are_places or share_of_rankings(rows, strict=True) >= 0.5

    @cached_property
    def could_rank(self) -> bool:
        rows = ([answer[i].value if i in answer else None for i in self.items] for answer in self.answers)
        return self.are_places or share_of_rankings(rows) >= 0.5


def _tidy(item: str) -> str:
    return unicodedata.normalize("NFC", " ".join(item.split()))


def _texts(table: Table, columns: Sequence[int]) -> list[str]:
    found = (as_text(cell) for column in columns for cell in table.values(column) if not is_unknown(cell))
    return list(dict.fromkeys(found))


def _with_numbers(table: Table, group: Group, numbers: Mapping[str, float] | None = None) -> Question:
    """The labels are the items, and each cell is a rank."""
    answers = [
        {
            label: Cell((numbers or {}).get(as_text(row[column]), row[column]), table, number, column)
            for column, label in group.labels.items()
            if column in row
        }
        for number, row in table.rows
    ]
    is_upward = any(map(known.says_higher_is_better, [group.text, *_texts(table, list(group.labels))]))
    return Question(group.text, list(group.labels), list(group.labels.values()), answers, seems_upward=is_upward)


def _numbered(labels: Sequence[str]) -> dict[str, float] | None:
    """The number in each label, if all have one of their own."""
    found = {label: rank_in(label) or float(m[1]) for label in labels if (m := _ONE_NUMBER.fullmatch(label))}
    found |= {label: rank for label in labels if (rank := rank_in(label))}
    return found if len(set(found.values())) == len(labels) else None


def _ties(texts: Sequence[str], places: int) -> dict[str, list[str]]:
    """A grid of tick boxes puts several items in one cell."""
    split = {text: [part.strip() for part in re.split("[;,]", text)] for text in texts}
    alone = {text for text, parts in split.items() if len(parts) == 1}
    return {text: parts for text, parts in split.items() if set(parts) <= alone} if len(texts) > places else {}


def _with_places(table: Table, group: Group) -> Question | None:
    """The labels are places, and each cell is an item."""
    columns, labels = list(group.labels), list(group.labels.values())
    numbers, texts, doubts = _numbered(labels), _texts(table, columns), []
    given = [[cell for cell in cells if cell is not None and not is_unknown(cell)] for cells in table.across(columns)]
    repeating = sum(len(set(cells)) < len(cells) for cells in given)
    if numbers is None and (repeating or len(texts) != len(columns) or any(map(known.names_an_end, texts))):
        return None
    if 2 * repeating > sum(map(bool, given)) or len(texts) > 2 * len(columns) + max(len(table.rows), 10):
        return None
    is_upward = any(map(known.says_higher_is_better, [group.text, *labels]))
    if numbers is None:
        is_upward = known.names_the_worst(labels[0])
        if not is_upward and not known.names_an_end(labels[0]):
            doubts.append(f"In {quoted(group.text)}, {quoted(labels[0])} was read as first, {quoted(labels[-1])} last.")
    if repeating:
        doubts.append(f"In {quoted(group.text)}, somebody put one item in two places. The first of them was used.")
    places = {column: numbers[label] if numbers else n for n, (column, label) in enumerate(group.labels.items(), 1)}
    ties = _ties(texts, len(columns))

    def answer(number: int, row: Row) -> Answer:
        found: Answer = {}
        for column in sorted(row.keys() & places.keys(), key=places.__getitem__):
            text = as_text(row[column])
            for item in [] if is_unknown(text) else ties.get(text, [text]):
                found.setdefault(_tidy(item), Cell(places[column], table, number, column))
        return found

    answers = [answer(*entry) for entry in table.rows]
    items = list(dict.fromkeys(item for own in answers for item in own))
    return Question(group.text, columns, items, answers, True, is_upward, doubts)


def _in_columns(table: Table, group: Group) -> Question | None:
    labels, texts = list(group.labels.values()), _texts(table, list(group.labels))
    if not texts or not all(labels):
        return None
    are_places = all(map(rank_in, labels))
    ranks = [rank for rank in map(rank_in, texts) if rank is not None]
    if 2 * len(ranks) > len(texts) and not (are_places and max(ranks) > 10 * len(labels)):
        return _with_numbers(table, group)
    if not are_places and all(map(is_numeric, texts)):
        return _with_numbers(table, group)
    numbers = None if _numbered(labels) else _numbered(texts)
    is_one_wording = len({re.sub(r"\d+", "", text) for text in texts}) == 1
    if numbers and is_one_wording and max(numbers.values()) <= len(labels):
        doubt = f"In {quoted(group.text)}, answers such as {quoted(texts[0])} were read as places."
        return replace(_with_numbers(table, group, numbers), doubts=[doubt])
    return _with_places(table, group)


def _in_one_column(table: Table, column: int) -> Question | None:
    """Microsoft Forms: "B;A;C;". Unlike tick boxes, a ranking lists the same items for nearly everybody."""
    cells = [cell for cell in table.values(column) if not is_unknown(cell)]
    texts = [cell for cell in cells if isinstance(cell, str)]
    separator = next((mark for mark in _SEPARATORS if texts and all(mark in text for text in texts)), None)
    if separator is None or len(texts) < len(cells):
        return None
    orders = {text: [_tidy(part) for part in text.split(separator) if part.strip()] for text in texts}
    commonest, count = Counter(frozenset(orders[text]) for text in texts).most_common(1)[0]
    varies = len({tuple(order) for order in orders.values() if set(order) == commonest}) > 1
    is_whole = count == len(texts) and separator == ";"
    if len(commonest) < 2 or not (is_whole or (varies and 2 * count > len(texts))):
        return None
    if any(len(set(order)) < len(order) for order in orders.values()):
        return None
    answers = [
        {item: Cell(place, table, number, column) for place, item in enumerate(orders.get(str(row.get(column)), []), 1)}
        for number, row in table.rows
    ]
    text, items = table.label(column), list(dict.fromkeys(item for order in orders.values() for item in order))
    return Question(text, [column], items, answers, True, known.says_higher_is_better(text))


def _questions(table: Table, groups: Sequence[Group]) -> Iterator[Question]:
    spread = [question for group in groups if (question := _in_columns(table, group))]
    taken = {column for question in spread for column in question.columns}
    single = [q for column in table.header if column not in taken and (q := _in_one_column(table, column))]
    seen: Counter[str] = Counter()
    for question in sorted([*spread, *single], key=lambda question: question.columns[0]):
        text = question.text or "Ranking"
        seen[text] += 1
        yield replace(question, text=text if seen[text] == 1 else f"{text} ({seen[text]})")


@dataclass(frozen=True)
class Form:
    """A survey's table with its questions."""

    headings: Headings
    table: Table
    questions: list[Question]

    @property
    def is_plain_to_see(self) -> bool:
        """Whether more than the look of some headings says that this is a survey."""
        has_times = any(holds_moments(self.table.values(column)) for column in self.table.header)
        has_places = any(question.are_places and not question.doubts for question in self.questions)
        has_many_ranks = sum(question.could_rank for question in self.questions) > 0
        return has_many_ranks and (has_times or self.headings.last > self.table.number or self._is_mostly(has_places))

    def _is_mostly(self, has_places: bool) -> bool:
        """Whether the questions give orders, and the other columns hold few numbers."""
        asked = {column for question in self.questions for column in question.columns}
        others = [c for c in self.table.header if c not in asked and self.table.values(c)]
        return has_places and sum(not self.table.holds_text(column) for column in others) <= max(1, len(asked) // 2)

    def whole(self) -> "Form":
        table = self.table.whole({}, after=self.headings.last)
        return Form(self.headings, table, list(_questions(table, self.headings.groups)))


def find_form(sheet: Sheet) -> Form | None:
    """The start of the survey on this sheet, if it has a question that ranks or a date for each response."""
    for number, _ in sheet.head[:_HEADER_WITHIN]:
        table = table_at(sheet, number)
        widest = max(len(row) for _, row in sheet.head)
        if not table.rows or (len(set(table.header.values())) == 1 and widest > 1):
            continue
        headings = read_headings(table)
        form = Form(headings, headings.table, list(_questions(headings.table, headings.groups)))
        has_times = any(holds_moments(form.table.values(column)) for column in form.table.header)
        if any(question.could_rank or has_times for question in form.questions):
            return form
        if 2 * len(table.header) > widest:
            return None
    return None
