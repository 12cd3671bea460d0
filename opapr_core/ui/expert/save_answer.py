"""Saving an expert's answer to the question on their screen, and taking it back.

Each write names the snapshot that the question was asked from, and the store refuses it if the expert's data has
changed since. So an answer is stored at most once, however many tabs or runs of the page send it.
"""

from opapr_core.store.expert_access import ExpertAccess, ExpertSnapshot
from opapr_core.study import Expert
from opapr_core.study.editing import edits
from opapr_core.study.tradeoffs import TradeOff
from opapr_core.ui.expert.choices import LOTTERY_CHOICES, TRADEOFF_CHOICES, AnyQuestion, Button


def save_answer(seat: ExpertAccess, seen: ExpertSnapshot, question: AnyQuestion, button: Button) -> ExpertSnapshot:
    """Store the answer that `button` stands for, and return the expert's data with it.

    Raises `StoreError` if the database fails, `StaleError` if `seen` is out of date, and `AccessError` if the study is
    closed or the link has ended.
    """
    choice = TRADEOFF_CHOICES[button] if isinstance(question, TradeOff) else LOTTERY_CHOICES[button]
    return seat.save_answer(seen, question, choice)


def can_undo(person: Expert) -> bool:
    """Whether the last answer that they gave, of either kind, still counts."""
    return bool(person.latest() or person.latest_tradeoff())


def undo_last_answer(seat: ExpertAccess, seen: ExpertSnapshot) -> ExpertSnapshot:
    """Remove the last answer, of either kind. It returns and raises as `save_answer` does."""
    return seat.change(seen, lambda study: edits.undo(study, seen.name))
