"""The rules for groups. Like `rules`, they read plain data."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from opapr_core.study import limits
from opapr_core.study.groups import Groups, groups_of
from opapr_core.study.validation.fact_rules import is_measured
from opapr_core.study.validation.plain_data import as_list, as_mapping, text_problems, texts_in, unknown_name_problems
from opapr_core.study.validation.schema import quoted

ROBUST_REFUSED = (
    "One list in groups has no lotteries, and is weighed by classic OPA. "
    'Use the method "classic", or remove the groups.'
)


def _is_one_list(data: Mapping[str, Any]) -> bool:
    attributes = as_list(data.get("attributes"))
    return len(attributes) == 1 and not is_measured(attributes[0])


def _members(data: Mapping[str, Any], key: str) -> list[tuple[str, str]]:
    """Return each name in one of the study's lists, with its group."""
    pairs = ((entry.get("name"), entry.get("group", "")) for entry in map(as_mapping, as_list(data.get(key))))
    return [(name, group) for name, group in pairs if isinstance(name, str) and isinstance(group, str)]


def _grouped_members(data: Mapping[str, Any]) -> list[tuple[str, str]]:
    return _members(data, "alternatives" if _is_one_list(data) else "attributes")


def groups_in(data: Mapping[str, Any]) -> Groups:
    return groups_of(_grouped_members(data))


def group_names_in(data: Mapping[str, Any]) -> list[str]:
    """Return the names that an expert may give a group rank, which includes that of a single group."""
    members = _grouped_members(data)
    return [group or name for name, group in members] if any(group for _, group in members) else []


def has_grouped_items(data: Mapping[str, Any]) -> bool:
    return _is_one_list(data) and bool(groups_in(data))


def group_problems(data: Mapping[str, Any]) -> Iterator[str]:
    members, kind = _grouped_members(data), "item" if _is_one_list(data) else "attribute"
    group_of: dict[str, str] = {}
    for name, group in members:
        first = group_of.setdefault(name, group)
        if first and group and first != group:
            yield f"{quoted(name)} is in two groups, {quoted(first)} and {quoted(group)}. Keep it in one."
    for group in dict.fromkeys(group for _, group in members if group):
        yield from text_problems(f"The name of the group {quoted(group)}", group, limits.NAME)
        if not group.strip():
            yield "A group has a blank name."
        if group_of.get(group, group) != group:
            yield f"The group {quoted(group)} has the name of an {kind} that is not in it. Rename one of the two."
    if not _is_one_list(data):
        for name in [name for name, group in _members(data, "alternatives") if group][:1]:
            yield f"Alternative {quoted(name)} has a group. Only attributes, or the items of one list, can have one."
    if has_grouped_items(data) and as_mapping(data.get("model")).get("method") == "robust":
        yield ROBUST_REFUSED


def group_rank_problems(who: str, expert: Mapping[str, Any], groups: Collection[str]) -> Iterator[str]:
    named = [*as_mapping(expert.get("group_ranks")), *texts_in(expert.get("unseen_groups"))]
    yield from unknown_name_problems(f"{who}, group ranks", named, groups, "groups")
