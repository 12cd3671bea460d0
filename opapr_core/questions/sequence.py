"""An expert's next question, under any strategy, and how far along they are."""

from opapr_core.questions.checks import check_question
from opapr_core.questions.focused import decided, focused_question
from opapr_core.questions.split import split_question
from opapr_core.study import Question, Study


def next_question(study: Study, expert: str) -> Question | None:
    """The lottery to put to this expert now, or None when they have finished or have yet to submit their rankings.

    It is a pure function of the study and its seed. Check questions come after the others.
    """
    person = study.expert(expert)
    if not person.submitted or person.finished:
        return None
    strategy = focused_question if study.elicitation.strategy == "focused" else split_question
    return strategy(study, expert) or check_question(study, expert)


def is_told_to_stop(study: Study, expert: str) -> bool:
    """For an expert with no next question: whether that is because the race is decided, and is yet to be recorded."""
    person = study.expert(expert)
    return study.elicitation.strategy == "focused" and person.submitted and not person.finished and decided(study)


def answered(study: Study, expert: str) -> tuple[int, int]:
    """How many questions this expert has answered, and the most that they will get."""
    person, settings = study.expert(expert), study.elicitation
    attributes = study.ranked_attributes(expert) or study.attribute_names
    asked = [len(person.asked(name)) for name in attributes]
    checks = sum(answer.check for _, _, answer in person.history())
    if settings.strategy == "focused":
        most = max(sum(asked), settings.questions * len(study.attributes))
    else:
        most = sum(max(count, settings.questions) for count in asked)
    return sum(asked) + checks, most + max(checks, settings.checks)
