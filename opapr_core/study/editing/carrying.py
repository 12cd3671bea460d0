"""Carrying an expert's responses through a change of their lists, whoever made it.

A response is never rewritten. It gets a note of what its levels stood for, and loses the note if the change is undone.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from opapr_core.study.counting import GivenResponse
from opapr_core.study.errors import StudyError
from opapr_core.study.expert import Expert
from opapr_core.study.fields import FrozenDict
from opapr_core.study.placement import is_unmoved, meaning_of, on_present_levels, with_note
from opapr_core.study.ranked_scale import RankedScale
from opapr_core.study.responses import Meaning, Part
from opapr_core.study.stored import StoredResponse, stored_responses, with_responses
from opapr_core.study.tradeoffs import Swing

if TYPE_CHECKING:
    from opapr_core.study.study import Study

Scales = Mapping[str, RankedScale]
"""One expert's lists, by attribute."""


def _is_another_unit(before: RankedScale, after: RankedScale) -> bool:
    is_same_list = (before.scale, before.holders) == (after.scale, after.holders)
    return is_same_list and bool(before.values and after.values) and before.attribute.unit != after.attribute.unit


def _in_new_unit(about: Meaning, before: RankedScale, after: RankedScale) -> Meaning:
    on_levels = dict(zip(before.values, after.values, strict=True))
    factor = (after.values[-1] - after.values[0]) / (before.values[-1] - before.values[0] or 1)

    def converted(values: tuple[float, ...]) -> tuple[float, ...]:
        # Rounding to 12 figures gives back a typed value, where the arithmetic would miss it by a hair.
        scaled = (float(f"{after.values[0] + (value - before.values[0]) * factor:.12g}") for value in values)
        return tuple(map(on_levels.get, values, scaled))

    if about.values is None or about.unit != before.attribute.unit:
        return about
    if before.values != after.values:
        about = replace(about, values=converted(about.values), span=converted(about.span))
    return replace(about, unit=after.attribute.unit)


def _carried_part(part: Part, before: RankedScale, after: RankedScale) -> Part:
    if _is_another_unit(before, after):
        return replace(part, about=part.about and _in_new_unit(part.about, before, after))
    noted = with_note(part, before)
    is_back = is_unmoved(noted, after) and not (part.about and part.about.overtaken)
    return replace(part, about=None) if is_back else noted


def carried(person: Expert, before: Scales, after: Scales) -> Expert:
    """Return the expert, whose responses were on the lists `before`, with what they need to be read on `after`."""

    def carried_part(name: str, part: Part) -> Part:
        return _carried_part(part, before[name], after[name]) if name in changed else part

    changed = {name for name in before if before[name] != after[name]}
    if not changed:
        return person
    responses = (r.with_each_part(carried_part) if r.set_aside is None else r for r in stored_responses(person))
    return with_responses(person, responses)


def before_placing(study: "Study", person: Expert) -> Scales:
    """Return the lists that `person` has just ranked, without the alternatives that were new to them in `study`."""
    rankings = {
        attribute: FrozenDict({n: r for n, r in ranks.items() if n not in study.unseen(person.name, attribute)})
        for attribute, ranks in person.alternative_ranks.items()
    }
    old = study.expert(person.name)
    reordered = replace(old, alternative_ranks=FrozenDict(rankings), unknown=person.unknown)
    return study.with_only(reordered).ranked_scales(person.name)


def _is_displaced(part: Part, before: RankedScale, after: RankedScale) -> bool:
    noted = with_note(replace(part, about=None), before)
    if not isinstance(part, Swing):  # only a swing stays where one more alternative joins its level
        return not is_unmoved(noted, after)
    try:
        return on_present_levels(noted, after).levels != part.levels
    except StudyError:
        return True


def displaced(study: "Study", person: Expert) -> list[GivenResponse]:
    """Return the responses in `study` whose alternatives the new rankings of `person` put on other levels."""
    before, after = study.ranked_scales(person.name), before_placing(study, person)
    changed = {name for name in before if before[name].holders != after[name].holders}

    def is_displaced(given: GivenResponse) -> bool:
        parts = zip(given.attributes, given.current.parts, strict=True) if given.current else ()
        return any(name in changed and _is_displaced(part, before[name], after[name]) for name, part in parts)

    lost = [given for given in study.responses(person.name) if not given.is_set_aside and is_displaced(given)]
    return sorted(lost, key=lambda given: len(given.attributes))


def set_aside(study: "Study", person: Expert, responses: Collection[StoredResponse], reason: str) -> Expert:
    """Return the expert with these responses set aside, each with what its levels stand for in `study`."""

    def noted(name: str, part: Part) -> Part:
        return replace(part, about=part.about or meaning_of(part.levels, study.ranked_scale(person.name, name)))

    kept = list(stored_responses(person))
    for response in responses:
        kept.remove(response)
        kept.append(replace(response.with_each_part(noted), set_aside=reason))
    return replace(with_responses(person, kept), finished=False) if responses else person


def has_same_order(before: Scales, after: Scales) -> bool:
    """Return True if every list has the same alternatives on the same levels."""
    return all(before[name].holders == after[name].holders for name in before)
