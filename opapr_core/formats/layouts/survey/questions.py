"""The questions of a survey. Only one whose answers are orders is a ranking: tick boxes and counts are not."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, pairwise

from opapr_core.cache import cached_property
from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.cells.typed_ranks import is_unknown, place_in, rank_in, ranks_in, share_of_rankings
from opapr_core.formats.layouts.sheet_table import Cell, SheetTable, is_numeric, table_at
from opapr_core.formats.layouts.survey.columns import QuestionColumns, SurveyColumns, read_columns
from opapr_core.formats.layouts.survey.timestamps import holds_timestamps
from opapr_core.formats.readers.sheets import Row, Sheet, as_text, heading
from opapr_core.study import limits
from opapr_core.study.validation.schema import quoted
from opapr_core.words.phrases import counted

Answer = dict[str, Cell]
_ARROWS = re.compile(r"\s*(?:[-=–—]*>+|[→⇒⟶➔➜➡›»≻]\ufe0f?)\s*")
_TICK_BOXES, _COUNTS = "tick boxes", "counts"
_ONE_NUMBER = re.compile(r"\D*(\d{1,3})\D*")
_HEADER_WITHIN = 6


@dataclass(frozen=True, eq=False)
class SurveyRanking:
    """`answers` has each row's cells by item. With `are_places`, the file gave an order and not numbers."""

    text: str
    columns: Sequence[int]
    items: Sequence[str]
    answers: Sequence[Answer]
    are_places: bool = False
    seems_upward: bool = False
    doubts: list[str] = field(default_factory=list)
    holds: str = ""
    """Tick boxes or counts, if the answers are neither orders nor ratings. They are then not read."""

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


def _texts(table: SheetTable, columns: Sequence[int]) -> list[str]:
    cells = dict.fromkeys(cell for column in columns for cell in table.values(column))
    return list(dict.fromkeys(as_text(cell) for cell in cells if not is_unknown(cell)))


def _with_numbers(
    table: SheetTable, asked: QuestionColumns, numbers: Mapping[str, float] | None = None
) -> SurveyRanking:
    """Read a question whose labels are the items, and whose cells are ranks."""
    answers = [
        {
            label: Cell(
                numbers.get(as_text(row[column]), row[column]) if numbers else row[column], table, number, column
            )
            for column, label in asked.labels.items()
            if column in row
        }
        for number, row in table.rows
    ]
    is_upward = any(map(known.says_higher_is_better, [asked.text, *_texts(table, list(asked.labels))]))
    return SurveyRanking(asked.text, list(asked.labels), list(asked.labels.values()), answers, seems_upward=is_upward)


def _numbered(labels: Sequence[str]) -> dict[str, float] | None:
    """Return the number in each label, if all have one of their own."""
    found = {label: rank_in(label) or float(m[1]) for label in labels if (m := _ONE_NUMBER.fullmatch(label))}
    found |= {label: ordinal[1] for label in labels if (ordinal := place_in(label))}
    found |= {label: rank for label in labels if (rank := rank_in(label))}
    return found if len(set(found.values())) == len(labels) else None


def _ties(texts: Sequence[str], places: int) -> dict[str, list[str]]:
    """Return the items in each cell that has several, as in a grid of tick boxes."""
    split = {text: [part.strip() for part in re.split("[;,]", text)] for text in texts}
    alone = {text for text, parts in split.items() if len(parts) == 1}
    return {text: parts for text, parts in split.items() if set(parts) <= alone} if len(texts) > places else {}


def _fillers(rows: Sequence[Sequence[str]], places: int) -> set[str]:
    """Return what stands in the places that people left empty: "undervote", or a word that only ever pads the end."""
    texts = {text for row in rows for text in row}
    followed = {text for row in rows for text, after in pairwise(row) if after != text}
    repeated = {text for row in rows for text, after in pairwise(row) if after == text and text != row[0]}
    padding = {text for text in texts - followed if text in repeated or heading(text) in known.NOTHING}
    return {text for text in texts if heading(text) in known.NO_CHOICE} | (padding if len(texts) > places else set())


def _with_places(table: SheetTable, asked: QuestionColumns) -> SurveyRanking | None:
    """Read a question whose labels are places, and whose cells are items."""
    columns, labels = list(asked.labels), list(asked.labels.values())
    numbers, texts, doubts = _numbered(labels), _texts(table, columns), []
    in_order = table.across(sorted(columns, key=lambda column: numbers[asked.labels[column]] if numbers else column))
    rows = [[as_text(cell) for cell in cells if cell is not None and not is_unknown(cell)] for cells in in_order]
    fillers = _fillers(rows, len(columns)) if numbers else set()
    given = [[text for text in row if text not in fillers] for row in rows]
    repeating = [number for (number, _), cells in zip(table.rows, given, strict=True) if len(set(cells)) < len(cells)]
    if numbers is None and (repeating or len(texts) != len(columns) or any(map(known.names_an_end, texts))):
        return None
    if 2 * len(repeating) > sum(map(bool, given)) or len(texts) > 2 * len(columns) + max(len(table.rows), 10):
        return None
    is_upward = any(map(known.says_higher_is_better, [asked.text, *labels]))
    is_upward |= all(known.has_word(label, known.POINTS) and not place_in(label) for label in labels)
    if numbers is None:
        is_upward = known.names_the_worst(labels[0])
        if not is_upward and not known.names_an_end(labels[0]):
            doubts.append(f"In {quoted(asked.text)}, {quoted(labels[0])} was read as first, {quoted(labels[-1])} last.")
    if repeating:
        twice = Counter(given[[number for number, _ in table.rows].index(repeating[0])]).most_common(1)[0][0]
        more = f" The same goes for {counted(len(repeating) - 1, 'more row')}." if repeating[1:] else ""
        doubts.append(
            f"{table.sheet.place(repeating[0])} puts {quoted(twice)} in two places. The first was used.{more}"
        )
    places = {column: numbers[label] if numbers else n for n, (column, label) in enumerate(asked.labels.items(), 1)}
    ties = _ties(texts, len(columns))

    def answer(number: int, row: Row) -> Answer:
        found: Answer = {}
        for column in sorted(row.keys() & places.keys(), key=places.__getitem__):
            text = as_text(row[column])
            for item in [] if is_unknown(text) or text in fillers else ties.get(text, [text]):
                found.setdefault(_tidy(item), Cell(places[column], table, number, column))
        return found

    answers = [answer(*entry) for entry in table.rows]
    items = list(dict.fromkeys(item for own in answers for item in own))
    return SurveyRanking(asked.text, columns, items, answers, True, is_upward, doubts)


def _are_ticks(table: SheetTable, asked: QuestionColumns) -> bool:
    """Return True if each column is ticked or not: by a mark, by its own label, or by a code of its own."""
    labels, columns = list(asked.labels.values()), list(asked.labels)
    held = [_texts(table, [column]) for column in columns]
    if known.asks_to_tick(asked.text):
        return True
    if _numbered(labels) and not all(label in own for label, own in zip(labels, held, strict=True) if own):
        return False
    if all(heading(text) in known.TICKS or text in "✓✔☑☐" for own in held for text in own):
        return True
    if any(len(own) > 1 for own in held):
        return False
    rows = [cells for cells in table.across(columns) if any(cell is not None for cell in cells)]
    if not any(is_numeric(text) for own in held for text in own):
        is_own_label = all(label.endswith(own[0]) for label, own in zip(labels, held, strict=True) if own)
        return is_own_label or len({tuple(cells) for cells in rows}) > 2
    has_gaps = any(max(ranks_in(cells), default=0) > len(cells) - cells.count(None) for cells in rows)
    return has_gaps and len({tuple(cells) for cells in rows}) > 1


def _without_free_text(table: SheetTable, asked: QuestionColumns) -> QuestionColumns:
    """Return a question of numbers without a last column for "Other (please specify)"."""
    *others, last = asked.labels
    is_text = bool(texts := _texts(table, [last])) and not any(is_numeric(text) or len(text) < 2 for text in texts)
    are_numbers = len(others) > 1 and all(table.values(c) and not table.holds_text(c) for c in others)
    return replace(asked, labels={c: asked.labels[c] for c in others}) if is_text and are_numbers else asked


def _in_columns(table: SheetTable, asked: QuestionColumns) -> SurveyRanking | None:
    asked = _without_free_text(table, asked)
    labels, texts = list(asked.labels.values()), _texts(table, list(asked.labels))
    if not texts or not all(labels):
        return None
    if _are_ticks(table, asked):
        return SurveyRanking(asked.text, list(asked.labels), labels, [], holds=_TICK_BOXES)
    if known.asks_for_counts(asked.text) and all(map(is_numeric, texts)):
        return SurveyRanking(asked.text, list(asked.labels), labels, [], holds=_COUNTS)
    are_places = all(map(rank_in, labels))
    ranks = [rank for rank in map(rank_in, texts) if rank is not None]
    if 2 * len(ranks) > len(texts) and not (are_places and max(ranks) > 10 * len(labels)):
        return _with_numbers(table, asked)
    if not are_places and all(map(is_numeric, texts)):
        return _with_numbers(table, asked)
    numbers = None if _numbered(labels) else _numbered(texts)
    is_one_wording = len({re.sub(r"\d+", "", text) for text in texts}) == 1
    if numbers and is_one_wording and max(numbers.values()) <= len(labels):
        doubt = f"In {quoted(asked.text)}, answers such as {quoted(texts[0])} were read as places."
        return replace(_with_numbers(table, asked, numbers), doubts=[doubt])
    return _with_places(table, asked)


def _orders_in(texts: Sequence[str]) -> dict[str, list[str]] | None:
    """Return each text's items, if they are in order: "B;A;C;", "B > A" or "B → A".

    Unlike tick boxes, a list with semicolons or commas has the same items for nearly everybody.
    """
    separator = next((mark for mark in ";," if all(mark in text for text in texts)), None)
    has_arrows = separator != ";" and 2 * sum(bool(_ARROWS.search(text, 1)) for text in texts) > len(texts)
    if not (separator or has_arrows):
        return None
    parts = {text: _ARROWS.split(text) if has_arrows else text.split(separator) for text in texts}
    orders = {text: [_tidy(part) for part in own if part.strip()] for text, own in parts.items()}
    commonest, count = Counter(frozenset(orders[text]) for text in texts).most_common(1)[0]
    if max(map(len, orders.values())) > limits.ALTERNATIVES or any(len(set(o)) < len(o) for o in orders.values()):
        return None
    is_whole = count == len(texts) and len(commonest) > 1 and (has_arrows or separator == ";")
    if has_arrows and not is_whole:
        pairs = {pair for order in orders.values() for pair in combinations(order[:10], 2)}
        return orders if any((b, a) in pairs for a, b in pairs) else None
    varies = len({tuple(order) for order in orders.values() if set(order) == commonest}) > 1
    return orders if is_whole or (varies and 2 * count > len(texts)) else None


def _in_one_column(table: SheetTable, column: int) -> SurveyRanking | None:
    cells = [cell for cell in table.values(column) if not is_unknown(cell)]
    texts = [cell for cell in cells if isinstance(cell, str)]
    if not texts or len(texts) < len(cells) or (orders := _orders_in(texts)) is None:
        return None
    if known.asks_to_tick(table.label(column)):
        return SurveyRanking(table.label(column), [column], [], [], holds=_TICK_BOXES)
    answers = [
        {item: Cell(place, table, number, column) for place, item in enumerate(orders.get(str(row.get(column)), []), 1)}
        for number, row in table.rows
    ]
    text, items = table.label(column), list(dict.fromkeys(item for order in orders.values() for item in order))
    return SurveyRanking(text, [column], items, answers, True, known.says_higher_is_better(text))


def _questions(table: SheetTable, spread_out: Sequence[QuestionColumns]) -> Iterator[SurveyRanking]:
    spread = [question for asked in spread_out if (question := _in_columns(table, asked))]
    taken = {column for question in spread for column in question.columns}
    single = [q for column in table.header if column not in taken and (q := _in_one_column(table, column))]
    seen: Counter[str] = Counter()
    for question in sorted([*spread, *single], key=lambda question: question.columns[0]):
        text = question.text or "Ranking"
        seen[text] += 1
        yield replace(question, text=text if seen[text] == 1 else f"{text} ({seen[text]})")


@dataclass(frozen=True)
class Survey:
    """A survey's table with its questions."""

    headings: SurveyColumns
    table: SheetTable
    questions: list[SurveyRanking]

    @property
    def usable(self) -> list[SurveyRanking]:
        """The rankings and the ratings."""
        return [question for question in self.questions if not question.holds]

    @property
    def is_plain_to_see(self) -> bool:
        """Whether more than the look of some headings says that this is a survey."""
        has_times = any(holds_timestamps(self.table.values(column)) for column in self.table.header)
        has_places = any(question.are_places and not question.doubts for question in self.questions)
        has_many_ranks = sum(question.could_rank for question in self.questions) > 0
        return has_many_ranks and (has_times or self.headings.last > self.table.number or self._is_mostly(has_places))

    def _is_mostly(self, has_places: bool) -> bool:
        """Return True if the questions give orders, and the other columns hold few numbers."""
        asked = {column for question in self.questions for column in question.columns}
        others = [c for c in self.table.header if c not in asked and self.table.values(c)]
        has_places &= len(self.table.rows) > 1 or len(self.table.header) > 1
        return has_places and sum(not self.table.holds_text(column) for column in others) <= max(1, len(asked) // 2)

    def whole(self) -> "Survey":
        """Return the survey with all its responses, and not only the first."""
        table = self.table.whole({}, after=self.headings.last)
        return Survey(self.headings, table, list(_questions(table, self.headings.questions)))


def find_survey(sheet: Sheet) -> Survey | None:
    """Return the start of the survey on this sheet, if it has a question that ranks or a date for each response."""
    widest = max((len(row) for _, row in sheet.head), default=0)
    for number, _ in sheet.head[:_HEADER_WITHIN]:
        table = table_at(sheet, number)
        if not table.rows or (len(set(table.header.values())) == 1 and widest > 1):
            continue
        headings = read_columns(table)
        survey = Survey(headings, headings.table, list(_questions(headings.table, headings.questions)))
        has_times = any(holds_timestamps(survey.table.values(column)) for column in survey.table.header)
        if any(question.could_rank or has_times or known.asks_to_tick(question.text) for question in survey.questions):
            return survey
        if 2 * len(table.header) > widest:
            return None
    return None
