"""The sections on what went in: the settings, the analyst's texts, and the experts' rankings and answers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import median

from opapr_core.report import facts, input_tables, wording
from opapr_core.report.breakdown import heaviest_first
from opapr_core.report.input_tables import UNKNOWN, UNRANKED, Place
from opapr_core.report.ruled_out import ruled_out_table
from opapr_core.report.section import Block, Bullets, Context, section
from opapr_core.report.table import Table
from opapr_core.study import Study
from opapr_core.study.panel import panel_of
from opapr_core.words.language import isolated
from opapr_core.words.phrases import counted, listed

_MOST_RANKS, _MOST_ANSWERS, _MOST_COLUMNS, _MOST_SECTIONS = 6_000, 800, 120, 30
"""What a report prints for a whole panel. A column or a section is one expert's. More is left to the workbook."""
_SETTINGS_PER_ROW = 3
_INDENT = "\u2003"
_ELSEWHERE = "The results workbook and the study file have them."
_MARKS = {UNKNOWN: "could not judge", UNRANKED: "not ranked, and so worth nothing"}


@dataclass(frozen=True)
class _Row:
    """One thing's places in several rankings, each of `size` things."""

    name: str
    places: Sequence[Place]
    size: int
    is_group: bool = False


def _rows(names: Sequence[str], rankings: Sequence[Sequence[Place]]) -> list[_Row]:
    """Turn rankings that each give the places of `names` into a row for each name."""
    return [_Row(name, places, len(names)) for name, *places in zip(names, *rankings, strict=True)]


def _grid(title: str, corner: str, headings: Sequence[str], rows: Sequence[_Row]) -> Table:
    """Make a shaded table of places, with a key to the marks that it holds."""
    used = {place for row in rows for place in row.places}
    shades = {
        (y, x): 0 if isinstance(place, str) else (1 - (place - 1) / row.size) ** 2
        for y, row in enumerate(rows)
        for x, place in enumerate(row.places, 1)
    }
    return Table(
        title,
        [(corner, ""), *((heading, "d") for heading in headings)],
        [[row.name, *row.places] for row in rows],
        "  ·  ".join(f"{mark} {meaning}" for mark, meaning in _MARKS.items() if mark in used),
        bold={(y, 0) for y, row in enumerate(rows) if row.is_group},
        shades=shades,
    )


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


def _summary(title: str, corner: str, rows: Sequence[_Row]) -> Table:
    cells = []
    for row in rows:
        places = [place for place in row.places if isinstance(place, int)]
        cells.append((row.name, len(places), places.count(1), median(places) if places else None))
    columns = [(corner, ""), ("Ranked by", ",d"), ("Put first by", ",d"), ("Median place", "g")]
    note = f"The {len(rows[0].places):,} experts' own rankings are too many to print. {_ELSEWHERE}"
    return Table(title, columns, cells, note, bold={(y, 0) for y, row in enumerate(rows) if row.is_group})


def priority_blocks(study: Study, title: str, experts: Sequence[str], names: Sequence[str]) -> Iterator[Block]:
    """Show how these experts ranked the attributes, or the items of one list, which stand in the order of `names`.

    A study in groups is shown group by group. A large panel gets a summary in place of a column for each expert.
    """
    rows, corner = _priority_rows(study, experts, names), "Item" if study.is_one_list else "Attribute"
    in_groups = " A group's place is among the groups, and a member's is within its group." if study.groups else ""
    yield f"1 is first, and equals share a place.{in_groups}"
    if len(experts) > _MOST_COLUMNS or len(experts) * len(rows) > _MOST_RANKS:
        yield replace(_summary(title, corner, rows), key="Priorities")
    else:
        yield replace(_grid(title, corner, ["Place"] if study.is_solo else experts, rows), key="Priorities")


def _priorities_title(context: Context) -> str:
    if not context.study.is_one_list:
        return "How the attributes were ranked"
    return "The ranking" if context.study.is_solo else "The experts' rankings"


@section(_priorities_title, when=lambda context: len(context.study.groupable) > 1)
def priorities(context: Context) -> Iterator[Block]:
    """Show how the panel ranked the attributes, or the items of one list, the weightiest first."""
    study = context.study
    heaviest = [study.attribute_names[j] for j in heaviest_first(context.breakdown.by_attribute.sum(axis=1))]
    names = facts.names_in_order(context) if study.is_one_list else heaviest
    yield from priority_blocks(study, _priorities_title(context), panel_of(study).names, names)


def judged_by(study: Study, expert: str) -> list[str]:
    """List the attributes of a decision on which this expert ranked the alternatives."""
    ranked = () if study.is_one_list else study.ranked_attributes(expert)
    return [name for name in study.attribute_names if name in ranked and name not in study.measured_names]


def rankings_grid(study: Study, title: str, expert: str, names: Sequence[str]) -> Table:
    """Give one expert's places for the alternatives, in the order of `names`, on each attribute of `judged_by`."""
    attributes = judged_by(study, expert)
    rankings = [input_tables.places(study.ranking(expert, on), names, study.unknown(expert, on)) for on in attributes]
    return _grid(title, wording.noun(study).capitalize(), attributes, _rows(names, rankings))


def answer_blocks(study: Study, expert: str, whose: str = "") -> Iterator[Block]:
    """Show one expert's answers and statements that count. `whose` ends the table's title."""
    table = input_tables.answers(study, expert)
    table = replace(table, title=table.title + whose).without("Chance")
    yield table if len(set(table.column("Question"))) > 1 else table.without("Question")
    yield Bullets([f"Statement{whose}: {text}." for text in input_tables.statements(study, expert).column(0)])


def _has_given(context: Context) -> bool:
    study = context.study
    return any(study.expert(name).response_count or judged_by(study, name) for name in panel_of(study).names)


@section("Rankings and answers", when=_has_given)
def each_expert(context: Context) -> Iterator[Block]:
    """Show each expert's rankings of the alternatives, and their answers. Of a large panel, say where they are."""
    study, panel, order = context.study, panel_of(context.study).names, facts.names_in_order(context)
    ranks = {name: study.size * len(judged) for name in panel if (judged := judged_by(study, name))}
    counts = {name: input_tables.response_counts(study, name) for name in panel}
    answers = {name: counting for name, (counting, _) in counts.items() if counting}
    too_many = []
    for printed, most, noun in ((ranks, _MOST_RANKS, "rank"), (answers, _MOST_ANSWERS, "answer")):
        if sum(printed.values()) > most or len(printed) > _MOST_SECTIONS:
            too_many.append(counted(sum(printed.values()), noun))
            printed.clear()
    if too_many:
        yield f"There are {listed(too_many)}, which are too many to print. {_ELSEWHERE}"
    if set_aside := sum(idle for _, idle in counts.values()):
        verbs = "is set aside, and does" if set_aside == 1 else "are set aside, and do"
        yield f"{counted(set_aside, 'answer')} {verbs} not count. The results workbook lists what was set aside."
    keys = {"In each grid 1 is best, and equals share a place.": ranks, "What was chosen is in bold.": answers}
    yield " ".join(key for key, is_printed in keys.items() if is_printed)
    for expert in (name for name in panel if name in ranks or name in answers):
        whose = "" if study.is_solo else f" of {isolated(expert)}"
        if expert in ranks:
            yield rankings_grid(study, f"Rankings{whose}", expert, order)
        if expert in answers:
            yield from answer_blocks(study, expert, whose)


@section("Every setting")
def settings(context: Context) -> Iterator[Block]:
    """List every setting with its value. Print puts several in a row."""
    table = input_tables.settings(context.study)
    width = 2 * _SETTINGS_PER_ROW if context.is_print else 2
    cells = [cell for row in table.rows for cell in row]
    cells += [""] * (-len(cells) % width)
    rows = [cells[first : first + width] for first in range(0, len(cells), width)]
    yield replace(table, columns=[*table.columns] * (width // 2), rows=rows)


@section("Descriptions")
def descriptions(context: Context) -> Iterator[Block]:
    """Give what the analyst wrote about each attribute and alternative."""
    yield input_tables.descriptions(context.study)


@section()
def long_lists(context: Context) -> Iterator[Block]:
    """List each fact and each response in a row of its own, for sorting and filtering."""
    study = context.study
    yield from (ruled_out_table(study), input_tables.values_and_notes(study), input_tables.unjudged(study))
    for table_of in (input_tables.answers, input_tables.statements, input_tables.set_aside):
        tables = {expert: table_of(study, expert) for expert in study.expert_names}
        first, rows = tables[study.expert_names[0]], [(name, *row) for name, own in tables.items() for row in own.rows]
        yield Table(first.title, [("Given by", ""), *first.columns], rows)


AS_DATA = [priorities, settings, descriptions, long_lists]
"""The inputs as the workbook and the .zip hold them."""
