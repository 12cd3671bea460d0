"""The study file's format number. A study is written in the oldest format that holds it, for older copies to open."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from opapr_core.study.errors import StudyError
from opapr_core.study.expert import ATTRIBUTE_LIST, Expert
from opapr_core.study.fields import Value, written_fields
from opapr_core.study.validation.schema import quoted

if TYPE_CHECKING:
    from opapr_core.study.study import Study

FORMAT = 4
"""The newest format."""
_NEW_KEYS = {
    2: "brief doubts values unit useless judged notes adaptive confidence soft "
    "unknown requested unseen had_submitted kept_rankings",
    3: "language closed group useless_description group_ranks unseen_groups kept_groups "
    "tradeoffs set_aside_tradeoffs requested_tradeoffs",
    4: "reliability limit ruled_out about size span overtaken",
}
FIRST_FORMAT = {key: version for version, keys in _NEW_KEYS.items() for key in keys.split()}
"""The format in which each key first appeared, wherever it stands in the file. Any other key is from format 1."""


def format_problems(version: Any) -> list[str]:
    """Return the problem with a file's format number, if any. Raises `StudyError` if the format is a newer one."""
    if version in range(1, FORMAT + 1) and not isinstance(version, bool):
        return []
    if isinstance(version, int | float) and version > FORMAT:
        raise StudyError(
            f"This study is in format {quoted(version)}, from a newer version of OPA-PR; "
            f"this version reads formats up to {FORMAT}. Upgrade to open it."
        )
    given = "missing" if version is None else quoted(version)
    return [f'The study must say "format": 1, 2, 3 or 4, but it is {given}.']


def _keys_written(value: Any) -> Iterator[str]:
    if isinstance(value, Value):
        for key, entry in written_fields(value):
            yield key
            yield from _keys_written(entry)
    elif isinstance(value, Mapping | tuple):
        for entry in value.values() if isinstance(value, Mapping) else value:
            yield from () if isinstance(entry, float | str) else _keys_written(entry)


def _counts_while_placing(expert: Expert) -> bool:
    """Return True if the expert counts with something still to place, which an older copy would take to be useless."""
    in_use = {ATTRIBUTE_LIST, *expert.attribute_ranks} - expert.kept_rankings.keys()
    return expert.submitted and not in_use.isdisjoint([*expert.reopened, *expert.unseen])


def oldest_format(study: "Study") -> int:
    """Return the oldest format that holds the study."""
    return max(
        *(FIRST_FORMAT.get(key, 1) for key in set(_keys_written(study))),
        2 if study.model.utility == "likely" else 1,
        1 if study.experts else 3,
        4 if any(map(_counts_while_placing, study.experts)) else 1,
    )
