"""Joint draws of the alternatives' weights: every curve's draws, put through the closed form of Eq. 14.

The nth draws of all curves have a like shape (see `sampler._aligned`), and otherwise come in a random order. So two
curves that are read from the same starting point move together, and two that are read from different ones are
independent. Attributes always have different starting points. In a share of the draws the experts have the same one:
people who look at the same facts tend to see the same gaps, and their errors then do not average out.
"""

from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from opapr_core.bayes.curve_draws import RandomCurve, curve_on
from opapr_core.bayes.prior import Float32Array
from opapr_core.bayes.sampler import DRAWS, knot_draws
from opapr_core.elicitation.curves import Progress, no_progress
from opapr_core.elicitation.memo import Memo
from opapr_core.study import Study
from opapr_core.study.fields import Floats, Ints
from opapr_core.study.panel import Panel, panel_of
from opapr_core.weights.rank_sets import inverse_of, worst_ranks

SHARED_VIEW = 0.5
"""The share of the draws in which the experts' curves on an attribute move together."""

_GROUP = 7
_OWN_WEIGHTS, _GROUP_WEIGHTS = Memo(128), Memo(16)


def _scrambled(values: NDArray[np.uint64]) -> NDArray[np.uint64]:
    mixed = (values + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(29))) * np.uint64(0xBF58476D1CE4E5B9)
    return np.asarray(mixed >> np.uint64(8))


def _seats(panel: Panel) -> tuple[Ints, Ints]:
    """A number for each expert and each attribute that follows from the rankings, and not from names or order."""
    importance = 64 * panel.expert_ranks[:, None] + np.nan_to_num(panel.attribute_ranks)
    cells = _scrambled((256 * importance[:, :, None] + panel.levels).astype(np.uint64))
    lists = _scrambled(cells + cells.sum(axis=(0, 1))).sum(axis=2)
    experts, attributes = (lists.sum(axis=axis).argsort(kind="stable").argsort() for axis in (1, 0))
    return experts, attributes


@dataclass(frozen=True, eq=False)
class Term:
    """One list's part in an expert's weights, before they are scaled to sum to 1."""

    column: int
    """The attribute's position in the study."""
    curve: RandomCurve
    places: Ints
    """Each alternative's knot."""
    unknown: NDArray[np.bool_]
    importance: float
    """1/s*."""

    def worth(self, heights: Float32Array) -> Float32Array:
        """U/s*, of shape (R, n), from any n columns over the knots."""
        worth = (heights * np.float32(self.importance))[self.places]
        if self.unknown.any():
            worth[self.unknown] = worth[~self.unknown].mean(axis=0)
        return worth


@dataclass(frozen=True, eq=False)
class Joint:
    """`count` joint draws under the study's model. The answers and statements of the `unheard` are left out.

    A `power` below 1 evens out the attributes' importance.
    """

    study: Study
    count: int = DRAWS
    unheard: Collection[str] = ()
    power: float = 1.0

    @cached_property
    def panel(self) -> Panel:
        return panel_of(self.study)

    @cached_property
    def importance(self) -> Floats:
        """1/s*, of shape (I, J)."""
        return (inverse_of(worst_ranks(self.study)) ** self.power).round(12)

    @cached_property
    def _seats(self) -> tuple[Ints, Ints]:
        return self.study.derived("seats", lambda: _seats(self.panel))

    @cached_property
    def _setting(self) -> tuple[object, ...]:
        """What every expert's weights depend on, besides their own rankings and answers."""
        study = self.study
        attributes = frozenset((j, item) for j, item in enumerate(study.attributes))  # a frozenset keeps its hash
        return attributes, study.elicitation.seed, self.count, self._seats[1].tobytes()

    def terms(self, i: int) -> Iterator[Term]:
        """The lists of the panel's ith expert."""
        panel, expert = self.panel, self.panel.experts[i]
        for j in np.argsort(self._seats[1]).tolist():
            if panel.ranked[i, j]:
                name, levels = self.study.attribute_names[j], panel.levels[i, j]
                curve = curve_on(
                    self.study, name, levels, () if expert.name in self.unheard else expert.responses(name)
                )
                yield Term(j, curve, curve.knots.searchsorted(levels), panel.unknown[i, j], self.importance[i, j])

    def _started(self, heights: Float32Array, i: int, j: int) -> Float32Array:
        """The draws, with the shared ones and the others each turned round to this curve's starting point."""
        experts, attributes = self._seats
        shared = round(SHARED_VIEW * self.count)
        first = attributes[j] % shared
        second = shared + (experts[i] * len(attributes) + attributes[j]) % (self.count - shared)
        pieces = heights[:, first:shared], heights[:, :first], heights[:, second:], heights[:, shared:second]
        return np.concatenate(pieces, axis=1)

    def _key(self, i: int) -> Hashable:
        """What the ith expert's weights depend on."""
        panel, expert = self.panel, self.panel.experts[i]
        responses = None if expert.name in self.unheard else (expert.answers, expert.statements)
        lists = panel.levels[i].astype(np.uint8).tobytes(), panel.unknown[i].tobytes(), self.importance[i].tobytes()
        return self._setting, int(self._seats[0][i]), lists, responses

    def own_weights(self, i: int) -> Float32Array:
        """The ith expert's weights, of shape (R, count). Cached by content, so an answer redoes one expert only."""

        def compute() -> Float32Array:
            total = np.zeros((self.study.size, self.count), dtype=np.float32)
            for term in self.terms(i):
                total += term.worth(self._started(knot_draws(term.curve.belief, self.count), i, term.column))
            total /= total.sum(axis=0)
            return total

        return _OWN_WEIGHTS.get(self._key(i), compute)

    def _group_weights(self, group: list[int], progress: Progress) -> Float32Array:
        """Some experts' part of the panel's weights. It is cached too, so an answer redoes one group's sum only."""
        shares = self.panel.shares[group].astype(np.float32)

        def compute() -> Float32Array:
            total = np.zeros((self.study.size, self.count), dtype=np.float32)
            for share, i in zip(shares, group, strict=True):
                progress(int(self._seats[0][i]) / len(self.panel.experts))
                total += share * self.own_weights(i)
            return total

        return _GROUP_WEIGHTS.get((shares.tobytes(), *map(self._key, group)), compute)

    def weights(self, progress: Progress = no_progress) -> Float32Array:
        """The panel's weights, of shape (R, count)."""
        order = np.argsort(self._seats[0]).tolist()
        total = np.zeros((self.study.size, self.count), dtype=np.float32)
        for start in range(0, len(order), _GROUP):
            total += self._group_weights(order[start : start + _GROUP], progress)
        return total
