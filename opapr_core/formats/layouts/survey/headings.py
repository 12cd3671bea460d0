"""How survey tools spread one question over several columns, and name its items in their headings."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from opapr_core.formats.cells.typed_ranks import rank_in, share_of_rankings
from opapr_core.formats.layouts.table import Table, is_numeric
from opapr_core.formats.readers.sheets import Row, as_number, as_text

_CODE = re.compile(r"(\S+?)_\d+")
_DISPLAY_ORDER = re.compile(r"_DO(_|$)")
_IMPORT_ID = re.compile(r'\{\s*"ImportId"\s*:\s*"([^"]*)"')
_LEADING_CODE = re.compile(r"^\w+\[\w+\]\.\s+")
_DASHES = re.compile(r" [-–—] |: ")


@dataclass(frozen=True)
class Group:
    """Columns under one question, with the label that each has of its own."""

    text: str
    labels: Mapping[int, str]


@dataclass(frozen=True)
class Headings:
    """`table` has one row of full headings. `last` is the last row that the file gave them."""

    table: Table
    groups: list[Group]
    last: int


def _text(cell: object) -> str:
    return " ".join(as_text(cell).split())


def shared_start(sequences: Sequence[Sequence[str]]) -> int:
    """How many letters, or words, they all begin with."""
    differing = (n for n, entries in enumerate(zip(*sequences, strict=False)) if len(set(entries)) > 1)
    return next(differing, min(map(len, sequences)))


def _bracketed(text: str) -> tuple[str, str] | None:
    """The two parts of "question [label]". Either may hold brackets of its own."""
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


def _gathered(parts: Mapping[int, tuple[str, str]]) -> list[Group]:
    """Columns by their question. Where a label comes again, a second question has the same text."""
    groups: dict[tuple[str, int], dict[int, str]] = {}
    seen: Counter[tuple[str, str]] = Counter()
    for column, (text, label) in parts.items():
        groups.setdefault((text, seen[text, label]), {})[column] = label
        seen[text, label] += 1
    return [Group(text, labels) for (text, _), labels in groups.items() if len(labels) > 1]


def _by_dashes(table: Table, texts: Mapping[int, str]) -> Iterator[Group]:
    """ "question - item", where both may hold dashes: the split that makes the columns rankings of recurring items."""
    splits: dict[str, dict[int, str]] = {}
    for column, text in texts.items():
        for dash in list(_DASHES.finditer(text)) or re.finditer("-", text):
            splits.setdefault(text[: dash.start()], {})[column] = text[dash.end() :].strip()
    groups = [Group(text, labels) for text, labels in splits.items() if len(labels) > 1]
    recurring = Counter(frozenset(group.labels.values()) for group in groups)

    def merit(group: Group) -> tuple[float, ...]:
        rows, recurs = table.across(list(group.labels)), recurring[frozenset(group.labels.values())] > 1
        strict = share_of_rankings(rows, strict=True)
        return share_of_rankings(rows), recurs, strict, len(group.labels), len(group.text)

    taken: set[int] = set()
    for group in sorted(groups, key=merit, reverse=True):
        if taken.isdisjoint(group.labels):
            taken.update(group.labels)
            yield group


def _in_one_row(table: Table) -> list[Group]:
    """Google Forms and LimeSurvey write "question [label]". Others use a dash, or head columns "First choice"."""
    texts = {column: _LEADING_CODE.sub("", _text(cell)) for column, cell in table.header.items()}
    groups = _gathered({column: parts for column, text in texts.items() if (parts := _bracketed(text))})
    taken = {column for group in groups for column in group.labels}
    groups += _by_dashes(table, {column: text for column, text in texts.items() if column not in taken})
    places = {column: ("", text) for column, text in texts.items() if rank_in(text) and as_number(text) is None}
    taken = {column for group in groups for column in group.labels}
    return [*groups, *_gathered({column: parts for column, parts in places.items() if column not in taken})]


def _by_codes(codes: Mapping[int, str], texts: Mapping[int, str]) -> Iterator[Group]:
    """Qualtrics: Q5_1 and Q5_6 belong together, and their headings share the question up to a dash."""
    questions: dict[str, list[int]] = {}
    for column, code in codes.items():
        if column in texts and not _DISPLAY_ORDER.search(code) and (found := _CODE.fullmatch(code)):
            questions.setdefault(found[1], []).append(column)
    for columns in questions.values():
        plain = [re.sub(" [–—] ", " - ", texts[column]) for column in columns]
        shared = plain[0][: shared_start(plain)]
        text, dash, _ = shared.rpartition(" - " if " - " in shared else "-")
        if len(columns) > 1:
            yield Group(text, {column: texts[column][len(text + dash) :].strip() for column in columns})


def _is_telling(import_id: str, code: str) -> bool:
    """Whether Qualtrics' own id for a column says more than the code, which the survey's author can change."""
    return bool(_CODE.fullmatch(import_id) or import_id.endswith("_TEXT")) and not _DISPLAY_ORDER.search(code)


def _under_codes(table: Table) -> Headings | None:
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
    return Headings(replace(table, header=header, rows=rows), list(_by_codes(codes, texts)), last)


def _in_two_rows(table: Table) -> Headings | None:
    """SurveyMonkey: the question stands above its first column only, and the items in the row below."""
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
    groups = _gathered(parts)
    if not continues or not groups or len(table.header) == 1:
        return None
    full = {column: f"{group.text} - {label}" for group in groups for column, label in group.labels.items()}
    return Headings(replace(table, header={**table.header, **full}, rows=rows), groups, last)


def read_headings(table: Table) -> Headings:
    """The table must have a row under its header."""
    return _under_codes(table) or _in_two_rows(table) or Headings(table, _in_one_row(table), table.number)
