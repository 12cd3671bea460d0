"""Where a response stands on a list that has changed since it was given.

An answer is about things, and not about levels: alternatives on a judged list, values on a measured one, and the
useless end. It compares differences of utility, so it stays true whatever else joins or leaves the scale. A statement
counts in points between the scale's ends, and so needs those to be what they were.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from opapr_core.study.errors import StudyError
from opapr_core.study.ranked_scale import RankedScale
from opapr_core.study.responses import Assertion, Meaning, Moment, Part
from opapr_core.study.tradeoffs import Swing
from opapr_core.words.language import N_, _
from opapr_core.words.phrases import listed


def meaning_of(levels: Sequence[int], scale: RankedScale) -> Meaning:
    """Return the alternatives and the values that are on these levels now. Level 0 is useless, whoever is on it."""
    holders = tuple(scale.holders.get(level, ()) if level else () for level in levels)
    return Meaning(holders, tuple(scale.values[level] for level in levels) if scale.values else None)


def _span(part: Part, scale: RankedScale) -> tuple[float, ...]:
    return scale.values if isinstance(part, Moment) else (*scale.values[:1], *scale.values[-1:])


def with_note(part: Part, scale: RankedScale) -> Part:
    """Return the part with a note of what its levels stand for on this scale, unless it has a note already."""
    if part.about:
        return part
    unit = scale.attribute.unit if scale.values else ""
    about = replace(meaning_of(part.levels, scale), size=scale.scale.size, span=_span(part, scale), unit=unit)
    return replace(part, about=about)


def is_unmoved(part: Part, scale: RankedScale) -> bool:
    """Return True if the part's levels stand for the same things as when it was given, on the same scale."""
    then = part.about
    if then is None or then.size != scale.scale.size:
        return then is None
    now = meaning_of(part.levels, scale)
    has_same_holders = list(map(set, then.holders)) == list(map(set, now.holders))
    return has_same_holders and (then.values, then.span) == (now.values, _span(part, scale))


def _level_by_name(level: int, names: Sequence[str], about: Meaning, scale: RankedScale) -> int:
    if not names:  # the useless end, or an imagined option, which keeps its distance from the top
        return level and max(level + scale.scale.size - (about.size or scale.scale.size), 1)
    levels = [now for now, holders in scale.holders.items() if not set(names).isdisjoint(holders)]
    if len(levels) > 1:
        raise StudyError(_("This cannot be restored while {names} are no longer tied.", names=listed(names)))
    if not levels and set(names) & set(scale.unknown):
        raise StudyError(_("This cannot be restored until {name} is ranked.", name=listed(names, "or")))
    if not levels:
        raise StudyError(_("This cannot be restored: an alternative that it is about is gone."))
    return levels[0]


def _level_between(value: float, about: Meaning, scale: RankedScale) -> float:
    """Return a value's level, which is fractional between two levels and goes on beyond both ends."""
    grid = list(scale.values)
    if len(set(grid)) < len(grid):  # equal values leave the scale no width, so it keeps the one that it had
        grid = np.linspace(about.span[0], about.span[-1], len(grid)).tolist()
    direction = grid[-1] - grid[0]
    below = sum((value - inner) * direction >= 0 for inner in grid[1:-1])
    level = below + (value - grid[below]) / (grid[below + 1] - grid[below] or 1)
    return int(level) if level.is_integer() else level


def _level_by_value(part: Part, level: int, value: float, about: Meaning, scale: RankedScale) -> float:
    has_same_unit = about.unit == scale.attribute.unit or not (about.unit and scale.attribute.unit)
    if about.span and has_same_unit and not isinstance(part, Assertion):
        return _level_between(value, about, scale)
    levels = [n for n, own in enumerate(scale.values) if own == value]
    if not levels or (isinstance(part, Swing) and not (levels[0] and levels[0] in scale.holders)):
        amount = scale.attribute.amount(value)
        raise StudyError(_("This cannot be restored while {value} is not on the scale.", value=amount))
    return level if level in levels else levels[0]


def _check_statement(given: Part, moved: Part, about: Meaning, scale: RankedScale) -> None:
    size = scale.scale.size
    fits = max(moved.levels, default=0) <= size and not (isinstance(moved, Moment) and len(moved.psi) != size)
    if about.size is not None:
        fits = fits and (about.span == _span(given, scale) if scale.values else is_unmoved(given, scale))
    if not fits:
        raise StudyError(_("This cannot be restored: it was given on another scale."))


def on_present_levels(part: Part, scale: RankedScale) -> Part:
    """Return the part on the levels that its alternatives or values have now. Raises `StudyError` if there are none."""
    about, name = part.about, scale.attribute.name
    if about is None:
        return part
    if about.values is None and scale.values:
        raise StudyError(_("This cannot be restored while {attribute} is measured.", attribute=name))
    if about.values is not None and not scale.values:
        raise StudyError(_("This cannot be restored while {attribute} is ranked by the experts.", attribute=name))
    moves = {
        level: _level_by_value(part, level, about.values[n], about, scale)
        if about.values
        else _level_by_name(level, about.holders[n], about, scale)
        for n, level in enumerate(part.levels)
    }
    moved = part.moved(moves)
    if isinstance(part, Assertion):
        _check_statement(part, moved, about, scale)
    elif not _is_in_order(moved, scale):
        raise StudyError(
            _("This cannot be restored while its alternatives are ranked in another order than they were.")
        )
    return moved


def _is_in_order(part: Part, scale: RankedScale) -> bool:
    """Return True if the levels rise. On a judged list they must exist, and a swing's must hold real options."""
    rises = all(low < high for low, high in pairwise(part.levels))
    allowed = scale.holders.keys() - {0} if isinstance(part, Swing) else range(scale.scale.size + 1)
    return rises and (bool(scale.values) or all(level in allowed for level in part.levels))


def what_changed(part: Part, scale: RankedScale) -> str:
    """Return the reason, untranslated, why a part no longer fits the list."""
    about = part.about
    assert about, "a part without a note stands where it is"
    if (about.values is not None) != bool(scale.values):
        return N_("The attribute became measured") if scale.values else N_("The attribute became judged")
    present = {*scale.unknown, *(name for names in scale.holders.values() for name in names)}
    is_one_gone = not scale.values and any(names and present.isdisjoint(names) for names in about.holders)
    if is_one_gone or (isinstance(part, Assertion) and about.size != scale.scale.size):
        return N_("The list of alternatives changed")
    return N_("A value changed") if scale.values else N_("The ranking changed")
