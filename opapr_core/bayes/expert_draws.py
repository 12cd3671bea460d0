"""One expert's draws: their importance and their curves, and the weights that these give the alternatives."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from opapr_core.bayes.curve_draws import RandomCurve
from opapr_core.bayes.joint_sampler import AnsweredTradeOff, Gain
from opapr_core.bayes.prior import Float32Array, ImportancePrior
from opapr_core.cache import cached_property
from opapr_core.study import Expert, Study, ranks
from opapr_core.study.fields import Floats, Ints
from opapr_core.study.groups import GroupedRanks
from opapr_core.study.tradeoffs import Swing, TradeOffAnswer

Rotation = tuple[slice, ...]
"""The runs of columns that make up another order of the draws."""


def rotated(draws: Float32Array, rotation: Rotation) -> Float32Array:
    """Put the columns of `draws` in another order."""
    return np.concatenate([draws[:, run] for run in rotation], axis=1)


@dataclass(frozen=True, eq=False)
class ListDraws:
    """One expert's list on one attribute."""

    attribute: str
    curve: RandomCurve
    places: Ints
    """Each alternative's knot."""
    unknown: NDArray[np.bool_]
    unrotated: Float32Array
    """The curve at its knots, of shape (M + 1, N), in the sampler's order."""
    is_compared: bool
    """Whether trade-offs have picked those draws."""
    rotation: Rotation
    importance: Float32Array
    """Of shape (N,), or (1,) where it is fixed."""

    @cached_property
    def heights(self) -> Float32Array:
        """The curve at its knots, in the order of the panel's draws."""
        return rotated(self.unrotated, self.rotation)

    def by_alternative(self, by_knot: Float32Array) -> Float32Array:
        """Go from a row for each knot to a row for each alternative. An unknown one gets the mean of the others."""
        rows = by_knot[self.places]
        if self.unknown.any():
            rows[self.unknown] = rows[~self.unknown].mean(axis=0)
        return rows

    def worth_at_knots(self, count: int | None = None) -> Float32Array:
        """Return importance times utility, a row for each knot, in the first `count` draws or in all."""
        return self.heights[:, :count] * self.importance[:count]


@dataclass(frozen=True, eq=False)
class ExpertDraws:
    """`lists` goes by the position in the study of each attribute that the expert ranked."""

    lists: dict[int, ListDraws]

    @cached_property
    def weights(self) -> Float32Array:
        """The expert's weights for the alternatives, of shape (R, N)."""
        first, *others = self.lists.values()
        total = first.by_alternative(first.worth_at_knots())
        for other in others:
            total += other.by_alternative(other.worth_at_knots())
        total *= 1 / total.sum(axis=0)
        return total


def list_signatures(levels: Ints) -> Floats:
    """Return a number for each list, from levels of shape (..., R). It does not depend on any name or order.

    An alternative's standing is its squared levels, summed over all the lists. A list's signature is its levels,
    weighted by those standings. So lists that differ nearly always have different signatures.
    """
    heights = levels.astype(float)
    standings = (heights**2).reshape(-1, levels.shape[-1]).sum(axis=0)
    signatures: Floats = heights @ standings
    return signatures


def importance_prior(study: Study, expert: Expert, levels: Ints) -> tuple[ImportancePrior, list[str]]:
    """Return the prior on an expert's importance, and the attribute in each of its rows. `levels` has shape (J, R).

    The rows go by rank, and tied ones by their lists, so that neither names nor the study's order move a result.
    """
    signature = dict(zip(study.attribute_names, list_signatures(levels).tolist(), strict=True))
    if study.groups:
        given = study.grouped_ranks(expert.name)
    else:
        given = GroupedRanks({"": 1}, {"": ranks.dense(expert.attribute_ranks)})

    def place_of(group: str) -> tuple[int, float]:
        return given.groups[group], max(signature[name] for name in given.members[group])

    groups, rows, member_ranks = sorted(given.groups, key=place_of), [], []
    for group in groups:
        members = sorted(given.members[group].items(), key=lambda member: (member[1], signature[member[0]]))
        rows += [name for name, _ in members]
        member_ranks.append(tuple(rank for _, rank in members))
    return ImportancePrior(tuple(given.groups[group] for group in groups), tuple(member_ranks)), rows


def comparisons_of(
    answers: Iterable[TradeOffAnswer], rows: list[str], curves: dict[str, RandomCurve]
) -> tuple[AnsweredTradeOff, ...]:
    """Put trade-offs as the sampler takes them, without the skipped ones. `rows` is from `importance_prior`."""

    def gain(swing: Swing) -> Gain:
        curve = curves[swing.attribute]
        return Gain(rows.index(swing.attribute), curve.posterior, *map(curve.place_of, swing.levels))

    found = []
    for answer in answers:
        if answer.choice != "skip":
            chosen, other = answer.swings[::-1] if answer.choice == "second" else answer.swings
            found.append(AnsweredTradeOff(gain(chosen), gain(other), answer.choice == "same"))
    return tuple(found)
