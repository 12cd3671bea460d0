"""An expert's next question, under any strategy, and how far along they are."""

from opapr_core.questions.adaptive import WHILE_OUTSTANDING, adaptive_question, allowance, is_over
from opapr_core.questions.checks import check_question
from opapr_core.questions.focused import decided, focused_question
from opapr_core.questions.split import split_question
from opapr_core.study import Question, Study

_TYPICAL_PER_JUDGED, _TYPICAL_PER_MEASURED = 2.0, 0.5
"""About how many adaptive questions settle a race, for each attribute: see docs/chances.md."""


def _is_focused(study: Study) -> bool:
    return study.elicitation.strategy == "focused"


def next_question(study: Study, expert: str) -> Question | None:
    """The lottery to put to this expert now, or None when they have finished or have yet to submit their rankings.

    It is a pure function of the study and its seed. The strategy's own come first, then adaptive ones, then checks.
    """
    person = study.expert(expert)
    if not person.submitted or person.finished:
        return None
    strategy = focused_question if _is_focused(study) else split_question
    return strategy(study, expert) or adaptive_question(study, expert) or check_question(study, expert)


def is_told_to_stop(study: Study, expert: str) -> bool:
    """For an expert with no next question: whether that is because the race is decided, and is yet to be recorded."""
    person = study.expert(expert)
    if not person.submitted or person.finished:
        return False
    if person.soft_answers < study.elicitation.adaptive:
        return is_over(study, expert)
    return _is_focused(study) and decided(study)


def may_get_more(study: Study, expert: str) -> bool:
    """Whether the expert may have an adaptive question waiting. It samples nothing, so a settled race can belie it."""
    person = study.expert(expert)
    return person.submitted and not person.finished and person.soft_answers < max(allowance(study), person.requested)


def answered(study: Study, expert: str) -> tuple[int, int]:
    """How many questions this expert has answered, and the most that they will get as things stand."""
    person, settings = study.expert(expert), study.elicitation
    attributes = study.ranked_attributes(expert) or study.attribute_names
    asked = [len(person.asked(name)) for name in attributes]
    checks = sum(answer.check for _, _, answer in person.history())
    if _is_focused(study):
        own = max(sum(asked), settings.questions * len(study.attributes))
    else:
        own = sum(max(count, settings.questions) for count in asked)
    adaptive = max(person.soft_answers, allowance(study), person.requested)
    return sum(asked) + person.soft_answers + checks, own + adaptive + max(checks, settings.checks)


def about_how_many(study: Study) -> tuple[int, int]:
    """For one expert: about how many questions the study's settings typically take, and the most."""
    settings, measured = study.elicitation, len(study.measured_names)
    fixed = settings.questions * len(study.attributes) + settings.checks
    if len(study.experts) > 1:  # all but the last to rank answer while rankings are outstanding
        typical = WHILE_OUTSTANDING
    elif len(study.attributes) == 1:  # one ranking names its own winner
        typical = 0
    else:
        typical = round(_TYPICAL_PER_JUDGED * (len(study.attributes) - measured) + _TYPICAL_PER_MEASURED * measured)
    return fixed + min(typical, settings.adaptive), fixed + settings.adaptive
