"""The study file: JSON. One that would be too large to read back is written with each name once."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from opapr_core.study import Study, StudyError, limits
from opapr_core.study.validation.schema import quoted

_MOST_VALUES = 4 * limits.RANKS
"""Room for the largest study's ranks and a great many answers. Counting first keeps a huge file out of memory."""
_SHORT_KEYS = "short_keys"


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


def _has_too_many_values(text: str) -> bool:
    return text.count(",") > _MOST_VALUES or text.count("{") + text.count("[") > limits.RANKS


def _with_keys(value: Any, keys: Mapping[str, str]) -> Any:
    """Return JSON data in which these keys are replaced, at any depth."""
    if isinstance(value, dict):
        return {keys.get(key, key): _with_keys(entry, keys) for key, entry in value.items()}
    return [_with_keys(entry, keys) for entry in value] if isinstance(value, list) else value


def read(text: str) -> Study:
    """Return the study in a study file's text."""
    if _has_too_many_values(text):
        raise StudyError(
            f"The file holds too many values. The limits are {limits.EXPERTS} experts, {limits.ATTRIBUTES} attributes, "
            f"{limits.ALTERNATIVES} alternatives, {limits.RANKS:,} ranks and {limits.ANSWERS} answers per curve."
        )
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats, parse_int=_whole_number)
        if isinstance(data, dict) and isinstance(data.get(_SHORT_KEYS), dict):
            names = {short: str(name) for short, name in data.pop(_SHORT_KEYS).items()}
            data = _with_keys(data, names)
    except json.JSONDecodeError as error:
        raise StudyError(
            f"The file is not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except RecursionError:
        raise StudyError("The file's brackets are nested too deeply for a study file.") from None
    return Study.from_dict(data)


def _laid_out(value: Any, indent: str) -> str:
    """Return JSON in which each ranking and each answer takes one line."""
    entries = list(value.values()) if isinstance(value, dict) else value if isinstance(value, list) else []
    if not any(isinstance(entry, dict | list) and entry for entry in entries):
        return json.dumps(value, ensure_ascii=False)
    keys = [json.dumps(key, ensure_ascii=False) + ": " for key in value] if isinstance(value, dict) else None
    lines = [f"{indent}  {keys[n] if keys else ''}{_laid_out(entry, indent + '  ')}" for n, entry in enumerate(entries)]
    opening, closing = "{}" if keys else "[]"
    return f"{opening}\n" + ",\n".join(lines) + f"\n{indent}{closing}"


def _texts(study: Study) -> Iterator[str]:
    """Yield the study laid out for people, and then without spaces and with short keys in place of its names."""
    data = study.to_dict()
    yield _laid_out(data, "") + "\n"
    names = dict.fromkeys([*study.alternative_names, *study.attribute_names, *study.groups])
    keys = {name: f"#{number}" for number, name in enumerate(names)}
    data = {_SHORT_KEYS: {short: name for name, short in keys.items()}} | _with_keys(data, keys)
    yield json.dumps(data, ensure_ascii=False, separators=(",", ":"))


def write(study: Study) -> bytes:
    """Return the study file. Raises `StudyError` rather than write one that could not be read back."""
    for text in _texts(study):
        if len(data := text.encode()) <= limits.FILE_BYTES and not _has_too_many_values(text):
            return data
    raise StudyError("This study has too many answers for a study file, whose limit is 50 MB. Nothing was written.")
