"""The rules for an expert's trade-offs. Like `rules`, they read plain data."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from opapr_core.study import limits
from opapr_core.study.validation.plain_data import as_list, as_mapping, is_number, text_problems, unknown_name_problems
from opapr_core.study.validation.schema import quoted


def tradeoff_problems(where: str, answer: Any, attributes: Collection[str]) -> Iterator[str]:
    """Problems of one trade-off, apart from whether its levels hold an alternative."""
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


def expert_tradeoff_problems(who: str, expert: Mapping[str, Any], attributes: Collection[str]) -> Iterator[str]:
    for n, answer in enumerate(as_list(expert.get("tradeoffs")), 1):
        yield from tradeoff_problems(f"{who}, trade-off {n}", answer, attributes)
    for n, entry in enumerate(map(as_mapping, as_list(expert.get("set_aside_tradeoffs"))), 1):
        where = f"{who}, trade-off set aside {n}"
        yield from tradeoff_problems(where, entry.get("answer"), attributes)
        yield from text_problems(f"{where}: the reason", entry.get("reason"), limits.DESCRIPTION)
        holders = [names for key in ("first", "second") for names in as_list(as_mapping(entry.get(key)).get("holders"))]
        for name in (name for names in holders for name in as_list(names)):
            yield from text_problems(f"{where}: a name", name, limits.NAME)
