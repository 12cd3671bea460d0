"""An expert's look back over their answers: the list of them, changing one, check questions, and their curves."""

from functools import partial
from html import escape

import streamlit as st

from opapr_core.elicitation.curves import utility
from opapr_core.questions.checks import mismatches
from opapr_core.study import GivenResponse
from opapr_core.study.editing import edits
from opapr_core.ui.expert import conflict_warning
from opapr_core.ui.expert.choices import BUTTONS, answer_names
from opapr_core.ui.expert.name_box import name_box
from opapr_core.ui.kit import downloads, figures, markup
from opapr_core.ui.kit.current import Visit
from opapr_core.ui.kit.curve_chart import curve_figure
from opapr_core.ui.kit.language import select_box
from opapr_core.words.language import _

_BOX_PIXELS = 360
_CURVE_PIXELS = 340


def given_answers(here: Visit) -> list[GivenResponse]:
    """Return the expert's answers that count, oldest first."""
    return [given for given in here.study.responses(here.name) if given.is_answer and given.counts]


def _card(given: GivenResponse, number: int | None = None) -> str:
    names, has_topic = answer_names(), len(given.attributes) == 1 and not given.study.is_one_list
    opening = (f"{number}. " if number else "") + (f"{markup.name(given.attributes[0])} · " if has_topic else "")
    chose = _("You chose: {answer}", answer=f"<b>{escape(names[BUTTONS[given.chosen]])}</b>")
    a, b = map(escape, given.options)
    return f'<div>{opening}{chose}<div class="opa-note">{names["a"]}: {a}<br>{names["b"]}: {b}</div></div>'


def _change_buttons(here: Visit, given: GivenResponse, key: str) -> None:
    with st.container(horizontal=True):
        for (button, name), choice in zip(answer_names().items(), given.choices, strict=True):
            if choice != given.choice:
                edit = partial(edits.change_choice, given=given, choice=choice)
                change = conflict_warning.saving_unless_conflict(here, edit, _("Changed."))
                st.button(_("Change to: {answer}", answer=name), key=f"{key} {button}", on_click=change)


def revisit_checks(here: Visit) -> None:
    """Show each answer to a check question that does not fit, with buttons to change it."""
    for mismatch in mismatches(here.study, here.name):
        if not mismatch.against_concavity:
            fault = _("This answer does not fit your other answers.")
        elif mismatch.answer.choice == "same":
            fault = _("This answer rates a gamble at poor odds as highly as the sure thing.")
        else:
            fault = _("This answer takes a gamble at poor odds.")
        advice = _("If it was a slip, change it. If you meant it, leave it: it is noted with the results.")
        check = (mismatch.attribute,), mismatch.answer
        given = next(given for given in given_answers(here) if (given.attributes, given.current) == check)
        markup.notice("warning", f"{fault} {advice}")
        markup.html(_card(given), "opa-answers")
        _change_buttons(here, given, f"check {mismatch.attribute} {mismatch.position}")


def answers(here: Visit, *, editable: bool = True) -> None:
    """List the expert's answers in the order given. If `editable`, they can pick one and change it."""
    numbered = dict(enumerate(given_answers(here), 1))
    if not numbered:
        markup.note(_("There are no answers yet."))
        return
    markup.html("".join(_card(given, number) for number, given in numbered.items()), "opa-answers")
    if not editable:
        return
    labels = {number: _("Answer {number}", number=number) for number in numbered}
    number = select_box(
        _("Change an answer"), labels, index=None, placeholder=_("Choose its number"), width=_BOX_PIXELS
    )
    if number is not None:
        markup.html(_card(numbered[number], number), "opa-answers")
        _change_buttons(here, numbered[number], "change")


def answers_so_far(here: Visit) -> bool:
    """Show the answers in a section that folds. Returns whether it is open."""
    box = st.expander(_("Your answers so far"), key="so far", on_change="rerun")
    if box.open:
        with box:
            answers(here)
    return bool(box.open)


def curves(here: Visit) -> None:
    """Show the curve of an attribute that the expert picks, among those that they answered lotteries on."""
    person = here.study.counting(here.name)
    names = [name for name in here.study.ranked_attributes(here.name) if person.responses(name)]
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
    """Draw the button for the expert's own PDF."""

    def build() -> bytes:
        from opapr_core.report.expert_page import expert_page

        return expert_page(here.study, here.name, named=not here.snapshot.is_solo)

    downloads.download(_("Download my answers (PDF)"), "my-answers.pdf", build)
