"""Changes to one expert's trade-offs. A position is one in `Expert.tradeoffs`, or in `Expert.set_aside_tradeoffs`."""

from collections.abc import Collection
from dataclasses import replace

from opapr_core.study import limits
from opapr_core.study.editing.set_aside import set_aside_tradeoff_entry, swing_on_present_levels
from opapr_core.study.errors import StudyError
from opapr_core.study.study import Study
from opapr_core.study.tradeoffs import SetAsideTradeOff, TradeOffAnswer, TradeOffChoice
from opapr_core.words.language import _

MORE_TRADEOFFS = 6
"""How many trade-offs one request by the analyst adds."""


def _replaced(study: Study, expert: str, position: int, *new: TradeOffAnswer) -> Study:
    person = study.expert(expert)
    answers = (*person.tradeoffs[:position], *new, *person.tradeoffs[position + 1 :])
    return study.put(study.checked(person.with_tradeoffs(answers, person.set_aside_tradeoffs)))


def remove_tradeoff(study: Study, expert: str, position: int) -> Study:
    """Take back a trade-off for good."""
    return _replaced(study, expert, position)


def change_tradeoff(study: Study, expert: str, position: int, choice: TradeOffChoice) -> Study:
    """Give a trade-off another answer."""
    return _replaced(study, expert, position, replace(study.expert(expert).tradeoffs[position], choice=choice))


def set_aside_tradeoffs(study: Study, expert: str, positions: Collection[int], reason: str) -> Study:
    """Stop counting the trade-offs at these positions, and keep them."""
    person, scales = study.expert(expert), study.ranked_scales(expert)
    kept = [answer for n, answer in enumerate(person.tradeoffs) if n not in positions]
    added = [set_aside_tradeoff_entry(person.tradeoffs[n], scales, reason) for n in positions]
    return study.put(study.checked(person.with_tradeoffs(kept, [*person.set_aside_tradeoffs, *added])))


def _restored(study: Study, expert: str, entry: SetAsideTradeOff) -> TradeOffAnswer:
    swings = []
    for swing, meaning in zip(entry.answer.swings, entry.meanings, strict=True):
        if swing.attribute not in study.ranked_attributes(expert):
            raise StudyError(_("This cannot be restored until {name} is ranked.", name=swing.attribute))
        swings.append(swing_on_present_levels(swing, meaning, study.ranked_scale(expert, swing.attribute)))
    return replace(entry.answer, first=swings[0], second=swings[1])


def why_tradeoff_not_restorable(study: Study, expert: str, entry: SetAsideTradeOff) -> str | None:
    """A sentence on why this trade-off cannot count again as things stand, or None if it can."""
    try:
        _restored(study, expert, entry)
    except StudyError as error:
        return str(error)
    return None


def restore_tradeoff(study: Study, expert: str, position: int) -> Study:
    """Count a trade-off again that was set aside. Raises `StudyError` if its options no longer stand as they did."""
    person = study.expert(expert)
    aside = list(person.set_aside_tradeoffs)
    answer = _restored(study, expert, aside.pop(position))
    return study.put(study.checked(person.with_tradeoffs([*person.tradeoffs, answer], aside)))


def ask_for_tradeoffs(study: Study, experts: Collection[str], count: int = MORE_TRADEOFFS) -> Study:
    """Give each of these experts `count` more trade-offs, whether or not the recommendation is settled.

    In a study that had none, this turns them on, so that whoever ranks later is asked some too.
    """
    asked = {study.expert(name).name for name in experts}
    panel = tuple(
        replace(person, requested_tradeoffs=min(len(person.tradeoffs) + count, limits.TRADEOFFS), finished=False)
        if person.name in asked
        else person
        for person in study.experts
    )
    settings = replace(study.elicitation, tradeoffs=study.elicitation.tradeoffs or count)
    return replace(study, experts=panel, elicitation=settings)
