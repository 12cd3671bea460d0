"""What the experts said: their rankings as grids, and their answers as a table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import cast

from opapr_core.report import input_tables, wording
from opapr_core.report.input_tables import CHOICES, UNKNOWN, UNRANKED
from opapr_core.report.pdf.document import Cell, Document, shaded
from opapr_core.report.weight_tables import attribute_order
from opapr_core.study import Study
from opapr_core.weights.result import Result
from opapr_core.words.phrases import counted, percent

Columns = Mapping[str, Sequence[int | str]]
"""Rankings of the same things, each under its name."""

NAMED_COLUMNS = 8
"""With more columns than this, a grid numbers them and gives a key."""
_WIDEST = 20
_SHADED_CELLS = 6_000
"""A report with more ranks than this sets them as plain lines."""
_PRINTED_ANSWERS = 800


def _cell(place: int | str, size: int) -> Cell:
    return place if isinstance(place, str) else shaded(str(place), (1 - (place - 1) / size) ** 2)


def _marks(columns: Columns) -> str:
    used = {place for column in columns.values() for place in column}
    meanings = {UNKNOWN: "could not judge", UNRANKED: "not ranked, and so worth nothing"}
    return "; ".join(f"{mark} {meaning}" for mark, meaning in meanings.items() if mark in used)


def add_grid(document: Document, corner: str, names: Sequence[str], columns: Columns, *, plain: bool = False) -> None:
    """A row for each of `names`. A grid too wide for the page comes in parts."""
    titles, is_numbered = list(columns), plain or len(columns) > NAMED_COLUMNS
    for start in range(0, len(titles), _WIDEST):
        part = {title: columns[title] for title in titles[start : start + _WIDEST]}
        numbers = {f"{n}.": title for n, title in enumerate(part, start + 1)} if is_numbered else {}
        key = "; ".join(f"{number} {title}" for number, title in numbers.items())
        note = "  ·  ".join(filter(None, [key and f"Columns: {key}", _marks(part)]))
        rows = list(zip(names, zip(*part.values(), strict=True), strict=True))
        if plain:
            lines = [(name, "".join(f"{place:>4}" for place in places)) for name, places in rows]
            document.lines("".join(f"{number:>4}" for number in numbers), lines)
            document.note(note)
        else:
            cells = [[name, *(_cell(place, len(names)) for place in places)] for name, places in rows]
            document.grid(corner, list(numbers or part), cells, note)


def add_importance(document: Document, study: Study, experts: Mapping[str, str], names: Sequence[str]) -> None:
    """How the experts ranked the attributes, which are `names`. `experts` gives each one's column its title."""
    columns = {
        title: input_tables.places(study.expert(expert).attribute_ranks, names) for expert, title in experts.items()
    }
    add_grid(document, "Attribute", names, columns, plain=_is_large(columns))


def add_list(document: Document, study: Study, experts: Mapping[str, str], order: Sequence[int]) -> None:
    """How the experts ranked a study's one list, with the items in `order`."""
    columns = {}
    for expert, title in experts.items():
        places = input_tables.own_places(study, expert, study.attribute_names[0])
        columns[title] = [places[k] for k in order]
    add_grid(document, "Item", [study.alternative_names[k] for k in order], columns, plain=_is_large(columns))


def _is_large(columns: Columns) -> bool:
    return sum(map(len, columns.values())) > _SHADED_CELLS


def judged_by(study: Study, expert: str) -> list[str]:
    """The attributes on which this expert ranked the alternatives."""
    ranked = study.expert(expert).attribute_ranks
    return [name for name in study.attribute_names if name in ranked and name not in study.measured_names]


def add_rankings(document: Document, study: Study, expert: str, order: Sequence[int], *, plain: bool = False) -> None:
    """One expert's places for the alternatives, which stand in `order`."""
    columns = {}
    for name in judged_by(study, expert):
        places = input_tables.own_places(study, expert, name)
        columns[name] = [places[k] for k in order]
    names = [study.alternative_names[k] for k in order]
    add_grid(document, wording.noun(study).capitalize(), names, columns, plain=plain or _is_large(columns))


def add_answers(document: Document, study: Study, expert: str) -> None:
    """What was chosen is in bold. The kind of question is given only where the kinds differ."""
    table = input_tables.answers(study, expert)
    if table.rows:
        odds, best, given = (table.headings.index(heading) for heading in ("Chance", "Gamble", "Answer"))
        rows = [list(row) for row in table.rows]
        for row in rows:
            row[best] = f"{percent(cast(float, row[odds]))} chance of {row[best]}"
        choices = [row[given] for row in rows]
        table = replace(table, rows=rows).without("Chance")
        if len({row[-1] for row in rows}) == 1:
            table = table.without("Question")
        chosen = {
            CHOICES["sure"]: table.headings.index("Sure option"),
            CHOICES["gamble"]: table.headings.index("Gamble"),
        }
        bold = {(y, chosen[str(choice)]) for y, choice in enumerate(choices) if choice in chosen}
        document.table(table, bold=bold, compact=True)
    document.bullets(input_tables.other_items(study, expert), small=True)


def _items(study: Study, expert: str) -> int:
    person = study.expert(expert)
    return sum(len(person.responses(name)) + len(person.set_aside.get(name, ())) for name in study.attribute_names)


def add_inputs(document: Document, result: Result) -> None:
    """The whole panel's, as far as they can be printed."""
    study, order, titles = result.study, result.order.tolist(), {name: name for name in result.panel}
    items = {name: _items(study, name) for name in result.panel}
    document.heading("Rankings and answers" if any(items.values()) else "Rankings")
    document.text("In each grid 1 is best, and equals share a place.")
    if study.is_one_list:
        add_list(document, study, titles, order)
    elif len(study.attributes) > 1:
        document.heading("The importance of the attributes", 2)
        add_importance(document, study, titles, [study.attribute_names[j] for j in attribute_order(result)])
    ranks = {name: 0 if study.is_one_list else study.size * len(judged_by(study, name)) for name in result.panel}
    told = accumulate(items.values(), initial=0)
    heard = [name for name, before in zip(result.panel, told, strict=False) if before < _PRINTED_ANSWERS]
    if any(items[name] for name in result.panel[len(heard) :]):
        first = counted(len(heard), "expert")
        document.note(f"Answers are printed for the first {first}. The attached study file has everyone's.")
    experts = [name for name in result.panel if ranks[name] or (items[name] and name in heard)]
    for n, expert in enumerate(experts):
        if document.is_full:
            rest = counted(len(experts) - n, "more expert")
            document.text(f"The attached study file has the rest, for {rest}.", sticky=False)
            break
        document.heading(expert, 2)
        if ranks[expert]:
            add_rankings(document, study, expert, order, plain=sum(ranks.values()) > _SHADED_CELLS)
        if expert in heard:
            add_answers(document, study, expert)
