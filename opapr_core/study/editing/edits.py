"""Changes to one expert's rankings and responses. Nothing is lost: an item that stops counting is set aside."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from opapr_core.study import limits
from opapr_core.study.descriptions import describe_set_aside_tradeoff
from opapr_core.study.editing import tradeoff_edits
from opapr_core.study.editing.ranking_steps import groupable_list, must_rank_groups
from opapr_core.study.editing.ranking_steps import lists_of as lists_of
from opapr_core.study.editing.ranking_steps import unranked_lists as unranked_lists
from opapr_core.study.editing.set_aside import follow, follow_tradeoffs, on_present_levels, set_aside_entry
from opapr_core.study.errors import StudyError, raise_problems
from opapr_core.study.expert import ATTRIBUTE_LIST, Expert
from opapr_core.study.fields import with_entry
from opapr_core.study.responses import Answer, Choice, Response, SetAside
from opapr_core.study.study import Study
from opapr_core.study.validation.plain_data import unknown_name_problems
from opapr_core.words.language import N_, _

MORE_QUESTIONS = 6
"""How many adaptive questions one request by the analyst adds."""


def _with_responses(
    study: Study, expert: str, attribute: str, responses: Iterable[Response], aside: Iterable[SetAside]
) -> Study:
    return study.put(study.checked(study.expert(expert).with_responses(attribute, responses, aside)))


def set_aside(study: Study, expert: str, attribute: str, positions: Collection[int], reason: str) -> Study:
    """Stop counting the items at these positions in the expert's `responses(attribute)`, and keep them."""
    person, ranked_scale = study.expert(expert), study.ranked_scale(expert, attribute)
    responses = person.responses(attribute)
    aside = [
        *person.set_aside.get(attribute, ()),
        *(set_aside_entry(responses[n], ranked_scale, reason) for n in positions),
    ]
    return _with_responses(
        study, expert, attribute, (item for n, item in enumerate(responses) if n not in positions), aside
    )


def restore(study: Study, expert: str, attribute: str, position: int) -> Study:
    """Count an item again that was set aside. It follows its alternatives to the levels that they have now.

    Args:
        study: any study.
        expert: the expert's name.
        attribute: the attribute's name.
        position: among the expert's items set aside on that attribute, from 0.

    Returns:
        The new study.

    Raises:
        StudyError: there is no such item, or its alternatives no longer stand as they did.
    """
    person = study.expert(expert)
    aside = list(person.set_aside.get(attribute, ()))
    if position not in range(len(aside)):
        raise StudyError(f"{expert} has no item set aside on {attribute} at position {position!r}; the first is 0.")
    item = on_present_levels(aside.pop(position), study.ranked_scale(expert, attribute))
    return _with_responses(study, expert, attribute, (*person.responses(attribute), item), aside)


def _swap(study: Study, expert: str, attribute: str, position: int, *new: Response) -> Study:
    person = study.expert(expert)
    responses = person.responses(attribute)
    items = (*responses[:position], *new, *responses[position + 1 :])
    return _with_responses(study, expert, attribute, items, person.set_aside.get(attribute, ()))


def remove(study: Study, expert: str, attribute: str, position: int) -> Study:
    """Take back an answer or a statement for good."""
    return _swap(study, expert, attribute, position)


def change_answer(study: Study, expert: str, attribute: str, position: int, choice: Choice) -> Study:
    answer = study.expert(expert).responses(attribute)[position]
    if not isinstance(answer, Answer):
        raise StudyError("Only an answer to a lottery has a choice to change.")
    return _swap(study, expert, attribute, position, replace(answer, choice=choice))


def undo(study: Study, expert: str) -> Study:
    """Take back the expert's latest answer, of either kind. If that one has stopped counting, nothing changes."""
    person = study.expert(expert)
    if person.latest_tradeoff():
        return tradeoff_edits.remove_tradeoff(study, expert, len(person.tradeoffs) - 1)
    latest = person.latest()
    if latest is None:
        return study
    attribute, position = latest[:2]
    return remove(study, expert, attribute, position)


def ask_for_more(study: Study, expert: str, count: int = MORE_QUESTIONS) -> Study:
    """Give the expert `count` more adaptive questions, under any strategy, and whether or not the race is settled."""
    requested = min(study.expert(expert).soft_answers + count, limits.ADAPTIVE)
    return study.with_expert(expert, requested=requested, finished=False)


def rerank(study: Study, expert: str, placed: Collection[str], **changes: Any) -> tuple[Study, list[str]]:
    """Change an expert's rankings, and bring their responses in line. Also returns, in words, what that sets aside.

    `placed` names the lists that they have now seen whole, and `changes` holds keys of the expert.
    """
    old = study.expert(expert)
    if len(study.attributes) == 1 and not old.attribute_ranks:  # nobody is asked to rank a list of one
        changes = {"attribute_ranks": {study.attribute_names[0]: 1}} | changes
    seen_whole = {
        "reopened": [name for name in old.reopened if name not in placed],
        "unseen": {name: entries for name, entries in old.unseen.items() if name not in placed},
        **({"kept_groups": (), "unseen_groups": ()} if groupable_list(study) in placed else {}),
    }
    person = study.checked(old, **seen_whole | changes)
    if (person.attribute_ranks, person.group_ranks) != (old.attribute_ranks, old.group_ranks):
        person = replace(person, finished=False)
    before, after = study.ranked_scales(expert), study.with_only(person).ranked_scales(expert)
    texts = []
    for name in study.attribute_names:
        person, lost = follow(person, before[name], after[name])
        texts += lost
    person, tradeoffs = follow_tradeoffs(person, before, after)
    texts += [describe_set_aside_tradeoff(study, entry) for entry in tradeoffs]
    return study.put(_without_skipped_tradeoffs(study, person)), texts


def _without_skipped_tradeoffs(study: Study, person: Expert) -> Expert:
    """The expert, with the trade-offs set aside that are on an attribute which they have now skipped."""
    later, undecided = study.with_only(person), person.unseen.get(ATTRIBUTE_LIST, ())
    if must_rank_groups(later, person.name):
        return person
    skipped = set(study.attribute_names) - {*later.ranked_attributes(person.name), *undecided}
    positions = [n for n, answer in enumerate(person.tradeoffs) if any(s.attribute in skipped for s in answer.swings)]
    if not positions:
        return person
    return tradeoff_edits.set_aside_tradeoffs(later, person.name, positions, N_("The attribute was skipped")).experts[0]


def _with_submission_checked(study: Study, later: Study, expert: str) -> Study:
    """An expert who had submitted stays so, unless the change leaves them something to rank."""
    return later.with_expert(expert, submitted=study.expert(expert).submitted and not unranked_lists(later, expert))


def rank_attributes(study: Study, expert: str, ranks: Mapping[str, float]) -> Study:
    """Set the expert's order of attributes. Taking up one that has no ranking yet reopens their submission."""
    if not ranks:
        raise StudyError(_("Rank at least one attribute."))
    later = rerank(study, expert, [ATTRIBUTE_LIST], attribute_ranks=ranks, submitted=False)[0]
    return _with_submission_checked(study, later, expert)


def _with_grouped_step(
    study: Study,
    expert: str,
    members: Collection[str],
    ranks: Mapping[str, float],
    unknown: Iterable[str] = (),
    **changes: Any,
) -> Study:
    """One step of a list in groups, which gives these members their `ranks` and leaves the others as they are."""
    person, name = study.expert(expert), groupable_list(study)

    def others(names: Iterable[str]) -> tuple[str, ...]:
        return tuple(other for other in names if other not in members)

    earlier = study.member_ranks(expert)
    merged = {other: earlier[other] for other in others(earlier)} | dict(ranks)
    if study.is_one_list:
        changes["alternative_ranks"] = {name: merged}
        changes["unknown"] = with_entry(person.unknown, name, (*others(person.unknown.get(name, ())), *unknown))
    else:
        changes["attribute_ranks"] = merged
    changes["unseen"] = with_entry(person.unseen, name, others(person.unseen.get(name, ())))
    if name not in changes["unseen"] and not changes.get("unseen_groups", person.unseen_groups):
        changes["reopened"] = [other for other in person.reopened if other != name]
    later = rerank(study, expert, [], **changes, kept_groups=(), submitted=False)[0]
    return _with_submission_checked(study, later, expert)


def rank_groups(study: Study, expert: str, ranks: Mapping[str, float]) -> Study:
    """Set the expert's order of the groups. A group that is left out is skipped, and takes its members with it."""
    if not ranks:
        raise StudyError(_("Rank at least one group."))
    settled = [name for group, names in study.groups.items() if group not in ranks or len(names) == 1 for name in names]
    alone = {names[0]: 1 for group, names in study.groups.items() if group in ranks and len(names) == 1}
    return _with_grouped_step(study, expert, settled, alone, group_ranks=ranks, unseen_groups=())


def rank_members(
    study: Study, expert: str, group: str, ranks: Mapping[str, float], *, unknown: Iterable[str] = ()
) -> Study:
    """Set the expert's order within one group. In one list, `unknown` names the members that they cannot judge."""
    raise_problems(unknown_name_problems(expert, [group], study.groups, "groups"))
    unknown, members = tuple(unknown), study.groups[group]
    raise_problems(unknown_name_problems(expert, [*ranks, *unknown], members, f"members of {group}"))
    if not ranks:
        raise StudyError(_("Rank at least one in {group}, or go back and skip that group.", group=group))
    return _with_grouped_step(study, expert, members, ranks, unknown)


def rank_alternatives(
    study: Study, expert: str, attribute: str, ranks: Mapping[str, float], *, unknown: Iterable[str] = ()
) -> tuple[Study, list[str]]:
    """Set an expert's ranking on one judged attribute.

    Args:
        study: any study.
        expert: the expert's name.
        attribute: the attribute's name.
        ranks: alternative → rank, with 1 for the best. One that is left out counts as useless.
        unknown: the alternatives that the expert cannot judge.

    Returns:
        The new study; and, in words, the answers that are set aside because their alternatives moved.

    Raises:
        StudyError: a name or a rank is not valid, or nothing is ranked.
    """
    if not ranks and study.is_one_list:
        raise StudyError(_("Rank at least one item."))
    if not ranks:
        raise StudyError(
            _("Rank at least one alternative on {attribute}, or go back and skip that attribute.", attribute=attribute)
        )
    if isinstance(unknown, str):
        raise StudyError(f"unknown takes a list of names, such as [{unknown!r}].")
    person = study.expert(expert)
    return rerank(
        study,
        expert,
        [attribute],
        alternative_ranks={**person.alternative_ranks, attribute: ranks},
        unknown=with_entry(person.unknown, attribute, tuple(unknown)),
    )


def submit(study: Study, expert: str) -> Study:
    """Make the expert's rankings count."""

    def still_to_do(name: str) -> str:
        if name == ATTRIBUTE_LIST:
            return _("Rank the attributes first.")
        if study.is_one_list:
            return _("Rank the list first.")
        return _("Rank the alternatives on {attribute} first.", attribute=name)

    raise_problems(map(still_to_do, unranked_lists(study, expert)))
    return rerank(study, expert, [], submitted=True, had_submitted=False)[0]
