"""What becomes of an expert's ranks when the analyst changes the groups.

Ranks can be compared only among members that the expert ranked side by side. A member that lands among others must be
placed again, and so must a new group. The ranking from before is kept, and comes back if the change is undone.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from opapr_core.study.editing.outline import Outline, renames
from opapr_core.study.editing.ranking_steps import groupable_list
from opapr_core.study.expert import Expert, KeptGroup
from opapr_core.study.fields import FrozenDict, with_entry
from opapr_core.study.groups import Groups
from opapr_core.study.study import Study

_WHOLE_LIST = ""
"""The one group of a study that has none."""


def _partition(study: Study) -> Groups:
    return study.groups or {_WHOLE_LIST: tuple(item.name for item in study.groupable)}


def _member_names(study: Study, outline: Outline) -> dict[str, str]:
    return renames(outline.alternatives if study.is_one_list else outline.attributes)


def _group_names(old_expert: Expert, before: Study, after: Study, outline: Outline) -> dict[str, str]:
    """Map old names to new for the groups that stay. A member without a group is a group, and is renamed with it.

    A group stays only while it has a member that the expert saw in it: they ranked its members, and not its name.
    """
    unseen = old_expert.unseen.get(groupable_list(before), ())
    old, new, members = _partition(before), _partition(after), _member_names(after, outline)
    renamed = renames(outline.groups)
    by_members = {frozenset(names): group for group, names in new.items()}
    names: dict[str, str] = {}
    for group, held in old.items():
        same_members = by_members.get(frozenset(members[name] for name in held if name in members))
        same_name = group if group in new and group not in renamed.values() else None
        seen_in_it = {members[name] for name in held if name in members and name not in unseen}
        candidates = (name for name in (renamed.get(group), same_members, same_name) if name is not None)
        match = next((name for name in candidates if seen_in_it.intersection(new.get(name, ()))), None)
        if match is not None and match not in names.values() and (group == _WHOLE_LIST) == (match == _WHOLE_LIST):
            names[group] = match
    return names


def _as_ranked(before: Study, old: Expert, members: Mapping[str, str]) -> tuple[KeptGroup, ...]:
    """Return the expert's last whole ranking, in the members' new names."""
    ranks, unseen = before.member_ranks(old.name), old.unseen.get(groupable_list(before), ())
    counting = before.grouped_ranks(old.name).groups if old.submitted else old.group_ranks
    group_ranks = {group: old.group_ranks[group] for group in counting}
    settled = [before.groups[group] for group in counting if group not in old.unseen_groups and group in before.groups]
    ranks = {held[0]: 1.0 for held in settled if len(held) == 1} | dict(ranks)
    kept = old.kept_groups or [
        KeptGroup(
            tuple(name for name in held if name not in unseen),
            FrozenDict({name: ranks[name] for name in held if name in ranks}),
            group_ranks.get(group),
        )
        for group, held in _partition(before).items()
    ]
    renamed = [
        KeptGroup(
            tuple(members[name] for name in group.members if name in members),
            FrozenDict({members[name]: rank for name, rank in group.ranks.items() if name in members}),
            group.rank,
        )
        for group in kept
    ]
    return tuple(group for group in renamed if group.members)


def _with_list(person: Expert, study: Study, ranks: Mapping[str, float], unseen: tuple[str, ...]) -> Expert:
    """Return the expert with other ranks on the list that can be in groups."""
    name = groupable_list(study)
    if study.is_one_list:
        unknown = tuple(item for item in person.unknown.get(name, ()) if item not in unseen and item not in ranks)
        person = replace(
            person,
            alternative_ranks=with_entry(person.alternative_ranks, name, FrozenDict(ranks)),
            unknown=with_entry(person.unknown, name, unknown),
        )
    else:
        person = replace(person, attribute_ranks=FrozenDict(ranks))
    return replace(person, unseen=with_entry(person.unseen, name, unseen))


def _newcomers(held: tuple[str, ...], origin: Mapping[str, int]) -> list[str]:
    """Return the members of a group that the expert did not rank side by side with most of its others."""
    origins = Counter(origin[name] for name in held if name in origin)
    main = origins.most_common(1)[0][0] if origins else None
    return [name for name in held if name not in origin or origin[name] != main]


def _without_groups(person: Expert, old: Expert, before: Study, after: Study, outline: Outline) -> Expert:
    """Drop the ranks of groups, where nothing is ranked yet or an edit turns one list into several or back."""
    person = replace(person, group_ranks=FrozenDict(), unseen_groups=(), kept_groups=())
    name = renames(outline.attributes).get(before.attribute_names[0])
    if not before.has_grouped_items or name is None:
        return person
    # The items have become alternatives, and ranks from different groups cannot be compared.
    return replace(
        person,
        alternative_ranks=with_entry(person.alternative_ranks, name, FrozenDict()),
        unknown=with_entry(person.unknown, name, ()),
        kept_rankings=FrozenDict(),
    )


def _ranks_of_groups(
    old: Expert, kept: tuple[KeptGroup, ...], before: Study, after: Study, names: Mapping[str, str]
) -> dict[str, float | None]:
    """Return the expert's rank for each group that they have seen, or None if they skipped it."""
    newcomers = set(() if old.kept_groups else old.unseen.get(groupable_list(before), ()))
    # A skipped group is put to them again for the sake of a new member, and is skipped again if that member goes.
    never_seen = [group for group in old.unseen_groups if newcomers.isdisjoint(before.groups.get(group, ()))]
    seen = {new: old.group_ranks.get(was) for was, new in names.items() if was not in never_seen}
    if old.kept_groups and any(group.rank for group in kept):  # a group may be back as it was, under any name
        rank_of = {frozenset(group.members): group.rank for group in kept}
        known = frozenset().union(*rank_of)
        seen |= {
            group: rank_of[known & set(held)] for group, held in after.groups.items() if known & set(held) in rank_of
        }
    return {group: rank for group, rank in seen.items() if group in after.groups}


def _has_same_groups(kept: tuple[KeptGroup, ...], study: Study) -> bool:
    """Return True if the members that the expert ranked stand together as they did then."""
    then = {frozenset(group.members) for group in kept}
    known = frozenset().union(*then)
    return then == {known & set(held) for held in _partition(study).values()} - {frozenset()}


def regrouped(person: Expert, old: Expert, before: Study, after: Study, outline: Outline) -> Expert:
    """Fit the ranks of `person`, who is the expert `old` in the new names, to the groups of `after`."""
    if not (before.groups or after.groups or old.kept_groups):
        return replace(person, group_ranks=FrozenDict())
    has_ranked = old.group_ranks or before.member_ranks(old.name) or old.kept_groups
    if before.is_one_list != after.is_one_list or not has_ranked:
        return _without_groups(person, old, before, after, outline)

    kept = _as_ranked(before, old, _member_names(after, outline))
    seen = _ranks_of_groups(old, kept, before, after, _group_names(old, before, after, outline))
    group_ranks = {group: rank for group, rank in seen.items() if rank}
    origin = {name: n for n, group in enumerate(kept) for name in group.members}
    newcomers = {group: _newcomers(held, origin) for group, held in _partition(after).items()}
    alone = {held[0] for held in after.groups.values() if len(held) == 1}
    unseen = tuple(name for names in newcomers.values() for name in names if name not in alone or name not in origin)
    ranks = {name: rank for group in kept for name, rank in group.ranks.items() if name not in unseen}

    def must_be_placed(group: str) -> bool:
        if group not in seen:
            return True
        if not seen[group]:  # they skipped it, but without these members
            return bool(newcomers[group])
        # An only member gets all of its group's weight, which one that they left out must not get unasked.
        return any(name in alone and name not in ranks for name in after.groups[group])

    unseen_groups = tuple(filter(must_be_placed, after.groups)) if group_ranks else ()
    return replace(
        _with_list(person, after, ranks, unseen),
        group_ranks=FrozenDict({group: rank for group, rank in group_ranks.items() if group not in unseen_groups}),
        unseen_groups=unseen_groups,
        kept_groups=() if _has_same_groups(kept, after) else kept,
    )
