"""How far each expert has come. It is worked out for the whole panel every few seconds, so it must be cheap."""

from dataclasses import dataclass, replace
from enum import Enum
from functools import lru_cache
from itertools import combinations

from opapr_core.elicitation.conflicts import find_conflicts
from opapr_core.questions.adaptive import allowance, is_over
from opapr_core.questions.checks import check_question
from opapr_core.questions.sequence import answered, may_get_more
from opapr_core.questions.split import has_room, split_question
from opapr_core.store.records import Record
from opapr_core.study import Expert, Study, limits
from opapr_core.study.editing import edits
from opapr_core.weights.methods import method_of
from opapr_core.words.phrases import counted

_SAMPLED_RANKS = 1_000


class Stage(Enum):
    WAITING = "Not started"
    RANKING = "Ranking"
    ANSWERING = "Answering"
    FINISHED = "Finished"
    STUCK = "Held up"


@dataclass(frozen=True)
class ExpertProgress:
    stage: Stage
    share: float
    text: str
    has_more_to_ask: bool = False
    """They have finished, and a request for more would give them a question that counts."""


def _ranking(study: Study, expert: Expert) -> ExpertProgress:
    lists = len(edits.lists_of(study, expert.name))
    done = lists - len(edits.unranked_lists(study, expert.name))
    share = (0.5 if answered(study, expert.name)[1] else 1) * done / (lists + 1)
    if expert.reopened or expert.had_submitted:
        return ExpertProgress(Stage.RANKING, share, "Must submit again, because the study changed")
    if not expert.attribute_ranks and not expert.alternative_ranks:
        return ExpertProgress(Stage.WAITING, 0, "Not started")
    text = "Ranked, but not yet submitted" if done == lists else f"Ranking: {done} of {lists} lists"
    return ExpertProgress(Stage.RANKING, share, text)


def _has_room_for_adaptive(study: Study, expert: Expert) -> bool:
    """Whether some list has three levels to ask about that the expert has not skipped."""
    for attribute in study.ranked_attributes(expert.name):
        levels = {0, *study.holders(expert.name, attribute)}
        skipped = {answer.levels for answer in expert.answers.get(attribute, ()) if answer.choice == "skip"}
        if has_room(study, expert.name, attribute) and any(t not in skipped for t in combinations(sorted(levels), 3)):
            return expert.soft_answers < limits.ADAPTIVE
    return False


def _has_questions_left(study: Study, expert: Expert) -> bool:
    if may_get_more(study, expert.name) and _has_room_for_adaptive(study, expert):
        return True
    return bool(split_question(study, expert.name) or check_question(study, expert.name))


def _answering(study: Study, expert: Expert) -> ExpertProgress:
    if find_conflicts(study, expert.name):
        return ExpertProgress(Stage.STUCK, 0.5, "Held up by a conflict")
    done, most = answered(study, expert.name)
    if done < most and not expert.finished and _has_questions_left(study, expert):
        return ExpertProgress(Stage.ANSWERING, 0.5 + 0.5 * done / most, f"Ranked; {done} of at most {most} answered")
    has_more = method_of(study.model).uses_answers and _has_room_for_adaptive(study, expert)
    return ExpertProgress(
        Stage.FINISHED, 1, f"Finished, with {counted(done, 'answer')}" if done else "Finished", has_more
    )


@lru_cache(maxsize=2 * limits.EXPERTS)
def _standing(alone: Study) -> ExpertProgress:
    """For a study with one expert in it, so that an answer has only its own row worked out again."""
    (expert,) = alone.experts
    return _answering(alone, expert) if expert.submitted else _ranking(alone, expert)


def _is_settled(study: Study) -> bool:
    """A larger study is not sampled for this. There, an expert counts as answering until their own page stops them."""
    if study.outstanding or len(study.experts) * len(study.attributes) * study.size > _SAMPLED_RANKS:
        return False
    waiting = next((name for name in study.expert_names if may_get_more(study, name)), None)
    return waiting is not None and is_over(study, waiting)


def _standings(study: Study) -> dict[str, ExpertProgress]:
    for_now = replace(study.elicitation, adaptive=0 if _is_settled(study) else allowance(study))
    return {expert.name: _standing(replace(study, experts=(expert,), elicitation=for_now)) for expert in study.experts}


def progress_by_expert(record: Record) -> dict[str, ExpertProgress]:
    """By expert's name."""
    found = record.study.derived(("standings", record.study.model), lambda: _standings(record.study))
    return found | dict.fromkeys(
        record.damaged, ExpertProgress(Stage.STUCK, 0, "Cannot be read, and counts in no result")
    )
