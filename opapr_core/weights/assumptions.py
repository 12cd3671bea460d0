"""What a result assumed, in words."""

from collections.abc import Iterator

import numpy as np

from opapr_core.elicitation.fitting import is_firm, is_soft, passed_over
from opapr_core.study import Study
from opapr_core.study.panel import panel_of
from opapr_core.weights.methods import CANNOT_RANK, method_of
from opapr_core.words.language import isolated
from opapr_core.words.phrases import counted, listed


def _unanswered(study: Study) -> tuple[int, list[str]]:
    """Count the curves with no answer or statement, and name the experts who have none on any."""
    blank = {
        expert.name: [
            not any(is_firm(item) or is_soft(item) for item in expert.responses(attribute))
            for attribute in study.ranked_attributes(expert.name)
        ]
        for expert in panel_of(study).experts
    }
    return sum(map(sum, blank.values())), [name for name, curves in blank.items() if all(curves)]


def _straight_line(study: Study) -> str:
    if not study.measured_names:
        return "a straight line, on which every step up a ranking is worth the same"
    if study.is_all_measured:
        return "a straight line, on which equal steps in a value are worth the same"
    return "a straight line, on which equal steps in a ranking or a value are worth the same"


def _missing_answers(study: Study) -> Iterator[str]:
    (blank, silent), total = study.derived("unanswered", lambda: _unanswered(study)), int(panel_of(study).ranked.sum())
    is_worst_case = method_of(study.model).is_worst_case
    if blank == total and is_worst_case:
        yield f"No lottery has been answered, so each worst-case curve is {_straight_line(study)}."
    elif blank:
        who = f" (none at all from {listed(silent)})" if silent and blank < total else ""
        stand_in = f"the worst case is {_straight_line(study)}" if is_worst_case else "a typical curve stands in"
        verb = "has" if blank == 1 else "have"
        yield f"{blank:,} of the {total:,} lists {verb} no lottery answers{who}. There {stand_in}."


def _not_counted(study: Study) -> Iterator[str]:
    """Count the answers and statements on each expert's curves that are set aside, or no longer fit."""
    counts = {
        expert: sum(not given.counts and len(given.attributes) == 1 for given in study.responses(expert))
        for expert in panel_of(study).names
    }
    if study.is_solo and (count := sum(counts.values())):
        yield f"Set aside and not used: {counted(count, 'answer')}. The review of your answers says why."
    elif owners := [f"{count:,} of {isolated(name)}" for name, count in counts.items() if count]:
        yield f"Answers that were set aside are not used: {listed(owners, most=6)}. Each expert's review says why."


def count_passed_over(study: Study) -> int:
    """Count the soft answers that no concave curve gives along with the rest."""
    curves = ((expert, name) for expert in panel_of(study).names for name in study.ranked_attributes(expert))
    return study.derived("passed over", lambda: sum(len(passed_over(study, *curve)) for curve in curves))


def _passed_over(study: Study) -> Iterator[str]:
    if count := count_passed_over(study):
        has_changed = any(study.expert(name).has_moved_responses for name in panel_of(study).names)
        yield (
            f"The worst-case curves pass over {counted(count, 'answer' if has_changed else 'adaptive answer')}: they "
            "allow for no slips, and for no gap that is larger near the top than further down."
        )


def _unplaced(study: Study) -> Iterator[str]:
    added = list(dict.fromkeys(name for names in study.unplaced.values() for name in names))
    if alternatives := [name for name in added if name in study.alternative_names]:
        yield f"Added later, and counted as the average of the others wherever not yet ranked: {listed(alternatives)}."
    if others := [name for name in added if name not in alternatives]:
        yield f"Added later, and given no weight by an expert who has not yet ranked it: {listed(others)}."


def _gaps(study: Study) -> Iterator[str]:
    panel = panel_of(study)
    skipped = [(panel.names[i], study.attribute_names[j]) for i, j in np.argwhere(~panel.ranked)]
    skipped = [(expert, name) for expert, name in skipped if name not in study.unplaced.get(expert, ())]
    if skipped and study.is_solo:
        yield f"Skipped, and so given no weight: {listed([name for _, name in skipped])}."
    elif skipped:
        by_whom = [f"{isolated(name)} by {isolated(expert)}" for expert, name in skipped]
        yield f"Skipped, and so given no weight by that expert: {listed(by_whom)}."
    measured = np.isin(study.attribute_names, study.measured_names)[:, None]
    is_contender = np.isin(study.alternative_names, study.contenders)
    at_zero = (panel.levels == 0) & panel.ranked[:, :, None] & ~panel.unknown & is_contender
    unknown = panel.unknown & is_contender
    if unranked := int(np.sum(at_zero & ~measured)):
        one = "An item" if study.is_one_list else "An alternative"
        yield f"{one} was left unranked {counted(unranked, 'time')}; there it counts as worth nothing."

    alternatives, attributes = (
        list(map(isolated, names)) for names in (study.alternative_names, study.attribute_names)
    )

    def places(where: np.ndarray) -> list[str]:
        return [f"{alternatives[k]} on {attributes[j]}" for j, k in np.argwhere(where.any(axis=0))]

    if useless := places(at_zero & measured):
        yield f"At or beyond the useless value, and so worth nothing there: {listed(useless, most=6)}."
    if missing := places(unknown & measured):
        yield f"No value was given for {listed(missing, most=6)}. Each such gap counts as the average of the others."
    lists = [""] if study.is_one_list else [f" on {name}" for name in attributes]
    whose = [""] if study.is_solo else [f" ({isolated(name)})" for name in panel.names]
    unjudged = [
        f"{alternatives[k]}{lists[j]}{whose[i]}"
        for i, j, k in np.argwhere(unknown & ~measured)
        if study.alternative_names[k] not in study.unplaced.get(panel.names[i], ())
    ]
    if unjudged:
        others = "its group" if study.has_grouped_items else "the others"
        yield f"Could not be judged, and so counted as the average of {others}: {listed(unjudged, most=6)}."


def _ties(study: Study) -> Iterator[str]:
    """Point out an attribute on which all tie. That puts all on the top level, which raises its weight."""
    panel = panel_of(study)
    all_tie = ((panel.levels == study.size) | panel.unknown).all(axis=2)
    if len(study.attributes) > 1 and (columns := np.flatnonzero(all_tie.any(axis=0))).size:
        for_whom = "" if (all_tie == panel.ranked)[:, columns].all() else ", for some experts"
        names = listed([study.attribute_names[j] for j in columns])
        yield (
            f"All the alternatives tie on {names}{for_whom}. Ties raise an attribute's weight, "
            "so it can outweigh a more important one, though it separates nobody."
        )


def assumptions(study: Study) -> Iterator[str]:
    """Yield a sentence for each thing that the weights assume or leave out."""
    model, method = study.model, method_of(study.model)
    if not method.can_rank:
        yield CANNOT_RANK
    if study.awaited:
        yield f"Left out until their rankings are submitted: {listed(study.awaited, most=8)}."
    elif study.outstanding:
        yield f"Left out, as their rankings were not in when the study closed: {listed(study.outstanding, most=8)}."
    if method.uses_answers:
        yield from _missing_answers(study)
        yield from study.derived("not counted", lambda: tuple(_not_counted(study)))
    if method.is_worst_case:
        yield from _passed_over(study)
    if study.measured_names and not method.uses_answers:
        yield f"These settings use only the order of the values on {listed(study.measured_names)}, not their sizes."
    yield from _unplaced(study)
    yield from study.derived("gaps", lambda: tuple(_gaps(study)))
    if method.is_robust and method.can_rank:
        yield from study.derived("ties", lambda: tuple(_ties(study)))
    if floored := method.at_floor(study):
        yield (
            f"Already as important as the settings allow (the floor, a rank of {model.floor:g}), so that a larger set "
            f"adds no weight: {listed(floored, most=8)}."
        )
    if model.stressed:
        yield "A stress test is on. These weights show what would happen if the rankings were wrong."
