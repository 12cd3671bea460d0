"""Things in an imported study that are allowed, but may not be what was meant."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping

from opapr_core.study import Study
from opapr_core.study.words import listed


def _looks_like_scores(ranks: Mapping[str, float], size: int) -> bool:
    """Under every way of numbering ties, a rank is a whole or half number from 1 to the last place that it shares."""
    ordered, unranked = sorted(ranks.values()), size - len(ranks)
    return any(rank < 1 or (2 * rank) % 1 or rank > bisect_right(ordered, rank) + unranked for rank in set(ordered))


def score_warnings(study: Study) -> Iterator[str]:
    importance: Mapping[str, float] = {expert.name: expert.rank for expert in study.experts}
    lists = [("the experts' ranks", importance, len(study.experts))]
    for expert in study.experts:
        lists.append((f"{expert.name}'s attributes", expert.attribute_ranks, len(study.attributes)))
        lists += [(f"{expert.name} on {name}", ranks, study.size) for name, ranks in expert.alternative_ranks.items()]
    if odd := [what for what, ranks, size in lists if _looks_like_scores(ranks, size)]:
        yield (
            f"Some numbers look like scores, not ranks: {listed(odd)}. Only their order counts, and the "
            "smallest is read as the best."
        )


def blank_warnings(study: Study) -> Iterator[str]:
    """In a table a blank may be meant, or may be a slip."""
    skipped, unranked = [], []
    for expert in (expert for expert in study.experts if expert.submitted):
        for name in study.attribute_names:
            if name not in expert.attribute_ranks:
                skipped.append(f"{name} by {expert.name}")
            elif len(ranking := expert.alternative_ranks.get(name, {})) < study.size:
                missing = [other for other in study.alternative_names if other not in ranking]
                unranked.append(f"{listed(missing, most=3)} on {name} by {expert.name}")
    if skipped:
        yield f"An attribute without a rank counts as skipped: {listed(skipped)}."
    if unranked:
        more = f"; and in {len(unranked) - 3:,} more rows" if len(unranked) > 3 else ""
        yield f"An alternative without a rank counts as worth nothing there: {'; '.join(unranked[:3])}{more}."
    if study.outstanding:
        yield f"With no complete row, these experts count as still ranking: {listed(study.outstanding)}."
