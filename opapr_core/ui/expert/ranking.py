"""The steps of ranking: the attributes, the alternatives under each, and a last look before submitting."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from html import escape
from typing import Any

import streamlit as st

from opapr_core.study import Study, StudyError, edits, ranks
from opapr_core.study.people import ATTRIBUTE_LIST
from opapr_core.study.words import counted, listed
from opapr_core.ui.kit import links, markup
from opapr_core.ui.kit.assets import asset
from opapr_core.ui.kit.current import Visit
from opapr_core.ui.kit.session import action, remembered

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
    lists, chosen = [ATTRIBUTE_LIST, *here.study.ranked_attributes(here.name)], steps_of(here).chosen
    return chosen if chosen in lists else next(iter(edits.unranked_lists(here.study, here.name)), None)


def _ranks_in(reported: Any) -> dict[str, int]:
    try:
        return {name: place for place, tier in enumerate(reported["tiers"], 1) for name in tier}
    except (TypeError, KeyError):
        raise StudyError("The order could not be read. Please reload the page.") from None


def _order(here: Visit, name: str, confirmed: Callable[[dict[str, int]], object]) -> None:
    person, identity = here.sitting.expert, (here.key, name)
    items = here.study.alternatives if name else here.study.attributes
    saved = person.alternative_ranks.get(name, {}) if name else person.attribute_ranks
    names = [item.name for item in items]
    left_out = [other for other in names if saved and other not in saved]
    data: dict[str, object] = {
        "tiers": ranks.tiers(saved, names) if saved else [[other] for other in names],
        "out": left_out,
        "about": [[item.name, item.description] for item in items],
    }
    is_reopened = name in person.reopened and bool(left_out)
    if is_reopened:
        markup.notice(
            "info",
            f"Something was added since you ranked this list. Not yet placed: {listed(left_out, most=8)}. "
            "Choose Put in, then move it to its place.",
        )
    doubt = "You have not moved anything. " + (
        "What is not placed will count as skipped." if is_reopened else "The list starts in no particular order."
    )
    words = (_ALTERNATIVE_WORDS if name else _ATTRIBUTE_WORDS) | {"doubt": doubt}
    stamp = hashlib.sha256(repr((identity, data)).encode()).hexdigest()[:16]

    def receive() -> None:
        reported = st.session_state["order"].get("order")
        if isinstance(reported, Mapping) and reported.get("id") == stamp:  # and not a late click on the list before
            confirmed(_ranks_in(reported))

    widget: Any = st.components.v2.component("opapr_order", css=asset("order.css"), js=asset("order.js"))
    data |= {"id": stamp, "saved": bool(saved) and not is_reopened, "focus": steps_of(here).moved_on, "words": words}
    widget(key="order", data=data, on_order_change=action(receive))


def _with_order(study: Study, expert: str, name: str, order: dict[str, int]) -> Study:
    if name == ATTRIBUTE_LIST:
        return edits.rank_attributes(study, expert, order)
    return edits.rank_alternatives(study, expert, name, order)[0]


def _costs(here: Visit, name: str, order: dict[str, int]) -> list[str]:
    """What the new order would stop counting."""
    if name != ATTRIBUTE_LIST:
        return edits.rank_alternatives(here.study, here.name, name, order)[1]
    person = here.sitting.expert
    dropped = [attribute for attribute in person.attribute_ranks if attribute not in order and person.said(attribute)]
    return [f"{counted(len(person.said(a)), 'answer')} on {a}, for as long as you skip it" for a in dropped]


def rank_list(here: Visit, name: str) -> None:
    study, steps = here.study, steps_of(here)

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
    lists = [ATTRIBUTE_LIST, *(study.ranked_attributes(here.name) or study.attribute_names)]
    step = lists.index(name)
    markup.html(markup.meter(step / len(lists), f"List {step + 1} of {len(lists)}"))
    how = "Drag them by their numbers, or use the arrows. Tie makes one equal to the one above."
    if name == ATTRIBUTE_LIST:
        markup.heading("What matters most in this decision?")
        markup.note(f"{how} Skip any that you cannot judge.")
    else:
        about = escape(study.attribute(name).description)
        markup.html(f"<h2>Think only of <bdi>{escape(name)}</bdi>. Which is best?</h2>{about}")
        markup.note(f"{how} Skip an option only if it is useless on this.")
    _order(here, name, confirmed)
    with st.container(horizontal=True):
        if step:
            st.button("Back to the list before", type="tertiary", on_click=partial(steps.choose, lists[step - 1]))
        if steps.chosen is not None:
            st.button("Leave this list as it was", type="tertiary", on_click=partial(steps.choose, None))


def _places(ranking: Mapping[str, float], names: Sequence[str]) -> str:
    entries, place = [], 1
    for tier in ranks.tiers(ranking, names):
        entries += [(f"{place}.", name) for name in tier]
        place += len(tier)
    entries += [("Skipped:", name) for name in names if name not in ranking]
    items = "".join(f'<span><i class="opa-note">{mark}</i> <bdi>{escape(name)}</bdi></span>' for mark, name in entries)
    return f'<div class="opa-places">{items}</div>'


def summary(here: Visit) -> None:
    study, person, steps = here.study, here.sitting.expert, steps_of(here)
    if person.submitted:
        markup.notice("success", "Your rankings are in." + " You can still change them." * (not here.sitting.closed))
        links.next_step("lotteries", "Go on to the questions")
    else:
        markup.heading("One last look")
        markup.text("Your rankings count once you submit them, at the foot of this page. A few quick choices follow.")
    for n, name in enumerate([ATTRIBUTE_LIST, *study.ranked_attributes(here.name)]):
        names = study.alternative_names if name else study.attribute_names
        ranking = person.alternative_ranks.get(name, {}) if name else person.attribute_ranks
        with st.container(border=True, horizontal=True, wrap=False, vertical_alignment="center"):
            markup.html(markup.name(name or "What matters most") + _places(ranking, names))
            st.button("Change", key=f"change {n}", on_click=partial(steps.choose, name), disabled=here.sitting.closed)
    if not person.submitted and st.button("Submit my rankings", type="primary", disabled=here.sitting.closed):
        if here.save(lambda own: edits.submit(own, here.name)):
            links.go("lotteries")
        st.rerun()
