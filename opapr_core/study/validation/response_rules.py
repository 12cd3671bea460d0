"""The rules for an expert's answers, statements and trade-offs. Like `rules`, they read plain data."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from opapr_core.study import limits
from opapr_core.study.validation.plain_data import as_list, as_mapping, is_number, text_problems, unknown_name_problems
from opapr_core.study.validation.schema import quoted


def _levels(part: Mapping[str, Any]) -> list[Any]:
    pairs = [as_list(pair) for key in ("lottery", "better", "worse") for pair in as_list(part.get(key))]
    return [*(part[key] for key in ("low", "sure", "high", "x", "y") if key in part), *(p[0] for p in pairs if p)]


def _meaning_problems(where: str, meaning: Any, part: Mapping[str, Any]) -> Iterator[str]:
    """Yield the problems in a note of what a part's levels stood for."""
    meaning, count = as_mapping(meaning), len(_levels(part))
    for name in (name for names in as_list(meaning.get("holders")) for name in as_list(names)):
        yield from text_problems(f"{where}: a name", name, limits.NAME)
    yield from text_problems(f"{where}: the unit", meaning.get("unit"), limits.UNIT)
    yield from text_problems(f"{where}: the reason", meaning.get("reason"), limits.DESCRIPTION)
    if len(as_list(meaning.get("holders"))) != count:
        yield f'{where} needs {count} lists of "holders", one for each level that it mentions.'
    if meaning.get("values") is not None and len(as_list(meaning["values"])) != count:
        yield f'{where} needs {count} "values", one for each level that it mentions.'


def _part_problems(where: str, part: Mapping[str, Any], size: int | None) -> Iterator[str]:
    """Yield the problems in a part's levels. `size` is R, or None if the part was given on an unknown scale."""
    if part.get("about") is not None:
        yield from _meaning_problems(f'{where}, "about"', part["about"], part)
        size = as_mapping(part["about"]).get("size")
        if not is_number(size):
            yield f'{where}, "about" needs a "size": the number of alternatives that there were.'
    if size is None or not is_number(size):
        return
    for level in (level for level in _levels(part) if is_number(level) and level > size):
        yield f"{where}: level {level} does not exist; with {size} alternatives the top level is {size}."
    if "psi" in part and len(as_list(part["psi"])) != size:
        yield f"{where}: psi needs {size} values, one for each step between levels."


def item_problems(where: str, item: Any, size: int | None) -> Iterator[str]:
    """Yield the problems of an answer to a lottery, or of a statement."""
    item = as_mapping(item)
    levels = [item.get(key) for key in ("low", "sure", "high")]
    if "choice" in item and all(map(is_number, levels)) and not item["low"] < item["sure"] < item["high"]:
        yield f"{where}: low, sure and high must rise, but are {levels[0]}, {levels[1]} and {levels[2]}."
    if item.get("check") is True and item.get("soft") is True:
        yield f"{where}: an answer is to a check question or to an adaptive one, not to both."
    for key in (key for key in ("lottery", "better", "worse") if key in item):
        pairs = [pair for pair in map(as_list, as_list(item[key])) if len(pair) == 2]
        if abs((total := sum(p for _, p in pairs if is_number(p))) - 1) > 1e-9:
            yield f"{where}: the chances in a lottery must add up to 100%, not {total * 100:g}%."
    yield from _part_problems(where, item, size)


def tradeoff_problems(where: str, answer: Any, attributes: Collection[str]) -> Iterator[str]:
    """Yield the problems of a trade-off, apart from whether its levels hold an alternative."""
    swings = [as_mapping(as_mapping(answer).get(key)) for key in ("first", "second")]
    names = [swing["attribute"] for swing in swings if isinstance(swing.get("attribute"), str)]
    yield from unknown_name_problems(where, names, attributes, "attributes")
    if len(names) == 2 and names[0] == names[1]:
        yield f"{where} names {quoted(names[0])} twice. A trade-off is between two attributes."
    for swing in swings:
        low, high = swing.get("low"), swing.get("high")
        if is_number(low) and is_number(high) and not 0 < swing["low"] < swing["high"]:
            on = quoted(swing.get("attribute"))
            yield f"{where}: on {on}, low must be above 0 and below high, but they are {low} and {high}."
        yield from _part_problems(where, swing, None)


def _set_aside_problems(where: str, entry: Mapping[str, Any]) -> Iterator[str]:
    items = [as_mapping(entry[key]) for key in ("answer", "statement") if entry.get(key) is not None]
    if len(items) != 1:
        yield f'{where} needs either an "answer" or a "statement".'
        return
    yield from item_problems(where, items[0], entry.get("size"))
    yield from _meaning_problems(where, entry, items[0])


def response_problems(who: str, expert: Mapping[str, Any], attributes: Collection[str], size: int) -> Iterator[str]:
    """Yield the problems of all that an expert has said, in a study with `size` alternatives."""
    for key in ("answers", "statements"):
        for attribute, items in as_mapping(expert.get(key)).items():
            for n, item in enumerate(as_list(items), 1):
                yield from item_problems(f"{who}, {key[:-1]} {n} on {quoted(attribute)}", item, size)
    for attribute, entries in as_mapping(expert.get("set_aside")).items():
        for n, entry in enumerate(as_list(entries), 1):
            yield from _set_aside_problems(f"{who}, item set aside {n} on {quoted(attribute)}", as_mapping(entry))
    for n, answer in enumerate(as_list(expert.get("tradeoffs")), 1):
        yield from tradeoff_problems(f"{who}, trade-off {n}", answer, attributes)
    for n, entry in enumerate(map(as_mapping, as_list(expert.get("set_aside_tradeoffs"))), 1):
        where, answer = f"{who}, trade-off set aside {n}", as_mapping(entry.get("answer"))
        yield from tradeoff_problems(where, answer, attributes)
        yield from text_problems(f"{where}: the reason", entry.get("reason"), limits.DESCRIPTION)
        for key in ("first", "second"):
            yield from _meaning_problems(where, entry.get(key), as_mapping(answer.get(key)))


def count_problems(who: str, expert: Mapping[str, Any]) -> Iterator[str]:
    """Yield a problem for each kind of response that an expert has too many of."""
    if (count := len(as_list(expert.get("tradeoffs")))) > limits.TRADEOFFS:
        yield f"{who} has {count:,} trade-offs; the limit is {limits.TRADEOFFS}."
    for key, most in (("answers", limits.ANSWERS), ("statements", limits.STATEMENTS)):
        for attribute, items in as_mapping(expert.get(key)).items():
            if (count := len(as_list(items))) > most:
                yield f"{who} has {count:,} {key} on {quoted(attribute)}; the limit is {most} per curve."
