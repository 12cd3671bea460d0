"""Sentences on an imported study: the data read back in words, notes on how it was read, and doubts."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

from opapr_core.formats.cells.typed_ranks import is_ranking
from opapr_core.formats.layouts.list_numbers import ListNumbers
from opapr_core.formats.layouts.reading import ONE_LIST, SOLE_EXPERT, Reading
from opapr_core.formats.problems import in_full
from opapr_core.study import Attribute, Study
from opapr_core.study.ranks import tiers
from opapr_core.words.language import isolated
from opapr_core.words.phrases import counted, listed


def found_in(reading: Reading) -> list[str]:
    """Return what was found, in the user's names: "3 experts: J1, J2 and J3.", and so on. A matrix has no experts."""
    noun = "item" if list(reading.lists) == [ONE_LIST] else "alternative"
    names = {"expert": [*reading.experts], noun: [*reading.alternatives], "attribute": [*reading.lists]}
    return [
        f"{counted(len(own), noun)}: {listed(own)}."
        for noun, own in names.items()
        if own not in ([], [SOLE_EXPERT], [ONE_LIST])
    ]


def _on(study: Study, attribute: str) -> str:
    return "" if study.is_one_list else f" on {isolated(attribute)}"


def _first_of(cases: Sequence[str]) -> str:
    return "; ".join(cases[:3]) + (f"; and {len(cases) - 3:,} more" if len(cases) > 3 else "")


def _ends(ranking: Mapping[str, float]) -> tuple[str, str] | None:
    groups = tiers(ranking, list(ranking))
    return (listed(groups[0], most=3), listed(groups[-1], most=3)) if len(groups) > 1 else None


def ends_of(attribute: Attribute) -> str:
    """Return a measured attribute's best and worst, as the end of a sentence."""
    ends = _ends({name: -attribute.sign * value for name, value in attribute.values.items()})
    if ends is None:
        return "all values are the same."
    best, worst = attribute.best, min(attribute.values.values(), key=lambda value: attribute.sign * value)
    best_amount, worst_amount = (isolated(attribute.amount(value)) for value in (best, worst))
    return f"the best is {ends[0]} ({best_amount}) and the worst is {ends[1]} ({worst_amount})."


def _groups_in_words(study: Study) -> Iterator[str]:
    """Yield one expert's order of the groups, and of the members of one. Ranks are compared only within a group."""
    for expert in (expert for expert in study.experts if expert.submitted):
        ranks = study.grouped_ranks(expert.name)
        lists = {"the groups": ranks.groups, **ranks.members}
        parts = [
            f"{ends[0]} first and {ends[1]} last among {isolated(name)}"
            for name, own in lists.items()
            if (ends := _ends(own))
        ]
        if parts:
            yield f"{isolated(expert.name)} puts {', and '.join(parts[:2])}."
            return


def lists_in_words(study: Study) -> Iterator[str]:
    """Yield one sentence for each judged attribute, in which a list that was read backwards would stand out."""
    if study.has_grouped_items:
        yield from _groups_in_words(study)
        return
    for name in study.attribute_names:
        for expert in study.experts:
            if ends := _ends(expert.alternative_ranks.get(name, {})):
                yield f"{isolated(expert.name)} puts {ends[0]} first and {ends[1]} last{_on(study, name)}."
                break


def read_back(study: Study) -> str:
    """Return one list in words, or else one attribute's values."""
    values = (
        f"On {isolated(attribute.name)}, {ends_of(attribute)}" for attribute in study.attributes if attribute.measured
    )
    return next(lists_in_words(study), None) or next(values, "")


def importance_in_words(study: Study) -> Iterator[str]:
    """Yield a sentence on the attributes' order, and one on the experts'."""
    if study.groups and not study.is_one_list:
        yield from _groups_in_words(study)
    for expert in () if study.groups else study.experts:
        if ends := _ends(expert.attribute_ranks):
            yield f"{isolated(expert.name)} gives most weight to {ends[0]} and least to {ends[1]}."
            break
    if ends := _ends({expert.name: expert.rank for expert in study.experts}):
        yield f"Of the experts, most weight goes to {ends[0]} and least to {ends[1]}."


def _where(scales: Sequence[ListNumbers]) -> str:
    """Return the end of a sentence. A study's only list needs no name."""
    places = {"experts": "the experts' ranks", "attributes": "the attributes' ranks", "groups": "the groups' ranks"}
    if all(scale.is_alone for scale in scales):
        return "."
    return f": {listed([places.get(s.kind) or ('the list' if s.is_alone else s.name) for s in scales])}."


def doubts_on(scales: Sequence[ListNumbers]) -> Iterator[str]:
    """Yield a doubt wherever the numbers were given a meaning that neither the file nor the user stated."""
    unstated = [scale for scale in scales if not (scale.chosen_way or scale.lists.better)]
    if odd := [scale for scale in unstated if scale.way == "ranks" and scale.looks_odd]:
        yield (
            f"Some numbers look like scores, not ranks{_where(odd)} Only their order counts, and the smallest "
            "was read as the best."
        )
    if upward := [scale for scale in unstated if scale.lists.seems_upward]:
        yield f"Going by the wording of the questions, the last place or highest number is the best{_where(upward)}"
    if any(scale.are_shares and scale.kind == "attributes" for scale in unstated):
        yield "The attributes' ranks add up like shares of a whole, so the largest was read as the most important."
    elif any(scale.are_weights for scale in unstated):
        yield "The attribute with the largest importance was read as the most important, and not that with the least."


def notes_on(reading: Reading, scales: Sequence[ListNumbers], study: Study) -> Iterator[str]:
    """Yield notes on what the numbers were used for, and on what was missing."""
    experts, attributes, *_ = scales
    if experts.lists.cells and experts.way == "higher":
        yield "The experts have shares, not ranks. A larger share counts more, but only their order is used."
    if attributes.lists.cells and attributes.way == "higher":
        yield "The attributes have weights, not ranks. A larger weight counts more, but only their order is used."
    if graded := [name for name, lists in reading.lists.items() if lists.grades]:
        yield f"Words, not numbers, stand under {listed(graded)}. They are kept as notes, for the expert to rank by."
    if study.groups and not (reading.orders_groups or reading.group_order.cells):
        yield "No ranks of the groups were read, so they tie. You can order them in the app."
    if not reading.orders_attributes and len(study.attributes) > 1:
        yield "No ranks or weights of the attributes were read, so they tie. You can order them in the app."
    unjudged = [
        f"{listed(names, most=3)}{_on(study, attribute)} by {isolated(expert.name)}"
        for expert in study.experts
        for attribute, names in expert.unknown.items()
    ]
    if unjudged:
        yield f'Read as "cannot judge", which counts as the average of the others: {_first_of(unjudged)}.'
    scored = [scale for scale in scales if scale.are_scores and scale.name not in study.measured_names]
    if any(len({frozenset(scale.unjudged(name)) for name in scale.lists.cells}) > 1 for scale in scored):
        yield (
            "The experts scored different alternatives. Only each expert's order is used, and not the size of their "
            "scores, so a plain mean of the scores may be more accurate."
        )
    gaps = {name: study.unknown(study.expert_names[0], name) for name in study.measured_names}
    if missing := [f"{listed(names, most=3)} on {isolated(name)}" for name, names in gaps.items() if names]:
        yield f"A missing value counts as the average of the others: {_first_of(missing)}."


def advice_on(reading: Reading) -> Iterator[str]:
    """Yield the flags that read another part, or take back what is hidden."""
    hidden = [own.name for own in reading.elements.values() if own.kind.startswith("hidden") and not own.is_used]
    if hidden:
        yield f"To take one back, add --keep {in_full(hidden[0])} or the like. For all, add --keep hidden."
    if (picked := reading.picked) and reading.choices.pick is None:
        sheets = {cells.sheet for cells in picked.ranges}
        others = [part for part in reading.found if {*part.ranges}.isdisjoint(picked.ranges)]
        for part in [part for part in others if part.ranges and part.ranges[0].sheet in sheets][:1]:
            yield f"To read another part, add --pick and its number. Part {part.number}: {part.description}."


def score_warnings(study: Study) -> Iterator[str]:
    """Yield a warning if a study file's numbers, which are ranks by definition, look like scores."""
    importance: Mapping[str, float] = {expert.name: expert.rank for expert in study.experts}
    lists = [("the experts' ranks", importance, len(study.experts))]
    for expert in study.experts:
        lists.append((f"{isolated(expert.name)}'s attributes", expert.attribute_ranks, len(study.attributes)))
        lists += [
            (isolated(expert.name) + _on(study, n), ranks, study.size) for n, ranks in expert.alternative_ranks.items()
        ]
    if odd := [what for what, ranks, size in lists if not is_ranking(list(ranks.values()), size)]:
        yield (
            f"Some numbers look like scores, not ranks: {listed(odd)}. Only their order counts, and the "
            "smallest is read as the best."
        )


def blank_warnings(study: Study) -> Iterator[str]:
    """Yield what the blanks in a table were taken to mean, since a blank may be a slip."""
    skipped, unranked = [], []
    for expert in (expert for expert in study.experts if expert.submitted):
        ranked = study.ranked_attributes(expert.name)
        ranks = study.grouped_ranks(expert.name).members if study.has_grouped_items else None
        for name in study.attribute_names:
            if name not in ranked:
                skipped.append(f"{isolated(name)} by {isolated(expert.name)}")
            elif name not in study.measured_names:
                given = expert.alternative_ranks.get(name, {}) if ranks is None else chain(*ranks.values())
                placed = {*given, *expert.unknown.get(name, ())}
                if missing := [other for other in study.alternative_names if other not in placed]:
                    unranked.append(f"{listed(missing, most=3)}{_on(study, name)} by {isolated(expert.name)}")
    if skipped:
        yield f"An attribute without a rank counts as skipped: {listed(skipped)}."
    if unranked:
        what = "An item" if study.is_one_list else "An alternative"
        yield f"{what} without a rank counts as worth nothing there: {_first_of(unranked)}."
    if study.outstanding:
        yield f"With no complete ranking, these experts count as still ranking: {listed(study.outstanding)}."
