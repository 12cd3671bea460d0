"""Statements (Examples 1 to 3): adding, seeing and removing them in plain words."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from opapr_core.elicitation.conflicts import restore_all
from opapr_core.study import edits
from opapr_core.study.words import RELATIONS, describe, describe_set_aside, option
from opapr_core.ui.expert import conflicts
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.current import Visit

_KINDS = {
    "ratio": "A multiple of another's worth",
    "difference": "A gap in points",
    "bound": "Points out of 100",
    "between": "What a gamble is worth",
    "preference": "One gamble against another",
}
_Pick = Callable[[str, int], int]


def _gamble(pick: _Pick, which: str, high: int, low: int) -> list[list[float]]:
    with st.container(horizontal=True):
        chance = st.number_input(f"{which}: chance in %", 0, 100, 50, 5, help="The chance of the first outcome.") / 100
        outcomes = [pick(f"{which}: of getting", high), chance], [pick(f"{which}: otherwise", low), 1 - chance]
    return [outcome for outcome in outcomes if outcome[1] > 0]


def _fields(kind: str, pick: _Pick) -> dict[str, Any]:
    """The statement as the study file has it."""
    if kind == "preference":
        return {"better": _gamble(pick, "Better gamble", 0, 2), "worse": _gamble(pick, "Worse gamble", 1, 2)}
    if kind == "between":
        lottery = _gamble(pick, "Gamble", 0, -1)
        with st.container(horizontal=True):
            return {
                "lottery": lottery,
                "low": pick("Is at least as good as", -2),
                "high": pick("And no better than", 1),
            }
    with st.container(horizontal=True):
        fields: dict[str, Any] = {"x": pick("This one", 0)}
        fields["relation"] = st.selectbox("Is worth", list(RELATIONS), format_func=RELATIONS.__getitem__)
        if kind == "ratio":
            fields["factor"] = st.number_input("This many times", 0.0, 1000.0, 1.2, 0.1, help="1.2 is 20% more.")
        else:
            scale = "Your best option is worth 100 points, and a useless one 0."
            fields["amount"] = st.number_input("This many points", 0.0, 100.0, 10.0, 5.0, "%g", help=scale) / 100
        if kind != "bound":
            fields["y"] = pick("Compared with", -2)
    return fields


def _add_form(here: Visit) -> None:
    with st.container(horizontal=True):
        attribute = st.selectbox("About", here.study.ranked_attributes(here.name), help="It holds on this one only.")
        kind = st.selectbox("Kind of statement", list(_KINDS), format_func=_KINDS.__getitem__)
    ladder = here.study.ladder(here.name, attribute)
    levels = sorted({0, *ladder.holders}, reverse=True)

    def pick(label: str, default: int) -> int:
        words = partial(option, ladder=ladder)
        return st.selectbox(label, levels, default % len(levels), words, key=f"{label} {attribute} {here.key}")

    data = {"kind": kind, **_fields(kind, pick)}
    draft = here.study.with_expert(here.name, statements={attribute: [data]}).expert(here.name).statements[attribute][0]
    markup.finding(f"“{describe(draft, ladder)}.”")
    add = conflicts.proposing(here, lambda study: study.with_statement(here.name, attribute, data), "Statement added.")
    st.button("Add this statement", on_click=add)


def _row(sentence: str, label: str, key: str, click: Callable[[], None]) -> None:
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        markup.text(sentence)
        st.button(label, key=key, on_click=click)


def statements(here: Visit) -> None:
    person = here.sitting.expert
    count = sum(map(len, person.statements.values()))
    box = st.expander("Statements: say something that you already know", key="statements", on_change="rerun")
    if not box.open:
        return
    with box:
        markup.note(
            "Optional. A statement narrows your curve just as an answer does." + " You have none." * (not count)
        )
        for j, (attribute, items) in enumerate(person.statements.items()):
            for n, item in enumerate(items):
                edit = partial(edits.remove, expert=here.name, attribute=attribute, position=n)
                sentence = describe(item, here.study.ladder(here.name, attribute))
                _row(f"{sentence}.", "Remove", f"remove {j} {n}", here.saving(edit, "Statement removed."))
        with st.container(key="statement-form"):
            _add_form(here)


def offer_to_restore(here: Visit) -> None:
    """After a change to the study, spare the expert from answering again what they have answered."""
    person = here.sitting.expert
    if person.set_aside and not person.answers and restore_all(here.study, here.name) != here.study:
        markup.notice("info", "Your earlier answers were set aside when the rankings changed. Some of them still fit.")
        _restore_all_button(here, "restore first")


def _restore_all_button(here: Visit, key: str) -> None:
    edit = partial(restore_all, expert=here.name)
    st.button("Restore all that still fit", key=key, on_click=here.saving(edit, "All that still fit count again."))


def set_aside(here: Visit) -> None:
    person = here.sitting.expert
    if not person.set_aside:
        return
    box = st.expander("Set aside: kept, but not counted", key="set aside", on_change="rerun")
    if box.open:
        with box:
            _restore_all_button(here, "restore all")
            for j, (attribute, entries) in enumerate(person.set_aside.items()):
                for n, entry in enumerate(entries):
                    edit = partial(edits.restore, expert=here.name, attribute=attribute, position=n)
                    sentence = f"{describe_set_aside(entry, here.study.ladder(here.name, attribute))}. {entry.reason}."
                    _row(sentence, "Restore", f"restore {j} {n}", conflicts.proposing(here, edit, "Restored."))
