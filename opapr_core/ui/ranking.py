"""The steps of ranking: the attributes, the alternatives under each, and a last look before submitting."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from html import escape
from typing import Any

import streamlit as st

from opapr_core.report.input_tables import in_order
from opapr_core.study import Item, Study, StudyError, edits, ranks
from opapr_core.study.words import counted
from opapr_core.ui import links, markup
from opapr_core.ui.current import Visit
from opapr_core.ui.router import asset
from opapr_core.ui.session import action, remembered

ATTRIBUTES = ""
"""Stands for the list of attributes, where any other list is named by its attribute."""
_ATTRIBUTE_WORDS = {"top": "Most important", "bottom": "Least important", "out": "Skipped: you give these no weight"}
_ALTERNATIVE_WORDS = {"top": "Best", "bottom": "Worst", "out": "Skipped: these count as useless here"}


@dataclass
class Steps:
    """`chosen` is a list that the expert went back to; `held` an order that waits for their consent."""

    chosen: str | None = None
    held: dict[str, int] | None = None
    moved_on: bool = False

    def choose(self, name: str | None) -> None:
        self.chosen, self.held, self.moved_on = name, None, True


def steps_of(here: Visit) -> Steps:
    return remembered(f"ranking {here.key}", Steps)


def open_list(here: Visit) -> str | None:
    """The list to show: the one chosen, or else the first that is missing. None when all are there."""
    lists, chosen = [ATTRIBUTES, *here.study.ranked_attributes(here.name)], steps_of(here).chosen
    if chosen in lists:
        return chosen
    if not here.sitting.expert.attribute_ranks:
        return ATTRIBUTES
    return next(iter(edits.unranked_lists(here.study, here.name)), None)


def _ranks_in(reported: Any) -> dict[str, int]:
    try:
        return {name: place for place, tier in enumerate(reported["tiers"], 1) for name in tier}
    except (TypeError, KeyError):
        raise StudyError("The order could not be read. Please reload the page.") from None


def _order(
    identity: str,
    items: Sequence[Item],
    saved: Mapping[str, float],
    words: dict[str, str],
    focus: bool,
    confirmed: Callable[[dict[str, int]], object],
) -> None:
    names = [item.name for item in items]
    data: dict[str, object] = {
        "tiers": ranks.tiers(saved, names) if saved else [[name] for name in names],
        "out": [name for name in names if saved and name not in saved],
        "about": [[item.name, item.description] for item in items],
    }
    stamp = hashlib.sha256(repr((identity, data)).encode()).hexdigest()[:16]

    def receive() -> None:
        reported = st.session_state["order"].get("order")
        if isinstance(reported, Mapping) and reported.get("id") == stamp:  # and not a late click on the list before
            confirmed(_ranks_in(reported))

    widget: Any = st.components.v2.component("opapr_order", css=asset("order.css"), js=asset("order.js"))
    data |= {"id": stamp, "saved": bool(saved), "focus": focus, "words": words | {"confirm": "Save this order"}}
    widget(key="order", data=data, on_order_change=action(receive))


def _with_order(study: Study, expert: str, name: str, order: dict[str, int]) -> Study:
    if name == ATTRIBUTES:
        return edits.rank_attributes(study, expert, order)
    return edits.rank_alternatives(study, expert, name, order)[0]


def _costs(here: Visit, name: str, order: dict[str, int]) -> list[str]:
    """What the new order would stop counting."""
    if name != ATTRIBUTES:
        return edits.rank_alternatives(here.study, here.name, name, order)[1]
    person = here.sitting.expert
    dropped = [attribute for attribute in person.attribute_ranks if attribute not in order and person.said(attribute)]
    return [f"{counted(len(person.said(a)), 'answer')} on {a}, for as long as you skip it" for a in dropped]


def rank_list(here: Visit, name: str) -> None:
    study, person, steps = here.study, here.sitting.expert, steps_of(here)

    def save(order: dict[str, int]) -> None:
        if here.save(lambda own: _with_order(own, here.name, name, order)):
            steps.choose(None)

    def confirmed(order: dict[str, int]) -> None:
        if _costs(here, name, order):
            steps.held = order
        else:
            save(order)

    if steps.held and (costs := _costs(here, name, steps.held)):
        markup.notice("warning", "The new order sets these aside. They are kept, and can be restored.", *costs)
        with st.container(horizontal=True):
            st.button("Save the new order", type="primary", on_click=partial(save, steps.held))
            st.button("Keep the old order", on_click=partial(steps.choose, None))
        return
    lists = [ATTRIBUTES, *(study.ranked_attributes(here.name) or study.attribute_names)]
    step = lists.index(name)
    markup.html(markup.meter(step / len(lists), f"List {step + 1} of {len(lists)}"))
    how = "Drag them into order, or use the arrows. Tie joins one with the one above."
    if name == ATTRIBUTES:
        markup.heading("What matters most in this decision?")
        markup.note(f"{how} Skip any that you cannot judge.")
        _order(here.key, study.attributes, person.attribute_ranks, _ATTRIBUTE_WORDS, steps.moved_on, confirmed)
    else:
        markup.heading(f"Think only of {name}. Which is best?")
        markup.note(" ".join(filter(None, [study.attribute(name).description.rstrip(".") + ".", how])).lstrip(". "))
        saved = person.alternative_ranks.get(name, {})
        _order(here.key + name, study.alternatives, saved, _ALTERNATIVE_WORDS, steps.moved_on, confirmed)
    with st.container(horizontal=True):
        if step:
            st.button("Back to the list before", type="tertiary", on_click=partial(steps.choose, lists[step - 1]))
        if steps.chosen is not None:
            st.button("Leave this list as it was", type="tertiary", on_click=partial(steps.choose, None))


def summary(here: Visit) -> None:
    study, person, steps = here.study, here.sitting.expert, steps_of(here)
    if person.submitted:
        markup.notice("success", "Your rankings are in. You can still change them.")
        links.next_step("lotteries", "Go on to the questions")
    elif not here.sitting.closed:
        markup.heading("One last look")
        markup.text("Your rankings count once you submit them. A few quick choices follow.")
        if st.button("Submit my rankings", type="primary"):
            if here.save(lambda own: edits.submit(own, here.name)):
                links.go("lotteries")
            st.rerun()
    for n, name in enumerate([ATTRIBUTES, *study.ranked_attributes(here.name)]):
        names = study.alternative_names if name else study.attribute_names
        ranking = person.alternative_ranks.get(name, {}) if name else person.attribute_ranks
        order = in_order(ranking, dict(zip(names, names, strict=True)), "skipped")
        with st.container(border=True, horizontal=True, wrap=False, vertical_alignment="center"):
            markup.html(f"{markup.name(name or 'What matters most')}<br>{escape(order)}")
            st.button("Change", key=f"change {n}", on_click=partial(steps.choose, name), disabled=here.sitting.closed)
