"""Statements (Examples 1 to 3): adding, seeing and removing them in plain words."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from opapr_core.formats.cells.numbers import plain_number
from opapr_core.study import GivenResponse, Study
from opapr_core.study.descriptions import RELATIONS, describe, option
from opapr_core.study.editing import edits
from opapr_core.ui.expert import conflict_warning, journey
from opapr_core.ui.expert.ending import undo_button
from opapr_core.ui.expert.name_box import name_box
from opapr_core.ui.kit import markup
from opapr_core.ui.kit.current import Visit, byline
from opapr_core.ui.kit.language import select_box
from opapr_core.ui.kit.session import remembered
from opapr_core.words.language import N_, _, local_number

_KINDS = {
    "ratio": N_("A multiple of another's worth"),
    "difference": N_("A gap in points"),
    "bound": N_("Points out of 100"),
    "between": N_("What a gamble is worth"),
    "preference": N_("One gamble against another"),
}


@dataclass
class _Form:
    """Draws the boxes of one statement. `options` names each level, best first, and `key` tells forms apart."""

    options: dict[int, str]
    key: str
    is_valid: bool = True

    def level(self, label: str, key: str, index: int) -> int:
        """Draw a box that starts on the option at this index."""
        return int(name_box(label, self.options, index=index % len(self.options), key=f"{key} {self.key}"))

    def number(self, label: str, key: str, start: float, most: int, tip: str | None = None) -> float:
        """Draw a text box, since Streamlit's number box complains in English and reads 1,5 as 15."""
        with st.container():
            number = plain_number(st.text_input(label, local_number(f"{start:g}"), key=key, help=tip))
            if number is not None and 0 <= number <= most:
                return number
            markup.notice("warning", _("Please type a number from 0 to {most}.", most=most))
        self.is_valid = False
        return start


def _pick_key(label: str, names: dict[str, str]) -> str:
    return str(select_box(label, {key: _(name) for key, name in names.items()}))


def _gamble(form: _Form, key: str, high: int, low: int) -> list[list[float]]:
    with st.container(horizontal=True):
        chance = form.number(_("Chance in %"), f"{key} chance", 50, 100) / 100
        won, lost = form.level(_("Of getting"), f"{key} won", high), form.level(_("Otherwise"), f"{key} lost", low)
    return [[level, p] for level, p in ((won, chance), (lost, 1 - chance)) if p > 0]


def _fields(kind: str, form: _Form) -> dict[str, Any]:
    """Draw the boxes of this kind of statement, and return the statement as the study file has it."""
    if kind == "preference":
        better = _gamble(form, "better", 0, 2)
        markup.text(_("Is at least as good as"))
        return {"better": better, "worse": _gamble(form, "worse", 1, 2)}
    if kind == "between":
        lottery = _gamble(form, "gamble", 0, -1)
        with st.container(horizontal=True):
            low, high = (
                form.level(_("Is at least as good as"), "low", -2),
                form.level(_("And no better than"), "high", 1),
            )
        return {"lottery": lottery, "low": low, "high": high}
    with st.container(horizontal=True):
        fields: dict[str, Any] = {
            "x": form.level(_("This one"), "x", 0),
            "relation": _pick_key(_("Is worth"), RELATIONS),
        }
        if kind == "ratio":
            fields["factor"] = form.number(_("This many times"), "factor", 1.2, 1000, _("1.2 is 20% more."))
        else:
            scale = _("The best is worth 100 points, and something useless 0.")
            fields["amount"] = form.number(_("This many points"), "points", 10, 100, scale) / 100
        if kind != "bound":
            fields["y"] = form.level(_("Compared with"), "y", -2)
    return fields


def _add_form(here: Visit, presses: list[Visit]) -> None:
    """Draw the form, and add its statement if the button was pressed.

    A number that is typed just before the press arrives with it. So the press only notes the visit that it was made
    in, and the statement is taken from the boxes of the run that follows.
    """
    names = here.study.ranked_attributes(here.name)
    with st.container(horizontal=True):
        attribute = name_box(_("About"), {name: name for name in names}) if len(names) > 1 else names[0]
        kind = _pick_key(_("What you know"), _KINDS)
    ranked_scale = here.study.ranked_scale(here.name, attribute)
    options = {level: option(level, ranked_scale) for level in sorted({0, *ranked_scale.holders}, reverse=True)}
    form = _Form(options, f"{attribute} {here.key}")
    data = {"kind": kind, **_fields(kind, form)}
    if not form.is_valid:
        return
    draft = here.study.with_expert(here.name, statements={attribute: [data]}).expert(here.name).statements[attribute][0]
    markup.finding(describe(draft, ranked_scale))
    is_there = draft in here.study.counting(here.name).responses(attribute)
    if presses and not is_there:
        edit = partial(Study.with_statement, expert=here.name, attribute=attribute, statement=data)
        conflict_warning.saving_unless_conflict(presses[-1], edit, _("Added."))()
        presses.clear()  # only now, since another input can end the run before the statement is saved
        st.rerun()
    st.button(_("Add this"), on_click=partial(presses.append, here), disabled=is_there)


def row_with_button(sentence: str, label: str, key: str, on_click: Callable[[], None]) -> None:
    """Draw a sentence, with a button at its end."""
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        markup.text(sentence)
        st.button(label, key=key, on_click=on_click)


def _statements(here: Visit) -> list[GivenResponse]:
    return [given for given in here.study.responses(here.name) if given.counts and not given.is_answer]


def _removable_rows(here: Visit) -> None:
    """List the statements. A button's key names its own, so that a late tap does not remove the next one."""
    for n, given in enumerate(_statements(here)):
        remove = here.saving(partial(edits.remove, given=given), _("Removed."))
        row_with_button(given.text, _("Remove"), f"remove {n} {given.text}", remove)


def take_back(here: Visit) -> None:
    """Offer what the expert can take back when no question can be asked. None of it needs the engine."""
    if _statements(here):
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
    """Draw the statements and a form to add one, in a section that folds. Returns whether it is open."""
    if not (journey.has_questions(here.study, here.name) or _statements(here)):
        return False
    box = st.expander(_("Add something that you already know"), key="statements", on_change="rerun")
    presses: list[Visit] = remembered(f"add statement {here.key}", list)
    if box.open:
        with box:
            markup.note(_("This is optional. What you add here counts along with your answers."))
            _removable_rows(here)
            with st.container(key="statement-form"):
                _add_form(here, presses)
    presses.clear()
    return bool(box.open)
