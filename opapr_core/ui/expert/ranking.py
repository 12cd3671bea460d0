"""The steps of ranking: the attributes, the alternatives under each, and a last look before submitting."""

from dataclasses import dataclass
from functools import partial
from html import escape

import streamlit as st

from opapr_core.report.table import Table
from opapr_core.study import Study, ranks
from opapr_core.study.editing import edits
from opapr_core.ui.expert import cards, journey
from opapr_core.ui.expert.lists import ListToRank, Placing
from opapr_core.ui.expert.order import order
from opapr_core.ui.kit import links, markup
from opapr_core.ui.kit.current import Visit
from opapr_core.ui.kit.session import remembered
from opapr_core.words.phrases import listed


@dataclass
class Steps:
    """`chosen` is a list that the expert went back to, and `held` an order that waits for their consent."""

    chosen: str | None = None
    held: Placing | None = None
    moved_on: bool = False
    is_leaving: bool = False

    def choose(self, name: str | None) -> None:
        self.chosen, self.held, self.moved_on, self.is_leaving = name, None, True, False


def steps_of(here: Visit) -> Steps:
    return remembered(f"ranking {here.key}", Steps)


def _chosen_list(here: Visit) -> str | None:
    chosen = steps_of(here).chosen
    return chosen if chosen in edits.lists_of(here.study, here.name) else None


def open_list(here: Visit) -> str | None:
    """The list to show: the one chosen, or else the first that is missing. None when all are there."""
    chosen = _chosen_list(here)
    return next(iter(edits.unranked_lists(here.study, here.name)), None) if chosen is None else chosen


def _question(listing: ListToRank) -> str:
    if listing.is_of_attributes:
        return "<h1>What matters most in this decision?</h1>"
    study = listing.study
    if study.is_by_importance:
        return f"<h1>Which matters most?</h1><p>{escape(study.attribute(listing.name).description)}</p>"
    return cards.topic(study, listing.name, "Think only of", is_new=True) + "<h1>Which is best?</h1>"


def _instructions(listing: ListToRank) -> str:
    first = "the most important" if listing.is_by_importance else "the best"
    how = f"<b>Tap them in order, {first} first</b>, or drag them by their circles."
    if listing.saved.ranks:
        how = "Drag them by their numbers, or tap one to redo the order from there."
    other = "If one does not matter at all" if listing.is_of_attributes else "If you cannot judge one"
    return f'<p>{how}</p><div class="opa-note">{other}, choose <b>More</b> beside it.</div>'


def _facts(study: Study) -> None:
    """All that is known of the alternatives, for someone who is weighing the attributes."""
    known = [attribute for attribute in study.attributes if attribute.values or attribute.notes]
    if not known:
        return
    box = st.expander("See all the facts", key="facts", on_change="rerun")
    if box.open:
        rows = [[name, *(attribute.fact(name) or None for attribute in known)] for name in study.alternative_names]
        with box:
            markup.table(Table("The facts", [("Option", ""), *((attribute.name, "") for attribute in known)], rows))


def rank_list(here: Visit, name: str) -> None:
    study, steps = here.study, steps_of(here)
    listing, lists = ListToRank(study, here.name, name), edits.lists_of(study, here.name)

    def save(placing: Placing) -> None:
        if here.save(lambda own: listing.applied(own, placing)):
            steps.choose(None)
            steps.is_leaving = len(edits.lists_of(listing.applied(study, placing), here.name)) == 1

    def confirmed(placing: Placing) -> None:
        if listing.costs(placing):
            steps.held = placing
        else:
            save(placing)

    if steps.held and set(steps.held.ranks) <= set(listing.items) and (costs := listing.costs(steps.held)):
        markup.notice("warning", "With the new order, these stop counting. They are not deleted.", *costs)
        with st.container(horizontal=True):
            st.button("Save the new order", type="primary", on_click=partial(save, steps.held))
            st.button("Keep the old order", on_click=partial(steps.choose, None))
        return
    step, head = lists.index(name), ""
    if len(lists) > 1 or journey.has_questions(study, here.name):
        head = journey.bar(
            study, here.name, f"List {step + 1} of {len(lists)}" if len(lists) > 1 else "First, one list"
        )
    head += _question(listing) + _instructions(listing)
    if listing.added:
        added = f"Added since you ranked this list: {listed(listing.added, most=8)}. See the foot of the list."
        head += markup.notice_html("info", [added])
    markup.html(head, "opa-list")
    order(here, listing, confirmed, focus=steps.moved_on)
    if listing.is_of_attributes:
        _facts(study)
    with st.container(horizontal=True):
        if step:
            st.button("Back to the list before", type="tertiary", on_click=partial(steps.choose, lists[step - 1]))
        if _chosen_list(here) is not None:
            st.button("Leave this list as it was", type="tertiary", on_click=partial(steps.choose, None))


def _places(listing: ListToRank) -> str:
    entries, place = [], 1
    for tier in ranks.tiers(listing.saved.ranks, list(listing.items)):
        entries += [(f"{place}.", name) for name in tier]
        place += len(tier)
    entries += [("Cannot judge:", name) for name in listing.saved.unknown]
    entries += [("Does not matter:" if listing.is_by_importance else "Useless:", name) for name in listing.left_out]
    items = "".join(f'<span><i class="opa-note">{mark}</i> <bdi>{escape(name)}</bdi></span>' for mark, name in entries)
    title = "What matters most" if listing.is_by_importance else listing.name
    return f'{markup.name(title)}<div class="opa-places">{items}</div>'


def summary(here: Visit) -> None:
    study, steps, closed = here.study, steps_of(here), here.snapshot.closed
    submitted, has_questions = here.snapshot.expert.submitted, journey.has_questions(study, here.name)
    if steps.is_leaving and submitted:
        steps.choose(None)
        links.go("lotteries")
    if submitted:
        markup.title("Your rankings")
        markup.notice(
            "success", "Your rankings are in." if closed else "Your rankings are in. You can still change them."
        )
        links.next_step("lotteries", "Go on to the questions" if has_questions and not closed else "Done")
    else:
        markup.html(
            f"{journey.bar(study, here.name, 'All lists done')}<h1>One last look</h1>"
            "<p>Your rankings count once you submit them, at the foot of this page.</p>",
            "opa-list",
        )
    for n, name in enumerate(edits.lists_of(study, here.name)):
        with st.container(border=True, horizontal=True, wrap=False, vertical_alignment="center"):
            markup.html(_places(ListToRank(study, here.name, name)))
            st.button("Change", key=f"change {n}", on_click=partial(steps.choose, name), disabled=closed)
    if not submitted and st.button("Submit my rankings", type="primary", disabled=closed):
        if here.save(lambda own: edits.submit(own, here.name)):
            links.go("lotteries")
        st.rerun()
