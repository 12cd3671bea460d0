"""What follows when rankings change, whoever changed them: the expert, an imported file, or an edit of the lists.

An answer speaks of levels. It goes on counting while those levels mean what they meant: the same alternatives on a
judged attribute, and the same values on a measured one. Otherwise it is set aside, and can be restored if that
meaning comes back.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from opapr_core.study.descriptions import describe
from opapr_core.study.errors import StudyError
from opapr_core.study.expert import Expert
from opapr_core.study.ranked_scale import RankedScale
from opapr_core.study.responses import Answer, Moment, Response, SetAside
from opapr_core.study.tradeoffs import SetAsideTradeOff, Swing, SwingMeaning, TradeOffAnswer
from opapr_core.words.language import N_, _
from opapr_core.words.phrases import listed

Scales = Mapping[str, RankedScale]
"""One expert's lists, by attribute."""


def set_aside_entry(item: Response, ranked_scale: RankedScale, reason: str) -> SetAside:
    """The item, with what its levels mean now."""
    names = tuple(ranked_scale.holders.get(level, ()) if level else () for level in item.levels)
    values = tuple(ranked_scale.values[level] for level in item.levels) if ranked_scale.values else None
    if isinstance(item, Answer):
        return SetAside(reason, names, answer=item, values=values)
    return SetAside(reason, names, statement=item, values=values)


def _levels_by_name(levels: Sequence[int], holders: Sequence[Sequence[str]], scale: RankedScale) -> dict[int, int]:
    level_of = {name: level for level, names in scale.holders.items() for name in names}
    moves = {}
    for level, names in zip(levels, holders, strict=True):
        now = {level_of[name] for name in names if name in level_of} if names else {level}
        if len(now) > 1:
            raise StudyError(_("This cannot be restored while {names} are no longer tied.", names=listed(names)))
        if not now and set(names) & set(scale.unknown):
            raise StudyError(_("This cannot be restored until {name} is ranked.", name=listed(names, "or")))
        if not now:
            raise StudyError(_("This cannot be restored: an alternative that it is about is gone."))
        moves[level] = now.pop()
    return moves


def _levels_by_value(levels: Sequence[int], values: Sequence[float], scale: RankedScale) -> dict[int, int]:
    moves = {}
    for level, value in zip(levels, values, strict=True):
        if value not in scale.values:
            raise _not_on_the_scale(value, scale)
        moves[level] = level if scale.values[level : level + 1] == (value,) else scale.values.index(value)
    return moves


def _not_on_the_scale(value: float, scale: RankedScale) -> StudyError:
    return StudyError(
        _("This cannot be restored while {value} is not on the scale.", value=scale.attribute.amount(value))
    )


def _in_another_order() -> StudyError:
    return StudyError(_("This cannot be restored while its alternatives are ranked in another order than they were."))


def _present_levels(levels: Sequence[int], meaning: SetAside | SwingMeaning, scale: RankedScale) -> dict[int, int]:
    """For each of the levels, the one that its alternatives, or its value, have now."""
    name = scale.attribute.name
    if meaning.values is None:
        if scale.attribute.measured:
            raise StudyError(_("This cannot be restored while {attribute} is measured.", attribute=name))
        return _levels_by_name(levels, meaning.holders, scale)
    if not scale.attribute.measured:
        raise StudyError(_("This cannot be restored while {attribute} is ranked by the experts.", attribute=name))
    return _levels_by_value(levels, meaning.values, scale)


def on_present_levels(entry: SetAside, ranked_scale: RankedScale) -> Response:
    """The item on the levels that its alternatives, or its values, have now. Raises `StudyError` if there are none."""
    item = entry.item.moved(_present_levels(entry.item.levels, entry, ranked_scale))
    if isinstance(item, Answer) and not item.low < item.sure < item.high:
        raise _in_another_order()
    size = ranked_scale.scale.size
    if max(item.levels, default=0) > size or (isinstance(item, Moment) and len(item.psi) != size):
        raise StudyError(_("This cannot be restored: it was given for another number of alternatives."))
    return item


def why_not_restorable(entry: SetAside, ranked_scale: RankedScale) -> str | None:
    try:
        on_present_levels(entry, ranked_scale)
    except StudyError as error:
        return str(error)
    return None


def _reason(before: RankedScale, after: RankedScale) -> str:
    if before.attribute.measured != after.attribute.measured:
        return N_("The attribute became measured") if after.attribute.measured else N_("The attribute became judged")
    if before.scale.size != after.scale.size:
        return N_("The list of alternatives changed")
    return N_("A value changed") if after.attribute.measured else N_("The ranking changed")


def _is_another_unit(before: RankedScale, after: RankedScale) -> bool:
    return before.attribute.unit != after.attribute.unit and (before.scale, before.holders) == (
        after.scale,
        after.holders,
    )


def carried(item: Response, before: RankedScale, after: RankedScale) -> Response | None:
    """The item as it stands on the later scale, or None if it no longer says what the expert said."""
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


def _meaning(swing: Swing, scale: RankedScale) -> SwingMeaning:
    values = (scale.values[swing.low], scale.values[swing.high]) if scale.values else None
    return SwingMeaning((scale.holders.get(swing.low, ()), scale.holders.get(swing.high, ())), values)


def set_aside_tradeoff_entry(answer: TradeOffAnswer, scales: Scales, reason: str) -> SetAsideTradeOff:
    """The trade-off, with what its levels mean now."""
    first, second = (_meaning(swing, scales[swing.attribute]) for swing in answer.swings)
    return SetAsideTradeOff(reason, answer, first, second)


def swing_on_present_levels(swing: Swing, meaning: SwingMeaning, scale: RankedScale) -> Swing:
    """The swing on the levels that its alternatives, or its values, have now. Raises `StudyError` if there are none."""
    moves = _present_levels(swing.levels, meaning, scale)
    low, high = moves[swing.low], moves[swing.high]
    for level, value in zip((low, high), meaning.values or (), strict=False):
        if level not in scale.holders:
            raise _not_on_the_scale(value, scale)
    if not 0 < low < high or not {low, high} <= scale.holders.keys():
        raise _in_another_order()
    return replace(swing, low=low, high=high)


def _carried_swing(swing: Swing, before: RankedScale, after: RankedScale) -> Swing | None:
    """A swing compares two real options, so it follows them wherever they go, while they keep their order."""
    if _is_another_unit(before, after):
        return swing
    try:
        moved = swing_on_present_levels(swing, _meaning(swing, before), after)
    except StudyError:
        return None
    was_reranked = not after.attribute.measured and before.scale.size == after.scale.size and moved != swing
    return None if was_reranked else moved


def follow_tradeoffs(person: Expert, before: Scales, after: Scales) -> tuple[Expert, list[SetAsideTradeOff]]:
    """The expert once some of their lists have changed; and the trade-offs that this sets aside."""
    kept, lost = [], []
    for answer in person.tradeoffs:
        names = [swing.attribute for swing in answer.swings]
        first, second = (_carried_swing(s, before[s.attribute], after[s.attribute]) for s in answer.swings)
        if first and second:
            kept.append(replace(answer, first=first, second=second))
            continue
        changed = names[1] if first else names[0]
        lost.append(set_aside_tradeoff_entry(answer, before, _reason(before[changed], after[changed])))
    if tuple(kept) == person.tradeoffs:
        return person, []
    return person.with_tradeoffs(kept, [*person.set_aside_tradeoffs, *lost]), lost
