"""Changes to one expert's rankings and responses. A response is named by its value, so a repeat does nothing."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from opapr_core.study import limits
from opapr_core.study.counting import GivenResponse
from opapr_core.study.editing import carrying
from opapr_core.study.editing.ranking_steps import groupable_list, hidden
from opapr_core.study.editing.ranking_steps import lists_of as lists_of
from opapr_core.study.editing.ranking_steps import unranked_lists as unranked_lists
from opapr_core.study.errors import StudyError, raise_problems
from opapr_core.study.expert import ATTRIBUTE_LIST, Expert
from opapr_core.study.fields import with_entry
from opapr_core.study.placement import with_note
from opapr_core.study.responses import Assertion
from opapr_core.study.stored import AnyChoice, StoredResponse, stored_responses, with_added, with_responses
from opapr_core.study.study import Study
from opapr_core.study.validation.plain_data import unknown_name_problems
from opapr_core.words.language import N_, _

MORE_QUESTIONS = MORE_TRADEOFFS = 6
"""How many adaptive lotteries, or trade-offs, one request by the analyst adds."""


def _with_responses(study: Study, expert: str, responses: Iterable[StoredResponse]) -> Study:
    """Return the study with the expert's responses replaced. That may reopen the race, so they are not finished."""
    return study.put(study.checked(with_responses(study.expert(expert), responses), finished=False))


def _replaced(study: Study, given: GivenResponse, new: StoredResponse | None) -> Study:
    responses = list(stored_responses(study.expert(given.expert)))
    if given.stored not in responses:
        return study
    position = responses.index(given.stored)
    del responses[position]
    if new:
        responses = with_added(responses, new)
        responses.insert(position, responses.pop())
        responses.sort(key=lambda response: response.item.step if response.set_aside is None else 0)
    return _with_responses(study, given.expert, responses)


def set_aside_responses(study: Study, responses: Iterable[GivenResponse], reason: str) -> Study:
    """Stop counting these responses until they are restored."""
    for given in responses:
        study = study.put(carrying.set_aside(study, study.expert(given.expert), [given.stored], reason))
    return study


def remove(study: Study, given: GivenResponse) -> Study:
    """Take back a response for good."""
    return _replaced(study, given, None)


def change_choice(study: Study, given: GivenResponse, choice: AnyChoice) -> Study:
    """Give a lottery or a trade-off another answer."""
    answer: Any = given.stored.item
    if isinstance(answer, Assertion):
        raise StudyError("A statement has no choice to change.")
    return _replaced(study, given, replace(given.stored, item=replace(answer, choice=choice)).overtaken())


def latest(study: Study, expert: str) -> GivenResponse | None:
    """Return the answer that the expert gave last, unless it has stopped counting."""
    answers = [given for given in study.responses(expert) if given.is_answer]
    last = [given for given in answers if given.counts and given.stored.item.step == answers[-1].stored.item.step]
    return last[-1] if last else None


def undo(study: Study, expert: str) -> Study:
    """Take back the expert's `latest` answer, if there is one."""
    given = latest(study, expert)
    return remove(study, given) if given else study


def restore_response(study: Study, given: GivenResponse) -> Study:
    """Take a response back from those set aside. Raises `StudyError` if it has no place on today's lists.

    If its question then has several answers, only the last of them counts.
    """
    if given.current is None:
        raise StudyError(given.obstacle or "")
    # A part that had moved before it was set aside keeps its note. Any other is put on today's levels.
    parts = [
        then if then.about and then.about.size else replace(now, about=None)
        for then, now in zip(given.stored.item.parts, given.current.parts, strict=True)
    ]
    later = _replaced(study, given, StoredResponse(given.attributes, given.current.with_parts(parts)).overtaken())
    twins = [
        other.stored
        for other in later.responses(given.expert)
        if given.is_answer and not other.is_set_aside and other.question_key == given.question_key
    ]
    scales = later.ranked_scales(given.expert)
    earlier = {one: one.with_each_part(lambda name, part: with_note(part, scales[name])) for one in twins[:-1]}
    responses = stored_responses(later.expert(given.expert))
    return _with_responses(later, given.expert, (earlier[r].overtaken() if r in earlier else r for r in responses))


def restore(study: Study, expert: str, attribute: str, position: int) -> Study:
    """Count an item again that was set aside. It follows its alternatives to the levels that they have now.

    If its question has been answered twice, the later answer counts.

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
    responses = stored_responses(study.expert(expert))
    aside = [one for one in responses if one.set_aside is not None and one.attributes == (attribute,)]
    if position not in range(len(aside)):
        raise StudyError(f"{expert} has no item set aside on {attribute} at position {position!r}; the first is 0.")
    return restore_response(study, next(given for given in study.responses(expert) if given.stored == aside[position]))


def stopped_counting(before: Study, after: Study, expert: str) -> list[GivenResponse]:
    """Return the expert's responses that count in `before` and not in `after`, where only their rankings differ."""
    pairs = zip(before.responses(expert), after.responses(expert), strict=True)
    return [then for then, now in pairs if then.counts and not now.counts]


def ask_for_more(study: Study, expert: str, count: int = MORE_QUESTIONS) -> Study:
    """Give the expert `count` more adaptive questions, under any strategy, and whether or not the race is settled."""
    requested = min(study.counting(expert).soft_answers + count, limits.ADAPTIVE)
    return study.with_expert(expert, requested=requested, finished=False)


def ask_for_tradeoffs(study: Study, experts: Collection[str], count: int = MORE_TRADEOFFS) -> Study:
    """Give each of these experts `count` more trade-offs, whether or not the recommendation is settled.

    In a study that had none, this turns them on, so that whoever ranks later is asked some too.
    """
    requested = {name: min(len(study.counting(name).tradeoffs) + count, limits.TRADEOFFS) for name in experts}
    panel = tuple(
        replace(person, requested_tradeoffs=requested[person.name], finished=False)
        if person.name in requested
        else person
        for person in study.experts
    )
    settings = replace(study.elicitation, tradeoffs=study.elicitation.tradeoffs or count)
    return replace(study, experts=panel, elicitation=settings)


def _with_rankings(study: Study, expert: str, placed: Collection[str], changes: dict[str, Any]) -> Expert:
    """Return the expert with other rankings. Their responses are still on the levels that they had in `study`."""
    old = study.expert(expert)
    if len(study.attributes) == 1 and not old.attribute_ranks:  # nobody is asked to rank a list of one
        changes = {"attribute_ranks": {study.attribute_names[0]: 1}} | changes
    seen_whole = {
        "reopened": [name for name in old.reopened if name not in placed],
        "unseen": {name: entries for name, entries in old.unseen.items() if name not in placed},
        **({"kept_groups": (), "unseen_groups": ()} if groupable_list(study) in placed else {}),
    }
    person = study.checked(old, **seen_whole | changes)
    for name, ranks in person.alternative_ranks.items():
        not_shown = set(hidden(study, expert, name)) - {*ranks, *person.unknown.get(name, ())}
        if not_shown and (ranks or study.has_grouped_items):
            unseen = tuple(n for n in study.alternative_names if n in not_shown or n in person.unseen.get(name, ()))
            person = replace(person, unseen=with_entry(person.unseen, name, unseen))
    is_same = (person.attribute_ranks, person.group_ranks) == (old.attribute_ranks, old.group_ranks)
    is_same = is_same and carrying.has_same_order(study.ranked_scales(expert), carrying.before_placing(study, person))
    return replace(person, finished=person.finished and is_same)


def rerank(study: Study, expert: str, placed: Collection[str], **changes: Any) -> Study:
    """Change an expert's rankings. Each response follows its alternatives, and counts while they keep their order.

    `placed` names the lists that the expert has now seen whole, and `changes` holds keys of the expert.
    """
    person = _with_rankings(study, expert, placed, changes)
    before, after = study.ranked_scales(expert), study.with_only(person).ranked_scales(expert)
    return study.put(carrying.carried(person, before, after))


def _with_submission_checked(study: Study, later: Study, expert: str) -> Study:
    """Keep a submission, unless the expert's own change leaves them more to rank. Placing something new never does."""
    old, reopened, left = study.expert(expert), later.expert(expert).reopened, unranked_lists(later, expert)
    if old.submitted and groupable_list(study) in old.reopened:
        reopened = tuple(dict.fromkeys([*reopened, *left]))
    later = later.put(replace(later.expert(expert), reopened=reopened))
    stays_submitted = old.submitted and set(left) <= set(reopened) and later.has_rankings(expert)
    return later.with_expert(expert, submitted=stays_submitted)


def rank_attributes(study: Study, expert: str, ranks: Mapping[str, float]) -> Study:
    """Set the expert's order of attributes. Taking up one that has no ranking yet reopens their submission."""
    if not ranks:
        raise StudyError(_("Rank at least one attribute."))
    later = rerank(study, expert, [ATTRIBUTE_LIST], attribute_ranks=ranks, submitted=False)
    return _with_submission_checked(study, later, expert)


def _with_grouped_step(
    study: Study,
    expert: str,
    members: Collection[str],
    ranks: Mapping[str, float],
    unknown: Iterable[str] = (),
    **changes: Any,
) -> Study:
    """Save one step of a list in groups: these members get their `ranks`, and the others stay as they are."""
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
    if not others(study.to_place(expert, name)) and not changes.get("unseen_groups", person.unseen_groups):
        changes["reopened"] = [other for other in person.reopened if other != name]
    later = rerank(study, expert, [], **changes, kept_groups=(), submitted=False)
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


def _ranking_changes(
    study: Study, expert: str, attribute: str, ranks: Mapping[str, float], unknown: Iterable[str]
) -> dict[str, Any]:
    if not ranks and study.is_one_list:
        raise StudyError(_("Rank at least one item."))
    if not ranks:
        raise StudyError(
            _("Rank at least one alternative on {attribute}, or go back and skip that attribute.", attribute=attribute)
        )
    if isinstance(unknown, str):
        raise StudyError(f"unknown takes a list of names, such as [{unknown!r}].")
    person = study.expert(expert)
    return {
        "alternative_ranks": {**person.alternative_ranks, attribute: ranks},
        "unknown": with_entry(person.unknown, attribute, tuple(unknown)),
    }


def save_ranking(
    study: Study, expert: str, attribute: str, ranks: Mapping[str, float], *, unknown: Iterable[str] = ()
) -> Study:
    """Set an expert's ranking on one judged attribute, as the app does. Nothing is set aside: see `rerank`."""
    return rerank(study, expert, [attribute], **_ranking_changes(study, expert, attribute, ranks, unknown))


def rank_alternatives(
    study: Study, expert: str, attribute: str, ranks: Mapping[str, float], *, unknown: Iterable[str] = ()
) -> tuple[Study, list[str]]:
    """Set an expert's ranking on one judged attribute, and set aside what they said of alternatives that it moves.

    To place a new alternative among the others sets nothing aside.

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
    person = _with_rankings(study, expert, [attribute], _ranking_changes(study, expert, attribute, ranks, unknown))
    lost = carrying.displaced(study, person)
    person = carrying.set_aside(study, person, [given.stored for given in lost], N_("The ranking changed"))
    reordered, after = carrying.before_placing(study, person), study.with_only(person).ranked_scales(expert)
    return study.put(carrying.carried(person, reordered, after)), [given.text for given in lost]


def submit(study: Study, expert: str) -> Study:
    """Make the expert's rankings count."""

    def still_to_do(name: str) -> str:
        if name == ATTRIBUTE_LIST:
            return _("Rank the attributes first.")
        if study.is_one_list:
            return _("Rank the list first.")
        return _("Rank the alternatives on {attribute} first.", attribute=name)

    raise_problems(map(still_to_do, unranked_lists(study, expert)))
    return rerank(study, expert, [], submitted=True, had_submitted=False)
