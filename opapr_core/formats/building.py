"""The one way from a reading to a study."""

from dataclasses import dataclass
from typing import Any

from opapr_core.formats import remarks
from opapr_core.formats.cells import numbers
from opapr_core.formats.cells.typed_ranks import is_unknown
from opapr_core.formats.choices import DirectionError
from opapr_core.formats.layouts.reading import EVERYONE, Reading
from opapr_core.formats.layouts.scales import Numbered, Scale, scales_of, two_way_cell
from opapr_core.formats.readers.sheets import as_text, loosely
from opapr_core.study import Study, limits, ranks
from opapr_core.study.errors import raise_problems
from opapr_core.study.validation.schema import quoted, suggestion
from opapr_core.study.versions import FORMAT


@dataclass(frozen=True)
class Imported:
    """`kind` names the layout. `notes` tell how the file was read; what is still in doubt is in the study."""

    study: Study
    kind: str
    notes: tuple[str, ...]
    read_back: str = ""
    may_be_scores: bool = False
    """Whether the lists of alternatives were read as ranks only because nothing said otherwise."""

    @property
    def warnings(self) -> tuple[str, ...]:
        """All that should be read before the study is trusted."""
        return (*self.notes, *self.study.doubts)


def _strangers(reading: Reading, scales: list[Scale]) -> list[str]:
    """A name that the user gave and the file lacks is a slip, which would otherwise change nothing in silence."""
    parts, choices, lists = {loosely(name) for name in reading.parts}, reading.choices, [s.name for s in scales]
    missing = [name for name in (*choices.ignore, *choices.keep) if loosely(name) not in parts]
    return [
        *(f"The file has no column, row or sheet {quoted(n)}.{suggestion(n, reading.parts)}" for n in missing),
        *(f"The file has no attribute {quoted(n)}.{suggestion(n, lists)}" for n in choices.better if n not in lists),
    ]


def _what_is_unsaid(scale: Scale) -> str:
    cell = scale.no_rank
    if scale.lists.are_values or cell is None:
        return f"The file does not say whether higher or lower is better on {quoted(scale.name)}."
    holder = "the list" if scale.is_alone else quoted(scale.name)
    return f"{cell.place()}: {holder} holds {quoted(as_text(cell.value))}, which does not look like a rank."


def _ask_for_directions(scales: list[Scale]) -> None:
    unsaid = [scale for scale in scales if scale.way is None]
    if not unsaid:
        return
    name = quoted(unsaid[0].name)
    each = f"Say which way each runs, as in --higher {name} or --lower {name}. Or, for all lists, add"
    raise DirectionError(
        map(_what_is_unsaid, unsaid),
        f"The file was read as a {unsaid[0].reading.kind}. "
        f"{'Add' if unsaid[0].is_alone else each} --scores (higher is better) or --ranks (they are ranks after all). "
        "In Python these are arguments of load_study.",
    )


def _decimal_mark(reading: Reading, scales: list[Scale], doubts: list[str]) -> numbers.Mark | None:
    """The user's word, else what the file's numbers show. Between commas, a decimal mark is nearly always a point."""
    if reading.choices.decimal:
        return reading.choices.decimal
    if cell := two_way_cell(scales):
        if cell.table.sheet.separator != ",":
            return None
        value = numbers.read_numbers([cell.value], ".").values[0]
        doubts.append(f"Numbers such as {quoted(cell.value)} can be read two ways. That one was read as {value:.10g}.")
        return "."
    cells = {cell.value for scale in scales if scale.way != "ranks" for _, _, cell in scale.cells()}
    return numbers.decimal_mark(list(cells))


def _shared(scale: Scale, given: Numbered) -> dict[str, float] | None:
    """The values, if all who give one give the same. Where the file calls them measured, they must."""
    values: dict[str, float] = {}
    for owner, own in given.items():
        for name, value in own.items():
            if values.setdefault(name, value) == value:
                continue
            if not scale.lists.are_values:
                return None
            scale.reading.problems.add(
                f"{scale.lists.cells[owner][name].place()}: {quoted(name)} has {value:.15g} on {quoted(scale.name)} "
                f"here, but {values[name]:.15g} above. A measured value is the same for every expert."
            )
    return values


def _measured(scale: Scale, values: dict[str, float], unit: str, mark: numbers.Mark | None) -> dict[str, Any]:
    facts: dict[str, Any] = {"values": values, "better": scale.way, "unit": unit}
    if cell := scale.lists.useless:
        facts["useless"] = numbers.read_numbers([cell.value], mark, unit).values[0]
        if facts["useless"] is None:
            scale.reading.problems.add(f"{cell.place()}: the useless value of {quoted(scale.name)} is not a number.")
    return facts


def _resolved(scale: Scale, mark: numbers.Mark | None) -> tuple[Numbered, dict[str, Any]]:
    """Each owner's ranks, or else the keys of a measured attribute."""
    if scale.way == "ranks":
        return scale.ranks(), {}
    given, unit = scale.values(mark)
    if scale.may_be_measured and (values := _shared(scale, given)) is not None:
        return {}, _measured(scale, values, unit, mark)
    if scale.kind == "attributes" and scale.way == "higher" and (scale.lists.better or scale.are_shares):
        given = {owner: {name: v for name, v in own.items() if v != 0} for owner, own in given.items()}
    sign = -1 if scale.way == "higher" else 1
    return {owner: dict(ranks.dense({n: sign * v for n, v in own.items()})) for owner, own in given.items()}, {}


def _expert(name: str, reading: Reading, order: Numbered, rankings: dict[str, Numbered]) -> dict[str, Any]:
    """`rankings` is by judged attribute. Someone without one complete list is still ranking."""
    lists: Numbered = {}
    unknown: dict[str, list[str]] = {}
    own_order = dict(order.get(name, {})) if reading.orders_attributes else dict.fromkeys(reading.lists, 1.0)
    for attribute, by_owner in rankings.items():
        owner = name if name in by_owner else EVERYONE
        cells = reading.lists[attribute].cells.get(owner, {})
        unjudged = [alternative for alternative, cell in cells.items() if is_unknown(cell.value)]
        if by_owner.get(owner):
            lists[attribute] = by_owner[owner]
            unknown |= {attribute: unjudged} if unjudged else {}
        elif unjudged or not reading.orders_attributes:
            own_order.pop(attribute, None)
    is_complete = any(attribute in lists or attribute not in rankings for attribute in own_order)
    return {"attribute_ranks": own_order, "alternative_ranks": lists, "unknown": unknown, "submitted": is_complete}


def _importance(reading: Reading, given: dict[str, float]) -> dict[str, float]:
    if not given:
        return dict.fromkeys(reading.experts, 1.0)
    for name in (name for name in reading.experts if name not in given):
        reading.problems.add(f"Others have one, but the expert {quoted(name)} has no rank.")
    return given


def build(reading: Reading) -> Imported:
    """Raises `DirectionError` if the user must say which way some numbers run, and `StudyError` for bad cells."""
    scales, doubts = scales_of(reading), list(reading.doubts)
    raise_problems([*reading.problems, *_strangers(reading, scales)])
    _ask_for_directions(scales)
    mark = _decimal_mark(reading, scales, doubts)
    try:
        (importance, _), (order, _), *lists = (_resolved(scale, mark) for scale in scales)
        expert_ranks = {} if reading.problems else _importance(reading, importance.get(EVERYONE, {}))
        raise_problems(reading.problems)
    finally:
        reading.problems.clear()  # so that the reading can be built again
    by_attribute = dict(zip(reading.lists, lists, strict=True))
    rankings = {name: own for name, (own, facts) in by_attribute.items() if not facts}
    data = {
        "format": FORMAT,
        "title": reading.title,
        "attributes": [{"name": name, **facts} for name, (_, facts) in by_attribute.items()],
        "alternatives": [{"name": name} for name in reading.alternatives],
        "experts": [
            {"name": name, "rank": expert_ranks[name], **_expert(name, reading, order, rankings)}
            for name in reading.experts
        ],
        "doubts": list(dict.fromkeys([*doubts, *remarks.doubts_on(scales)]))[: limits.DOUBTS],
    }
    study = Study.from_dict(data)
    notes = (*reading.notes, *remarks.notes_on(reading, scales, study), *remarks.blank_warnings(study))
    may_be_scores = any(scale.is_ranks_by_default for scale in scales if scale.kind == "alternatives")
    return Imported(study, reading.kind, notes, remarks.read_back(study), may_be_scores)
