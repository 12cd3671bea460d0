"""A survey's columns, read from its header rows: which belong to one question, and which item each stands for."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from opapr_core.formats.cells.numbers import plain_number
from opapr_core.formats.cells.typed_ranks import place_in, rank_in, share_of_rankings
from opapr_core.formats.layouts.sheet_table import SheetTable, is_numeric
from opapr_core.formats.readers.sheets import Row, as_text

_CODE = re.compile(r"(\S+?)_\d+")
_DISPLAY_ORDER = re.compile(r"_DO(_|$)")
_IMPORT_ID = re.compile(r"""\{\s*["']ImportId["']\s*:\s*["']([^"']*)""")
_LEADING_CODE = re.compile(r"^\w+\[\w+\]\.\s+")
_DASHES = re.compile(r" [-–—] |: ")


@dataclass(frozen=True)
class QuestionColumns:
    """Columns under one question, with the label that each has of its own."""

    text: str
    labels: Mapping[int, str]


@dataclass(frozen=True)
class SurveyColumns:
    """`table` has one row of full headings. `last` is the last row that the file gave them."""

    table: SheetTable
    questions: list[QuestionColumns]
    last: int


def _text(cell: object) -> str:
    return " ".join(as_text(cell).split())


def shared_start(sequences: Sequence[Sequence[str]]) -> int:
    """Return how many letters, or words, they all begin with."""
    differing = (n for n, entries in enumerate(zip(*sequences, strict=False)) if len(set(entries)) > 1)
    return next(differing, min(map(len, sequences)))


def _bracketed(text: str) -> tuple[str, str] | None:
    """Return the two parts of "question [label]". Either may hold brackets of its own."""
    if not text.endswith("]") or "[" not in text:
        return None
    depth, starts = 0, []
    for position in reversed(range(len(text))):
        depth += {"]": 1, "[": -1}.get(text[position], 0)
        if depth <= 0 and text[position] == "[":
            starts.append(position)
    spaced = [start for start in starts if text[start - 1 : start] in (" ", "")]
    start = spaced[0] if spaced else text.find(" [") + 1 or text.find("[")
    return text[:start].strip(), text[start + 1 : -1].strip()


def _gathered(parts: Mapping[int, tuple[str, str]]) -> list[QuestionColumns]:
    """Return columns by their question. Where a label comes again, a second question has the same text."""
    questions: dict[tuple[str, int], dict[int, str]] = {}
    seen: Counter[tuple[str, str]] = Counter()
    for column, (text, label) in parts.items():
        questions.setdefault((text, seen[text, label]), {})[column] = label
        seen[text, label] += 1
    return [QuestionColumns(text, labels) for (text, _), labels in questions.items() if len(labels) > 1]


def _by_dashes(table: SheetTable, texts: Mapping[int, str]) -> Iterator[QuestionColumns]:
    """Split "question - item", where both may hold dashes, so that the columns are rankings of recurring items."""
    splits: dict[str, dict[int, str]] = {}
    for column, text in texts.items():
        for dash in list(_DASHES.finditer(text)) or re.finditer("-", text):
            splits.setdefault(text[: dash.start()], {})[column] = text[dash.end() :].strip()
    questions = [QuestionColumns(text, labels) for text, labels in splits.items() if len(labels) > 1]
    recurring = Counter(frozenset(question.labels.values()) for question in questions)

    def merit(question: QuestionColumns) -> tuple[float, ...]:
        rows, recurs = table.across(list(question.labels)), recurring[frozenset(question.labels.values())] > 1
        strict = share_of_rankings(rows, strict=True)
        return share_of_rankings(rows), recurs, strict, len(question.labels), len(question.text)

    taken: set[int] = set()
    for question in sorted(questions, key=merit, reverse=True):
        if taken.isdisjoint(question.labels):
            taken.update(question.labels)
            yield question


def _in_one_row(table: SheetTable) -> list[QuestionColumns]:
    """Read one row of headings: "question [label]" as Google Forms writes it, a dash, or "First choice"."""
    texts = {column: _LEADING_CODE.sub("", _text(cell)) for column, cell in table.header.items()}
    questions = _gathered({column: parts for column, text in texts.items() if (parts := _bracketed(text))})
    taken = {column for question in questions for column in question.labels}
    questions += _by_dashes(table, {column: text for column, text in texts.items() if column not in taken})
    places = {column: ("", text) for column, text in texts.items() if rank_in(text) and plain_number(text) is None}
    for column, text in texts.items():
        if column not in places and (found := place_in(text)) and table.holds_text(column):
            places[column] = found[0].strip(" ,:-–").capitalize(), text
    taken = {column for question in questions for column in question.labels}
    return [*questions, *_gathered({column: parts for column, parts in places.items() if column not in taken})]


def _by_codes(codes: Mapping[int, str], texts: Mapping[int, str]) -> Iterator[QuestionColumns]:
    """Read Qualtrics' codes. Q5_1 and Q5_6 belong together, and their headings share the question up to a dash."""
    by_question: dict[str, list[int]] = {}
    for column, code in codes.items():
        if column in texts and not _DISPLAY_ORDER.search(code) and (found := _CODE.fullmatch(code)):
            by_question.setdefault(found[1], []).append(column)
    for columns in by_question.values():
        plain = [re.sub(" [–—] ", " - ", texts[column]) for column in columns]
        shared = plain[0][: shared_start(plain)]
        text, dash, _ = shared.rpartition(" - " if " - " in shared else "-")
        if len(columns) > 1:
            yield QuestionColumns(text, {column: texts[column][len(text + dash) :].strip() for column in columns})


def _is_telling(import_id: str, code: str) -> bool:
    """Return True if Qualtrics' own id for a column says more than the code, which the survey's author can change."""
    return bool(_CODE.fullmatch(import_id) or import_id.endswith("_TEXT")) and not _DISPLAY_ORDER.search(code)


def _under_codes(table: SheetTable) -> SurveyColumns | None:
    codes = {column: _text(cell) for column, cell in table.header.items()}
    (last, second), *rows = table.rows
    ids = {c: found[1] for c, cell in (rows[0][1] if rows else {}).items() if (found := _IMPORT_ID.match(_text(cell)))}
    coded = [column for column, code in codes.items() if _CODE.fullmatch(code)]
    is_worded = all("-" in _text(second.get(column)) and not is_numeric(second[column]) for column in coded)
    if not ids and not (len(coded) > 1 and is_worded):
        return None
    if ids:
        last = rows.pop(0)[0]
        codes |= {column: code for column, code in ids.items() if _is_telling(code, codes.get(column, ""))}
    texts = {column: _text(cell) for column, cell in second.items()}
    header: Row = {**table.header, **texts}
    return SurveyColumns(replace(table, header=header, rows=rows), list(_by_codes(codes, texts)), last)


def _in_two_rows(table: SheetTable) -> SurveyColumns | None:
    """Read SurveyMonkey's headings: the question above its first column only, and the items in the row below."""
    (last, second), *rows = table.rows
    first = min(table.header)
    if second.get(first, table.header[first]) != table.header[first] and len(table.header) > 1:
        return None
    parts: dict[int, tuple[str, str]] = {}
    text, continues = "", False
    for column in sorted({*table.header, *second}):
        own = _text(table.header.get(column))
        continues |= own in ("", text) and column in second
        text = own or text
        if column in second and second[column] != table.header.get(column):
            parts[column] = text, _text(second[column])
    questions = _gathered(parts)
    if not continues or not questions or len(table.header) == 1:
        return None
    full = {column: f"{question.text} - {label}" for question in questions for column, label in question.labels.items()}
    return SurveyColumns(replace(table, header={**table.header, **full}, rows=rows), questions, last)


def read_columns(table: SheetTable) -> SurveyColumns:
    """Group a survey's columns into questions. The table must have a row under its header."""
    return _under_codes(table) or _in_two_rows(table) or SurveyColumns(table, _in_one_row(table), table.number)
