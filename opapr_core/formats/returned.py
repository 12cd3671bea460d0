"""Reading a file that came back for a study whose names are known."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from opapr_core.formats.choices import AXES, Choices
from opapr_core.study import Study, StudyError
from opapr_core.study.editing.returned_rankings import returns_in


@dataclass(frozen=True)
class Returned:
    """A file as a study of its own. `unnamed` are the people who gave no name."""

    name: str
    source: Study
    unnamed: tuple[str, ...]


def choices_for(study: Study, choices: Choices) -> Choices:
    """Add what the study tells a reader. A column called Total is no summary, if an alternative is called that."""
    known = dict(zip(AXES, (study.expert_names, study.attribute_names, study.alternative_names), strict=True))
    return replace(choices, known=known, measured=tuple(study.measured_names), groups=study.groups, is_returned=True)


def as_returned(source: Study, unnamed: Sequence[str], name: str, study: Study) -> Returned:
    """Prepare the study in a file for merging into ours. Raises `StudyError` if it ranks nothing.

    Someone who gave no name is named after the file too, since every survey has its own Respondent 1.
    """
    if not returns_in(study, source).people:
        raise StudyError("Nobody has ranked anything in it.")
    stem = " ".join(re.findall(r"[\w-]+", Path(name).stem))[:60]
    renamed = {person: f"{person} ({stem})" for person in unnamed}
    experts = tuple(replace(expert, name=renamed.get(expert.name, expert.name)) for expert in source.experts)
    return Returned(name, replace(source, experts=experts), tuple(renamed.values()))
