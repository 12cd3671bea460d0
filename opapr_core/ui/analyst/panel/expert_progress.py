"""How far each expert has come. It is worked out for the whole panel every few seconds, so it must be cheap."""

from dataclasses import dataclass, replace
from enum import Enum

from opapr_core import cache
from opapr_core.elicitation.conflicts import find_conflicts
from opapr_core.questions.adaptive import allowance, can_be_asked_tradeoffs, is_over, lotteries_waiting
from opapr_core.questions.sequence import answered, may_get_more, may_have_question
from opapr_core.store.records import Record
from opapr_core.study import Expert, Study
from opapr_core.study.editing import edits, ranking_steps
from opapr_core.weights.methods import method_of
from opapr_core.words.phrases import counted, listed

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
    """They have finished, and `with_more_questions` would give them one that counts."""


def with_more_questions(study: Study, name: str) -> Study:
    """Return the study with a request for more from this expert: trade-offs where it has them, or else lotteries."""
    if study.elicitation.tradeoffs and can_be_asked_tradeoffs(study, name):
        return edits.ask_for_tradeoffs(study, [name])
    return edits.ask_for_more(study, name)


def _has_more_to_ask(study: Study, name: str) -> bool:
    if study.elicitation.tradeoffs and can_be_asked_tradeoffs(study, name):
        return True
    return method_of(study.model).uses_answers and lotteries_waiting(edits.ask_for_more(study, name), name) > 0


def _lists(study: Study, name: str) -> tuple[int, int]:
    """Count the lists that the expert has yet to rank, and all of them. The groups are one, and so is each group."""
    every, left = ranking_steps.lists_of(study, name), ranking_steps.unranked_lists(study, name)
    if not study.groups:
        return len(left), len(every)
    others_left = sum(one != ranking_steps.groupable_list(study) for one in left)
    steps_left = ranking_steps.must_rank_groups(study, name) + len(ranking_steps.unranked_groups(study, name))
    return others_left + steps_left, len(every) + len(ranking_steps.group_steps(study, name))


def _ranking(study: Study, expert: Expert) -> ExpertProgress:
    left, lists = _lists(study, expert.name)
    share = (0.5 if answered(study, expert.name)[1] else 1) * (lists - left) / (lists + 1)
    if expert.submitted:
        added = ranking_steps.added(study, expert.name)
        task = f"place {listed(added)}" if added else f"rank {counted(left, 'more list')}"
        return ExpertProgress(Stage.RANKING, share, f"Has yet to {task}; the rest of their work counts")
    if expert.had_submitted:
        return ExpertProgress(Stage.RANKING, share, "Must submit again, because the study changed")
    if not expert.has_ranked:
        return ExpertProgress(Stage.WAITING, 0, "Not started")
    text = f"Ranking: {lists - left} of {lists} lists" if left else "Ranked, but not yet submitted"
    return ExpertProgress(Stage.RANKING, share, text)


def _with_requests_only(study: Study, expert: Expert) -> Study:
    """Return the study as after its race is settled: with no adaptive question but those that the analyst asks for."""
    tradeoffs = min(study.elicitation.tradeoffs, expert.requested_tradeoffs)
    return replace(study, elicitation=replace(study.elicitation, adaptive=0, tradeoffs=tradeoffs))


def _answering(study: Study, expert: Expert, is_settled: bool) -> ExpertProgress:
    if find_conflicts(study, expert.name):
        return ExpertProgress(Stage.STUCK, 0.5, "Held up by a conflict")
    for_now = _with_requests_only(study, expert) if is_settled else study
    done, most = answered(for_now, expert.name)
    if may_have_question(for_now, expert.name):
        return ExpertProgress(Stage.ANSWERING, 0.5 + 0.5 * done / most, f"Ranked; {done} of at most {most} answered")
    text = f"Finished, with {counted(done, 'answer')}" if done else "Finished"
    return ExpertProgress(Stage.FINISHED, 1, text, _has_more_to_ask(study, expert.name))


@cache.cached
def _progress(alone: Study, is_settled: bool) -> ExpertProgress:
    """Work out one row, from a study with that expert alone, so that an answer leaves the other rows cached."""
    (expert,) = alone.experts
    has_ranked_all = expert.submitted and not ranking_steps.unranked_lists(alone, expert.name)
    return _answering(alone, expert, is_settled) if has_ranked_all else _ranking(alone, expert)


def _is_settled(study: Study) -> bool:
    """Return True if the race is settled. A larger study is not sampled: its experts' own pages stop them."""
    if study.awaited or len(study.experts) * len(study.attributes) * study.size > _SAMPLED_RANKS:
        return False
    waiting = next((name for name in study.expert_names if may_get_more(study, name)), None)
    return waiting is not None and is_over(study, waiting)


def _progress_of_panel(study: Study, may_be_joined: bool) -> dict[str, ExpertProgress]:
    for_now = replace(study, elicitation=replace(study.elicitation, adaptive=allowance(study)))
    is_settled = not (may_be_joined and study.elicitation.tradeoffs) and _is_settled(study)
    return {expert.name: _progress(for_now.with_only(expert), is_settled) for expert in study.experts}


def _why_left_out(study: Study, name: str) -> str:
    """Say why an expert has no part in the results of a closed study."""
    if study.expert(name).must_rank_again:
        return "Has not submitted since the study changed, and counts in no result"
    return "Never submitted, and counts in no result"


def progress_by_expert(record: Record) -> dict[str, ExpertProgress]:
    """Return each expert's progress, by name."""
    study = record.study
    may_be_joined = bool(record.open_link and record.open_link.active and record.seats_left and not record.closed)
    found = study.derived(("progress", study.model, may_be_joined), lambda: _progress_of_panel(study, may_be_joined))
    if record.closed:
        found = found | {name: replace(found[name], text=_why_left_out(study, name)) for name in study.outstanding}
    unreadable = ExpertProgress(Stage.STUCK, 0, "Cannot be read, and counts in no result")
    return found | dict.fromkeys(record.damaged, unreadable)
