"""The question that one tab shows, and what a press does to it. Nothing here draws."""

import secrets
from dataclasses import dataclass, field, replace
from functools import partial

from opapr_core.questions.sequence import is_told_to_stop, next_question
from opapr_core.store.errors import StoreError
from opapr_core.store.expert_access import ExpertAccess, ExpertSnapshot
from opapr_core.study import Choice, Question, Study
from opapr_core.study.editing import edits
from opapr_core.ui.expert import ahead, cards
from opapr_core.ui.expert.queue import in_turn


def _rehearse(study: Study, expert: str, question: Question, choice: Choice) -> None:
    later = study.with_answer(expert, question, choice)
    next_question(later, expert)
    cards.learned(later, expert, question.attribute)


@dataclass
class QuestionState:
    """A question stays on screen, and valid, while other experts answer. `view` is what the browser is sent."""

    seat: ExpertAccess
    snapshot: ExpertSnapshot
    question: Question | None = None
    view: dict[str, str] = field(default_factory=dict)

    def resume(self, snapshot: ExpertSnapshot) -> None:
        """Catch up with what is stored. The question changes only if something that it rests on has."""
        seen, question = self.snapshot, self.question
        self.snapshot = snapshot
        if question and snapshot.is_same_as(seen) and snapshot.study.elicitation == seen.study.elicitation:
            names = {key: name for name, key in snapshot.keys.attributes.items()}
            self._show(replace(question, attribute=names[seen.keys.attributes[question.attribute]]))
        else:
            self.move_on()

    def save(self, choice: Choice | None) -> bool:
        """Save an answer, or with None take back the last. If the database fails, the question stays and says so."""
        name, question = self.snapshot.name, self.question
        assert question, "only a question that is shown can be answered"
        try:
            self.snapshot = self.seat.change(
                self.snapshot, lambda own: own.with_answer(name, question, choice) if choice else edits.undo(own, name)
            )
        except StoreError as error:
            self.view = {}
            self._show(question, f"{'Your answer was not saved' if choice else 'Nothing was undone'}.\n{error}")
            return False
        return True

    def move_on(self) -> None:
        """Find the next question. An expert who is told to stop stays finished, whatever others say later."""
        self.question, self.view = None, {}
        study, name = self.seat.whole_study(self.snapshot), self.snapshot.name
        with in_turn():
            if question := next_question(study, name):
                self._show(question)
        if question:
            ahead.when_idle([partial(_rehearse, study, name, question, choice) for choice in cards.CHOICES])
        elif is_told_to_stop(study, name):
            self.snapshot = self.seat.change(self.snapshot, lambda own: own.with_expert(name, finished=True))

    def _show(self, question: Question, trouble: str = "") -> None:
        """Whatever looks different gets a new id, so that a press counts only for what was on screen."""
        study, name = self.snapshot.study, self.snapshot.name
        html = cards.question_html(study, name, question, trouble)
        if html != self.view.get("html"):
            self.view = {"id": secrets.token_hex(6), "html": html, "spoken": cards.spoken(study, name, question)}
        self.question = question
