"""An expert's look back over their answers: the list of them, changing one, check questions, and their curves."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from html import escape

import streamlit as st

from opapr_core.elicitation.curves import utility
from opapr_core.questions.checks import mismatches
from opapr_core.study import Answer, Study
from opapr_core.study.descriptions import lottery_options, tradeoff_options
from opapr_core.study.editing import edits, tradeoff_edits
from opapr_core.ui.expert import conflict_warning
from opapr_core.ui.expert.choices import LOTTERY_CHOICES, TRADEOFF_CHOICES, Button, answer_names
from opapr_core.ui.expert.name_box import name_box
from opapr_core.ui.kit import downloads, figures, markup
from opapr_core.ui.kit.current import Edit, Visit
from opapr_core.ui.kit.curve_chart import curve_figure
from opapr_core.ui.kit.language import select_box
from opapr_core.words.language import _

_BOX_PIXELS = 360
_CURVE_PIXELS = 340


@dataclass(frozen=True)
class _GivenAnswer:
    """An answer of either kind. `topic` is a lottery's attribute, and `change_to` gives the edit to another answer."""

    step: int
    topic: str
    options: tuple[str, str]
    chosen: Button
    change_to: Callable[[Button], Edit]


def _button_of(choice: str, choices: Mapping[Button, str]) -> Button:
    return next(button for button, stored in choices.items() if stored == choice)


def _lottery_answer(study: Study, expert: str, attribute: str, position: int, answer: Answer) -> _GivenAnswer:
    def change_to(button: Button) -> Edit:
        return lambda now: edits.change_answer(now, expert, attribute, position, LOTTERY_CHOICES[button])

    topic = "" if study.is_one_list else attribute
    options = lottery_options(answer, study.ranked_scale(expert, attribute))
    return _GivenAnswer(answer.step, topic, options, _button_of(answer.choice, LOTTERY_CHOICES), change_to)


def _tradeoff_answer(study: Study, expert: str, position: int) -> _GivenAnswer:
    def change_to(button: Button) -> Edit:
        return lambda now: tradeoff_edits.change_tradeoff(now, expert, position, TRADEOFF_CHOICES[button])

    answer = study.expert(expert).tradeoffs[position]
    options = tradeoff_options(study, expert, answer)
    return _GivenAnswer(answer.step, "", options, _button_of(answer.choice, TRADEOFF_CHOICES), change_to)


def _given_answers(study: Study, expert: str) -> list[_GivenAnswer]:
    """Oldest first."""
    person = study.expert(expert)
    lotteries = [_lottery_answer(study, expert, *entry) for entry in person.history()]
    counting = study.tradeoffs(expert)
    tradeoffs = [_tradeoff_answer(study, expert, n) for n, answer in enumerate(person.tradeoffs) if answer in counting]
    return sorted([*lotteries, *tradeoffs], key=lambda given: given.step)


def has_answers(here: Visit) -> bool:
    """Whether the expert has an answer to a lottery or a trade-off that is not set aside."""
    return bool(here.snapshot.expert.answers or here.snapshot.expert.tradeoffs)


def _card(given: _GivenAnswer, number: int | None = None) -> str:
    names = answer_names()
    opening = (f"{number}. " if number else "") + (f"{markup.name(given.topic)} · " if given.topic else "")
    chose = _("You chose: {answer}", answer=f"<b>{escape(names[given.chosen])}</b>")
    a, b = map(escape, given.options)
    return f'<div>{opening}{chose}<div class="opa-note">{names["a"]}: {a}<br>{names["b"]}: {b}</div></div>'


def _change_buttons(here: Visit, given: _GivenAnswer, key: str) -> None:
    with st.container(horizontal=True):
        for button, name in answer_names().items():
            if button != given.chosen:
                change = conflict_warning.saving_unless_conflict(here, given.change_to(button), _("Changed."))
                st.button(_("Change to: {answer}", answer=name), key=f"{key} {button}", on_click=change)


def revisit_checks(here: Visit) -> None:
    """Show each answer to a check question that does not fit, with buttons to change it."""
    for n, found in enumerate(mismatches(here.study, here.name)):
        if found.against_concavity and found.answer.choice == "same":
            fault = _("This answer rates a gamble at poor odds as highly as the sure thing.")
        elif found.against_concavity:
            fault = _("This answer takes a gamble at poor odds.")
        else:
            fault = _("This answer does not fit your other answers.")
        advice = _("If it was a slip, change it. If you meant it, leave it: it is noted with the results.")
        given = _lottery_answer(here.study, here.name, found.attribute, found.position, found.answer)
        markup.notice("warning", f"{fault} {advice}")
        markup.html(_card(given), "opa-answers")
        _change_buttons(here, given, f"check {n}")


def answers(here: Visit, *, editable: bool = True) -> None:
    """List the expert's answers in the order given. If `editable`, they can pick one and change it."""
    found = dict(enumerate(_given_answers(here.study, here.name), 1))
    if not found:
        markup.note(_("There are no answers yet."))
        return
    markup.html("".join(_card(given, number) for number, given in found.items()), "opa-answers")
    if not editable:
        return
    labels = {number: _("Answer {number}", number=number) for number in found}
    number = select_box(
        _("Change an answer"), labels, index=None, placeholder=_("Choose its number"), width=_BOX_PIXELS
    )
    if number is not None:
        markup.html(_card(found[number], number), "opa-answers")
        _change_buttons(here, found[number], "change")


def answers_so_far(here: Visit) -> bool:
    """The answers, in a section that folds. Returns whether it is open."""
    box = st.expander(_("Your answers so far"), key="so far", on_change="rerun")
    if box.open:
        with box:
            answers(here)
    return bool(box.open)


def curves(here: Visit) -> None:
    """The curve of an attribute that the expert picks, among those that they answered lotteries on."""
    names = [name for name in here.study.ranked_attributes(here.name) if here.snapshot.expert.responses(name)]
    if not names:
        return
    markup.heading(_("Your scores"))
    attribute = names[0]
    if not here.study.is_one_list:
        attribute = name_box(_("About"), {name: name for name in names}, key="curve of", width=_BOX_PIXELS)
    curve, ranked_scale = utility(here.study, here.name, attribute), here.study.ranked_scale(here.name, attribute)
    traces, layout, table = curve_figure(curve, None, ranked_scale)
    with st.container(width=720):
        figures.show(traces, layout, key="review", height=_CURVE_PIXELS, table=table)


def download(here: Visit) -> None:
    """The button for the expert's own PDF."""

    def build() -> bytes:
        from opapr_core.report.expert_page import expert_page

        return expert_page(here.study, here.name, named=not here.snapshot.is_solo)

    downloads.download(_("Download my answers (PDF)"), "my-answers.pdf", build)
