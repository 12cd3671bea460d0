"""One lottery question: its two cards and four answers, and beside them what the last answer ruled out."""

import time
from dataclasses import dataclass
from functools import partial
from html import escape

import streamlit as st

from opapr_core.elicitation.curves import utility
from opapr_core.questions.feedback import Feedback, last_feedback
from opapr_core.questions.sequence import answered, is_told_to_stop, next_question
from opapr_core.store.seat import Sitting
from opapr_core.study import Choice, Question, Study, edits
from opapr_core.study.ladder import Ladder
from opapr_core.study.words import option, ordinal, percent
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.current import Edit, Visit
from opapr_core.ui.kit.curve_chart import curve_chart
from opapr_core.ui.kit.progress import give_way
from opapr_core.ui.kit.session import remembered

_AFTER_ANSWER = 0.6
_AFTER_PRESS = 0.2
"""Seconds in which a press is ignored. The first stops a double click, and the second a held key."""
CHOICES: dict[Choice, str] = {"sure": "Take A", "gamble": "Take B", "same": "About the same", "skip": "Skip"}


@dataclass
class _Screen:
    """The question that this tab shows. It stays there, and valid, while other experts answer."""

    sitting: Sitting | None = None
    question: Question | None = None
    deaf_until: float = 0.0

    def press(self, here: Visit, edit: Edit) -> None:
        now = time.monotonic()
        heard = now >= self.deaf_until and self.sitting is not None
        self.deaf_until = max(self.deaf_until, now + (_AFTER_ANSWER if heard else _AFTER_PRESS))
        if heard and here.save(edit):
            self.sitting = None  # nothing can be answered until the next question has been shown


def _screen(here: Visit) -> _Screen:
    return remembered(f"lottery {here.key}", _Screen)


def _next_for(here: Visit) -> Question | None:
    """An expert who is told to stop stays finished, whatever others say later."""
    study = here.seat.whole_study(here.sitting)
    question = next_question(study, here.name)
    if question is None and not here.sitting.closed and is_told_to_stop(study, here.name):
        here.seat.change(here.sitting, lambda own: own.with_expert(here.name, finished=True))
    return question


def question_for(here: Visit) -> Question | None:
    screen = _screen(here)
    shown = screen.sitting
    unchanged = shown and shown.is_same_as(here.sitting) and shown.study.elicitation == here.study.elicitation
    if not (unchanged and screen.question):
        screen.question = _next_for(here)
        if screen.deaf_until:  # on a slow server, the second half of a double click arrives about now
            screen.deaf_until = max(screen.deaf_until, time.monotonic() + _AFTER_PRESS)
    screen.sitting = here.sitting
    return screen.question


def _cards(question: Question, ladder: Ladder, size: int) -> str:
    def outcome(level: int) -> str:
        place = f"{ordinal(size + 1 - level)} in your ranking" if level else "the worst you can imagine"
        return f'<br>{markup.name(option(level, ladder))} <span class="opa-note">{place}</span>'

    low, sure, high = map(outcome, question.levels)
    wins = round(100 * question.p)

    def dots(*runs: tuple[str, int]) -> str:
        marks = "".join(f'<i class="opa-{kind}"></i>' * count for kind, count in runs)
        return f'<div class="opa-dots" aria-hidden="true">{marks}</div>'

    def line(kind: str, text: str) -> str:
        return f'<p><span class="opa-key opa-{kind}"></span>{text}</p>'

    certain = f"<h3>A · For certain</h3>{dots(('sure', 100))}{line('sure', f'You get {sure}')}"
    gamble = f"<h3>B · A gamble</h3>{dots(('high', wins), ('low', 100 - wins))}"
    gamble += line("high", f"{percent(question.p)} chance of {high}")
    gamble += line("low", f"{percent(1 - question.p)} chance of {low}")
    return f'<div class="opa-cards"><div class="opa-card">{certain}</div><div class="opa-card">{gamble}</div></div>'


def undo_button(here: Visit) -> None:
    nothing = here.sitting.expert.latest() is None
    st.button(
        "Undo last answer",
        key="undo",
        type="tertiary",
        shortcut="U",
        disabled=nothing,
        on_click=partial(_screen(here).press, here, lambda study: edits.undo(study, here.name)),
    )


def ask(here: Visit, question: Question) -> None:
    study, screen = here.study, _screen(here)
    (done, most), about = answered(study, here.name), study.attribute(question.attribute).description
    markup.html(
        markup.meter(done / max(most, 1), f"Question {done + 1} of at most {most}")
        + f"<p></p><h2>Think only of <bdi>{escape(question.attribute)}</bdi>. Which would you rather have?</h2>"
        + (f'<div class="opa-note">{escape(about)}</div>' if about else "")
        + _cards(question, study.ladder(here.name, question.attribute), study.size),
        "opa-question",
    )
    with st.container(key="answers"):
        for key, (choice, label) in enumerate(CHOICES.items(), 1):

            def answer(study: Study, choice: Choice = choice) -> Study:
                return study.with_answer(here.name, question, choice)

            st.button(
                label,
                key=choice,
                type="primary" if key <= 2 else "secondary",
                width="stretch",
                shortcut=str(key),
                on_click=partial(screen.press, here, answer),
            )
    undo_button(here)


def _range_bar(found: Feedback, ladder: Ladder) -> str:
    if found.spans is None:
        return ""
    parts = "".join(
        f'<i class="opa-{kind}" style="left:{100 * low:.1f}%;width:{100 * (high - low):.1f}%"></i>'
        for kind, (low, high) in zip(("before", "after"), found.spans, strict=True)
    )
    low, high = (option(x, ladder) if x else "useless" for x in (found.answer.low, found.answer.high))
    keys = '<span><i class="opa-after"></i>Still possible</span><span><i class="opa-before"></i>Just ruled out</span>'
    ends = f'<span>{escape(low)}</span><span class="opa-legend">{keys}</span><span>{escape(high)}</span>'
    return f'<div class="opa-range" aria-hidden="true">{parts}</div><div class="opa-ends opa-note">{ends}</div>'


def learned(here: Visit, attribute: str) -> None:
    """The curve that the last answer was about, or this attribute's if there is none yet."""
    found = last_feedback(here.study, here.name)
    attribute = found.attribute if found else attribute
    ladder = here.study.ladder(here.name, attribute)
    sentence = found.sentence if found else "The shaded band is all that could be true for you. Each answer narrows it."
    markup.html(
        f"<h2>What your answers say about <bdi>{escape(attribute)}</bdi></h2>"
        f'<p aria-live="polite">{escape(sentence)}</p>{_range_bar(found, ladder) if found else ""}',
        "opa-learned",
    )
    now = found.after if found else utility(here.study, here.name, attribute)
    curve_chart(now, found.before if found else None, ladder, "curve")


def explanation(byline: str, *, first_time: bool) -> None:
    how = (
        "Your ranking gave the order. These choices show how big the gaps are. A is a sure thing. B is a gamble that "
        "ends better or worse than A, and its 100 dots show the odds. Go by your own judgement; each answer is saved."
    )
    body = markup.notice_html("info", [how]) if first_time else ""
    markup.html(f'<div class="opa-note">{escape(byline)}</div>{body}')


def think_ahead(here: Visit, question: Question) -> None:
    """Call this last. The page is on its way by then, and a click cuts this short."""
    time.sleep(0.15)
    for choice in ("sure", "gamble"):
        give_way()
        next_question(here.seat.whole_study(here.sitting).with_answer(here.name, question, choice), here.name)
