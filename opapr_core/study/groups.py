"""Groups of attributes, or of the items of one list. An expert ranks the groups, and then the members of each."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from opapr_core.study import ranks
from opapr_core.study.fields import FrozenDict

Groups = Mapping[str, tuple[str, ...]]
"""Each group's members, in the study's order."""


def groups_of(members: Iterable[tuple[str, str]]) -> Groups:
    """Gather pairs of a name and its group into groups. One without a group is a group of its own, under its name.

    The result is empty if none has a group, or if all are in the same one.
    """
    pairs = list(members)
    found: dict[str, tuple[str, ...]] = {}
    for name, group in pairs:
        found[group or name] = (*found.get(group or name, ()), name)
    return FrozenDict(found if len(found) > 1 and any(group for _, group in pairs) else {})


@dataclass(frozen=True)
class GroupedRanks:
    """One expert's dense ranks, without what they skipped. `members` goes by group, and has the keys of `groups`."""

    groups: Mapping[str, int]
    members: Mapping[str, Mapping[str, int]]

    @classmethod
    def of(
        cls,
        groups: Groups,
        group_ranks: Mapping[str, float],
        member_ranks: Mapping[str, float],
        unknown: Collection[str] = (),
        skipped: Collection[str] = (),
    ) -> "GroupedRanks":
        """Read the ranks as given. `unknown` names the members that the expert cannot judge.

        A skipped group takes its members with it, and one whose members are all skipped is itself skipped. The only
        member of a ranked group has rank 1. `skipped` names members that count as skipped whatever their rank.
        """
        members = {}
        for group in (group for group in groups if group in group_ranks):
            names = groups[group]
            given = {names[0]: 1.0} if len(names) == 1 else {n: member_ranks[n] for n in names if n in member_ranks}
            given = {name: rank for name, rank in given.items() if name not in skipped}
            if given or any(name in unknown for name in names):
                members[group] = ranks.dense(given)
        return cls(ranks.dense({group: group_ranks[group] for group in members}), members)

    def in_order(self) -> list[str]:
        """Return the ranked members: those of the first group first, and each group's own best first."""
        best_first = sorted(self.groups, key=self.groups.__getitem__)
        return [
            name for group in best_first for name in sorted(self.members[group], key=self.members[group].__getitem__)
        ]
