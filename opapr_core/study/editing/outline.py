"""A study's title, lists, facts and question settings, as the analyst edits them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from opapr_core.study.attribute import facts_of
from opapr_core.study.expert import Item
from opapr_core.study.fields import to_plain
from opapr_core.study.study import Study
from opapr_core.study.versions import FORMAT


@dataclass(frozen=True)
class Entry:
    """One line of a list. `was` is the name that it has in the saved study, or None if it is new.

    `facts` holds its other keys as in the study file, such as an attribute's `values` or an alternative's `ruled_out`.
    Those go by the outline's names for the alternatives.
    """

    name: str
    was: str | None = None
    description: str = ""
    rank: Any = 1
    facts: Mapping[str, Any] = field(default_factory=dict)
    group: str = ""
    """The name that its group has in this outline, or nothing."""

    def with_facts(self, **facts: Any) -> "Entry":
        """Return the entry with some of its facts changed."""
        return replace(self, facts={**self.facts, **facts})

    def to_dict(self) -> dict[str, Any]:
        """Return the entry as an attribute or an alternative of the study file."""
        return {"name": self.name, "description": self.description, "group": self.group, **self.facts}


@dataclass(frozen=True)
class Outline:
    title: str
    attributes: Sequence[Entry]
    alternatives: Sequence[Entry]
    experts: Sequence[Entry]
    elicitation: Mapping[str, Any] = field(default_factory=dict)
    brief: str = ""
    groups: Sequence[Entry] = ()
    """The groups that have a name of their own. Their `was` tells a renamed group from a new one."""
    language: str = "en"

    def to_dict(self) -> dict[str, Any]:
        """Return the data of a study with these lists, in which nobody has ranked anything."""
        return {
            "format": FORMAT,
            "title": self.title,
            "brief": self.brief,
            "language": self.language,
            "attributes": [entry.to_dict() for entry in self.attributes],
            "alternatives": [entry.to_dict() for entry in self.alternatives],
            "experts": [{"name": e.name, "rank": e.rank, "submitted": False} for e in self.experts],
            "elicitation": dict(self.elicitation),
        }


def outline_of(study: Study) -> Outline:
    """Return the outline of a study, in which every entry keeps its name."""

    def entry(item: Item) -> Entry:
        return Entry(item.name, item.name, item.description, facts=facts_of(item), group=item.group)

    return Outline(
        study.title,
        [entry(item) for item in study.attributes],
        [entry(item) for item in study.alternatives],
        [Entry(expert.name, expert.name, rank=to_plain(expert.rank)) for expert in study.experts],
        to_plain(study.elicitation, defaults=True),
        study.brief,
        [Entry(group, group) for group in dict.fromkeys(item.group for item in study.groupable) if group],
        study.language,
    )


def renames(entries: Sequence[Entry]) -> dict[str, str]:
    """Map old names to new for the entries that stay."""
    return {entry.was: entry.name for entry in entries if entry.was is not None}


def rebased_outline(outline: Outline, seen: Outline, now: Outline) -> Outline | None:
    """Carry an edit of `seen` over to the study as it is `now`. Returns None if the edit is stale.

    Experts come and go while Set up is open, so such changes are taken in, unless the edit touches the same expert.
    """
    if replace(now, experts=seen.experts) != seen:
        return None
    before, present = ({entry.name: entry for entry in each.experts} for each in (seen, now))
    joined = {name: entry for name, entry in present.items() if name not in before}
    experts = []
    for entry in outline.experts:
        if entry.was is None:  # one who joined under the name that was typed is that person
            experts.append(replace(entry, was=entry.name) if joined.pop(entry.name, None) else entry)
        elif present.get(entry.was) == before.get(entry.was):
            experts.append(entry)
        elif entry != before.get(entry.was):
            return None
        elif entry.was in present:
            experts.append(present[entry.was])
    return replace(outline, experts=[*experts, *joined.values()])
