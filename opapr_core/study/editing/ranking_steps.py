"""Which lists an expert ranks, and which of them are still to do.

A list goes by its attribute's name, or is `ATTRIBUTE_LIST`. A list in groups is ranked in steps: first the groups, then
the members of each.
"""

from dataclasses import replace

from opapr_core.study import ranks
from opapr_core.study.expert import ATTRIBUTE_LIST
from opapr_core.study.study import Study


def groupable_list(study: Study) -> str:
    """Return the list that can be in groups: the items of one list, and otherwise the attributes."""
    return study.attribute_names[0] if study.is_one_list else ATTRIBUTE_LIST


def hidden(study: Study, expert: str, attribute: str) -> tuple[str, ...]:
    """Return the ruled-out alternatives that the expert has never seen on this list, and so is not shown."""
    person = study.expert(expert)
    has_begun = person.alternative_ranks.get(attribute) or (study.has_grouped_items and person.group_ranks)
    names = tuple(name for name in study.ruled_out if not has_begun or name in study.unseen(expert, attribute))
    return names if len(names) < study.size else ()  # an empty list could never be ranked


def added(study: Study, expert: str) -> tuple[str, ...]:
    """Return the new entries that the expert is to place. One that has only changed its group is not new."""
    regrouped = {name for group in study.expert(expert).kept_groups for name in group.members}
    entries = (entry for name in unranked_lists(study, expert) for entry in study.to_place(expert, name))
    new_groups = [group for group in study.expert(expert).unseen_groups if regrouped.isdisjoint(study.groups[group])]
    return tuple(dict.fromkeys([*(name for name in entries if name not in regrouped), *new_groups]))


def must_rank_groups(study: Study, expert: str) -> bool:
    """Return True if the expert has yet to rank the groups, or to rank them again now that there is a new one."""
    person = study.expert(expert)
    return bool(study.groups) and (not person.group_ranks or bool(person.unseen_groups))


def _chosen_groups(study: Study, expert: str) -> list[str]:
    """Return the groups that the expert did not skip, best first.

    Until they are ranked, it is taken that none will be.
    """
    person = study.expert(expert)
    ranked = [group for tier in ranks.tiers(person.group_ranks, list(study.groups)) for group in tier]
    return [*ranked, *(group for group in person.unseen_groups if group not in ranked)] if ranked else [*study.groups]


def group_steps(study: Study, expert: str) -> list[str]:
    """Return the groups whose members the expert ranks, in order. A group of one needs no step."""
    not_shown = set(hidden(study, expert, groupable_list(study)) if study.is_one_list else ())
    several = (group for group in _chosen_groups(study, expert) if len(study.groups[group]) > 1)
    return [group for group in several if not not_shown.issuperset(study.groups[group])]


def unranked_groups(study: Study, expert: str) -> list[str]:
    """Return the `group_steps` that the expert has yet to do, or to do again now that they have a new member."""
    ranked, unseen = study.member_ranks(expert), study.to_place(expert, groupable_list(study))
    return [
        group
        for group in group_steps(study, expert)
        if not any(name in ranked for name in study.groups[group])
        or any(name in unseen for name in study.groups[group])
    ]


def _expected_attributes(study: Study, expert: str) -> list[str]:
    """Return the attributes that the expert has ranked, and those that they have yet to rank or skip."""
    if study.pending_attributes(expert):
        study = study.with_only(replace(study.expert(expert), reopened=()))
    if study.is_one_list or not study.groups:
        return study.ranked_attributes(expert) or [*study.attribute_names]
    done = study.grouped_ranks(expert).members
    return [
        name
        for group in _chosen_groups(study, expert)
        for name in (sorted(done[group], key=done[group].__getitem__) if group in done else study.groups[group])
    ]


def lists_of(study: Study, expert: str) -> list[str]:
    """Return the lists that the expert ranks, in order: the attributes, if several, then each judged attribute.

    Until the attributes are ranked, it is taken that none will be skipped.
    """
    judged = [name for name in _expected_attributes(study, expert) if not study.attribute(name).measured]
    return judged if len(study.attributes) == 1 else [ATTRIBUTE_LIST, *judged]


def unranked_lists(study: Study, expert: str) -> list[str]:
    """Return the lists that the expert has yet to rank, or to rank again now that they have a new entry."""
    person = study.expert(expert)
    ranked = {ATTRIBUTE_LIST: person.attribute_ranks, **person.alternative_ranks}
    done = {name for name, own in ranked.items() if own}
    if study.groups:
        has_steps_left = must_rank_groups(study, expert) or unranked_groups(study, expert)
        done = done - {groupable_list(study)} if has_steps_left else done | {groupable_list(study)}
    return [
        name
        for name in lists_of(study, expert)
        if name not in done or name in person.reopened or study.to_place(expert, name)
    ]
