"""Taking rankings that came back in a file into the study that they belong to."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from opapr_core.study import limits, ranks
from opapr_core.study.editing.edits import lists_of, rerank, stopped_counting, unranked_lists
from opapr_core.study.editing.ranking_steps import groupable_list
from opapr_core.study.editing.returned_rankings import Matches, Return, Returns, in_our_names, returns_in
from opapr_core.study.errors import StudyError
from opapr_core.study.expert import ATTRIBUTE_LIST, Expert
from opapr_core.study.study import Study
from opapr_core.words.language import isolated
from opapr_core.words.phrases import listed


def _not_asked(study: Study, returns: Returns, placed: Sequence[str]) -> dict[str, list[str]]:
    """Return, by list, the entries that the file lacks. To leave them unranked would invent an opinion."""
    attributes = [name for name in study.attribute_names if name not in returns.attributes]
    alternatives = [name for name in study.alternative_names if name not in returns.alternatives]
    lacking = {name: attributes if name == ATTRIBUTE_LIST else alternatives for name in placed}
    return {name: entries for name, entries in lacking.items() if entries}


def _require_same_groups(study: Study, returns: Returns) -> None:
    """Refuse a file with other groups than the study's: ranks from different groups cannot be compared."""
    listed_in_file = set(returns.alternatives if study.is_one_list else returns.attributes)
    ours = {frozenset(members) & listed_in_file: group for group, members in study.groups.items()}
    theirs = set(map(frozenset, returns.groups))
    if theirs and not study.groups:
        raise StudyError("The file has groups, and the study has none. Add the same groups in Set up first.")
    if study.groups and not theirs:
        raise StudyError(
            "The study has groups, and the file ranks none. Collect the rankings with the study's own files."
        )
    if differing := [group for members, group in ours.items() if members and members not in theirs]:
        raise StudyError(f"The file has other members than the study in {listed(differing)}. Make the groups the same.")


def _group_changes(study: Study, new: Return, returns: Returns) -> dict[str, Any]:
    """Return the keys of an expert that a file's ranks of the groups change.

    A group that the file lacks is still to rank.
    """
    if not study.groups:
        return {}
    asked = {name for members in returns.groups for name in members}
    groups = study.groups.items()
    given = {group: new.group_ranks[name] for group, members in groups for name in members if name in new.group_ranks}
    return {"group_ranks": given, "unseen_groups": [group for group, members in groups if asked.isdisjoint(members)]}


def _taken(study: Study, new: Return, returns: Returns) -> Study:
    """Take one person's rankings. A list left blank is emptied, unless its attribute is skipped: then it is kept."""
    old = study.expert(new.expert)
    given = {name: own for name, own in new.rankings.items() if own and name not in study.measured_names}
    replaced = {*given, *(new.attribute_ranks if returns.alternatives else ())}
    rankings = {name: own for name, own in old.alternative_ranks.items() if name not in replaced}
    unknown = {name: names for name, names in old.unknown.items() if name not in replaced}
    placed = [ATTRIBUTE_LIST, *given] if new.attribute_ranks else list(given)
    later = rerank(
        study,
        new.expert,
        {*placed, *replaced},
        **({"attribute_ranks": new.attribute_ranks} if new.attribute_ranks else {}),
        **_group_changes(study, new, returns),
        alternative_ranks=rankings | given,
        unknown=unknown | {name: names for name, names in new.unknown.items() if names and name in given},
        submitted=False,
        had_submitted=False,
    )
    person = later.expert(new.expert)
    unseen = {**person.unseen, **_not_asked(study, returns, placed)}
    later = later.put(later.checked(person, unseen=unseen))
    reopened = tuple(dict.fromkeys([*person.reopened, *(name for name in unseen if later.to_place(new.expert, name))]))
    later = later.put(replace(later.expert(new.expert), reopened=reopened))
    # A file that was sent out before something was added need not end a submission.
    left = set(unranked_lists(later, new.expert)) - set(reopened if old.submitted else ())
    return later.put(replace(later.expert(new.expert), submitted=not left and later.has_rankings(new.expert)))


def _list_name(study: Study, name: str) -> str:
    if name == ATTRIBUTE_LIST:
        return "the attributes"
    return "the list" if study.is_one_list else isolated(name)


def _unfinished(study: Study, expert: str) -> str:
    lists = [
        _list_name(study, name) + (f" (with {listed(new, most=3)})" if (new := study.to_place(expert, name)) else "")
        for name in unranked_lists(study, expert)
    ]
    meanwhile = "" if study.expert(expert).submitted else ", and counts in no result until then"
    return f"{isolated(expert)} has yet to rank {listed(lists)}{meanwhile}."


def take_rankings(study: Study, source: Study, matches: Matches | None = None) -> tuple[Study, list[str]]:
    """Copy in the rankings of everyone who has some in `source`. Also returns, in words, what changes."""
    returns = in_our_names(study, returns_in(study, source), matches or {})
    _require_same_groups(study, returns)
    panel, changes = {expert.name: expert for expert in study.experts}, []
    least_important = max((expert.rank for expert in study.experts), default=1)
    for name, new in {person.expert: person for person in returns.people}.items():
        if name not in panel:
            if len(panel) >= limits.EXPERTS:
                raise StudyError(f"{isolated(name)} cannot be added: the limit is {limits.EXPERTS:,} experts.")
            panel[name] = study.checked(Expert(name, least_important, submitted=False))
            changes.append(f"{isolated(name)} joins the panel, with importance {least_important:g}.")
        old = panel[name]
        own = _taken(study.with_only(old), new, returns)
        panel[name] = own.experts[0]
        if panel[name] != old:
            changes.append(f"{isolated(name)}: rankings {'replaced' if old.has_ranked else 'added'}.")
            lost = stopped_counting(study.with_only(old), own, name)
            changes += [f"{isolated(name)}, stops counting: {given.text}." for given in lost]
            changes += [_unfinished(own, name)] if unranked_lists(own, name) else []
    return replace(study, experts=tuple(panel.values())), changes


def _ranks_on(expert: Expert, name: str) -> Mapping[str, float]:
    return expert.attribute_ranks if name == ATTRIBUTE_LIST else expert.alternative_ranks.get(name, {})


def _order(own: Mapping[str, float], names: Sequence[str]) -> str:
    return ", then ".join(" = ".join(map(isolated, tier)) for tier in ranks.tiers(own, names))


def _in_words(study: Study, expert: Expert, name: str) -> str:
    own, unknown = _ranks_on(expert, name), expert.unknown.get(name, ())
    if not own:
        return "Not ranked"
    names = study.attribute_names if name == ATTRIBUTE_LIST else study.alternative_names
    if study.groups and name == groupable_list(study):
        members = {
            group: f"{isolated(group)} ({_order(own, held)})" if len(held) > 1 else group
            for group, held in study.groups.items()
        }
        parts = [_order({members[group]: rank for group, rank in expert.group_ranks.items()}, list(members.values()))]
    else:
        parts = [_order(own, names)]
    if unknown:
        parts.append(f"cannot judge {listed(unknown)}")
    if rest := [other for other in names if other not in (*own, *unknown, *expert.unseen.get(name, ()))]:
        parts.append(f"worth nothing: {listed(rest)}")
    return "; ".join(parts)


def changed_lists(before: Study, after: Study) -> Iterator[tuple[str, str, str, str]]:
    """Yield each list that differs: whose and which it is, then in words how it stands and how it stood."""
    for new in after.experts:
        old = before.expert(new.name) if new.name in before.expert_names else Expert(new.name, new.rank)
        for name in lists_of(after, new.name) if new != old else ():
            now, then = _in_words(after, new, name), _in_words(before, old, name)
            if now != then:
                yield new.name, "Importance" if name == ATTRIBUTE_LIST else name, now, then
