"""Adaptive lotteries and trade-offs: ask what does most for picking the right winner, until the race is settled."""

from opapr_core.questions.lottery_candidates import best_lottery, lists_with_lotteries
from opapr_core.questions.race import has_tradeoffs, race_for
from opapr_core.questions.tradeoff_candidates import best_tradeoff, has_new_tradeoff, room_for_tradeoffs
from opapr_core.study import Question, Study, limits
from opapr_core.study.tradeoffs import TradeOff

WHILE_AWAITED = 12
"""The most adaptive lotteries for an expert while someone's rankings are still to come."""


def allowance(study: Study) -> int:
    """Count the most adaptive lotteries that an expert gets for now, unless the analyst asks them for more."""
    most = study.elicitation.adaptive
    return min(most, WHILE_AWAITED) if study.awaited else most


def is_over(study: Study, expert: str) -> bool:
    """Return True if all rankings are in and the race is settled. The expert then gets only what is requested."""
    return race_for(study, expert).is_over


def can_be_asked_tradeoffs(study: Study, expert: str) -> bool:
    """Return True if the expert has submitted, and a request for trade-offs would give them one. It samples nothing."""
    person = study.expert(expert)
    return person.submitted and len(person.tradeoffs) < limits.TRADEOFFS and has_new_tradeoff(study, expert)


def lotteries_waiting(study: Study, expert: str) -> int:
    """Count the most adaptive lotteries that the expert may still get for now. It samples nothing."""
    person = study.counting(expert)
    left = max(allowance(study), person.requested) - person.soft_answers
    if left <= 0 or person.finished:
        return 0
    return left if not person.submitted or lists_with_lotteries(study, expert) else 0


def tradeoffs_waiting(study: Study, expert: str) -> int:
    """Count the most trade-offs that the expert may still get. It samples nothing, so a settled race can cut them."""
    person = study.counting(expert)
    left = max(study.elicitation.tradeoffs, person.requested_tradeoffs) - len(person.tradeoffs)
    left = min(left, limits.TRADEOFFS - len(study.expert(expert).tradeoffs))  # those that do not count are stored too
    if left <= 0 or person.finished or not has_tradeoffs(study):
        return 0
    room = room_for_tradeoffs(study).most - len(person.tradeoffs)
    if not person.submitted:
        return min(left, max(room, 0))
    return min(left, max(room, 1)) if has_new_tradeoff(study, expert) else 0


def adaptive_question(study: Study, expert: str) -> Question | None:
    """Choose the next adaptive lottery for an expert who has submitted, or None. No conflict stands in its way."""
    if not lotteries_waiting(study, expert):
        return None
    person, race = study.counting(expert), race_for(study, expert)
    is_requested = person.soft_answers < person.requested
    return best_lottery(study, expert, race.stakes(expert)) if is_requested or not race.is_over else None


def tradeoff_question(study: Study, expert: str) -> TradeOff | None:
    """Choose the next trade-off for an expert who has submitted, or None. No conflict stands in its way."""
    if not tradeoffs_waiting(study, expert):
        return None
    person, race = study.counting(expert), race_for(study, expert)
    is_requested = len(person.tradeoffs) < person.requested_tradeoffs
    return best_tradeoff(study, expert, race.stakes(expert)) if is_requested or not race.is_over else None
