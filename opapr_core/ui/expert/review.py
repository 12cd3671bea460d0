"""An expert's look back over their answers: check questions to revisit, curves, and changing an answer."""

from functools import partial
from html import escape

import streamlit as st

from opapr_core.elicitation.curves import utility
from opapr_core.questions.checks import Mismatch, mismatches
from opapr_core.study import Answer, Choice
from opapr_core.study.descriptions import a_chance, on, option
from opapr_core.study.editing import edits
from opapr_core.ui.expert import conflict_warning
from opapr_core.ui.kit import downloads, markup
from opapr_core.ui.kit.current import Visit
from opapr_core.ui.kit.curve_chart import curve_chart

_WORDS: dict[Choice, str] = {
    "sure": "A, for certain",
    "gamble": "B, the gamble",
    "same": "About the same",
    "skip": "Skip",
}


def _options(here: Visit, attribute: str, answer: Answer) -> tuple[str, str]:
    low, sure, high = (option(x, here.study.ranked_scale(here.name, attribute)) for x in answer.levels)
    return sure, f"{a_chance(answer.p)} of {high}, otherwise {low}"


def _choice_buttons(here: Visit, attribute: str, position: int, answer: Answer, key: str) -> None:
    with st.container(horizontal=True):
        for choice, label in _WORDS.items():
            if choice != answer.choice:
                edit = partial(
                    edits.change_answer, expert=here.name, attribute=attribute, position=position, choice=choice
                )
                change = conflict_warning.proposing(here, edit, "Your answer was changed.")
                st.button(f"Change to: {label}", key=f"{key} {choice}", on_click=change)


def _mismatch(here: Visit, found: Mismatch, key: str) -> None:
    sure, gamble = _options(here, found.attribute, found.answer)
    why = "takes a gamble at poor odds" if found.against_concavity else "does not fit your other answers"
    where = on(here.study.ranked_scale(here.name, found.attribute))
    markup.notice(
        "warning",
        f"One answer{where} {why}. You chose “{_WORDS[found.answer.choice]}”. If that was a slip, "
        "change it. If you meant it, leave it: whoever runs this study will see a note.",
        f"A: {sure} for certain",
        f"B: {gamble}",
    )
    _choice_buttons(here, found.attribute, found.position, found.answer, key)


def revisit_checks(here: Visit) -> None:
    for n, found in enumerate(mismatches(here.study, here.name)):
        _mismatch(here, found, f"check {n}")


def _card(here: Visit, number: int, attribute: str, answer: Answer) -> str:
    sure, gamble = map(escape, _options(here, attribute, answer))
    topic = "" if here.study.is_one_list else f"{markup.name(attribute)} · "
    head = f"{number}. {topic}You chose: <b>{_WORDS[answer.choice]}</b>"
    return f'<div>{head}<div class="opa-note">A: {sure}<br>B: {gamble}</div></div>'


def answers(here: Visit, *, editable: bool = True) -> None:
    history = here.snapshot.expert.history()
    if not history:
        markup.note("There are no answers yet.")
        return
    markup.html("".join(_card(here, n, name, answer) for n, (name, _, answer) in enumerate(history, 1)), "opa-answers")
    if not editable:
        return

    labels = [f"Answer {n}{on(here.study.ranked_scale(here.name, name))}" for n, (name, _, _) in enumerate(history, 1)]
    chosen = st.selectbox(
        "Change an answer", range(len(history)), None, labels.__getitem__, placeholder="Choose its number"
    )
    if chosen is not None:
        attribute, position, answer = history[chosen]
        markup.html(_card(here, chosen + 1, attribute, answer), "opa-answers")
        _choice_buttons(here, attribute, position, answer, "change")


def so_far(here: Visit) -> bool:
    """True if it is unfolded."""
    box = st.expander("Your answers so far", key="so far", on_change="rerun")
    if box.open:
        with box:
            answers(here)
    return bool(box.open)


def chosen_attribute(here: Visit, label: str, help: str) -> str:
    """One of the expert's attributes. With only one, there is nothing to choose."""
    names = here.study.ranked_attributes(here.name)
    return st.selectbox(label, names, help=help) if len(names) > 1 else names[0]


def curves(here: Visit) -> None:
    if len(here.study.ranked_attributes(here.name)) == 1 and here.snapshot.expert.latest():
        return  # their only chart is shown with their last answer
    attribute = chosen_attribute(here, "Your scores on", "There is a chart for each.")
    curve_chart(
        utility(here.study, here.name, attribute), None, here.study.ranked_scale(here.name, attribute), "review"
    )


def download(here: Visit) -> None:
    def build() -> bytes:
        from opapr_core.report.expert_page import expert_page

        return expert_page(here.study, here.name)

    downloads.download("Download my answers (PDF)", "my-answers.pdf", build)
