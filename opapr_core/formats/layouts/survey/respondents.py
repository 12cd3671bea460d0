"""Who gave each response. E-mail addresses tell people apart, and are kept only if the user picks them as names."""

import re
from collections import Counter
from collections.abc import Sequence

from opapr_core.formats.cells import vocabulary as known
from opapr_core.formats.layouts.reading import Reading
from opapr_core.formats.layouts.sheet_table import SheetTable
from opapr_core.formats.layouts.survey.timestamps import holds_timestamps, orders_in_time
from opapr_core.formats.problems import in_full
from opapr_core.formats.readers.sheets import Row, as_text, heading
from opapr_core.study import limits
from opapr_core.study.names import normalised
from opapr_core.words.phrases import counted, listed

_ADDRESS = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
_TRIALS = "Survey Preview", "Survey Test", "preview"
"""How Qualtrics marks the responses of whoever made the survey."""
_SUMMARIES = known.SUMMARIES - known.words("min max")
_NOBODY = known.words("anonymous anonym anonyme anónimo anonimo anoniem 匿名") | {"na"}


def _texts(table: SheetTable, column: int | None) -> list[str]:
    texts = (" ".join(as_text(row.get(-1 if column is None else column)).split()) for _, row in table.rows)
    return ["" if heading(text) in _NOBODY else text[: limits.NAME - 6] for text in texts]


def _in_full(table: SheetTable, column: int | None, others: Sequence[int]) -> list[str]:
    """Return the names in a column. First names are completed from a column of last names."""
    last = next((other for other in others if heading(table.label(other)) in known.LAST_NAMES), None)
    if column is None or heading(table.label(column)) not in known.FIRST_NAMES:
        last = None
    parts = zip(_texts(table, column), _texts(table, last), strict=True)
    return [" ".join(filter(None, own))[: limits.NAME - 6] for own in parts]


def name_column(reading: Reading, table: SheetTable, others: Sequence[int]) -> int | None:
    """Return the column that the user picks or takes back, or else one that asks for a name and has no address."""
    filled = {table.label(column): column for column in reversed(others) if table.values(column)}
    reading.name_columns = list(reversed(filled))
    if reading.choices.names is not None:
        return filled.get(reading.choices.names)
    first_names = [label for label in reading.name_columns if heading(label) in known.FIRST_NAMES]
    asked = [*first_names, *filter(known.asks_for_a_name, reading.name_columns)]
    asked = [label for label in asked if not reading.choices.ignores(label)]
    plain = [label for label in asked if any(_texts(table, filled[label]))]
    plain = [label for label in plain if not any(_ADDRESS.search(text) for text in _texts(table, filled[label]))]
    chosen = [*filter(reading.choices.keeps, reading.name_columns), *plain]
    return filled[chosen[0]] if chosen else None


def _address_column(reading: Reading, table: SheetTable, others: Sequence[int]) -> int | None:
    for column in others:
        texts = list(filter(None, _texts(table, column)))
        if 2 * sum(bool(_ADDRESS.fullmatch(text)) for text in texts) > len(texts) and reading.uses(
            table.label(column), "column"
        ):
            return column
    return None


def _people(names: Sequence[str], addresses: Sequence[str]) -> list[str]:
    """Return what stands for each response's author: their address, or the one address that their name goes with."""
    by_name: dict[str, set[str]] = {}
    for name, address in zip(names, addresses, strict=True):
        if name and address:
            by_name.setdefault(normalised(name), set()).add(normalised(address))
    only = {name: min(own) for name, own in by_name.items() if len(own) == 1}
    return [
        normalised(address) or only.get(normalised(name)) or (f"name {normalised(name)}" if name else f"row {position}")
        for position, (name, address) in enumerate(zip(names, addresses, strict=True))
    ]


def _latest(reading: Reading, table: SheetTable, others: Sequence[int], people: dict[int, str]) -> list[int]:
    """Return each person's last response, by its time if the file has one, and else by its row."""
    positions = list(people)
    columns = ([table.rows[n][1].get(column) for n in positions] for column in others)
    orders = next(filter(None, (orders_in_time(cells) for cells in columns if holds_timestamps(cells))), None)
    results = [
        sorted({people[positions[n]]: positions[n] for n in order}.values())
        for order in orders or [list(range(len(positions)))]
    ]
    if results[0] != results[-1]:
        reading.doubts.append("Somebody answered twice, and the dates can be read two ways. The month was put first.")
    return results[0]


def _sums_up(table: SheetTable, row: Row, others: Sequence[int]) -> bool:
    """Return True if a row is a total or an average that somebody added. Max may be a person."""
    labels = [row[column] for column in others if column in row]
    return len(labels) == 1 and heading(labels[0]) in _SUMMARIES


def respondents(reading: Reading, table: SheetTable, others: Sequence[int], answered: Sequence[bool]) -> dict[int, str]:
    """Return the name for each response that counts, by its position. `others` are the columns of no question."""
    column = name_column(reading, table, others)
    reading.names = "" if column is None else table.label(column)
    given = _in_full(table, column, others)
    trials = {n for n, (_, row) in enumerate(table.rows) if any(row.get(other) in _TRIALS for other in others)}
    addresses = _address_column(reading, table, others)
    everyone = _people(given, _texts(table, addresses))
    summaries = {n for n, (_, row) in enumerate(table.rows) if _sums_up(table, row, others)}
    people = {n: person for n, person in enumerate(everyone) if answered[n] and n not in trials and n not in summaries}
    names, seen = {}, Counter[str]()
    for position in _latest(reading, table, others, people):
        name = given[position] or f"Respondent {position + 1}"
        seen[normalised(name)] += 1
        names[position] = name if seen[normalised(name)] == 1 else f"{name} ({seen[normalised(name)]})"
    reading.unnamed = [name for position, name in names.items() if not given[position]]
    reading.passes_over([f"Row {table.rows[n][0]}" for n in sorted(summaries)], "row")
    remedy = ""
    if addresses is not None and len(names) < len(people):
        flag = f"--ignore {in_full(table.label(addresses))}"
        remedy = f" If different people share an address, leave out the column of addresses ({flag})."
    if 2 * len(names) < (given_in_all := len(table.rows) - len(summaries)):
        reading.doubts.append(
            f"Most of the survey's responses were left out: only {len(names):,} of {given_in_all:,} count.{remedy}"
        )
    if trials:
        reading.notes.append(f"Left out, as previews or tests of the survey: {counted(len(trials), 'response')}.")
    if blank := [given[n] or f"row {table.rows[n][0]}" for n, has_answered in enumerate(answered) if not has_answered]:
        reading.notes.append(f"Left out, for ranking nothing: {counted(len(blank), 'response')} ({listed(blank)}).")
    counts = Counter(people.values())
    if twice := [name for position, name in names.items() if counts[people[position]] > 1]:
        reading.notes.append(f"{listed(twice)} answered more than once. Only the latest response counts.{remedy}")
    spellings = {(person, normalised(given[position])) for position, person in people.items() if given[position]}
    if len(spellings) > len({person for person, _ in spellings}):
        reading.doubts.append(
            f"Responses with one e-mail address but different names were taken as one person's.{remedy}"
        )
    return names
