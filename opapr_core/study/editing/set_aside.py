"""What follows when rankings change, whoever changed them: the expert, an imported file, or an edit of the lists.

An answer speaks of levels. It goes on counting while those levels mean what they meant: the same alternatives on a
judged attribute, and the same values on a measured one. Otherwise it is set aside, and can be restored if that
meaning comes back.
"""

from dataclasses import replace

from opapr_core.study.descriptions import describe
from opapr_core.study.errors import StudyError
from opapr_core.study.expert import Expert
from opapr_core.study.ranked_scale import RankedScale
from opapr_core.study.responses import Answer, Moment, Response, SetAside
from opapr_core.words.phrases import listed


def set_aside_entry(item: Response, ranked_scale: RankedScale, reason: str) -> SetAside:
    """The item, with what its levels mean now."""
    names = tuple(ranked_scale.holders.get(level, ()) if level else () for level in item.levels)
    values = tuple(ranked_scale.values[level] for level in item.levels) if ranked_scale.values else None
    if isinstance(item, Answer):
        return SetAside(reason, names, answer=item, values=values)
    return SetAside(reason, names, statement=item, values=values)


def _levels_by_name(entry: SetAside, ranked_scale: RankedScale) -> dict[int, int]:
    level_of = {name: level for level, names in ranked_scale.holders.items() for name in names}
    moves = {}
    for level, names in zip(entry.item.levels, entry.holders, strict=True):
        now = {level_of[name] for name in names if name in level_of} if names else {level}
        if len(now) > 1:
            raise StudyError(f"This cannot be restored while {listed(names)} are no longer tied.")
        if not now and set(names) & set(ranked_scale.unknown):
            raise StudyError(f"This cannot be restored until {listed(names, 'or')} is ranked.")
        if not now:
            raise StudyError("This cannot be restored: an alternative that it is about is gone.")
        moves[level] = now.pop()
    return moves


def _levels_by_value(entry: SetAside, ranked_scale: RankedScale) -> dict[int, int]:
    moves = {}
    for level, value in zip(entry.item.levels, entry.values or (), strict=True):
        if value not in ranked_scale.values:
            raise StudyError(
                f"This cannot be restored while {ranked_scale.attribute.amount(value)} is not on the scale."
            )
        moves[level] = level if ranked_scale.values[level : level + 1] == (value,) else ranked_scale.values.index(value)
    return moves


def on_present_levels(entry: SetAside, ranked_scale: RankedScale) -> Response:
    """The item on the levels that its alternatives, or its values, have now. Raises `StudyError` if there are none."""
    attribute = ranked_scale.attribute
    if attribute.measured != (entry.values is not None):
        kind = "measured" if attribute.measured else "ranked by the experts"
        raise StudyError(f"This cannot be restored while {attribute.name} is {kind}.")
    item = entry.item.moved((_levels_by_value if attribute.measured else _levels_by_name)(entry, ranked_scale))
    if isinstance(item, Answer) and not item.low < item.sure < item.high:
        raise StudyError("This cannot be restored while its alternatives are ranked in another order than they were.")
    size = ranked_scale.scale.size
    if max(item.levels, default=0) > size or (isinstance(item, Moment) and len(item.psi) != size):
        raise StudyError("This cannot be restored: it was given for another number of alternatives.")
    return item


def why_not_restorable(entry: SetAside, ranked_scale: RankedScale) -> str | None:
    try:
        on_present_levels(entry, ranked_scale)
    except StudyError as error:
        return str(error)
    return None


def _reason(before: RankedScale, after: RankedScale) -> str:
    if before.attribute.measured != after.attribute.measured:
        return "The attribute became measured" if after.attribute.measured else "The attribute became judged"
    if before.scale.size != after.scale.size:
        return "The list of alternatives changed"
    return "A value changed" if after.attribute.measured else "The ranking changed"


def _is_another_unit(before: RankedScale, after: RankedScale) -> bool:
    return before.attribute.unit != after.attribute.unit and (before.scale, before.holders) == (
        after.scale,
        after.holders,
    )


def carried(item: Response, before: RankedScale, after: RankedScale) -> Response | None:
    """The item as it stands on the later ladder, or None if it no longer says what the expert said."""
    if before.attribute.measured != after.attribute.measured:
        return None
    if not after.attribute.measured:
        same_holders = all(set(before.holders.get(x, ())) == set(after.holders.get(x, ())) for x in item.levels if x)
        return item if same_holders and before.scale == after.scale else None
    if before.values == after.values or _is_another_unit(before, after):
        return item
    # A statement counts in points from the useless value to the best, so it is about both ends too.
    same_ends = (before.values[0], before.values[-1]) == (after.values[0], after.values[-1])
    if not isinstance(item, Answer) and (isinstance(item, Moment) or not same_ends):
        return None
    entry = set_aside_entry(item, before, "")
    return None if why_not_restorable(entry, after) else on_present_levels(entry, after)


def follow(person: Expert, before: RankedScale, after: RankedScale) -> tuple[Expert, list[str]]:
    """The expert once one of their lists has changed; and, in words, the items that this sets aside."""
    name = after.attribute.name
    outcomes = [(item, carried(item, before, after)) for item in person.responses(name)]
    lost = [item for item, now in outcomes if now is None]
    if any(item != now for item, now in outcomes):
        aside = [
            *person.set_aside.get(name, ()),
            *(set_aside_entry(item, before, _reason(before, after)) for item in lost),
        ]
        person = person.with_responses(name, (now for _, now in outcomes if now is not None), aside)
    if (before.scale, _members(before)) != (after.scale, _members(after)):
        person = replace(person, finished=False)
    return person, [describe(item, before) for item in lost]


def _members(ranked_scale: RankedScale) -> dict[int, set[str]]:
    return {level: set(names) for level, names in ranked_scale.holders.items()}
