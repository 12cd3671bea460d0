"""What an edit of the outline costs in data, in the sentences that the analyst is asked to confirm."""

from collections.abc import Iterator, Mapping, Sequence

from opapr_core.study.editing.edits import unranked_lists
from opapr_core.study.editing.outline import Outline, renames
from opapr_core.study.editing.set_aside import why_not_restorable
from opapr_core.study.editing.tradeoff_edits import why_tradeoff_not_restorable
from opapr_core.study.study import Study
from opapr_core.words.phrases import counted, listed

_LOSSES_NAMED = 12


def _and_answers(count: int) -> str:
    return f" and {counted(count, 'answer')}" if count else ""


def _removal_costs(study: Study, outline: Outline) -> Iterator[str]:
    experts = renames(outline.experts)
    for expert in study.experts:
        if expert.name not in experts and expert.has_ranked:
            count = sum(len(expert.responses(name)) for name in study.attribute_names) + len(expert.tradeoffs)
            yield f"Removing {expert.name} deletes their rankings{_and_answers(count)}."
    staying = [expert for expert in study.experts if expert.name in experts]
    for name in study.attribute_names:
        ranked = sum(name in e.attribute_ranks or name in e.alternative_ranks for e in staying)
        if name not in renames(outline.attributes) and ranked:
            count = sum(len(expert.responses(name)) for expert in staying)
            count += sum(s.attribute == name for expert in staying for one in expert.tradeoffs for s in one.swings)
            yield f"Removing {name} deletes {counted(ranked, 'ranking')}{_and_answers(count)} on it."
    kept = renames(outline.alternatives)
    for name in (name for name in study.alternative_names if name not in kept):
        if ranked := sum(name in ranking for expert in staying for ranking in expert.alternative_ranks.values()):
            yield f"Removing {name} deletes its place in {counted(ranked, 'ranking')}."


def _kind_costs(study: Study, outline: Outline, revised: Study) -> Iterator[str]:
    for was, name in renames(outline.attributes).items():
        ranked = sum(name in expert.kept_rankings for expert in revised.experts)
        if ranked and not study.attribute(was).measured:
            yield (
                f"{name} becomes measured, so its values take the place of {counted(ranked, 'ranking')}. "
                "What was ranked is kept, and comes back if the experts judge it again."
            )
        has_voters = any(name in expert.attribute_ranks for expert in revised.experts)
        if has_voters and study.attribute(was).measured and not revised.attribute(name).measured:
            yield f"{name} becomes judged, so each expert's own ranking takes the place of its values."


def _moved_ends(study: Study, outline: Outline, revised: Study) -> Iterator[str]:
    """A useless value that nobody typed follows the others, and takes the answers that name it along."""
    for was, name in renames(outline.attributes).items():
        old, new = study.attribute(was), revised.attribute(name)
        follows = old.measured and new.measured and new.useless is None and old.unit == new.unit
        is_named = any(0 in item.levels for expert in study.experts for item in expert.responses(was))
        if follows and is_named and old.effective_useless != new.effective_useless:
            before, after = old.amount(old.effective_useless), new.amount(new.effective_useless)
            yield f"The useless value of {name} follows its values, and so moves from {before} to {after}."


def _set_aside_costs(study: Study, outline: Outline, revised: Study, lost: Sequence[str]) -> Iterator[str]:
    if not lost:
        return
    restorable = 0
    for was, name in renames(outline.experts).items():
        for old_attribute, attribute in renames(outline.attributes).items():
            earlier = len(study.expert(was).set_aside.get(old_attribute, ()))
            if entries := revised.expert(name).set_aside.get(attribute, ())[earlier:]:
                ranked_scale = revised.ranked_scale(name, attribute)
                restorable += sum(why_not_restorable(entry, ranked_scale) is None for entry in entries)
        earlier = sum(
            all(s.attribute in renames(outline.attributes) for s in e.answer.swings)
            for e in study.expert(was).set_aside_tradeoffs
        )
        for entry in revised.expert(name).set_aside_tradeoffs[earlier:]:
            restorable += why_tradeoff_not_restorable(revised, name, entry) is None
    what = "1 answer or statement" if len(lost) == 1 else f"{len(lost):,} answers or statements"
    again = f", and {restorable:,} can be restored as things then stand" if restorable else ""
    yield f"This sets aside {what}, given on a scale that changes. Nothing set aside is deleted{again}."
    yield from _moved_ends(study, outline, revised)
    yield from lost[:_LOSSES_NAMED]
    if len(lost) > _LOSSES_NAMED:
        yield f"And {len(lost) - _LOSSES_NAMED:,} more."


def _submission_costs(study: Study, outline: Outline, revised: Study) -> Iterator[str]:
    experts = renames(outline.experts)
    lapsed = [
        name for was, name in experts.items() if study.expert(was).submitted and not revised.expert(name).submitted
    ]
    if lapsed:
        if study.is_solo:
            yield "The rankings must be looked over and submitted again. There is no result until then."
        else:
            yield f"{listed(lapsed)} must look over their rankings and submit again, and count in no result until then."


def _regrouping_costs(study: Study, outline: Outline, revised: Study) -> Iterator[str]:
    if study.has_grouped_items and not revised.is_one_list and (count := sum(e.has_ranked for e in study.experts)):
        yield f"This is no longer one list in groups, which deletes {counted(count, 'ranking')} of it for good."
    experts = renames(outline.experts)
    if reopened := [
        name
        for was, name in experts.items()
        if revised.expert(name).kept_groups and not study.expert(was).kept_groups and unranked_lists(revised, name)
    ]:
        yield (
            f"The groups change, which reopens the rankings{'' if study.is_solo else f' of {listed(reopened)}'}. "
            "The present order is kept, and comes back if you undo this before it is ranked again."
        )


def _lottery_costs(study: Study, revised: Study) -> Iterator[str]:
    count = sum(len(expert.responses(name)) for expert in revised.experts for name in revised.attribute_names)
    if count and revised.is_one_list and study.has_lotteries and not revised.has_lotteries:
        yield f"Without lotteries this is classic OPA, which leaves {counted(count, 'answer')} unused. None is deleted."


def edit_costs(study: Study, outline: Outline, revised: Study, set_aside: Mapping[str, Sequence[str]]) -> list[str]:
    """The cost of going from `study` to `revised`. `set_aside` has, by expert, the texts of what stops counting."""
    lost = [
        f"Set aside: {text}." if study.is_solo else f"{name}, set aside: {text}."
        for name, texts in set_aside.items()
        for text in texts
    ]
    return [
        *_removal_costs(study, outline),
        *_kind_costs(study, outline, revised),
        *_lottery_costs(study, revised),
        *_set_aside_costs(study, outline, revised, lost),
        *_regrouping_costs(study, outline, revised),
        *_submission_costs(study, outline, revised),
    ]
