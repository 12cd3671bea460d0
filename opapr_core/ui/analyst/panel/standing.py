"""How far each expert has come. It is worked out for the whole panel every few seconds, so it must be cheap."""

from dataclasses import dataclass
from enum import Enum
from itertools import combinations

from opapr_core.elicitation.conflicts import find_conflicts
from opapr_core.questions.adaptive import is_over
from opapr_core.questions.checks import check_question
from opapr_core.questions.sequence import answered, may_get_more
from opapr_core.questions.split import has_room, split_question
from opapr_core.store.records import Record
from opapr_core.study import Expert, Study, edits, limits
from opapr_core.study.words import counted
from opapr_core.weights.methods import method_of

_SAMPLED_RANKS = 1_000


class Stage(Enum):
    WAITING = "Not started"
    RANKING = "Ranking"
    ANSWERING = "Answering"
    FINISHED = "Finished"
    STUCK = "Held up"


@dataclass(frozen=True)
class Standing:
    stage: Stage
    share: float
    text: str
    has_more_to_ask: bool = False
    """They have finished, and a request for more would give them a question that counts."""


def _ranking(study: Study, expert: Expert) -> Standing:
    lists = len(edits.lists_of(study, expert.name))
    done = lists - len(edits.unranked_lists(study, expert.name))
    share = (0.5 if answered(study, expert.name)[1] else 1) * done / (lists + 1)
    if expert.reopened or expert.had_submitted:
        return Standing(Stage.RANKING, share, "Must submit again, because the study changed")
    if not expert.attribute_ranks and not expert.alternative_ranks:
        return Standing(Stage.WAITING, 0, "Not started")
    text = "Ranked, but not yet submitted" if done == lists else f"Ranking: {done} of {lists} lists"
    return Standing(Stage.RANKING, share, text)


def _has_room_for_adaptive(study: Study, expert: Expert) -> bool:
    """Whether some list has three levels to ask about that the expert has not skipped."""
    for attribute in study.ranked_attributes(expert.name):
        levels = {0, *study.holders(expert.name, attribute)}
        skipped = {answer.levels for answer in expert.answers.get(attribute, ()) if answer.choice == "skip"}
        if has_room(study, expert.name, attribute) and any(t not in skipped for t in combinations(sorted(levels), 3)):
            return expert.soft_answers < limits.ADAPTIVE
    return False


def _is_settled(study: Study, expert: Expert) -> bool:
    """A larger study is not sampled for this. There, an expert counts as answering until their own page stops them."""
    if study.outstanding or len(study.experts) * len(study.attributes) * study.size > _SAMPLED_RANKS:
        return False
    return study.derived(("is settled", study.model), lambda: is_over(study, expert.name))


def _has_questions_left(study: Study, expert: Expert) -> bool:
    if split_question(study, expert.name):
        return True
    is_asked = expert.soft_answers < expert.requested
    may_get_adaptive = may_get_more(study, expert.name) and _has_room_for_adaptive(study, expert)
    return (may_get_adaptive and (is_asked or not _is_settled(study, expert))) or bool(
        check_question(study, expert.name)
    )


def _answering(study: Study, expert: Expert) -> Standing:
    if find_conflicts(study, expert.name):
        return Standing(Stage.STUCK, 0.5, "Held up by a conflict")
    done, most = answered(study, expert.name)
    if done < most and not expert.finished and _has_questions_left(study, expert):
        return Standing(Stage.ANSWERING, 0.5 + 0.5 * done / most, f"Ranked; {done} of at most {most} answered")
    has_more = method_of(study.model).uses_answers and _has_room_for_adaptive(study, expert)
    return Standing(Stage.FINISHED, 1, f"Finished, with {counted(done, 'answer')}" if done else "Finished", has_more)


def _standing(study: Study, expert: Expert) -> Standing:
    return _answering(study, expert) if expert.submitted else _ranking(study, expert)


def standings(record: Record) -> dict[str, Standing]:
    """By expert's name."""
    study = record.study
    found = study.derived(
        ("standings", study.model), lambda: {expert.name: _standing(study, expert) for expert in study.experts}
    )
    return found | dict.fromkeys(record.damaged, Standing(Stage.STUCK, 0, "Cannot be read, and counts in no result"))
