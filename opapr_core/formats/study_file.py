"""The study file: JSON, format 1."""

import json
import re
from collections import Counter
from typing import Any

from opapr_core.study import Study, StudyError, limits
from opapr_core.study.validation.schema import quoted

_MOST_VALUES = 4 * limits.RANKS
"""Room for the largest study's ranks and a great many answers. Counting first keeps a huge file out of memory."""


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        repeated = next(key for key, count in Counter(key for key, _ in pairs).items() if count > 1)
        owner = f" of {quoted(found['name'])}" if isinstance(found.get("name"), str) else ""
        raise StudyError(f"The file gives {quoted(repeated)} twice in one {{ }}{owner}. Keep only one.")
    return found


def _whole_number(digits: str) -> int | float:
    return int(digits) if len(digits) < 40 else float(digits)


def looks_like_json(text: str) -> bool:
    return bool(re.match(r'\s*(\{|\[\s*[\]\[{"\d])', text))


def read(text: str) -> Study:
    if text.count(",") > _MOST_VALUES or text.count("{") + text.count("[") > limits.RANKS:
        raise StudyError(
            f"The file holds too many values. The limits are {limits.EXPERTS} experts, {limits.ATTRIBUTES} attributes, "
            f"{limits.ALTERNATIVES} alternatives, {limits.RANKS:,} ranks and {limits.ANSWERS} answers per curve."
        )
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats, parse_int=_whole_number)
    except json.JSONDecodeError as error:
        raise StudyError(
            f"The file is not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except RecursionError:
        raise StudyError("The file's brackets are nested too deeply for a study file.") from None
    return Study.from_dict(data)


def _laid_out(value: Any, indent: str) -> str:
    """JSON in which each ranking and each answer takes one line."""
    entries = list(value.values()) if isinstance(value, dict) else value if isinstance(value, list) else []
    if not any(isinstance(entry, dict | list) and entry for entry in entries):
        return json.dumps(value, ensure_ascii=False)
    keys = [json.dumps(key, ensure_ascii=False) + ": " for key in value] if isinstance(value, dict) else None
    lines = [f"{indent}  {keys[n] if keys else ''}{_laid_out(entry, indent + '  ')}" for n, entry in enumerate(entries)]
    opening, closing = "{}" if keys else "[]"
    return f"{opening}\n" + ",\n".join(lines) + f"\n{indent}{closing}"


def write(study: Study) -> bytes:
    return (_laid_out(study.to_dict(), "") + "\n").encode()
