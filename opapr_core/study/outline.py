"""A study's title, lists, facts and question settings, as the analyst edits them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from opapr_core.study.fields import to_plain
from opapr_core.study.study import Study
from opapr_core.study.versions import FORMAT


@dataclass(frozen=True)
class Entry:
    """One line of a list. `was` is the name that it has in the saved study, or None if it is new.

    `facts` holds an attribute's other keys as in the study file, by the outline's names for the alternatives.
    """

    name: str
    was: str | None = None
    description: str = ""
    rank: Any = 1
    facts: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Outline:
    title: str
    attributes: Sequence[Entry]
    alternatives: Sequence[Entry]
    experts: Sequence[Entry]
    elicitation: Mapping[str, Any] = field(default_factory=dict)
    brief: str = ""

    def to_dict(self) -> dict[str, Any]:
        """The data of a study with these lists, in which nobody has ranked anything."""
        return {
            "format": FORMAT,
            "title": self.title,
            "brief": self.brief,
            "attributes": [{"name": e.name, "description": e.description, **e.facts} for e in self.attributes],
            "alternatives": [{"name": e.name, "description": e.description} for e in self.alternatives],
            "experts": [{"name": e.name, "rank": e.rank, "submitted": False} for e in self.experts],
            "elicitation": dict(self.elicitation),
        }


def outline_of(study: Study) -> Outline:
    def facts(data: Mapping[str, Any]) -> dict[str, Any]:
        return {key: value for key, value in data.items() if key not in ("name", "description")}

    return Outline(
        study.title,
        [Entry(item.name, item.name, item.description, facts=facts(to_plain(item))) for item in study.attributes],
        [Entry(item.name, item.name, item.description) for item in study.alternatives],
        [Entry(expert.name, expert.name, rank=to_plain(expert.rank)) for expert in study.experts],
        to_plain(study.elicitation, defaults=True),
        study.brief,
    )


def renames(entries: Sequence[Entry]) -> dict[str, str]:
    """Old name → new name, for the entries that stay."""
    return {entry.was: entry.name for entry in entries if entry.was is not None}
