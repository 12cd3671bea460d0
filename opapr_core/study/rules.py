"""The rules that tie a study's parts together: names, limits, and levels that exist.

They read plain data and pass over whatever has the wrong shape, which `shape` reports. That way one error
lists the problems of both kinds.
"""

import re
import sys
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from itertools import islice
from typing import Any

from opapr_core.study import limits
from opapr_core.study.shape import label, quoted, suggestion

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LINE_BREAK = re.compile("[\t\n\r\u2028\u2029]")
_SIZES = {
    "attributes": (1, limits.ATTRIBUTES),
    "alternatives": (2, limits.ALTERNATIVES),
    "experts": (1, limits.EXPERTS),
}


def _mapping(value: Any) -> Mapping[Any, Any]:
    return value if isinstance(value, Mapping) else {}


def _list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else []


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= sys.float_info.max


def size_problems(data: Mapping[str, Any]) -> Iterator[str]:
    """Breaches of the upper limits. They are cheap to find, so they are refused before anything else is read."""
    for key, (_, most) in _SIZES.items():
        if (count := len(_list(data.get(key)))) > most:
            yield f"The study has {count:,} {key}; the limit is {most}."
    experts = [_mapping(expert) for expert in _list(data.get("experts"))]
    ranks = sum(len(_mapping(r)) for expert in experts for r in _mapping(expert.get("alternative_ranks")).values())
    if ranks > limits.RANKS:
        yield f"The study has {ranks:,} ranks; the limit is {limits.RANKS:,}."
    for n, expert in enumerate(experts):
        for key, most in (("answers", limits.ANSWERS), ("statements", limits.STATEMENTS)):
            for attribute, items in _mapping(expert.get(key)).items():
                if (count := len(_list(items))) > most:
                    who = label("Expert", expert, n)
                    yield f"{who} has {count:,} {key} on {quoted(attribute)}; the limit is {most} per curve."


def _text_problems(what: str, text: Any, most: int, one_line: bool = True) -> Iterator[str]:
    if not isinstance(text, str):
        return
    if len(text) > most:
        yield f"{what} has {len(text):,} characters; the limit is {most:,}."
    if _UNPRINTABLE.search(text) or (one_line and _LINE_BREAK.search(text)):
        yield f"{what} holds a line break, tab or control character. Remove it."


def _name_problems(key: str, entries: list[Any]) -> Iterator[str]:
    kind, least = key[:-1].capitalize(), _SIZES[key][0]
    if len(entries) < least:
        yield f"The study needs at least {least} {key if least > 1 else key[:-1]}."
    seen = set()
    for n, entry in enumerate(map(_mapping, entries)):
        name, who = entry.get("name"), label(kind, entry, n)
        yield from _text_problems(f"{who}: the name", name, limits.NAME)
        yield from _text_problems(f"{who}: the description", entry.get("description"), limits.DESCRIPTION, False)
        if not isinstance(name, str):
            continue
        looks_like = unicodedata.normalize("NFC", name.strip())
        if not looks_like:
            yield f"{who} has a blank name."
        elif looks_like in seen:
            yield f"{who} is listed more than once."
        seen.add(looks_like)


def _unknown(where: str, names: Any, known: Collection[str], kind: str) -> Iterator[str]:
    unknown = (name for name in _mapping(names) if name not in known)
    for n, name in enumerate(islice(unknown, limits.ALTERNATIVES)):
        yield f"{where}: {quoted(name)} is not one of the study's {kind}.{suggestion(name, known) if n < 3 else ''}"


def _per_attribute_problems(where: str, value: Any, attributes: Collection[str]) -> Iterator[str]:
    if isinstance(value, Mapping):
        yield from _unknown(where, value, attributes, "attributes")
        if missing := [quoted(name) for name in attributes if name not in value]:
            yield f"{where} has no value for {', '.join(missing)}. Give one number, or one for every attribute."


def lipschitz_problems(where: str, value: Any, size: int) -> Iterator[str]:
    if size and _is_number(value) and value < 1 / size - 1e-9:
        yield (
            f"{where}: G (lipschitz) is {value:g}, but with {size} alternatives it must be at least "
            f"1/{size} = {1 / size:.4g}, or no curve can climb from 0 to 1."
        )


def model_problems(model: Any, attributes: Collection[str]) -> Iterator[str]:
    model = _mapping(model)
    yield from _per_attribute_problems("Model: γ (gamma)", model.get("gamma"), attributes)
    yield from _per_attribute_problems("Model: θ (theta)", model.get("theta"), attributes)
    stress = [
        key
        for key in ("disparity", "theta")
        if any(_is_number(v) and v > 0 for v in (model.get(key), *_mapping(model.get(key)).values()))
    ]
    if len(stress) == 2:
        yield "Model: disparity and θ (theta) are two separate stress tests. Set one of them to 0."
    if stress and (model.get("method") == "classic" or model.get("form") == "published"):
        yield f"Model: the stress test {stress[0]} needs the robust method in its exact form."


def item_problems(where: str, item: Any, size: int | None) -> Iterator[str]:
    """Problems of an answer or a statement. `size` is R, or None if it was given on another scale."""
    item = _mapping(item)
    levels = [item.get(key) for key in ("low", "sure", "high", "x", "y")]
    if "choice" in item and all(map(_is_number, levels[:3])) and not item["low"] < item["sure"] < item["high"]:
        yield f"{where}: low, sure and high must rise, but are {levels[0]}, {levels[1]} and {levels[2]}."
    for key in ("lottery", "better", "worse"):
        if key in item:
            pairs = [pair for pair in map(_list, _list(item[key])) if len(pair) == 2]
            levels += [level for level, _ in pairs]
            if abs((total := sum(p for _, p in pairs if _is_number(p))) - 1) > 1e-9:
                yield f"{where}: the chances in a lottery must add up to 100%, not {total * 100:g}%."
    if size is None:
        return
    for level in levels:
        if _is_number(level) and (level or 0) > size:
            yield f"{where}: level {level} does not exist; with {size} alternatives the top level is {size}."
    if "psi" in item and len(_list(item["psi"])) != size:
        yield f"{where}: psi needs {size} values, one for each step between levels."


def _set_aside_problems(where: str, entry: Mapping[str, Any]) -> Iterator[str]:
    items = [_mapping(entry[key]) for key in ("answer", "statement") if entry.get(key) is not None]
    if len(items) != 1:
        yield f'{where} needs either an "answer" or a "statement".'
        return
    yield from item_problems(where, items[0], None)
    yield from _text_problems(f"{where}: the reason", entry.get("reason"), limits.DESCRIPTION)
    for name in (name for names in _list(entry.get("holders")) for name in _list(names)):
        yield from _text_problems(f"{where}: a name", name, limits.NAME)
    count = sum(key in items[0] for key in ("low", "sure", "high", "x", "y"))
    count += sum(len(_list(items[0].get(key))) for key in ("lottery", "better", "worse"))
    if len(_list(entry.get("holders"))) != count:
        yield f'{where} needs {count} lists of "holders", one for each level that it mentions.'


def expert_problems(who: str, expert: Any, attributes: Collection[str], alternatives: Collection[str]) -> Iterator[str]:
    expert, size = _mapping(expert), len(alternatives)
    for key in ("attribute_ranks", "alternative_ranks", "answers", "statements", "set_aside"):
        yield from _unknown(f"{who}, {key.replace('_', ' ')}", expert.get(key), attributes, "attributes")
    reopened = [name for name in _list(expert.get("reopened")) if isinstance(name, str) and name]
    yield from _unknown(f"{who}, reopened", dict.fromkeys(reopened), attributes, "attributes")
    rankings = _mapping(expert.get("alternative_ranks"))
    for attribute, ranking in rankings.items():
        yield from _unknown(f"{who}, ranking on {quoted(attribute)}", ranking, alternatives, "alternatives")
    usable = any(rankings.get(name) for name in _mapping(expert.get("attribute_ranks")))
    if expert and expert.get("submitted", True) is True and not usable:
        yield (
            f"{who} has no attribute that is ranked and has ranked alternatives. "
            'Add their ranks, or mark them as still ranking ("submitted": false).'
        )
    for key in ("answers", "statements"):
        for attribute, items in _mapping(expert.get(key)).items():
            for n, item in enumerate(_list(items)):
                yield from item_problems(f"{who}, {key[:-1]} {n + 1} on {quoted(attribute)}", item, size)
    for attribute, entries in _mapping(expert.get("set_aside")).items():
        for n, entry in enumerate(_list(entries)):
            yield from _set_aside_problems(f"{who}, item set aside {n + 1} on {quoted(attribute)}", _mapping(entry))
    yield from lipschitz_problems(who, expert.get("lipschitz"), size)
    yield from _per_attribute_problems(f"{who}: γ (gamma)", expert.get("gamma"), attributes)


def names_in(data: Mapping[str, Any], key: str) -> dict[str, None]:
    """The names in one of the study's lists, as an ordered set."""
    names = (_mapping(entry).get("name") for entry in _list(data.get(key)))
    return dict.fromkeys(name for name in names if isinstance(name, str))


def study_problems(data: Mapping[str, Any]) -> Iterator[str]:
    title = data.get("title")
    yield from _text_problems("The title", title, limits.NAME)
    if isinstance(title, str) and not title.strip():
        yield "The title is blank."
    for key in _SIZES:
        if isinstance(data.get(key), list | tuple):
            yield from _name_problems(key, _list(data[key]))
    attributes, alternatives = names_in(data, "attributes"), names_in(data, "alternatives")
    if attributes and alternatives:
        for n, expert in enumerate(_list(data.get("experts"))):
            yield from expert_problems(label("Expert", expert, n), expert, attributes, alternatives)
    size = len(_list(data.get("alternatives")))
    yield from lipschitz_problems("Elicitation", _mapping(data.get("elicitation")).get("lipschitz"), size)
    yield from model_problems(data.get("model"), attributes)
