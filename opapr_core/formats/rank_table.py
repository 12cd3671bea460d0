"""The rank table: one row per expert and attribute, then one column per alternative."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from opapr_core.formats.sheets import Problems, Row, Sheet, as_text, column_letters, heading
from opapr_core.study import Study, StudyError, limits
from opapr_core.study.errors import refuse
from opapr_core.study.fields import to_plain
from opapr_core.study.shape import quoted
from opapr_core.study.versions import FORMAT
from opapr_core.study.words import listed

COLUMNS = EXPERT, EXPERT_RANK, ATTRIBUTE, ATTRIBUTE_RANK = "Expert", "Expert rank", "Attribute", "Attribute rank"
_HEADINGS = {
    noun + ending: column
    for nouns, name, rank in (
        (("expert", "experts"), EXPERT, EXPERT_RANK),
        (("attribute", "attributes", "criterion", "criteria"), ATTRIBUTE, ATTRIBUTE_RANK),
    )
    for noun in nouns
    for ending, column in (("", name), ("rank", rank), ("ranking", rank))
}
_HEADER_WITHIN = 50


@dataclass(frozen=True)
class Header:
    """`keys` gives the column of each of the four fixed headings that was found."""

    sheet: Sheet
    number: int
    cells: Row
    keys: dict[str, int]
    title: str


def find_header(sheet: Sheet) -> Header | None:
    """The row that holds the fixed headings; failing that, the one that holds most, if that is two or more."""
    best, title = None, ""
    for number, row in islice(sheet.rows(), _HEADER_WITHIN):
        keys: dict[str, int] = {}
        for column, value in row.items():
            if key := _HEADINGS.get(heading(value)):
                keys.setdefault(key, column)
        if len(keys) > (len(best.keys) if best else 1):
            best = Header(sheet, number, row, keys, title)
        if len(keys) == len(COLUMNS):
            break
        first = as_text(next(iter(row.values())))
        title = title or ("" if first.lower().startswith("sep=") else first)
    return best


def _name_in(value: object, place: str, problems: Problems) -> str:
    name = problems.name(value, place)
    if "\n" in name or "\r" in name:  # it wraps inside its cell, or else a stray quotation mark has joined rows
        if sum(map(name.count, ",;\t")) > len(COLUMNS):
            problems.add(f"{place} seems to hold several rows. Look there for a stray quotation mark.")
        name = " ".join(name.split())
    if len(name) > limits.NAME:
        problems.add(f"{place}: the name has {len(name):,} characters; the limit is {limits.NAME}.")
    return name


def _alternatives(header: Header, problems: Problems) -> dict[int, str]:
    sheet = header.sheet
    if missing := [quoted(key) for key in COLUMNS if key not in header.keys]:
        raise StudyError(f"{sheet.place(header.number)}: the header has no column {listed(missing, 'or')}.")
    columns = [column for column in header.cells if column not in header.keys.values()]
    if len(columns) > limits.ALTERNATIVES:
        raise StudyError(f"The table has {len(columns):,} alternatives; the limit is {limits.ALTERNATIVES}.")
    # The alternatives stand together, after the fixed columns or before them. A stray column may be row numbers.
    first, last = min(header.keys.values()), max(header.keys.values())
    any_after = any(column > last for column in columns)
    found: dict[int, str] = {}
    for column in columns:
        place = sheet.place(header.number, column)
        name = _name_in(header.cells[column], place, problems)
        if column < last and (any_after or column > first):
            problems.add(f"{place}: {quoted(name)} stands apart from the alternatives. Move it to them, or delete it.")
        elif twin := [other for other, known in found.items() if known == name]:
            problems.add(f"{place}: {quoted(name)} already heads column {column_letters(twin[0])}.")
        found[column] = name
    return found


@dataclass
class _Person:
    place: str
    rank: float | None = None
    rows: dict[str, int] = field(default_factory=dict)
    attribute_ranks: dict[str, float] = field(default_factory=dict)
    alternative_ranks: dict[str, dict[str, float]] = field(default_factory=dict)


class _Reader:
    def __init__(self, header: Header) -> None:
        self.header, self.sheet, self.problems = header, header.sheet, Problems()
        self.alternatives = _alternatives(header, self.problems)
        self.people: dict[str, _Person] = {}
        self.attributes: dict[str, None] = {}
        self.spellings: dict[tuple[str, str], tuple[str, str]] = {}  # each name as it first appears, and where
        self.expert, self.ranks = "", 0

    def _name(self, number: int, row: Row, key: str) -> str:
        place = self.sheet.place(number, self.header.keys[key])
        name = _name_in(row.get(self.header.keys[key]), place, self.problems)
        return self.spellings.setdefault((key, unicodedata.normalize("NFC", name)), (name, place))[0]

    def _rank(self, number: int, row: Row, column: int, what: str) -> float | None:
        return self.problems.rank(row.get(column), lambda: f"{self.sheet.place(number, column)}: {what}")

    def add(self, number: int, row: Row) -> None:
        keys, place, problems = self.header.keys, self.sheet.place, self.problems
        for column in row.keys() - self.header.cells.keys():
            problems.add(f"{place(number, column)} holds {quoted(as_text(row[column]))}, but its column has no header.")
        expert = self.expert = self._name(number, row, EXPERT) or self.expert
        attribute = self._name(number, row, ATTRIBUTE)
        if not expert or not attribute:
            key = ATTRIBUTE if expert else EXPERT
            problems.add(f"{place(number, keys[key])} is blank, but the row needs an {key.lower()}.")
            return
        person = self.people.setdefault(expert, _Person(place(number, keys[EXPERT_RANK])))
        self.attributes[attribute] = None
        rank = self._rank(number, row, keys[EXPERT_RANK], f"the rank of the expert {quoted(expert)}")
        if rank and person.rank and rank != person.rank:
            where = place(number, keys[EXPERT_RANK])
            problems.add(f"{where}: {quoted(expert)} has rank {rank:g} here, but {person.rank:g} above.")
        person.rank = person.rank or rank
        if (earlier := person.rows.setdefault(attribute, number)) != number:
            where = place(number, keys[ATTRIBUTE])
            problems.add(f"{where}: {quoted(expert)} already has a row for {quoted(attribute)}, row {earlier}.")
        whose, on = f"the rank that {quoted(expert)} gives", f"on {quoted(attribute)}"
        if rank := self._rank(number, row, keys[ATTRIBUTE_RANK], f"{whose} {quoted(attribute)}"):
            person.attribute_ranks[attribute] = rank
        ranking = {}
        for column, name in self.alternatives.items():

            def what(column: int = column, name: str = name) -> str:
                return f"{place(number, column)}: {whose} {quoted(name)} {on}"

            if rank := problems.rank(row.get(column), what):
                ranking[name] = rank
        if ranking:
            person.alternative_ranks[attribute] = ranking
        self.ranks += len(ranking)
        for kind, count, most in (
            ("experts", len(self.people), limits.EXPERTS),
            ("attributes", len(self.attributes), limits.ATTRIBUTES),
            ("ranks", self.ranks, limits.RANKS),
        ):
            if count > most:
                raise StudyError(f"{place(number)}: the table has too many {kind}; the limit is {most:,}.")

    def lookalikes(self) -> Iterator[str]:
        """Names that differ only in case, spacing or a full stop, and share no expert or attribute."""
        rows = {name: set(person.rows) for name, person in self.people.items()}
        users = {name: {expert for expert, own in rows.items() if name in own} for name in self.attributes}
        places = {(key, name): place for (key, _), (name, place) in self.spellings.items()}
        for key, company in ((EXPERT, rows), (ATTRIBUTE, users)):
            seen: dict[str, str] = {}
            for name in company:
                plain = "".join(unicodedata.normalize("NFKC", name).casefold().split()).strip(".,;:")
                twin = seen.setdefault(plain, name)
                if twin != name and not company[twin] & company[name]:
                    question = f"is {quoted(name)} the same as {quoted(twin)}?"
                    yield f"{places[key, name]}: {question} Spell them alike, or clearly apart."


def read(header: Header, title: str) -> dict[str, Any]:
    """A study file's data. An expert without a single complete row is still ranking."""
    reader = _Reader(header)
    for number, row in header.sheet.rows():
        if number > header.number and row != header.cells:  # a printed table repeats its header
            reader.add(number, row)
    if not reader.people and not reader.problems:
        raise StudyError(f"{header.sheet.place(header.number)} is the header, but there are no rows under it.")
    unranked = [
        f"{person.place}: the expert {quoted(name)} has no rank."
        for name, person in reader.people.items()
        if person.rank is None and not any(problem.startswith(person.place + ":") for problem in reader.problems)
    ]
    refuse([*reader.problems, *unranked, *reader.lookalikes()])
    experts = [
        {
            "name": name,
            "rank": person.rank,
            "attribute_ranks": person.attribute_ranks,
            "alternative_ranks": person.alternative_ranks,
            "submitted": bool(person.attribute_ranks.keys() & person.alternative_ranks.keys()),
        }
        for name, person in reader.people.items()
    ]
    return {
        "format": FORMAT,
        "title": title,
        "attributes": [{"name": name} for name in reader.attributes],
        "alternatives": [{"name": name} for name in reader.alternatives.values()],
        "experts": experts,
    }


def rows_of(study: Study, *, blank: bool = False) -> Iterator[list[object]]:
    """The table. `blank` makes it a template. Ranks not yet submitted stay out, or they would count when read back."""
    yield [*COLUMNS, *study.alternative_names]
    for expert in study.experts:
        shown = expert.submitted and not blank
        for name in study.attribute_names:
            ranking = expert.alternative_ranks.get(name, {})
            ranks = [expert.attribute_ranks.get(name), *map(ranking.get, study.alternative_names)]
            yield [expert.name, to_plain(expert.rank), name, *(to_plain(rank) if shown else None for rank in ranks)]


def losses(study: Study, *, titled: bool) -> list[str]:
    """What the study holds and a rank table cannot."""
    people, items = study.experts, (*study.attributes, *study.alternatives)
    names = (*study.attribute_names, *study.alternative_names, *study.expert_names)
    lost = {
        "the title": not titled,
        "descriptions": any(item.description for item in items),
        "lottery answers": any(expert.answers for expert in people),
        "statements": any(expert.statements for expert in people),
        "items set aside": any(expert.set_aside for expert in people),
        "rankings that are not yet submitted": any(e.attribute_ranks and not e.submitted for e in people),
        "experts' own settings": any((e.lipschitz, e.delta, e.gamma) != (None, None, None) for e in people),
        "the question settings": bool(to_plain(study.elicitation)),
        "the model settings": bool(to_plain(study.model)),
        "spaces around names": any(name != name.strip() for name in names),
    }
    return [what for what, is_lost in lost.items() if is_lost]
