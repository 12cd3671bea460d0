"""A panel's ranks of groups and their members as arrays, and the shares that they give.

We found no published rule for groups in OPA, so this one is ours: a member's share is its group's share times its own
share within the group.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from opapr_core.study.fields import Floats, Ints
from opapr_core.study.groups import GroupedRanks, Groups
from opapr_core.study.ranks import dense_rows

Rule = Callable[[Floats], Floats]
"""From rows of dense ranks, with NaN for what is skipped, to what each rank is worth."""


def reciprocal_rule(dense: Floats) -> Floats:
    """Return 1/rank, the rule for attributes."""
    return np.nan_to_num(1 / dense)


def classic_rule(dense: Floats) -> Floats:
    """Return Σ_{h=r..M} 1/h, with M the number of distinct ranks: classic OPA's rule for a list."""
    harmonic = np.append(0.0, np.cumsum(1 / np.arange(1.0, dense.shape[1] + 1)))
    rank = np.nan_to_num(dense).astype(int)
    return np.where(rank > 0, harmonic[rank.max(axis=1, keepdims=True)] - harmonic[rank - 1], 0.0)


def _summing_to_one(worth: Floats) -> Floats:
    total = worth.sum(axis=1, keepdims=True)
    shares: Floats = np.divide(worth, total, out=np.zeros_like(worth), where=total > 0)
    return shares


@dataclass(frozen=True, eq=False)
class GroupedPanel:
    """Axes are experts (I), groups (G) and members (N). Ranks are dense, and NaN where something is skipped."""

    names: tuple[str, ...]
    group_of: Ints
    """Each member's position in `names`. Shape (N,)."""
    group_ranks: Floats
    """Shape (I, G)."""
    member_ranks: Floats
    """Within each group. Shape (I, N)."""
    unknown: NDArray[np.bool_]
    """The members of ranked groups that an expert cannot judge. Shape (I, N)."""

    @classmethod
    def of(
        cls, groups: Groups, members: Sequence[str], experts: Sequence[GroupedRanks], unknown: NDArray[np.bool_]
    ) -> "GroupedPanel":
        position = {name: g for g, names in enumerate(groups.values()) for name in names}
        group_of = np.array([position[name] for name in members])
        group_ranks = np.array([[own.groups.get(group, np.nan) for group in groups] for own in experts], dtype=float)
        flat = [{name: rank for ranks in own.members.values() for name, rank in ranks.items()} for own in experts]
        member_ranks = np.array([[own.get(name, np.nan) for name in members] for own in flat], dtype=float)
        unknown = unknown & ~np.isnan(group_ranks[:, group_of]) & np.isnan(member_ranks)
        return cls(tuple(groups), group_of, group_ranks, member_ranks, unknown)

    def columns(self, group: int) -> Ints:
        """Return the positions of one group's members."""
        return np.flatnonzero(self.group_of == group)

    def shares(self, rule: Rule) -> Floats:
        """Return each member's share for each expert, shape (I, N). An unknown one gets the mean of its group."""
        local = np.zeros_like(self.member_ranks)
        for group in range(len(self.names)):
            columns = self.columns(group)
            worth, unknown = rule(self.member_ranks[:, columns]), self.unknown[:, columns]
            mean = worth.sum(axis=1, keepdims=True) / np.maximum((~unknown).sum(axis=1, keepdims=True), 1)
            local[:, columns] = _summing_to_one(np.where(unknown, np.where(mean > 0, mean, 1.0), worth))
        return _summing_to_one(rule(self.group_ranks))[:, self.group_of] * local

    def attribute_ranks(self) -> Floats:
        """Return s: the expert's greatest share divided by each attribute's. NaN where it is skipped."""
        shares = self.shares(reciprocal_rule)
        ranks: Floats = shares.max(axis=1, keepdims=True) / np.where(shares > 0, shares, np.nan)
        return ranks.round(12)  # so that equal products are equal ranks

    def of_experts(self, rows: Ints) -> "GroupedPanel":
        return GroupedPanel(
            self.names, self.group_of, self.group_ranks[rows], self.member_ranks[rows], self.unknown[rows]
        )

    def of_members(self, kept: NDArray[np.bool_]) -> "GroupedPanel":
        """Keep only these members. Ranks close up, and a group with nothing left to rank is skipped."""
        groups, group_of = np.unique(self.group_of[kept], return_inverse=True)
        group_ranks, member_ranks, unknown = (
            self.group_ranks[:, groups],
            self.member_ranks[:, kept],
            self.unknown[:, kept],
        )
        for group in range(len(groups)):
            columns = np.flatnonzero(group_of == group)
            member_ranks[:, columns] = dense_rows(member_ranks[:, columns])
            is_empty = (np.isnan(member_ranks[:, columns]) & ~unknown[:, columns]).all(axis=1)
            group_ranks[is_empty, group] = np.nan
        return GroupedPanel(
            tuple(self.names[g] for g in groups), group_of, dense_rows(group_ranks), member_ranks, unknown
        )
