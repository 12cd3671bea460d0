"""An expert's look back over their answers: check questions to revisit, curves, and changing an answer."""

from functools import partial
from html import escape

import streamlit as st

from opapr_core.elicitation.curves import utility
from opapr_core.questions.checks import Mismatch, mismatches
from opapr_core.study import Answer, Choice, edits
from opapr_core.study.words import option, percent
from opapr_core.ui.expert import conflicts
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.current import Visit
from opapr_core.ui.kit.curve_chart import curve_chart

_WORDS: dict[Choice, str] = {
    "sure": "A, for certain",
    "gamble": "B, the gamble",
    "same": "About the same",
    "skip": "Skip",
}


def _options(here: Visit, attribute: str, answer: Answer) -> tuple[str, str]:
    low, sure, high = (option(x, here.study.ladder(here.name, attribute)) for x in answer.levels)
    return sure, f"{percent(answer.p)} {high}, otherwise {low}"


def _choice_buttons(here: Visit, attribute: str, position: int, answer: Answer, key: str) -> None:
    with st.container(horizontal=True):
        for choice, label in _WORDS.items():
            if choice != answer.choice:
                edit = partial(
                    edits.change_answer, expert=here.name, attribute=attribute, position=position, choice=choice
                )
                change = conflicts.proposing(here, edit, "Your answer was changed.")
                st.button(f"Change to: {label}", key=f"{key} {choice}", on_click=change)


def _mismatch(here: Visit, found: Mismatch, key: str) -> None:
    sure, gamble = _options(here, found.attribute, found.answer)
    why = "is bolder than this method allows for" if found.against_concavity else "does not fit your other answers"
    markup.notice(
        "warning",
        f"One answer on {found.attribute} {why}. You chose “{_WORDS[found.answer.choice]}”. If that was a slip, "
        "change it. If you meant it, leave it: the analyst will see a note.",
        f"A: {sure} for certain",
        f"B: {gamble}",
    )
    _choice_buttons(here, found.attribute, found.position, found.answer, key)


def revisit_checks(here: Visit) -> None:
    for n, found in enumerate(mismatches(here.study, here.name)):
        _mismatch(here, found, f"check {n}")


def _card(here: Visit, number: int, attribute: str, answer: Answer) -> str:
    sure, gamble = map(escape, _options(here, attribute, answer))
    head = f"{number}. {markup.name(attribute)} · You chose: <b>{_WORDS[answer.choice]}</b>"
    return f'<div>{head}<div class="opa-note">A: {sure}<br>B: {gamble}</div></div>'


def answers(here: Visit, *, editable: bool = True) -> None:
    history = here.sitting.expert.history()
    if not history:
        markup.note("There are no answers yet.")
        return
    markup.html("".join(_card(here, n, name, answer) for n, (name, _, answer) in enumerate(history, 1)), "opa-answers")
    if not editable:
        return

    labels = [f"{n}. {name}" for n, (name, _, _) in enumerate(history, 1)]
    chosen = st.selectbox(
        "Change an answer", range(len(history)), None, labels.__getitem__, placeholder="Choose its number"
    )
    if chosen is not None:
        attribute, position, answer = history[chosen]
        markup.html(_card(here, chosen + 1, attribute, answer), "opa-answers")
        _choice_buttons(here, attribute, position, answer, "change")


def curves(here: Visit) -> None:
    attribute = st.selectbox("Your curve on", here.study.ranked_attributes(here.name), help="One for each attribute.")
    curve_chart(utility(here.study, here.name, attribute), None, here.study.ladder(here.name, attribute), "review")


def download(here: Visit) -> None:
    def build() -> bytes:
        from opapr_core.report.expert_page import expert_page

        return expert_page(here.study, here.name)

    st.download_button("Download my answers (PDF)", build, "my-answers.pdf", "application/pdf", on_click="ignore")
