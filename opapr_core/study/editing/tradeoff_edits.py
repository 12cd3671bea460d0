"""TRANSITIONAL"""

from typing import Any

from opapr_core.study.editing import edits
from opapr_core.study.editing.edits import MORE_TRADEOFFS as MORE_TRADEOFFS
from opapr_core.study.editing.edits import ask_for_tradeoffs as ask_for_tradeoffs
from opapr_core.study.study import Study


def _at(study: Study, expert: str, position: int) -> Any:
    return next(g for g in study.responses(expert) if g.stored.item == study.expert(expert).tradeoffs[position])


def change_tradeoff(study: Study, expert: str, position: int, choice: Any) -> Study:
    return edits.change_choice(study, _at(study, expert, position), choice)


def set_aside_tradeoffs(study: Study, expert: str, positions: Any, reason: str) -> Study:
    return edits.set_aside_responses(study, [_at(study, expert, n) for n in positions], reason)
