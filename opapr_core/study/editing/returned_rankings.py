"""The rankings in a file that came back, and the matching of its names to those of the study."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeVar

from opapr_core.study.errors import raise_problems
from opapr_core.study.expert import Expert
from opapr_core.study.names import normalised
from opapr_core.study.study import Study
from opapr_core.study.validation.plain_data import unknown_name_problems
from opapr_core.study.validation.schema import quoted

V = TypeVar("V")
Kind = Literal["experts", "attributes", "alternatives"]
Matches = Mapping[tuple[Kind, str], str | None]
"""What a name in a file stands for in the study, or None to leave it out. An expert may be given a new name."""

_KINDS: tuple[Kind, ...] = "experts", "attributes", "alternatives"


@dataclass(frozen=True)
class Return:
    """One person's rankings. Without `attribute_ranks`, the file says nothing of their order of attributes."""

    expert: str
    attribute_ranks: Mapping[str, float]
    rankings: Mapping[str, Mapping[str, float]]
    unknown: Mapping[str, Sequence[str]]
    group_ranks: Mapping[str, float]
    """By member, the rank of its group."""


@dataclass(frozen=True)
class Returns:
    """The people who ranked anything, and the names that they were asked about."""

    people: Sequence[Return]
    attributes: Sequence[str]
    alternatives: Sequence[str]
    groups: Sequence[Sequence[str]]
    """The members of each group in the file. Groups are matched by their members, and not by their names."""

    def names(self, kind: Kind) -> Sequence[str]:
        if kind == "experts":
            return [person.expert for person in self.people]
        return self.attributes if kind == "attributes" else self.alternatives


@dataclass(frozen=True)
class UnmatchedName:
    """A name that the study does not have. `free` has those that the file leaves over, and `likely` the one like it."""

    kind: Kind
    name: str
    free: Sequence[str]
    likely: str | None


def _names(study: Study, kind: Kind) -> Sequence[str]:
    return [entry.name for entry in getattr(study, kind)]


def _same(names: Iterable[str], known: Sequence[str]) -> dict[str, str]:
    """Return the names that the study has, or has but for capitals and spaces."""
    exact = set(known)
    found = {name: name for name in names if name in exact}
    free: dict[str, list[str]] = {}
    for name in (name for name in known if name not in found):
        free.setdefault(normalised(name), []).append(name)
    for name in (name for name in names if name not in found):
        if len(free.get(normalised(name), ())) == 1:
            found[name] = free.pop(normalised(name))[0]
    return found


def _words(name: str) -> set[str]:
    return set(map(normalised, name.split()))


def _likely(name: str, free: Sequence[str]) -> str | None:
    """Return a misspelling, or the only name that shares its words: Ana, for Ana Silva."""
    by_normalised = {normalised(other): other for other in free}
    if close := difflib.get_close_matches(normalised(name), by_normalised, n=1, cutoff=0.7):
        return by_normalised[close[0]]
    words = _words(name)
    within = [other for other in free if words <= _words(other) or words >= _words(other)]
    return within[0] if len(within) == 1 else None


def _ranks_the_attributes(study: Study, source: Study) -> bool:
    """Return True if a file of one list ranks the study's attributes, as it does where all are measured."""

    def likeness(known: Sequence[str]) -> int:
        return sum(_likely(name, known) is not None for name in source.alternative_names)

    return len(study.attributes) > 1 and likeness(study.attribute_names) > likeness(study.alternative_names)


def returns_in(study: Study, source: Study) -> Returns:
    """Return what the file says, in its own names."""
    experts = [e for e in source.experts if e.has_ranked]
    groups = list(source.groups.values())

    def by_member(expert: Expert) -> dict[str, float]:
        return {name: rank for group, rank in expert.group_ranks.items() for name in source.groups.get(group, ())}

    if not source.is_one_list:
        people = [Return(e.name, e.attribute_ranks, e.alternative_ranks, e.unknown, by_member(e)) for e in experts]
        return Returns(people, source.attribute_names, source.alternative_names, groups)
    own = source.attribute_names[0]
    if _ranks_the_attributes(study, source):
        people = [Return(e.name, e.alternative_ranks.get(own, {}), {}, {}, by_member(e)) for e in experts]
        return Returns(people, source.alternative_names, (), groups)
    name = study.attribute_names[0] if len(study.attributes) == 1 else own
    people = [
        Return(e.name, {}, {name: e.alternative_ranks.get(own, {})}, {name: e.unknown.get(own, ())}, by_member(e))
        for e in experts
    ]
    return Returns(people, [name], source.alternative_names, groups)


def unmatched_names(study: Study, returns: Returns) -> list[UnmatchedName]:
    found = []
    for kind in _KINDS:
        same = _same(returns.names(kind), _names(study, kind))
        taken = set(same.values())
        free = [name for name in _names(study, kind) if name not in taken]
        found += [
            UnmatchedName(kind, name, free, _likely(name, free)) for name in returns.names(kind) if name not in same
        ]
    return found


def name_translation(study: Study, returns: Returns, kind: Kind, matches: Matches) -> dict[str, str]:
    """Map the file's names to the study's. An expert may have answered twice, but no list can hold a name twice."""
    names, known = returns.names(kind), _names(study, kind)
    same = _same(names, known)
    raise_problems(
        unknown_name_problems(
            "In the file", (n for n in names if n not in same and (kind, n) not in matches), known, kind
        )
    )
    found = {name: target for name in names if (target := same.get(name) or matches[kind, name])}
    targets = [] if kind == "experts" else list(found.values())
    raise_problems(
        f"Two names in the file cannot both be {quoted(name)}." for name in targets if targets.count(name) > 1
    )
    return found


def in_our_names(study: Study, returns: Returns, matches: Matches) -> Returns:
    experts, attributes, alternatives = (name_translation(study, returns, kind, matches) for kind in _KINDS)
    members = alternatives if study.is_one_list else attributes

    def rekeyed(mapping: Mapping[str, V], names: Mapping[str, str]) -> dict[str, V]:
        return {names[name]: value for name, value in mapping.items() if name in names}

    def translated(person: Return) -> Return:
        rankings = {name: rekeyed(ranks, alternatives) for name, ranks in person.rankings.items()}
        unknown = {name: list(rekeyed(dict.fromkeys(names), alternatives)) for name, names in person.unknown.items()}
        lists = rekeyed(person.attribute_ranks, attributes), rekeyed(rankings, attributes), rekeyed(unknown, attributes)
        return Return(experts[person.expert], *lists, rekeyed(person.group_ranks, members))

    people = [translated(person) for person in returns.people if person.expert in experts]
    groups = [[members[name] for name in group if name in members] for group in returns.groups]
    return Returns(people, list(attributes.values()), list(alternatives.values()), [group for group in groups if group])
