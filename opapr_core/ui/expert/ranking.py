"""The steps of ranking: one list after another, and a last look before submitting."""

from dataclasses import dataclass
from functools import partial
from html import escape

import streamlit as st

from opapr_core.report.table import Table
from opapr_core.study import Study, ranks
from opapr_core.study.editing import edits, ranking_steps
from opapr_core.ui.expert import cards, journey
from opapr_core.ui.expert.lists import (
    AlternativeList,
    GroupList,
    ListToRank,
    MemberList,
    Ranking,
    lists_left,
    lists_to_rank,
)
from opapr_core.ui.expert.order import order
from opapr_core.ui.kit import links, markup
from opapr_core.ui.kit.current import Visit, byline
from opapr_core.ui.kit.session import action, remembered
from opapr_core.words.language import _, ngettext
from opapr_core.words.phrases import listed


@dataclass
class Steps:
    """Where one tab is among the expert's lists."""

    chosen: ListToRank | None = None
    """A list that the expert went back to."""
    held: Ranking | None = None
    """An order that would stop answers from counting, and waits for their consent."""
    moved_on: bool = False
    is_leaving: bool = False
    """They have saved their only list, or placed what was added, and need no last look."""

    def choose(self, listing: ListToRank | None) -> None:
        self.chosen, self.held, self.moved_on, self.is_leaving = listing, None, True, False


def steps_of(here: Visit) -> Steps:
    return remembered(f"ranking {here.key}", Steps)


def open_list(here: Visit) -> ListToRank | None:
    """Return the list to show: the one chosen, or else the first that is missing. None when all are there."""
    chosen = [listing for listing in lists_to_rank(here.study, here.name) if listing == steps_of(here).chosen]
    return next(iter(chosen or lists_left(here.study, here.name)), None)


def _question(listing: ListToRank) -> str:
    by_importance = listing.is_by_importance
    match listing:
        case GroupList():
            return _("Which group matters most?") if by_importance else _("Which group is best?")
        case MemberList(group=group) if by_importance:
            return _("Within {group}, which matters most?", group=group)
        case MemberList(group=group):
            return _("Within {group}, which is best?", group=group)
        case AlternativeList():
            return _("Which matters most?") if by_importance else _("Which is best?")
    return _("What matters most in this decision?")


def _heading(listing: ListToRank) -> str:
    study, attribute, heading = listing.study, listing.attribute, f"<h1>{escape(_question(listing))}</h1>"
    if attribute is None:
        return heading
    if study.is_by_importance:
        return f"{heading}<p>{markup.inline(study.attribute(attribute).description)}</p>"
    return cards.topic(study, attribute, _("Think only of"), is_new=True) + heading


def _instructions(listing: ListToRank) -> str:
    if listing.added:
        how = _("Drag whatever has no number to its place, by its circle. A tap puts it last.")
    elif listing.saved.ranks:
        how = _("Drag them by their numbers, or tap one to redo the order from there.")
    elif listing.is_by_importance:
        how = _("Tap them in order, the most important first, or drag them by their circles.")
    else:
        how = _("Tap them in order, the best first, or drag them by their circles.")
    if listing.allows_unknown:
        other = _("If you cannot judge one, choose “More” beside it.")
    else:
        other = _("If one does not matter at all, choose “More” beside it.")
    return f'<p>{escape(how)}</p><div class="opa-note">{escape(other)}</div>'


def _facts(study: Study) -> None:
    """Show all that is known of the alternatives in the running, for someone who is weighing the attributes."""
    known = [attribute for attribute in study.attributes if attribute.values or attribute.notes]
    if not known:
        return
    box = st.expander(_("See all the facts"), key="facts", on_change="rerun")
    if box.open:
        columns = [(_("Option"), ""), *((attribute.name, "") for attribute in known)]
        rows = [[name, *(attribute.fact(name) or None for attribute in known)] for name in study.contenders]
        with box:
            markup.table(Table(_("The facts"), columns, rows))


def _warning_of(costs: list[str]) -> str:
    """Return a notice with the number of responses that would stop counting, and their texts folded away."""
    sentence = ngettext(
        "With the new order, {count} answer stops counting. It counts again if you go back to the old order.",
        "With the new order, {count} answers stop counting. They count again if you go back to the old order.",
        len(costs),
    )
    details = f"<details><summary>{escape(_('Show which'))}</summary>{markup.bullets(costs)}</details>"
    return f'<div class="opa-notice opa-warning" role="status">{escape(sentence)}{details}</div>'


def _what_has_no_place(listing: ListToRank) -> str:
    """Name what is new on the list. A change of the groups also leaves items without a place, though none is new."""
    new = [name for name in ranking_steps.added(listing.study, listing.expert) if name in listing.added]
    if new:
        return _("Added since you ranked this list: {names}. See the foot of the list.", names=listed(new, most=8))
    return _("This list has changed since you ranked it. What has no place yet is at its foot.")


def ask_to_place(here: Visit) -> None:
    """Send an expert who has submitted back to the lists that have changed since."""
    markup.title(_("The study has changed"), byline(here))
    if added := ranking_steps.added(here.study, here.name):
        markup.text(_("Please give a place to what is new: {names}.", names=listed(added, most=8)))
    markup.text(_("Your questions do not start again."))
    links.next_step("rank", _("Go to my rankings"))


def rank_list(here: Visit, listing: ListToRank) -> None:
    """Draw the screen for one list, or ask whether to save an order that stops answers from counting."""
    study, steps, lists = here.study, steps_of(here), lists_to_rank(here.study, here.name)

    def save(ranking: Ranking) -> None:
        if here.save(lambda own: listing.applied(own, ranking)):
            steps.choose(None)
            was_asked_to_place = here.snapshot.expert.submitted and listing in lists_left(study, here.name)
            steps.is_leaving = was_asked_to_place or len(lists_to_rank(listing.applied(study, ranking), here.name)) == 1

    def confirmed(ranking: Ranking) -> None:
        if listing.costs(ranking):
            steps.held = ranking
        else:
            save(ranking)

    held = steps.held
    if held and {*held.ranks, *held.unknown} <= set(listing.names) and (costs := listing.costs(held)):
        markup.html(_warning_of(costs))
        with st.container(horizontal=True):
            st.button(_("Save the new order"), type="primary", on_click=action(partial(save, held)))
            st.button(_("Keep the old order"), on_click=partial(steps.choose, None))
        return
    step, head = lists.index(listing), ""
    if len(lists) > 1:
        head = journey.bar(study, here.name, _("List {number} of {total}", number=step + 1, total=len(lists)))
    elif journey.has_questions(study, here.name):
        head = journey.bar(study, here.name, _("First, one list"))
    head += _heading(listing) + _instructions(listing)
    if listing.added:
        head += markup.notice_html("info", [_what_has_no_place(listing)])
    markup.html(head, "opa-list")
    order(here, listing, confirmed, focus=steps.moved_on)
    if listing.attribute is None:
        _facts(study)
    with st.container(horizontal=True):
        if step:
            st.button(_("Back to the list before"), type="tertiary", on_click=partial(steps.choose, lists[step - 1]))
        if listing == steps.chosen:
            st.button(_("Leave this list as it was"), type="tertiary", on_click=partial(steps.choose, None))


def _title(listing: ListToRank) -> str:
    match listing:
        case GroupList():
            return _("The groups")
        case MemberList(group=group):
            return _("Within {group}", group=group)
        case AlternativeList() if not listing.is_by_importance:
            return listing.attribute
    return _("What matters most")


def _places(listing: ListToRank) -> str:
    entries, place = [], 1
    for tier in ranks.tiers(listing.saved.ranks, listing.names):
        entries += [(f"{place}.", name) for name in tier]
        place += len(tier)
    entries += [(_("Cannot judge:"), name) for name in listing.saved.unknown]
    left_out = _("Does not matter:") if listing.is_by_importance else _("Useless:")
    entries += [(left_out, name) for name in listing.left_out]
    items = "".join(
        f'<span><i class="opa-note">{escape(mark)}</i> {markup.inline(name)}</span>' for mark, name in entries
    )
    return f'{markup.name(_title(listing))}<div class="opa-places">{items}</div>'


def summary(here: Visit) -> None:
    """Draw the last look: every list, each with a way to change it, and then Submit."""
    study, steps, closed = here.study, steps_of(here), here.snapshot.closed
    submitted, has_questions = here.snapshot.expert.submitted, journey.has_questions(study, here.name)
    if steps.is_leaving and submitted:
        steps.choose(None)
        links.go("lotteries")
    if submitted:
        markup.title(_("Your rankings"))
        news = _("Your rankings are in.") if closed else _("Your rankings are in. You can still change them.")
        markup.notice("success", news)
        links.next_step("lotteries", _("Go on to the questions") if has_questions and not closed else _("Done"))
    else:
        how = _("Your rankings count once you submit them, at the foot of this page.")
        bar = journey.bar(study, here.name, _("All lists done"))
        markup.html(f"{bar}<h1>{escape(_('One last look'))}</h1><p>{escape(how)}</p>", "opa-list")
    for n, listing in enumerate(lists_to_rank(study, here.name)):
        with st.container(border=True, horizontal=True, wrap=False, vertical_alignment="center"):
            markup.html(_places(listing))
            st.button(_("Change"), key=f"change {n}", on_click=partial(steps.choose, listing), disabled=closed)
    if not submitted and st.button(_("Submit my rankings"), type="primary", disabled=closed):
        if here.save(lambda own: edits.submit(own, here.name)):
            links.go("lotteries")
        st.rerun()
