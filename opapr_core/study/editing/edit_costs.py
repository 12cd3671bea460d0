"""What an edit of the outline costs in data, in the few sentences that the analyst is asked to confirm."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Self

from opapr_core.study.counting import GivenResponse
from opapr_core.study.editing.edits import unranked_lists
from opapr_core.study.editing.outline import Outline, renames
from opapr_core.study.expert import Expert
from opapr_core.study.stored import stored_responses
from opapr_core.study.study import Study
from opapr_core.words.language import isolated
from opapr_core.words.phrases import counted, listed

_MOST_DETAILS = 200


class Cost(str):
    """One sentence, with counts. Its `details` are for folding away.

    `can_rule_out` names the removed alternatives that the panel has worked on, and which could be ruled out instead.
    """

    details: tuple[str, ...]
    can_rule_out: tuple[str, ...]

    def __new__(cls, sentence: str, details: Sequence[str] = (), can_rule_out: Sequence[str] = ()) -> Self:
        cost, more = super().__new__(cls, sentence), len(details) - _MOST_DETAILS
        cost.details = (*details[:_MOST_DETAILS], *([f"And {more:,} more."] if more > 0 else []))
        cost.can_rule_out = tuple(can_rule_out)
        return cost


def _amounts(counts: Mapping[str, int]) -> list[str]:
    """Return the counts that are above 0, as in "3 rankings" and "1 note"."""
    return [counted(count, noun) for noun, count in counts.items() if count]


def _removed(names: Sequence[str], renamed: Mapping[str, str]) -> list[str]:
    return [name for name in names if name not in renamed]


def _expert_costs(study: Study, outline: Outline) -> Iterator[Cost]:
    removed = map(study.expert, _removed(study.expert_names, renames(outline.experts)))
    if people := [expert for expert in removed if expert.has_ranked or expert.response_count]:
        answers = _amounts({"answer": sum(expert.response_count for expert in people)})
        yield Cost(f"Removing {listed([e.name for e in people])} deletes {listed(['their rankings', *answers])}.")


def _attribute_costs(study: Study, outline: Outline, staying: Sequence[Expert]) -> Iterator[Cost]:
    gone = _removed(study.attribute_names, renames(outline.attributes))
    rankings = [{*e.attribute_ranks, *e.alternative_ranks, *e.kept_rankings} for e in staying]
    responses = (response for expert in staying for response in stored_responses(expert))
    counts = {
        "ranking": sum(name in ranked for ranked in rankings for name in gone),
        "answer": sum(any(name in gone for name in response.attributes) for response in responses),
        "value": sum(len(study.attribute(name).values) for name in gone),
        "note": sum(len(study.attribute(name).notes) for name in gone),
    }
    if lost := _amounts(counts):
        yield Cost(f"Removing {listed(gone)} deletes {listed(lost)} on {'it' if len(gone) == 1 else 'them'}.")


def _alternative_costs(study: Study, outline: Outline, staying: Sequence[Expert]) -> Iterator[Cost]:
    gone, kept = _removed(study.alternative_names, renames(outline.alternatives)), renames(outline.attributes)
    attributes = [study.attribute(name) for name in kept]
    rankings = [ranks for expert in staying for name, ranks in expert.alternative_ranks.items() if name in kept]
    rankings += [old.ranks for expert in staying for name, old in expert.kept_rankings.items() if name in kept]
    places = _amounts({"ranking": sum(any(name in ranks for name in gone) for ranks in rankings)})
    facts = {
        "value": sum(name in attribute.values for attribute in attributes for name in gone),
        "note": sum(name in attribute.notes for attribute in attributes for name in gone),
    }
    if lost := [*_amounts(facts), *(f"{'its' if len(gone) == 1 else 'their'} place in {text}" for text in places)]:
        is_worked_on = places or any(expert.response_count for expert in staying)
        can_rule_out = [name for name in gone if is_worked_on and name not in study.ruled_out]
        yield Cost(f"Removing {listed(gone)} deletes {listed(lost)}.", can_rule_out=can_rule_out)


def _kind_costs(study: Study, outline: Outline, revised: Study) -> Iterator[Cost]:
    for was, name in renames(outline.attributes).items():
        old, new = study.attribute(was), revised.attribute(name)
        if (ranked := sum(name in expert.kept_rankings for expert in revised.experts)) and not old.measured:
            yield Cost(
                f"{isolated(name)} becomes measured, so its values take the place of {counted(ranked, 'ranking')}. "
                "What was ranked is kept, and comes back if the experts judge it again."
            )
        if any(name in expert.attribute_ranks for expert in revised.experts) and old.measured and not new.measured:
            yield Cost(f"{isolated(name)} becomes judged, so each expert's own ranking takes the place of its values.")
        if not new.values and (values := [other for other in old.values if other in renames(outline.alternatives)]):
            yield Cost(f"This deletes {counted(len(values), 'value')} on {isolated(name)}.")


def _stopped_counting(study: Study, outline: Outline, revised: Study) -> Iterator[tuple[GivenResponse, str]]:
    """Yield each response that stays in the study and stops counting, with the reason."""
    kept = renames(outline.attributes).keys()
    for was, name in renames(outline.experts).items():
        if not revised.expert(name).had_submitted:  # otherwise another line says that nothing of theirs counts
            staying = (given for given in study.responses(was) if kept >= set(given.attributes))
            pairs = zip(staying, revised.responses(name), strict=True)
            yield from ((then, now.reason) for then, now in pairs if then.counts and not now.counts)


def _counting_costs(study: Study, outline: Outline, revised: Study) -> Iterator[Cost]:
    if lost := list(_stopped_counting(study, outline, revised)):
        answers = sum(given.is_answer for given, _ in lost)
        what = listed(_amounts({"answer": answers, "statement": len(lost) - answers}))
        details = [f"{'' if study.is_solo else f'{isolated(g.expert)}: '}{g.text}. {reason}." for g, reason in lost]
        yield Cost(f"{what} will stop counting, out of {sum(e.response_count for e in study.experts):,}.", details)
    if revised.is_one_list and study.has_lotteries and not revised.has_lotteries:
        for unused in _amounts({"answer": sum(expert.response_count for expert in revised.experts)}):
            yield Cost(f"Without lotteries this is classic OPA, which leaves {unused} unused. None is deleted.")


def _ranking_costs(study: Study, outline: Outline, revised: Study) -> Iterator[Cost]:
    if study.has_grouped_items and not revised.is_one_list and (count := sum(e.has_ranked for e in study.experts)):
        yield Cost(f"This is no longer one list in groups, which deletes {counted(count, 'ranking')} of it for good.")
    pairs = [(study.expert(was), revised.expert(name)) for was, name in renames(outline.experts).items()]
    regrouped = (new.name for old, new in pairs if new.kept_groups and not old.kept_groups)
    if reopened := [name for name in regrouped if unranked_lists(revised, name)]:
        yield Cost(
            f"The groups change, which reopens the rankings{'' if study.is_solo else f' of {listed(reopened)}'}. "
            "The present order is kept, and comes back if you undo this before it is ranked again."
        )
    lapsed = [new.name for old, new in pairs if old.submitted and not new.submitted]
    if lapsed and study.is_solo:
        yield Cost("The rankings must be looked over and submitted again. There is no result until then.")
    elif lapsed:
        yield Cost(
            f"{listed(lapsed)} must look over their rankings and submit again, and count in no result until then."
        )


def edit_costs(study: Study, outline: Outline, revised: Study) -> list[Cost]:
    """Return what it costs to go from `study` to `revised`, which is the study with this outline."""
    staying = [study.expert(name) for name in renames(outline.experts)]
    return [
        *_expert_costs(study, outline),
        *_attribute_costs(study, outline, staying),
        *_alternative_costs(study, outline, staying),
        *_kind_costs(study, outline, revised),
        *_counting_costs(study, outline, revised),
        *_ranking_costs(study, outline, revised),
    ]
