"""What the experts gave: their rankings as grids, and their answers as tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median
from typing import cast

from opapr_core.report import input_tables, wording
from opapr_core.report.input_tables import CHOICES, UNKNOWN, UNRANKED, Place
from opapr_core.report.pdf.document import Cell, Document, shaded
from opapr_core.report.renderers.short_names import breadth
from opapr_core.report.table import Table
from opapr_core.study import Study
from opapr_core.study.panel import panel_of
from opapr_core.words.phrases import counted, listed, percent

_NAMED_COLUMNS, _SHORT_TITLE = 8, 3
"""A grid with more columns than this numbers them and gives a key, unless their titles are this short."""
_WIDEST = 20
"""With more columns than this it comes in parts."""
_MOST_RANKS, _MOST_ANSWERS, _MOST_COLUMNS, _MOST_SECTIONS = 6_000, 800, 120, 30
"""What a report prints for a whole panel. A column or a section is one expert's. More is left to the workbook."""
_INDENT = "\u2003"
_ELSEWHERE = "The results workbook and the attached study file have them."


@dataclass(frozen=True)
class _Row:
    """One thing's places in several rankings, each of `size` things."""

    name: str
    places: Sequence[Place]
    size: int
    is_group: bool = False


def _rows(names: Sequence[str], rankings: Sequence[Sequence[Place]]) -> list[_Row]:
    """From rankings that each give the places of `names`."""
    return [_Row(name, places, len(names)) for name, *places in zip(names, *rankings, strict=True)]


def _cell(place: Place, size: int) -> Cell:
    return place if isinstance(place, str) else shaded(str(place), (1 - (place - 1) / size) ** 2)


def _add_grid(document: Document, corner: str, titles: Sequence[str], rows: Sequence[_Row]) -> None:
    """A shaded grid, with a column for each of `titles`."""
    meanings = {UNKNOWN: "could not judge", UNRANKED: "not ranked, and so worth nothing"}
    is_numbered = len(titles) > _NAMED_COLUMNS and max(map(breadth, titles)) > _SHORT_TITLE
    groups = {y for y, row in enumerate(rows) if row.is_group}
    for start in range(0, len(titles), _WIDEST):
        part, key = slice(start, start + _WIDEST), []
        headings = titles[part]
        if is_numbered:
            key.append("Columns: " + "; ".join(f"{n}. {title}" for n, title in enumerate(headings, start + 1)))
            headings = [f"{n}." for n in range(start + 1, start + 1 + len(headings))]
        used = {place for row in rows for place in row.places[part]}
        key += [f"{mark} {meaning}" for mark, meaning in meanings.items() if mark in used]
        cells = [(row.name, [_cell(place, row.size) for place in row.places[part]]) for row in rows]
        document.grid(corner, headings, cells, "  ·  ".join(key), bold=groups)


def _priority_rows(study: Study, experts: Sequence[str], names: Sequence[str]) -> list[_Row]:
    unknown = {e: study.unknown(e, study.attribute_names[0]) if study.is_one_list else () for e in experts}
    if not study.groups:
        return _rows(names, [input_tables.places(study.member_ranks(e), names, unknown[e]) for e in experts])
    given = {expert: study.grouped_ranks(expert) for expert in experts}
    group_of = {member: group for group, members in study.groups.items() for member in members}
    groups, rows = list(dict.fromkeys(group_of[name] for name in names)), []
    for row in _rows(groups, [input_tables.places(own.groups, groups) for own in given.values()]):
        rows.append(replace(row, is_group=True))
        members = [name for name in names if group_of[name] == row.name]
        if members != [row.name]:
            within = [input_tables.places(given[e].members.get(row.name, {}), members, unknown[e]) for e in experts]
            rows += _rows([_INDENT + name for name in members], within)
    return rows


def _add_summary(document: Document, corner: str, rows: Sequence[_Row]) -> None:
    cells = []
    for row in rows:
        places = [place for place in row.places if isinstance(place, int)]
        cells.append((row.name, len(places), places.count(1), median(places) if places else None))
    columns = [(corner, ""), ("Ranked by", ",d"), ("Put first by", ",d"), ("Median place", "g")]
    note = f"The {len(rows[0].places):,} experts' own rankings are too many to print. {_ELSEWHERE}"
    document.table(Table("", columns, cells, note), bold={(y, 0) for y, row in enumerate(rows) if row.is_group})


def add_priorities(document: Document, study: Study, experts: Sequence[str], names: Sequence[str]) -> None:
    """How these experts ranked the attributes, or the items of one list, which stand in the order of `names`.

    A study in groups is shown group by group. A large panel gets a summary in place of a column for each expert.
    """
    rows, corner = _priority_rows(study, experts, names), "Item" if study.is_one_list else "Attribute"
    text = "1 is first, and equals share a place."
    if study.groups:
        text += " A group's place is among the groups, and a member's is within its group."
    document.text(text)
    if len(experts) > _MOST_COLUMNS or len(experts) * len(rows) > _MOST_RANKS:
        _add_summary(document, corner, rows)
    else:
        _add_grid(document, corner, ["Place"] if study.is_solo else experts, rows)


def judged_by(study: Study, expert: str) -> list[str]:
    """The attributes of a decision on which this expert ranked the alternatives."""
    ranked = () if study.is_one_list else study.ranked_attributes(expert)
    return [name for name in study.attribute_names if name in ranked and name not in study.measured_names]


def add_rankings(document: Document, study: Study, expert: str, order: Sequence[int]) -> None:
    """One expert's places for the alternatives, which stand in `order`, on each attribute of `judged_by`."""
    attributes, names = judged_by(study, expert), [study.alternative_names[k] for k in order]
    rankings = [input_tables.places(study.ranking(expert, on), names, study.unknown(expert, on)) for on in attributes]
    _add_grid(document, wording.noun(study).capitalize(), attributes, _rows(names, rankings))


def _add_choices(document: Document, table: Table, options: Mapping[str, str]) -> None:
    """A table of questions, with what was chosen in bold. `options` has the heading of each choice's column."""
    columns = {CHOICES[choice]: table.headings.index(heading) for choice, heading in options.items()}
    bold = {(y, columns[answer]) for y, answer in enumerate(table.column("Answer")) if answer in columns}
    document.heading(table.title, 3)
    document.table(table, bold=bold, compact=True)


def _compact_lotteries(table: Table) -> Table:
    """With the odds in the gamble's own cell, and the kind of question only where the kinds differ."""
    odds, gamble = table.headings.index("Chance"), table.headings.index("Gamble")
    rows = [list(row) for row in table.rows]
    for row in rows:
        row[gamble] = f"{percent(cast(float, row[odds]))} chance of {row[gamble]}"
    table = replace(table, rows=rows).without("Chance")
    return table if len(set(table.column("Question"))) > 1 else table.without("Question")


def add_answers(document: Document, study: Study, expert: str) -> None:
    """One expert's lotteries, trade-offs and statements, and what was set aside."""
    if (lotteries := input_tables.lotteries(study, expert)).rows:
        _add_choices(document, _compact_lotteries(lotteries), {"sure": "Sure option", "gamble": "Gamble"})
    if (tradeoffs := input_tables.tradeoffs(study, expert)).rows:
        _add_choices(document, tradeoffs, {"first": "First option", "second": "Second option"})
    document.bullets(input_tables.other_items(study, expert), small=True)


def answer_count(study: Study, expert: str) -> int:
    """How many rows and lines `add_answers` prints."""
    person = study.expert(expert)
    by_attribute = (*person.answers.values(), *person.statements.values(), *person.set_aside.values())
    return sum(map(len, (*by_attribute, person.tradeoffs, person.set_aside_tradeoffs)))


def add_each_expert(document: Document, study: Study, order: Sequence[int]) -> None:
    """Each expert's rankings of the alternatives, and their answers. Of a large panel it says where they are."""
    panel = panel_of(study).names
    ranks = {name: study.size * len(judged) for name in panel if (judged := judged_by(study, name))}
    answers = {name: count for name in panel if (count := answer_count(study, name))}
    if not ranks and not answers:
        return
    document.heading("Rankings and answers" if ranks and answers else "Rankings" if ranks else "Answers")
    too_many = []
    for counts, most, noun in ((ranks, _MOST_RANKS, "rank"), (answers, _MOST_ANSWERS, "answer")):
        if sum(counts.values()) > most or len(counts) > _MOST_SECTIONS:
            too_many.append(counted(sum(counts.values()), noun))
            counts.clear()
    if too_many:
        document.text(f"There are {listed(too_many)}, which are too many to print. {_ELSEWHERE}", sticky=False)
    if ranks or answers:
        keys = {"In each grid 1 is best, and equals share a place.": ranks, "What was chosen is in bold.": answers}
        document.text(" ".join(key for key, is_printed in keys.items() if is_printed))
    for expert in (name for name in panel if name in ranks or name in answers):
        if not study.is_solo:
            document.heading(expert, 2)
        if expert in ranks:
            add_rankings(document, study, expert, order)
        if expert in answers:
            add_answers(document, study, expert)
