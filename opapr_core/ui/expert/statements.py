"""Statements (Examples 1 to 3): adding, seeing and removing them in plain words."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import streamlit as st

from opapr_core.study.descriptions import RELATIONS, describe, option
from opapr_core.study.editing import edits
from opapr_core.ui.expert import conflict_warning, journey
from opapr_core.ui.expert.ending import undo_button
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.current import Visit, byline
from opapr_core.words.language import N_, _

_KINDS = {
    "ratio": N_("A multiple of another's worth"),
    "difference": N_("A gap in points"),
    "bound": N_("Points out of 100"),
    "between": N_("What a gamble is worth"),
    "preference": N_("One gamble against another"),
}
_PickLevel = Callable[[str, str, int], int]
"""Draws a box with this label and key, which starts on the option at this index, best first. Returns its level."""


def _pick_key(label: str, names: dict[str, str]) -> str:
    translated = {key: _(name) for key, name in names.items()}
    return st.selectbox(label, list(translated), format_func=translated.__getitem__)


def _gamble(pick: _PickLevel, key: str, high: int, low: int) -> list[list[float]]:
    with st.container(horizontal=True):
        chance = st.number_input(_("Chance in %"), 0, 100, 50, 5, key=f"{key} chance") / 100
        won, lost = pick(_("Of getting"), f"{key} won", high), pick(_("Otherwise"), f"{key} lost", low)
    return [[level, p] for level, p in ((won, chance), (lost, 1 - chance)) if p > 0]


def _fields(kind: str, pick: _PickLevel) -> dict[str, Any]:
    """The statement as the study file has it."""
    if kind == "preference":
        better = _gamble(pick, "better", 0, 2)
        markup.text(_("Is at least as good as"))
        return {"better": better, "worse": _gamble(pick, "worse", 1, 2)}
    if kind == "between":
        lottery = _gamble(pick, "gamble", 0, -1)
        with st.container(horizontal=True):
            low, high = pick(_("Is at least as good as"), "low", -2), pick(_("And no better than"), "high", 1)
        return {"lottery": lottery, "low": low, "high": high}
    with st.container(horizontal=True):
        fields: dict[str, Any] = {"x": pick(_("This one"), "x", 0), "relation": _pick_key(_("Is worth"), RELATIONS)}
        if kind == "ratio":
            fields["factor"] = st.number_input(_("This many times"), 0.0, 1000.0, 1.2, 0.1, help=_("1.2 is 20% more."))
        else:
            scale = _("The best is worth 100 points, and something useless 0.")
            fields["amount"] = st.number_input(_("This many points"), 0.0, 100.0, 10.0, 5.0, "%g", help=scale) / 100
        if kind != "bound":
            fields["y"] = pick(_("Compared with"), "y", -2)
    return fields


def _add_form(here: Visit) -> None:
    names = here.study.ranked_attributes(here.name)
    with st.container(horizontal=True):
        attribute = st.selectbox(_("About"), names) if len(names) > 1 else names[0]
        kind = _pick_key(_("What you know"), _KINDS)
    ranked_scale = here.study.ranked_scale(here.name, attribute)
    options = {level: option(level, ranked_scale) for level in sorted({0, *ranked_scale.holders}, reverse=True)}

    def pick(label: str, key: str, index: int) -> int:
        key = f"{key} {attribute} {here.key}"
        return st.selectbox(label, list(options), index % len(options), options.__getitem__, key=key)

    data = {"kind": kind, **_fields(kind, pick)}
    draft = here.study.with_expert(here.name, statements={attribute: [data]}).expert(here.name).statements[attribute][0]
    markup.finding(describe(draft, ranked_scale))
    add = conflict_warning.saving_unless_conflict(
        here, lambda study: study.with_statement(here.name, attribute, data), _("Added.")
    )
    st.button(_("Add this"), on_click=add)


def row_with_button(sentence: str, label: str, key: str, on_click: Callable[[], None]) -> None:
    """A sentence, with a button at its end."""
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        markup.text(sentence)
        st.button(label, key=key, on_click=on_click)


def _removable_rows(here: Visit) -> None:
    for j, (attribute, items) in enumerate(here.snapshot.expert.statements.items()):
        for n, item in enumerate(items):
            edit = partial(edits.remove, expert=here.name, attribute=attribute, position=n)
            sentence = describe(item, here.study.ranked_scale(here.name, attribute))
            row_with_button(sentence, _("Remove"), f"remove {j} {n}", here.saving(edit, _("Removed.")))


def take_back(here: Visit) -> None:
    """Offer what the expert can take back when no question can be asked. None of it needs the engine."""
    if here.snapshot.expert.statements:
        markup.note(_("If something that you added is the cause, remove it."))
        _removable_rows(here)
    undo_button(here)


@contextmanager
def take_back_on_failure(here: Visit) -> Iterator[None]:
    """Show `take_back` if the block fails. The error goes on to the router, which explains it."""
    try:
        yield
    except Exception:
        markup.title(_("The next question could not be worked out"), byline(here))
        take_back(here)
        raise


def section(here: Visit) -> bool:
    """The statements and a form to add one, in a section that folds. Returns whether it is open."""
    if not (journey.has_questions(here.study, here.name) or here.snapshot.expert.statements):
        return False
    box = st.expander(_("Add something that you already know"), key="statements", on_change="rerun")
    if box.open:
        with box:
            markup.note(_("This is optional. What you add here counts along with your answers."))
            _removable_rows(here)
            with st.container(key="statement-form"):
                _add_form(here)
    return bool(box.open)
