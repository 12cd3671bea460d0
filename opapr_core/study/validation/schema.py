"""Checks the shape of plain data with pydantic, and rewrites its complaints in the user's own names."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields
from functools import cache
from typing import Any

from pydantic import TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from opapr_core.study.attribute import Attribute
from opapr_core.study.errors import StudyError
from opapr_core.study.expert import Alternative, Expert
from opapr_core.study.names import normalised
from opapr_core.study.responses import Answer
from opapr_core.study.settings import EACH, ONE, Elicitation, Model
from opapr_core.words.language import isolated

_LISTS = {"experts": "Expert", "attributes": "Attribute", "alternatives": "Alternative"}
_NUMBERED = {"answers": "answer", "statements": "statement", "set_aside": "item set aside"}
LABELS = {
    "alpha": "α (alpha)",
    "delta": "δ (delta)",
    "gamma": "γ (gamma)",
    "budget": "Γ (budget)",
    "theta": "θ (theta)",
    "lipschitz": "G (lipschitz)",
    "useless": "the useless value",
}
_MUST = {
    "float_type": "a number",
    "finite_number": "a finite number",
    "int_type": "a whole number",
    "string_type": "text",
    "string_unicode": "valid text",
    "bool_type": "true or false",
    "tuple_type": "a list",
    "dict_type": "a set of names with values, in {{ }}",
    "mapping_type": "a set of names with values, in {{ }}",
    "dataclass_type": "a set of keys with values, in {{ }}",
    "model_attributes_type": "a set of keys with values, in {{ }}",
    "greater_than": "above {gt:g}",
    "greater_than_equal": "at least {ge:g}",
    "less_than": "below {lt:g}",
    "less_than_equal": "at most {le:g}",
    "literal_error": "{expected}",
    "union_tag_invalid": "of kind {expected_tags}",
}
_KEYS = {"title", "brief", "doubts", "language", "closed", "model", "elicitation", *_LISTS} | {
    field.name for kind in (Expert, Alternative, Attribute, Answer, Model, Elicitation) for field in fields(kind)
}


def quoted(value: Any) -> str:
    """Return a user's value, short and printable, for a message."""
    text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(value)[:61])
    text = text if len(text) <= 60 else text[:57] + "..."
    return f'"{isolated(text)}"' if isinstance(value, str) else "empty" if value is None else text


def suggestion(name: Any, known: Iterable[str]) -> str:
    by_folded = {normalised(option): option for option in known}
    close = difflib.get_close_matches(normalised(str(name)[:200]), by_folded, n=1, cutoff=0.75)
    return f" Did you mean {quoted(by_folded[close[0]])}?" if close else ""


def label(kind: str, entry: Any, position: int) -> str:
    """Return how a message refers to an entry of a list: by its name if it has one."""
    name = entry.get("name") if isinstance(entry, Mapping) else None
    return f"{kind} {quoted(name)}" if isinstance(name, str) and name.strip() else f"{kind} {position + 1}"


def _place(path: Sequence[str | int], data: Any) -> list[str]:
    match path:
        case [str(key), int(n), *rest] if key in _LISTS:
            return [label(_LISTS[key], data[key][n], n), *_place(rest, None)]
        case ["attribute_ranks", name, *_]:
            return [f"the rank of {quoted(name)}"]
        case ["group_ranks", name, *_]:
            return [f"the rank of the group {quoted(name)}"]
        case ["tradeoffs", int(n), *rest]:
            return [f"trade-off {n + 1}", *_place(rest, None)]
        case ["values", str(name), *_]:
            return [f"the value of {quoted(name)}"]
        case ["notes", name, *_]:
            return [f"the note on {quoted(name)}"]
        case ["alternative_ranks", attribute, name, *_]:
            return [f"the rank of {quoted(name)} on {quoted(attribute)}"]
        case [str(key), attribute, int(n), *rest] if key in _NUMBERED:
            return [f"{_NUMBERED[key]} {n + 1} on {quoted(attribute)}", *_place(rest, None)]
        case [first, *rest] if first in (ONE, EACH):
            return _place(rest, None)
        case [first, *rest]:
            return [f"entry {first + 1}" if isinstance(first, int) else LABELS.get(first, first), *_place(rest, None)]
    return []


def _problem(error: ErrorDetails, data: Any, where: str) -> str:
    path, kind = error["loc"], error["type"]
    if kind in ("unexpected_keyword_argument", "extra_forbidden"):
        path, complaint = (
            path[:-1],
            f"has the unknown key {quoted(path[-1])}.{suggestion(path[-1], _KEYS - {path[-1]})}",
        )
    elif kind == "missing":
        complaint = "is missing."
    elif kind == "union_tag_not_found":
        complaint = 'needs a "kind".'
    elif ONE in path and isinstance(error["input"], list):
        complaint = f"must be one number, or one for every attribute, not a list of {len(error['input'])}."
    elif kind in _MUST:
        complaint = f"must be {_MUST[kind].format(**error.get('ctx', {}))}, not {quoted(error['input'])}."
    else:
        complaint = f"is not valid ({error['msg']})."
    *context, subject = [*filter(None, [where]), *_place(path, data)] or ["The study"]
    text = f"{', '.join(context)}: {subject} {complaint}" if context else f"{subject} {complaint}"
    return text[0].upper() + text[1:] if text[0].isascii() else text


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def parse(kind: Any, data: Any, problems: Iterable[str] = (), where: str = "") -> Any:
    """Read plain data as a value of `kind`. Faults of shape are raised together with the other `problems`."""
    try:
        value, found = _adapter(kind).validate_python(data), []
    except ValidationError as error:
        value, found = None, [_problem(detail, data, where) for detail in error.errors(include_url=False)]
    if found := [*problems, *found]:
        raise StudyError(found)
    return value
