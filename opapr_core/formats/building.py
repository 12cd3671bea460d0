"""The one way from a reading to a study."""

import copy
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from opapr_core.formats import remarks
from opapr_core.formats.cells import numbers
from opapr_core.formats.choices import DirectionError, UnknownLayoutError, is_called
from opapr_core.formats.layouts.list_numbers import ListNumbers, Numbered, scales_of, two_way_cell
from opapr_core.formats.layouts.reading import EVERYONE, Reading
from opapr_core.formats.problems import in_full
from opapr_core.formats.readers.sheets import as_text
from opapr_core.study import Study, limits, ranks
from opapr_core.study.errors import raise_problems
from opapr_core.study.validation.schema import quoted, suggestion
from opapr_core.study.versions import FORMAT
from opapr_core.words.phrases import listed

Rankings = dict[str, tuple[ListNumbers, Numbered]]
"""By judged attribute: its numbers, and the ranks that they give."""


@dataclass(frozen=True)
class Imported:
    """`kind` names the layout. `notes` tell how the file was read; what is still in doubt is in the study."""

    study: Study
    kind: str
    notes: tuple[str, ...]
    read_back: str = ""
    may_be_scores: bool = False
    """Whether the lists of alternatives were read as ranks only because nothing said otherwise."""
    advice: tuple[str, ...] = ()
    """How the command can read what was left out. The app has controls for that instead."""
    found: str = ""
    """The experts, alternatives and attributes that were found, by name."""

    @property
    def warnings(self) -> tuple[str, ...]:
        """All that should be read before the study is trusted."""
        return (*self.notes, *self.study.doubts)


def _unknown_names(reading: Reading, scales: list[ListNumbers]) -> list[str]:
    """Return a problem for each name that the user gave and the file lacks. It would otherwise do nothing."""
    names = [*reading.elements, *reading.other_names, *reading.alternatives, *reading.lists, *reading.experts]
    choices, lists = reading.choices, [scale.name for scale in scales]
    missing = [given for given in (*choices.ignore, *choices.keep) if not any(is_called(name, given) for name in names)]
    return [
        *(f"The file has no column, row or sheet {quoted(n)}.{suggestion(n, reading.elements)}" for n in missing),
        *(f"The file has no attribute {quoted(n)}.{suggestion(n, lists)}" for n in choices.better if n not in lists),
    ]


def _check_enough(reading: Reading) -> None:
    """Say why there is nothing to decide between, where too few alternatives or no attribute was found."""
    if len(reading.alternatives) > 1 and reading.lists:
        return
    only = "".join(f"Only one alternative, {quoted(name)}," for name in list(reading.alternatives)[:1])
    what = "No attribute" if len(reading.alternatives) > 1 else only or "No alternative"
    how = f"with {reading.mapping.arrangement.words}" if reading.mapping else f"as a {reading.kind}"
    why = [text for text in (*reading.notes, *reading.doubts) if "left out" in text or "passed over" in text]
    raise UnknownLayoutError([" ".join([f"{what} was found when the file was read {how}.", *why[:4]])])


def _ask_for_directions(scales: list[ListNumbers]) -> None:
    """Raise one error for all the lists whose direction is unknown. Values are never offered as ranks."""
    unsaid = [scale for scale in scales if scale.way is None]
    if not unsaid:
        return
    first, names = unsaid[0], [in_full(scale.name) for scale in unsaid]
    advice = f"Say which way each runs, as in --higher {names[0]} or --lower {names[0]}."
    if first.lists.are_values or first.no_rank is None:
        problem = f"The file does not say whether higher or lower is better on {listed(names, most=limits.ATTRIBUTES)}."
        advice += " Only if higher is better on every one, --scores says so for all."
    else:
        holder, shown = "the list" if first.is_alone else names[0], quoted(as_text(first.no_rank.value))
        problem = f"{first.no_rank.place()}: {holder} holds {shown}, which does not look like a rank."
        problem += f" Nor do the numbers of {listed(names[1:], most=limits.ATTRIBUTES)}." if names[1:] else ""
        for_all = "--scores if higher is better in every list, or --ranks if 1 is the best in every list."
        if any(scale.kind == "alternatives" for scale in unsaid):
            advice = f"Add {for_all}" if first.is_alone else f"{advice} Or add {for_all}"
    kind = first.reading.kind
    raise DirectionError(
        [problem], f"The file was read as a {kind}. {advice} In Python these are arguments of load_study."
    )


def _decimal_mark(reading: Reading, scales: list[ListNumbers], doubts: list[str]) -> numbers.Mark | None:
    """Return the user's decimal mark, or else the file's. Between commas, it is nearly always a point."""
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


def _shared(scale: ListNumbers, given: Numbered) -> dict[str, float] | None:
    """Return the values, if all who give one give the same. Where the file calls them measured, they must."""
    values: dict[str, float] = {}
    for owner, own in given.items():
        for name, value in own.items():
            if values.setdefault(name, value) == value:
                continue
            if not scale.lists.are_values:
                return None
            scale.reading.problems.add(
                f"{scale.lists.cells[owner][name].place()}: {quoted(name)} has {value:.15g} on {quoted(scale.name)} "
                f"here, but {values[name]:.15g} above. A measured value is the same for every expert.",
                "two values",
                scale.lists.cells[owner][name].address(),
            )
    return values


def _measured(scale: ListNumbers, values: dict[str, float], unit: str, mark: numbers.Mark | None) -> dict[str, Any]:
    facts: dict[str, Any] = {"values": values, "better": scale.way, "unit": unit}
    if cell := scale.lists.useless:
        column = [cell.value, *(other.value for _, _, other in scale.cells())]
        facts["useless"] = numbers.read_numbers(column, mark, unit).values[0]
        if facts["useless"] is None:
            scale.reading.problems.add(f"{cell.place()}: the useless value of {quoted(scale.name)} is not a number.")
    return facts


def _resolved(scale: ListNumbers, mark: numbers.Mark | None) -> tuple[Numbered, dict[str, Any]]:
    """Return each owner's ranks, or else the keys of a measured attribute."""
    if scale.way == "ranks":
        return scale.ranks(), {}
    given, unit = scale.values(mark)
    if scale.may_be_measured and (values := _shared(scale, given)) is not None:
        return {}, _measured(scale, values, unit, mark)
    if scale.kind == "attributes" and scale.way == "higher" and (scale.lists.better or scale.are_shares):
        given = {owner: {name: v for name, v in own.items() if v != 0} for owner, own in given.items()}
    sign = -1 if scale.way == "higher" else 1
    return {owner: dict(ranks.dense({n: sign * v for n, v in own.items()})) for owner, own in given.items()}, {}


def _expert(name: str, reading: Reading, order: dict[str, float], rankings: Rankings) -> dict[str, Any]:
    """Return an expert's keys in the study file. Someone without one complete list is still ranking."""
    lists: Numbered = {}
    unknown: dict[str, list[str]] = {}
    own_order = dict(order) if reading.orders_attributes else dict.fromkeys(reading.lists, 1.0)
    for attribute, (scale, by_owner) in rankings.items():
        owner = name if name in by_owner else EVERYONE
        unjudged = [alternative for alternative in scale.unjudged(owner) if alternative not in by_owner.get(owner, ())]
        if by_owner.get(owner):
            lists[attribute] = by_owner[owner]
            unknown |= {attribute: unjudged} if unjudged else {}
        elif not scale.lists.grades and (unjudged or not reading.orders_attributes):
            own_order.pop(attribute, None)
    is_complete = any(attribute in lists or attribute not in rankings for attribute in own_order)
    is_complete &= not any(reading.lists[attribute].grades for attribute in own_order)
    return {"attribute_ranks": own_order, "alternative_ranks": lists, "unknown": unknown, "submitted": is_complete}


def _importance(reading: Reading, given: dict[str, float]) -> dict[str, float]:
    if not given:
        return dict.fromkeys(reading.experts, 1.0)
    if missing := [quoted(name) for name in reading.experts if name not in given]:
        subject = f"expert {missing[0]} has" if len(missing) == 1 else f"experts {listed(missing, most=8)} have"
        reading.problems.add(f"Others have one, but the {subject} no rank.")
    return given


def _groups(reading: Reading) -> dict[str, str]:
    """Return the group of each member that has one. Only attributes can, or the items of one list."""
    members = reading.alternatives if len(reading.lists) == 1 else reading.lists
    sizes = Counter(reading.groups.values())
    return {n: group for n, group in reading.groups.items() if n in members and (group != n or sizes[group] > 1)}


def _in_groups(
    name: str, reading: Reading, ranks: dict[str, float], order: Numbered, lists: Rankings
) -> dict[str, Any]:
    """Return an expert's keys with their ranks of the groups. The only member of a group needs no rank."""
    if not (reading.orders_groups or reading.group_order.cells):
        ranks = dict.fromkeys(reading.groups.values(), 1.0)
    sizes = Counter(reading.groups.values())
    sole = {member: 1.0 for member, group in reading.groups.items() if sizes[group] == 1 and group in ranks}
    if len(reading.lists) > 1:
        expert = _expert(name, reading, sole | order.get(name, {}), lists)
        ranked = expert["attribute_ranks"]
    else:
        ((attribute, (scale, by_owner)),) = lists.items()
        cells = reading.lists[attribute].cells.get(name, {})
        ranked = {member: rank for member, rank in sole.items() if member not in cells} | by_owner.get(name, {})
        expert = _expert(name, reading, order.get(name, {}), {attribute: (scale, {name: ranked})})
    is_complete = expert["submitted"] and any(reading.groups[member] in ranks for member in ranked)
    return expert | {"group_ranks": ranks, "submitted": is_complete}


def build(reading: Reading) -> Imported:
    """Return the study that a reading gives, with notes on how it was read.

    Raises `DirectionError` if the user must say which way some numbers run, and `StudyError` for bad cells.
    """
    reading = replace(reading, problems=copy.deepcopy(reading.problems))  # so that it can be built again
    scales, doubts = scales_of(reading), list(reading.doubts)
    raise_problems([*reading.problems] or _unknown_names(reading, scales))
    raise_problems([] if reading.experts else ["Nobody has ranked anything in the file."])
    _check_enough(reading)
    _ask_for_directions(scales)
    mark = _decimal_mark(reading, scales, doubts)
    resolved = [(scale, *_resolved(scale, mark)) for scale in scales]
    orders = {scale.kind: own for scale, own, _ in resolved}
    expert_ranks = {} if reading.problems else _importance(reading, orders["experts"].get(EVERYONE, {}))
    raise_problems(reading.problems)
    facts = {scale.name: own for scale, _, own in resolved if scale.kind == "alternatives"}
    rankings = {
        scale.name: (scale, own) for scale, own, measured in resolved if scale.kind == "alternatives" and not measured
    }
    groups = _groups(reading)
    of_items, of_attributes = (groups, {}) if len(facts) == 1 else ({}, groups)

    def expert(name: str) -> dict[str, Any]:
        if groups:
            return _in_groups(name, reading, orders.get("groups", {}).get(name, {}), orders["attributes"], rankings)
        return _expert(name, reading, orders["attributes"].get(name, {}), rankings)

    data = {
        "format": FORMAT,
        "title": reading.title,
        "attributes": [
            {"name": name, "group": of_attributes.get(name, ""), "notes": reading.lists[name].grades, **own}
            for name, own in facts.items()
        ],
        "alternatives": [{"name": name, "group": of_items.get(name, "")} for name in reading.alternatives],
        "experts": [{"name": name, "rank": expert_ranks[name], **expert(name)} for name in reading.experts],
        "doubts": list(dict.fromkeys([*doubts, *remarks.doubts_on(scales)]))[: limits.DOUBTS],
    }
    study = Study.from_dict(data)
    blanks = () if reading.choices.is_returned else remarks.blank_warnings(study)
    notes = (*reading.notes, *remarks.notes_on(reading, scales, study), *blanks)
    may_be_scores = any(scale.is_ranks_by_default for scale in scales if scale.kind == "alternatives")
    advice, found = tuple(remarks.advice_on(reading)), " ".join(remarks.found_in(reading))
    return Imported(study, reading.kind, notes, remarks.read_back(study), may_be_scores, advice, found)
