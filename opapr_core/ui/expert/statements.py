"""Statements (Examples 1 to 3): adding, seeing and removing them in plain words."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import streamlit as st

from opapr_core.elicitation.conflicts import restore_all
from opapr_core.study.descriptions import RELATIONS, describe, describe_set_aside, option
from opapr_core.study.editing import edits
from opapr_core.study.editing.set_aside import why_not_restorable
from opapr_core.ui.expert import conflict_warning, journey
from opapr_core.ui.expert.ending import undo_button
from opapr_core.ui.expert.review import chosen_attribute
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.current import Visit, byline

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
            scale = "The best is worth 100 points, and something useless 0."
            fields["amount"] = st.number_input("This many points", 0.0, 100.0, 10.0, 5.0, "%g", help=scale) / 100
        if kind != "bound":
            fields["y"] = pick("Compared with", -2)
    return fields


def _add_form(here: Visit) -> None:
    with st.container(horizontal=True):
        attribute = chosen_attribute(here, "About", "It holds on this one only.")
        kind = st.selectbox("What you know", list(_KINDS), format_func=_KINDS.__getitem__)
    ranked_scale = here.study.ranked_scale(here.name, attribute)
    levels = sorted({0, *ranked_scale.holders}, reverse=True)

    def pick(label: str, default: int) -> int:
        words = partial(option, ranked_scale=ranked_scale)
        return st.selectbox(label, levels, default % len(levels), words, key=f"{label} {attribute} {here.key}")

    data = {"kind": kind, **_fields(kind, pick)}
    draft = here.study.with_expert(here.name, statements={attribute: [data]}).expert(here.name).statements[attribute][0]
    markup.finding(f"“{describe(draft, ranked_scale)}.”")
    add = conflict_warning.proposing(here, lambda study: study.with_statement(here.name, attribute, data), "Added.")
    st.button("Add this", on_click=add)


def _row(sentence: str, label: str, key: str, click: Callable[[], None]) -> None:
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        markup.text(sentence)
        st.button(label, key=key, on_click=click)


def _removable(here: Visit) -> None:
    for j, (attribute, items) in enumerate(here.snapshot.expert.statements.items()):
        for n, item in enumerate(items):
            edit = partial(edits.remove, expert=here.name, attribute=attribute, position=n)
            sentence = describe(item, here.study.ranked_scale(here.name, attribute))
            _row(f"{sentence}.", "Remove", f"remove {j} {n}", here.saving(edit, "Removed."))


def way_out(here: Visit) -> None:
    """What the expert can take back when no question can be asked. None of it needs the engine."""
    if here.snapshot.expert.statements:
        markup.heading("What you added yourself")
        markup.note("If one of these is the cause, remove it.")
        _removable(here)
    undo_button(here)


@contextmanager
def way_out_on_failure(here: Visit) -> Iterator[None]:
    """The error goes on to the router, which shows it."""
    try:
        yield
    except Exception:
        markup.title("The next question could not be worked out", byline(here))
        way_out(here)
        raise


def statements(here: Visit) -> bool:
    """True if it is unfolded."""
    if not (journey.has_questions(here.study, here.name) or here.snapshot.expert.statements):
        return False
    box = st.expander("Add something that you already know", key="statements", on_change="rerun")
    if box.open:
        with box:
            markup.note("This is optional. What you add here counts along with your answers.")
            _removable(here)
            with st.container(key="statement-form"):
                _add_form(here)
    return bool(box.open)


def _can_restore_any(here: Visit) -> bool:
    return restore_all(here.study, here.name) != here.study


def _restore_all_button(here: Visit, key: str) -> None:
    edit = partial(restore_all, expert=here.name)
    st.button("Restore all that still fit", key=key, on_click=here.saving(edit, "All that still fit count again."))


def offer_to_restore(here: Visit) -> bool:
    """After a change to the study, spare the expert from answering again what they have answered. True if offered."""
    person = here.snapshot.expert
    if person.answers or not person.set_aside or not _can_restore_any(here):
        return False
    markup.notice("info", "Your earlier answers stopped counting after a change. Some of them still fit.")
    _restore_all_button(here, "restore first")
    return True


def _set_aside_rows(here: Visit) -> None:
    for j, (attribute, entries) in enumerate(here.snapshot.expert.set_aside.items()):
        ranked_scale = here.study.ranked_scale(here.name, attribute)
        for n, entry in enumerate(entries):
            sentence = f"{describe_set_aside(entry, ranked_scale)}. {entry.reason}."
            if obstacle := why_not_restorable(entry, ranked_scale):
                markup.text(f"{sentence} {obstacle}")
            else:
                edit = partial(edits.restore, expert=here.name, attribute=attribute, position=n)
                _row(sentence, "Restore", f"restore {j} {n}", conflict_warning.proposing(here, edit, "Restored."))


def set_aside(here: Visit) -> bool:
    """True if it is unfolded."""
    if not here.snapshot.expert.set_aside:
        return False
    box = st.expander("Set aside: kept, but not counted", key="set aside", on_change="rerun")
    if box.open:
        with box:
            if _can_restore_any(here):
                _restore_all_button(here, "restore all")
            _set_aside_rows(here)
    return bool(box.open)
