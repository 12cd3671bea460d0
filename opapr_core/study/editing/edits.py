"""Changes to what one expert said. Nothing is lost: an item that stops counting is set aside."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from opapr_core.study import limits
from opapr_core.study.editing.set_aside import follow, on_present_levels, set_aside_entry
from opapr_core.study.errors import StudyError, raise_problems
from opapr_core.study.expert import ATTRIBUTE_LIST
from opapr_core.study.fields import with_entry
from opapr_core.study.responses import Answer, Choice, Response, SetAside
from opapr_core.study.study import Study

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
    """Count an item again that was set aside. It follows its alternatives to the levels that they have now."""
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
    """Take back the expert's latest answer. If that one has stopped counting, there is nothing to take back."""
    latest = study.expert(expert).latest()
    if latest is None:
        return study
    attribute, position, _ = latest
    return remove(study, expert, attribute, position)


def ask_for_more(study: Study, expert: str, count: int = MORE_QUESTIONS) -> Study:
    """Give the expert `count` more adaptive questions, under any strategy, and whether or not the race is settled."""
    requested = min(study.expert(expert).soft_answers + count, limits.ADAPTIVE)
    return study.with_expert(expert, requested=requested, finished=False)


def lists_of(study: Study, expert: str) -> list[str]:
    """The lists that the expert ranks, in order: the attributes, unless there is only one, then each judged attribute.

    Until the attributes are ranked, it is taken that none will be skipped.
    """
    attributes = study.ranked_attributes(expert) or study.attribute_names
    judged = [name for name in attributes if not study.attribute(name).measured]
    return judged if len(study.attributes) == 1 else [ATTRIBUTE_LIST, *judged]


def unranked_lists(study: Study, expert: str) -> list[str]:
    """The lists that the expert has yet to rank, or to rank again now that they have a new entry."""
    person = study.expert(expert)
    done = {ATTRIBUTE_LIST: person.attribute_ranks, **person.alternative_ranks}
    return [name for name in lists_of(study, expert) if not done.get(name) or name in person.reopened]


def rerank(study: Study, expert: str, placed: Collection[str], **changes: Any) -> tuple[Study, list[str]]:
    """Change an expert's rankings, and bring what they said in line. Also returns, in words, what that sets aside.

    `placed` names the lists that they have now seen whole, and `changes` holds keys of the expert.
    """
    old = study.expert(expert)
    if len(study.attributes) == 1 and not old.attribute_ranks:  # nobody is asked to rank a list of one
        changes = {"attribute_ranks": {study.attribute_names[0]: 1}} | changes
    reopened = [name for name in old.reopened if name not in placed]
    unseen = {name: entries for name, entries in old.unseen.items() if name not in placed}
    person = study.checked(old, **changes, reopened=reopened, unseen=unseen)
    if person.attribute_ranks != old.attribute_ranks:
        person = replace(person, finished=False)
    later, texts = study.put(person), []
    for name in study.attribute_names:
        person, lost = follow(person, study.ranked_scale(expert, name), later.ranked_scale(expert, name))
        texts += lost
    return study.put(person), texts


def rank_attributes(study: Study, expert: str, ranks: Mapping[str, float]) -> Study:
    """Set the expert's order of attributes. Taking up one that has no ranking yet reopens their submission."""
    if not ranks:
        raise StudyError("Rank at least one attribute.")
    later, _ = rerank(study, expert, [ATTRIBUTE_LIST], attribute_ranks=ranks, submitted=False)
    return later.with_expert(expert, submitted=study.expert(expert).submitted and not unranked_lists(later, expert))


def rank_alternatives(
    study: Study, expert: str, attribute: str, ranks: Mapping[str, float], *, unknown: Iterable[str] = ()
) -> tuple[Study, list[str]]:
    """Set one ranking. Also returns, in words, the items that it sets aside: those whose alternatives moved.

    `unknown` names the alternatives that the expert cannot judge. Any other that has no rank counts as useless.
    """
    if not ranks and study.is_one_list:
        raise StudyError("Rank at least one item.")
    if not ranks:
        raise StudyError(f"Rank at least one alternative on {attribute}, or go back and skip that attribute.")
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

    def what(name: str) -> str:
        if name == ATTRIBUTE_LIST:
            return "the attributes"
        return "the list" if study.is_one_list else f"the alternatives on {name}"

    raise_problems(f"Rank {what(name)} first." for name in unranked_lists(study, expert))
    return rerank(study, expert, [], submitted=True, had_submitted=False)[0]
