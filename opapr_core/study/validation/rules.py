"""The rules that tie a study's parts together: names, limits, and levels that exist.

They read plain data and pass over whatever has the wrong shape, which `schema` reports. That way one error
lists the problems of both kinds.
"""

import unicodedata
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from opapr_core.study import limits
from opapr_core.study.validation.fact_rules import attribute_problems, is_measured, judgement_problems
from opapr_core.study.validation.group_rules import group_names_in, group_problems, group_rank_problems
from opapr_core.study.validation.plain_data import (
    as_list,
    as_mapping,
    is_number,
    text_problems,
    texts_in,
    unknown_name_problems,
)
from opapr_core.study.validation.response_rules import count_problems, response_problems
from opapr_core.study.validation.schema import label, quoted
from opapr_core.words.language import languages
from opapr_core.words.phrases import listed

_SIZES = {
    "attributes": (1, limits.ATTRIBUTES),
    "alternatives": (2, limits.ALTERNATIVES),
    "experts": (0, limits.EXPERTS),  # a room has none until someone joins
}


def size_problems(data: Mapping[str, Any]) -> Iterator[str]:
    """Yield breaches of the upper limits. They are cheap to find, and are refused before anything else is read."""
    for key, (_, most) in _SIZES.items():
        if (count := len(as_list(data.get(key)))) > most:
            yield f"The study has {count:,} {key}; the limit is {most:,}."
    if (count := len(as_list(data.get("doubts")))) > limits.DOUBTS:
        yield f"The study has {count:,} doubts; the limit is {limits.DOUBTS}."
    experts = [as_mapping(expert) for expert in as_list(data.get("experts"))]
    ranks = sum(len(as_mapping(r)) for expert in experts for r in as_mapping(expert.get("alternative_ranks")).values())
    if ranks > limits.RANKS:
        yield f"The study has {ranks:,} ranks; the limit is {limits.RANKS:,}."
    for n, expert in enumerate(experts):
        yield from count_problems(label("Expert", expert, n), expert)


def _name_problems(key: str, entries: list[Any]) -> Iterator[str]:
    kind, least = key[:-1].capitalize(), _SIZES[key][0]
    if len(entries) < least:
        yield f"The study needs at least {least} {key if least > 1 else key[:-1]}."
    seen = set()
    for n, entry in enumerate(map(as_mapping, entries)):
        name, who = entry.get("name"), label(kind, entry, n)
        yield from text_problems(f"{who}: the name", name, limits.NAME)
        yield from text_problems(f"{who}: the description", entry.get("description"), limits.DESCRIPTION, False)
        yield from text_problems(f"{who}: the reason for ruling it out", entry.get("ruled_out"), limits.NOTE)
        if not isinstance(name, str):
            continue
        looks_like = unicodedata.normalize("NFC", name.strip())
        if not looks_like:
            yield f"{who} has a blank name."
        elif looks_like in seen:
            yield f"{who} is listed more than once."
        seen.add(looks_like)


def _per_attribute_problems(where: str, value: Any, attributes: Collection[str]) -> Iterator[str]:
    if isinstance(value, Mapping):
        yield from unknown_name_problems(where, value, attributes, "attributes")
        if missing := [quoted(name) for name in attributes if name not in value]:
            yield f"{where} has no value for {', '.join(missing)}. Give one number, or one for every attribute."


def lipschitz_problems(where: str, value: Any, size: int) -> Iterator[str]:
    if size and is_number(value) and value < 1 / size - 1e-9:
        yield (
            f"{where}: G (lipschitz) is {value:g}, but with {size} alternatives it must be at least "
            f"1/{size} = {1 / size:.4g}, or no curve can climb from 0 to 1."
        )


def model_problems(model: Any, attributes: Collection[str]) -> Iterator[str]:
    model = as_mapping(model)
    yield from _per_attribute_problems("Model: γ (gamma)", model.get("gamma"), attributes)
    yield from _per_attribute_problems("Model: θ (theta)", model.get("theta"), attributes)
    stress = [
        key
        for key in ("disparity", "theta")
        if any(is_number(v) and v > 0 for v in (model.get(key), *as_mapping(model.get(key)).values()))
    ]
    if len(stress) == 2:
        yield "Model: disparity and θ (theta) are two separate stress tests. Set one of them to 0."
    if stress and (model.get("method") == "classic" or model.get("form") == "published"):
        yield f"Model: the stress test {stress[0]} needs the robust method in its exact form."


def _revision_problems(
    who: str, expert: Mapping[str, Any], attributes: Collection[str], alternatives: Collection[str]
) -> Iterator[str]:
    """Yield the problems in what an edit of the lists leaves behind."""
    lists = [*texts_in(expert.get("reopened")), *as_mapping(expert.get("unseen"))]
    yield from unknown_name_problems(f"{who}, reopened", filter(None, lists), attributes, "attributes")
    for name, entries in as_mapping(expert.get("unseen")).items():
        known, kind = (alternatives, "alternatives") if name else (attributes, "attributes")
        yield from unknown_name_problems(f"{who}, unseen", texts_in(entries), known, kind)
    for name, kept in as_mapping(expert.get("kept_rankings")).items():
        names = [*as_mapping(as_mapping(kept).get("ranks")), *texts_in(as_mapping(kept).get("unknown"))]
        yield from unknown_name_problems(f"{who}, kept ranking on {quoted(name)}", names, alternatives, "alternatives")


def expert_problems(
    who: str,
    expert: Any,
    attributes: Collection[str],
    measured: Collection[str],
    alternatives: Collection[str],
    groups: Collection[str] | None = None,
) -> Iterator[str]:
    """Yield the problems of one expert. Without `groups`, their ranks of groups are not checked."""
    expert, size = as_mapping(expert), len(alternatives)
    for key in (
        "attribute_ranks",
        "alternative_ranks",
        "answers",
        "statements",
        "set_aside",
        "unknown",
        "kept_rankings",
    ):
        yield from unknown_name_problems(
            f"{who}, {key.replace('_', ' ')}", as_mapping(expert.get(key)), attributes, "attributes"
        )
    yield from _revision_problems(who, expert, attributes, alternatives)
    rankings = as_mapping(expert.get("alternative_ranks"))
    for attribute, ranking in rankings.items():
        yield from unknown_name_problems(
            f"{who}, ranking on {quoted(attribute)}", as_mapping(ranking), alternatives, "alternatives"
        )
    yield from judgement_problems(who, expert, measured, alternatives)
    if groups is not None:
        yield from group_rank_problems(who, expert, groups)
    usable = any(rankings.get(name) or name in measured for name in as_mapping(expert.get("attribute_ranks")))
    is_checked_later = bool(expert.get("group_ranks"))  # by the study, which knows each group's members
    if expert and not is_checked_later and expert.get("submitted", True) is True and not usable:
        yield (
            f"{who} has no attribute that is ranked and has ranked alternatives. "
            'Add their ranks, or mark them as still ranking ("submitted": false).'
        )
    yield from response_problems(who, expert, attributes, size)
    yield from lipschitz_problems(who, expert.get("lipschitz"), size)
    yield from _per_attribute_problems(f"{who}: γ (gamma)", expert.get("gamma"), attributes)


def names_in(data: Mapping[str, Any], key: str) -> dict[str, None]:
    """Return the names in one of the study's lists, as an ordered set."""
    names = (as_mapping(entry).get("name") for entry in as_list(data.get(key)))
    return dict.fromkeys(name for name in names if isinstance(name, str))


def study_problems(data: Mapping[str, Any]) -> Iterator[str]:
    title = data.get("title")
    yield from text_problems("The title", title, limits.NAME)
    if isinstance(title, str) and not title.strip():
        yield "The title is blank."
    yield from text_problems("The brief", data.get("brief"), limits.DESCRIPTION, one_line=False)
    for doubt in as_list(data.get("doubts")):
        yield from text_problems("A doubt", doubt, limits.DESCRIPTION)
    language, known = data.get("language"), ["auto", *languages()]
    if isinstance(language, str) and language not in known:
        codes = listed([quoted(code) for code in known], "or", most=len(known))
        yield f"The language must be {codes}, not {quoted(language)}."
    yield from group_problems(data)
    for key in _SIZES:
        if isinstance(data.get(key), list | tuple):
            yield from _name_problems(key, as_list(data[key]))
    attributes, alternatives = names_in(data, "attributes"), names_in(data, "alternatives")
    if attributes and alternatives:
        entries = [as_mapping(entry) for entry in as_list(data["attributes"])]
        measured = texts_in([entry.get("name") for entry in entries if is_measured(entry)])
        groups = dict.fromkeys(group_names_in(data))
        for n, entry in enumerate(entries):
            yield from attribute_problems(label("Attribute", entry, n), entry, alternatives)
        for n, expert in enumerate(as_list(data.get("experts"))):
            yield from expert_problems(label("Expert", expert, n), expert, attributes, measured, alternatives, groups)
    size = len(as_list(data.get("alternatives")))
    yield from lipschitz_problems("Elicitation", as_mapping(data.get("elicitation")).get("lipschitz"), size)
    yield from model_problems(data.get("model"), attributes)
