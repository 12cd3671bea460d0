"""Taking rankings that came back in a file into the study that they belong to."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from opapr_core.study import limits, ranks
from opapr_core.study.editing.edits import lists_of, rerank, unranked_lists
from opapr_core.study.editing.returned_rankings import Matches, Return, Returns, in_our_names, returns_in
from opapr_core.study.errors import StudyError
from opapr_core.study.expert import ATTRIBUTE_LIST, Expert
from opapr_core.study.study import Study
from opapr_core.words.phrases import listed


def _with_seat(study: Study, name: str) -> Study:
    """Someone new counts as much as the least important expert."""
    if len(study.experts) >= limits.EXPERTS:
        raise StudyError(f"{name} cannot be added: the limit is {limits.EXPERTS} experts.")
    person = Expert(name, max(expert.rank for expert in study.experts), submitted=False)
    return replace(study, experts=(*study.experts, study.checked(person)))


def _not_asked(study: Study, returns: Returns, placed: Sequence[str]) -> dict[str, list[str]]:
    """By list, the entries that the file lacks. To leave them unranked would invent an opinion."""
    attributes = [name for name in study.attribute_names if name not in returns.attributes]
    alternatives = [name for name in study.alternative_names if name not in returns.alternatives]
    lacking = {name: attributes if name == ATTRIBUTE_LIST else alternatives for name in placed}
    return {name: entries for name, entries in lacking.items() if entries}


def _taken(study: Study, new: Return, returns: Returns) -> tuple[Study, list[str]]:
    """A list that the file leaves blank is emptied, unless the file skips that attribute: then it is kept, unused."""
    old = study.expert(new.expert)
    given = {name: own for name, own in new.rankings.items() if own and name not in study.measured_names}
    replaced = {*given, *(new.attribute_ranks if returns.alternatives else ())}
    rankings = {name: own for name, own in old.alternative_ranks.items() if name not in replaced}
    unknown = {name: names for name, names in old.unknown.items() if name not in replaced}
    placed = [ATTRIBUTE_LIST, *given] if new.attribute_ranks else list(given)
    later, texts = rerank(
        study,
        new.expert,
        {*placed, *replaced},
        **({"attribute_ranks": new.attribute_ranks} if new.attribute_ranks else {}),
        alternative_ranks=rankings | given,
        unknown=unknown | {name: names for name, names in new.unknown.items() if names and name in given},
        submitted=False,
        had_submitted=False,
    )
    person = later.expert(new.expert)
    unseen = {**person.unseen, **_not_asked(study, returns, placed)}
    later = later.put(later.checked(person, unseen=unseen, reopened=list(dict.fromkeys([*person.reopened, *unseen]))))
    is_complete = not unranked_lists(later, new.expert)
    return later.put(replace(later.expert(new.expert), submitted=is_complete)), texts


def _list_name(study: Study, name: str) -> str:
    if name == ATTRIBUTE_LIST:
        return "the attributes"
    return "the list" if study.is_one_list else name


def _unfinished(study: Study, expert: str) -> str:
    unseen = study.expert(expert).unseen
    lists = [
        _list_name(study, name) + (f" (with {listed(unseen[name], most=3)})" if name in unseen else "")
        for name in unranked_lists(study, expert)
    ]
    return f"{expert} has yet to rank {listed(lists)}, and counts in no result until then."


def take_rankings(study: Study, source: Study, matches: Matches | None = None) -> tuple[Study, list[str]]:
    """Copy in the rankings of everyone who has some in `source`. Also returns, in words, what changes."""
    returns = in_our_names(study, returns_in(study, source), matches or {})
    changes = []
    for name, new in {person.expert: person for person in returns.people}.items():
        if name not in study.expert_names:
            study = _with_seat(study, name)
            changes.append(f"{name} joins the panel, with importance {study.expert(name).rank:g}.")
        old = study.expert(name)
        study, texts = _taken(study, new, returns)
        if study.expert(name) != old:
            changes.append(f"{name}: rankings {'replaced' if old.attribute_ranks else 'added'}.")
            changes += [f"{name}, set aside: {text}." for text in texts]
            changes += [] if study.expert(name).submitted else [_unfinished(study, name)]
    return study, changes


def _ranks_on(expert: Expert, name: str) -> Mapping[str, float]:
    return expert.attribute_ranks if name == ATTRIBUTE_LIST else expert.alternative_ranks.get(name, {})


def _in_words(study: Study, expert: Expert, name: str) -> str:
    own, unknown = _ranks_on(expert, name), expert.unknown.get(name, ())
    if not own:
        return "Not ranked"
    names = study.attribute_names if name == ATTRIBUTE_LIST else study.alternative_names
    parts = [", then ".join(" = ".join(tier) for tier in ranks.tiers(own, names))]
    if unknown:
        parts.append(f"cannot judge {listed(unknown)}")
    if rest := [other for other in names if other not in (*own, *unknown, *expert.unseen.get(name, ()))]:
        parts.append(f"worth nothing: {listed(rest)}")
    return "; ".join(parts)


def changed_lists(before: Study, after: Study) -> Iterator[tuple[str, str, str, str]]:
    """Each list that differs: whose and which it is, then in words, best first, how it stands and how it stood."""
    for new in after.experts:
        old = before.expert(new.name) if new.name in before.expert_names else Expert(new.name, new.rank)
        for name in lists_of(after, new.name) if new != old else ():
            now, then = _in_words(after, new, name), _in_words(before, old, name)
            if now != then:
                yield new.name, "Importance" if name == ATTRIBUTE_LIST else name, now, then
