"""The rules for measured values, notes, and what an expert cannot judge. Like `rules`, they read plain data."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from opapr_core.study import limits
from opapr_core.study.attribute import FACTS
from opapr_core.study.validation.plain_data import as_mapping, is_number, text_problems, texts_in, unknown_name_problems
from opapr_core.study.validation.schema import quoted


def is_measured(attribute: Any) -> bool:
    attribute = as_mapping(attribute)
    return attribute.get("better") is not None and attribute.get("judged") is not True


def _useless_problems(who: str, attribute: Mapping[str, Any], values: Mapping[str, float]) -> Iterator[str]:
    useless, better = attribute.get("useless"), attribute["better"]
    if useless is None or not is_number(useless) or not values or better not in ("higher", "lower"):
        return
    sign = 1 if better == "higher" else -1
    name, best = max(values.items(), key=lambda entry: sign * entry[1])
    all_equal = len(set(values.values())) == 1
    if sign * useless > sign * best or (useless == best and not all_equal):
        yield (
            f"{who}: the useless value, {useless:.15g}, is {'as good as' if useless == best else 'better than'} the "
            f"best, which is {best:.15g} for {quoted(name)}. {better.capitalize()} is better, so it must be "
            f"{'below' if sign > 0 else 'above'} that."
        )


def attribute_problems(who: str, attribute: Any, alternatives: Collection[str]) -> Iterator[str]:
    attribute = as_mapping(attribute)
    values = {name: value for name, value in as_mapping(attribute.get("values")).items() if value is not None}
    notes = as_mapping(attribute.get("notes"))
    yield from unknown_name_problems(f"{who}, values", values, alternatives, "alternatives")
    yield from unknown_name_problems(f"{who}, notes", notes, alternatives, "alternatives")
    for key, fact in FACTS.items():
        what, longest = fact.metadata.get("label", key), fact.metadata.get("longest", limits.NAME)
        yield from text_problems(f"{who}: {what}", attribute.get(key), longest)
    for name, note in notes.items():
        yield from text_problems(f"{who}: the note on {quoted(name)}", note, limits.NOTE)
    if is_measured(attribute):
        if not values:
            yield f"{who} is measured, but no alternative has a value. Give values, or let the experts rank it."
        yield from _useless_problems(who, attribute, {name: v for name, v in values.items() if is_number(v)})
    elif attribute.get("judged") is not True and (values or attribute.get("useless") is not None):
        what = "values" if values else "a useless value"
        yield f'{who} has {what} but no direction. Say which is better, "higher" or "lower".'
    if attribute.get("limit") is not None and attribute.get("better") is None:
        yield f"{who} has a limit, which needs values and a direction. Make it measured, or remove the limit."


def judgement_problems(
    who: str, expert: Mapping[str, Any], measured: Collection[str], alternatives: Collection[str]
) -> Iterator[str]:
    rankings, unknown = as_mapping(expert.get("alternative_ranks")), as_mapping(expert.get("unknown"))
    for name in measured:
        if rankings.get(name) or unknown.get(name):
            yield f"{who} judges the alternatives on {quoted(name)}, but that is measured: its values give the order."
    for attribute, entries in unknown.items():
        where, names = f"{who}, cannot judge on {quoted(attribute)}", texts_in(entries)
        yield from unknown_name_problems(where, names, alternatives, "alternatives")
        for name in (name for name in names if name in as_mapping(rankings.get(attribute))):
            yield f"{where}: {quoted(name)} also has a rank. Keep one of the two."
        if set(alternatives) <= set(names):
            yield f"{who} can judge no alternative on {quoted(attribute)}. Rank at least one, or skip that attribute."
