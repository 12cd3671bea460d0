"""The analyst's edit of a study's title and lists, and what it would cost in data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from opapr_core.study.edits import shelved
from opapr_core.study.errors import refuse
from opapr_core.study.fields import Frozen, to_plain
from opapr_core.study.people import ATTRIBUTES, Expert
from opapr_core.study.shape import quoted
from opapr_core.study.study import FORMAT, Study
from opapr_core.study.words import counted, listed

V = TypeVar("V")


@dataclass(frozen=True)
class Entry:
    """One line of a list. `was` is the name that it has in the saved study, or None if it is new."""

    name: str
    was: str | None = None
    description: str = ""
    rank: Any = 1


@dataclass(frozen=True)
class Outline:
    title: str
    attributes: Sequence[Entry]
    alternatives: Sequence[Entry]
    experts: Sequence[Entry]
    elicitation: Mapping[str, Any] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        """The data of a study with these lists, in which nobody has ranked anything."""
        return {
            "format": FORMAT,
            "title": self.title,
            "attributes": [{"name": e.name, "description": e.description} for e in self.attributes],
            "alternatives": [{"name": e.name, "description": e.description} for e in self.alternatives],
            "experts": [{"name": e.name, "rank": e.rank, "submitted": False} for e in self.experts],
            "elicitation": dict(self.elicitation),
        }


def outline_of(study: Study) -> Outline:
    attributes, alternatives = (
        [Entry(item.name, item.name, item.description) for item in items]
        for items in (study.attributes, study.alternatives)
    )
    experts = [Entry(expert.name, expert.name, rank=to_plain(expert.rank)) for expert in study.experts]
    return Outline(study.title, attributes, alternatives, experts, to_plain(study.elicitation, defaults=True))


def renames(entries: Sequence[Entry]) -> dict[str, str]:
    """Old name → new name, for the entries that stay."""
    return {entry.was: entry.name for entry in entries if entry.was is not None}


def _rekeyed(mapping: Mapping[str, V], names: Mapping[str, str]) -> Frozen[str, V]:
    return Frozen({names[name]: value for name, value in mapping.items() if name in names})


def _setting(value: Any, attributes: Sequence[Entry], default: float) -> Any:
    """A setting that may have one value per attribute, on the new attributes."""
    if not isinstance(value, Mapping):
        return value
    return {entry.name: value.get(entry.was, default) for entry in attributes}


def _same_set(entries: Sequence[Entry], names: Sequence[str]) -> bool:
    return len(entries) == len(renames(entries)) == len(names)


def _carried(study: Study, old: Expert, outline: Outline) -> Expert:
    """What an expert said, in the outline's names."""
    attributes, alternatives = renames(outline.attributes), renames(outline.alternatives)
    aside = dict(old.set_aside)
    if not _same_set(outline.alternatives, study.alternative_names):  # R changes, and with it every level
        for name in study.attribute_names:
            holders = study.holders(old.name, name)
            items = (shelved(item, holders, "The list of alternatives changed") for item in old.said(name))
            aside[name] = (*aside.get(name, ()), *items)
        old = replace(old, answers=Frozen(), statements=Frozen(), finished=False)

    def renamed(names: Sequence[str]) -> tuple[str, ...]:
        return tuple(alternatives.get(name, name) for name in names)

    aside = {
        name: tuple(replace(entry, holders=tuple(map(renamed, entry.holders))) for entry in entries)
        for name, entries in aside.items()
        if entries
    }
    ranks = _rekeyed(old.attribute_ranks, attributes)
    rankings = {name: _rekeyed(r, alternatives) for name, r in _rekeyed(old.alternative_ranks, attributes).items()}
    # Nobody has an opinion on a new entry yet, and leaving it unranked in their name would invent one.
    reopened = [attributes.get(name, name) for name in old.reopened if name in (*attributes, ATTRIBUTES)]
    if ranks and any(entry.was is None for entry in outline.attributes):
        reopened.append(ATTRIBUTES)
    if any(entry.was is None for entry in outline.alternatives):
        reopened += rankings
    has_news = any(name in (*ranks, ATTRIBUTES) for name in reopened)
    return replace(
        old,
        attribute_ranks=ranks,
        alternative_ranks=rankings,
        answers=_rekeyed(old.answers, attributes),
        statements=_rekeyed(old.statements, attributes),
        set_aside=_rekeyed(aside, attributes),
        submitted=old.submitted and not has_news and any(rankings.get(name) for name in ranks),
        reopened=tuple(dict.fromkeys(reopened)),
        gamma=_setting(old.gamma, outline.attributes, 1.0),
    )


def _costs(study: Study, outline: Outline, revised: Study) -> list[str]:
    costs, experts = [], renames(outline.experts)
    for expert in study.experts:
        if expert.name not in experts and expert.attribute_ranks:
            count = sum(len(expert.said(name)) for name in study.attribute_names)
            costs.append(f"Removing {expert.name} deletes their rankings and {counted(count, 'answer')}.")
    staying = [expert for expert in study.experts if expert.name in experts]
    for name in study.attribute_names:
        ranked = sum(name in e.attribute_ranks or name in e.alternative_ranks for e in staying)
        if name not in renames(outline.attributes) and ranked:
            count = sum(len(expert.said(name)) for expert in staying)
            costs.append(f"Removing {name} deletes {counted(ranked, 'ranking')} and {counted(count, 'answer')} on it.")
    kept = renames(outline.alternatives)
    for name in (name for name in study.alternative_names if name not in kept):
        if ranked := sum(name in ranking for expert in staying for ranking in expert.alternative_ranks.values()):
            costs.append(f"Removing {name} deletes its place in {counted(ranked, 'ranking')}.")
    count = sum(len(expert.said(name)) for expert in staying for name in renames(outline.attributes))
    if count and not _same_set(outline.alternatives, study.alternative_names):
        costs.append(
            "Adding or removing an alternative changes the scale, so it sets aside all answers and "
            f"statements ({count:,}). They are kept, and can be restored."
        )
    if reopened := [experts[e.name] for e in staying if e.submitted and experts[e.name] in revised.outstanding]:
        costs.append(
            f"{listed(reopened)} must look over their rankings and submit again, and count in no result until then."
        )
    return costs


def revise(study: Study, outline: Outline) -> tuple[Study, list[str]]:
    """The study with the outline's title, lists and settings; and, in words, the data that this costs."""
    refuse(
        f"Two entries cannot both be {quoted(was)} renamed."
        for entries in (outline.attributes, outline.alternatives, outline.experts)
        for was in renames(entries)
        if len({entry.name for entry in entries if entry.was == was}) > 1
    )
    data = outline.to_dict()
    blank = Study.from_dict(data)
    data["experts"] = [
        to_plain(
            new
            if entry.was is None
            else replace(_carried(study, study.expert(entry.was), outline), name=new.name, rank=new.rank)
        )
        for entry, new in zip(outline.experts, blank.experts, strict=True)
    ]
    data["model"] = to_plain(study.model) | {
        "gamma": _setting(study.model.gamma, outline.attributes, 1.0),
        "theta": _setting(study.model.theta, outline.attributes, 0.0),
    }
    revised = Study.from_dict(data)
    return revised, _costs(study, outline, revised)
