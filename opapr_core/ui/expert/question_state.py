"""The question that one tab shows, and what a press on one of its buttons does. Nothing here draws."""

import secrets
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from opapr_core.questions.sequence import is_told_to_stop, next_question
from opapr_core.store.errors import StoreError, UnreadError
from opapr_core.store.expert_access import ExpertAccess, ExpertSnapshot
from opapr_core.study import AnyQuestion, OpaprError
from opapr_core.study.editing import edits
from opapr_core.ui.expert.choices import BUTTONS
from opapr_core.ui.expert.question_html import UNDO, question_html, spoken_question
from opapr_core.ui.expert.queue import in_turn
from opapr_core.words.language import _


@dataclass(frozen=True)
class ShownQuestion:
    """A question as the browser gets it. A press names the `id`, so it counts only for what was on screen, and once."""

    id: str
    question: AnyQuestion
    html: str
    spoken: str


def _renamed(question: AnyQuestion, before: ExpertSnapshot, after: ExpertSnapshot) -> AnyQuestion:
    """Return the question with its attributes under the names that they have in `after`."""
    name_of_key = {key: name for name, key in after.keys.attributes.items()}
    return question.renamed({name: name_of_key[key] for name, key in before.keys.attributes.items()})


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

        The write names the snapshot that the question was asked from, so an answer is stored at most once, however
        many tabs or runs send it. If the database fails, the question stays and says so. Raises `StaleError` if that
        snapshot is out of date, and `AccessError` if the study is closed or the link has ended.
        """
        if not (self.shown and isinstance(press, Mapping) and press.get("id") == self.shown.id):
            return
        question, button = self.shown.question, press.get("choice")
        if button not in (*BUTTONS, UNDO):
            return
        self.shown = None
        try:
            if button == UNDO:
                self.snapshot = self.seat.change(self.snapshot, lambda study: edits.undo(study, self.snapshot.name))
            else:
                self.snapshot = self.seat.save_answer(self.snapshot, question, question.CHOICES[BUTTONS.index(button)])
        except StoreError as error:
            # A failed write says itself that nothing was saved.
            self._show(
                question, f"{_('That was not saved.')} {error}" if isinstance(error, UnreadError) else str(error)
            )
            return
        with suppress(OpaprError):  # the answer is saved; the whole page then meets the same error, and explains it
            self._show_next_question()

    def _show_next_question(self) -> None:
        """Work out the next question. An expert who is told to stop stays finished, whatever others say later."""
        self.shown = None
        study, name = self.seat.whole_study(self.snapshot), self.snapshot.name
        question = in_turn(self.snapshot.study_id, lambda: next_question(study, name))
        if question:
            self._show(question)
        elif is_told_to_stop(study, name):
            self.snapshot = self.seat.change(self.snapshot, lambda own: own.with_expert(name, finished=True))

    def _show(self, question: AnyQuestion, failure: str = "") -> None:
        """Make this the question shown. Its id is kept only while the question looks exactly as it did."""
        study, name = self.snapshot.study, self.snapshot.name
        html = question_html(study, name, question, failure)
        shown_id = self.shown.id if self.shown and self.shown.html == html else secrets.token_hex(6)
        self.shown = ShownQuestion(shown_id, question, html, spoken_question(study, name, question))
