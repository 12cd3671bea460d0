"""The rank table as it is written: one row per expert and attribute, then one column per alternative."""

import re
from collections.abc import Iterator

from opapr_core.formats.layouts.reading import ATTRIBUTE_RANK, EXPERT_RANK
from opapr_core.study import Attribute, Expert, Item, Study, StudyError
from opapr_core.study.fields import to_plain

COLUMNS = "Expert", EXPERT_RANK, "Attribute", ATTRIBUTE_RANK
FACT_COLUMNS = "Better", "Unit", "Useless value"
"""Only in a study with measured attributes, whose rows then hold values in place of ranks."""
GROUP_COLUMNS = "Group", "Group rank"
CANNOT_JUDGE = "N/A"


def has_its_headings(text: str) -> bool:
    """Return True if the text has the rank table's heading "Expert rank"."""
    return bool(re.search(r'(?im)(^|[,;\t|])[ "]*experts?[ _]?rank(ing)?[ "]*([,;\t|]|\r?$)', text[:200_000]))


def _value(value: float | None) -> object:
    """Return a value as a number, unless that could be read two ways in a text file: 1.234 is written 1.2340."""
    return f"{value}0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", str(value)) else to_plain(value)


def _entries(study: Study, expert: Expert, attribute: Attribute, is_shown: bool) -> list[object]:
    if attribute.measured:
        return [_value(attribute.values.get(name)) for name in study.alternative_names]
    if not is_shown:
        return [None] * study.size
    ranking, unknown = expert.alternative_ranks.get(attribute.name, {}), study.unknown(expert.name, attribute.name)
    return [CANNOT_JUDGE if name in unknown else to_plain(ranking.get(name)) for name in study.alternative_names]


def _facts(study: Study, attribute: Attribute) -> list[object]:
    if attribute.measured:
        return [attribute.better, attribute.unit, _value(attribute.useless)]
    return [None] * len(FACT_COLUMNS) if study.measured_names else []


def _group_cells(study: Study, expert: Expert, member: Item, is_shown: bool) -> list[object]:
    """Return a member's group and its rank. One without a group is a group of its own, and reads back as it was."""
    group = member.group or member.name
    return [group, to_plain(expert.group_ranks.get(group)) if is_shown else None] if study.groups else []


def _grouped_item_rows(study: Study, blank: bool) -> Iterator[list[object]]:
    """Yield the table for one list in groups, which has a row for each expert and item."""
    yield [*COLUMNS[:2], *GROUP_COLUMNS, "Item", "Rank"]
    for expert in study.experts:
        is_shown = expert.submitted and not blank
        for item, rank in zip(study.alternatives, _entries(study, expert, study.attributes[0], is_shown), strict=True):
            yield [expert.name, to_plain(expert.rank), *_group_cells(study, expert, item, is_shown), item.name, rank]


def rows_of(study: Study, *, blank: bool = False) -> Iterator[list[object]]:
    """Yield the table, or a `blank` template. Ranks not yet submitted stay out, or they would count when read."""
    if not study.experts:
        raise StudyError("A rank table has rows for each expert, and this study has none yet. Save it as .json.")
    if study.has_grouped_items:
        yield from _grouped_item_rows(study, blank)
        return
    groups, facts = GROUP_COLUMNS if study.groups else (), FACT_COLUMNS if study.measured_names else ()
    yield [*COLUMNS[:2], *groups, *COLUMNS[2:], *facts, *study.alternative_names]
    for expert in study.experts:
        is_shown = expert.submitted and not blank
        for attribute in study.attributes:
            rank = expert.attribute_ranks.get(attribute.name) if is_shown else None
            whose = [expert.name, to_plain(expert.rank), *_group_cells(study, expert, attribute, is_shown)]
            entries = _entries(study, expert, attribute, is_shown)
            yield [*whose, attribute.name, to_plain(rank), *_facts(study, attribute), *entries]


def losses(study: Study, *, titled: bool) -> list[str]:
    """Return what the study holds and a rank table cannot."""
    people, items = study.experts, (*study.attributes, *study.alternatives)
    names = (*study.attribute_names, *study.alternative_names, *study.expert_names)
    responses = [given for expert in people for given in study.responses(expert.name)]
    lost = {
        "the title": not titled,
        "descriptions": any(item.description for item in items) or any(a.useless_description for a in study.attributes),
        "the name of the only group": not study.groups and any(item.group for item in items),
        "what the list is ranked by": study.has_grouped_items and not study.is_by_importance,
        "the experts' language": study.language not in ("en", "auto"),
        "the brief": bool(study.brief),
        "notes": any(attribute.notes for attribute in study.attributes),
        "values that are only shown": any(a.values and not a.measured for a in study.attributes),
        "doubts about an import": bool(study.doubts),
        "rankings on attributes that are now measured": any(expert.kept_rankings for expert in people),
        **{"items set aside" if given.is_set_aside else f"{given.noun}s": True for given in responses},
        "limits": any(attribute.limit is not None for attribute in study.attributes),
        "which alternatives are ruled out": any(item.ruled_out for item in study.alternatives),
        "how firm the rankings are": "reliability" in to_plain(study.elicitation),
        "rankings that are not yet submitted": any(e.has_ranked and not e.submitted for e in people),
        "experts' own settings": any((e.lipschitz, e.delta, e.gamma) != (None, None, None) for e in people),
        "that the study is closed": study.closed,
        "the question settings": bool(to_plain(study.elicitation).keys() - {"reliability"}),
        "the model settings": to_plain(study.model) != ({"method": "classic"} if study.has_grouped_items else {}),
        "spaces around names": any(name != name.strip() for name in names),
    }
    return [what for what, is_lost in lost.items() if is_lost]
