"""The question that one tab shows, and what a press on one of its buttons does. Nothing here draws."""

import secrets
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from opapr_core.questions.sequence import is_told_to_stop, next_question
from opapr_core.store.errors import StoreError, UnreadError
from opapr_core.store.expert_access import ExpertAccess, ExpertSnapshot
from opapr_core.study import OpaprError
from opapr_core.study.tradeoffs import TradeOff
from opapr_core.ui.expert.choices import LOTTERY_CHOICES, AnyQuestion
from opapr_core.ui.expert.question_html import UNDO, question_html, spoken_question
from opapr_core.ui.expert.queue import in_turn
from opapr_core.ui.expert.save_answer import save_answer, undo_last_answer
from opapr_core.words.language import _


@dataclass(frozen=True)
class ShownQuestion:
    """A question as the browser gets it. A press names the `id`, so it counts only for what was on screen, and once."""

    id: str
    question: AnyQuestion
    html: str
    spoken: str


def _renamed(question: AnyQuestion, before: ExpertSnapshot, after: ExpertSnapshot) -> AnyQuestion:
    """The question, with its attributes under the names that they have in `after`."""
    name_of_key = {key: name for name, key in after.keys.attributes.items()}
    new_name = {name: name_of_key[key] for name, key in before.keys.attributes.items()}
    if isinstance(question, TradeOff):
        return TradeOff(*(replace(swing, attribute=new_name[swing.attribute]) for swing in question.swings))
    return replace(question, attribute=new_name[question.attribute])


@dataclass
class QuestionState:
    """One tab's question. It stays on screen, and valid, while other experts answer.

    `shown` is None if there is no next question, or if it has yet to be worked out.
    """

    seat: ExpertAccess
    snapshot: ExpertSnapshot
    shown: ShownQuestion | None = None

    def catch_up(self, seat: ExpertAccess, snapshot: ExpertSnapshot) -> None:
        """Follow what is stored. The question changes only if something that it rests on has."""
        seen, self.seat, self.snapshot = self.snapshot, seat, snapshot
        if self.shown and snapshot.is_same_as(seen) and snapshot.study.elicitation == seen.study.elicitation:
            self._show(_renamed(self.shown.question, seen, snapshot))
        else:
            self._show_next_question()

    def receive(self, press: object) -> None:
        """Save the browser's latest press and move on, unless it is not for the question shown.

        If the database fails, the question stays and says so. Raises `StaleError` and `AccessError` as `save_answer`.
        """
        if not (self.shown and isinstance(press, Mapping) and press.get("id") == self.shown.id):
            return
        question, button = self.shown.question, press.get("choice")
        if button not in (*LOTTERY_CHOICES, UNDO):
            return
        self.shown = None
        try:
            if button == UNDO:
                self.snapshot = undo_last_answer(self.seat, self.snapshot)
            else:
                self.snapshot = save_answer(self.seat, self.snapshot, question, button)
        except StoreError as error:
            # A failed write says itself that nothing was saved.
            self._show(
                question, f"{_('That was not saved.')} {error}" if isinstance(error, UnreadError) else str(error)
            )
            return
        with suppress(OpaprError):  # the answer is saved; the whole page then meets the same error, and explains it
            self._show_next_question()

    def _show_next_question(self) -> None:
        """An expert who is told to stop stays finished, whatever others say later."""
        self.shown = None
        study, name = self.seat.whole_study(self.snapshot), self.snapshot.name
        question = in_turn(lambda: next_question(study, name))
        if question:
            self._show(question)
        elif is_told_to_stop(study, name):
            self.snapshot = self.seat.change(self.snapshot, lambda own: own.with_expert(name, finished=True))

    def _show(self, question: AnyQuestion, failure: str = "") -> None:
        """The id is kept only while the question looks exactly as it did."""
        study, name = self.snapshot.study, self.snapshot.name
        html = question_html(study, name, question, failure)
        shown_id = self.shown.id if self.shown and self.shown.html == html else secrets.token_hex(6)
        self.shown = ShownQuestion(shown_id, question, html, spoken_question(study, name, question))
