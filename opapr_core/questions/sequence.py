"""An expert's next question, under any strategy, and how far along they are."""

from opapr_core.questions.adaptive import (
    WHILE_AWAITED,
    adaptive_question,
    is_over,
    lotteries_waiting,
    tradeoff_question,
    tradeoffs_waiting,
)
from opapr_core.questions.checks import check_question
from opapr_core.questions.focused import decided, focused_question, has_focused_left
from opapr_core.questions.split import split_on, split_question
from opapr_core.questions.tradeoff_candidates import room_for_tradeoffs
from opapr_core.study import Question, Study
from opapr_core.study.tradeoffs import TradeOff

_LOTTERIES_PER_JUDGED, _LOTTERIES_PER_MEASURED = 2.0, 0.5
_TRADEOFFS_PER_JUDGED, _TRADEOFFS_PER_MEASURED = 2.0, 1.1
"""About how many questions of one kind settle one expert's race, for each attribute: see docs/chances.md."""


def _is_focused(study: Study) -> bool:
    return study.elicitation.strategy == "focused"


def next_question(study: Study, expert: str) -> Question | TradeOff | None:
    """Choose the question to put to an expert now.

    It is a pure function of the study and its seed. The strategy's own lotteries come first, then adaptive ones, then
    checks, and last the trade-offs, if `elicitation.tradeoffs` is above 0.

    Args:
        study: the study with all the answers so far.
        expert: the expert's name.

    Returns:
        A lottery or a trade-off, or None when the expert has finished or has yet to submit their rankings.

    Raises:
        StudyError: the expert is unknown, or a conflict among their own answers must be repaired first.
    """
    person = study.counting(expert)
    if not person.submitted or person.finished or study.has_grouped_items:
        return None
    strategy = focused_question if _is_focused(study) else split_question
    lottery = strategy(study, expert) or adaptive_question(study, expert) or check_question(study, expert)
    return lottery or tradeoff_question(study, expert)


def is_told_to_stop(study: Study, expert: str) -> bool:
    """Return True if an expert has no next question because the race is decided, and that is yet to be recorded."""
    person = study.counting(expert)
    if not person.submitted or person.finished or study.has_grouped_items:
        return False
    if may_get_more(study, expert):
        return is_over(study, expert)
    return _is_focused(study) and decided(study)


def may_get_more(study: Study, expert: str) -> bool:
    """Return True if an adaptive lottery or a trade-off may be waiting, without seeing if the race is settled."""
    if not study.counting(expert).submitted or study.has_grouped_items:
        return False
    return bool(lotteries_waiting(study, expert) or tradeoffs_waiting(study, expert))


def may_have_question(study: Study, expert: str) -> bool:
    """Return True if `next_question` would give one in an open race. It samples nothing, and raises as that does."""
    person = study.counting(expert)
    if not person.submitted or person.finished or study.has_grouped_items:
        return False
    if may_get_more(study, expert) or check_question(study, expert):
        return True
    if _is_focused(study):
        attributes = study.ranked_attributes(expert)
        return has_focused_left(study, expert) and any(split_on(study, expert, name) for name in attributes)
    return split_question(study, expert) is not None


def answered(study: Study, expert: str) -> tuple[int, int]:
    """Count this expert's answers of all kinds, and the most questions that they will get as things stand."""
    if study.has_grouped_items:
        return 0, 0
    person, settings = study.counting(expert), study.elicitation
    attributes = study.ranked_attributes(expert) or study.attribute_names
    asked = [len(person.asked(name)) for name in attributes]
    checks = sum(answer.check for _, _, answer in person.history())
    if _is_focused(study):
        own = max(sum(asked), settings.questions * len(study.attributes))
    else:
        own = sum(max(count, settings.questions) for count in asked)
    adaptive, waiting = (
        person.soft_answers + len(person.tradeoffs),
        lotteries_waiting(study, expert) + tradeoffs_waiting(study, expert),
    )
    return sum(asked) + checks + adaptive, own + max(checks, settings.checks) + adaptive + waiting


def about_how_many(study: Study) -> tuple[int, int]:
    """Estimate how many questions the study's settings typically ask of one expert, and give the most.

    A study with no experts yet counts as a group's.
    """
    if study.has_grouped_items:
        return 0, 0
    settings, measured = study.elicitation, len(study.measured_names)
    judged, fixed = len(study.attributes) - measured, settings.questions * len(study.attributes) + settings.checks
    room = room_for_tradeoffs(study)
    if not study.is_solo:  # nobody is stopped early while rankings are awaited
        lotteries, tradeoffs = WHILE_AWAITED, settings.tradeoffs
    elif len(study.attributes) == 1:  # one ranking names its own winner
        lotteries, tradeoffs = 0, 0
    else:
        lotteries = round(_LOTTERIES_PER_JUDGED * judged + _LOTTERIES_PER_MEASURED * measured)
        tradeoffs = round(_TRADEOFFS_PER_JUDGED * judged + _TRADEOFFS_PER_MEASURED * measured)
    typical = min(lotteries, settings.adaptive) + min(tradeoffs, settings.tradeoffs, room.typical)
    return fixed + typical, fixed + settings.adaptive + min(settings.tradeoffs, room.most)
