"""One expert's list on one attribute: who stands on each level, and where the levels lie."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from opapr_core.cache import cached_property
from opapr_core.study import ranks
from opapr_core.study.attribute import Attribute


@dataclass(frozen=True)
class Scale:
    """Where levels 0..R lie, from 0 to R. Utility is concave in these marks, which are R times the positions t."""

    marks: tuple[float, ...]

    @staticmethod
    @lru_cache(maxsize=32)
    def even(size: int) -> "Scale":
        """Return the scale of a judged attribute, on which a level's mark is its number."""
        return Scale(tuple(map(float, range(size + 1))))

    @property
    def size(self) -> int:
        return len(self.marks) - 1


@lru_cache(maxsize=512)
def scale_of(attribute: Attribute, size: int) -> Scale:
    """Return where an attribute's levels lie. Those that hold nothing are spaced evenly between their neighbours."""
    if not attribute.measured or len(set(attribute.values.values())) == 1:
        return Scale.even(size)
    names, nothing = list(attribute.ranking), attribute.effective_useless
    held = dict(zip(ranks.levels(attribute.ranking, names, size), names, strict=True))
    known = {0: 0.0} | {
        level: size * (attribute.values[held[level]] - nothing) / (attribute.best - nothing) for level in sorted(held)
    }
    marks = np.interp(np.arange(size + 1), list(known), list(known.values()))
    return Scale(tuple(float(f"{mark:.12g}") for mark in marks))  # so that another unit gives the very same scale


@dataclass(frozen=True)
class RankedScale:
    """`holders` has the alternatives on each level that holds any, lowest first; unranked ones are on level 0.

    `unknown` ones hold no level. `alone` is true in a study of one list, where the attribute goes unnamed.
    """

    attribute: Attribute
    scale: Scale
    holders: Mapping[int, tuple[str, ...]]
    unknown: tuple[str, ...] = ()
    alone: bool = False

    @cached_property
    def values(self) -> tuple[float, ...]:
        """A measured attribute's value at each level 0..R. Empty for a judged one."""
        attribute = self.attribute
        if not attribute.measured:
            return ()
        nothing, step = attribute.effective_useless, (attribute.best - attribute.effective_useless) / self.scale.size
        held = {level: attribute.values[names[0]] for level, names in self.holders.items() if level}
        return tuple(held.get(level, nothing + step * mark) for level, mark in enumerate(self.scale.marks))


def holders_of(ranking: Mapping[str, float], known: Sequence[str], size: int) -> dict[int, tuple[str, ...]]:
    held: dict[int, tuple[str, ...]] = {}
    for name, level in zip(known, ranks.levels(ranking, known, size), strict=True):
        held[level] = (*held.get(level, ()), name)
    return dict(sorted(held.items()))
