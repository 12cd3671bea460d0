"""The form that sets up a study. What was typed stays, whatever goes wrong."""

from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from opapr_core.formats import pasted
from opapr_core.store.errors import CostError, StaleError
from opapr_core.store.records import Record
from opapr_core.study import Elicitation, Study, StudyError, limits
from opapr_core.study.fields import to_plain
from opapr_core.study.outline import Entry, Outline, outline_of
from opapr_core.study.revision import revise
from opapr_core.study.settings import lipschitz_from_cara
from opapr_core.ui.kit import access, links, markup
from opapr_core.ui.kit.session import lines_of, messages, remembered

_BLANK = Outline("", [], [], [], to_plain(Elicitation(checks=2), defaults=True))
_LISTS = {
    "attributes": (
        "Attributes",
        "What the choice depends on. A description after | is shown to the experts.",
        "Speed | Hours to first delivery\nCost",
    ),
    "alternatives": ("Alternatives", "The options to choose between: two or more.", "North\nRiver\nMetro"),
    "experts": (
        "Experts",
        "After | comes their importance: 1 counts most, and equal numbers count equally. Just you? One line will do.",
        "Logistics | 1\nFinance | 2",
    ),
}
_STRATEGIES = {
    "random": ("Random split", "The same number on each attribute. Pick it when you care about all the weights."),
    "focused": ("Focused", "Asks only what decides the winner, then stops. Pick it when you need first place, fast."),
    "paper": ("The paper's draw", "As published. It learns slowly, so pick it only to reproduce the paper."),
}


@dataclass
class _Form:
    """`seen` is the saved outline that the fields began from. A new `version` starts them afresh."""

    seen: Outline = _BLANK
    version: int = 0
    asking: bool = False
    costs: list[str] = field(default_factory=list)

    def start_from(self, outline: Outline) -> None:
        self.seen, self.version, self.asking = outline, self.version + 1, False


def _slope(saved: float, size: int, key: Any) -> float:
    source = st.radio(
        "Limit on how much one step up a ranking can be worth",
        ["Give G directly", "From a nominal risk aversion (CARA)"],
        horizontal=True,
        **key("slope"),
    )
    if source == "Give G directly":
        tip = "The steepest that a curve may be. 1 is no limit; the least is 1 over the number of alternatives."
        return float(st.number_input("G", value=float(saved), step=0.05, format="%g", help=tip, **key("lipschitz")))
    tip = "0 is a straight line, 3 is clearly cautious. G is that curve's steepest slope."
    aversion = st.number_input("Risk aversion", 0.0, 1000.0, 3.0, 0.5, "%g", help=tip, **key("aversion"))
    lipschitz = lipschitz_from_cara(aversion, max(size, 2))
    st.caption(f"With {max(size, 2)} alternatives, that gives G = {lipschitz:.4g}.")
    return lipschitz


def _questions(saved: Any, size: int, key: Any) -> dict[str, Any]:
    left, right = st.columns([2, 1], gap="large")
    found: dict[str, Any] = {}
    found["strategy"] = left.radio(
        "How lottery questions are chosen",
        list(_STRATEGIES),
        list(_STRATEGIES).index(saved["strategy"]),
        lambda name: _STRATEGIES[name][0],
        captions=[caption for _, caption in _STRATEGIES.values()],
        **key("strategy"),
    )
    found["questions"] = right.number_input(
        "Questions per attribute", 0, limits.ANSWERS, saved["questions"], **key("n")
    )
    right.caption("More questions give narrower ranges. Focused spends the total on any attributes.")
    with st.expander("Advanced"):
        tip = "Questions with a known answer, for each expert. They reveal careless answers, and change no weight."
        found["checks"] = st.number_input(
            "Check questions", 0, limits.CHECKS, saved["checks"], help=tip, **key("checks")
        )
        tip = "The same seed and answers always give the same questions."
        seed = st.text_input("Seed", str(saved["seed"]), 40, help=tip, **key("seed")).strip()
        found["seed"] = int(seed) if seed.isascii() and seed.isdigit() else seed
        found["lipschitz"] = _slope(saved["lipschitz"], size, key)
    return found


def _fields(form: _Form, study_id: str) -> Outline:
    def key(name: str) -> dict[str, Any]:
        return {"key": f"setup {study_id} {form.version} {name}", "persist_state": "session"}

    tip = "The decision to be made. Experts see it, and it heads the report."
    title = st.text_input("Title", form.seen.title, placeholder="Emergency supplier", help=tip, **key("title"))
    lists = {}
    for column, (name, (label, tip, example)) in zip(st.columns([2, 1, 1]), _LISTS.items(), strict=True):
        saved, ranked = getattr(form.seen, name), name == "experts"
        shown = pasted.to_text(saved, ranked=ranked)
        text = column.text_area(f"{label}, one on each line", shown, 260, placeholder=example, **key(name))
        column.caption(tip)
        lists[name] = pasted.from_text(text, saved, ranked=ranked)
    title = title if title == form.seen.title else title.strip()
    return Outline(
        title,
        attributes=lists["attributes"],
        alternatives=lists["alternatives"],
        experts=lists["experts"],
        elicitation=_questions(form.seen.elicitation, len(lists["alternatives"]), key),
    )


def _what_is(entry: Entry, kind: str, missing: list[str]) -> Entry | None:
    """Ask whether a new name is an old entry renamed. Only a close likeness is chosen beforehand."""
    keeps = "their data and their link" if kind == "expert" else "its data"
    options = {f"A new {kind}": None} | {f"{old}, renamed: keep {keeps}": old for old in missing}
    likely = list(options.values()).index(entry.was) if entry.was else None
    markup.html(f"What is {markup.name(entry.name)}?")
    key = f"was {kind} {entry.name} {missing}"
    said = st.selectbox("Renamed or new", list(options), likely, key=key, label_visibility="collapsed")
    return None if said is None else replace(entry, was=options[said])


def _match_names(form: _Form, typed: Outline, *, ask: bool) -> Outline | None:
    """The outline with its renamings. None while the analyst has yet to say what some new name is."""
    lists: dict[str, Any] = {}
    for name in _LISTS:
        entries, saved = getattr(typed, name), getattr(form.seen, name)
        missing = pasted.gone(entries, saved)
        lists[name] = [
            _what_is(guess, name[:-1], missing) if ask and missing and entry.was is None else guess
            for entry, guess in zip(entries, pasted.with_likely_renames(entries, saved), strict=True)
        ]
    return None if any(None in entries for entries in lists.values()) else replace(typed, **lists)


def _must_ask(form: _Form, record: Record, typed: Outline) -> bool:
    """Whether data, or an expert's link, hangs on what a new name is."""
    at_stake = _LISTS if any(expert.attribute_ranks for expert in record.study.experts) else ["experts"]
    pairs = [(getattr(typed, name), getattr(form.seen, name)) for name in at_stake]
    return any(pasted.gone(entries, saved) and any(e.was is None for e in entries) for entries, saved in pairs)


def _save(form: _Form, record: Record, outline: Outline, agreed: list[str]) -> None:
    try:
        access.desk().revise(record.id, form.seen, outline, agreed)
    except CostError:
        form.asking = True
    except StaleError:
        form.asking = False  # the next run says that the study has changed
    else:
        form.start_from(outline_of(access.desk().open(record.id).study))
        messages().say("success", "Saved.")
    st.rerun()


def _ask(form: _Form, record: Record, typed: Outline) -> None:
    with st.container(border=True):
        markup.heading("Before this is saved")
        Study.from_dict(typed.to_dict())
        outline = _match_names(form, typed, ask=True)
        costs = revise(record.study, outline)[1] if outline else []
        if outline:
            markup.notice("warning" if costs else "info", "This has a cost:" if costs else "No data is lost.", *costs)
        with st.container(horizontal=True):
            if st.button("Yes, save it", type="primary", disabled=not outline) and outline:
                _save(form, record, outline, form.costs)
            if st.button("Not now"):
                form.asking = False
                st.rerun()
        form.costs = costs  # what the analyst has now seen; answers that arrive later are asked about again


def _edit(form: _Form, record: Record, typed: Outline) -> None:
    if outline_of(record.study) != form.seen:
        if typed == form.seen:
            form.start_from(outline_of(record.study))
            st.rerun()
        markup.notice(
            "warning",
            "This study was changed elsewhere, so your edits were not saved. They are still above: copy what you "
            "need, then load the latest.",
        )
        st.button("Load the latest", on_click=form.start_from, args=(outline_of(record.study),))
    elif form.asking:
        _ask(form, record, typed)
    elif st.button("Save changes", type="primary"):
        Study.from_dict(typed.to_dict())
        if _must_ask(form, record, typed):
            form.asking = True
            st.rerun()
        _save(form, record, _match_names(form, typed, ask=False) or typed, [])
    elif typed != form.seen:
        markup.note("There are changes that are not saved yet.")


def setup_form(record: Record | None) -> None:
    study_id = record.id if record else "new"
    form = remembered(f"setup {study_id}", _Form)
    if record and form.seen is _BLANK:
        form.start_from(outline_of(record.study))
    typed = _fields(form, study_id)
    try:
        if record:
            _edit(form, record, typed)
        elif st.button("Create the study", type="primary"):
            created = access.desk().create(study := Study.from_dict(typed.to_dict()))
            form.start_from(_BLANK)
            links.go("rank" if len(study.experts) == 1 else "panel", study=created)
    except StudyError as error:
        form.asking = False
        markup.notice("error", *lines_of(error))
