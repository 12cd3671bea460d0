"""Changes to what one expert said. Nothing is lost: an item that stops counting is set aside."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from opapr_core.study.errors import StudyError, refuse
from opapr_core.study.fields import with_entry
from opapr_core.study.people import ATTRIBUTES, Expert
from opapr_core.study.said import Answer, Choice, Said, SetAside
from opapr_core.study.shape import quoted, suggestion
from opapr_core.study.study import Study
from opapr_core.study.words import Holders, describe


def _with_said(study: Study, expert: str, attribute: str, said: Iterable[Said], aside: Iterable[SetAside]) -> Study:
    person, items = study.expert(expert), list(said)
    answers = sorted((item for item in items if isinstance(item, Answer)), key=lambda answer: answer.step)
    return study.with_expert(
        expert,
        answers=with_entry(person.answers, attribute, tuple(answers)),
        statements=with_entry(person.statements, attribute, tuple(i for i in items if not isinstance(i, Answer))),
        set_aside=with_entry(person.set_aside, attribute, tuple(aside)),
        finished=False,
    )


def shelved(item: Said, holders: Holders, reason: str) -> SetAside:
    names = tuple(tuple(holders.get(level, ())) if level else () for level in item.levels)
    return SetAside(reason, names, answer=item) if isinstance(item, Answer) else SetAside(reason, names, statement=item)


def set_aside(study: Study, expert: str, attribute: str, positions: Collection[int], reason: str) -> Study:
    """Stop counting the items at these positions in the expert's `said(attribute)`, and keep them."""
    person, holders = study.expert(expert), study.holders(expert, attribute)
    said = person.said(attribute)
    aside = [*person.set_aside.get(attribute, ()), *(shelved(said[n], holders, reason) for n in positions)]
    return _with_said(study, expert, attribute, (item for n, item in enumerate(said) if n not in positions), aside)


def _on_present_levels(entry: SetAside, holders: Holders) -> Said:
    level_of = {name: level for level, names in holders.items() for name in names}
    moves = {}
    for level, names in zip(entry.item.levels, entry.holders, strict=True):
        now = {level_of[name] for name in names if name in level_of} if names else {level}
        if len(now) != 1:
            raise StudyError("This cannot be restored: the alternatives that it is about are gone, or no longer tied.")
        moves[level] = now.pop()
    item = entry.item.moved(moves)
    if isinstance(item, Answer) and not item.low < item.sure < item.high:
        raise StudyError("This cannot be restored while its alternatives are ranked in another order than they were.")
    return item


def restore(study: Study, expert: str, attribute: str, position: int) -> Study:
    """Count an item again that was set aside. It follows its alternatives to the levels that they have now."""
    person = study.expert(expert)
    aside = list(person.set_aside.get(attribute, ()))
    if position not in range(len(aside)):
        raise StudyError(f"{expert} has no item set aside on {attribute} at position {position!r}; the first is 0.")
    item = _on_present_levels(aside.pop(position), study.holders(expert, attribute))
    return _with_said(study, expert, attribute, (*person.said(attribute), item), aside)


def _swap(study: Study, expert: str, attribute: str, position: int, *new: Said) -> Study:
    person = study.expert(expert)
    said = person.said(attribute)
    items = (*said[:position], *new, *said[position + 1 :])
    return _with_said(study, expert, attribute, items, person.set_aside.get(attribute, ()))


def remove(study: Study, expert: str, attribute: str, position: int) -> Study:
    """Take back an answer or a statement for good."""
    return _swap(study, expert, attribute, position)


def change_answer(study: Study, expert: str, attribute: str, position: int, choice: Choice) -> Study:
    answer = study.expert(expert).said(attribute)[position]
    if not isinstance(answer, Answer):
        raise StudyError("Only an answer to a lottery has a choice to change.")
    return _swap(study, expert, attribute, position, replace(answer, choice=choice))


def undo(study: Study, expert: str) -> Study:
    """Take back the expert's latest answer."""
    history = study.expert(expert).history()
    return remove(study, expert, *history[-1][:2]) if history else study


def unranked_lists(study: Study, expert: str) -> list[str]:
    """The lists that the expert has yet to rank, or to rank again now that they have a new entry."""
    person = study.expert(expert)
    done = {ATTRIBUTES: person.attribute_ranks, **person.alternative_ranks}
    lists = ATTRIBUTES, *study.ranked_attributes(expert)
    return [name for name in lists if not done.get(name) or name in person.reopened]


def _closed(person: Expert, name: str) -> list[str]:
    return [other for other in person.reopened if other != name]


def rank_attributes(study: Study, expert: str, ranks: Mapping[str, float]) -> Study:
    """Set the expert's order of attributes. Taking up one that has no ranking yet reopens their submission."""
    if not ranks:
        raise StudyError("Rank at least one attribute.")
    person = study.expert(expert)
    changes = {"attribute_ranks": ranks, "reopened": _closed(person, ATTRIBUTES), "finished": False}
    study = study.with_expert(expert, **changes, submitted=False)
    return study.with_expert(expert, submitted=person.submitted and not unranked_lists(study, expert))


def rank_alternatives(study: Study, expert: str, attribute: str, ranks: Mapping[str, float]) -> tuple[Study, list[str]]:
    """Set one ranking. Also returns, in words, the items that it sets aside: those whose alternatives moved."""
    if not ranks:
        raise StudyError(f"Rank at least one alternative on {attribute}, or go back and skip that attribute.")
    person, before = study.expert(expert), study.holders(expert, attribute)
    changes = {
        "alternative_ranks": {**person.alternative_ranks, attribute: ranks},
        "reopened": _closed(person, attribute),
    }
    # `with_expert` refuses a ranking that displaces answers, unless it is given the answers too.
    later = study.with_expert(expert, **changes, answers=person.answers)
    if moved := study.displaced(expert, attribute, later):
        study = set_aside(study, expert, attribute, moved, "The ranking changed")
    finished = person.finished and before == later.holders(expert, attribute)
    texts = [describe(person.said(attribute)[n], before, attribute) for n in moved]
    return study.with_expert(expert, **changes, finished=finished), texts


def submit(study: Study, expert: str) -> Study:
    """Make the expert's rankings count."""
    refuse(
        f"Rank {f'the alternatives on {name}' if name else 'the attributes'} first."
        for name in unranked_lists(study, expert)
    )
    return study.with_expert(expert, submitted=True)


def take_rankings(study: Study, source: Study) -> tuple[Study, list[str]]:
    """Copy in the rankings of every expert who has submitted in `source`. Also returns, in words, what changes."""
    refuse(
        f"{quoted(name)} is in the file, but is not one of this study's {kind}.{suggestion(name, known)}"
        for kind, names, known in (
            ("experts", source.expert_names, study.expert_names),
            ("attributes", source.attribute_names, study.attribute_names),
            ("alternatives", source.alternative_names, study.alternative_names),
        )
        for name in names
        if name not in known
    )
    changes = []
    for new in (expert for expert in source.experts if expert.submitted):
        old, aside = study.expert(new.name), []
        for attribute, ranking in new.alternative_ranks.items():
            if ranking and ranking != old.alternative_ranks.get(attribute):
                study, texts = rank_alternatives(study, new.name, attribute, ranking)
                aside += [f"{new.name}, set aside: {text}." for text in texts]
        kept = study.expert(new.name).alternative_ranks
        rankings = {a: r for a, r in kept.items() if new.alternative_ranks.get(a) or a not in new.attribute_ranks}
        study = study.with_expert(
            new.name, attribute_ranks=new.attribute_ranks, alternative_ranks=rankings, submitted=True, reopened=[]
        )
        if study.expert(new.name) != old:
            changes += [f"{new.name}: rankings {'replaced' if old.attribute_ranks else 'added'}.", *aside]
    return study, changes
