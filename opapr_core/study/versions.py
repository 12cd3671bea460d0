"""The study file's format number. A study is written in the oldest format that holds it, for older copies to open."""

from collections.abc import Mapping
from typing import Any

from opapr_core.study.errors import StudyError
from opapr_core.study.validation.schema import quoted

FORMAT = 4
"""The newest format."""
_ELICITATION_KEYS = {"adaptive": 2, "confidence": 2, "tradeoffs": 3, "reliability": 4}
"""The format in which each first appeared."""
_EXPERT_KEYS_OF_2 = {"unknown", "requested", "unseen", "had_submitted", "kept_rankings"}
_EXPERT_KEYS_OF_3 = {
    "group_ranks",
    "unseen_groups",
    "kept_groups",
    "tradeoffs",
    "set_aside_tradeoffs",
    "requested_tradeoffs",
}


def format_problems(version: Any) -> list[str]:
    if version in range(1, FORMAT + 1) and not isinstance(version, bool):
        return []
    if isinstance(version, int | float) and version > FORMAT:
        raise StudyError(
            f"This study is in format {quoted(version)}, from a newer version of OPA-PR; "
            f"this version reads formats up to {FORMAT}. Upgrade to open it."
        )
    given = "missing" if version is None else quoted(version)
    return [f'The study must say "format": 1, 2, 3 or 4, but it is {given}.']


def _expert_needs_2(expert: Mapping[str, Any]) -> bool:
    aside = [entry for entries in expert.get("set_aside", {}).values() for entry in entries]
    answers = [answer for given in expert.get("answers", {}).values() for answer in given]
    return (
        any(key in expert for key in _EXPERT_KEYS_OF_2)
        or any("soft" in answer for answer in answers)
        or any("values" in entry or "soft" in entry.get("answer", {}) for entry in aside)
    )


def elicitation_keys_after(version: int) -> list[str]:
    """The keys of `elicitation` that this format does not know."""
    return [key for key, first in _ELICITATION_KEYS.items() if first > version]


def _needs_3(data: Mapping[str, Any]) -> bool:
    items = [*data["attributes"], *data["alternatives"]]
    return (
        "language" in data
        or "closed" in data
        or not data["experts"]
        or any(item.keys() & {"group", "useless_description"} for item in items)
        or any(key in data.get("elicitation", {}) for key in elicitation_keys_after(2))
        or any(expert.keys() & _EXPERT_KEYS_OF_3 for expert in data["experts"])
    )


def _needs_4(data: Mapping[str, Any]) -> bool:
    items = [*data["attributes"], *data["alternatives"]]
    return any(item.keys() & {"limit", "ruled_out"} for item in items) or "reliability" in data.get("elicitation", {})


def oldest_format(data: Mapping[str, Any]) -> int:
    """For a valid study's data, from which every key at its default has been left out."""
    if _needs_4(data):
        return 4
    if _needs_3(data):
        return 3
    needs_2 = (
        "brief" in data
        or "doubts" in data
        or any(attribute.keys() - {"name", "description"} for attribute in data["attributes"])
        or any(key in data.get("elicitation", {}) for key in elicitation_keys_after(1))
        or data.get("model", {}).get("utility") == "likely"
        or any(map(_expert_needs_2, data["experts"]))
    )
    return 2 if needs_2 else 1
